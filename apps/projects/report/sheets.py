"""Sheet 1 and Sheet 2 as tables that fit a page."""

from collections.abc import Iterator, Sequence

from apps.engine import Study
from apps.engine import standard_sheets as standard
from apps.engine.results import NetworkResult
from apps.engine.text import Text

from .blocks import Block, Cell, Column, Heading, Paragraph, Row, Table, Turn, joined
from .fitting_symbols import fitting_svg
from .naming import both

SHEET_1_WIDTHS = (7, 6.4, 5.2, 4.6, 5, 5.2, 5, 7, 5.8, 5.6, 5.2, 4.4, 5.2, 5, 5.2, 7, 9)
SHEET_2_HEAD_MM = (8, 13, 46, 23)
PORTRAIT_MM, LANDSCAPE_MM = 174, 267
CONTINUED = Text("{title} (continued)")


def sheets(study: Study, result: NetworkResult) -> Iterator[Block]:
    yield Turn("landscape")
    yield from _sheet_1(result)
    yield from _sheet_2(study, result)


def _sheet_1(result: NetworkResult) -> Iterator[Block]:
    """The head has symbols alone, since seventeen Greek names do not fit across a page; the key below has the names."""
    sheet = standard.sheet_1(result)
    longest = max(len(segment.name) for segment in result.network.segments)
    has_equipment = result.regulators or result.hydraulics.with_devices
    widths = (
        min(max(SHEET_1_WIDTHS[0], longest * 0.65), 16),
        12 if has_equipment else SHEET_1_WIDTHS[1],
        *SHEET_1_WIDTHS[2:],
    )
    columns = [
        Column(column.symbol or column.heading, width, "num" if column.symbol else "", column.unit)
        for column, width in zip(sheet.columns, widths, strict=True)
    ]
    key = [joined([f"({place})", column.heading], "\u00a0") for place, column in enumerate(sheet.columns, 1)]
    kinds = result.catalogue.kinds
    codes = [joined([kinds[kind].sheet_code, kinds[kind].label], ": ") for kind in result.hydraulics.flows.loads]
    yield Heading(sheet.title)
    yield Paragraph(joined(sheet.head, "  ·  "))
    yield Table(columns, [list(map(_cell, row)) for row in sheet.rows], "sheet", numbered=True)
    yield Paragraph(joined([joined(key), joined(codes, " · ")], ". "), small=True)


def _sheet_2(study: Study, result: NetworkResult) -> Iterator[Block]:
    """Segments that do not fit across one page go on in another table, under the same fittings."""
    sheet = standard.sheet_2(study, result)
    number, name, zeta, *segments = sheet.columns
    width = min(max(9, 2.5 + 1.55 * max(len(column.heading.en) for column in segments)), 34)
    landscape = sum(SHEET_2_HEAD_MM) + width * len(segments) > PORTRAIT_MM
    room = (LANDSCAPE_MM if landscape else PORTRAIT_MM) - sum(SHEET_2_HEAD_MM)
    tables = -(-len(segments) // int(room // width))
    across = -(-len(segments) // tables)
    headings = (number.heading, Text("Symbol"), name.heading, zeta.heading)
    head = [
        Column(heading, millimetres, "" if heading is name.heading else "mid")
        for heading, millimetres in zip(headings, SHEET_2_HEAD_MM, strict=True)
    ]

    def cut(row: Sequence[standard.Cell], start: int, symbol: str = "") -> Row:
        return [_cell(row[0]), Cell(svg=symbol), *map(_cell, (*row[1:3], *row[3 + start : 3 + start + across]))]

    for start in range(0, len(segments), across):
        shown = segments[start : start + across]
        yield Turn("landscape" if landscape else "portrait")
        yield Heading(CONTINUED.format(title=sheet.title) if start else sheet.title)
        yield Table(
            [*head, *(Column(column.heading, room / len(shown), "mid") for column in shown)],
            [cut(block.rows[0], start, fitting_svg(str(block.key))) for block in sheet.blocks],
            "sheet",
            [cut(row, start) for row in sheet.foot],
        )
    if landscape:
        yield Turn("portrait")


def _cell(cell: standard.Cell) -> Cell:
    return Cell() if cell.value is None else Cell(both(cell.written), "fail" if cell.broken else "")
