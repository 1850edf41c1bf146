"""One network, calculated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import msgspec
import numpy as np

from apps.engine.catalogue import SIZES, nominal_of_bore
from apps.engine.rules import Limit, RuleSet
from apps.engine.study import Network, Segment, Study
from apps.engine.study.cases import location_of

from .conditions import Limits, Medium, limits_of, medium_of, velocity_limits
from .drops import Drops, pressure_drops, zeta_sums
from .flows import Flows, peak_flows
from .friction import Floats

Section = tuple[int, float, float]
"""The nominal size, and the bore and the roughness in mm."""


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


class ApplianceResult(msgspec.Struct, frozen=True, gc=False):
    id: str | None
    node: str
    flow_m3h: float
    estimated: bool
    dp_mbar: float
    dp_mains_mbar: float
    dp_branch_mbar: float


@dataclass(frozen=True, slots=True)
class RunningSums:
    """The drop from the meter to each segment's end: in all, in the mains alone, and in the branch alone."""

    total: Floats
    mains: Floats
    branch: Floats


@dataclass(frozen=True, eq=False)
class Hydraulics:
    """Every figure as an array over the segments. `segments` and `appliances` give the same figures row by row."""

    network: Network
    limits: Limits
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

    @cached_property
    def velocity_limit_ms(self) -> Floats:
        """For each segment; infinite where the rule set has none, and the check is open."""
        limits = np.full(len(self.nominal), np.inf if self.limits.is_open("velocity") else self.limits.velocity_ms)
        for limit, segments in self.velocities:
            limits[segments] = np.inf if limit.value is None else limit.value
        return limits

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Hydraulics) and self._rows == other._rows

    @property
    def _rows(self) -> tuple[object, ...]:
        return self.limits, self.medium, self.segments, self.appliances

    @cached_property
    def segments(self) -> tuple[SegmentResult, ...]:
        drops, sums = self.drops, self.sums
        columns = (
            self.nominal.astype(int), self.bore_mm, self.flows.peak, self.zeta, drops.velocity_ms, drops.reynolds,
            drops.friction_factor, drops.gradient_mbar_m, drops.friction_mbar, drops.fittings_mbar, drops.rise_mbar,
            drops.total_mbar, sums.total, sums.mains, sums.branch,
        )  # fmt: skip
        segments = self.network.segments
        names = [s.id for s in segments], [s.from_ for s in segments], [s.to for s in segments]
        return tuple(map(SegmentResult, *names, [s.size for s in segments], *(each.tolist() for each in columns)))

    @cached_property
    def appliances(self) -> tuple[ApplianceResult, ...]:
        sums, at = self.sums, self.network.tree.feeder
        drops = (sums.total[at].tolist(), sums.mains[at].tolist(), sums.branch[at].tolist())
        return tuple(
            ApplianceResult(each.id, each.node, value, each.flow_m3h is None, total, mains, branch)
            for each, value, total, mains, branch in zip(
                self.network.appliances, self.flows.connection_m3h, *drops, strict=True
            )
        )

    @cached_property
    def worst(self) -> int | None:
        """The appliance with the greatest drop. A tie goes by node name, so that the study's order plays no part."""
        ranks = [(appliance.dp_mbar, appliance.node) for appliance in self.appliances]
        return ranks.index(max(ranks)) if ranks else None


def listed_section(pipe: str, size: str, rules: RuleSet) -> Section:
    listed = SIZES[pipe][size]
    return listed.nominal, listed.bore_mm, rules[f"roughness.{pipe}"]


def section_of(segment: Segment, rules: RuleSet) -> Section:
    if segment.bore_mm is not None:
        return nominal_of_bore(segment.bore_mm), segment.bore_mm, segment.roughness_mm or 0.0
    return listed_section(segment.pipe, segment.size or "", rules)


def solve_network(study: Study, network: Network) -> Hydraulics:
    segments, tree = network.segments, network.tree
    limits = limits_of(study, network)
    medium, flows = medium_of(study, network, limits), peak_flows(study, network)
    nominal, bore, roughness = _sections(segments, study.rules_in_force).T
    zeta = zeta_sums(study, segments, nominal)
    length, rise = np.array([each.length_m for each in segments]), np.array([each.rise_m for each in segments])
    drops = pressure_drops(
        medium, flow_m3h=flows.peak, bore_mm=bore, roughness_mm=roughness, length_m=length, rise_m=rise, zeta=zeta
    )
    sums = RunningSums(
        tree.sum_from_meter(drops.total_mbar),
        tree.sum_from_meter(np.where(flows.served > 1, drops.total_mbar, 0.0)),
        tree.sum_from_meter(np.where(flows.served == 1, drops.total_mbar, 0.0)),
    )
    volume = float((math.pi / 4 * (bore / 1000) ** 2 * length).sum())
    velocities = () if "velocity" in limits.found else _velocities(study, network, nominal)
    return Hydraulics(network, limits, medium, flows, nominal, bore, zeta, drops, sums, volume, velocities)


def _velocities(study: Study, network: Network, nominals: Floats) -> tuple[tuple[Limit, list[int]], ...]:
    alike: dict[tuple[str, int, str | None], list[int]] = {}
    for index, (segment, nominal) in enumerate(zip(network.segments, nominals.astype(int).tolist(), strict=True)):
        alike.setdefault((segment.pipe, nominal, location_of(segment)), []).append(index)
    return tuple(zip(velocity_limits(study, network, list(alike)), alike.values(), strict=True))


def _sections(segments: Sequence[Segment], rules: RuleSet) -> Floats:
    """A row for each segment. A network uses few distinct pipes, so each is looked up once."""
    seen: dict[object, int] = {}
    firsts = [seen.setdefault((s.pipe, s.size, s.bore_mm, s.roughness_mm), at) for at, s in enumerate(segments)]
    rows = np.empty((len(segments), 3))
    rows[list(seen.values())] = [section_of(segments[at], rules) for at in seen.values()]
    return rows[firsts]
