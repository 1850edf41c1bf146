"""Between what a person types in a cell and what the draft stores. What cannot be read is stored as typed."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

from apps.engine.catalogue import CATALOGUE, MATERIALS, Catalogue
from apps.engine.inputs import InputError, parse_number, write_number
from apps.engine.inputs.numbers import parse_formula
from apps.engine.routes import route_or_none
from apps.engine.study import Appliance, Network, Segment, Study
from apps.engine.study.equipment import Device, Regulator
from apps.engine.text import Language, Text, fold
from apps.sheets.columns import Column, columns_of
from apps.sheets.vocabulary import with_trade_words

from .fittings import read_fittings, write_fittings
from .in_use import current_catalogue
from .outline import counts_of
from .rows import Row

YES, NO = Text("yes"), Text("no")
SHORT_PIPES = {code: material.short for code, material in MATERIALS.items()}
_YES_WORDS, _NO_WORDS = {"yes", "y", "true", "ναι", "ν", "1", "x", "χ", "✓"}, {"no", "false", "οχι", "ο", "0", "-"}
_QUESTIONS = ("safety_shut_off",)
"""Here a blank means "not known", and not "no"."""


def _fields(record: type, *first_steps: str) -> dict[str, Column]:
    return {column.key: with_trade_words(column) for column in columns_of(record) if column.path[0] in first_steps}


FIELDS: dict[str, dict[str, Column]] = {
    "segments": {
        **{column.key: with_trade_words(column) for column in columns_of(Segment) if column.key != "id"},
        "fittings": Column("fittings", Text("Fittings"), path=("fittings",)),
    },
    "appliances": _fields(
        Appliance, "node", "kind", "name", "power_kw", "flow_m3h", "flue_type", "min_mbar", "max_mbar"
    ),
    "regulators": {column.key: column for column in columns_of(Regulator) if column.key != "id"},
    "devices": {
        "segment": Column("segment", Text("Segment"), path=("segment",)),
        **{column.key: column for column in columns_of(Device) if column.key != "id"},
    },
    "network": _fields(Network, "name", "meter_node", "supply_mbar", "budget", "copies", "properties"),
    "study": _fields(Study, "simultaneity", "gas", "fitting_zeta", "pipe_roughness_mm", "note"),
}
"""What can be typed into, by key: a path with dots."""
_PIPE = FIELDS["segments"]["pipe"]


@lru_cache(maxsize=16)
def _long_pipes(catalogue: Catalogue) -> Column:
    return with_trade_words(_PIPE, catalogue)


@lru_cache(maxsize=16)
def _fields_with(catalogue: Catalogue) -> dict[str, dict[str, Column]]:
    materials = catalogue.materials.items()
    pipe = replace(_long_pipes(catalogue), choices={code: each.short for code, each in materials})
    kind = with_trade_words(FIELDS["appliances"]["kind"], catalogue)
    listed = {code: each.label for code, each in materials if each.sizes}
    own = [
        Column(f"{field}.{code}", label, unit, "number", path=(field, code))
        for field, unit, labels in (("fitting_zeta", "", catalogue.fitting_labels), ("pipe_roughness_mm", "mm", listed))
        for code, label in labels.items()
    ]
    return FIELDS | {
        "segments": FIELDS["segments"] | {"pipe": pipe},
        "appliances": FIELDS["appliances"] | {"kind": kind},
        "study": {column.key: column for column in own} | FIELDS["study"],
    }


FIELDS.update(_fields_with(CATALOGUE))


def fields_of(table: str) -> dict[str, Column]:
    """As in FIELDS, with all that the project's rule set adds."""
    return _fields_with(current_catalogue()).get(table, {})


def shown(row: Row, column: Column, language: Language) -> str:
    value: Any = row
    for key in column.path:
        value = value.get(key) if isinstance(value, dict) else None
    if value is False and column.key in _QUESTIONS:
        return NO[language]
    if value is None or value is False:
        return ""
    if isinstance(value, str):
        if column.key == "route":
            return _written_route(value, language)
        return column.choices[value][language] if value in column.choices else value
    if value is True:
        return YES[language]
    if isinstance(value, int | float):
        return _written_number(value, language) if abs(value) < 1e300 else str(value)
    if column.key == "fittings":
        return write_fittings(counts_of(row), language)
    return "; ".join(map(str, value)) if isinstance(value, list) else str(value)


def store(row: Row, column: Column, typed: str) -> None:
    """A blank takes the field out, and with it a record that it leaves empty."""
    _put(row, column.path, _value(column, typed.strip()))


def _put(parent: Row, path: tuple[str, ...], value: Any) -> None:
    if len(path) > 1:
        inner = parent[path[0]] if isinstance(parent.get(path[0]), dict) else {}
        _put(inner, path[1:], value)
        value = inner or None
    if value is None:
        parent.pop(path[0], None)
    else:
        parent[path[0]] = value


def _value(column: Column, typed: str) -> Any:
    if column.key == "fittings":
        return read_fittings(typed)
    if not typed:
        return None
    if column.many:
        return [name.strip() for name in typed.split(";") if name.strip()]
    if column.kind == "number":
        return _number(typed, column.unit)
    if column.kind == "yes-no":
        no = False if column.key in _QUESTIONS else None
        return True if fold(typed) in _YES_WORDS else no if fold(typed) in _NO_WORDS else typed
    return _choice(column, typed) if column.choices else typed


def _number(typed: str, unit: str) -> float | str:
    try:
        value = parse_formula(typed[1:]) if typed.startswith("=") else parse_number(typed.removesuffix(unit))
    except InputError:
        return typed
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _choice(column: Column, typed: str) -> str:
    """The choice that these words name, or the only one whose name they begin."""
    spellings = [column, _long_pipes(current_catalogue())] if column.key == "pipe" else [column]
    for each in spellings:
        if (code := each.choice_for(typed)) in each.choices:
            return code
    meant = {code for each in spellings for code in each.meant_by(typed)}
    return meant.pop() if len(meant) == 1 else typed


_written_number = lru_cache(maxsize=4096)(write_number)


@lru_cache(maxsize=4096)
def _written_route(typed: str, language: Language) -> str:
    route = route_or_none(typed)
    return route.write(language) if route else typed
