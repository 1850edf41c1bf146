"""What each size would mean for each segment: tables with a row for each segment and a column for each nominal size."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import compress

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from apps.engine.catalogue import CATALOGUE, EXISTING, Catalogue
from apps.engine.hydraulics.checks import minimums_mbar, spare_mbar
from apps.engine.hydraulics.conditions import Limits, velocity_limits
from apps.engine.hydraulics.friction import Floats
from apps.engine.hydraulics.network import listed_section, section_of
from apps.engine.hydraulics.unsized import Unsized
from apps.engine.inputs import Path
from apps.engine.prices import PriceList
from apps.engine.study import Appliance, Network, Segment, Study
from apps.engine.study.cases import location_of
from apps.engine.study.tree import METER
from apps.engine.study.zones import Zone, pipework_of, zoning_of

from .options import Options

Flags = NDArray[np.bool_]

NOMINALS = CATALOGUE.nominals
"""Of the shipped materials. A size's place among its catalogue's nominal sizes is its rank."""

# Costs are whole numbers of this unit, so that sums are exact and equal costs compare as equal.
_UNITS_PER_EURO = 1e8


@dataclass(frozen=True)
class Choices:
    network: Network
    """One pressure zone. Its appliances are the zone's ends: a stand-in takes the place of each regulator."""
    limits: Limits
    """With the margin taken off."""
    served: Floats
    offered: Flags
    """The sizes that the pipe, the lock, the prices and the smallest size leave."""
    velocity_ms: Floats
    drop_mbar: Floats
    cost: Floats
    free_of_feeder: list[bool]
    """For each segment, whether it may be larger than the one that feeds it."""
    velocity_limit_ms: Floats | None = None
    """Where it depends on the pipe. A size for which the rule set has none is never chosen."""
    catalogue: Catalogue = CATALOGUE
    handicap_mbar: Floats | None = None
    """For each end, how much less than the total limit it may lose, because of its minimum pressure."""
    zone: Zone | None = None
    end_paths: tuple[Path, ...] = ()
    """The place of each end in the whole network."""

    @property
    def handicaps(self) -> Floats:
        return np.zeros(len(self.network.appliances)) if self.handicap_mbar is None else self.handicap_mbar

    def path_of(self, segment: int) -> Path:
        return "segments", self.zone.segments[segment] if self.zone else segment

    @property
    def fastest_ms(self) -> Floats:
        return np.broadcast_to(self._velocity_limit, self.velocity_ms.shape)

    @property
    def _velocity_limit(self) -> Floats | float:
        return self.limits.velocity_ms if self.velocity_limit_ms is None else self.velocity_limit_ms

    @property
    def risers(self) -> Flags:
        return np.array([segment.riser and self.limits.split for segment in self.network.segments])

    @property
    def slow_enough(self) -> Flags:
        return self.offered & (self.velocity_ms <= self._velocity_limit)

    @property
    def allowed(self) -> Flags:
        """The offered sizes that keep the limits of the segment itself."""
        if not self.limits.split:
            return self.slow_enough
        return self.slow_enough & (~self.risers[:, None] | (self.drop_mbar <= self.limits.riser_mbar))

    def sized(self, ranks: list[int]) -> Network:
        segments = (
            segment if is_locked(segment) else replace(segment, size=size_name(segment, rank, self.catalogue))
            for segment, rank in zip(self.network.segments, ranks, strict=True)
        )
        return replace(self.network, segments=tuple(segments))


def is_locked(segment: Segment) -> bool:
    return segment.locked or segment.pipe == EXISTING


def size_name(segment: Segment, rank: int, catalogue: Catalogue = CATALOGUE) -> str:
    return _names(segment.pipe, catalogue).get(rank) or f"DN{catalogue.nominals[rank]}"


@lru_cache(maxsize=64)
def _names(pipe: str, catalogue: Catalogue) -> dict[int, str]:
    return {catalogue.nominals.index(size.nominal): name for name, size in catalogue.sizes[pipe].items()}


def list_choices(study: Study, network: Network, prices: PriceList, options: Options) -> Choices:
    """For the meter's zone."""
    return choices_by_zone(study, network, prices, options)[0]


