"""What a reviewer should see first: warnings, choices that can ease a verdict, and figures near their limit."""

from collections.abc import Iterator
from dataclasses import dataclass

from msgspec.structs import replace as copy_of

from apps.drawing.plans.sheets import has_plans
from apps.engine import Result, Study
from apps.engine.catalogue import EXISTING
from apps.engine.hydraulics.checks import broken_limits
from apps.engine.hydraulics.drops import device_drops
from apps.engine.hydraulics.flows import estimate_key
from apps.engine.hydraulics.ratings import REGULATOR as REGULATOR_AT
from apps.engine.results import NetworkResult
from apps.engine.rounding import Beside
from apps.engine.routes.rooms import plan_doubts
from apps.engine.study.equipment import DEVICE_KINDS
from apps.engine.study.gas import gas_of
from apps.engine.study.own_text import MODES, SECTIONS
from apps.engine.text import Text

from .places import WHOLE_STUDY, Part, Place, name_of, part_at, place_of
from .unusual_rooms import room_notes

NEAR = 0.9
"""The share of a limit from which a figure is pointed out. It decides no verdict."""

SIMULTANEITY = Text("Flows are reduced by the table's simultaneity factors.")
OWN_GAS = Text(
    "The study has its own gas: {density:.4g} kg/m³ and {viscosity:.3g} m²/s, "
    "where the rule set has {usual_density:.4g} kg/m³ and {usual_viscosity:.3g} m²/s."
)
OWN_TEXT = Text("The description has the designer's own text, which no check reads. {section} ({mode}): “{text}”")
OWN_ZETA = Text("{fitting}: ζ = {value}, where the rule set has {usual}.")
OWN_ROUGHNESS = Text("{pipe}: a roughness of {value} mm, where the rule set has {usual} mm.")
SUPPLY = Text("The supply is {supply} mbar, so the allowed drop is {limit:.4g} mbar in place of {usual} mbar.")
TOTAL_BUDGET = Text("The total budget was chosen, so mains, branches and risers have no limits of their own.")
NO_FITTINGS = Text("The network has no local losses at all.")
OWN_METER = Text("The meter's greatest flow is the designer's own figure: {value} m³/h.")
CUSTOM_PIPE = Text("{part}: a pipe outside the catalogue, with a bore of {bore} mm and a roughness of {roughness} mm.")
UNMARKED_RISER = Text("{part}: a main that rises {rise} m, but is not marked as a riser.")
LOW_FLOW = Text("{part}: {flow} m³/h, where {power} kW imply {implied:.2f} m³/h.")
REGULATOR = Text("{part}: a regulator at node {node} lowers the pressure from {before} to {outlet} mbar.")
ZONE = Text("{part}: after its regulator, the allowed drop is {limit:.4g} mbar in place of {usual} mbar.")
DEVICE = Text("{part}: {kind}, with a loss of {drop:.3f} mbar by the designer's data.")
OWN_MAXIMUM = Text("{part}: it passes on its stated maximum of {own} mbar, where {usual} mbar is usual.")
OWN_MINIMUM = Text("{part}: it passes on its stated minimum of {own} mbar, where {usual} mbar is usual.")
NEAR_LIMIT = {
    "velocity": Text("{part}: velocity {value:.2f} of {limit} m/s."),
    "drop-total": Text("{part}: drop {value:.3f} of {limit} mbar."),
    "drop-mains": Text("{part}: drop in the mains {value:.3f} of {limit} mbar."),
    "drop-branch": Text("{part}: drop in the branch {value:.3f} of {limit} mbar."),
    "drop-riser": Text("{part}: drop in the riser {value:.3f} of {limit} mbar."),
}
_LISTED_AS_CHOICES = ("total-chosen",)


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
    choices += [each for network in result.networks for each in _equipment_choices(result.study, network)]
    near = [each for network in result.networks for each in _near_limits(network)]
    for each in result.networks:
        for kind, code, words, part in room_notes(each, NEAR):
            remark = Remark(kind, code, words, place_of(each.network, part), each.name)
            (choices if kind == "choice" else near).append(remark)
    return [*_against_plans(result), *_warnings(result), *_study_choices(result.study), *choices, *near]


def _against_plans(result: Result) -> Iterator[Remark]:
    """The verdict goes by what is typed, while the reviewer's eye goes by the plan."""
    study = result.study
    for network in study.networks if has_plans(result) else ():
        for doubt in plan_doubts(network, study.floors, study.rooms):
            yield Remark("warning", "plan-differs", doubt, place_of(network), network.name)


