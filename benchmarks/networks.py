"""Seeded, made-up gas networks."""

import random
from typing import Any

from apps.engine.catalogue import SIZES

FITTINGS = ("elbow", "tee-branch", "tee-through", "reducer", "ball-valve")
KINDS = ("cooker", "water-heater", "space-heater", "boiler", "commercial")
"""Listed here, so that a seed keeps its network when the catalogue grows."""


def random_study(segments: int, seed: int, *, reach: int | None = None, **network: Any) -> dict[str, Any]:
    """A tree with no sizes and an appliance at every end.

    Each segment starts at any earlier node but the meter's, or at one of the last `reach`: 1 makes a chain.
    Flows shrink as the tree grows, so that the largest pipe can carry their sum, and long paths get short segments.
    """
    rng = random.Random(seed)
    starts = [0, *(rng.randint(max(1, end - (reach or end)), end - 1) for end in range(2, segments + 1))]
    depth = [0]
    for start in starts:
        depth.append(depth[start] + 1)
    shorten = min(1.0, 20 / max(depth))
    rows = []
    for end, start in enumerate(starts, 1):
        length = round(rng.uniform(0.5, 8) * shorten, 3)
        fittings = {name: rng.randint(1, 2) for name in rng.sample(FITTINGS, 2) if rng.random() < shorten}
        rise = round(length * rng.choice((0, 0, 0.5, -0.2)), 3)
        row = {"from": str(start), "to": str(end), "length_m": length, "rise_m": rise, "fittings": fittings}
        rows.append({**row, "pipe": "steel-medium"})
    ends = sorted(set(range(1, segments + 1)) - set(starts))
    shrink = min(1.0, 50 / len(ends))
    appliances = [
        {"node": str(end), "kind": rng.choice(KINDS), "flow_m3h": round(rng.uniform(1, 3.3) * shrink, 4)}
        for end in ends
    ]
    head = {"name": "Made up", "meter_node": "0", "budget": "total", **network}
    return {"format": "aerio-study/1", "networks": [{**head, "segments": rows, "appliances": appliances}]}


def zoned_study(segments: int, seed: int, outlets: tuple[float, float] = (25, 20), **network: Any) -> dict[str, Any]:
    """A random tree at 50 mbar, with two regulators that each feed about a third of it.

    Every tenth segment has a filter, and every third appliance a minimum that leaves less than its zone's limit.
    """
    document = random_study(segments, seed, **{"supply_mbar": 50, **network})
    head = document["networks"][0]
    rows, supply = head["segments"], {"0": head["supply_mbar"]}
    head["regulators"], taken = [], set[str]()
    for outlet in outlets:
        below = {row["to"]: {row["to"]} for row in rows}
        for row in reversed(rows[1:]):
            below[row["from"]] |= below[row["to"]]
        free = [node for node, nodes in below.items() if not nodes & taken and len(nodes) > 1]
        node = min(free, key=lambda node: abs(len(below[node]) - segments / 3))
        taken |= below[node]
        supply[node] = outlet
        head["regulators"].append({"node": node, "outlet_mbar": outlet, "min_inlet_mbar": 0.96 * supply["0"]})
    for row in rows:
        supply.setdefault(row["to"], supply[row["from"]])
    for row in rows[5::10]:
        row["devices"] = [{"kind": "filter", "kv": 120}]
    for appliance in head["appliances"][::3]:
        appliance["min_mbar"] = 0.96 * supply[appliance["node"]]
    return document


def loaded_chain(segments: int, seed: int) -> dict[str, Any]:
    """The hardest shape to size: deep, and with another flow in every segment."""
    rng = random.Random(seed)
    rows = [
        {"from": str(node), "to": str(node + 1), "length_m": rng.uniform(0.5, 4), "pipe": "steel-medium"}
        for node in range(segments)
    ]
    appliances = [{"node": row["to"], "kind": "boiler", "flow_m3h": 28 / segments} for row in rows]
    head = {"name": "Made up", "meter_node": "0", "supply_mbar": 100}
    return {"format": "aerio-study/1", "networks": [{**head, "segments": rows, "appliances": appliances}]}


def level_sized_study(segments: int, seed: int) -> dict[str, Any]:
    """A random tree on one level, with each pipe chosen for about 1.5 m/s."""
    document = random_study(segments, seed)
    network = document["networks"][0]
    flows = {appliance["node"]: appliance["flow_m3h"] for appliance in network["appliances"]}
    for row in reversed(network["segments"]):
        flows[row["from"]] = flows.get(row["from"], 0) + flows[row["to"]]
        wide = (name for name, size in SIZES["steel-medium"].items() if size.bore_mm**2 > 236 * flows[row["to"]])
        row.update(size=next(wide, "DN100"), rise_m=0.0)
    return document
