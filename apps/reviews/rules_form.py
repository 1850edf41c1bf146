"""A rule set's title, figures and test procedures as the fields of a page. Each fault goes back to its field."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from apps.engine.inputs import Fault, InputError, Path, parse_number
from apps.engine.rules import BASELINE, GR_2003, STANDINGS, Definition, Procedure, RuleSet, Stage
from apps.engine.study.facts import description_of
from apps.engine.text import Text
from apps.web.forms import typed_number
from apps.web.language import current_language, say

from .rule_editor.fields import Input as Input
from .rule_editor.fields import choices_of
from .rule_editor.fields import name_of as _name
from .rule_editor.subjects import PROCEDURES
from .rule_editor.subjects import grouped_definitions as grouped_definitions
from .rule_words import unit_of

STAGES = ("strength", "tightness")
CHECKS = {
    "": Text("To be checked"),
    "text": Text("The text says so"),
    "silent": Text("The text is silent: keep it"),
}
_HEAD = ("name", "title", "citation")
_RANGE = ("above_mbar", "up_to_mbar")
_MOST_PROCEDURES = 20
_YES_NO = {"1": Text("Yes"), "0": Text("No")}


class RulesForm:
    """It shows the figures of `shown`. Whatever was not posted stays as it is saved."""

    def __init__(
        self, saved: RuleSet, posted: Mapping[str, Any] | None = None, shown: Sequence[Definition] | None = None
    ) -> None:
        self.saved = saved
        self._posted: dict[str, str] = {key: posted[key].strip() for key in posted} if posted else {}
        self.has_posted_procedures = any(name.startswith("procedures_") for name in self._posted)
        self.typed: dict[str, str] = _as_typed(saved, procedures=not self.has_posted_procedures) | self._posted
        self._sent = [
            key for key in BASELINE if any(_name(("figures", key, each)) in self._posted for each in ("value", "check"))
        ]
        self._shown = {*self._sent, *(each.key for each in (BASELINE.values() if shown is None else shown))}
        self.errors: dict[str, str] = {}
        self.messages: list[tuple[str, str]] = []
        """Each fault, with the name of the field to go to."""
        self._filled = [at for at in range(_MOST_PROCEDURES) if self._is_filled(at)]

    def document(self) -> dict[str, Any]:
        document: dict[str, Any] = self.saved.to_dict() | {field: self.typed.get(field, "") for field in _HEAD}
        figures = document.get("figures", {}) | {key: self._figure(key) for key in self._sent}
        document["figures"] = {key: figure for key, figure in figures.items() if figure}
        document["figures"] |= {
            key: each.to_dict()
            for key, each in GR_2003.figures.items()
            if key not in document["figures"] and not self.saved.format
        }
        document["procedures"] = [self._procedure(at) for at in self._filled]
        for key in self._sent:
            self._confirm_table(document, key)
        document["to_check"] = [key for key in self.saved.to_check if not self._check(key)]
        return document

    def show(self, faults: Iterable[Fault]) -> None:
        for fault in faults:
            path = fault.path
            if len(path) > 1 and path[0] == "procedures":
                path = ("procedures", self._filled[int(path[1])], *path[2:])
            self.errors[_name(path)] = say(fault.cause)
            figure = BASELINE.get(str(path[1])) if path[:1] == ("figures",) and len(path) > 1 else None
            place = f"{say(figure.group)}, {say(figure.label)}: " if figure else ""
            here = figure or _name(path) in self.typed or path[:1] == ("procedures",)
            self.messages.append((_name(path), place + say(fault.cause) if here else fault.message(current_language())))

    @property
    def name(self) -> Input:
        return self._input(("name",), say(description_of(RuleSet, "name").label))

    @property
    def head(self) -> list[Input]:
        return [self._input((field,), label_of_field(RuleSet, field)) for field in _HEAD]

    @property
    def common_standing(self) -> Input:
        field = self._input(("common_standing",), say(Text("Standing of the values that you change")))
        return replace(field, choices=choices_of(STANDINGS))

    @property
    def procedures_check(self) -> Input | None:
        return self._check_input(PROCEDURES, say(Text("Test procedures")))

    @property
    def groups(self) -> list[dict[str, Any]]:
        groups = []
        for title, definitions in grouped_definitions():
            if rows := [self._figure_row(each) for each in definitions if each.key in self._shown]:
                groups.append({"title": title, "rows": rows, "faulty": any(row["faulty"] for row in rows)})
        return groups

    @property
    def procedures(self) -> list[dict[str, Any]]:
        """Those filled in, and an empty one for adding another."""
        spare = [at for at in range(_MOST_PROCEDURES) if at not in self._filled][:1]
        return [self._procedure_fields(at) for at in (*self._filled, *spare)]

    def _figure(self, key: str) -> dict[str, Any] | None:
        """None leaves it to the baseline."""
        value, source, standing = (
            self._posted.get(_name(("figures", key, each)), "") for each in ("value", "source", "standing")
        )
        shown, stored = self.saved.figure(key), self.saved.figures.get(key)
        if not value and (not source or shown is None):
            return None
        same_value = shown is not None and _reads_as(value, shown.value)
        if same_value and BASELINE[key].table and not stored:
            return None  # A figure of its own would take the place of the baseline's whole table.
        same_source = source in ((shown.source.en, shown.source.el) if shown else ("",))
        same_standing = standing == (shown.standing if shown else "")
        if not same_value:
            source = self._posted.get("common_source") or source if same_source else source
            standing = self._posted.get("common_standing") or standing if same_standing else standing
        elif self._check(key) == "text":
            source, standing = self.saved.citation or source if same_source else source, "confirmed"
        elif same_source and same_standing:
            return stored.to_dict() if stored else None
        if _name(("figures", key, "standing")) in self._posted:
            confirmed = standing == "confirmed" or not same_value or bool(shown and shown.confirmed)
        else:  # A program that sends the form of the first format.
            confirmed = _name(("figures", key, "confirmed")) in self._posted
        return {"value": value, "source": source, "standing": standing, "confirmed": confirmed}

    def _confirm_table(self, document: dict[str, Any], key: str) -> None:
        definition = BASELINE[key]
        table = self.saved.tables.get(definition.table_name) or (
            None if key in document["figures"] else definition.table
        )
        if table and self._check(key) == "text":
            cited = {"source": self.saved.citation, "standing": "confirmed"}
            document.setdefault("tables", {})[definition.table_name] = table.to_dict() | cited

    def _check(self, key: str) -> str:
        return self._posted.get(_name(("figures", key, "check")), "")

    def _check_input(self, key: str, label: str) -> Input | None:
        if key not in self.saved.to_check:
            return None
        return replace(self._input(("figures", key, "check"), label), choices=choices_of(CHECKS))

    def _procedure(self, at: int) -> dict[str, Any]:
        def given(fields: Iterable[str], *path: str) -> dict[str, Any]:
            values = {field: self.typed.get(_name(("procedures", at, *path, field))) for field in fields}
            return {field: value for field, value in values.items() if value}

        return given((*_RANGE, "source")) | {stage: given(Stage.__struct_fields__, stage) for stage in STAGES}

    def _is_filled(self, at: int) -> bool:
        prefix = _name(("procedures", at, ""))
        return prefix + "remove" not in self.typed and any(
            value for name, value in self.typed.items() if name.startswith(prefix)
        )

    def _figure_row(self, definition: Definition) -> dict[str, Any]:
        value, source, standing = (
            self._input(("figures", definition.key, field), say(definition.label))
            for field in ("value", "source", "standing")
        )
        yes_no = choices_of(_YES_NO, blank=True) if definition.yes_no and value.value in ("", *_YES_NO) else ()
        return {
            "definition": definition,
            "unit": unit_of(definition),
            "value": replace(value, choices=yes_no, number=True),
            "source": source,
            "standing": replace(standing, choices=choices_of(STANDINGS, blank=not standing.value)),
            "check": self._check_input(definition.key, say(definition.label)),
            "table": self.saved.tables.get(definition.table_name)
            or (definition.key not in self.saved.figures and definition.table),
            "faulty": bool(value.error or source.error),
        }

    def _procedure_fields(self, at: int) -> dict[str, Any]:
        def inputs(record: Any, fields: Iterable[str], *path: str) -> list[Input]:
            return [self._input(("procedures", at, *path, field), label_of_field(record, field)) for field in fields]

        return {
            "new": at not in self._filled,
            "remove": _name(("procedures", at, "remove")),
            "range": inputs(Procedure, _RANGE),
            "source": inputs(Procedure, ["source"])[0],
            "stages": [
                (label_of_field(Procedure, stage), inputs(Stage, Stage.__struct_fields__, stage)) for stage in STAGES
            ],
        }

    def _input(self, path: Path, label: str) -> Input:
        name = _name(path)
        return Input(name, label, self.typed.get(name, ""), self.errors.get(name, ""))


def label_of_field(record: Any, field: str) -> str:
    description = description_of(record, field)
    return f"{say(description.label)} ({description.unit})" if description.unit else say(description.label)


def _reads_as(typed: str, value: float | None) -> bool:
    try:
        return parse_number(typed) == value
    except InputError:
        return False


def _as_typed(rules: RuleSet, *, procedures: bool) -> dict[str, str]:
    values: dict[Path, Any] = {(field,): getattr(rules, field) for field in _HEAD}
    # Whoever fills in a starter has the regulation's text.
    values["common_source",] = rules.citation if rules.to_check else ""
    values["common_standing",] = "confirmed" if rules.to_check else "second-hand"
    for key in BASELINE:
        if figure := rules.figure(key):
            shown = {"value": figure.value, "source": say(figure.source), "standing": figure.standing}
            values |= {("figures", key, field): value for field, value in shown.items()}
    for at, procedure in enumerate(rules.procedures if procedures else ()):
        values |= {("procedures", at, field): getattr(procedure, field) for field in (*_RANGE, "source")}
        for stage in STAGES:
            test = getattr(procedure, stage)
            values |= {("procedures", at, stage, field): getattr(test, field) for field in Stage.__struct_fields__}
    return {
        _name(path): value if isinstance(value, str) else typed_number(value)
        for path, value in values.items()
        if value is not None
    }
