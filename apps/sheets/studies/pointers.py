"""Names such as `prices/copper/22x1`, for the values that lie too deep to have a column or a label."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from msgspec import inspect as types

from apps.engine.inputs import Path
from apps.engine.text import Text

from ..columns import Column, column_for, unwrap

EMPTY = "{}"
"""The value of a record or a mapping that is given, but holds nothing."""
EMPTY_LIST = "[]"

CONTAINER = Column("container", Text.same(EMPTY))


def leaves(document: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    if not isinstance(document, dict | list):
        yield path, document
    elif not document:
        yield path, EMPTY if isinstance(document, dict) else EMPTY_LIST
    else:
        for step, part in document.items() if isinstance(document, dict) else enumerate(document):
            yield from leaves(part, (*path, step))


def write_pointer(path: Path) -> str:
    return "/".join(str(step).replace("~", "~0").replace("/", "~1") for step in path)


def follow_pointer(root: types.Type, pointer: str) -> tuple[Path, Column] | None:
    """The path that a pointer names, and a column that reads its value."""
    kind: types.Type | None = root
    path: list[str | int] = []
    for escaped in pointer.split("/"):
        step = escaped.strip().replace("~1", "/").replace("~0", "~")
        parent = unwrap(kind)[0] if kind else None
        if isinstance(parent, types.VarTupleType) and re.fullmatch("[0-9]{1,6}", step):
            kind = parent.item_type
            path.append(int(step))
            continue
        if isinstance(parent, types.StructType):
            kind = next((field.type for field in parent.fields if field.encode_name == step), None)
        else:
            kind = parent.value_type if isinstance(parent, types.DictType) else None
        path.append(step)
    if kind is None or path[0] == "networks":
        return None
    column = column_for(kind, (pointer,))
    return tuple(path), replace(column, label=Text.same(pointer)) if column else CONTAINER
