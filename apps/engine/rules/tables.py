"""A limit that depends on the case: the first row whose conditions all hold gives it."""

from typing import Annotated, Literal

import msgspec

from apps.engine.inputs import Record, described
from apps.engine.inputs.records import description_of
from apps.engine.text import Text

from .conditions import NUMBERS, Case, When
from .sources import Source, StandingField

MAX_ROWS = 100
"""In one table."""

Number = Annotated[float, msgspec.Meta(ge=-1e9, le=1e9)]
Amount = Literal["supply_mbar", "pipe_volume_l", "nominal", "power_kw", "room_power_kw"]

AMOUNTS = {name: description_of(When, name).label for name in NUMBERS}
OTHERWISE = {"open": Text("The check stays open"), "inherit": Text("The value that the table replaces holds")}


class Plus(Record, frozen=True):
    """`rate` × the amount by which the fact `of` exceeds `above`."""

    rate: Annotated[Number, described(Text("Plus, for each unit"))]
    of: Annotated[Amount, described(Text("Of"), choices=AMOUNTS)]
    above: Annotated[float, described(Text("Counted from"), ge=0, le=1e9)] = 0.0


class Row(Record, frozen=True):
    value: Annotated[Number, described(Text("Value"))]
    when: Annotated[When, described(Text("Conditions"))] = When()
    plus: Plus | None = None

    def value_at(self, amount: float) -> float:
        if self.plus is None:
            return self.value
        # Rounded, or 0.08 × 35 would be a limit of 2.8000000000000003.
        return round(self.value + self.plus.rate * max(0.0, amount - self.plus.above), 9)


class Table(Record, frozen=True):
    source: Source
    rows: Annotated[tuple[Row, ...], described(Text("Rows"), min_length=1, max_length=MAX_ROWS)]
    standing: StandingField = "second-hand"
    """Nothing counts as confirmed unless someone says so."""
    otherwise: Annotated[Literal["open", "inherit"], described(Text("If no row holds"), choices=OTHERWISE)] = "open"

    @property
    def conditions(self) -> tuple[str, ...]:
        """The facts on which its value depends."""
        named = (name for row in self.rows for name in (*row.when.given, *([row.plus.of] if row.plus else ())))
        return tuple(dict.fromkeys(named))

    def look_up(self, case: Case) -> tuple[float | None, tuple[str, ...]]:
        """The value; or else none, and the facts that are needed to tell. With neither, no row holds.

        A row that might hold ends the search, so leaving a fact out never leads to a later, milder row.
        """
        for row in self.rows:
            lacks = row.when.lacking(case)
            if lacks is None:
                continue
            amount = case.get(row.plus.of) if row.plus else 0.0
            if row.plus and amount is None:
                lacks = tuple(dict.fromkeys((*lacks, row.plus.of)))
            return (None, lacks) if lacks else (row.value_at(float(amount or 0)), ())
        return None, ()
