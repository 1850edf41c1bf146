"""The limits of the pipe calculation, and the doubts that go with it."""

from collections.abc import Iterable, Iterator

import numpy as np

from apps.engine.catalogue import EXISTING
from apps.engine.findings import Finding
from apps.engine.inputs import Path
from apps.engine.routes import doubtful_length, parse_route
from apps.engine.rules import BASELINE, RuleSet, Standing
from apps.engine.rules.catalogue_figures import LARGEST_COOKER
from apps.engine.rules.open_limits import open_limit
from apps.engine.study import Network, Study
from apps.engine.study.cases import case_of
from apps.engine.study.gas import gas_of
from apps.engine.study.tree import Positions
from apps.engine.text import Text

from .conditions import Limits
from .flows import Flows, estimate_key, factor_key
from .friction import Floats
from .network import Hydraulics
from .ratings import rating_findings, rating_standings
from .unsized import ZoneResult

VELOCITY = Text("The velocity in segment {where} is {value:.2f} m/s, above the limit of {limit} m/s.")
DROP_TOTAL = Text(
    "The pressure drop from the meter to node {where} is {value:.3f} mbar, above the limit of {limit} mbar."
)
DROP_IN_ZONE = Text(
    "The pressure drop from the regulator at node {start} to node {where} is {value:.3f} mbar, "
    "above the limit of {limit} mbar."
)
NO_GAS = Text("No gas would arrive at node {where}: the drop of {value:.1f} mbar takes all of the {supply} mbar.")
PRESSURE_LOW = Text("The pressure at node {where} is {value:.2f} mbar, below the {limit} mbar that it needs.")
WIDEN_OR_RAISE = Text("Widen the path to it, or raise the pressure of its zone.")
DROP_MAINS = Text(
    "The drop in the mains on the way to node {where} is {value:.3f} mbar, above the limit of {limit} mbar."
)
DROP_BRANCH = Text("The drop in the branch to node {where} is {value:.3f} mbar, above the limit of {limit} mbar.")
DROP_RISER = Text("The drop in the riser {where} is {value:.3f} mbar, above the limit of {limit} mbar.")
WIDEN = Text("Choose a larger size for this segment.")
WIDEN_PATH = Text("Choose a larger size for the segment with the greatest drop on this path.")
CAPPED = Text("Segment {where} ends with no appliance: it counts as capped, with no flow.")
NO_APPLIANCE = Text("The network has no appliance, so no pressure limit was checked.")
SPLIT_IDLE = Text("The split budget has no effect at a supply above {limit} mbar.")
RISER_IDLE = Text("The riser mark of segment {where} has no effect, because the budget is not split.")
TOTAL_CHOSEN = Text("The designer chose the total budget, although the network has more than {limit} appliances.")
ESTIMATED = Text("The connection value at node {where}, {value:.2f} m³/h, is an estimate from the power.")
AS_COMMERCIAL = Text(
    "The appliance at node {where} counts as commercial, since it is a cooker above {limit} m³/h or stands in a "
    "commercial kitchen. The simultaneity factors for homes do not apply to it."
)
NOT_HOMES = Text("Flows are reduced by simultaneity factors for homes, although the building has another use.")
FAR_BELOW_POWER = Text(
    "The connection value at node {where}, {value} m³/h, is less than two thirds of what {power} kW need. Check both."
)
ROUTE_DIFFERS = Text(
    "The route of segment {where} is {route_length} m long and rises {route_rise} m, "
    "but the calculation takes {length} m and {rise} m."
)
ROUTE_DOUBTFUL = Text(
    "In the route of segment {where}, “{typed}” was read as 0{typed}. Type it again, with the zero or without "
    "the decimal sign."
)
_ROUTE_TOLERANCE_M = 0.01
UNCONFIRMED = Text("The result rests on an unconfirmed value. {group}: {label}, {value}{unit}.")


