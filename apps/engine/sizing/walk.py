"""One step of the search in plain Python, for a segment that has few sizings worth keeping.

At each size it walks from the cheapest sizing towards smaller drops, and stops at the first that must pass. Near the
ends of a tree that takes a few steps, which cost less than the calls of NumPy would.
"""

from collections.abc import Iterator
from math import inf
from typing import Any

import numpy as np

from .fronts import Front, Points, front_of
from .problem import Problem

MOST_STEPS = 200
"""For one segment. Beyond about this many, arrays are quicker."""

Point = tuple[float, float, float, int, tuple[int, int, list[Any]]]
"""A sizing of a segment with all that it feeds. A plain tuple is made and sorted several times faster than a class.

Its cost; the whole drop, which settles a tie; the drop that counts for its feeder; the least size that its feeder may
have; and its segment, its size and the points below it.
"""
_NO_POINT: Point = (inf, inf, inf, 0, (0, 0, []))


class Walker:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        # NaN fails every comparison, even with the −∞ of a capped end.
        room = np.where(problem.allowed, problem.may_pass - problem.drop, np.nan)
        self._tables = np.array((problem.cost, problem.drop, room, problem.must_pass)).swapaxes(0, 1).tolist()
        self._at_end = problem.at_end.tolist()

    def extend(self, index: int, parts: list[list[Point]]) -> list[Point] | None:
        """Puts the segment on top of what it feeds. The cheapest comes first. None if that takes too many steps."""
        problem, end, steps = self._problem, self._at_end[index], MOST_STEPS
        whole_at_end, free = min(end, 0.0) if problem.split else end, problem.free[index]
        least_below, enough = sum([part[0][0] for part in parts]), inf
        found: list[Point] = []
        for rank, (price, own, most, surely) in enumerate(zip(*self._tables[index], strict=True)):
            if price + least_below > enough or not end <= most:
                continue
            for cost, whole, drop, chosen in _joined(parts, rank, most, end, whole_at_end, problem.grid):
                if (steps := steps - len(parts)) < 0:
                    return None
                if cost + price > enough:
                    break
                found.append((cost + price, whole + own, drop + own, 0 if free else rank, (index, rank, chosen)))
                if drop + own <= surely:
                    # Whatever is dearer, at this size or a larger one, can give way to this.
                    enough = cost + price
                    break
        found.sort()
        if problem.leaves_mains(index):
            shift = float(problem.shift[index])
            return [(cost, whole, max(drop + shift, 0.0), top, how) for cost, whole, drop, top, how in found]
        return found

    def front_of(self, points: list[Point]) -> Front:
        """For a feeder that is worked out with arrays."""
        cost, whole, drop, top = np.array([point[:4] for point in points]).T
        if self._problem.split:
            cost = cost.astype(complex)
            cost.imag = whole
        return front_of(Points(top.astype(np.intp), drop, cost), len(self._problem.used))[0]


def cheapest_sizes(points: list[Point], rank: float = inf, most: float = inf) -> Iterator[tuple[int, int]]:
    """Each segment with its size, in the cheapest sizing that suits this size of feeder and this drop."""
    waiting = [next(point for point in points if point[3] <= rank and point[2] <= most)]
    while waiting:
        index, size, chosen = waiting.pop()[4]
        waiting += chosen
        yield index, size


def _joined(
    parts: list[list[Point]], rank: int, most: float, end: float, whole_at_end: float, grid: float
) -> Iterator[tuple[float, float, float, list[Point]]]:
    """Parts that start at one node, with no size above `rank` and no drop above `most`: from the cheapest on."""
    streams, chosen = list(map(iter, parts)), [_NO_POINT] * len(parts)
    while True:
        cost, whole, worst = 0.0, whole_at_end, end
        for number, point in enumerate(chosen):
            if point is _NO_POINT or point[2] > most:
                for point in streams[number]:
                    if point[3] <= rank and point[2] <= most:
                        break
                else:
                    return
                chosen[number] = point
            cost += point[0]
            whole = point[1] if point[1] > whole else whole
            worst = point[2] if point[2] > worst else worst
        yield cost, whole, worst, chosen.copy()
        if worst == end:
            return
        most = worst - grid
