"""Reads a document into a Record. msgspec alone would stop at the first fault, and speak only English."""

import difflib
import math
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, TypeVar

from msgspec import inspect as types

from apps.engine.rounding import Beside
from apps.engine.text import Text, fold, lookalike

from .decoding import RepeatedKeys
from .faults import MOST_FAULTS, Fault, InputError, Path, at_most, excerpt, refusal
from .field_types import FieldType, field_type
from .numbers import NOT_A_NUMBER, parse_number
from .plain import CONTROL, INVISIBLE, read_plain

T = TypeVar("T")

MISSING = Text("A value is needed here.")
UNKNOWN_FIELD = Text("There is no field “{value}”.{hint}")
UNKNOWN_CHOICE = Text("“{value}” is not known.{hint}")
DID_YOU_MEAN = Text(" Did you mean “{guess}”?")
CHOOSE_FROM = Text(" Choose from: {choices}.")
REPEATED = Text("The key “{value}” is given twice.")
NOT_WHOLE = Text("{value} is not a whole number.")
NOT_TEXT = Text("This must be text.")
NOT_YES_NO = Text("This must be true or false.")
NOT_LIST = Text("This must be a list.")
NOT_OBJECT = Text("This must be an object with named fields.")
UNPRINTABLE = Text("The text holds a control character.")
TOO_LONG = Text("The text is longer than {limit} characters.")
TOO_FEW = Text("Give at least {limit}.")
TOO_MANY = Text("Give at most {limit}.")
NEGATIVE = Text("It is {value}, but cannot be negative.")
_BOUNDS = (
    ("gt", float.__gt__, Text("It is {value}, but must be above {limit}.")),
    ("ge", float.__ge__, Text("It is {value}, but must be at least {limit}.")),
    ("lt", float.__lt__, Text("It is {value}, but must be below {limit}.")),
    ("le", float.__le__, Text("It is {value}, but must be at most {limit}.")),
)
_YES_NO = {"true": True, "yes": True, "ναι": True, "false": False, "no": False, "οχι": False}
_REFUSED: Any = object()


def read(kind: type[T], document: Any) -> T:
    """Build `kind` from JSON-like data, or raise InputError with every fault.

    Numbers may come as typed (`"2,5"`), text is trimmed, and a blank or null counts as not given.
    """
    value, faults = read_what_fits(kind, document)
    if faults or value is None:
        raise InputError(faults)
    return value


def read_what_fits(kind: type[T], document: Any, path: Path = ()) -> tuple[T | None, list[Fault]]:
    """Like `read`, but gives the faults back, beside the value if only unknown or repeated keys were at fault."""
    if (plain := read_plain(kind, field_type(kind).bare, document)) is not None:
        return plain, []
    return read_field_by_field(kind, document, path)


def read_field_by_field(kind: type[T], document: Any, path: Path = ()) -> tuple[T | None, list[Fault]]:
    reader = _Reader()
    value = reader.value(field_type(kind), document, path)
    return (None if value is _REFUSED else value), at_most(reader.faults)


