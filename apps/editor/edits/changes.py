"""The difference between two drafts, by id. It is what undo and redo send back."""

from collections.abc import Iterator
from typing import Any

from msgspec import UNSET

from apps.engine.text import Text

from .commands import Change
from .rows import GONE, Conflict, Row, find, rows_of

TABLES = ("networks", "segments", "appliances", "regulators", "devices")
CHANGED_SINCE = Text("This step cannot be taken back, because the same values have since been changed elsewhere.")


def difference(old: Row, new: Row, at: tuple[str, ...] = ()) -> Iterator[Change]:
    """The changes that turn `old` into `new`. No edit reorders rows, so their order is not compared."""
    for key in old | new:
        was, now = old.get(key, UNSET), new.get(key, UNSET)
        if was == now:
            continue
        if key in TABLES and isinstance(was, list) and isinstance(now, list):
            yield from _rows(rows_of(old, key), rows_of(new, key), (*at, key))
        else:
            yield Change([*at, key], was, now)


def _rows(old: list[Row], new: list[Row], at: tuple[str, ...]) -> Iterator[Change]:
    before, after = {row["id"]: row for row in old}, {row["id"]: row for row in new}
    yield from (Change([*at, key], was=row) for key, row in before.items() if key not in after)
    for index, (key, row) in enumerate(after.items()):
        if key not in before:
            yield Change([*at, key], now=row, index=index)
        elif row != before[key]:
            yield from difference(before[key], row, (*at, key))


def restore(document: Row, changes: list[Change]) -> None:
    for change in changes:
        parent, steps = document, change.at
        while len(steps) > 2:
            parent, steps = find(parent, steps[0], steps[1]), steps[2:]
        if len(steps) == 2:
            _restore_row(parent, steps[0], steps[1], change)
            continue
        _check(parent.get(steps[0], UNSET), change)
        if change.now is UNSET:
            parent.pop(steps[0], None)
        else:
            parent[steps[0]] = change.now


def _restore_row(parent: Row, table: str, row_id: str, change: Change) -> None:
    if table not in TABLES or not (change.now is UNSET or isinstance(change.now, dict)):
        raise Conflict(GONE)
    rows = rows_of(parent, table)
    _check(next((row for row in rows if row.get("id") == row_id), UNSET), change)
    parent[table] = [row for row in rows if row.get("id") != row_id]
    if change.now is not UNSET:
        parent[table].insert(change.index, change.now | {"id": row_id})


def _check(current: Any, change: Change) -> None:
    if current != change.was and current != change.now:
        raise Conflict(CHANGED_SINCE)
