"""One network, calculated."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import msgspec
import numpy as np

from apps.engine.catalogue import nominal_of_bore
from apps.engine.rules import Limit, RuleSet
from apps.engine.study import Network, Segment, Study
from apps.engine.study.cases import location_of
from apps.engine.study.zones import Zoning, zoning_of

from .conditions import Limits, Medium, velocity_limits
from .drops import Drops
from .flows import Flows
from .friction import Floats
from .unsized import Unsized, ZoneResult

Section = tuple[int, float, float]
"""The nominal size, and the bore and the roughness in mm."""

_ZERO = np.zeros(1)


class SegmentResult(msgspec.Struct, frozen=True, gc=False):
    id: str | None
    from_: str = msgspec.field(name="from")
    to: str
    size: str | None
    nominal: int
    bore_mm: float
    flow_m3h: float
    zeta: float
    velocity_ms: float
    reynolds: float
    friction_factor: float
    gradient_mbar_m: float
    dp_friction_mbar: float
    dp_fittings_mbar: float
    dp_rise_mbar: float
    dp_mbar: float
    dp_from_meter_mbar: float
    dp_mains_mbar: float
    dp_branch_mbar: float
    supply_mbar: float = 0.0
    """The pressure of its zone. The running drops count from that zone's start."""
    dp_devices_mbar: float = 0.0


class ApplianceResult(msgspec.Struct, frozen=True, gc=False):
    id: str | None
    node: str
    flow_m3h: float
    estimated: bool
    dp_mbar: float
    dp_mains_mbar: float
    dp_branch_mbar: float
    pressure_mbar: float = 0.0
    """Its zone's pressure less the drop. At zero or below, no gas would arrive."""


class RegulatorResult(msgspec.Struct, frozen=True, gc=False):
    node: str
    flow_m3h: float
    dp_mbar: float
    """In the zone before it."""
    inlet_mbar: float


@dataclass(frozen=True, slots=True)
class RunningSums:
    """The drop from its zone's start to each segment's end: in all, in the mains alone, and in the branch alone."""

    total: Floats
    mains: Floats
    branch: Floats


@dataclass(frozen=True, eq=False)
class Hydraulics:
    """Every figure as an array over the segments. `segments` and `appliances` give the same figures row by row."""

    network: Network
    limits: Limits
    """Of the meter's zone, as is `medium`. `zones` has those of each."""
    medium: Medium
    flows: Flows
    nominal: Floats
    bore_mm: Floats
    zeta: Floats
    drops: Drops
    sums: RunningSums
    pipe_volume_m3: float
    velocities: tuple[tuple[Limit, list[int]], ...] = ()
    """Where the velocity limit depends on the pipe: each limit, with the segments that it is for."""
    zones: tuple[ZoneResult, ...] = ()
    with_devices: tuple[int, ...] = ()
    """The segments that have any."""

    @property
    def zoning(self) -> Zoning:
        return zoning_of(self.network)

    def zone_of(self, segment: int) -> ZoneResult:
        return self.zones[int(self.zoning.of_segment[segment])]

    def zone_at(self, end: int) -> ZoneResult:
        """Ends are numbered together: the appliances, then the regulators."""
        return self.zones[int(self.zoning.of_end[end])]

    @cached_property
    def at_ends(self) -> RunningSums:
        # An appliance right at a regulator has the segment METER, which is −1, and so takes the zero.
        at, sums = self.zoning.end_segment, self.sums
        return RunningSums(*(np.concatenate((each, _ZERO))[at] for each in (sums.total, sums.mains, sums.branch)))

    @cached_property
    def end_supply_mbar(self) -> Floats:
        supplies: Floats = np.array(self.zoning.supply_mbar)[self.zoning.of_end]
        return supplies

    @cached_property
    def end_pressure_mbar(self) -> Floats:
        return self.end_supply_mbar - self.at_ends.total

    @cached_property
    def idle_ends(self) -> list[int]:
        """The regulators that feed no appliance. They count as capped ends, so no drop is checked there."""
        return [len(self.network.appliances) + index for index, zone in enumerate(self.zones[1:]) if not zone.fed]

    @cached_property
    def velocity_limit_ms(self) -> Floats:
        """For each segment; infinite where the rule set has none, and the check is open."""
        by_zone = [np.inf if each.limits.is_open("velocity") else each.limits.velocity_ms for each in self.zones]
        limits: Floats = np.array(by_zone)[self.zoning.of_segment]
        for limit, segments in self.velocities:
            limits[segments] = np.inf if limit.value is None else limit.value
        return limits

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Hydraulics) and self._rows == other._rows

    @property
    def _rows(self) -> tuple[object, ...]:
        return self.limits, self.medium, self.segments, self.appliances, self.regulators

    @cached_property
    def segments(self) -> tuple[SegmentResult, ...]:
        drops, sums = self.drops, self.sums
        columns = (
            self.nominal.astype(int), self.bore_mm, self.flows.peak, self.zeta, drops.velocity_ms, drops.reynolds,
            drops.friction_factor, drops.gradient_mbar_m, drops.friction_mbar, drops.fittings_mbar, drops.rise_mbar,
            drops.total_mbar, sums.total, sums.mains, sums.branch,
            np.array(self.zoning.supply_mbar)[self.zoning.of_segment], drops.devices_mbar,
        )  # fmt: skip
        segments = self.network.segments
        names = [s.id for s in segments], [s.from_ for s in segments], [s.to for s in segments]
        return tuple(map(SegmentResult, *names, [s.size for s in segments], *(each.tolist() for each in columns)))

    @cached_property
    def appliances(self) -> tuple[ApplianceResult, ...]:
        at, appliances = self.at_ends, self.network.appliances
        columns = (each.tolist() for each in (at.total, at.mains, at.branch, self.end_pressure_mbar))
        return tuple(
            ApplianceResult(each.id, each.node, value, each.flow_m3h is None, *figures)
            for each, value, *figures in zip(appliances, self.flows.connection_m3h, *columns, strict=False)
        )

    @cached_property
    def regulators(self) -> tuple[RegulatorResult, ...]:
        first = len(self.network.appliances)
        columns = self.flows.peak[self.zoning.inlets], self.at_ends.total[first:], self.end_pressure_mbar[first:]
        nodes = [each.node for each in self.network.regulators]
        return tuple(map(RegulatorResult, nodes, *(each.tolist() for each in columns)))

    @cached_property
    def worst(self) -> int | None:
        """The appliance that uses the greatest share of its limit."""
        return self.worst_of(range(len(self.network.appliances)))

    @cached_property
    def worst_end(self) -> int | None:
        """The same among appliances and regulators."""
        idle = set(self.idle_ends)
        return self.worst_of(end for end in range(len(self.zoning.of_end)) if end not in idle)

    def worst_of(self, ends: Iterable[int]) -> int | None:
        """A tie goes by node name, so that the study's order plays no part."""
        limits = np.array([each.limits.total_mbar for each in self.zones])[self.zoning.of_end]
        shares, drops, named = (self.at_ends.total / limits).tolist(), self.at_ends.total.tolist(), self.zoning.ends
        return max(ends, key=lambda end: (shares[end], drops[end], named[end].node), default=None)

    def path_to_end(self, end: int) -> list[int]:
        """The segments from the meter, through every zone on the way."""
        return self.network.tree.path_to([*self.network.tree.feeder, *self.zoning.inlets][end])


