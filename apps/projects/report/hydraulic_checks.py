"""The rows of the checks' table for velocities, drops and ratings."""

import math
from collections.abc import Iterator

from apps.engine.hydraulics.unsized import ZoneResult
from apps.engine.results import NetworkResult
from apps.engine.text import Text

from .blocks import Row, joined, number
from .equipment import outcome_of
from .naming import state_cell

DEMANDS = {
    "velocity": Text("Velocity at most {limit} m/s."),
    "drop-total": Text("Drop from the meter to each appliance at most {limit} mbar."),
    "drop-mains": Text("Drop in the mains at most {limit} mbar."),
    "drop-branch": Text("Drop in each branch at most {limit} mbar."),
    "drop-riser": Text("Drop in each riser at most {limit} mbar."),
}
TO_EACH_END = Text("Drop to each appliance and regulator at most {limit} mbar.")
IN_ZONE = Text("Zone of {supply} mbar, from node {node}. {demand}")
UNKNOWN = Text("{demand} The rule set does not give this limit.")
RATINGS = {
    "pressure-low": Text("Each appliance and regulator gets at least its lowest pressure."),
    "pressure-high": Text("No appliance, regulator or device gets more than its highest pressure."),
    "device-flow": Text("No regulator or device carries more than its greatest flow."),
    "device-loss": Text("The loss of each device is counted."),
    "regulator-inlet": Text("At each regulator at least its outlet pressure arrives."),
    "regulator-vent": Text("No regulator vents into the building."),
    "regulator-shut-off": Text(
        "A regulator has a safety shut-off where the pressure before it could harm an appliance."
    ),
}
OF_APPLIANCES = {
    "pressure-low": Text("Each appliance gets at least its lowest pressure."),
    "pressure-high": Text("No appliance or device gets more than its highest pressure."),
    "device-flow": Text("No device carries more than its greatest flow."),
}
"""For a network with no regulator."""


def hydraulic_rows(result: NetworkResult) -> Iterator[Row]:
    for zone in result.zones:
        for rule, limit, value in _compared(result, zone):
            wording = TO_EACH_END if rule == "drop-total" and result.regulators else DEMANDS[rule]
            demand = UNKNOWN.format(demand=wording.format(limit="…")) if limit is None else wording.format(limit=limit)
            yield [
                IN_ZONE.format(supply=zone.supply_mbar, node=zone.zone.node, demand=demand)
                if result.regulators
                else demand,
                joined([number(value, 2, limit), "m/s" if rule == "velocity" else "mbar"], " "),
                state_cell("open" if limit is None else "pass" if value <= limit else "error"),
            ]
    for rule in _ratings_applied(result):
        demand = (RATINGS if result.regulators else RATINGS | OF_APPLIANCES)[rule]
        rules = (rule, "device-pressure") if rule == "pressure-high" else (rule,)
        yield [demand, "", outcome_of([finding for finding in result.findings if finding.rule in rules])]


def _compared(result: NetworkResult, zone: ZoneResult) -> Iterator[tuple[str, float | None, float]]:
    """Each limit of the zone, with the greatest value that it holds for."""
    hydraulics, rows, limits = result.hydraulics, zone.zone.segments, zone.limits
    fastest: dict[float, float] = {}
    for limit, velocity in zip(hydraulics.velocity_limit_ms[rows], hydraulics.drops.velocity_ms[rows], strict=True):
        fastest[float(limit)] = max(fastest.get(limit, 0.0), float(velocity))
    yield from (("velocity", None if math.isinf(limit) else limit, value) for limit, value in fastest.items())
    ends = [*zone.zone.appliances, *(len(result.appliances) + index for index in zone.zone.regulators)]
    ends, at = [end for end in ends if end not in hydraulics.idle_ends], hydraulics.at_ends
    drops = {"drop-total": at.total[ends]}
    if limits.split:
        risers = hydraulics.drops.total_mbar[[index for index in rows if result.network.segments[index].riser]]
        drops |= {"drop-mains": at.mains[ends], "drop-branch": at.branch[ends], "drop-riser": risers}
    yield from ((rule, limits.of(rule), float(values.max())) for rule, values in drops.items() if rows and values.size)


def _ratings_applied(result: NetworkResult) -> list[str]:
    devices = [device for segment in result.network.segments for device in segment.devices]
    applies = {
        "pressure-low": result.appliances,
        "pressure-high": result.appliances,
        "device-flow": result.regulators or any(each.max_flow_m3h for each in devices),
        "device-loss": any(each.resistance for each in devices)
        or any(f.rule == "device-loss" for f in result.findings),
    }
    return [rule for rule in RATINGS if applies.get(rule, result.regulators)]
