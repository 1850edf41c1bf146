"""The peak flow of each segment."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from apps.engine.catalogue import APPLIANCE_KINDS, COMMERCIAL
from apps.engine.rules import RuleSet
from apps.engine.rules.catalogue_figures import LARGEST_COOKER
from apps.engine.rules.hydraulic_figures import MOST_COUNTED
from apps.engine.study import Appliance, Network, Study
from apps.engine.study.rooms import room_key

from .friction import Floats

_COOKERS = {code for code, kind in APPLIANCE_KINDS.items() if kind.cooks}


@dataclass(frozen=True, slots=True)
class KindLoad:
    """One kind of appliance as each segment feeds it: columns 2 to 4 of Sheet 1."""

    count: list[int]
    sum_m3h: list[float]
    factor: list[float]


@dataclass(frozen=True)
class Flows:
    peak: Floats
    """In m³/h, for each segment."""
    served: Floats
    """How many appliances each segment feeds."""
    loads: dict[str, tuple[Floats, Floats, Floats]]
    connection_m3h: list[float]
    """For each appliance."""
    as_commercial: tuple[int, ...] = ()
    """The appliances that count as commercial, although their kind is another."""

    @cached_property
    def peak_m3h(self) -> list[float]:
        return list(self.peak.tolist())

    @cached_property
    def fed(self) -> list[int]:
        return list(self.served.astype(int).tolist())

    @cached_property
    def kinds(self) -> dict[str, KindLoad]:
        return {
            kind: KindLoad(count.astype(int).tolist(), total.tolist(), factor.tolist())
            for kind, (count, total, factor) in self.loads.items()
        }


def estimate_key(kind: str) -> str:
    return "estimate.cooker" if kind in _COOKERS else "estimate.other"


def connection_value(appliance: Appliance, rules: RuleSet) -> float:
    return appliance.flow_m3h or (appliance.power_kw or 0) / rules[estimate_key(appliance.kind)]


def most_counted(kind: str, rules: RuleSet | None) -> int:
    """The last column of the kind's factors, which serves any greater number."""
    return len(rules.simultaneity[kind].factors) if rules and kind in rules.simultaneity else MOST_COUNTED


def factor_key(kind: str, count: int, rules: RuleSet | None = None) -> str:
    return f"simultaneity.{kind}.{min(count, most_counted(kind, rules))}"


def simultaneity_factor(study: Study, kind: str, count: int) -> float:
    rules = study.rules_in_force
    return rules[factor_key(kind, count, rules)] if count and study.simultaneity == "table" else 1.0


def peak_flows(study: Study, network: Network) -> Flows:
    """Σ factor × connection values over the kinds, but never less than a segment below or an appliance alone."""
    tree, rules, segments = network.tree, study.rules_in_force, len(network.segments)
    connection = [connection_value(appliance, rules) for appliance in network.appliances]
    values, feeders = np.array(connection), np.array(tree.feeder, dtype=np.intp)
    numbers = {kind: number for number, kind in enumerate(rules.catalogue.kinds)}
    kinds = np.array([numbers[appliance.kind] for appliance in network.appliances], dtype=np.intp)
    as_commercial = _as_commercial(study, network, connection)
    kinds[as_commercial] = numbers[COMMERCIAL]
    # A row for each kind that is present.
    present = np.bincount(kinds).nonzero()[0]
    rows, names = present.searchsorted(kinds), [list(numbers)[number] for number in present.tolist()]
    cells, size = rows * segments + feeders, len(names) * segments
    at_ends = np.concatenate((np.bincount(cells, minlength=size), np.bincount(cells, values, size)))
    counts, totals = tree.sums_below(at_ends.reshape(-1, segments)).reshape(2, -1, segments)
    factors = np.ones_like(counts)
    alone, shares = np.zeros(segments), np.ones(len(names))
    for row, kind in enumerate(names if study.simultaneity == "table" else ()):
        most = most_counted(kind, rules)
        table = np.array([simultaneity_factor(study, kind, count) for count in range(most + 1)])
        factors[row], shares[row] = table[np.minimum(counts[row], most).astype(np.intp)], table[1]
    np.maximum.at(alone, feeders, values * shares[rows])
    loads = dict(zip(names, zip(counts, totals, factors, strict=True), strict=True))
    together, served = (totals * factors).sum(axis=0), counts.sum(axis=0)
    return Flows(tree.most_below(np.maximum(together, alone)), served, loads, connection, tuple(as_commercial))


def _as_commercial(study: Study, network: Network, connection_m3h: list[float]) -> list[int]:
    """The table is for homes: it would size five restaurant ranges for less than the largest of them."""
    largest = study.rules_in_force[LARGEST_COOKER]
    uses = {room_key(room.name): room.use for room in (*study.rooms, *network.rooms)}
    return [
        index
        for index, (each, value) in enumerate(zip(network.appliances, connection_m3h, strict=True))
        if (each.kind in _COOKERS and value > largest)
        or (
            each.placement
            and uses.get(room_key(each.placement.room or "")) == "commercial-kitchen"
            and each.kind != COMMERCIAL
        )
    ]
