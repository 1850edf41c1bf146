"""The regulation's two standard sheets, as plain values. Reviewers know them, so the columns keep their order."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from .hydraulics.conditions import Limits
from .hydraulics.drops import device_drops, fitting_zeta
from .results import NetworkResult
from .rounding import Beside
from .study import Study
from .study.equipment import DEVICE_KINDS
from .study.tree import METER
from .text import Language, Text, format_number

SHEET_1 = Text("Standard sheet 1: pipe sizing")
SHEET_2 = Text("Standard sheet 2: local losses")
SUPPLY = Text("Supply pressure: {supply} mbar")
TOTAL = Text("Allowed drop: {total} mbar")
SPLIT = Text("Allowed drop: mains {mains}, branches {branch}, risers {riser}, in all {total} mbar")
VELOCITY = Text("Greatest velocity: {limit} m/s")
AFTER_REGULATOR = Text("After the regulator at node {node}: {supply} mbar")
TOTAL_UNKNOWN = Text("Allowed drop: not known")
VELOCITY_UNKNOWN = Text("Greatest velocity: not known")
VELOCITY_BY_PIPE = Text("Greatest velocity: beside each segment's")
UNKNOWN_MARK = Text("(?): the rule set does not give the limit")
REGULATOR = Text("Regulator")
PIPE = Text("Pipe: {pipes}")
BORE = Text("bore {bore}")
FURTHER_ZETA = Text("Further ζ")


@dataclass(frozen=True, slots=True)
class Cell:
    """A plain value for a workbook, and `written` for a page."""

    value: str | float | Text | None = None
    decimals: int | None = None
    limit: float | None = None
    """Given where the rules compare this very value with a limit."""
    shows_limit: bool = False
    limit_unknown: bool = False
    """The rules compare this value with a limit, which the rule set does not give."""

    @property
    def is_number(self) -> bool:
        return isinstance(self.value, float | int)

    @property
    def broken(self) -> bool:
        return isinstance(self.value, float | int) and self.limit is not None and self.value > self.limit

    def written(self, language: Language) -> str:
        """Such as `0,792 ≤ 1,3`. A broken limit always shows, so that no page needs colour to mark it."""
        if self.value is None or isinstance(self.value, str):
            return self.value or ""
        if isinstance(self.value, Text):
            return self.value[language]
        value = self.value if self.limit is None else Beside(self.value, self.limit)
        figure = format_number(value, language, "" if self.decimals is None else f".{self.decimals}f")
        if self.limit_unknown:
            return f"{figure} (?)"
        if self.limit is None or not (self.broken or self.shows_limit):
            return figure
        return f"{figure} {'>' if self.broken else '≤'} {format_number(self.limit, language)}"


@dataclass(frozen=True, slots=True)
class Column:
    heading: Text
    symbol: str = ""
    """Short enough for a narrow column; empty where the heading is."""
    unit: str = ""


Row = tuple[Cell, ...]


@dataclass(frozen=True, slots=True)
class Block:
    rows: tuple[Row, ...]
    key: int | str
    """Sheet 1: the segment's position in its network. Sheet 2: the fitting's name, which picks its symbol."""


@dataclass(frozen=True, slots=True)
class Sheet:
    title: Text
    head: tuple[Text, ...]
    columns: tuple[Column, ...]
    blocks: tuple[Block, ...]
    foot: tuple[Row, ...] = ()

    @property
    def rows(self) -> list[Row]:
        return [*(row for block in self.blocks for row in block.rows), *self.foot]


SHEET_1_COLUMNS = (
    Column(Text("Segment")),
    Column(Text("Appliances")),
    Column(Text("Sum of connection values"), "ΣV", "m³/h"),
    Column(Text("Simultaneity factor"), "f"),
    Column(Text.same("3 × 4"), "ΣV·f", "m³/h"),
    Column(Text("Peak flow"), "Q", "m³/h"),
    Column(Text("Length"), "L", "m"),
    Column(Text("Size")),
    Column(Text("Velocity"), "u", "m/s"),
    Column(Text("Friction per metre"), "R", "mbar/m"),
    Column(Text("Friction"), "R·L", "mbar"),
    Column(Text("Loss coefficients"), "Σζ"),
    Column(Text("Local losses"), "ΔpZ", "mbar"),
    Column(Text("Height difference"), "ΔH", "m"),
    Column(Text("Buoyancy"), "ΔpH", "mbar"),
    Column(Text("Segment's drop"), "Δp", "mbar"),
    Column(Text("Running sum and limit"), "ΣΔp", "mbar"),
)
_EMPTY = Cell()


def sheet_1(result: NetworkResult) -> Sheet:
    """A block for each segment, with a line for each kind of appliance. Columns 1 and 6 to 17 are on its first line.

    A device with a loss has a line too, with that loss in column 13, and so has a regulator at the segment's end.
    """
    checked, varies = _checked_sums(result), len(set(result.hydraulics.velocity_limit_ms.tolist())) > 1
    blocks = tuple(_segment_block(result, index, index in checked, varies) for index in range(len(result.segments)))
    return Sheet(SHEET_1, _head(result), SHEET_1_COLUMNS, blocks)


def sheet_2(study: Study, result: NetworkResult, *, used_only: bool = False) -> Sheet:
    """Number, name and ζ of each fitting, then its count in each segment; Σζ is the foot's last row."""
    segments = result.network.segments
    columns = (
        Column(Text("No.")),
        Column(Text("Fitting")),
        Column(Text.same("ζ")),
        *(Column(Text.same(segment.name)) for segment in segments),
    )
    blocks = []
    for number, (name, label) in enumerate(study.catalogue.fitting_labels.items(), 1):
        counts = [segment.fittings.get(name) or None for segment in segments]
        if any(counts) or not used_only:
            blocks.append(Block(((Cell(number), Cell(label), _zeta_cell(study, name), *map(Cell, counts)),), name))
    further = (_EMPTY, Cell(FURTHER_ZETA), _EMPTY, *(Cell(segment.zeta or None) for segment in segments))
    total = (_EMPTY, Cell("Σζ"), _EMPTY, *(Cell(each.zeta, _decimals(each.zeta, 1)) for each in result.segments))
    foot = (further, total) if any(segment.zeta for segment in segments) else (total,)
    return Sheet(SHEET_2, (), columns, tuple(blocks), foot)


