"""The regulation's two standard sheets, as plain values. Reviewers know them, so the columns keep their order."""

from dataclasses import dataclass

from .hydraulics.drops import fitting_zeta
from .results import NetworkResult
from .rounding import Beside
from .study import Study
from .study.tree import METER
from .text import Language, Text, format_number

SHEET_1 = Text("Standard sheet 1: pipe sizing")
SHEET_2 = Text("Standard sheet 2: local losses")
SUPPLY = Text("Supply pressure: {supply} mbar")
TOTAL = Text("Allowed drop: {total} mbar")
SPLIT = Text("Allowed drop: mains {mains}, branches {branch}, risers {riser}, in all {total} mbar")
VELOCITY = Text("Greatest velocity: {limit} m/s")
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
    """A block for each segment, with a line for each kind of appliance. Columns 1 and 6 to 17 are on its first line."""
    checked = _checked_sums(result)
    blocks = tuple(_segment_block(result, index, index in checked) for index in range(len(result.segments)))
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
    limits, used = result.hydraulics.limits, {segment.pipe for segment in result.network.segments}
    drops = {"mains": limits.mains_mbar, "branch": limits.branch_mbar, "riser": limits.riser_mbar}
    return (
        SUPPLY.format(supply=result.network.supply_mbar),
        (SPLIT if limits.split else TOTAL).format(total=limits.total_mbar, **drops),
        VELOCITY.format(limit=limits.velocity_ms),
        PIPE.format(
            pipes=Text.join([label for pipe, label in result.catalogue.pipe_labels.items() if pipe in used], " · ")
        ),
    )


def _checked_sums(result: NetworkResult) -> set[int]:
    """The segments at whose end a sum meets its limit: an appliance, or the last main on the way to one."""
    tree, fed = result.network.tree, result.hydraulics.flows.fed
    ends = set(tree.feeder)
    if result.hydraulics.limits.split:
        ends |= {up for index, up in enumerate(tree.parent) if up != METER and fed[index] == 1 and fed[up] > 1}
    return ends


def _segment_block(result: NetworkResult, index: int, checked: bool) -> Block:
    segment, figures, limits = result.network.segments[index], result.segments[index], result.hydraulics.limits
    if not limits.split:
        running, limit = figures.dp_from_meter_mbar, limits.total_mbar
    elif result.hydraulics.flows.fed[index] > 1:
        running, limit = figures.dp_mains_mbar, limits.mains_mbar
    else:
        running, limit = figures.dp_branch_mbar, limits.branch_mbar
    hydraulic = (
        Cell(figures.flow_m3h, 2),
        Cell(segment.length_m, _decimals(segment.length_m, 2)),
        Cell(segment.size or BORE.format(bore=figures.bore_mm)),
        Cell(figures.velocity_ms, 2, limits.velocity_ms),
        Cell(figures.gradient_mbar_m, 4),
        Cell(figures.dp_friction_mbar, 3),
        Cell(figures.zeta, _decimals(figures.zeta, 1)),
        Cell(figures.dp_fittings_mbar, 3),
        Cell(segment.rise_m, _decimals(segment.rise_m, 2)),
        Cell(figures.dp_rise_mbar, 3),
        Cell(figures.dp_mbar, 3, limits.riser_mbar if limits.split and segment.riser else None, shows_limit=True),
        Cell(running, 3, limit if checked else None, shows_limit=True),
    )
    first, *others = _load_lines(result, index) or [(_EMPTY,) * 4]
    rows = (
        (Cell(segment.name), *first, *hydraulic),
        *((_EMPTY, *line, *(_EMPTY,) * len(hydraulic)) for line in others),
    )
    return Block(rows, index)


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
