"""A table's markup. A report has thousands of cells, so they are written here and not in a template's loops."""

from collections.abc import Iterator, Sequence
from html import escape

from django.utils.safestring import SafeString, mark_safe

from apps.engine.text import Language

from .blocks import Cell, Column, Row, Table, Words, as_text
from .parts import row_groups

MOST_ROWS_KEPT_TOGETHER = 12


def table_markup(table: Table, language: Language) -> SafeString:
    def say(words: Words) -> str:
        return escape(as_text(words)[language])

    def line(row: Row, style: str = "") -> str:
        cells = (
            f"<td{_attributes(cell, column)}>{cell.svg or say(cell.words)}</td>"
            for cell, column in _placed(row, table.columns)
        )
        return f'<tr class="{style}">{"".join(cells)}</tr>'

    def body(group: list[Row]) -> str:
        first = group[0][0]
        style = "leads" if isinstance(first, Cell) and first.style == "group" else ""
        kept = "kept" if len(group) <= MOST_ROWS_KEPT_TOGETHER else ""
        return f'<tbody class="{kept} {style}">{line(group[0], "first")}{"".join(map(line, group[1:]))}</tbody>'

    total = sum(column.width for column in table.columns)
    widths = "".join(f'<col style="width:{100 * column.width / total:.2f}%">' for column in table.columns)
    numbers = "".join(f'<th class="mid place">{place}</th>' for place in range(1, len(table.columns) + 1))
    headings = "".join(
        f'<th class="{column.style}">{say(column.heading)}'
        f"{f'<small>{say(column.unit)}</small>' if column.unit else ''}</th>"
        for column in table.columns
    )
    number_row = f"<tr>{numbers}</tr>" if table.numbered else ""
    head = f"<thead>{number_row}<tr>{headings}</tr></thead>"
    foot = f'<tbody class="kept foot">{"".join(map(line, table.foot))}</tbody>' if table.foot else ""
    bodies = "".join(map(body, row_groups(table.rows)))
    return mark_safe(f'<table class="{table.style or "plain"}">{widths}{head}{bodies}{foot}</table>')


def _placed(row: Row, columns: Sequence[Column]) -> Iterator[tuple[Cell, Column]]:
    position = 0
    for content in row:
        cell = content if isinstance(content, Cell) else Cell(content)
        yield cell, columns[position]
        position += cell.span


def _attributes(cell: Cell, column: Column) -> str:
    styles = f"{column.style} {escape(cell.style)}".strip() if cell.words or cell.svg else ""
    return (f' class="{styles}"' if styles else "") + (f' colspan="{cell.span:d}"' if cell.span > 1 else "")
