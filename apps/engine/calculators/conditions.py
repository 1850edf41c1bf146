"""Holds an input to its `only_when` conditions."""

from typing import Any, TypeVar

import msgspec

from apps.engine.inputs import Fault, InputError, Path, Record
from apps.engine.inputs.reader import MISSING
from apps.engine.text import Text

from .fields import GIVEN, Field, fields_of
from .outcome import Remark

Given = TypeVar("Given", bound=Record)

ONE_OR_THE_OTHER = Text("This does not apply with the present “{other}”. Leave it out.")
NOT_USED = Text("“{field}” was not used: it does not apply with the present “{other}”.")


def keep_what_applies(given: Given) -> tuple[Given, list[Remark]]:
    """The input without the values that a choice rules out, and a warning for each.

    Where two fields are alternatives and both are given, which is meant would be a guess, so that is refused.
    """
    sieve = _Sieve()
    kept = sieve.record(given, ())
    if sieve.faults:
        raise InputError(sieve.faults)
    return kept, sieve.unused


class _Sieve:
    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.unused: list[Remark] = []

    def record(self, record: Given, path: Path) -> Given:
        fields = {field.name: field for field in fields_of(type(record))}
        values = dict(zip(fields, msgspec.structs.astuple(record), strict=True))
        kept = {}
        for attribute, (name, field) in zip(record.__struct_fields__, fields.items(), strict=True):
            if field.applies(values):
                kept[attribute] = self._value(field, values[name], (*path, name))
            elif field.condition and values[name] not in (field.default, (), {}):
                self._rule_out(field, fields[field.condition.field], (*path, name))
        return type(record)(**kept)

    def _value(self, field: Field, value: Any, path: Path) -> Any:
        if field.condition and field.condition.needed and value in (None, (), {}):
            self.faults.append(Fault("missing", path, MISSING))
        if field.kind == "rows" and value:
            return tuple(self.record(row, (*path, index)) for index, row in enumerate(value))
        return self.record(value, path) if isinstance(value, Record) else value

    def _rule_out(self, field: Field, other: Field, path: Path) -> None:
        assert field.condition
        if {GIVEN, ""} & set(field.condition.values):
            self.faults.append(Fault("not-applicable", path, ONE_OR_THE_OTHER.format(other=other.description.label)))
        else:
            message = NOT_USED.format(field=field.description.label, other=other.description.label)
            self.unused.append(Remark("warning", "not-used", message))
