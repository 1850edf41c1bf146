"""The two forms: what holds for the whole building, and one network's appliances and exceptions."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter
from typing import Any

from apps.drawing.facade import facade_svg
from apps.engine import Result
from apps.engine.catalogue import KINDS
from apps.engine.flues.chimney import check_chimney, proposed_bore_mm
from apps.engine.inputs import InputError
from apps.engine.installation import Check
from apps.engine.installation.flues import chimney_of
from apps.engine.installation.room_rulebook import BOTH_LOADS, CALCULATED, ROOM_KNOWN
from apps.engine.installation.rulebook import AIR_NOT_CHECKED
from apps.engine.results import NetworkResult
from apps.engine.study import Appliance
from apps.engine.study.chimney import Chimney
from apps.engine.text import Text
from apps.web.language import current_language

from .acts import Act
from .answers import Place, checked, value_of
from .questions import Group, Question, by_subject, field_name, questions_of, with_boxes
from .room_forms import RoomForm, room_forms

APPLIANCES_PER_PAGE = 20


@dataclass
class ApplianceForm:
    appliance: Appliance
    questions: list[Question]
    checks: list[Check]
    """Those that rest on the appliance's row in the study, and not on this form."""
    place: Place = field(default_factory=Place)
    chimney_checks: list[Check] = field(default_factory=list)
    label: Text | None = None
    network: str = ""
    """Its name, on a page that has several."""

    @property
    def id(self) -> str:
        return field_name(self.place, "appliance")

    @property
    def chimney_id(self) -> str:
        return field_name(self.place, "flue.chimney")

    @property
    def asks_chimney(self) -> bool:
        return bool(self.chimney_checks)

    @property
    def chimney(self) -> Chimney | None:
        return chimney_of(self.appliance)

    @property
    def proposed_bore_mm(self) -> int | None:
        """Where the chimney fails, and another bore would pass."""
        chimney = self.chimney
        return proposed_bore_mm(chimney) if chimney and not check_chimney(chimney).ok.all() else None

    @property
    def room_to_describe(self) -> str:
        """Named, and not outdoors, but not among the rooms."""
        unknown = any(each.check and each.check.rule is ROOM_KNOWN for each in self.questions)
        return (self.appliance.placement and self.appliance.placement.room if unknown else "") or ""

    @property
    def kind(self) -> Text:
        return self.label or KINDS[self.appliance.kind]

    @property
    def has_terminal(self) -> bool:
        return any(each.applies for each in self.questions if each.kind == "distance")

    @property
    def open_letters(self) -> list[str]:
        return [each.letter for each in self.questions if each.letter and each.check and each.check.state == "open"]

    @property
    def rest_absent(self) -> str:
        """For a button that ticks the box of every distance that is still blank."""
        return json.dumps({each.absent.name: "true" for each in self.questions if each.absent})

    @property
    def terminal_settled(self) -> bool:
        return all(each.settled for each in self.questions if each.kind == "distance")

    @property
    def facade(self) -> str:
        broken = [each.letter for each in self.questions if each.check and each.check.state == "error"]
        return facade_svg(current_language(), broken)


@dataclass
class FactsForm:
    groups: list[Group]
    appliances: list[ApplianceForm]
    rooms: list[RoomForm] = field(default_factory=list)
    place: Place = field(default_factory=Place)

    @property
    def id(self) -> str:
        return field_name(self.place, "rooms")

    def act(self, posted: Mapping[str, Any]) -> tuple[Place, Act] | None:
        """The button that was pressed, which is named for the part that it belongs to."""
        if network := posted.get("confirm-lengths"):
            return Place(network), "confirm-lengths"
        parts: list[tuple[str, Place, tuple[Act, ...]]] = [
            (self.id, self.place._replace(room=posted.get("new-room", "").strip() or None), ("add-room",)),
            *((each.id, each.place, ("remove-room", "make-common", "add-proposed-vent")) for each in self.rooms),
            *((each.id, each.place, ("take-proposed-bore",)) for each in self.appliances),
            *(
                (each.id, Place(each.place.network, room=each.room_to_describe), ("add-room",))
                for each in self.appliances
            ),
        ]
        return next(((place, act) for name, place, acts in parts for act in acts if posted.get(name) == act), None)

    @property
    def questions(self) -> list[Question]:
        parts: list[Group | ApplianceForm | RoomForm] = [*self.groups, *self.appliances, *self.rooms]
        return list(with_boxes(question for part in parts for question in part.questions))

    @property
    def differs(self) -> bool:
        return any(question.value for group in self.groups for question in group.questions)

    def read(self, posted: Mapping[str, Any]) -> dict[Place, dict[str, Any]]:
        """The answers that were sent and are sound."""
        answers: dict[Place, dict[str, Any]] = {}
        for question in self.questions:
            # The whole form repeats each room, which another of its answers may rename or take away.
            if question.place.room is not None and posted.get(question.name) == question.value:
                continue
            if question.name in posted and not _fault(question, posted[question.name]):
                answers.setdefault(question.place, {})[question.fact] = posted[question.name]
        return answers

    def keep(self, posted: Mapping[str, Any], *, saved: bool) -> bool:
        """Leave in its field whatever was typed but not saved. Says whether anything was refused."""
        refused = False
        for question in self.questions:
            if question.name in posted and ((fault := _fault(question, posted[question.name])) or not saved):
                question.value, question.error = posted[question.name], fault
                question.applies, refused = question.applies or bool(fault), refused or bool(fault)
        return refused


