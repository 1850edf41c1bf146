"""What a reviewer should see first: choices that can ease a verdict, figures near their limit, and warnings."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from msgspec.structs import replace as copy_of

from apps.engine import Result, Study
from apps.engine.catalogue import EXISTING
from apps.engine.hydraulics.checks import broken_limits
from apps.engine.hydraulics.flows import estimate_key
from apps.engine.results import NetworkResult
from apps.engine.rounding import Beside
from apps.engine.study.gas import gas_of
from apps.engine.text import Text

from .places import WHOLE_STUDY, Part, Place, name_of, part_at, place_of

NEAR = 0.9
"""The share of a limit from which a figure is pointed out. It decides no verdict."""

SIMULTANEITY = Text("Flows are reduced by the table's simultaneity factors.")
OWN_GAS = Text(
    "The study has its own gas: {density:.4g} kg/m³ and {viscosity:.3g} m²/s, "
    "where the rule set has {usual_density:.4g} kg/m³ and {usual_viscosity:.3g} m²/s."
)
OWN_ZETA = Text("{fitting}: ζ = {value}, where the rule set has {usual}.")
OWN_ROUGHNESS = Text("{pipe}: a roughness of {value} mm, where the rule set has {usual} mm.")
SUPPLY = Text("The supply is {supply} mbar, so the allowed drop is {limit:.4g} mbar in place of {usual} mbar.")
TOTAL_BUDGET = Text("The total budget was chosen, so mains, branches and risers have no limits of their own.")
NO_FITTINGS = Text("The network has no local losses at all.")
OWN_METER = Text("The meter's greatest flow is the designer's own figure: {value} m³/h.")
CUSTOM_PIPE = Text("{part}: a pipe outside the catalogue, with a bore of {bore} mm and a roughness of {roughness} mm.")
UNMARKED_RISER = Text("{part}: a main that rises {rise} m, but is not marked as a riser.")
LOW_FLOW = Text("{part}: {flow} m³/h, where {power} kW imply {implied:.2f} m³/h.")
NEAR_LIMIT = {
    "velocity": Text("{part}: velocity {value:.2f} of {limit} m/s."),
    "drop-total": Text("{part}: drop {value:.3f} of {limit} mbar."),
    "drop-mains": Text("{part}: drop in the mains {value:.3f} of {limit} mbar."),
    "drop-branch": Text("{part}: drop in the branch {value:.3f} of {limit} mbar."),
    "drop-riser": Text("{part}: drop in the riser {value:.3f} of {limit} mbar."),
}
_LISTED_AS_CHOICES = ("total-chosen", "flow-below-power")


@dataclass(frozen=True)
class Remark:
    kind: str
    """`choice`, `near-limit` or `warning`."""
    code: str
    words: Text
    place: Place = WHOLE_STUDY
    network: str = ""
    gist: str = ""

    @property
    def likeness(self) -> object:
        """Equal for one warning in several places, which a page shows once."""
        return self.gist or self


def remarks_on(result: Result) -> list[Remark]:
    choices = [each for network in result.networks for each in _network_choices(result.study, network)]
    near = [each for network in result.networks for each in _near_limits(network)]
    return [*_study_choices(result.study), *choices, *near, *_warnings(result)]


def _study_choices(study: Study) -> Iterator[Remark]:
    rules = study.rules_in_force
    if study.simultaneity == "table":
        yield Remark("choice", "simultaneity", SIMULTANEITY)
    if study.gas:
        gas, listed = gas_of(study), {"usual_density": rules["gas.density"], "usual_viscosity": rules["gas.viscosity"]}
        yield Remark("choice", "gas", OWN_GAS.format(density=gas.density_kg_m3, viscosity=gas.viscosity_m2_s, **listed))
    for fitting, value in study.fitting_zeta.items():
        words = OWN_ZETA.format(
            fitting=study.catalogue.fitting_labels[fitting], value=value, usual=rules[f"zeta.{fitting}"]
        )
        yield Remark("choice", "zeta", words)
    for pipe, value in study.pipe_roughness_mm.items():
        label, usual = study.catalogue.pipe_labels[pipe], rules[f"roughness.{pipe}"]
        yield Remark("choice", "roughness", OWN_ROUGHNESS.format(pipe=label, value=value, usual=usual))


def _network_choices(study: Study, result: NetworkResult) -> Iterator[Remark]:
    rules, network, hydraulics = study.rules_in_force, result.network, result.hydraulics

    def choice(code: str, wording: Text, part: Part | None = None, **values: object) -> Remark:
        words = wording.format(part=name_of(part, result.catalogue) if part else "", **values)
        return Remark("choice", code, words, place_of(network, part), network.name)

    if network.supply_mbar > rules["limit.low-supply"]:
        yield choice(
            "supply", SUPPLY, supply=network.supply_mbar, limit=result.limit_mbar, usual=rules["limit.drop-total"]
        )
    if network.budget == "total":
        yield choice("budget", TOTAL_BUDGET)
    if not hydraulics.zeta.any():
        yield choice("no-fittings", NO_FITTINGS)
    if capacity := result.inspection.facts.meter_capacity_m3h:
        yield choice("meter", OWN_METER, value=capacity)
    for segment, served in zip(network.segments, hydraulics.flows.served, strict=True):
        if segment.pipe == EXISTING:
            yield choice("custom-pipe", CUSTOM_PIPE, segment, bore=segment.bore_mm, roughness=segment.roughness_mm or 0)
        if hydraulics.limits.split and served > 1 and not segment.riser and 2 * segment.rise_m > segment.length_m:
            yield choice("unmarked-riser", UNMARKED_RISER, segment, rise=segment.rise_m)
    for each in network.appliances:
        implied = (each.power_kw or 0) / rules[estimate_key(each.kind)]
        # Connection values are given to a tenth, so 2.8 m³/h for 24 kW is no choice.
        if each.flow_m3h and each.flow_m3h < min(implied, round(implied, 1)):
            yield choice("low-flow", LOW_FLOW, each, flow=each.flow_m3h, power=each.power_kw, implied=implied)


def _near_limits(result: NetworkResult) -> Iterator[Remark]:
    network, limits = result.network, result.hydraulics.limits
    fields = {
        "velocity": "velocity_ms",
        "drop-total": "total_mbar",
        "drop-mains": "mains_mbar",
        "drop-branch": "branch_mbar",
        "drop-riser": "riser_mbar",
    }
    tighter = replace(limits, **{field: NEAR * getattr(limits, field) for field in fields.values()})
    for finding in broken_limits(network, result.hydraulics, tighter):
        limit, part = getattr(limits, fields[finding.rule]), part_at(network, finding.path)
        if part and finding.value is not None and finding.value <= limit:
            words = NEAR_LIMIT[finding.rule].format(
                part=name_of(part, result.catalogue), value=Beside(finding.value, limit), limit=limit
            )
            yield Remark("near-limit", finding.rule, words, place_of(network, part), network.name)


def _warnings(result: Result) -> list[Remark]:
    """Those that differ only in their place follow each other."""
    alike: dict[str, list[Remark]] = {}
    for each in result.networks:
        for finding in each.findings:
            if finding.severity == "warning" and finding.rule not in _LISTED_AS_CHOICES:
                words, gist = Text(finding.message("en"), finding.message("el")), copy_of(finding, where="").message()
                place = place_of(each.network, part_at(each.network, finding.path))
                alike.setdefault(gist, []).append(Remark("warning", finding.rule, words, place, each.name, gist))
    return [remark for same in alike.values() for remark in same]
