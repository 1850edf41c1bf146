"""The bill of materials. It has no prices, since the utility gets this report."""

from collections.abc import Iterator, Sequence

from apps.engine import Result
from apps.engine.money.items import Line
from apps.engine.money.materials import Bill, bill_of_materials
from apps.engine.text import Text

from .blocks import Block, Cell, Column, Paragraph, Row, Section, Table, joined
from .naming import both, tag

BILLS_ACROSS = 8
INTRODUCTION = Text("Each network's column is for one of its properties; the building's column is for them all.")
COLUMNS = (Column(Text("Item"), 40), Column(Text("Size"), 11), Column(Text("Unit", context="report"), 6))


def materials(result: Result, shared: Sequence[Line]) -> Section:
    listed = bill_of_materials(result, shared)
    bills = [(Column(Text("Building"), 9.5, "num"), listed.building)]
    bills += [
        (Column(tag(position), 7.5, "num", f"× {network.copies}"), bill)
        for position, (network, bill) in enumerate(listed.per_property)
    ]
    if [network.copies for network in result.study.networks] == [1] and not shared:
        bills = [(Column(Text("Quantity"), 9.5, "num"), listed.building)]
    pages = [bills[start : start + BILLS_ACROSS] for start in range(0, len(bills), BILLS_ACROSS)]
    tables = [
        Table([*COLUMNS, *(column for column, _ in page)], list(_rows(listed.building, [bill for _, bill in page])))
        for page in pages
    ]
    blocks: list[Block] = [
        *([Paragraph(INTRODUCTION)] if bills[1:] else []),
        *tables,
        Paragraph(joined(listed.notes, " "), small=True),
    ]
    return Section(Text("Bill of materials"), blocks)


def _rows(building: Bill, bills: list[Bill]) -> Iterator[Row]:
    amounts = [{line.item: both(line.written) for line in bill.lines} for bill in bills]
    for group, lines in building.groups:
        items = [line.item for line in lines if any(line.item in each for each in amounts)]
        if items:
            yield [Cell(group, "group", span=len(COLUMNS) + len(bills))]
        for item in items:
            cells = (
                Cell(each.get(item, ""), "strong" if bill is building and bills[1:] else "")
                for each, bill in zip(amounts, bills, strict=True)
            )
            yield [item.label, item.size, item.unit, *cells]
