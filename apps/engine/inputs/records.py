from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import msgspec

from apps.engine.text import Text

from .field_types import field_type

NEVER_BLANK = msgspec.Meta(extra={"never_blank": True})
"""For a mapping's values, where skipping a key that has none would change the result unseen."""


class Record(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """Base of every typed input. `read` makes one from a document; `to_dict` gives the document back."""

    def to_dict(self) -> dict[str, Any]:
        document: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(self))
        return document


@dataclass(frozen=True)
class Description:
    """What a form or a table needs to show a field. `choices` labels the values of a Literal."""

    label: Text
    unit: str = ""
    help: Text | None = None
    choices: Mapping[str, Text] = field(default_factory=dict)


def described(
    label: Text,
    unit: str = "",
    *,
    help: Text | None = None,
    choices: Mapping[str, Text] | None = None,
    **limits: Any,
) -> msgspec.Meta:
    """Annotate a field once for validation, forms and the JSON Schema: `Annotated[float, described(…, gt=0)]`."""
    return msgspec.Meta(
        title=f"{label.en} ({unit})" if unit else label.en,
        description=help.en if help else None,
        extra={"description": Description(label, unit, help, choices or {})},
        **limits,
    )


@cache
def description_of(record: type[Record], field: str) -> Description:
    kind = next(each for each in field_type(record).fields if each.attribute == field)
    description: Description = kind.extra["description"]
    return description