def broken_limits(
    network: Network, hydraulics: Hydraulics, limits: Limits | None = None, *, share: float = 1.0
) -> Iterator[Finding]:
    """Against each zone's own limits, or a `share` of its pressure limits. A limit that is not known is open.

    `limits` takes the place of those of the meter's zone.
    """
    zoning, drops, at_ends = hydraulics.zoning, hydraulics.drops, hydraulics.at_ends
    by_zone = [each.limits.scaled(share) for each in hydraulics.zones]
    by_zone[0] = limits or by_zone[0]

    def bounds(rule: str, zones: Positions) -> Floats:
        found = (each.of(rule) for each in by_zone)
        picked: Floats = np.array([np.inf if limit is None else limit for limit in found])[zones]
        return picked

    yield from _open_limits(network, hydraulics)
    fastest = hydraulics.velocity_limit_ms
    if limits and not hydraulics.velocities:
        fastest = np.where((zoning.of_segment == 0) & np.isfinite(fastest), limits.velocity_ms, fastest)
    on_segments = [("velocity", VELOCITY, drops.velocity_ms, fastest)]
    on_paths = [("drop-total", DROP_TOTAL, at_ends.total)]
    if any(each.split for each in by_zone):
        risers = np.where([segment.riser for segment in network.segments], drops.total_mbar, -np.inf)
        on_segments.append(("drop-riser", DROP_RISER, risers, bounds("drop-riser", zoning.of_segment)))
        on_paths += [("drop-mains", DROP_MAINS, at_ends.mains), ("drop-branch", DROP_BRANCH, at_ends.branch)]
    for rule, wording, values, most in on_segments:
        for index, value, limit in _above(values, most):
            name = network.segments[index].name
            yield Finding(rule, "error", wording, name, ("segments", index), value, limit, WIDEN)
    for rule, wording, values in on_paths:
        most = bounds(rule, zoning.of_end)
        if rule == "drop-total":
            # Whatever the rule set allows or leaves open, no drop may take the whole pressure.
            most = np.minimum(most, hydraulics.end_supply_mbar)
        most[hydraulics.idle_ends] = np.inf
        yield from _on_paths(hydraulics, rule, wording, _above(values, most))
    yield from _below_minimum(hydraulics, share)


def _on_paths(
    hydraulics: Hydraulics, rule: str, wording: Text, breaches: Iterable[tuple[int, float, float]]
) -> Iterator[Finding]:
    zoning, ends = hydraulics.zoning, hydraulics.zoning.ends
    for end, value, limit in breaches:
        zone, words = hydraulics.zone_at(end).zone, wording
        if rule == "drop-total":
            words = NO_GAS if value >= zone.supply_mbar else wording if zone.regulator is None else DROP_IN_ZONE
        details = {"start": zone.node, "supply": zone.supply_mbar}
        yield Finding(rule, "error", words, ends[end].node, zoning.path_of(end), value, limit, WIDEN_PATH, details)


def minimums_mbar(network: Network) -> dict[int, float]:
    """The least pressure of each end that states one."""
    given = [each.min_mbar for each in network.appliances] + [each.min_inlet_mbar for each in network.regulators]
    return {end: least for end, least in enumerate(given) if least is not None}


def spare_mbar(supply_mbar: float, minimum_mbar: float, share: float) -> float:
    """The drop that a minimum leaves, less the margin. Where only buoyancy can reach the minimum, there is none."""
    spare = supply_mbar - minimum_mbar
    return min(spare, spare * share)


def _below_minimum(hydraulics: Hydraulics, share: float) -> Iterator[Finding]:
    zoning, ends = hydraulics.zoning, hydraulics.zoning.ends
    for end, least in minimums_mbar(hydraulics.network).items():
        supply, pressure = float(hydraulics.end_supply_mbar[end]), float(hydraulics.end_pressure_mbar[end])
        needed = least if share == 1 else supply - spare_mbar(supply, least, share)
        if not pressure >= needed and end not in hydraulics.idle_ends:
            place = ends[end].node, zoning.path_of(end)
            yield Finding("pressure-low", "error", PRESSURE_LOW, *place, max(pressure, 0.0), needed, WIDEN_OR_RAISE)


def open_zone_limits(zones: Iterable[ZoneResult]) -> Iterator[Finding]:
    for each in zones:
        regulator = each.zone.regulator
        path: Path = ("supply_mbar",) if regulator is None else ("regulators", regulator, "outlet_mbar")
        for rule, limit in each.limits.found.items():
            if limit.value is None and each.zone.segments:
                yield open_limit(rule, f"limit.{rule}", limit.lacks, "" if regulator is None else each.zone.node, path)


def _open_limits(network: Network, hydraulics: Hydraulics) -> Iterator[Finding]:
    yield from open_zone_limits(hydraulics.zones)
    for limit, (first, *_) in hydraulics.velocities:
        if limit.value is None:
            yield open_limit(
                "velocity", "limit.velocity", limit.lacks, network.segments[first].name, ("segments", first)
            )


def _above(values: Floats, limits: Floats) -> Iterable[tuple[int, float, float]]:
    # Negated, so that a NaN could never pass.
    positions = (~(values <= limits)).nonzero()[0]
    if not positions.size:
        return ()
    return zip(positions.tolist(), values[positions].tolist(), limits[positions].tolist(), strict=True)


def hydraulic_standings(study: Study, network: Network, hydraulics: Hydraulics) -> set[Standing]:
    rules = study.rules_in_force
    estimates = {estimate_key(each.kind) for each in network.appliances if each.flow_m3h is None}
    figures = map(rules.figure, _figures_used(study, network, hydraulics.flows) | estimates)
    of_zones = (limit for each in hydraulics.zones for limit in each.limits.found.values())
    limits = (*of_zones, *(limit for limit, _ in hydraulics.velocities), *figures)
    return {limit.standing for limit in limits if limit and limit.value is not None} | rating_standings(rules, network)


