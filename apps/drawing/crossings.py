"""Whether one pipe is drawn across another, which the legend must then explain."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise, product

from .geometry import Point
from .layout import Run

_CELL = 128
_CLEAR = 1.0
"""Lines that come this near at an end meet there, and do not cross."""

Line = tuple[Point, Point, Point]
"""Its two ends, and its direction."""


def has_crossing(runs: Iterable[Run]) -> bool:
    """Lines are filed by grid cell and direction, so each is held against its neighbours alone."""
    cells: defaultdict[tuple[int, ...], defaultdict[Point, list[Line]]] = defaultdict(lambda: defaultdict(list))
    for run in runs:
        for (start, end), stroke in zip(pairwise(run.points), run.strokes, strict=True):
            line = (start, end, stroke.way)
            for cell in _cells(start, stroke.way, stroke.length):
                others = (other for way, lines in cells[cell].items() if way != stroke.way for other in lines)
                if any(_straddles(line, other) and _straddles(other, line) for other in others):
                    return True
                cells[cell][stroke.way].append(line)
    return False


def _cells(start: Point, way: Point, length: float) -> set[tuple[int, ...]]:
    pieces = int(length // _CELL) + 1
    stops = [
        [int((start[axis] + way[axis] * length * at / pieces) // _CELL) for axis in (0, 1)] for at in range(pieces + 1)
    ]
    return {cell for here, there in pairwise(stops) for cell in product(*zip(here, there, strict=True))}


def _straddles(line: Line, other: Line) -> bool:
    """Whether the ends of `other` lie on both sides of `line`."""
    (x, y), _, (dx, dy) = line
    first, second = ((end[1] - y) * dx - (end[0] - x) * dy for end in other[:2])
    return min(first, second) < -_CLEAR and max(first, second) > _CLEAR