def listed_section(pipe: str, size: str, rules: RuleSet, own_roughness: Mapping[str, float] | None = None) -> Section:
    """`own_roughness` is the study's, by material."""
    listed = rules.catalogue.sizes[pipe][size]
    return listed.nominal, listed.bore_mm, (own_roughness or {}).get(pipe, rules[f"roughness.{pipe}"])


def section_of(segment: Segment, rules: RuleSet, own_roughness: Mapping[str, float] | None = None) -> Section:
    if segment.bore_mm is not None:
        return nominal_of_bore(segment.bore_mm), segment.bore_mm, segment.roughness_mm or 0.0
    return listed_section(segment.pipe, segment.size or "", rules, own_roughness)


def solve_network(study: Study, network: Network, unsized: Unsized | None = None) -> Hydraulics:
    """`unsized` spares working that out again, for a network that differs in its sizes alone."""
    zoning, unsized = zoning_of(network), unsized or Unsized(study, network)
    nominal, bore, roughness = _sections(network.segments, study).T
    flows, zeta, volumes = unsized.flows, unsized.zeta(nominal), math.pi / 4 * (bore / 1000) ** 2 * unsized.length_m
    drops = unsized.drops(bore, roughness, zeta)
    zones = tuple(
        ZoneResult(each.zone, each.limits, each.medium, each.fed, float(volumes[zoning.of_segment == number].sum()))
        for number, each in enumerate(unsized.zones)
    )
    sums = RunningSums(
        zoning.tree.sum_from_meter(drops.total_mbar),
        zoning.tree.sum_from_meter(np.where(flows.served > 1, drops.total_mbar, 0.0)),
        zoning.tree.sum_from_meter(np.where(flows.served == 1, drops.total_mbar, 0.0)),
    )
    limits, medium, volume = zones[0].limits, zones[0].medium, float(volumes.sum())
    velocities = () if "velocity" in limits.found else tuple(_velocities(study, network, zones, nominal))
    devices = tuple(unsized.devices)
    return Hydraulics(
        network, limits, medium, flows, nominal, bore, zeta, drops, sums, volume, velocities, zones, devices
    )


def _velocities(
    study: Study, network: Network, zones: tuple[ZoneResult, ...], nominals: Floats
) -> Iterator[tuple[Limit, list[int]]]:
    sizes = nominals.astype(int).tolist()
    for each in zones:
        alike: dict[tuple[str, int, str | None], list[int]] = {}
        for index in each.zone.segments:
            segment = network.segments[index]
            alike.setdefault((segment.pipe, sizes[index], location_of(segment)), []).append(index)
        yield from zip(velocity_limits(study, network, list(alike), each.supply_mbar), alike.values(), strict=True)


def _sections(segments: Sequence[Segment], study: Study) -> Floats:
    """A row for each segment. A network uses few distinct pipes, so each is looked up once."""
    seen: dict[object, int] = {}
    firsts = [seen.setdefault((s.pipe, s.size, s.bore_mm, s.roughness_mm), at) for at, s in enumerate(segments)]
    rows = np.array([section_of(segments[at], study.rules_in_force, study.pipe_roughness_mm) for at in seen.values()])
    return rows.take(np.searchsorted(list(seen.values()), firsts), axis=0)
