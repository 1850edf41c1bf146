"""A room's part of a form: only the facts that a rule needs, with what is needed beside what is given."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from apps.engine.calculators.fields import fields_of
from apps.engine.inputs.records import description_of
from apps.engine.installation import Check
from apps.engine.installation.occupancy import Space
from apps.engine.results import NetworkResult
from apps.engine.study.rooms import LEVELS, OUTSIDE, THE_OUTSIDE, Opening, Room, room_key
from apps.engine.text import Text

from .answers import Place
from .questions import YES_NO, Question, field_name, shown
from .room_edits import NO_OPENINGS

MAX_OPENINGS = 20
MAX_TARGETS = 100
"""Rooms that each opening offers. Every opening of every room repeats the list."""
HELP = {
    "opens_outside": Text("A glazed balcony is a room, and not the outside."),
    "detector": Text("Its solenoid valve is among the devices of a segment, in the study."),
}


@dataclass
class OpeningRow:
    area: Question
    to: Question | None = None
    level: Question | None = None
    """The spare row at the end has only an area: typing one adds the opening."""


@dataclass
class RoomForm:
    place: Place
    space: Space
    facts: list[Question]
    openings: list[OpeningRow]
    no_openings: Question
    checks: list[Check]
    proposed: Sequence[Opening] = field(default_factory=list)

    @property
    def questions(self) -> list[Question]:
        cells = (each for row in self.openings for each in (row.area, row.to, row.level) if each)
        return [*self.facts, *cells, self.no_openings]

    @property
    def id(self) -> str:
        return field_name(self.place, "room")

    @property
    def openings_id(self) -> str:
        return field_name(self.place, "openings")

    @property
    def asks_openings(self) -> bool:
        return "openings" in self.space.asked or len(self.openings) > 1

    @property
    def openings_lack(self) -> bool:
        return any(check.state == "open" and check.fact.startswith("openings") for check in self.checks)

    @property
    def outcomes(self) -> list[Check]:
        """Each rule once, however many appliances or missing facts it has."""
        return list({(check.demand, check.state): check for check in self.checks}.values())

    @property
    def power_kw(self) -> float:
        return self.space.power_kw()


def room_forms(document: dict[str, Any], networks: Sequence[NetworkResult], network_id: str | None) -> list[RoomForm]:
    """A network's own rooms and the common ones that it needs; with no network, all the common ones."""
    spaces = networks[0].inspection.spaces
    checks = [check for each in networks for check in each.inspection.checks if check.room]
    used = {check.room for check in checks}
    listed = [each for each in spaces if (not each.ref.common or each.ref in used if network_id else each.ref.common)]
    forms = []
    for space in listed:
        place = Place(None if space.ref.common else network_id, room=space.ref.name)
        reachable = [each.ref.name for each in spaces if each is not space and each.ref.common >= space.ref.common]
        own = [check for check in checks if check.room == space.ref]
        results = (room for each in networks for room in each.inspection.of_rooms if room.space is space)
        proposed = max((room.proposed for room in results), key=len, default=[])
        stored = place.facts_in(document)
        openings = place.rooms_in(document).openings_of(stored)
        none = Question(
            place, NO_OPENINGS, "box", Text("It has none"), value="true" if stored.get("openings") == [] else ""
        )
        facts, rows = list(_facts(place, stored, space, own)), list(_openings(place, openings, reachable))
        forms.append(RoomForm(place, space, facts, rows, none, own, proposed))
    return forms


def _facts(place: Place, stored: dict[str, Any], space: Space, checks: list[Check]) -> Iterator[Question]:
    lacking = {check.fact: check for check in checks if check.state == "open"}
    for source in fields_of(Room):
        if source.kind not in ("text", "choice", "number", "flag"):
            continue
        name, about, flag = source.name, source.description, source.kind == "flag"
        kind, choices = ("radio", YES_NO) if flag else (source.kind, source.choices)
        question = Question(
            place, name, kind, about.label, about.unit, HELP.get(name), choices, check=lacking.get(name)
        )
        question.value, question.error = shown(question, stored.get(name))
        question.applies = name == "use" or name in space.asked or bool(question.value)
        yield question


def _openings(place: Place, stored: list[dict[str, Any]], reachable: list[str]) -> Iterator[OpeningRow]:
    targets = ((OUTSIDE, THE_OUTSIDE), *((name, Text.same(name)) for name in reachable[:MAX_TARGETS]))

    def cell(position: int, name: str, choices: tuple[tuple[str, Text], ...] = ()) -> Question:
        about, row = description_of(Opening, name), stored[position] if position < len(stored) else {}
        kind = "choice" if choices else "number"
        question = Question(place, f"openings.{position}.{name}", kind, about.label, about.unit, choices=choices)
        question.value, question.error = shown(question, row.get(name))
        if name == "to":
            same = (value for value, _ in choices if room_key(value) == room_key(question.value))
            if (value := next(same, None)) is None:
                question.choices += ((question.value, Text.same(question.value)),)
            question.value = value or question.value
        return question

    for at in range(min(len(stored), MAX_OPENINGS)):
        yield OpeningRow(cell(at, "area_cm2"), cell(at, "to", targets), cell(at, "level", tuple(LEVELS.items())))
    if len(stored) < MAX_OPENINGS:
        yield OpeningRow(cell(len(stored), "area_cm2"))
