"""Pareto fronts of cost against the worst drop, for a part of the tree and for each limit on its top size.

Of two sizings that cost the same, the one with the smaller drop wins. Under a total budget the front's own order
settles that, and a cost is a real number.

Under a split budget the front's drop is only that of the mains, or of the branch, so each cost has to carry the whole
drop with it. The pair is kept as one complex number, cost + i × drop, and nothing else of complex arithmetic is used.
NumPy compares complex numbers by the real part, and then by the imaginary one, so `<`, `minimum` and `argmin` mean
"cheaper, or as cheap with a smaller drop" in one quick pass. Only adding differs: parts side by side add their costs
but take the greater drop, so `_join_two` sets the imaginary part itself.
"""

from collections import deque
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apps.engine.hydraulics.friction import Floats

Costs = NDArray[Any]


class Front(NamedTuple):
    drops: Floats
    """Ascending."""
    costs: Costs
    """[r, j + 1] is the least cost with a top size up to rank r and no drop above drops[j]. Column 0 is infinite."""


class Points(NamedTuple):
    """Sizings of a segment with all that it feeds."""

    ranks: NDArray[Any]
    drops: Floats
    costs: Costs

    def select(self, chosen: NDArray[Any]) -> "Points":
        return Points(self.ranks[chosen], self.drops[chosen], self.costs[chosen])


def end_front(drop: float, ranks: int, split: bool) -> Front:
    """The drop still to come: 0 at an appliance, or its handicap. At a capped end it is −∞, since no limit holds."""
    costs = np.full((ranks, 2), complex(0, min(drop, 0.0)) if split else 0.0)
    costs[:, 0] = np.inf
    return Front(np.array([drop]), costs)


def join(fronts: list[Front]) -> Front:
    """Parts that start at one node: the costs add up, and the worst drop counts."""
    queue = deque(fronts)
    while len(queue) > 1:
        queue.append(_join_two(queue.popleft(), queue.popleft()))
    return queue[0]


def _join_two(first: Front, second: Front) -> Front:
    drops = np.concatenate((_BEFORE_ALL, first.drops, second.drops))
    drops.sort(kind="stable")
    drops = drops[max(1, drops.searchsorted(max(first.drops[0], second.drops[0]))) - 1 :]
    left = first.costs.take(first.drops.searchsorted(drops, "right"), axis=1)
    right = second.costs.take(second.drops.searchsorted(drops, "right"), axis=1)
    costs = left + right
    if costs.dtype.kind == "c":
        costs.imag = np.maximum(left.imag, right.imag)
    costs[:, 0] = np.inf
    return Front(drops[1:], costs)


_BEFORE_ALL = np.array([-np.inf])


def corners(front: Front, allowed: NDArray[np.bool_]) -> Points:
    """Where the cost falls, in each allowed row; by rank, and then by drop."""
    falls = front.costs[:, 1:] < front.costs[:, :-1]
    falls &= allowed[:, None]
    if front.costs.dtype.kind == "c":
        falls &= np.isfinite(front.costs.real[:, 1:])
    ranks, columns = falls.nonzero()
    return Points(ranks, front.drops[columns], front.costs[:, 1:][falls])


def front_of(points: Points, ranks: int) -> tuple[Front, Points]:
    """The front, and the points on it by drop."""
    points = points.select(points.drops.argsort(kind="stable"))
    columns = np.arange(len(points.drops))
    costs = np.full((ranks, len(columns) + 1), np.inf, dtype=points.costs.dtype)
    costs[points.ranks, columns + 1] = points.costs
    np.minimum.accumulate(costs, axis=1, out=costs)
    np.minimum.accumulate(costs, axis=0, out=costs)
    kept = (points.costs < costs[points.ranks, columns]).nonzero()[0]
    points = points.select(kept)
    return Front(points.drops, costs.take(np.concatenate((_FIRST, kept + 1)), axis=1)), points


_FIRST = np.array([0])
