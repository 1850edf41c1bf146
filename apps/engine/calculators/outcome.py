"""What a calculator answers: its figures, and all that a reviewer needs to follow them."""

import re
from dataclasses import dataclass
from typing import Any, Literal

import msgspec

from apps.engine.text import Language, Text, format_number

from .plots import Plot

Value = float | int | bool | str | Text | None
RemarkKind = Literal["warning", "out-of-range", "unconfirmed", "note"]

YES, NO = Text("yes"), Text("no")


@dataclass(frozen=True)
class Figure:
    """`key` is the JSON field; dots in it nest. `shown` words a value that is a code."""

    key: str
    label: Text
    value: Value
    unit: str = ""
    main: bool = False
    shown: Text | None = None

    def written(self, language: Language) -> str:
        return write_value(self.shown or self.value, language)


@dataclass(frozen=True)
class Step:
    """One line of working: `symbol` = `formula` = `numbers` = `value`. `part` heads the steps that share it."""

    label: Text
    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str = ""
    part: Text | None = None


@dataclass(frozen=True)
class Remark:
    kind: RemarkKind
    code: str
    message: Text


@dataclass(frozen=True)
class Verdict:
    ok: bool
    message: Text


@dataclass(frozen=True)
class Column:
    key: str
    label: Text
    unit: str = ""


@dataclass(frozen=True)
class Table:
    key: str
    title: Text
    columns: tuple[Column, ...]
    rows: tuple[tuple[Value, ...], ...]


@dataclass(frozen=True)
class Outcome:
    method: Text
    reason: Text
    figures: tuple[Figure, ...]
    steps: tuple[Step, ...] = ()
    remarks: tuple[Remark, ...] = ()
    tables: tuple[Table, ...] = ()
    plots: tuple[Plot, ...] = ()
    verdict: Verdict | None = None

    def __getitem__(self, key: str) -> Any:
        return {figure.key: figure.value for figure in self.figures}[key]

    @property
    def in_range(self) -> bool:
        return all(remark.kind != "out-of-range" for remark in self.remarks)

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        """The JSON that programs get: figures and tables at the top, unrounded, under their own keys."""
        document: dict[str, Any] = {}
        for figure in self.figures:
            *parents, last = figure.key.split(".")
            place = document
            for parent in parents:
                place = place.setdefault(parent, {})
            place[last] = figure.value
        for table in self.tables:
            keys = [column.key for column in table.columns]
            document[table.key] = [dict(zip(keys, row, strict=True)) for row in table.rows]
        explanation = {
            "ok": self.verdict is None or self.verdict.ok,
            "conclusion": self.verdict.message if self.verdict else None,
            "method": self.method,
            "method_reason": self.reason,
            "in_range": self.in_range,
            "warnings": self.remarks,
            "working": self.steps,
            "plots": self.plots,
        }
        if taken := document.keys() & explanation.keys():
            raise KeyError(f"A figure or a table uses a reserved key: {sorted(taken)}")
        worded: dict[str, Any] = _worded(msgspec.to_builtins(document | explanation), language)
        return worded


def write_value(value: Value, language: Language) -> str:
    """A value for reading: four significant digits, but never fewer than its whole part has."""
    if value is None:
        return "—"
    if isinstance(value, bool):
        value = YES if value else NO
    if isinstance(value, Text):
        return value[language]
    return value if isinstance(value, str) else write_formula(round_for_reading(value, 4), language)


def round_for_reading(number: float, digits: int) -> str:
    spec = ".0f" if 10 ** (digits - 1) <= abs(number) < 1e12 else f".{digits}g"
    return re.sub(r"e\+?(-?)0*", r"e\1", format_number(number, "en", spec))


def write_formula(formula: str, language: Language) -> str:
    """In Greek the decimal mark is a comma, so a semicolon parts the arguments of min and max."""
    return re.sub(r"(?<=\d)\.(?=\d)", ",", formula.replace(",", ";")) if language == "el" else formula


def _worded(data: Any, language: Language) -> Any:
    if isinstance(data, dict):
        if data.keys() == {"en", "el"}:
            return data[language]
        return {key: _worded(item, language) for key, item in data.items()}
    return [_worded(item, language) for item in data] if isinstance(data, list | tuple) else data
