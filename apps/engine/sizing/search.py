"""The exact search: up the tree with Pareto fronts, then down again to read off the sizes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from apps.engine.study.tree import METER

from .choices import Choices, Flags
from .fronts import Front, Points, corners, end_front, front_of, join
from .narrowing import narrowed
from .problem import Problem
from .walk import Point, Walker, cheapest_sizes

POINTS_REMEMBERED = 3_000_000
MOST_POINTS_AT_ONCE = 400_000
MOST_POINTS_SEEN = 200_000_000
_POINTS_PER_STEP = 250
"""A segment takes about as long as this many points, however few it has."""
_CLEAR_MBAR = 1e-6
"""Far above any rounding of a sum of drops."""


class TooHardError(Exception):
    """The search would outgrow its bound on memory or on time."""


@dataclass
class Effort:
    """Work is counted, not timed, so that a study gets the same answer on every machine."""

    tick: Callable[[], None] = lambda: None
    """Called after each segment. It may raise, to cancel."""
    most_seen: int = MOST_POINTS_SEEN
    seen: int = 0

    def spend(self, points: int, waiting: int) -> None:
        self.seen += points + _POINTS_PER_STEP
        if points + waiting > MOST_POINTS_AT_ONCE or self.seen > self.most_seen:
            raise TooHardError
        self.tick()


def cheapest_ranks(choices: Choices, effort: Effort, *, lenient: bool) -> list[int] | None:
    """The rank of each segment in the cheapest sizing, or None if none keeps the limits.

    Drops are rounded to a grid on which their sums are exact, about 1e-14 of the largest sum. A lenient search
    admits all that this rounding leaves in doubt, and a strict one none of it.
    """
    allowed = in_order(choices, choices.allowed)
    if not allowed.any(axis=1).all():
        return None
    if smallest := _smallest_if_best(choices, allowed):
        for _ in smallest:
            effort.spend(0, 0)
        return smallest
    allowed = narrowed(choices, allowed)
    # A deep tree has too many points to remember. A pass then settles only its top, and the next does the rest.
    while (settled := _Search(choices, allowed, lenient).run(effort)) is not None:
        if len(settled) == len(allowed):
            return [settled[index] for index in range(len(allowed))]
        allowed[list(settled)] = np.eye(allowed.shape[1], dtype=bool)[list(settled.values())]
        allowed = in_order(choices, allowed)
    return None


def in_order(choices: Choices, allowed: Flags) -> Flags:
    """Without the sizes that are too small for some segment below, or too large for one above."""
    tree, width, flags = choices.network.tree, allowed.shape[1], allowed.tobytes()
    # Flow only grows towards the meter, so the sizes are mostly in order already.
    spans = np.array((allowed.argmax(axis=1), -allowed[:, ::-1].argmax(axis=1)))
    if ((spans <= spans[:, tree.parent]) | choices.free_of_feeder).all():
        return allowed
    # A row is a whole number whose byte r says whether rank r is allowed.
    rows = [int.from_bytes(flags[at : at + width], "little") for at in range(0, len(flags), width)]
    bound = [(index, tree.parent[index]) for index in tree.order if not choices.free_of_feeder[index]]
    for index, up in reversed(bound):
        smallest = rows[index] & -rows[index]
        rows[up] &= -smallest
    for index, up in bound:
        rows[index] &= (1 << rows[up].bit_length()) - 1
    kept = bytearray().join([row.to_bytes(width, "little") for row in rows])
    return np.frombuffer(kept, dtype=bool).reshape(allowed.shape)


def _smallest_if_best(choices: Choices, allowed: Flags) -> list[int] | None:
    """The smallest allowed sizes, if each is the only cheapest of its row and they keep well within the limits.

    Where velocity alone decides, as it mostly does at a high pressure, no search is needed.
    """
    rows, ranks, limits, tree = np.arange(len(allowed)), allowed.argmax(axis=1), choices.limits, choices.network.tree
    if limits.split or (allowed & (choices.cost <= choices.cost[rows, ranks, None])).sum() > len(rows):
        return None
    sums = tree.sum_from_meter(choices.drop_mbar[rows, ranks])[tree.feeder] + choices.handicaps
    return ranks.tolist() if (sums < limits.total_mbar - _CLEAR_MBAR).all() else None


class _Search(Problem):
    def run(self, effort: Effort) -> dict[int, int] | None:
        """A segment is walked while it has few points, and from there up it is worked out with arrays."""
        ranks, remembered, waiting, walker = len(self.used), 0, 0, Walker(self)
        # Both are by the feeder's position, which is −1 for the meter.
        walked: list[list[list[Point]]] = [[] for _ in range(len(self.free) + 1)]
        fronts: dict[int, list[Front]] = {}
        found: dict[int, Points] = {}
        for index in reversed(self.tree.order):
            up = self.tree.parent[index]
            if index not in fronts and (few := walker.extend(index, walked[index])) is not None:
                if not few:
                    return None
                effort.spend(len(few), waiting)
                walked[up].append(few)
                walked[index].clear()
                continue
            parts = fronts.pop(index, [])
            ends = [end_front(self.at_end[index], ranks, self.split)] if self.at_end[index] > -np.inf else []
            points = self._extend(index, join([*ends, *parts, *map(walker.front_of, walked[index])]))
            if not len(points.drops):
                return None
            effort.spend(len(points.drops), waiting)
            waiting -= sum(len(part.drops) - 1 for part in parts)
            front, points = front_of(points, ranks)
            found[index] = Points(points.ranks.astype(np.int8), points.drops, points.costs)
            remembered += len(points.drops)
            while remembered > POINTS_REMEMBERED and len(found) > 1:
                remembered -= len(found.pop(next(iter(found))).drops)
            if up != METER:
                fronts.setdefault(up, []).append(self._seen_from_above(index, front))
                waiting += len(fronts[up][-1].drops) - 1
        return self._read_off(found, walked)

    def _extend(self, index: int, below: Front) -> Points:
        """Puts the segment, at each size, on top of what it feeds, and leaves out what cannot be the optimum."""
        ranks, drops, costs = corners(below, self.allowed[index])
        own = self.drop[index][ranks]
        drops, costs = drops + own, costs + self.cost[index][ranks]
        if self.split:
            costs.imag += own
        useful = drops <= self.may_pass[index][ranks]
        # Of the sizings that must pass, only the cheapest of each size matters, and it comes last.
        useful[:-1] &= (drops > self.must_pass[index][ranks])[1:] | (ranks[1:] != ranks[:-1])
        return Points(ranks, drops, costs).select(useful)

    def _seen_from_above(self, index: int, front: Front) -> Front:
        if self.leaves_mains(index):
            # To the mains, a branch is an end whose handicap is what it takes beyond their share of the total.
            drops = front.drops + self.shift[index]
            first = max(int(drops.searchsorted(0.0, "right")) - 1, 0)
            front = Front(np.maximum(drops[first:], 0.0), front.costs[:, [0, *range(first + 1, len(drops) + 1)]])
        if self.free[index]:
            front = Front(front.drops, np.broadcast_to(front.costs[-1], front.costs.shape))
        return front

    def _read_off(self, found: dict[int, Points], walked: list[list[list[Point]]]) -> dict[int, int]:
        chosen = dict(pair for part in walked[METER] for pair in cheapest_sizes(part))
        left: dict[int, float] = {}
        for index, points in reversed(found.items()):
            up = self.tree.parent[index]
            within = (
                len(points.drops) if up == METER else points.drops.searchsorted(left[up] - self.shift[index], "right")
            )
            costs = points.costs[:within]
            best = (
                costs if self.free[index] else np.where(points.ranks[:within] <= chosen[up], costs, np.inf)
            ).argmin()
            chosen[index] = int(points.ranks[best])
            left[index] = points.drops[best] - self.drop[index, chosen[index]]
            for part in walked[index]:
                chosen.update(cheapest_sizes(part, chosen[index], left[index]))
        used = self.used.tolist()
        return {index: used[rank] for index, rank in chosen.items()}
