"""Pressure zones, regulators and devices: their tables, the plot of pressure, and a sentence for each."""

from collections.abc import Iterator

from apps.drawing.plot import plot_svg
from apps.engine.findings import SEVERITIES, Finding
from apps.engine.hydraulics.drops import device_drops
from apps.engine.hydraulics.profile import pressure_plots
from apps.engine.inputs import Path
from apps.engine.results import NetworkResult
from apps.engine.study.equipment import DEVICE_KINDS, Device
from apps.engine.text import Language, Text

from .blocks import Block, Cell, Column, Figure, Heading, Row, Table, Words, joined, number
from .naming import state_cell

ZONE_COLUMNS = (
    Column(Text("Starts at node"), 16),
    Column(Text("Pressure"), 12, "num", "mbar"),
    Column(Text("Allowed drop"), 16, "num", "mbar"),
    Column(Text("Segments"), 42),
    Column(Text("Pipe volume"), 14, "num", "m³"),
)
REGULATOR_COLUMNS = (
    Column(Text("Node"), 9),
    Column(Text("Maker and model"), 25),
    Column(Text("Pressure that arrives"), 12, "num", "mbar"),
    Column(Text("Its inlet range"), 14, "num", "mbar"),
    Column(Text("Outlet pressure"), 11, "num", "mbar"),
    Column(Text("Flow and its greatest"), 15, "num", "m³/h"),
    Column(Text("Outcome"), 14),
)
DEVICE_COLUMNS = (
    Column(Text("Segment"), 9),
    Column(Text("Device"), 25),
    Column(Text("Maker's data"), 28),
    Column(Text("Flow and its greatest"), 15, "num", "m³/h"),
    Column(Text.same("Δp"), 9, "num", "mbar"),
    Column(Text("Outcome"), 14),
)
POINT = Text("{drop} mbar at {flow} m³/h and {density} kg/m³")
UP_TO = Text("up to {most} mbar")
NO_GAS = Text("no gas")

SUPPLY = Text("The pressure after the meter is {supply} mbar, and the allowed drop in that zone {limit}.")
LOWERS = Text(
    "At node {node} a regulator{model} lowers the pressure from {before} to {outlet} mbar; "
    "the allowed drop after it is {limit}."
)
LIMIT, LIMIT_UNKNOWN = Text.same("{limit} mbar"), Text("not known", context="drop")
VENT = {
    "outdoors": Text("The regulator at node {node} vents to the open air."),
    "none": Text("By its maker, the regulator at node {node} needs no vent."),
    "indoors": Text("The regulator at node {node} vents into the building."),
}
SHUT_OFF = {
    True: Text("The regulator at node {node} has a safety shut-off."),
    False: Text("The regulator at node {node} has no safety shut-off."),
}
# Each says only what the study records: that the device is there, and what such a device is for.
DEVICES = {
    "solenoid-valve": Text("Segment {segment} has a solenoid valve{model}, which shuts the gas off electrically."),
    "filter": Text("Segment {segment} has a filter{model}."),
    "sub-meter": Text("A sub-meter{model} measures the gas that passes segment {segment}."),
    "excess-flow-valve": Text("Segment {segment} has a valve{model} that closes at an excess flow."),
    "seismic-valve": Text("Segment {segment} has a valve{model} that closes in an earthquake."),
    "other": Text("Segment {segment} has a further device{model}."),
    "insulating-joint": Text("An insulating joint{model} in segment {segment} separates the pipe electrically."),
    "flexible-joint": Text("Segment {segment} has a flexible joint{model}."),
    "gauge": Text("A gauge{model} shows the pressure in segment {segment}."),
    "union": Text("Segment {segment} can be taken apart at a union{model}."),
    "flange": Text("Segment {segment} has a flanged joint{model}."),
    "transition": Text("Segment {segment} has a transition piece{model} between two materials."),
    "building-entry": Text("The pipe enters the building in segment {segment}{model}."),
}
_MOST_NAMED = 12


def equipment_blocks(result: NetworkResult, language: Language, *, plotted: bool = True) -> Iterator[Block]:
    if result.regulators:
        yield Heading(Text("Pressure zones"))
        yield Table(ZONE_COLUMNS, list(_zone_rows(result)))
        yield Heading(Text("Regulators"))
        yield Table(REGULATOR_COLUMNS, list(_regulator_rows(result)))
    if rows := list(_device_rows(result)):
        yield Heading(Text("Devices"))
        yield Table(DEVICE_COLUMNS, rows)
    wanted = plotted or result.regulators or any(each.dp_devices_mbar for each in result.segments)
    for plot in pressure_plots(result.hydraulics) if wanted else ():
        yield Figure(plot_svg(plot, language, width=1000), plot.title)


