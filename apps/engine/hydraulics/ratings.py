"""Holds regulators, devices and appliances against their makers' ratings. No choice of pipe size mends these."""

from collections.abc import Iterator

import numpy as np

from apps.engine.findings import Finding
from apps.engine.inputs import Path
from apps.engine.rules import RuleSet, Standing
from apps.engine.study import Network
from apps.engine.study.equipment import DEVICE_KINDS, WITH_LOSS, Regulator
from apps.engine.text import Text

from .drops import zeta_of
from .network import Hydraulics

REGULATOR = Text("Regulator at node {where}")
DEVICE = Text("{kind} in segment {where}")
APPLIANCE = Text("Appliance at node {where}")

TOO_HIGH = Text("{what}: the pressure of {value} mbar is above the {limit} mbar for which it is made.")
TOO_MUCH = Text("{what}: the peak flow of {value:.2f} m³/h is above the {limit} m³/h for which it is made.")
NO_MIN_INLET = Text("{what}: its lowest inlet pressure is not given.")
NO_MAX_INLET = Text("{what}: its highest inlet pressure is not given.")
NO_MAX_FLOW = Text("{what}: its greatest flow is not given.")
NO_MAX_PRESSURE = Text("{what}: its highest pressure is not given, so its {value} mbar were not checked.")
NO_LOSS = Text("{what}: its loss is not known, so the drops leave it out.")
LOW_LOSS = Text("{what}: its loss is unusually small for this pipe: a ζ of only {value:.2g}.")
ABOVE_USUAL = Text("{what}: its highest pressure is not given, and {value} mbar is above the usual {limit} mbar.")
BELOW_USUAL = Text("{what}: its lowest pressure is not given, and {value:.2f} mbar is below the usual {limit} mbar.")
STARVED = Text("{what}: only {value:.2f} mbar arrive, so it cannot give its outlet of {limit} mbar.")
NO_VENT = Text("{what}: the study does not say where it vents.")
VENTS_INDOORS = Text("{what}: it would release gas indoors. Aerio knows no rule that allows this.")
NO_SHUT_OFF = Text(
    "{what}: it has no safety shut-off. If it fails, {value} mbar reach an appliance made for at most {limit} mbar."
)
SHUT_OFF_UNKNOWN = Text(
    "{what}: the study does not say whether it has a safety shut-off. "
    "It needs one, as the {value} mbar before it are above an appliance's {limit} mbar."
)

FROM_DATA_SHEET = Text("Give it from the maker's data sheet.")
GIVE_LOSS = Text("Give its Kv, or one point of the maker's curve.")
CHECK_LOSS = Text("Check its Kv, or its point of the curve, against the data sheet for this size.")
CHOOSE_ANOTHER = Text("Choose one that is made for this.")
LOWER_IT = Text("Put a regulator before the appliance, or choose one that is made for this pressure.")
RATING_OR_REGULATOR = Text("Give the pressure from its rating plate, or put a regulator before it.")
RATING_OR_PRESSURE = Text("Give the pressure from its rating plate, or raise the pressure that reaches it.")
TRUE_MINIMUM = Text("Give its true lowest inlet pressure, which is above its outlet, and widen the path to it.")
ANSWER = Text("Answer it on the regulator's row.")
VENT_OUTSIDE = Text("Lead its vent outdoors, or choose a regulator that needs none.")
ADD_SHUT_OFF = Text("Choose a regulator with a safety shut-off.")

_ANY_DEVICE_MBAR = 100
"""Our own. Many valves and meters are made for no more."""
_LEAST_ZETA = 0.2
"""Our own. A valve, a filter or a meter loses more than this, so less is mostly a slip in its Kv."""
_FLOW_DIGITS = 9
"""A sum of flows is rounded to these, or 0.1 + 3.9 m³/h could exceed a rating of 4."""


def rating_findings(rules: RuleSet, network: Network, hydraulics: Hydraulics) -> Iterator[Finding]:
    yield from _of_appliances(rules, network, hydraulics)
    weakest = _weakest_fed(rules, network, hydraulics)
    for index, regulator in enumerate(network.regulators):
        yield from _of_regulator(regulator, index, hydraulics, weakest[index])
    for index in hydraulics.with_devices:
        yield from _of_devices(network, index, hydraulics)


def rating_standings(rules: RuleSet, network: Network) -> set[Standing]:
    assumed = {
        "appliance.min-pressure": any(each.min_mbar is None for each in network.appliances),
        "appliance.max-pressure": any(each.max_mbar is None for each in network.appliances),
    }
    standings = {figure.standing for key, used in assumed.items() if used and (figure := rules.figure(key))}
    # The rule on the safety shut-off is ours.
    return standings | {"own"} if network.regulators else standings


class _Rated:
    """One thing that has ratings, and its place in the study."""

    def __init__(self, name: Text, where: str, path: Path, kind: Text | None = None) -> None:
        self.where, self.path, self.details = where, path, {"what": name.format(where=where, kind=kind)}

    def open(self, rule: str, field: str, wording: Text, remedy: Text, *figures: float) -> Finding:
        value, limit = figures or (None, None)
        return Finding(rule, "open", wording, self.where, (*self.path, field), value, limit, remedy, self.details)

    def warning(self, rule: str, field: str, wording: Text, remedy: Text, value: float) -> Finding:
        return Finding(rule, "warning", wording, self.where, (*self.path, field), value, None, remedy, self.details)

    def error(self, rule: str, field: str, wording: Text, remedy: Text, value: float, limit: float) -> Finding:
        return Finding(rule, "error", wording, self.where, (*self.path, field), value, limit, remedy, self.details)


