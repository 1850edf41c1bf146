"""The limits of the pipe calculation, and the doubts that go with it."""

from collections.abc import Iterator

import numpy as np

from apps.engine.findings import Finding
from apps.engine.routes import doubtful_length, parse_route
from apps.engine.rules import BASELINE, RuleSet, Standing
from apps.engine.rules.open_limits import open_limit
from apps.engine.study import Network, Study
from apps.engine.study.gas import gas_of
from apps.engine.text import Text

from .conditions import Limits
from .flows import Flows, estimate_key, factor_key
from .friction import Floats
from .network import Hydraulics

VELOCITY = Text("The velocity in segment {where} is {value:.2f} m/s, above the limit of {limit} m/s.")
DROP_TOTAL = Text(
    "The pressure drop from the meter to node {where} is {value:.3f} mbar, above the limit of {limit} mbar."
)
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
FAR_BELOW_POWER = Text(
    "The connection value at node {where}, {value} m³/h, is less than half of what {power} kW need. Check both."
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


def broken_limits(network: Network, hydraulics: Hydraulics, limits: Limits | None = None) -> Iterator[Finding]:
    """Against the network's own limits, unless tighter ones are given. A limit that is not known is open."""
    own, drops, sums = hydraulics.limits, hydraulics.drops, hydraulics.sums
    limits = limits or own
    yield from _open_limits(network, hydraulics)
    fastest = hydraulics.velocity_limit_ms if hydraulics.velocities else np.array(limits.velocity_ms)
    on_segments = [("velocity", VELOCITY, drops.velocity_ms, fastest)]
    on_paths = [("drop-total", DROP_TOTAL, sums.total, limits.total_mbar)]
    if limits.split:
        risers = np.where([segment.riser for segment in network.segments], drops.total_mbar, -np.inf)
        on_segments.append(("drop-riser", DROP_RISER, risers, np.array(limits.riser_mbar)))
        on_paths.append(("drop-mains", DROP_MAINS, sums.mains, limits.mains_mbar))
        on_paths.append(("drop-branch", DROP_BRANCH, sums.branch, limits.branch_mbar))
    for rule, wording, values, bounds in on_segments:
        for index, value in () if own.is_open(rule) else _above(values, bounds):
            name, limit = network.segments[index].name, float(bounds[index] if bounds.ndim else bounds)
            yield Finding(rule, "error", wording, name, ("segments", index), value, limit, WIDEN)
    feeders = np.array(network.tree.feeder, dtype=np.intp)
    for rule, wording, values, limit in on_paths:
        for index, value in () if own.is_open(rule) else _above(values[feeders], limit):
            node = network.appliances[index].node
            yield Finding(rule, "error", wording, node, ("appliances", index), value, limit, WIDEN_PATH)


def _open_limits(network: Network, hydraulics: Hydraulics) -> Iterator[Finding]:
    for rule, limit in hydraulics.limits.found.items():
        if limit.value is None:
            yield open_limit(rule, f"limit.{rule}", limit.lacks, path=("supply_mbar",))
    for limit, (first, *_) in hydraulics.velocities:
        if limit.value is None:
            yield open_limit(
                "velocity", "limit.velocity", limit.lacks, network.segments[first].name, ("segments", first)
            )


def _above(values: Floats, limit: float | Floats) -> Iterator[tuple[int, float]]:
    # Negated, so that a NaN could never pass.
    positions = (~(values <= limit)).nonzero()[0]
    return zip(positions.tolist(), values[positions].tolist(), strict=True)


def hydraulic_standings(study: Study, network: Network, hydraulics: Hydraulics) -> set[Standing]:
    rules = study.rules_in_force
    estimates = {estimate_key(each.kind) for each in network.appliances if each.flow_m3h is None}
    figures = map(
        rules.figure, filter(BASELINE.__contains__, _figures_used(study, network, hydraulics.flows) | estimates)
    )
    limits = (*hydraulics.limits.found.values(), *(limit for limit, _ in hydraulics.velocities), *figures)
    return {limit.standing for limit in limits if limit and limit.value is not None}


def doubts(study: Study, network: Network, hydraulics: Hydraulics) -> Iterator[Finding]:
    rules, flows = study.rules_in_force, hydraulics.flows
    if not network.appliances:
        yield Finding("no-appliance", "open", NO_APPLIANCE, path=("appliances",))
    yield from _budget_doubts(rules, network, hydraulics.limits)
    if idle := set((flows.served == 0).nonzero()[0].tolist()):
        for index in sorted(idle.difference(network.tree.parent)):
            yield Finding("capped-end", "warning", CAPPED, network.segments[index].name, ("segments", index))
    estimated = [(index, each) for index, each in enumerate(network.appliances) if each.flow_m3h is None]
    for index, each in estimated:
        value = flows.connection_m3h[index]
        yield Finding("flow-estimated", "warning", ESTIMATED, each.node, ("appliances", index), value)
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
        if each.power_kw and each.flow_m3h and 2 * each.flow_m3h * rules[estimate_key(each.kind)] < each.power_kw:
            place, details = (each.node, ("appliances", index)), {"power": each.power_kw}
            yield Finding("flow-below-power", "warning", FAR_BELOW_POWER, *place, each.flow_m3h, details=details)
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


def _budget_doubts(rules: RuleSet, network: Network, limits: Limits) -> Iterator[Finding]:
    low = network.supply_mbar <= rules["limit.low-supply"]
    if network.budget == "split" and not limits.split:
        yield Finding("split-no-effect", "warning", SPLIT_IDLE, path=("budget",), limit=rules["limit.low-supply"])
    if network.budget == "total" and low and len(network.appliances) > rules["limit.split-above"]:
        yield Finding("total-chosen", "warning", TOTAL_CHOSEN, path=("budget",), limit=rules["limit.split-above"])
    if not limits.split:
        for index in [index for index, segment in enumerate(network.segments) if segment.riser]:
            yield Finding("riser-no-effect", "warning", RISER_IDLE, network.segments[index].name, ("segments", index))


def unconfirmed(key: str, value: float) -> Finding:
    definition = BASELINE[key]
    details = {"group": definition.group, "label": definition.label, "unit": f" {definition.unit}".rstrip()}
    return Finding("unconfirmed", "warning", UNCONFIRMED, value=value, details=details)


def _figures_used(study: Study, network: Network, flows: Flows) -> set[str]:
    used = {f"roughness.{pipe}" for pipe in {segment.pipe for segment in network.segments}}
    fittings = set().union(*[segment.fittings for segment in network.segments]).difference(study.fitting_zeta)
    used.update(f"zeta.{name}" for name in fittings)
    if "meter-connection" in fittings:
        used.update(("zeta.meter-connection-large", "zeta.meter-connection-large-above"))
    if study.simultaneity == "table":
        for kind, (counts, _, _) in flows.loads.items():
            used.update(factor_key(kind, int(count)) for count in {1, *np.unique(counts).tolist()})
    return used
