"""Pressure zones. One starts at the meter, and one at each regulator's node."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from .equipment import Regulator
from .model import Appliance, Network
from .tree import Positions, Tree

End = Appliance | Regulator
"""What a path through a zone leads to. A network's ends are numbered together: its appliances, then its regulators."""


@dataclass(frozen=True, slots=True)
class Zone:
    """Its parts are positions in the network's lists."""

    node: str
    """Where it starts."""
    supply_mbar: float
    regulator: int | None
    """The one at its start; None at the meter."""
    segments: list[int]
    """Empty where an appliance stands right at its regulator."""
    appliances: list[int]
    regulators: list[int]
    """Those at which it ends."""


@dataclass(frozen=True, eq=False)
class Zoning:
    """Zone 0 starts at the meter, and zone n + 1 at regulator n."""

    meter_node: str
    meter_mbar: float
    appliances: tuple[Appliance, ...]
    regulators: tuple[Regulator, ...]
    tree: Tree
    """The network's tree, cut at the regulators: METER stands for the start of any zone, so sums restart there."""
    inlets: list[int]
    """For each regulator, the segment that ends at it."""
    of_segment: Positions
    of_end: Positions
    end_segment: Positions
    """For each end, the last segment before it in its zone; METER for an appliance right at a regulator."""

    @cached_property
    def supply_mbar(self) -> list[float]:
        return [self.meter_mbar, *(each.outlet_mbar for each in self.regulators)]

    @property
    def ends(self) -> tuple[End, ...]:
        return self.appliances + self.regulators

    def path_of(self, end: int) -> tuple[str, int]:
        count = len(self.appliances)
        return ("appliances", end) if end < count else ("regulators", end - count)

    def appliance_mbar(self, appliance: int) -> float:
        return self.supply_mbar[int(self.of_end[appliance])]

    def inlet_mbar(self, regulator: int) -> float:
        """The pressure of the zone before it."""
        return self.supply_mbar[int(self.of_segment[self.inlets[regulator]])]

    @cached_property
    def zones(self) -> tuple[Zone, ...]:
        nodes, count = [self.meter_node, *(each.node for each in self.regulators)], len(self.appliances)
        parts = self.of_segment, self.of_end[:count], self.of_end[count:]
        return tuple(
            Zone(node, supply, number - 1 if number else None, *((of == number).nonzero()[0].tolist() for of in parts))
            for number, (node, supply) in enumerate(zip(nodes, self.supply_mbar, strict=True))
        )


def zoning_of(network: Network) -> Zoning:
    # Kept with the network, as its tree is. Zoning has no way back to it, so no cycle waits for the collector.
    cache = network.__dict__
    if "zoning" not in cache:
        cache["zoning"] = _zoning(network)
    zoning: Zoning = cache["zoning"]
    return zoning


def _zoning(network: Network) -> Zoning:
    head = network.meter_node, network.supply_mbar, network.appliances, network.regulators
    tree, of_segment = network.tree, np.zeros(len(network.segments), dtype=np.intp)
    if not network.regulators:
        feeders = np.array(tree.feeder, dtype=np.intp)
        return Zoning(*head, tree, [], of_segment, of_segment[feeders], feeders)
    ending_at = {segment.to: index for index, segment in enumerate(network.segments)}
    inlets = [ending_at[each.node] for each in network.regulators]
    starts = {inlet: number for number, inlet in enumerate(inlets, 1)}
    cut = tree.cut_after(starts)
    of_segment = cut.sum_from_meter([starts.get(up, 0) for up in tree.parent]).astype(np.intp)
    of_end = np.array([*(starts.get(at) or of_segment[at] for at in tree.feeder), *of_segment[inlets]], dtype=np.intp)
    return Zoning(*head, cut, inlets, of_segment, of_end, np.array([*cut.feeder, *inlets], dtype=np.intp))


def zones_of(network: Network) -> tuple[Zone, ...]:
    """The meter's zone, then one for each regulator. `Hydraulics.zones` adds their limits and pipe volumes."""
    return zoning_of(network).zones


def pipework_of(network: Network, zone: Zone, appliances: tuple[Appliance, ...] | None = None) -> Network:
    """A zone's segments as a network of their own, with these appliances or else those that stand at their ends."""
    if not network.regulators:
        return network
    segments = tuple([network.segments[index] for index in zone.segments])
    if appliances is None:
        nodes = {segment.to for segment in segments}
        appliances = tuple(each for each in network.appliances if each.node in nodes)
    start = {"meter_node": zone.node, "supply_mbar": zone.supply_mbar}
    return replace(network, segments=segments, appliances=appliances, regulators=(), **start)
