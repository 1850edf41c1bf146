"""One zone as the search takes it: drops on a grid, and what each segment may lose."""

import math
from typing import NamedTuple

import numpy as np

from apps.engine.hydraulics.friction import Floats
from apps.engine.study.tree import METER

from .choices import Choices, Flags


class Problem:
    """Columns are the sizes that some segment may have; `used` gives their ranks."""

    def __init__(self, choices: Choices, allowed: Flags, lenient: bool) -> None:
        self.tree, self.free, self.split = choices.network.tree, choices.free_of_feeder, choices.limits.split
        self.used = np.flatnonzero(allowed.any(axis=0))
        self.allowed, self.cost = allowed[:, self.used], choices.cost[:, self.used]
        drop = np.where(allowed, choices.drop_mbar, 0.0)[:, self.used]
        largest_sum = self.tree.sum_from_meter(np.abs(drop).max(axis=1)).max()
        if choices.zone and choices.handicaps.any():
            # A minimum is compared with the supply less the drop, which is rounded as coarsely as the supply.
            largest_sum = max(largest_sum, choices.zone.supply_mbar + choices.handicaps.max())
        self.grid = grid = 2.0 ** (math.frexp(max(largest_sum, 1.0))[1] - 51)
        self.drop = np.rint(drop / grid) * grid
        doubt = grid * (len(drop) + 64)
        served = choices.served
        self.starts_sum = [
            up == METER or (self.split and served[index] == 1 and served[up] > 1)
            for index, up in enumerate(self.tree.parent)
        ]
        """Whether a limit's sum starts at this segment: at the meter, or where a branch leaves the mains."""
        budget, edge = _budget_of(choices), doubt if lenient else -doubt
        self.at_end, self.shift = (np.rint(each / grid) * grid for each in (budget.at_end, budget.shift))
        least, most = self._drops_above()
        self.may_pass, self.must_pass = budget.most[:, None] + edge - least, budget.surely[:, None] + edge - most
        """A sizing of the segment with all below it may pass, or must, when its worst drop is at most this."""

    def leaves_mains(self, index: int) -> bool:
        return self.starts_sum[index] and self.tree.parent[index] != METER

    def _drops_above(self) -> tuple[Floats, Floats]:
        """For each segment and size, the least and the most that can have dropped before it."""
        # [segment, least or −most, size from the largest]. A feeder is at least as large, so a running minimum serves.
        own = np.where(self.allowed, np.array((self.drop, -self.drop)), np.inf).swapaxes(0, 1)[..., ::-1]
        parent, free, starts = np.array(self.tree.parent), np.array(self.free), np.array(self.starts_sum)
        above, through = np.zeros(own.shape), np.minimum.accumulate(own, axis=2)
        all_bound = free.sum() == starts.sum() == len(self.tree.levels[0])
        for level in self.tree.levels[1:]:
            before = through[parent[level]]
            if not all_bound:
                before = np.where(free[level, None, None], before[..., -1:], before)
                before[starts[level]] = 0
            above[level] = before
            through[level] = np.minimum.accumulate(before + own[level], axis=2)
        above[np.isinf(above)] = 0
        return above[:, 0, ::-1], -above[:, 1, ::-1]


class _Budget(NamedTuple):
    """The limits of the paths, as one sum for each segment to keep: the total, the mains' or the branch's."""

    most: Floats
    """The limit of that sum."""
    surely: Floats
    """Up to this, the sum's value matters to no other."""
    at_end: Floats
    """Added to the sum at the segment's end; −∞ where no appliance or regulator stands."""
    shift: Floats
    """Where a branch leaves the mains: with the branch's drop, what it adds to their sum, if that is above zero."""


def _budget_of(choices: Choices) -> _Budget:
    """An end with a minimum pressure may lose only L = total − handicap, so its handicap counts as one more drop.

    A split budget has three limits for an end: mains ≤ M, branch ≤ B and mains + branch ≤ L. The first and the last
    together are mains + max(branch + M − L, 0) ≤ M. A branch has one end, so a front of one drop is still enough.
    """
    limits, tree, served = choices.limits, choices.network.tree, choices.served
    handicap = np.full(len(served), -np.inf)
    np.maximum.at(handicap, np.array(tree.feeder, dtype=np.intp), choices.handicaps)
    if not limits.split:
        total = np.full(len(served), limits.total_mbar)
        return _Budget(total, total, handicap, np.zeros(len(served)))
    mains, is_main = limits.mains_mbar, served > 1
    whole = limits.total_mbar - np.maximum(tree.most_below(handicap), 0.0)
    after_mains = tree.sum_from_meter(is_main) > 0
    most = np.where(is_main, mains, np.minimum(limits.branch_mbar, np.where(after_mains, np.inf, whole)))
    surely = np.where(is_main | ~after_mains, most, np.minimum(most, whole - mains))
    at_end = np.where(is_main, np.maximum(handicap + (mains - limits.total_mbar), 0.0), 0.0)
    leaves_mains = (served == 1) & np.append(is_main, False)[tree.parent]
    shift = np.where(leaves_mains, mains - whole, 0.0)
    return _Budget(most, surely, np.where(np.isinf(handicap), -np.inf, at_end), shift)
