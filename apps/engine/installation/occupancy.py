"""Which appliances stand in which room, over all networks, and which rooms are joined."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from apps.engine.catalogue import COMMERCIAL
from apps.engine.hydraulics.flows import estimate_key
from apps.engine.inputs import Path
from apps.engine.rules import Case, RuleSet
from apps.engine.study import Appliance, Network, Study
from apps.engine.study.facts import Placement
from apps.engine.study.rooms import OUTSIDE, Opening, Room, room_key

from .flue_types import flue_code

COMMON_ROOMS = "common-rooms"
"""Where a finding's path, which is within its network, leads to the study's own `rooms`."""


class RoomRef(NamedTuple):
    name: str
    common: bool
    position: int

    @property
    def path(self) -> Path:
        return COMMON_ROOMS if self.common else "rooms", self.position


@dataclass(eq=False, slots=True)
class Space:
    """A room, with what stands in it."""

    room: Room
    ref: RoomRef
    copies: int = 1
    powers: dict[str, float] = field(default_factory=dict)
    """Heat input in kW by flue type, which is blank where it is not known."""
    kinds: set[str] = field(default_factory=set)
    """Of its flueless appliances."""
    under_hood: bool = False
    """A B1x gives its fumes to the hood."""
    open_flued: bool = False
    """Any other type B stands here."""
    older_vent_cm2: float | None = None
    joined: "dict[Space, float]" = field(default_factory=dict, repr=False)
    """The free area to each neighbour."""
    asked: set[str] = field(default_factory=set)
    """The facts that a rule needed, for this room or for a neighbour."""

    def ask(self, fact: str) -> Any:
        self.asked.add(fact)
        return self.openings if fact == "openings" else getattr(self.room, fact)

    @property
    def openings(self) -> tuple[Opening, ...] | None:
        if self.room.openings is None and self.older_vent_cm2 is not None:
            return (Opening(OUTSIDE, self.older_vent_cm2),)
        return self.room.openings

    @property
    def vents(self) -> list[Opening]:
        return [each for each in self.openings or () if room_key(each.to) == room_key(OUTSIDE)]

    @property
    def vent_cm2(self) -> float | None:
        return None if self.openings is None else round(sum(each.area_cm2 for each in self.vents), 9)

    def power_kw(self, *types: str) -> float:
        """Of the flue types that begin so; with none, of all. Rounded, or 0.1 + 49.9 could exceed 50."""
        return round(sum(power for code, power in self.powers.items() if code.startswith(types or "")), 9)

    @property
    def case(self) -> Case:
        return {"room_use": self.room.use, "room_power_kw": self.power_kw()}


def is_cooking(kind: str, rules: RuleSet) -> bool:
    return kind == COMMERCIAL or rules.catalogue.kinds[kind].cooks


def heat_input_kw(appliance: Appliance, rules: RuleSet) -> float:
    return appliance.power_kw or implied_power_kw(appliance, rules)


def implied_power_kw(appliance: Appliance, rules: RuleSet) -> float:
    return (appliance.flow_m3h or 0) * rules[estimate_key(appliance.kind)]


class Occupancy:
    """`beside` are networks that are not being checked, but whose appliances count in the common rooms."""

    def __init__(self, study: Study, beside: Sequence[Network] = ()) -> None:
        self._common = _spaces(study.rooms, common=True, copies=1)
        self._own: dict[str, dict[str, Space]] = {}
        _join(self._common.values(), self._common, {})
        # Those of the study come last, so that they keep their names.
        for network in (*beside, *study.networks):
            own = self._own[network.name] = _spaces(network.rooms, common=False, copies=network.copies)
            _join(own.values(), own, self._common)
            if own or self._common:
                self._furnish(network, study.rules_in_force)

    @property
    def common(self) -> list[Space]:
        return list(self._common.values())

    def own(self, network: Network) -> list[Space]:
        return list(self._own.get(network.name, {}).values())

    def named(self, network: Network, placement: Placement | None) -> Space | None:
        if placement is None or placement.room is None:
            return None
        key = room_key(placement.room)
        return self._own.get(network.name, {}).get(key) or self._common.get(key)

    def _furnish(self, network: Network, rules: RuleSet) -> None:
        for appliance in network.appliances:
            if not (placement := appliance.placement) or not (space := self.named(network, placement)):
                continue
            if placement.location == "outdoors":
                continue
            code, count = flue_code(appliance), network.copies if space.ref.common else 1
            space.powers[code] = space.powers.get(code, 0) + count * heat_input_kw(appliance, rules)
            if code.startswith("A"):
                space.kinds.add(appliance.kind)
            elif code.startswith("B1") and placement.flue and placement.flue.system == "hood":
                space.under_hood = True
            elif code.startswith("B"):
                space.open_flued = True
            if placement.vent_cm2 is not None:
                space.older_vent_cm2 = max(placement.vent_cm2, space.older_vent_cm2 or 0)


def _spaces(rooms: Sequence[Room], *, common: bool, copies: int) -> dict[str, Space]:
    return {room_key(room.name): Space(room, RoomRef(room.name, common, at), copies) for at, room in enumerate(rooms)}


def _join(spaces: Iterable[Space], own: dict[str, Space], common: dict[str, Space]) -> None:
    """Either room may list an opening. Where both list some, they are taken for the same ones: the more counts."""
    for space in spaces:
        areas: defaultdict[str, float] = defaultdict(float)
        for opening in space.room.openings or ():
            areas[room_key(opening.to)] += opening.area_cm2
        for key, area in areas.items():
            if area and (other := own.get(key) or common.get(key)):
                space.joined[other] = other.joined[space] = max(round(area, 9), space.joined.get(other, 0))