def did_you_mean(typed: str, known: Iterable[str]) -> Text:
    """A sentence to append that names the likely spelling, or nothing.

    Only a slip of the hand gets one. A word that is merely alike may be another material or another quantity.
    """
    by_look = {lookalike(name): name for name in known}
    sought = lookalike(typed[:100])
    slips = {name: _slips(sought, name) for name in difflib.get_close_matches(sought, by_look, n=3)}
    fewest = min([*slips.values(), min(2, len(sought) // 3)])
    close = [name for name, count in slips.items() if count == fewest]
    close = close or [name for name in by_look if name.startswith(sought)]
    return DID_YOU_MEAN.format(guess=by_look[close[0]]) if len(close) == 1 else Text.same("")


def _slips(typed: str, name: str) -> int:
    """How many letters are wrong, missing or too many. Two that changed places count as one."""
    if sorted(typed) == sorted(name) and sum(map(str.__ne__, typed, name)) == 2:
        return 1
    changes = difflib.SequenceMatcher(None, typed, name).get_opcodes()
    return sum(max(end - start, last - first) for kind, start, end, first, last in changes if kind != "equal")


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.translate(INVISIBLE).strip())


class _Reader:
    def __init__(self) -> None:
        self.faults: list[Fault] = []

    def value(self, kind: FieldType, data: Any, path: Path) -> Any:
        if len(self.faults) >= MOST_FAULTS:
            return _REFUSED
        try:
            if is_blank(data):
                raise refusal("missing", MISSING)
            if isinstance(kind.bare, types.StructType):
                return self._record(kind.bare.cls, kind.fields, data, path)
            if kind.entry:
                return self._mapping(kind, *kind.entry, data, path)
            if kind.item:
                return self._sequence(kind, kind.item, data, path)
            return _SCALARS[type(kind.bare)](kind.bare, data)
        except InputError as error:
            self.faults += [Fault(fault.code, path + fault.path, fault.cause) for fault in error.faults]
            return _REFUSED

    def _record(self, record: type, fields: tuple[FieldType, ...], data: Any, path: Path) -> Any:
        self._check_object(data, path)
        names = [field.name for field in fields]
        for key in data:
            if key not in names and len(self.faults) < MOST_FAULTS:
                cause = UNKNOWN_FIELD.format(value=excerpt(key), hint=did_you_mean(str(key), names))
                self.faults.append(Fault("unknown-field", (*path, excerpt(key)), cause))
        values = {
            field.attribute: self.value(field, data.get(field.name), (*path, field.name))
            for field in fields
            if field.required or not is_blank(data.get(field.name))
        }
        return _REFUSED if _any_refused(values.values()) else record(**values)

    def _mapping(self, kind: FieldType, keys: FieldType, items: FieldType, data: Any, path: Path) -> Any:
        self._check_object(data, path)
        _check_length(kind.bare, data)
        never_blank = "never_blank" in items.extra
        values = {}
        for key, item in data.items():
            place = (*path, excerpt(key))
            name = self.value(keys, key, place)
            if name is not _REFUSED and name in values:
                raise refusal("repeated-key", REPEATED.format(value=name), excerpt(key))
            if name is _REFUSED or never_blank or not is_blank(item):
                values[name] = self.value(items, item, place)
        return _REFUSED if _any_refused([*values, *values.values()]) else values

    def _sequence(self, kind: FieldType, items: FieldType, data: Any, path: Path) -> Any:
        if not isinstance(data, list | tuple):
            raise refusal("type", NOT_LIST)
        _check_length(kind.bare, data)
        values = tuple(self.value(items, item, (*path, index)) for index, item in enumerate(data))
        return _REFUSED if _any_refused(values) else values

    def _check_object(self, data: Any, path: Path) -> None:
        if not isinstance(data, dict):
            raise refusal("type", NOT_OBJECT)
        if isinstance(data, RepeatedKeys):
            for key in map(excerpt, data.repeated):
                self.faults.append(Fault("repeated-key", (*path, key), REPEATED.format(value=key)))


def _any_refused(values: Iterable[Any]) -> bool:
    return any(value is _REFUSED for value in values)


def _check_length(kind: Any, data: Any) -> None:
    if kind.min_length is not None and len(data) < kind.min_length:
        raise refusal("too-few", TOO_FEW.format(limit=kind.min_length))
    if kind.max_length is not None and len(data) > kind.max_length:
        raise refusal("too-many", TOO_MANY.format(limit=kind.max_length))


def _float(kind: Any, data: Any) -> float:
    if isinstance(data, str):
        value = parse_number(data)
    elif isinstance(data, int | float | Decimal) and not isinstance(data, bool):
        value = float(Decimal(data))
    else:
        value = math.nan
    if not math.isfinite(value):
        shown = "…" if isinstance(data, dict | list) else excerpt(data)
        raise refusal("not-a-number", NOT_A_NUMBER.format(value=shown))
    for name, holds, cause in _BOUNDS:
        limit = getattr(kind, name, None)
        if limit is not None and not holds(value, float(limit)):
            wording = NEGATIVE if value < 0 <= limit and name in ("gt", "ge") else cause
            raise refusal("out-of-range", wording.format(value=Beside(value, limit), limit=limit))
    return value


def _integer(kind: types.IntType, data: Any) -> int:
    value = _float(kind, data)
    if not value.is_integer():
        raise refusal("not-whole", NOT_WHOLE.format(value=Beside(value, round(value))))
    return int(value)


def _decimal(kind: types.DecimalType, data: Any) -> Decimal:
    return Decimal(repr(_float(kind, data)))


def _text(kind: Any, data: Any) -> str:
    if isinstance(data, bool) or not isinstance(data, str | int):
        raise refusal("type", NOT_TEXT)
    value = unicodedata.normalize("NFC", str(data).translate(INVISIBLE)).strip()
    if CONTROL.search(value):
        raise refusal("unprintable", UNPRINTABLE)
    limit = getattr(kind, "max_length", None)
    if limit is not None and len(value) > limit:
        raise refusal("too-long", TOO_LONG.format(limit=limit))
    return value


def _yes_or_no(kind: types.BoolType, data: Any) -> bool:
    value = _YES_NO.get(fold(data)) if isinstance(data, str) else data
    if not isinstance(value, bool):
        raise refusal("type", NOT_YES_NO)
    return value


def _choice(kind: types.LiteralType, data: Any) -> Any:
    typed = _text(kind, int(data) if isinstance(data, float) and data.is_integer() else data)
    choices = {str(choice): choice for choice in kind.values}
    if typed in choices:
        return choices[typed]
    hint = did_you_mean(typed, choices)
    hint = hint if hint.en else CHOOSE_FROM.format(choices=", ".join(choices))
    raise refusal("unknown-choice", UNKNOWN_CHOICE.format(value=excerpt(typed), hint=hint))


_SCALARS: dict[type, Any] = {
    types.FloatType: _float,
    types.IntType: _integer,
    types.DecimalType: _decimal,
    types.StrType: _text,
    types.BoolType: _yes_or_no,
    types.LiteralType: _choice,
    types.AnyType: lambda kind, data: data,
}