def _study_choices(study: Study) -> Iterator[Remark]:
    rules = study.rules_in_force
    if study.simultaneity == "table":
        yield Remark("choice", "simultaneity", SIMULTANEITY)
    for own in study.own_text:
        words = OWN_TEXT.format(section=SECTIONS[own.section], mode=MODES[own.mode].lower(), text=own.text)
        yield Remark("choice", "own-text", words)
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

    limit, usual = hydraulics.limits.of("drop-total"), _usual_drop(result)
    if network.supply_mbar > rules["limit.low-supply"] and limit and usual and limit != usual:
        yield choice("supply", SUPPLY, supply=network.supply_mbar, limit=limit, usual=usual)
    if network.budget == "total":
        yield choice("budget", TOTAL_BUDGET)
    if not hydraulics.zeta.any():
        yield choice("no-fittings", NO_FITTINGS)
    if capacity := result.inspection.facts.meter_capacity_m3h:
        yield choice("meter", OWN_METER, value=capacity)
    for index, (segment, served) in enumerate(zip(network.segments, hydraulics.flows.served, strict=True)):
        if segment.pipe == EXISTING:
            yield choice("custom-pipe", CUSTOM_PIPE, segment, bore=segment.bore_mm, roughness=segment.roughness_mm or 0)
        is_main = served > 1 and hydraulics.zone_of(index).limits.split
        if is_main and not segment.riser and 2 * segment.rise_m > segment.length_m:
            yield choice("unmarked-riser", UNMARKED_RISER, segment, rise=segment.rise_m)
    for each in network.appliances:
        implied = (each.power_kw or 0) / rules[estimate_key(each.kind)]
        # Connection values are given to a tenth, so 2.8 m³/h for 24 kW is no choice.
        if each.flow_m3h and each.flow_m3h < min(implied, round(implied, 1)):
            yield choice("low-flow", LOW_FLOW, each, flow=each.flow_m3h, power=each.power_kw, implied=implied)


def _equipment_choices(study: Study, result: NetworkResult) -> Iterator[Remark]:
    """A maker's figure is the designer's word: Aerio cannot check it, and it decides a verdict."""
    rules, network = study.rules_in_force, result.network

    def choice(code: str, wording: Text, part: Part, **values: object) -> Remark:
        words = wording.format(part=name_of(part, result.catalogue), **values)
        return Remark("choice", code, words, place_of(network, part), network.name)

    for each, inlet, zone in zip(network.regulators, result.hydraulics.zoning.inlets, result.zones[1:], strict=True):
        figures = {"node": each.node, "before": result.segments[inlet].supply_mbar, "outlet": each.outlet_mbar}
        yield choice("regulator", REGULATOR, network.segments[inlet], **figures)
        if (limit := zone.limits.of("drop-total")) and (usual := _usual_drop(result)) and limit > usual:
            yield choice("supply", ZONE, network.segments[inlet], limit=limit, usual=usual)
    for index in result.hydraulics.with_devices:
        segment, medium = network.segments[index], result.hydraulics.zone_of(index).medium
        drops = device_drops(medium, segment, result.segments[index].flow_m3h)
        for device, drop in zip(segment.devices, drops, strict=True):
            if drop:
                yield choice("device", DEVICE, segment, kind=DEVICE_KINDS[device.kind], drop=drop)
    least, most = rules["appliance.min-pressure"], rules["appliance.max-pressure"]
    for end, (appliance, arriving) in enumerate(zip(network.appliances, result.appliances, strict=True)):
        if appliance.max_mbar and most < result.hydraulics.zone_at(end).supply_mbar <= appliance.max_mbar:
            yield choice("appliance-pressure", OWN_MAXIMUM, appliance, own=appliance.max_mbar, usual=most)
        if appliance.min_mbar and appliance.min_mbar <= arriving.pressure_mbar < least:
            yield choice("appliance-pressure", OWN_MINIMUM, appliance, own=appliance.min_mbar, usual=least)


def _usual_drop(result: NetworkResult) -> float | None:
    """What the rule set would allow this network at a low supply."""
    survey = result.inspection.of_network
    limit = survey.rules.limit("limit.drop-total", {**survey.case, "supply_mbar": survey.rules["limit.low-supply"]})
    return limit.value if limit else None


def _near_limits(result: NetworkResult) -> Iterator[Remark]:
    network, hydraulics = result.network, result.hydraulics

    def remark(rule: str, part: Part, value: float, limit: float, name: Text | None = None) -> Remark:
        words = NEAR_LIMIT[rule].format(
            part=name or name_of(part, result.catalogue), value=Beside(value, limit), limit=limit
        )
        return Remark("near-limit", rule, words, place_of(network, part), network.name)

    fastest = hydraulics.velocity_limit_ms.tolist()
    for segment, figures, most in zip(network.segments, result.segments, fastest, strict=True):
        if NEAR * most < figures.velocity_ms <= most:
            yield remark("velocity", segment, figures.velocity_ms, most)
    for finding in broken_limits(network, hydraulics, share=NEAR):
        if finding.rule.startswith("drop-") and finding.value is not None:
            table, index = finding.path[0], int(finding.path[1])
            last = index if table == "segments" else result.path_to(finding.path)[-1]
            limit = hydraulics.zone_of(last).limits.of(finding.rule)
            if limit is not None and finding.value <= limit:
                name = REGULATOR_AT.format(where=finding.where) if table == "regulators" else None
                part = network.appliances[index] if table == "appliances" else network.segments[last]
                yield remark(finding.rule, part, finding.value, limit, name)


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
