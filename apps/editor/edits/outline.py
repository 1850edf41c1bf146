"""What can be made of an unfinished network: enough to draw it and to propose its fittings, never to judge it."""

from typing import Any, cast

from msgspec.structs import replace

from apps.engine.catalogue import EXISTING
from apps.engine.study import Appliance, Network, Segment
from apps.engine.study.equipment import DEVICE_KINDS, Device, Regulator

from .in_use import current_catalogue
from .rows import Row, fed_by, number, rows_of, words


def connected_outline(network: Row) -> Network:
    """The part that hangs from the meter as a tree."""
    segments = fed_by(network, [words(network, "meter_node")])
    nodes = {words(row, "to") for row in segments}
    appliances = [row for row in rows_of(network, "appliances") if words(row, "node") in nodes]
    outlets = {words(row, "node"): number(row, "outlet_mbar") or 0.0 for row in rows_of(network, "regulators")}
    regulators = tuple(Regulator(node, outlet) for node, outlet in outlets.items() if node in nodes)
    drawn = outline(network, segments, [row for row in appliances if words(row, "kind") in current_catalogue().kinds])
    return replace(drawn, regulators=regulators)


def counts_of(segment: Row) -> dict[Any, Any]:
    fittings = segment.get("fittings")
    return {name: count for name, count in fittings.items() if count} if isinstance(fittings, dict) else {}


def outline(network: Row, segments: list[Row], appliances: list[Row]) -> Network:
    """These rows, with a stand-in for each value that cannot be read."""
    name, meter = words(network, "name"), words(network, "meter_node")
    return Network(name, meter, tuple(map(_segment, segments)), tuple(map(_appliance, appliances)))


def _segment(row: Row) -> Segment:
    catalogue = current_catalogue()
    pipe = words(row, "pipe") if words(row, "pipe") in catalogue.materials else EXISTING
    size = catalogue.find_size(pipe, words(row, "size")) if row.get("size") else None
    return Segment(
        from_=words(row, "from"),
        to=words(row, "to"),
        length_m=max(number(row, "length_m") or 0.0, 0.0),
        rise_m=number(row, "rise_m") or 0.0,
        pipe=pipe,
        size=size.name if size else None,
        bore_mm=number(row, "bore_mm"),
        fittings={
            name: count for name, count in counts_of(row).items() if name in catalogue.fittings and type(count) is int
        },
        route=words(row, "route"),
        laying=row.get("laying"),
        id=words(row, "id"),
        devices=tuple(
            Device(cast(Any, words(each, "kind")))
            for each in rows_of(row, "devices")
            if words(each, "kind") in DEVICE_KINDS
        ),
    )


def _appliance(row: Row) -> Appliance:
    return Appliance(
        node=words(row, "node"),
        kind=words(row, "kind"),
        flow_m3h=number(row, "flow_m3h"),
        power_kw=number(row, "power_kw"),
        flue_type=words(row, "flue_type"),
        id=words(row, "id"),
    )
