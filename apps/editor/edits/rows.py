"""Finding things in a draft, which may hold anything that was typed."""

import secrets
from collections import defaultdict
from typing import Any

import msgspec

from apps.engine.inputs import InputError, parse_number, refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.text import Text

Row = dict[str, Any]

GONE = Text("What you changed has been deleted elsewhere.")
ID_TAKEN = Text("The id “{id}” is in use.")
MOST_ROWS = 1000
TOO_MANY = Text(
    "The editor takes up to {limit} segments and as many appliances in a network. Import a larger one as a file."
)


class Conflict(Exception):
    """The edit would overwrite what its sender has not seen. With `can_insist`, the sender may send it again."""

    def __init__(self, reason: Text, can_insist: bool = False) -> None:
        super().__init__(reason.en)
        self.reason, self.can_insist = reason, can_insist


def new_id() -> str:
    return secrets.token_hex(6)


def copy_of(row: Row) -> Row:
    """Many times quicker than copy.deepcopy."""
    copied: Row = msgspec.json.decode(msgspec.json.encode(row))
    return copied


def rows_of(parent: Row, table: str) -> list[Row]:
    rows = parent.get(table)
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []


def table_rows(parent: Row, table: str) -> list[Row]:
    """As the editor lists them: a network's devices are those of all its segments."""
    holders = rows_of(parent, "segments") if table == "devices" and "segments" in parent else [parent]
    return [row for holder in holders for row in rows_of(holder, table)]


def segment_name(segment: Row) -> str:
    return f"{words(segment, 'from')}-{words(segment, 'to')}"


def find(parent: Row, table: str, row_id: str) -> Row:
    for row in table_rows(parent, table):
        if row.get("id") == row_id:
            return row
    raise Conflict(GONE)


def insert(parent: Row, table: str, row: Row, after: Row | None = None) -> Row:
    rows = parent[table] = rows_of(parent, table)
    if any(other.get("id") == row["id"] for other in rows):
        raise refusal("not-unique", ID_TAKEN.format(id=excerpt(row["id"])))
    rows.insert(rows.index(after) + 1 if after else len(rows), row)
    if table != "networks":
        refuse_too_many(parent)
    return row


def is_too_large(network: Row) -> bool:
    counts = [len(network.get(table) or ()) for table in ("segments", "appliances", "regulators")]
    devices = sum(len(row["devices"] or ()) for row in network.get("segments", ()) if "devices" in row)
    return max(*counts, devices) > MOST_ROWS


def refuse_too_many(network: Row) -> None:
    if is_too_large(network):
        raise refusal("too-many", TOO_MANY.format(limit=MOST_ROWS))


def words(row: Row, field: str) -> str:
    value = row.get(field)
    return str(value).strip() if isinstance(value, str | int) else ""


def number(row: Row, field: str) -> float | None:
    value = row.get(field)
    if isinstance(value, str):
        try:
            value = parse_number(value)
        except InputError:
            return None
    return float(value) if isinstance(value, int | float) and abs(value) <= 1e9 else None


def node_names(network: Row) -> set[str]:
    ends = (words(row, end) for row in rows_of(network, "segments") for end in ("from", "to"))
    return {words(network, "meter_node"), *ends}


def next_node(network: Row) -> str:
    return str(1 + max((int(name) for name in node_names(network) if name.isdecimal() and len(name) < 9), default=0))


def fed_by(network: Row, nodes: list[str]) -> list[Row]:
    """The segments below these nodes, each after its feeder, leaving out any that would feed a node twice."""
    leaving = defaultdict(list)
    for row in rows_of(network, "segments"):
        leaving[words(row, "from")].append(row)
    found, seen, waiting = [], {"", words(network, "meter_node"), *nodes}, [node for node in nodes if node]
    for node in waiting:
        for row in leaving.pop(node, ()):
            if (end := words(row, "to")) not in seen:
                seen.add(end)
                waiting.append(end)
                found.append(row)
    return found
