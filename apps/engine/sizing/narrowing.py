"""Rules out sizes that cannot be in the optimum, so that the fronts of a deep tree stay small.

Drop all pressure limits, and charge a rate for each mbar on the longest path instead. The cheapest sizing is then quick
to find, and its cost, less the charge for the whole limit, is a floor under every sizing that passes (a Lagrangian
bound). A size whose own floor lies above the cost of a sizing known to pass is of no use.
"""

import numpy as np

from apps.engine.hydraulics.friction import Floats

from .choices import Choices, Flags

DEEP = 200
"""With fewer segments on the longest path, the search is quicker by itself."""

_ROUNDS, _RATES = 3, 24
_RATE_RANGE = 1e4, 1e18
"""In units of cost for a mbar. Any rate gives a true floor; a good one gives a high floor."""

_SLACK = 1e-9
"""Far above the rounding of these sums, so that a tie with the optimum is never ruled out."""


def narrowed(choices: Choices, allowed: Flags) -> Flags:
    tree, limit = choices.network.tree, choices.limits.total_mbar
    if choices.limits.split or len(allowed) < DEEP or np.isinf(limit):
        return allowed
    depths = tree.sum_from_meter(np.ones(len(allowed)))[tree.feeder]
    if depths.max(initial=0) < DEEP:
        return allowed
    rows, path = np.arange(len(allowed)), tree.path_to(tree.feeder[depths.argmax()])
    charged = np.zeros_like(choices.drop_mbar)
    charged[path] = np.where(allowed, choices.drop_mbar, 0.0)[path]
    cost, most_mbar = np.where(allowed, choices.cost, np.inf), np.abs(charged).max(axis=1).sum() + limit
    most_cost = choices.cost.max(axis=1).sum()
    low, high = _RATE_RANGE
    floors, known = np.full(allowed.shape, -np.inf), np.inf
    for _ in range(_ROUNDS):
        rates = np.geomspace(low, high, _RATES)
        totals, sizings = _cheapest_with_each_size(choices, cost[:, None] + rates[:, None] * charged[:, None])
        refunds = rates * limit + _SLACK * (most_cost + rates * most_mbar)
        floors = np.maximum(floors, (totals - refunds[:, None]).max(axis=1))
        for ranks in sizings.T:
            sums = tree.sum_from_meter(choices.drop_mbar[rows, ranks])[tree.feeder] + choices.handicaps
            if sums.max() < limit * (1 - 1000 * _SLACK):
                known = min(known, cost[rows, ranks].sum())
        best = (totals[0].min(axis=1) - refunds).argmax()
        low, high = rates[max(best - 1, 0)], rates[min(best + 1, _RATES - 1)]
    return allowed & (floors <= known)


def _cheapest_with_each_size(choices: Choices, costs: Floats) -> tuple[Floats, np.ndarray]:
    """From costs[segment, rate, rank], the least total with each of those choices, and the cheapest ranks at each rate.

    Only the order of sizes is kept. The extra last row stands for the meter, whose position is −1.
    """
    tree, free, all_ranks = choices.network.tree, choices.free_of_feeder, np.arange(costs.shape[2])
    below = np.concatenate((costs, np.zeros_like(costs[:1])))
    offers = np.empty_like(costs)
    for index in reversed(tree.order):
        least = np.minimum.accumulate(below[index], axis=1)
        offers[index] = least[:, -1:] if free[index] else least
        below[tree.parent[index]] += offers[index]
    totals, ranks = below.copy(), np.zeros(below.shape[:2], dtype=np.intp)
    for index in tree.order:
        up = tree.parent[index]
        others = totals[up] - np.where(np.isinf(offers[index]), 0.0, offers[index])
        least = np.minimum.accumulate(others[:, ::-1], axis=1)[:, ::-1]
        totals[index] += least[:, :1] if free[index] else least
        fitting = free[index] | (all_ranks <= ranks[up][:, None])
        ranks[index] = np.where(fitting, below[index], np.inf).argmin(axis=1)
    return totals[:-1], ranks[:-1]
