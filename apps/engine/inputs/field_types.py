"""The one walk over a Record's type annotations. Forms, table columns and the quick reader all follow from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import msgspec
from msgspec import inspect as types

from apps.engine.text import Text


@dataclass(frozen=True, eq=False)
class FieldType:
    """A type without its annotations and its `| None`, with what those said, and with the types inside it."""

    bare: types.Type
    extra: Mapping[str, Any]
    """What `described`, `only_when` and the like attached. The outermost annotation wins."""
    nullable: bool
    name: str = ""
    """In a document. `attribute` is the name in Python."""
    attribute: str = ""
    required: bool = False
    default: Any = msgspec.NODEFAULT

    @staticmethod
    def of(kind: types.Type, field: types.Field | None = None) -> "FieldType":
        extra: dict[str, Any] = {}
        nullable = False
        while isinstance(kind, types.Metadata | types.UnionType):
            if isinstance(kind, types.Metadata):
                extra, kind = (kind.extra or {}) | extra, kind.type
            else:
                nullable = True
                kind = next(member for member in kind.types if not isinstance(member, types.NoneType))
        if field is None:
            return FieldType(kind, extra, nullable)
        return FieldType(kind, extra, nullable, field.encode_name, field.name, field.required, field.default)

    @cached_property
    def fields(self) -> tuple["FieldType", ...]:
        """Of a Record."""
        fields = self.bare.fields if isinstance(self.bare, types.StructType) else ()
        return tuple(FieldType.of(field.type, field) for field in fields)

    @cached_property
    def item(self) -> "FieldType | None":
        """Of a list."""
        return FieldType.of(self.bare.item_type) if isinstance(self.bare, types.VarTupleType) else None

    @cached_property
    def entry(self) -> "tuple[FieldType, FieldType] | None":
        """The key and the value of a mapping."""
        if not isinstance(self.bare, types.DictType):
            return None
        return FieldType.of(self.bare.key_type), FieldType.of(self.bare.value_type)

    def choices(self, labels: Mapping[str, Text]) -> dict[str, Text]:
        """A Literal's values in the order of `labels`, since msgspec sorts them. One with no label is its own."""
        codes = [str(value) for value in self.bare.values] if isinstance(self.bare, types.LiteralType) else []
        labelled = {code: label for code, label in labels.items() if code in codes}
        return labelled | {code: Text.same(code) for code in codes if code not in labels}


def _walk(record: type) -> FieldType:
    return FieldType.of(types.type_info(record))


field_type: Callable[[Any], FieldType] = cache(_walk)
