"""The conditions under which a row of a table holds. They are compared with a case's facts, and never evaluated."""

from collections.abc import Mapping
from typing import Annotated, Literal

import msgspec

from apps.engine.inputs import Record, described
from apps.engine.text import Text

Case = Mapping[str, float | str | None]
"""The facts of the place that is checked, by the names of `When`. None, or no entry, means "not given"."""

BuildingUse = Literal[
    "dwelling", "office", "commercial", "hotel", "assembly", "education", "health", "industrial", "other"
]  # fmt: skip
RoomUse = Literal[
    "kitchen", "living", "bedroom", "bathroom", "utility", "boiler-room", "commercial-kitchen", "workplace", "garage",
    "escape-route", "other",
]  # fmt: skip
Location = Literal["indoors", "outdoors"]

BUILDING_USES = {
    "dwelling": Text("Dwellings"),
    "office": Text("Offices"),
    "commercial": Text("Shops and restaurants"),
    "hotel": Text("Hotel"),
    "assembly": Text("Place of assembly"),
    "education": Text("Education"),
    "health": Text("Health and welfare"),
    "industrial": Text("Industry and storage"),
    "other": Text("Other use"),
}
ROOM_USES = {
    "kitchen": Text("Kitchen"),
    "living": Text("Living room"),
    "bedroom": Text("Bedroom"),
    "bathroom": Text("Bathroom"),
    "utility": Text("Utility room"),
    "boiler-room": Text("Boiler room"),
    "commercial-kitchen": Text("Commercial kitchen"),
    "workplace": Text("Workplace"),
    "garage": Text("Garage"),
    "escape-route": Text("Escape route"),
    "other": Text("Other room"),
}
LOCATIONS = {"indoors": Text("Indoors"), "outdoors": Text("Outdoors")}

Bound = Annotated[float, msgspec.Meta(ge=0, le=1e9)]
Code = Annotated[str, msgspec.Meta(min_length=1, max_length=40)]
_SOME = {"min_length": 1, "max_length": 50}


class Range(Record, frozen=True):
    above: Annotated[Bound, described(Text("Above"))] | None = None
    up_to: Annotated[Bound, described(Text("Up to"))] | None = None
    at_least: Annotated[Bound, described(Text("At least"))] | None = None
    below: Annotated[Bound, described(Text("Below"))] | None = None

    @property
    def bounds(self) -> list[float]:
        return [bound for bound in msgspec.structs.astuple(self) if bound is not None]

    def __contains__(self, value: float) -> bool:
        return (
            (self.above is None or value > self.above)
            and (self.up_to is None or value <= self.up_to)
            and (self.at_least is None or value >= self.at_least)
            and (self.below is None or value < self.below)
        )


class When(Record, frozen=True):
    """Each condition is a range or a list of choices. One that is left out holds always."""

    supply_mbar: Annotated[Range, described(Text("Supply pressure"), "mbar")] | None = None
    building_use: (
        Annotated[tuple[BuildingUse, ...], described(Text("Use of the building"), choices=BUILDING_USES, **_SOME)]
        | None
    ) = None
    pipe_volume_l: Annotated[Range, described(Text("Pipe volume"), "l")] | None = None
    pipe: Annotated[tuple[Code, ...], described(Text("Pipe material"), **_SOME)] | None = None
    nominal: Annotated[Range, described(Text("Nominal size"), "DN")] | None = None
    location: Annotated[tuple[Location, ...], described(Text("Location"), choices=LOCATIONS, **_SOME)] | None = None
    kind: Annotated[tuple[Code, ...], described(Text("Kind of appliance"), **_SOME)] | None = None
    flue_type: Annotated[tuple[Code, ...], described(Text("Flue type"), **_SOME)] | None = None
    power_kw: Annotated[Range, described(Text("Power"), "kW")] | None = None
    room_use: Annotated[tuple[RoomUse, ...], described(Text("Use of the room"), choices=ROOM_USES, **_SOME)] | None = (
        None
    )
    room_power_kw: Annotated[Range, described(Text("Total power in the room"), "kW")] | None = None

    @property
    def given(self) -> dict[str, Range | tuple[str, ...]]:
        return {name: each for name, each in msgspec.structs.asdict(self).items() if each is not None}

    def lacking(self, case: Case) -> tuple[str, ...] | None:
        """None if a condition fails. Else the facts that are still needed to tell: with none, all conditions hold."""
        lacks = []
        for name, condition in self.given.items():
            if (fact := case.get(name)) is None:
                lacks.append(name)
            elif not holds(name, condition, fact):
                return None
        return tuple(lacks)


def holds(name: str, condition: Range | tuple[str, ...], fact: float | str) -> bool:
    if isinstance(condition, Range):
        return float(fact) in condition
    # A flue type names its whole family: "B" is every type B, and "C13" is C13x too.
    return str(fact).startswith(condition) if name == "flue_type" else fact in condition


NUMBERS = ("supply_mbar", "pipe_volume_l", "nominal", "power_kw", "room_power_kw")
"""The conditions that are ranges."""

# What is known where a limit is looked up. A definition names the conditions that its table may use.
OF_NETWORK = ("supply_mbar", "building_use")
OF_PIPEWORK = (*OF_NETWORK, "pipe_volume_l")
OF_PIPE = (*OF_NETWORK, "pipe", "nominal", "location")
OF_ROOM = (*OF_NETWORK, "room_use", "room_power_kw")
OF_APPLIANCE = (*OF_ROOM, "location", "kind", "flue_type", "power_kw")
