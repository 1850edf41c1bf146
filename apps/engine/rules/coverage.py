"""The cases that a table leaves out, and the rows that no case reaches. Neither stops it from being used."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from .conditions import BUILDING_USES, LOCATIONS, NUMBERS, ROOM_USES, Range, holds
from .tables import Table

OTHER = "…"
"""Stands for any material, kind or flue type that the table does not name."""

MAX_STEPS = 20_000
_MAX_GAPS = 10
_CHOICES = {"building_use": BUILDING_USES, "room_use": ROOM_USES, "location": LOCATIONS}

Span = Range | tuple[str, ...]


@dataclass(frozen=True)
class Coverage:
    gaps: tuple[dict[str, Span], ...]
    """The first few, each as the conditions under which no row holds."""
    dead_rows: tuple[int, ...]
    complete: bool = True
    """False if the table was too intricate to look through. No row is then called dead."""


def coverage_of(table: Table, known: dict[str, list[str]] | None = None) -> Coverage:
    """`known` lists the materials and kinds that exist.

    Each condition's axis is cut wherever a row starts or stops holding. The search fixes one axis after another,
    and keeps the rows that still hold as bits. Cases that leave the same rows behave alike, so each is followed once.
    """
    names = list(dict.fromkeys(name for row in table.rows for name in row.when.given))
    axes = [_axis(table, name, (known or {}).get(name)) for name in names]
    cases: dict[int, dict[str, Span]] = {(1 << len(table.rows)) - 1: {}}
    for name, axis in zip(names, axes, strict=True):
        if len(cases) * len(axis) > MAX_STEPS:
            return Coverage((), (), complete=False)
        cases = _narrowed(cases, name, axis)
    reached = {(rows & -rows).bit_length() - 1 for rows in cases}
    dead = tuple(index for index in range(len(table.rows)) if index not in reached)
    gaps = _gaps((1 << len(table.rows)) - 1, list(zip(names, axes, strict=True)), set()) if 0 in cases else iter(())
    return Coverage(tuple(gap for _, gap in zip(range(_MAX_GAPS), gaps, strict=False)), dead)


Axis = list[tuple[Span, int]]
"""The stretches of one condition, each with the rows that hold on it."""


def _narrowed(cases: dict[int, dict[str, Span]], name: str, axis: Axis) -> dict[int, dict[str, Span]]:
    return {rows & holding: case | {name: span} for rows, case in cases.items() for span, holding in axis}


def _gaps(rows: int, axes: list[tuple[str, Axis]], covered: set[tuple[int, int]]) -> Iterator[dict[str, Span]]:
    if not rows:
        yield {}
    elif axes and (rows, len(axes)) not in covered:
        (name, axis), found = axes[0], False
        for span, holding in axis:
            for gap in _gaps(rows & holding, axes[1:], covered):
                found = True
                yield {name: span} | gap
        if not found:
            covered.add((rows, len(axes)))


def _axis(table: Table, name: str, known: list[str] | None) -> Axis:
    conditions = [row.when.given.get(name) for row in table.rows]

    def holding(fact: float | str) -> int:
        return sum(1 << at for at, each in enumerate(conditions) if each is None or holds(name, each, fact))

    if name in NUMBERS:
        bounds = sorted({bound for each in conditions if isinstance(each, Range) for bound in each.bounds} - {0})
        return _joined([(span, holding(sample)) for span, sample in _stretches(bounds)])
    named = [choice for each in conditions if isinstance(each, tuple) for choice in each]
    by_rows: dict[int, list[str]] = {}
    for choice in _choices(name, named, known):
        by_rows.setdefault(holding(choice), []).append(choice)
    return [(tuple(choices), rows) for rows, choices in by_rows.items()]


def _choices(name: str, named: list[str], known: list[str] | None) -> list[str]:
    if name == "flue_type":
        # "B…" is a type B that no row names more closely.
        return list(dict.fromkeys([*(choice for choice in named if len(choice) > 1), *(f"{t}{OTHER}" for t in "ABC")]))
    return list(_CHOICES.get(name) or known or dict.fromkeys([*named, OTHER]))


def _stretches(bounds: list[float]) -> Iterator[tuple[Range, float]]:
    """Each bound, and what lies between two, with a value from it. Every fact is above zero."""
    for low, high in pairwise([0.0, *bounds]):
        yield Range(above=low or None, below=high), (low + high) / 2
        yield Range(at_least=high, up_to=high), high
    yield Range(above=bounds[-1] if bounds else None), (bounds[-1] if bounds else 0) + 1


def _joined(stretches: list[tuple[Range, int]]) -> Axis:
    joined = stretches[:1]
    for span, rows in stretches[1:]:
        start, before = joined[-1]
        if rows == before:
            joined[-1] = Range(start.above, span.up_to, start.at_least, span.below), rows
        else:
            joined.append((span, rows))
    return list(joined)