def _head(result: NetworkResult) -> tuple[Text, ...]:
    used, lines = {segment.pipe for segment in result.network.segments}, []
    for each in result.zones:
        wording = SUPPLY if each.zone.regulator is None else AFTER_REGULATOR
        lines += [wording.format(node=each.zone.node, supply=each.supply_mbar), _allowed(each.limits)]
    first, *others = set(result.hydraulics.velocity_limit_ms.tolist())
    lines.append(
        VELOCITY_BY_PIPE if others else VELOCITY_UNKNOWN if math.isinf(first) else VELOCITY.format(limit=first)
    )
    found = (limit for each in result.zones for limit in each.limits.found.values())
    if math.inf in (first, *others) or any(limit.value is None for limit in found):
        lines.append(UNKNOWN_MARK)
    return (
        *lines,
        PIPE.format(
            pipes=Text.join([label for pipe, label in result.catalogue.pipe_labels.items() if pipe in used], " · ")
        ),
    )


def _allowed(limits: Limits) -> Text:
    known = {name: limits.of(f"drop-{name}") for name in ("total", "mains", "branch", "riser")}
    if limits.split:
        return SPLIT.format(**{name: "(?)" if limit is None else limit for name, limit in known.items()})
    return TOTAL_UNKNOWN if known["total"] is None else TOTAL.format(total=known["total"])


def _checked_sums(result: NetworkResult) -> set[int]:
    """The segments at whose end a sum meets its limit: an appliance, a regulator, or the last main before a branch."""
    hydraulics, fed = result.hydraulics, result.hydraulics.flows.fed
    ends = {index for index in hydraulics.zoning.end_segment.tolist() if index != METER and fed[index]}
    leaving = ((index, up) for index, up in enumerate(hydraulics.zoning.tree.parent) if up != METER)
    return ends | {
        up for index, up in leaving if fed[index] == 1 and fed[up] > 1 and hydraulics.zone_of(up).limits.split
    }