def building_form(document: dict[str, Any], result: Result) -> FactsForm:
    asked = {fact for network in result.networks for fact in network.inspection.asked}
    checks = [check for network in result.networks for check in _checks_on_shared_facts(network)]
    questions = questions_of(Place(), Place().facts_in(document), asked, checks, rules=result.study.rules_in_force)
    return FactsForm(by_subject(questions), [], room_forms(document, result.networks, None))


def network_form(document: dict[str, Any], result: NetworkResult, positions: Iterable[int]) -> FactsForm:
    place, inspection = Place(result.network.id), result.inspection
    own, shared = place.facts_in(document), Place().facts_in(document)
    whole = inspection.of_network
    groups = by_subject(questions_of(place, own, whole.asked, whole.checks, shared, rules=whole.rules))
    surveys = {position: survey for survey in inspection.of_appliances for position in survey.appliances}
    appliances = []
    for position in positions:
        appliance, survey = result.network.appliances[position], surveys[position]
        here = Place(place.network, appliance.id)
        questions = questions_of(here, here.facts_in(document), survey.asked, survey.checks)
        for question in questions:
            if question.kind == "distance":
                least = survey.rules.limit(f"terminal.{question.letter}", survey.case)
                question.least = least.value if least else None
        # Whether it is indoors decides whether its room matters.
        questions.sort(key=lambda question: question.fact != "location")
        own_words = any(each.rule is AIR_NOT_CHECKED and position in each.appliances for each in inspection.checks)
        for question in questions:
            question.applies = question.applies or (question.fact == "air_provision" and own_words)
        unmet = (each for each in survey.checks if each.state != "pass")
        on_row = [
            each for each in unmet if each.fact in ("flue_type", "power_kw") or each.rule.code == "appliance-flow"
        ]
        of_chimney = [
            each
            for each in survey.checks
            if each.fact.startswith("flue.chimney") or each.rule.code in (CALCULATED.code, BOTH_LOADS.code)
        ]
        label = result.catalogue.kinds[appliance.kind].label
        appliances.append(ApplianceForm(appliance, questions, on_row, here, of_chimney, label))
    return FactsForm(groups, appliances, room_forms(document, [result], place.network), place)


def open_form(document: dict[str, Any], result: Result, appliances: Iterable[tuple[int, int]]) -> FactsForm:
    """The building's questions, with those of some appliances, each by its network's position and its own."""
    form = building_form(document, result)
    rooms: dict[Any, Any] = {}
    for network, pairs in groupby(appliances, itemgetter(0)):
        part = network_form(document, result.networks[network], [position for _, position in pairs])
        for each in part.appliances:
            each.network = result.networks[network].name if len(result.networks) > 1 else ""
        form.appliances += part.appliances
        rooms |= {room.id: room for room in part.rooms}
    form.rooms = list((rooms | {room.id: room for room in form.rooms}).values())
    for question in form.questions:
        question.settled = question.applies and not _needs_answer(question)
    for each in form.appliances:
        location, room = (next(one for one in each.questions if one.fact == fact) for fact in ("location", "room"))
        location.settled = location.settled and room.settled
    # This answer spares several others, so it stays in view while they are open.
    meter = {each.fact: each for group in form.groups for each in group.questions}
    meter["meter_outdoors"].settled = not _needs_answer(meter["meter_dry"])
    return form


def _needs_answer(question: Question) -> bool:
    return bool(question.error or (question.check and question.check.state in ("open", "error")))


def _checks_on_shared_facts(result: NetworkResult) -> list[Check]:
    """A proposed meter is each network's own, too."""
    own = result.network.installation.to_dict() if result.network.installation else {}
    return [
        check
        for check in result.inspection.of_network.checks
        if value_of(own, check.fact) is None and (check.fact != "meter_size" or result.inspection.facts.meter_size)
    ]


def _fault(question: Question, typed: Any) -> Text | None:
    try:
        checked(question.place, question.fact, typed)
    except InputError as error:
        return error.faults[0].cause
    return None
