"""Sheets as an Excel workbook, in which text is never a formula."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from apps.engine.text import Language

from .cells import NO, YES
from .columns import Column
from .sheet import Sheet, Total, Value, in_words

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MAX_CELL_LENGTH = 32_767

CHOICES_SHEET = "choices"
_ROWS_TO_FILL_IN = 2000
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_BOLD = Font(name="Calibri", size=11, bold=True)
_TITLE = Font(name="Calibri", size=14, bold=True)
_HEADING_FILL = PatternFill("solid", fgColor="E8ECF1")
_HEADING_ALIGNMENT = Alignment(wrap_text=True, vertical="center", horizontal="center")
_WRAPPED = Alignment(wrap_text=True, horizontal="left", indent=1)
_INDENTED = Alignment(horizontal="left", indent=1)
_WIDEST = 70


def write_workbook(sheets: Iterable[Sheet], language: Language) -> bytes:
    """An aware datetime is written as the clock time of its own zone."""
    workbook = Workbook(write_only=True)
    workbook.properties.creator = "Aerio"
    choices: list[str] = []
    for sheet in sheets:
        page = workbook.create_sheet(_free_name(sheet.name[language], workbook.sheetnames))
        _write(page, sheet, language, choices)
        page.close()  # Or each sheet holds a file open until the end.
    if choices:
        page = workbook.create_sheet(CHOICES_SHEET)
        page.sheet_state = "hidden"
        for choice in choices:
            page.append([_cell(page, choice)])
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()


def _free_name(wanted: str, taken: Sequence[str]) -> str:
    stem = re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", wanted).strip()[:31] or "1"
    used = {name.casefold() for name in (*taken, CHOICES_SHEET)}
    candidates = (stem, *(f"{stem[:25]} ({number})" for number in range(2, len(used) + 3)))
    return next(name for name in candidates if name.casefold() not in used)


def _write(page: Any, sheet: Sheet, language: Language, choices: list[str]) -> None:
    rows = [[in_words(*each, language) for each in zip(row, sheet.columns, strict=False)] for row in sheet.rows]
    above = [[_cell(page, sheet.title[language], font=_TITLE)]] if sheet.title else []
    above += [[_cell(page, note[language])] for note in sheet.notes]
    above += [[]] if above else []
    head = len(above) + 1
    _lay_out(page, sheet, rows, head, language)
    if sheet.to_fill_in:
        _prepare_for_typing(page, sheet, head, language, choices)
    headings = [_cell(page, column.heading(language), font=_BOLD) for column in sheet.columns]
    for cell in headings:
        cell.fill, cell.alignment = _HEADING_FILL, _HEADING_ALIGNMENT
    for line in (*above, headings):
        page.append(line)
    for row, values in zip(sheet.rows, rows, strict=True):
        font = _BOLD if isinstance(row, Total) else None
        cells = zip(values, sheet.columns, strict=False)
        page.append([_body_cell(page, value, column, font) for value, column in cells])


def _lay_out(page: Any, sheet: Sheet, rows: list[list[Value]], head: int, language: Language) -> None:
    lines, across = 1, 0
    for position, column in enumerate(sheet.columns):
        heading = column.heading(language)
        values = [row[position] for row in rows[:200] if position < len(row)]
        words = [*heading.split(), *(label[language] for label in column.choices.values())]
        lengths = [len(value) if isinstance(value, str) else 16 if isinstance(value, date) else 8 for value in values]
        width = min(max([8, *map(len, words), *lengths]) + 4, _WIDEST)
        across += width
        page.column_dimensions[get_column_letter(position + 1)].width = width
        lines = max(lines, len(re.findall(rf"\S.{{0,{width - 3}}}(?:\s|$)", heading)))
    page.row_dimensions[head].height = 15 * lines + 4
    if head < 10:
        page.freeze_panes = f"{'B' if across > 150 else 'A'}{head + 1}"
    page.print_options.gridLines = True
    page.print_title_rows = f"{head}:{head}"
    page.page_setup.paperSize = 9  # A4
    page.page_setup.orientation = "landscape" if across > 110 else "portrait"
    page.page_setup.fitToHeight = 0
    page.sheet_properties.pageSetUpPr.fitToPage = across < 300


def _prepare_for_typing(page: Any, sheet: Sheet, head: int, language: Language, choices: list[str]) -> None:
    for position, column in enumerate(sheet.columns):
        letter = get_column_letter(position + 1)
        if column.kind == "text":
            # Or Excel makes a date of the node 1-2.
            page.column_dimensions[letter].number_format = "@"
        if words := _words_to_choose(column, language):
            source = f"{CHOICES_SHEET}!$A${len(choices) + 1}:$A${len(choices) + len(words)}"
            area = f"{letter}{head + 1}:{letter}{head + len(sheet.rows) + _ROWS_TO_FILL_IN}"
            page.data_validations.append(DataValidation("list", formula1=source, allow_blank=True, sqref=area))
            choices += words


def _words_to_choose(column: Column, language: Language) -> list[str]:
    if column.kind == "yes-no":
        return [YES[language], NO[language]]
    return [column.word_for(choice, language) for choice in column.choices]


def _body_cell(page: Any, value: Value, column: Column, font: Font | None) -> Any:
    if value is None or value == "":
        return None
    cell = _cell(page, value, column.decimals, font)
    if isinstance(value, str):
        cell.alignment = _WRAPPED if len(value) > _WIDEST - 5 else _INDENTED
    return cell


def _cell(page: Any, value: Value, decimals: int | None = None, font: Font | None = None) -> Any:
    cell = WriteOnlyCell(page)
    if isinstance(value, date):
        cell.value = value.replace(tzinfo=None) if isinstance(value, datetime) else value
        cell.number_format = "dd/mm/yyyy hh:mm" if isinstance(value, datetime) else "dd/mm/yyyy"
    elif isinstance(value, int | float | Decimal) and math.isfinite(value):
        # Given a float, openpyxl keeps sixteen digits of its seventeen.
        cell.value, cell.data_type = str(value), "n"
        if decimals is not None:
            cell.number_format = f"0.{'0' * decimals}".rstrip(".")
    else:
        text = _NOT_IN_XML.sub("\ufffd", str(value))
        cell.value = text
        cell.data_type, cell.number_format = "s", "@" if len(text) < 256 else "General"
        if text.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True
    if font:
        cell.font = font
    return cell
