"""An Excel workbook as grids. Its size is judged before any of it is parsed."""

import io
import re
import warnings
import zipfile
from datetime import date, time, timedelta
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from apps.engine.inputs import InputError, refusal
from apps.engine.text import Text

from .grid import A_DATE, AN_ERROR, MAX_CELLS, MAX_ROWS, Cell, Grid, Percentage, Row, Spoilt, too_many_cells

MAX_UNPACKED_BYTES = 80 * 2**20
MAX_PARTS = 500
MAX_TAGS = 6_000_000
# Worksheets pack about ten to twenty times.
MAX_PACKING = 100

TOO_LARGE = Text(
    "The workbook unpacks to {size} MB, which is too much for a file of its size or above the limit of {limit} MB."
)
DAMAGED = Text("The file is damaged or is not an Excel workbook. Open it in Excel and save it as .xlsx.")
NOT_CALCULATED = Text("The cell holds a formula that was never calculated. Open the file in Excel and save it again.")

# openpyxl's streaming reader tells of neither, and would give both as blanks.
_MERGED = re.compile(rb'<(?:\w{1,9}:)?mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_FORMULA = re.compile(rb'<(?:\w{1,9}:)?c r="([A-Z]{1,3}\d{1,7})"([^<>]*)>\s*<(?:\w{1,9}:)?f[ >/]')
_PENDING = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


def read_workbook(content: bytes) -> list[Grid]:
    try:
        _check_size(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            workbook = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            budget, pending = _Budget(), _awaits_calculation(content)
            return [_grid(sheet, budget, pending) for sheet in workbook.worksheets]
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its parts happen to raise on a damaged file.
        raise refusal("workbook", DAMAGED) from error


def _check_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        # zipfile unpacks no more than a part declares, so a part cannot lie its way past this.
        size = sum(part.file_size for part in parts)
        if size > min(MAX_UNPACKED_BYTES, max(MAX_PACKING * len(content), 2**22)):
            raise refusal("too-large", TOO_LARGE.format(size=size // 2**20, limit=MAX_UNPACKED_BYTES // 2**20))
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
            raise refusal("workbook", DAMAGED)
        if len(parts) > MAX_PARTS:
            raise too_many_cells()
        tags = rows = 0
        for part in parts:
            with archive.open(part) as packed:
                unpacked = packed.read(part.file_size + 1)
            tags, rows = tags + unpacked.count(b"<"), rows + unpacked.count(b"</row>")
        if tags > MAX_TAGS or rows > MAX_ROWS:
            raise too_many_cells()


def _awaits_calculation(content: bytes) -> bool:
    """A program that cannot calculate asks Excel to, and may store 0 for each formula meanwhile."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return "xl/workbook.xml" in archive.namelist() and bool(_PENDING.search(archive.read("xl/workbook.xml")))


class _Budget:
    """Gaps cost nothing in the file, but are walked cell by cell."""

    def __init__(self) -> None:
        self.left = MAX_CELLS

    def spend(self, cells: int) -> None:
        self.left -= cells
        if self.left < 0:
            raise too_many_cells()


def _grid(sheet: Any, budget: _Budget, pending: bool) -> Grid:
    with sheet._get_source() as source:
        xml = source.read()
    budget.spend(len(xml) // 50)
    # Some programs declare a wrong extent, which would cut the table short.
    sheet.reset_dimensions()
    rows: dict[int, dict[int, Cell]] = {}
    for number, cells in enumerate(sheet.iter_rows(), 1):
        budget.spend(len(cells) + 2)
        values = ((position, _cell(cell)) for position, cell in enumerate(cells) if cell.value is not None)
        if filled := {position: value for position, value in values if value != ""}:
            rows[number] = filled
    for address, attributes in _FORMULA.findall(xml):
        if b't="str"' not in attributes:
            number, column = coordinate_to_tuple(address.decode())
            row = rows.setdefault(number, {})
            if column - 1 not in row or (pending and row[column - 1] == 0):
                row[column - 1] = Spoilt("formula", NOT_CALCULATED)
    for area in _MERGED.findall(xml):
        _fill_down(rows, area.decode(), budget)
    return Grid(sheet.title, [Row(number, rows[number]) for number in sorted(rows)], sheet.sheet_state != "visible")


def _fill_down(rows: dict[int, dict[int, Cell]], area: str, budget: _Budget) -> None:
    """A cell merged over several rows speaks for each of them."""
    column, top, _, bottom = (bound or 0 for bound in range_boundaries(area))
    budget.spend(abs(bottom - top))
    if (value := rows.get(top, {}).get(column - 1)) is not None:
        for number in filter(rows.__contains__, range(top + 1, bottom + 1)):
            rows[number][column - 1] = value


def _cell(cell: Any) -> Cell:
    value = cell.value
    if cell.data_type == "e":
        return Spoilt("cell-error", AN_ERROR.format(value=value))
    if isinstance(value, date | time | timedelta):
        return Spoilt("date", A_DATE.format(value=f"{value:%d/%m/%Y}" if isinstance(value, date) else str(value)))
    if isinstance(value, str):
        return value.strip()
    if not isinstance(value, bool) and re.search(r"[0#] ?%", cell.number_format or ""):
        return Percentage(value)
    return value if isinstance(value, int) else float(value)