def _against(value: float, limits: Limits, rule: str | None) -> Cell:
    if rule is None:
        return Cell(value, 3, shows_limit=True)
    return Cell(value, 3, limits.of(rule), shows_limit=True, limit_unknown=limits.is_open(rule))


def _segment_block(result: NetworkResult, index: int, checked: bool, shows_velocity: bool) -> Block:
    segment, figures = result.network.segments[index], result.segments[index]
    limits, fastest = result.hydraulics.zone_of(index).limits, float(result.hydraulics.velocity_limit_ms[index])
    if not limits.split:
        running, rule = figures.dp_from_meter_mbar, "drop-total"
    elif result.hydraulics.flows.fed[index] > 1:
        running, rule = figures.dp_mains_mbar, "drop-mains"
    else:
        running, rule = figures.dp_branch_mbar, "drop-branch"
    hydraulic = (
        Cell(figures.flow_m3h, 2),
        Cell(segment.length_m, _decimals(segment.length_m, 2)),
        Cell(segment.size or BORE.format(bore=figures.bore_mm)),
        Cell(figures.velocity_ms, 2, None if math.isinf(fastest) else fastest, shows_velocity, math.isinf(fastest)),
        Cell(figures.gradient_mbar_m, 4),
        Cell(figures.dp_friction_mbar, 3),
        Cell(figures.zeta, _decimals(figures.zeta, 1)),
        Cell(figures.dp_fittings_mbar, 3),
        Cell(segment.rise_m, _decimals(segment.rise_m, 2)),
        Cell(figures.dp_rise_mbar, 3),
        _against(figures.dp_mbar, limits, "drop-riser" if limits.split and segment.riser else None),
        _against(running, limits, rule if checked else None),
    )
    first, *others = _load_lines(result, index) or [(_EMPTY,) * 4]
    rows = (
        (Cell(segment.name), *first, *hydraulic),
        *((_EMPTY, *line, *(_EMPTY,) * len(hydraulic)) for line in others),
        *_equipment_lines(result, index),
    )
    return Block(rows, index)


def _equipment_lines(result: NetworkResult, index: int) -> Iterator[Row]:
    def line(name: Text, size: Text | None, loss: Cell = _EMPTY) -> Row:
        return (_EMPTY, Cell(name), *(_EMPTY,) * 5, Cell(size), *(_EMPTY,) * 4, loss, *(_EMPTY,) * 4)

    segment, medium = result.network.segments[index], result.hydraulics.zone_of(index).medium
    for device, drop in zip(
        segment.devices, device_drops(medium, segment, result.segments[index].flow_m3h), strict=True
    ):
        if drop != 0:
            rating = Text.same("Kv {kv}").format(kv=device.kv) if device.kv else None
            yield line(DEVICE_KINDS[device.kind], rating, Cell("?") if drop is None else Cell(drop, 3))
    for each in result.network.regulators:
        if each.node == segment.to:
            yield line(REGULATOR, Text.same("→ {outlet} mbar").format(outlet=each.outlet_mbar))


def _load_lines(result: NetworkResult, index: int) -> list[Row]:
    return [
        (
            Cell(f"{load.count[index]} {result.catalogue.kinds[kind].sheet_code}"),
            Cell(load.sum_m3h[index], 2),
            Cell(load.factor[index], 3),
            Cell(load.sum_m3h[index] * load.factor[index], 2),
        )
        for kind, load in result.hydraulics.flows.kinds.items()
        if load.count[index]
    ]


def _zeta_cell(study: Study, fitting: str) -> Cell:
    bound = study.rules_in_force["zeta.meter-connection-large-above"]
    small, large = fitting_zeta(study, fitting, 0), fitting_zeta(study, fitting, int(bound) + 1)
    if small == large:
        return Cell(small, _decimals(small, 1))
    return Cell(Text.same("{small} (> DN{bound}: {large})").format(small=small, large=large, bound=bound))


def _decimals(value: float, least: int) -> int:
    """What was typed shows in full, up to three decimals."""
    return next((digits for digits in range(least, 3) if abs(round(value, digits) - value) < 1e-9), 3)
