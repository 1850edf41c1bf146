"""Writing facts into a draft. A fact is a field of a record, or one key of it, such as `terminal_m.A`."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.engine.inputs import Fault, InputError, read
from apps.engine.inputs.reader import is_blank
from apps.engine.study.facts import Installation, Placement
from apps.projects.drafts import changing_draft
from apps.projects.models import Project
from apps.web.refusals import Refused

from .room_edits import RoomEditor, checked_fact

# The engine checks a given figure whatever else the study says, so these answers take away what they contradict.
CLEARS = {
    ("near_water", False): "water_distance_cm",
    ("near_electric", False): "electric_distance_cm",
    ("embedded", False): "embedded_in_wet_rooms",
    ("crosses_walls", False): "joints_in_sleeves",
    ("connection", "rigid"): "hose_m",
    ("flue.near_edge", False): "flue.above_edge_m",
}
_KEYED = ("terminal_m", "terminal_absent", "support_spacing_by_dn", "answers", "amounts", "joints_by_pipe", "flue")


class Place(NamedTuple):
    """Ids of a network and of one of its appliances. With neither, the whole building.

    With a `room`, it is the room of that name: the network's own, or with no network a common one.
    """

    network: str | None = None
    appliance: str | None = None
    room: str | None = None

    @property
    def record(self) -> type[Installation] | type[Placement]:
        return Placement if self.appliance else Installation

    @property
    def key(self) -> str:
        return "placement" if self.appliance else "installation"

    def owner_in(self, document: dict[str, Any]) -> dict[str, Any]:
        owner: dict[str, Any] | None = document
        for rows, sought in (("networks", self.network), ("appliances", self.appliance)):
            if owner and sought is not None:
                owner = next((row for row in owner.get(rows, ()) if row["id"] == sought), None)
        if owner is None:
            raise Refused(_("That network or appliance is no longer in the study."), "gone")
        return owner

    def rooms_in(self, document: dict[str, Any]) -> RoomEditor:
        return RoomEditor(document, None if self.network is None else Place(self.network).owner_in(document))

    def facts_in(self, document: dict[str, Any]) -> dict[str, Any]:
        if self.room is not None:
            if (room := self.rooms_in(document).find(self.room)) is None:
                raise Refused(_("That room is no longer in the study."), "gone")
            return room
        facts = self.owner_in(document).get(self.key)
        return facts if isinstance(facts, dict) else {}


def checked(place: Place, fact: str, typed: Any) -> Any:
    """The value as the study stores it, or None for a blank. Raises InputError."""
    if place.room is not None:
        return checked_fact(fact, typed)
    field, key = _split(fact)
    if field == "terminal_absent" and key:
        read(place.record, {field: [key]})
        return None if is_blank(typed) else read(bool, typed) or None
    value = read(place.record, {field: {key: typed} if key else typed}).to_dict().get(field)
    return next(iter(value.values()), None) if key and value is not None else value


def state_facts(
    user: User, project: Project, answers: Mapping[Place, Mapping[str, Any]], *, make_rooms: bool = False
) -> None:
    """Set these facts, all or none, and leave the others as they are. A blank or None makes a fact open again.

    With `make_rooms`, naming an indoor appliance's room adds that room to its network.
    """
    faults: list[Fault] = []
    with changing_draft(user, project) as document:
        for place, typed in answers.items():
            facts, values = dict(place.facts_in(document)), {}
            for fact, value in typed.items():
                try:
                    values[fact] = checked(place, fact, value)
                except InputError as error:
                    faults += error.faults
            if place.room is not None:
                place.rooms_in(document).write(place.facts_in(document), values)
                continue
            left = facts.get("room")
            _write(facts, values)
            owner = place.owner_in(document)
            owner.pop(place.key, None)
            if facts:
                owner[place.key] = facts
            if make_rooms and place.appliance and values.keys() & {"room", "location"}:
                place.rooms_in(document).add_room_of(facts)
                place.rooms_in(document).drop_if_unused(left)
        if faults:
            raise InputError(faults)


def value_of(facts: Mapping[str, Any], fact: str) -> Any:
    """As the draft has it, which may be anything."""
    field, key = _split(fact)
    value = facts.get(field)
    if not key:
        return value
    if isinstance(value, list):
        return key in value or None
    return value.get(key) if isinstance(value, dict) else None


def _split(fact: str) -> tuple[str, str]:
    field, _dot, key = fact.partition(".")
    return (field, key) if field in _KEYED else (fact, "")


def _write(facts: dict[str, Any], values: dict[str, Any]) -> None:
    changed = {fact: value for fact, value in values.items() if value != value_of(facts, fact)}
    for fact, value in changed.items():
        _set(facts, fact, value)
    for fact, value in changed.items():
        if (other := _contradicted(fact, value)) and other not in changed:
            _set(facts, other, None)


def _contradicted(fact: str, value: Any) -> str | None:
    field, key = _split(fact)
    if key and value is not None and field.startswith("terminal"):
        return f"{'terminal_absent' if field == 'terminal_m' else 'terminal_m'}.{key}"
    return CLEARS.get((fact, value)) if isinstance(value, bool | str) else None


def _set(facts: dict[str, Any], fact: str, value: Any) -> None:
    field, key = _split(fact)
    before = facts.pop(field, None)
    if key and field == "terminal_absent":
        others = [each for each in before if each != key] if isinstance(before, list) else []
        value = sorted([*others, key] if value else others, key=str)
    elif key:
        entries = (before if isinstance(before, dict) else {}) | {key: value}
        value = {name: entry for name, entry in entries.items() if entry is not None}
    if not is_blank(value) and value not in ([], {}):
        facts[field] = value
