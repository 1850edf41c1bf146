"""The questions of a form. The engine says which apply; the others are there but hidden, ready to be shown."""

import hashlib
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from apps.engine.calculators.fields import Field, fields_of
from apps.engine.catalogue import JOINTS
from apps.engine.inputs import InputError
from apps.engine.installation import SUBJECTS, Check
from apps.engine.installation.questions import fact_of
from apps.engine.rules import GR_2003, RuleSet
from apps.engine.rules.installation_figures import CLEARANCES
from apps.engine.study.rooms import room_key
from apps.engine.text import Text
from apps.web.forms import typed_number

from .answers import Place, checked, value_of

YES_NO = (("true", Text("Yes")), ("false", Text("No")))
FIRST_OF_SUBJECT = {
    "meter_valve": "valves", "meter_outdoors": "meter", "ce_marked": "appliance", "joints": "routing",
    "crosses_walls": "sleeves", "supports_fire_resistant": "supports", "extinguishers": "fire",
    "building_use": "question", "burial_depth_m": "routing",
}  # fmt: skip
SPACING_OF = Text("For DN{nominal}, if it differs")
_AS_REASON = Text("Your own check. It passes nothing, and is offered as the reason when you submit.")
EXAMPLES = {
    "location": Text("Outdoors means permanently open: a glazed balcony is indoors."),
    "building_height_m": Text("If it is given, the height of each chimney is compared with it."),
    "air_provision": _AS_REASON,
    "flue_provision": _AS_REASON,
    "flue.length_m": Text("The straight lengths, plus what the maker counts for each bend."),
}
_MOVED = {"meter_outdoors": "meter_place", "supports_as_specified": "support_spacing_m"}
"""These decide whether others are asked, so they come first."""
_GRAVITY = ("error", "open", "warning", "pass")


@dataclass
class Question:
    place: Place
    fact: str
    kind: str
    label: Text
    unit: str = ""
    help: Text | None = None
    choices: tuple[tuple[str, Text], ...] = ()
    applies: bool = True
    value: str = ""
    inherited: str | Text = ""
    """The building's answer, which holds while a network gives none."""
    check: Check | None = None
    error: Text | None = None
    least: float | None = None
    absent: "Question | None" = None
    """For a distance: the box that says that the façade has no such thing."""
    settled: bool = False
    """The page of open questions leaves it out of sight."""

    @property
    def name(self) -> str:
        return field_name(self.place, self.fact)

    @property
    def letter(self) -> str:
        return self.fact.partition(".")[2] if self.fact.startswith("terminal") else ""


@dataclass
class Group:
    title: Text
    questions: list[Question] = field(default_factory=list)

    @property
    def applies(self) -> bool:
        return any(question.applies for question in self.questions)


def field_name(place: Place, fact: str) -> str:
    """An id may be any text, so a form knows a place by its hash."""
    known_by = place[:2] if place.room is None else (place.network, None, room_key(place.room))
    return f"f{hashlib.sha256(repr(known_by).encode()).hexdigest()[:10]}-{fact.replace('.', '-')}"


def questions_of(
    place: Place,
    facts: Mapping[str, Any],
    asked: Collection[str],
    checks: Iterable[Check],
    inherited: Mapping[str, Any] | None = None,
    *,
    rules: RuleSet = GR_2003,
) -> list[Question]:
    checks = [check for check in checks if check.room is None]
    spacings = {f"support_spacing_by_dn.{str(check.detail).removeprefix('DN')}": check for check in checks}
    gravest = {check.fact: check for check in sorted(checks, key=_leniency, reverse=True)}
    questions = [question for each in fields_of(place.record) for question in _blank_questions(place, each, asked)]
    if not place.appliance:
        for fact, before in _MOVED.items():
            moved = questions.pop([each.fact for each in questions].index(fact))
            questions.insert([each.fact for each in questions].index(before), moved)
        after = [each.fact for each in questions].index("joints") + 1
        questions[after:after] = _joint_questions(place, rules, asked)
        questions += _own_questions(place, rules, asked)
    for question in with_boxes(questions):
        # Until a first distance is given, one open check stands for them all.
        question.check = gravest.get(question.fact) or (
            gravest.get("terminal_m") if question.kind == "distance" else None
        )
        if question.check is None and question.fact in spacings:
            question.help = spacings[question.fact].demand
        question.value, question.error = shown(question, value_of(facts, question.fact))
        question.applies = question.applies or question.error is not None
        written, _ = shown(question, value_of(inherited or {}, question.fact))
        question.inherited = dict(question.choices).get(written, written)
    return questions


def with_boxes(questions: Iterable[Question]) -> Iterator[Question]:
    return (each for question in questions for each in (question, question.absent) if each)


def by_subject(questions: Iterable[Question]) -> list[Group]:
    groups: dict[str, Group] = {}
    subject = ""
    for question in questions:
        is_own = question.fact.startswith(("answers.", "amounts."))
        subject = "question" if is_own else FIRST_OF_SUBJECT.get(question.fact, subject)
        groups.setdefault(subject, Group(SUBJECTS[subject])).questions.append(question)
    return list(groups.values())


def _leniency(check: Check) -> tuple[int, float]:
    return _GRAVITY.index(check.state), check.limit or 0


def _blank_questions(place: Place, source: Field, asked: Collection[str]) -> Iterator[Question]:
    name, about = source.name, source.description
    if name == "terminal_m":
        for letter, label in CLEARANCES.items():
            box = None if letter == "L" else Question(place, f"terminal_absent.{letter}", "box", label)
            yield Question(place, f"{name}.{letter}", "distance", label, about.unit, applies=name in asked, absent=box)
    elif name == "flue":
        inner = (replace(each, name=f"flue.{each.name}") for each in source.children if not each.children)
        yield from (question for each in inner for question in _blank_questions(place, each, asked))
    elif name == "support_spacing_by_dn":
        for nominal in sorted(int(fact.partition(".")[2]) for fact in asked if fact.startswith(name)):
            yield Question(place, f"{name}.{nominal}", "number", SPACING_OF.format(nominal=nominal), about.unit)
    elif name not in ("terminal_absent", "answers", "amounts", "joints_by_pipe"):
        choices = YES_NO if source.kind == "flag" else source.choices
        kind = "radio" if source.kind == "flag" else source.kind
        yield Question(
            place, name, kind, about.label, about.unit, about.help or EXAMPLES.get(name), choices, applies=name in asked
        )


def _joint_questions(place: Place, rules: RuleSet, asked: Collection[str]) -> Iterator[Question]:
    for code, material in rules.catalogue.materials.items():
        if len(material.joints) > 1:
            fact, choices = f"joints_by_pipe.{code}", tuple((each, JOINTS[each]) for each in material.joints)
            label = Text.join([Text("Joints"), material.label], ": ")
            yield Question(place, fact, "choice", label, choices=choices, applies=fact in asked)


def _own_questions(place: Place, rules: RuleSet, asked: Collection[str]) -> Iterator[Question]:
    for code, own in rules.questions.items():
        fact, (kind, choices) = fact_of(code, own), ("number", ()) if own.answer == "number" else ("radio", YES_NO)
        yield Question(place, fact, kind, own.label, own.unit, choices=choices, applies=fact in asked)


def shown(question: Question, stored: Any) -> tuple[str, Text | None]:
    if stored is None:
        return "", None
    try:
        value = checked(question.place, question.fact, stored)
    except InputError as error:
        return str(stored), error.faults[0].cause
    if isinstance(value, bool):
        return str(value).lower(), None
    return typed_number(value) if isinstance(value, int | float) else value or "", None
