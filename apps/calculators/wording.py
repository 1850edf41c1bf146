"""What the page, the data sheet and the report all say alike about an outcome."""

import math
import re
from dataclasses import replace
from typing import Literal

from apps.engine.calculators import Outcome, Remark, Table
from apps.engine.calculators.outcome import RemarkKind, write_value
from apps.engine.text import Text

REMARKS: dict[RemarkKind, tuple[Literal["warning", "open", "info"], Text]] = {
    "out-of-range": ("warning", Text("Out of range")),
    "warning": ("warning", Text("Warning", context="calculators")),
    "unconfirmed": ("open", Text("Unconfirmed", context="calculators")),
    "note": ("info", Text("Note")),
}
INPUT, RESULTS = Text("Input"), Text("Results")
WORKING, SOURCES = Text("Working"), Text("Sources")
MOST_PRINTED_ROWS = 60
THINNED = Text("{title} ({shown} of its {rows} rows)")
_NUMBER = re.compile(r"-?\d[\d.e+-]*|—")


def ranked_remarks(outcome: Outcome) -> list[Remark]:
    return sorted(outcome.remarks, key=lambda remark: list(REMARKS).index(remark.kind))


def numeric_columns(table: Table) -> list[bool]:
    return [
        all(_NUMBER.fullmatch(write_value(row[index], "en")) for row in table.rows)
        for index in range(len(table.columns))
    ]


def for_print(outcome: Outcome) -> Outcome:
    """A long table keeps its first and last rows, and evenly spaced ones between."""
    return replace(outcome, tables=tuple(map(_thinned, outcome.tables)))


def _thinned(table: Table) -> Table:
    if len(table.rows) <= MOST_PRINTED_ROWS:
        return table
    rows = (*table.rows[: -1 : math.ceil(len(table.rows) / (MOST_PRINTED_ROWS - 1))], table.rows[-1])
    return replace(table, title=THINNED.format(title=table.title, shown=len(rows), rows=len(table.rows)), rows=rows)