def _of_appliances(rules: RuleSet, network: Network, hydraulics: Hydraulics) -> Iterator[Finding]:
    least, most = rules["appliance.min-pressure"], rules["appliance.max-pressure"]
    count = len(network.appliances)
    supplies, arriving = hydraulics.end_supply_mbar[:count], hydraulics.end_pressure_mbar[:count]
    highest = np.array([each.max_mbar or most for each in network.appliances])
    for index in ((supplies > highest) | (arriving < least)).nonzero()[0].tolist():
        each, supply, pressure = network.appliances[index], float(supplies[index]), float(arriving[index])
        rated = _Rated(APPLIANCE, each.node, ("appliances", index))
        if each.max_mbar is None and supply > most:
            yield rated.open("pressure-high", "max_mbar", ABOVE_USUAL, RATING_OR_REGULATOR, supply, most)
        elif each.max_mbar is not None and supply > each.max_mbar:
            yield rated.error("pressure-high", "max_mbar", TOO_HIGH, LOWER_IT, supply, each.max_mbar)
        if each.min_mbar is None and pressure < least:
            yield rated.open("pressure-low", "min_mbar", BELOW_USUAL, RATING_OR_PRESSURE, max(pressure, 0.0), least)


def _weakest_fed(rules: RuleSet, network: Network, hydraulics: Hydraulics) -> list[float]:
    """For each regulator, the lowest maximum among all the appliances after it, through later regulators too."""
    if not network.regulators:
        return []
    negated = np.full(len(network.segments), -np.inf)
    maxima = [-(each.max_mbar or rules["appliance.max-pressure"]) for each in network.appliances]
    np.maximum.at(negated, np.array(network.tree.feeder, dtype=np.intp), maxima)
    return list((-network.tree.most_below(negated)[hydraulics.zoning.inlets]).tolist())


def _of_regulator(regulator: Regulator, index: int, hydraulics: Hydraulics, weakest_mbar: float) -> Iterator[Finding]:
    rated, before = _Rated(REGULATOR, regulator.node, ("regulators", index)), hydraulics.zoning.inlet_mbar(index)
    flow = round(hydraulics.regulators[index].flow_m3h, _FLOW_DIGITS)
    arriving = hydraulics.regulators[index].inlet_mbar
    # Otherwise a regulator with too low a minimum would hand back the pressure that the pipes before it lost.
    if (regulator.min_inlet_mbar or 0) <= arriving < regulator.outlet_mbar:
        yield rated.error("regulator-inlet", "min_inlet_mbar", STARVED, TRUE_MINIMUM, arriving, regulator.outlet_mbar)
    if regulator.min_inlet_mbar is None:
        yield rated.open("pressure-low", "min_inlet_mbar", NO_MIN_INLET, FROM_DATA_SHEET)
    if regulator.max_inlet_mbar is None:
        yield rated.open("pressure-high", "max_inlet_mbar", NO_MAX_INLET, FROM_DATA_SHEET)
    elif before > regulator.max_inlet_mbar:
        yield rated.error("pressure-high", "max_inlet_mbar", TOO_HIGH, CHOOSE_ANOTHER, before, regulator.max_inlet_mbar)
    if regulator.max_flow_m3h is None:
        yield rated.open("device-flow", "max_flow_m3h", NO_MAX_FLOW, FROM_DATA_SHEET)
    elif flow > regulator.max_flow_m3h:
        yield rated.error("device-flow", "max_flow_m3h", TOO_MUCH, CHOOSE_ANOTHER, flow, regulator.max_flow_m3h)
    if regulator.vent is None:
        yield rated.open("regulator-vent", "vent", NO_VENT, ANSWER)
    elif regulator.vent == "indoors":
        yield rated.open("regulator-vent", "vent", VENTS_INDOORS, VENT_OUTSIDE)
    if before > weakest_mbar and regulator.safety_shut_off is None:
        yield rated.open("regulator-shut-off", "safety_shut_off", SHUT_OFF_UNKNOWN, ANSWER, before, weakest_mbar)
    elif before > weakest_mbar and not regulator.safety_shut_off:
        yield rated.error("regulator-shut-off", "safety_shut_off", NO_SHUT_OFF, ADD_SHUT_OFF, before, weakest_mbar)


def _of_devices(network: Network, index: int, hydraulics: Hydraulics) -> Iterator[Finding]:
    segment, supply = network.segments[index], hydraulics.zone_of(index).supply_mbar
    flow, bore = round(hydraulics.flows.peak_m3h[index], _FLOW_DIGITS), float(hydraulics.bore_mm[index])
    for number, device in enumerate(segment.devices):
        rated = _Rated(DEVICE, segment.name, ("segments", index, "devices", number), DEVICE_KINDS[device.kind])
        if device.resistance is None and device.kind in WITH_LOSS:
            yield rated.open("device-loss", "kv", NO_LOSS, GIVE_LOSS)
        elif device.kind in WITH_LOSS - {"other"} and (zeta := zeta_of(device.resistance or 0, bore)) < _LEAST_ZETA:
            yield rated.warning("device-low-loss", "kv" if device.kv else "rated_dp_mbar", LOW_LOSS, CHECK_LOSS, zeta)
        if device.max_flow_m3h is not None and flow > device.max_flow_m3h:
            yield rated.error("device-flow", "max_flow_m3h", TOO_MUCH, CHOOSE_ANOTHER, flow, device.max_flow_m3h)
        if device.max_mbar is not None and supply > device.max_mbar:
            yield rated.error("pressure-high", "max_mbar", TOO_HIGH, CHOOSE_ANOTHER, supply, device.max_mbar)
        elif device.max_mbar is None and device.kind in WITH_LOSS and supply > _ANY_DEVICE_MBAR:
            yield rated.warning("device-pressure", "max_mbar", NO_MAX_PRESSURE, FROM_DATA_SHEET, supply)
