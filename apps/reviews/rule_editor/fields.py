"""Inputs made from a record's columns, and conditions, for the forms of tables and additions."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.http import QueryDict

from apps.engine.inputs import Fault, Path
from apps.engine.inputs.records import description_of
from apps.engine.rules import RuleSet
from apps.engine.rules.conditions import NUMBERS, When
from apps.engine.rules.validation import known_choices
from apps.engine.text import Text
from apps.sheets import Column
from apps.web.forms import typed_number
from apps.web.language import current_language, say

YES_NO = {"true": Text("Yes"), "false": Text("No")}
_ENDS = {
    "low": {"above": Text("Above"), "at_least": Text("From", context="bound")},
    "high": {"up_to": Text("Up to"), "below": Text("Below")},
}
_END_LABELS = {"low": Text("Lower bound"), "high": Text("Upper bound")}
FLUE_TYPES = Text("Types or their beginnings, such as: B, C1, C33")
ONE_AFTER_ANOTHER = Text("One after another, with spaces between them.")


@dataclass(frozen=True)
class Input:
    name: str
    label: str
    value: str
    error: str = ""
    choices: tuple[tuple[str, str], ...] = ()
    chosen: list[str] | None = None
    """For boxes to tick."""
    number: bool = False
    help: str = ""


@dataclass(frozen=True)
class Condition:
    name: str
    label: str
    ends: list[tuple[Input, Input]] = field(default_factory=list)
    """Of a range: the kind of bound, and its number."""
    input: Input | None = None


def name_of(path: Path) -> str:
    return "_".join(map(str, path))


def choices_of(labels: Mapping[str, Text], *, blank: bool = False) -> tuple[tuple[str, str], ...]:
    return (*([("", "–")] if blank else []), *((code, say(label)) for code, label in labels.items()))


def condition_label(name: str) -> str:
    about = description_of(When, name)
    return f"{say(about.label)} ({about.unit})" if about.unit else say(about.label)


class PartForm:
    """Edits the part of a rule set that lies at `path`. An input is named by its place within that part."""

    path: Path

    def __init__(self, saved: RuleSet, stored: Mapping[str, Any], posted: QueryDict | None) -> None:
        self.saved = saved
        self.typed: dict[str, list[str]] = {}
        if posted:
            self.typed = {name: [each.strip() for each in values] for name, values in posted.lists()}
        else:
            self._fill((), stored)
        self.errors: dict[str, str] = {}
        self.messages: list[tuple[str, str]] = []
        """Each fault, with the name of the field to go to."""

    def show(self, faults: Iterable[Fault]) -> None:
        for fault in faults:
            own = fault.path[: len(self.path)] == self.path
            name = name_of(self._typed_path(fault.path[len(self.path) :])) if own else ""
            self.errors[name] = say(fault.cause)
            here = own and name in self.typed and not fault.place
            self.messages.append((name, say(fault.cause) if here else fault.message(current_language())))

    def text(self, *path: str | int) -> str:
        return " ".join(self.typed.get(name_of(path), ()))

    def input(self, column: Column, *within: str | int) -> Input:
        name, label = name_of((*within, *column.path)), column.heading(current_language())
        value, error = self.text(name), self.errors.get(name, "")
        if column.many and column.choices:
            return Input(name, label, "", error, choices_of(column.choices), self.typed.get(name, []))
        labels = YES_NO if column.kind == "yes-no" else column.choices
        choices = choices_of(labels, blank=not value) if labels else ()
        about = column.help or (ONE_AFTER_ANOTHER if column.many else None)
        number = column.kind == "number" and not column.many
        return Input(name, label, value, error, choices, number=number, help=say(about) if about else "")

    def read(self, columns: Iterable[Column], *within: str | int) -> dict[str, Any]:
        typed = {column: self.text(*within, *column.path) for column in columns}
        return {each.key: re.split(r"[\s;|]+", text) if each.many else text for each, text in typed.items() if text}

    def conditions(self, names: Iterable[str], *within: str | int) -> list[Condition]:
        return [self._condition(name, (*within, "when", name)) for name in names]

    def read_conditions(self, names: Iterable[str], *within: str | int) -> dict[str, Any]:
        when: dict[str, Any] = {}
        for name in names:
            path = (*within, "when", name)
            if name in NUMBERS:
                given = (end for end in _ENDS if self.text(*path, end))
                when[name] = {self._bound(path, end): self.text(*path, end) for end in given}
            else:
                when[name] = re.findall(r"[^\s,;|]+", self.text(*path))
        return {name: condition for name, condition in when.items() if condition}

    def _typed_path(self, path: Path) -> Path:
        """From a fault's place to the input's."""
        if "when" in path[:-1]:
            at = path.index("when") + 2
            if path[at - 1] in NUMBERS:
                return (*path[:at], "high" if path[-1] in _ENDS["high"] else "low")
            return path[:at]
        return path[:-1] if path and isinstance(path[-1], int) else path

    def _bound(self, path: Path, end: str) -> str:
        return self.text(*path, end, "bound") or next(iter(_ENDS[end]))

    def _condition(self, name: str, path: Path) -> Condition:
        label = condition_label(name)
        if name in NUMBERS:
            return Condition(name, label, [self._end(path, end) for end in _ENDS])
        key = name_of(path)
        labels, error = (
            known_choices(self.saved).get(name) or description_of(When, name).choices,
            self.errors.get(key, ""),
        )
        if labels:
            return Condition(
                name, label, input=Input(key, label, "", error, choices_of(labels), self.typed.get(key, []))
            )
        return Condition(name, label, input=Input(key, label, self.text(key), error, help=say(FLUE_TYPES)))

    def _end(self, path: Path, end: str) -> tuple[Input, Input]:
        key, label = name_of((*path, end)), say(_END_LABELS[end])
        bound = Input(f"{key}_bound", label, self._bound(path, end), choices=choices_of(_ENDS[end]))
        return bound, Input(key, label, self.text(key), self.errors.get(key, ""), number=True)

    def _fill(self, path: Path, value: Any) -> None:
        if path[-2:-1] == ("when",) and isinstance(value, dict):
            for end, bounds in _ENDS.items():
                # A file may give both kinds of one bound. The tighter one says it all.
                sign = 1 if end == "low" else -1
                given = [(sign * value[each], each in ("above", "below"), each) for each in bounds if each in value]
                if given:
                    self._fill((*path, end), value[max(given)[2]])
                    self._fill((*path, end, "bound"), max(given)[2])
        elif isinstance(value, dict):
            for key, item in value.items():
                self._fill((*path, key), item)
        elif isinstance(value, list | tuple):
            for at, item in enumerate(value):
                self._fill((*path, at) if isinstance(item, dict) else path, item)
        elif value is not None:
            written = str(value).lower() if isinstance(value, bool) else value
            self.typed.setdefault(name_of(path), []).append(
                written if isinstance(written, str) else typed_number(written)
            )
