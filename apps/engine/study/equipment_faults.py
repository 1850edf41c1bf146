"""What must hold between the fields of regulators, devices and an appliance's pressure range."""

from collections.abc import Iterator

from apps.engine.inputs import Fault, Path
from apps.engine.rules import RuleSet
from apps.engine.text import Text

from .equipment import RATED_POINT, Device
from .model import Network
from .zones import zoning_of

AT_METER = Text("A regulator cannot stand at the meter's node. Give its outlet pressure as the network's supply.")
NO_SUCH_NODE = Text("No segment ends at node {node}.")
SECOND_REGULATOR = Text("Node {node} already has a regulator.")
RAISES = Text(
    "A regulator lowers the pressure, but its outlet of {outlet} mbar is not below the {before} mbar before it."
)
OUTLET_TOO_LOW = Text("The outlet of {outlet} mbar is no more than the allowed drop. Is it in bar?")
EMPTY_RANGE = Text("The lowest pressure, {least} mbar, is above the highest, {most} mbar.")
TWO_LOSSES = Text("Give either Kv or the maker's point, not both.")
HALF_A_POINT = Text(
    "The maker's point needs a flow, a drop and a density. Makers rate with air (1.24 kg/m³) or with gas (about 0.8)."
)


def range_faults(least: float | None, most: float | None, path: Path) -> list[Fault]:
    if least is None or most is None or least <= most:
        return []
    return [Fault("pressure-range", path, EMPTY_RANGE.format(least=least, most=most))]


def device_faults(device: Device) -> list[Fault]:
    lacking = [field for field in RATED_POINT if getattr(device, field) is None]
    if len(lacking) == len(RATED_POINT):
        return []
    if device.kv is not None:
        return [Fault("conflict", ("kv",), TWO_LOSSES)]
    return [Fault("missing", (field,), HALF_A_POINT) for field in lacking]


def regulator_faults(network: Network, rules: RuleSet) -> Iterator[Fault]:
    """For a network whose segments form a tree."""
    misplaced = list(_misplaced(network))
    yield from misplaced
    zoning = None if misplaced else zoning_of(network)
    for index, each in enumerate(network.regulators):
        outlet, path = each.outlet_mbar, ("regulators", index, "outlet_mbar")
        if zoning and outlet >= (before := zoning.inlet_mbar(index)):
            yield Fault("regulator-outlet", path, RAISES.format(outlet=outlet, before=before))
        elif is_all_lost(rules, outlet):
            yield Fault("regulator-outlet", path, OUTLET_TOO_LOW.format(outlet=outlet))
        yield from range_faults(each.min_inlet_mbar, each.max_inlet_mbar, ("regulators", index, "min_inlet_mbar"))


def is_all_lost(rules: RuleSet, supply_mbar: float) -> bool:
    """Whether the allowed drop would take the whole of this pressure."""
    tabled = rules.tabled("limit.drop-total", {"supply_mbar": supply_mbar})
    return supply_mbar <= ((tabled and tabled.value) or rules["limit.drop-total"])


def _misplaced(network: Network) -> Iterator[Fault]:
    nodes, taken = {segment.to for segment in network.segments}, set()
    for index, each in enumerate(network.regulators):
        path = ("regulators", index, "node")
        if each.node == network.meter_node:
            yield Fault("regulator-at-meter", path, AT_METER)
        elif each.node not in nodes:
            yield Fault("unknown-node", path, NO_SUCH_NODE.format(node=each.node))
        elif each.node in taken:
            yield Fault("not-unique", path, SECOND_REGULATOR.format(node=each.node))
        taken.add(each.node)