def doubts(study: Study, network: Network, hydraulics: Hydraulics) -> Iterator[Finding]:
    rules, flows = study.rules_in_force, hydraulics.flows
    if not network.appliances:
        yield Finding("no-appliance", "open", NO_APPLIANCE, path=("appliances",))
    yield from rating_findings(rules, network, hydraulics)
    yield from _budget_doubts(rules, network, hydraulics)
    if idle := set((flows.served == 0).nonzero()[0].tolist()):
        for index in sorted(idle.difference(network.tree.parent)):
            yield Finding("capped-end", "warning", CAPPED, network.segments[index].name, ("segments", index))
    estimated = [(index, each) for index, each in enumerate(network.appliances) if each.flow_m3h is None]
    for index, each in estimated:
        value = flows.connection_m3h[index]
        yield Finding("flow-estimated", "warning", ESTIMATED, each.node, ("appliances", index), value)
    for index in flows.as_commercial:
        place = network.appliances[index].node, ("appliances", index)
        yield Finding("counts-as-commercial", "warning", AS_COMMERCIAL, *place, limit=rules[LARGEST_COOKER])
    homes = case_of(study, network)["building_use"] in (None, "dwelling")
    if not homes and any(factors.min() < 1 for _, _, factors in flows.loads.values()):
        yield Finding("simultaneity-not-homes", "warning", NOT_HOMES)
    yield from _contradictions(rules, network)
    for warning in gas_of(study).warnings:
        yield Finding("gas-composition", "warning", Text.same("{warning}"), details={"warning": warning})
    used = _figures_used(study, network, flows) | {estimate_key(each.kind) for _, each in estimated}
    for key in rules.unconfirmed:
        if key in used or key.startswith(("limit.", "gas.")):
            yield unconfirmed(key, rules[key])


def _contradictions(rules: RuleSet, network: Network) -> Iterator[Finding]:
    """Two figures for one thing that disagree: a slip in the one that is calculated could give a wrong pass."""
    for index, each in enumerate(network.appliances):
        # At 8.5 kW for each m³/h, this is 12.75 kWh/m³: more heat than natural gas gives.
        if each.power_kw and each.flow_m3h and 1.5 * each.flow_m3h * rules[estimate_key(each.kind)] < each.power_kw:
            place, details = (each.node, ("appliances", index)), {"power": each.power_kw}
            yield Finding("flow-below-power", "open", FAR_BELOW_POWER, *place, each.flow_m3h, details=details)
    for index, segment in enumerate(network.segments):
        if segment.route:
            route, length, rise = parse_route(segment.route), segment.length_m, segment.rise_m
            if max(abs(route.length_m - length), abs(route.rise_m - rise)) > _ROUTE_TOLERANCE_M:
                details = {"route_length": route.length_m, "route_rise": route.rise_m, "length": length, "rise": rise}
                yield Finding(
                    "route-differs", "warning", ROUTE_DIFFERS, segment.name, ("segments", index), details=details
                )
            if typed := doubtful_length(segment.route):
                place = segment.name, ("segments", index)
                yield Finding("route-doubtful", "warning", ROUTE_DOUBTFUL, *place, details={"typed": typed})


def _budget_doubts(rules: RuleSet, network: Network, hydraulics: Hydraulics) -> Iterator[Finding]:
    low = [each for each in hydraulics.zones if each.supply_mbar <= rules["limit.low-supply"]]
    if network.budget == "split" and not low:
        yield Finding("split-no-effect", "warning", SPLIT_IDLE, path=("budget",), limit=rules["limit.low-supply"])
    if network.budget == "total" and any(each.fed > rules["limit.split-above"] for each in low):
        yield Finding("total-chosen", "warning", TOTAL_CHOSEN, path=("budget",), limit=rules["limit.split-above"])
    for index in [index for index, segment in enumerate(network.segments) if segment.riser]:
        if not hydraulics.zone_of(index).limits.split:
            yield Finding("riser-no-effect", "warning", RISER_IDLE, network.segments[index].name, ("segments", index))


def unconfirmed(key: str, value: float) -> Finding:
    definition = BASELINE[key]
    details = {"group": definition.group, "label": definition.label, "unit": f" {definition.unit}".rstrip()}
    return Finding("unconfirmed", "warning", UNCONFIRMED, value=value, details=details)


def _figures_used(study: Study, network: Network, flows: Flows) -> set[str]:
    used = {
        f"roughness.{pipe}"
        for pipe in {segment.pipe for segment in network.segments} - {*study.pipe_roughness_mm, EXISTING}
    }
    fittings = set().union(*[segment.fittings for segment in network.segments]).difference(study.fitting_zeta)
    used.update(f"zeta.{name}" for name in fittings)
    if "meter-connection" in fittings:
        used.update(("zeta.meter-connection-large", "zeta.meter-connection-large-above"))
    if study.simultaneity == "table":
        for kind, (counts, _, _) in flows.loads.items():
            served = {1, *np.unique(counts).tolist()} - {0}
            used.update(factor_key(kind, int(count), study.rules_in_force) for count in served)
    return used
