"""What an input Record says about its fields, for forms and data sheets, and which of them apply."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import msgspec
from msgspec import inspect as types

from apps.engine.inputs import Description, Record
from apps.engine.inputs.field_types import FieldType, field_type
from apps.engine.inputs.reader import is_blank
from apps.engine.text import Text

GIVEN = "*"
"""For `only_when`: any value at all."""

Kind = Literal["number", "text", "flag", "choice", "record", "mapping", "rows", "list"]


@dataclass(frozen=True)
class Condition:
    field: str
    values: tuple[str, ...]
    needed: bool

    def holds(self, value: Any) -> bool:
        if is_blank(value) or value == ():
            return "" in self.values
        return GIVEN in self.values or (str(value).lower() if isinstance(value, bool) else str(value)) in self.values


def only_when(field: str, *values: str | bool | None, needed: bool = False) -> msgspec.Meta:
    """Annotate a field that applies only while its sibling `field` has one of `values` (None: is left out).

    At other times the form hides it, and a value is not used. With `needed`, it must be given while it applies.
    """
    written = ("" if value is None else str(value).lower() if isinstance(value, bool) else value for value in values)
    return msgspec.Meta(extra={"condition": Condition(field, tuple(written), needed)})


AS_GROUPS = msgspec.Meta(extra={"as_groups": True})
"""For a list of a few records: each gets its own labelled fields, in place of a table to paste."""


def heading(title: Text) -> msgspec.Meta:
    """Annotate the field that begins a new part of the form."""
    return msgspec.Meta(extra={"heading": title})


@dataclass(frozen=True)
class Field:
    """`children` are the fields of a `record`, the columns of `rows`, or the keys of a `mapping`."""

    name: str
    kind: Kind
    description: Description
    required: bool = False
    default: Any = None
    choices: tuple[tuple[str, Text], ...] = ()
    children: tuple["Field", ...] = ()
    condition: Condition | None = None
    heading: Text | None = None
    row_type: type | None = None
    never_negative: bool = False
    as_groups: bool = False

    @property
    def is_flat_table(self) -> bool:
        """Rows of plain cells, which can be pasted from a spreadsheet."""
        plain = all(not (child.children or child.condition) for child in self.children)
        return self.kind == "rows" and plain and not self.as_groups

    def applies(self, siblings: Mapping[str, Any]) -> bool:
        return self.condition is None or self.condition.holds(siblings.get(self.condition.field))


_KNOWN: dict[type, tuple[Field, ...]] = {}


def fields_of(record: type[Record]) -> tuple[Field, ...]:
    if record not in _KNOWN:
        _KNOWN[record] = tuple(map(_field, field_type(record).fields))
    return _KNOWN[record]


def _field(field: FieldType) -> Field:
    description = field.extra.get("description") or Description(Text.same(field.name))
    choices = _choices(field, description)
    form, children = _form(field, description)
    limits = (getattr(field.bare, "gt", None), getattr(field.bare, "ge", None))
    return Field(
        field.name,
        "choice" if choices and form == "text" else form,
        description,
        field.required,
        None if field.default is msgspec.NODEFAULT else field.default,
        choices,
        children,
        field.extra.get("condition"),
        field.extra.get("heading"),
        getattr(field.item.bare, "cls", None) if field.item else None,
        any(limit is not None and limit >= 0 for limit in limits),
        field.extra.get("as_groups", False),
    )


def _choices(kind: FieldType, description: Description) -> tuple[tuple[str, Text], ...]:
    """A text field may offer choices too."""
    return tuple({**description.choices, **kind.choices(description.choices)}.items())


def _form(kind: FieldType, description: Description) -> tuple[Kind, tuple[Field, ...]]:
    if kind.fields:
        return "record", tuple(map(_field, kind.fields))
    if kind.entry:
        return "mapping", tuple(
            Field(key, "number", Description(label, description.unit), never_negative=True)
            for key, label in _choices(kind.entry[0], description)
        )
    if kind.item:
        return ("rows", tuple(map(_field, kind.item.fields))) if kind.item.fields else ("list", ())
    if isinstance(kind.bare, types.BoolType):
        return "flag", ()
    return ("text" if isinstance(kind.bare, types.StrType | types.LiteralType) else "number"), ()
