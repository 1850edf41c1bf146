"""The gas and the limits that hold in one pressure zone."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from apps.engine.constants import ATMOSPHERE_MBAR, GRAVITY_M_S2, PA_PER_MBAR
from apps.engine.rules import Case, Limit, RuleSet
from apps.engine.study import Network, Study
from apps.engine.study.cases import case_of
from apps.engine.study.gas import gas_of

from .friction import Floats


@dataclass(frozen=True, slots=True)
class Limits:
    velocity_ms: float
    """Where it differs between pipes, `Hydraulics.velocity_limit_ms` has each segment's."""
    total_mbar: float
    split: bool
    """Whether the three limits below hold."""
    mains_mbar: float
    branch_mbar: float
    riser_mbar: float
    found: Mapping[str, Limit] = field(default_factory=dict, compare=False)
    """Each limit that holds here, by its finding's name, as the rule set gives it."""

    def is_open(self, rule: str) -> bool:
        """The rule set has no value for it. Its figure above is then the baseline's, and judges nothing."""
        return rule in self.found and self.found[rule].value is None

    def of(self, rule: str) -> float | None:
        """The limit of a drop by its finding's name; None where it is open, or does not hold."""
        holds = (self.split or rule == "drop-total") and not self.is_open(rule)
        return getattr(self, f"{rule.removeprefix('drop-')}_mbar") if holds else None

    def scaled(self, share: float) -> "Limits":
        """With this share of each pressure limit. The velocity limit stays."""
        names = ("total_mbar", "mains_mbar", "branch_mbar", "riser_mbar")
        return self if share == 1 else replace(self, **{name: getattr(self, name) * share for name in names})


@dataclass(frozen=True, slots=True)
class Medium:
    density_kg_m3: float
    viscosity_m2_s: float
    compression: float
    """s: the lowest absolute pressure that the limit allows, in atmospheres; 1 at a low supply."""
    rise_mbar_m: float


class Media(NamedTuple):
    """A `Medium` whose pressure differs from segment to segment."""

    density_kg_m3: float
    viscosity_m2_s: float
    compression: Floats
    rise_mbar_m: Floats


def limits_of(study: Study, network: Network, supply_mbar: float | None = None, fed: int | None = None) -> Limits:
    """Of the meter's zone, or of one at `supply_mbar` that feeds `fed` appliances, through later zones too."""
    supply_mbar = supply_mbar or network.supply_mbar
    rules, case = study.rules_in_force, case_of(study, network, supply_mbar)
    low = supply_mbar <= rules["limit.low-supply"]
    many = (len(network.appliances) if fed is None else fed) > rules["limit.split-above"]
    split = low and (network.budget == "split" or (network.budget == "auto" and many))
    plain = _plain_total(rules, supply_mbar, low)
    found = {"drop-total": rules.tabled("limit.drop-total", case) or plain}
    if split:
        found |= {name: _limit(rules, name, case) for name in ("drop-mains", "drop-branch", "drop-riser")}
    if set(rules.conditions_of("limit.velocity")) <= set(case):
        found["velocity"] = _limit(rules, "velocity", case)

    def value(name: str, otherwise: float | None = None) -> float:
        given = found[name].value if name in found else None
        return given if given is not None else otherwise or rules[f"limit.{name}"]

    parts = value("drop-mains"), value("drop-branch"), value("drop-riser")
    return Limits(value("velocity"), value("drop-total", plain.value), split, *parts, found)


def velocity_limits(
    study: Study, network: Network, pipes: list[tuple[str, int, str | None]], supply_mbar: float | None = None
) -> list[Limit]:
    """For each material, nominal size and location."""
    rules, case = study.rules_in_force, case_of(study, network, supply_mbar)
    names = ("pipe", "nominal", "location")
    return [_limit(rules, "velocity", {**case, **dict(zip(names, pipe, strict=True))}) for pipe in pipes]


def _limit(rules: RuleSet, name: str, case: Case) -> Limit:
    limit = rules.limit(f"limit.{name}", case)
    assert limit, "The baseline has each of the pipe limits."
    return limit


def _plain_total(rules: RuleSet, supply_mbar: float, low: bool) -> Limit:
    """Without a table, the drop is fixed at a low supply, and a share of a higher one."""
    figure = rules.figure("limit.drop-total" if low else "limit.drop-share")
    assert figure
    return figure if low else figure._replace(value=supply_mbar * rules["limit.drop-share"] / 100)


def medium_of(study: Study, network: Network, limits: Limits, supply_mbar: float | None = None) -> Medium:
    rules, supply_mbar = study.rules_in_force, supply_mbar or network.supply_mbar
    gas = gas_of(study)
    density, viscosity = gas.density_kg_m3, gas.viscosity_m2_s
    compressed = supply_mbar > rules["gas.compressed-above"]
    s = (ATMOSPHERE_MBAR + supply_mbar - limits.total_mbar) / ATMOSPHERE_MBAR if compressed else 1.0
    if compressed or study.gas:
        return Medium(density, viscosity, s, (density * s - rules["gas.air-density"]) * GRAVITY_M_S2 / PA_PER_MBAR)
    return Medium(density, viscosity, s, -rules["gas.buoyancy"])
