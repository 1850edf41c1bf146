"""Between a calculator's input document and what its form holds: flat names such as `scenarios.0.kind`, and text."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.engine.calculators import Field
from apps.engine.inputs import Fault, InputError, Path
from apps.engine.text import Text
from apps.sheets import read_records
from apps.web.forms import typed_number
from apps.web.language import in_both

Typed = dict[str, str]

MOST_GROUPS = 30
MOST_PASTED_LINES = 2000

_USUAL_HEADINGS = {
    "head_m": ["H", "Head", "Ύψος", "Μανομετρικό", "Μανομετρικό ύψος"],
    "flow_m3h": ["Q", "Flow", "Παροχή"],
}
_BETWEEN_CELLS = re.compile(r"\s*→\s*|,?\s+")
_WORD = re.compile(r"(?<![\d.,])[^\W\d]")


def name_of(path: Path) -> str:
    return ".".join(map(str, path))


def typed_from(fields: Sequence[Field], document: Any, path: Path = ()) -> Typed:
    """A number left at its default stays empty, for the form to show that default as a hint."""
    typed: Typed = {}
    for field in fields:
        place, value = (*path, field.name), document.get(field.name) if isinstance(document, Mapping) else None
        if field.is_flat_table:
            lines = ([_written(row.get(cell.name)) for cell in field.children] for row in value or ())
            typed[name_of(place)] = "\n".join(map("; ".join, lines))
        elif field.kind == "rows":
            rows = value or ([{}] if field.required else [])
            typed[name_of(place)] = str(len(rows))
            for index, row in enumerate(rows):
                typed |= typed_from(field.children, row, (*place, index))
        elif field.children:
            typed |= typed_from(field.children, value, place)
        else:
            typed[name_of(place)] = _written(field.default if value is None and field.kind == "flag" else value)
    return typed


def document_from(fields: Sequence[Field], typed: Typed) -> dict[str, Any]:
    """What the form shows, and nothing that it hides. Raises InputError for a table that cannot be read."""
    faults: list[Fault] = []
    document = _document(fields, typed, (), faults)
    if faults:
        raise InputError(faults)
    return document


def sibling_values(fields: Sequence[Field], typed: Typed, path: Path) -> dict[str, Any]:
    """What the conditions of these fields look at."""
    texts = ((field, typed.get(name_of((*path, field.name)), "").strip()) for field in fields)
    return {field.name: bool(text) if field.kind == "flag" else text or field.default for field, text in texts}


def group_count(typed: Typed, name: str) -> int:
    count = typed.get(name, "")
    return min(int(count), MOST_GROUPS) if count.isdecimal() and len(count) < 4 else 0


def with_group_added(typed: Typed, name: str) -> Typed:
    return typed | {name: str(group_count(typed, name) + 1)}


def with_group_removed(typed: Typed, group: str) -> Typed:
    """`group` is such as `scenarios.2`. Those after it move up."""
    name, _dot, position = group.rpartition(".")
    kept = [str(index) for index in range(group_count(typed, name)) if str(index) != position]
    result = {key: value for key, value in typed.items() if not key.startswith(f"{name}.")}
    for index, old in enumerate(kept):
        before = f"{name}.{old}."
        result |= {f"{name}.{index}.{key.removeprefix(before)}": typed[key] for key in typed if key.startswith(before)}
    return result | {name: str(len(kept))}


def _document(fields: Sequence[Field], typed: Typed, path: Path, faults: list[Fault]) -> dict[str, Any]:
    siblings = sibling_values(fields, typed, path)
    document: dict[str, Any] = {}
    for field in (field for field in fields if field.applies(siblings)):
        place = (*path, field.name)
        text = typed.get(name_of(place), "")
        value: Any = text.strip()
        if field.is_flat_table:
            value = _pasted_rows(field, text, place, faults)
        elif field.kind == "rows":
            indices = range(group_count(typed, name_of(place)))
            value = [_document(field.children, typed, (*place, index), faults) for index in indices]
        elif field.children:
            value = _document(field.children, typed, place, faults)
        elif field.kind == "list":
            value = [cell for line in text.splitlines() for cell in _cells(line) if cell]
        elif field.kind == "flag":
            value = bool(value)
        if value not in ("", [], {}) or (field.kind == "record" and field.condition and field.condition.needed):
            document[field.name] = value
    return document


def _pasted_rows(field: Field, text: str, place: Path, faults: list[Fault]) -> list[dict[str, Any]]:
    """Under headings, the columns may come in any order; with none, in the order of the fields."""
    lines = [line for line in text.splitlines() if line.strip()]
    if len(lines) > MOST_PASTED_LINES:
        faults.append(Fault("too-many", place, in_both(_("Paste up to %(most)s rows."), most=MOST_PASTED_LINES)))
        return []
    if lines and field.row_type and _WORD.search(_cells(lines[0])[0]):
        try:
            table: Any = read_records(field.row_type, text.encode(), aliases=_USUAL_HEADINGS)
        except InputError as error:
            faults += [Fault(fault.code, place, _with_place(fault)) for fault in error.faults]
            return []
        return [row.to_dict() for row in table.records]
    names, rows = [cell.name for cell in field.children], [_cells(line) for line in lines]
    too_wide = in_both(_("The row has more values than the table has columns."))
    faults += [Fault("too-wide", (*place, index), too_wide) for index, row in enumerate(rows) if any(row[len(names) :])]
    return [dict(zip(names, row, strict=False)) for row in rows]


def _with_place(fault: Fault) -> Text:
    return Text(fault.message("en"), fault.message("el"))


def _cells(line: str) -> list[str]:
    for separator in ("\t", ";"):
        if separator in line:
            return [cell.strip() for cell in line.split(separator)]
    return _BETWEEN_CELLS.split(line.strip())


def _written(value: Any) -> str:
    if isinstance(value, bool):
        return "true" if value else ""
    if isinstance(value, list | tuple):
        return "; ".join(map(_written, value))
    return typed_number(value) if isinstance(value, float) else "" if value is None else str(value)