def zone_sentences(result: NetworkResult) -> Iterator[Text]:
    known = (zone.limits.of("drop-total") for zone in result.zones)
    first, *limits = (LIMIT_UNKNOWN if limit is None else LIMIT.format(limit=limit) for limit in known)
    yield SUPPLY.format(supply=result.network.supply_mbar, limit=first)
    for index, (each, limit) in enumerate(zip(result.network.regulators, limits, strict=True)):
        before = result.hydraulics.zoning.inlet_mbar(index)
        yield LOWERS.format(
            node=each.node, model=_model(each.name), before=before, outlet=each.outlet_mbar, limit=limit
        )
        if each.vent:
            yield VENT[each.vent].format(node=each.node)
        if each.safety_shut_off is not None:
            yield SHUT_OFF[each.safety_shut_off].format(node=each.node)


def device_sentences(result: NetworkResult) -> Iterator[Text]:
    for segment in result.network.segments:
        yield from (
            DEVICES[each.kind].format(segment=segment.name, model=_model(each.name)) for each in segment.devices
        )


def pressure_cell(pressure_mbar: float, least_mbar: float | None) -> Cell:
    if pressure_mbar <= 0:
        return Cell(NO_GAS, "fail")
    return Cell(number(pressure_mbar, 2, least_mbar), "fail" if pressure_mbar < (least_mbar or 0) else "")


def pressure_range(least: float | None, most: float | None) -> Words:
    return joined(["?" if each is None else number(each) for each in (least, most)], " – ")


def outcome_of(findings: list[Finding]) -> Cell:
    severities = {finding.severity for finding in findings}
    return state_cell(next((each for each in SEVERITIES if each in severities), "pass"))


def _model(name: str | None) -> str:
    return f" ({name})" if name else ""


def _zone_rows(result: NetworkResult) -> Iterator[Row]:
    for each in result.zones:
        names, limit = [result.network.segments[at].name for at in each.zone.segments], each.limits.of("drop-total")
        yield [
            each.zone.node,
            number(each.supply_mbar),
            LIMIT_UNKNOWN if limit is None else number(limit),
            ", ".join(names[:_MOST_NAMED]) + (f" (+{len(names) - _MOST_NAMED})" if names[_MOST_NAMED:] else "") or "–",
            number(each.pipe_volume_m3, 5),
        ]


def _regulator_rows(result: NetworkResult) -> Iterator[Row]:
    for index, (each, figures) in enumerate(zip(result.network.regulators, result.regulators, strict=True)):
        yield [
            each.node,
            each.name or "–",
            pressure_cell(figures.inlet_mbar, each.min_inlet_mbar),
            pressure_range(each.min_inlet_mbar, each.max_inlet_mbar),
            number(each.outlet_mbar),
            _flow(figures.flow_m3h, each.max_flow_m3h),
            _outcome(result, ("regulators", index)),
        ]


def _device_rows(result: NetworkResult) -> Iterator[Row]:
    for index in result.hydraulics.with_devices:
        segment, flow = result.network.segments[index], result.segments[index].flow_m3h
        drops = device_drops(result.hydraulics.zone_of(index).medium, segment, flow)
        for position, (device, drop) in enumerate(zip(segment.devices, drops, strict=True)):
            is_rated = drop is None or device.max_flow_m3h or device.max_mbar
            if not (is_rated or drop):  # Such as a gauge: the description and the bill have it.
                continue
            yield [
                segment.name,
                joined([DEVICE_KINDS[device.kind], *filter(None, [device.name])]),
                joined(list(_makers_data(device)) or ["–"], " · "),
                _flow(flow, device.max_flow_m3h),
                Cell("?", "open") if drop is None else number(drop, 3),
                _outcome(result, ("segments", index, "devices", position)) if is_rated else "–",
            ]


def _makers_data(device: Device) -> Iterator[Words]:
    if device.kv:
        yield joined(["Kv", number(device.kv)], " ")
    elif device.resistance:
        yield POINT.format(drop=device.rated_dp_mbar, flow=device.rated_flow_m3h, density=device.rated_density_kg_m3)
    if device.max_mbar:
        yield UP_TO.format(most=device.max_mbar)


def _flow(flow_m3h: float, most: float | None) -> Words:
    return number(flow_m3h, 2) if most is None else joined([number(round(flow_m3h, 9), 2, most), number(most)], " / ")


def _outcome(result: NetworkResult, path: Path) -> Cell:
    return outcome_of([finding for finding in result.findings if finding.path[: len(path)] == path])
