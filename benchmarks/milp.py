"""The sizing problem as a mixed-integer program for `scipy.optimize.milp`: the peer in speed, and the judge in tests.

It shares nothing with the sizing engine. Each size's drop comes from `calculate`, and its cost from the price list.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from msgspec.structs import replace
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from apps.engine import Study
from apps.engine.catalogue import SIZES
from apps.engine.hydraulics.network import Hydraulics, solve_network
from apps.engine.prices import prices_of
from apps.engine.study import Segment
from apps.engine.study.tree import METER

Row = tuple[dict[int, float], float, float]
"""Coefficients by variable, with the least and the most of their sum."""


@dataclass(frozen=True)
class Option:
    variable: int
    nominal: int
    drop_mbar: float
    cost: float


def _locked(segment: Segment) -> bool:
    return segment.locked or segment.pipe == "custom"


def list_options(study: Study, margin_percent: float = 0, min_dn: int = 0) -> tuple[list[list[Option]], Hydraulics]:
    """For each segment of the first network, the sizes that keep its own limits."""
    network, prices, variable = study.networks[0], prices_of(study), 0
    variants = [[s] if _locked(s) else [replace(s, size=name) for name in SIZES[s.pipe]] for s in network.segments]
    options: list[list[Option]] = [[] for _ in variants]
    for step in range(max(map(len, variants))):
        segments = tuple(each[min(step, len(each) - 1)] for each in variants)
        solved = solve_network(study, replace(network, segments=segments))
        for index, (segment, figures) in enumerate(zip(segments, solved.segments, strict=True)):
            cost, limits = prices.segment_cost(segment), solved.zone_of(index).limits
            offered = step < len(variants[index]) and (
                _locked(segment) or (cost is not None and figures.nominal >= min_dn)
            )
            riser = limits.riser_mbar * (1 - margin_percent / 100) if limits.split and segment.riser else np.inf
            if offered and figures.velocity_ms <= solved.velocity_limit_ms[index] and figures.dp_mbar <= riser:
                options[index].append(Option(variable, figures.nominal, figures.dp_mbar, float(cost or 0)))
                variable += 1
    return options, solved


def build(study: Study, margin_percent: float = 0, min_dn: int = 0) -> dict[str, Any] | None:
    """The arguments of `milp`: a binary for each segment and size. None if some segment has no size at all."""
    options, solved = list_options(study, margin_percent, min_dn)
    if not all(options):
        return None
    network, share = study.networks[0], 1 - margin_percent / 100
    regulated = {each.node for each in network.regulators}
    rows: list[Row] = [({each.variable: 1 for each in sizes}, 1, 1) for sizes in options]
    for index, up in enumerate(network.tree.parent):
        starts_zone = up == METER or network.segments[index].from_ in regulated
        if not starts_zone and not (_locked(network.segments[index]) and _locked(network.segments[up])):
            rows += _not_larger(options[index], options[up])
    fed = solved.flows.fed
    ending_at = {segment.to: index for index, segment in enumerate(network.segments)}
    ends = [(each.node, each.min_mbar) for each in network.appliances if each.node not in regulated]
    ends += [(each.node, each.min_inlet_mbar) for each in network.regulators if fed[ending_at[each.node]]]
    for node, minimum in ends:
        whole = network.tree.path_to(ending_at[node])
        path = whole[
            max(at for at, index in enumerate(whole) if not at or network.segments[index].from_ in regulated) :
        ]
        zone = solved.zone_of(path[0])
        limits = zone.limits
        sums = [(path, limits.total_mbar if minimum is None else min(limits.total_mbar, zone.supply_mbar - minimum))]
        if limits.split:
            sums.append(([index for index in path if fed[index] > 1], limits.mains_mbar))
            sums.append(([index for index in path if fed[index] == 1], limits.branch_mbar))
        for part, limit in sums:
            rows.append(({o.variable: o.drop_mbar for index in part for o in options[index]}, -np.inf, limit * share))
    costs = [each.cost for each in sorted((o for sizes in options for o in sizes), key=lambda o: o.variable)]
    at, variables, values = zip(*((n, *item) for n, row in enumerate(rows) for item in row[0].items()), strict=True)
    matrix = coo_array((values, (at, variables)), shape=(len(rows), len(costs))).tocsr()
    constraints = LinearConstraint(matrix, [row[1] for row in rows], [row[2] for row in rows])
    return {"c": costs, "constraints": constraints, "integrality": np.ones(len(costs)), "bounds": Bounds(0, 1)}


def _not_larger(lower: list[Option], upper: list[Option]) -> list[Row]:
    return [({o.variable: o.nominal for o in lower} | {o.variable: -o.nominal for o in upper}, -np.inf, 0)]


def solve(problem: dict[str, Any], seconds: float = 60) -> Any:
    return milp(**problem, options={"mip_rel_gap": 0, "time_limit": seconds})