def choices_by_zone(
    study: Study, network: Network, prices: PriceList, options: Options, unsized: Unsized | None = None
) -> list[Choices]:
    """For each zone that has pipes. No limit and no order of sizes reaches across a regulator, so each stands alone."""
    unsized, zoning, minimums = unsized or Unsized(study, network), zoning_of(network), minimums_mbar(network)
    zones, all_ends, by_zone = unsized.zones, zoning.ends, []
    all_locked = list(map(is_locked, network.segments))
    cost, bore, roughness = _sizes(study, network, unsized, all_locked, prices, options)
    offered = ~np.isnan(cost)
    cost[~offered] = 0
    drops = unsized.drops(bore.T, roughness.T, unsized.zeta(np.array(study.catalogue.nominals)[:, None]))
    for each in (each for each in zones if each.zone.segments):
        zone, rows, limits = each.zone, np.array(each.zone.segments), options.tighten(each.limits)
        ends = [end for end in zone.appliances if zoning.tree.feeder[end] != METER]
        ends += [len(network.appliances) + index for index in zone.regulators if zones[index + 1].fed]
        stand_ins = tuple(Appliance(all_ends[end].node, "commercial") for end in ends)
        part = pipework_of(network, zone, stand_ins)
        locked = [all_locked[index] for index in zone.segments]
        free = [up == METER or (locked[up] and locked[index]) for index, up in enumerate(part.tree.parent)]
        # With no minimum, the drop may still not take the whole pressure.
        spare = [
            spare_mbar(zone.supply_mbar, minimums[end], options.share) if end in minimums else zone.supply_mbar
            for end in ends
        ]
        by_zone.append(
            Choices(
                part,
                limits,
                unsized.flows.served[rows],
                offered[rows],
                drops.velocity_ms.T[rows],
                drops.total_mbar.T[rows],
                cost[rows],
                free,
                None if "velocity" in limits.found else _velocity_limits(study, part),
                study.catalogue,
                np.maximum(limits.total_mbar - np.array(spare), 0.0),
                zone,
                tuple(map(zoning.path_of, ends)),
            )
        )
    return by_zone


def resized(network: Network, by_zone: list[Choices], ranks: list[list[int]]) -> Network:
    segments = list(network.segments)
    for choices, chosen in zip(by_zone, ranks, strict=True):
        rows = choices.zone.segments if choices.zone else range(len(chosen))
        for index, segment in zip(rows, choices.sized(chosen).segments, strict=True):
            segments[index] = segment
    sized = replace(network, segments=tuple(segments))
    sized.__dict__.update(tree=network.tree, zoning=zoning_of(network))  # Sizes change neither.
    return sized


def _sizes(
    study: Study, network: Network, unsized: Unsized, locked: list[bool], prices: PriceList, options: Options
) -> tuple[Floats, Floats, Floats]:
    """The cost, the bore and the roughness of each choice. The cost is NaN where a size is not offered."""
    rules, catalogue, own, segments = study.rules_in_force, study.catalogue, study.pipe_roughness_mm, network.segments
    nominals, pipes, used = catalogue.nominals, [segment.pipe for segment in segments], unsized.fittings.names
    amounts = np.column_stack((unsized.length_m, unsized.fittings.table()))
    shape = (len(segments), len(nominals))
    bore, roughness, cost = np.ones(shape), np.zeros(shape), np.full(shape, np.nan)
    for pipe in set(pipes) - {EXISTING}:
        rows, sizes = np.array([index for index, each in enumerate(pipes) if each == pipe]), catalogue.sizes[pipe]
        cells = rows[:, None], np.array(list(_names(pipe, catalogue)))
        _, bore[cells], roughness[cells] = np.array([listed_section(pipe, name, rules, own) for name in sizes]).T
        # `PriceList.segment_cost` for many segments and sizes at once. A price of None becomes NaN.
        unit_prices = np.array([prices.unit_prices(pipe, size, used) for size in sizes], dtype=float)
        cost[cells] = np.rint(np.einsum("sa,ra->sr", amounts[rows], unit_prices) * _UNITS_PER_EURO)
    cost[:, np.array(nominals) < options.min_dn] = np.nan
    for index in compress(range(len(segments)), locked):
        nominal, *section = section_of(segments[index], rules, own)
        cell = index, nominals.index(nominal)
        cost[index] = np.nan
        cost[cell], bore[cell], roughness[cell] = 0, *section
    return cost, bore, roughness


def _velocity_limits(study: Study, network: Network) -> Floats:
    pipes = [(segment.pipe, location_of(segment)) for segment in network.segments]
    nominals = study.catalogue.nominals
    rows = {
        (pipe, location): velocity_limits(study, network, [(pipe, nominal, location) for nominal in nominals])
        for pipe, location in set(pipes)
    }
    return np.array([[limit.value or 0.0 for limit in rows[pipe]] for pipe in pipes])
