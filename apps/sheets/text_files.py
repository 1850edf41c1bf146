"""CSV, in and out."""

import csv
import io
import re
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from itertools import islice

from apps.engine.inputs import InputError, decode_text, write_number
from apps.engine.text import Language, Text, fold

from .grid import A_DATE, AN_ERROR, MAX_CELLS, MAX_ROWS, Cell, Grid, Row, Spoilt, Whole, too_many_cells
from .places import Place
from .sheet import Sheet, Value, in_words

CSV_TYPE = "text/csv; charset=utf-8"

BAD_QUOTES = Text("A quotation mark is not closed, or a value is far too long.")

_DELIMITERS = ";\t,|"
_MOST_COLUMNS = 16_384
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|ιαν|φεβ|μαρ|απρ|μαι|ιουν|ιουλ|αυγ|σεπ|οκτ|νοε|δεκ)"
_DATE = re.compile(rf"\d\d?-{_MONTH}(-\d+)?|{_MONTH}-\d\d|\d\d?/\d\d?/\d{{4}}|(19|20)\d\d-\d\d-\d\d([ t]00:00:00)?")
_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|N/A|NAME\?|NUM!|ΑΝΑΦ!|ΤΙΜΗ!|ΔΙΑΙΡ\./0!|Δ/Υ|ΟΝΟΜΑ\?|ΑΡΙΘ!)")
# Some programs write the node 2 as 2.0.
_WHOLE = re.compile(r"[0-9]+[.,]0")
# What Excel would run as a formula or turn into a date, and our own guard against both.
_UNSAFE = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n']|\d\d?[-/]\d\d?([-/]\d+)?$")


def read_csv(content: bytes, headings_in: Callable[[Row], int]) -> Grid:
    """The delimiter is the one under which an early line has the most known headings."""
    text = decode_text(content).rstrip("\x1a")
    if max(text.count("\n"), text.count("\r")) > 10 * MAX_ROWS or max(map(text.count, _DELIMITERS)) > MAX_CELLS:
        raise too_many_cells()

    def score(delimiter: str) -> int:
        lines = csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=delimiter, skipinitialspace=True)
        return max((headings_in(_row(0, line)) for line in islice(filter(any, lines), 50)), default=0)

    # Where no heading is known, the one that parts the first lines most.
    delimiter = max(_DELIMITERS, key=lambda each: (score(each), each != "," and each in text[:1000], each in text))
    return Grid("", _rows(text, delimiter))


def _rows(text: str, delimiter: str) -> list[Row]:
    # Not strict, which would stop at a harmless space after a closing quotation mark.
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = []
    number = 0
    try:
        for number, line in enumerate(lines, 1):
            if len(rows) >= MAX_ROWS or len(line) > _MOST_COLUMNS:
                raise too_many_cells()
            if (row := _row(number, line)).cells:
                rows.append(row)
    except csv.Error:
        raise InputError([Place("", number + 1).fault("quotes", BAD_QUOTES)]) from None
    if _ends_inside_quotes(text, delimiter, number):
        raise InputError([Place("", number).fault("quotes", BAD_QUOTES)])
    return rows


def _ends_inside_quotes(text: str, delimiter: str, records: int) -> bool:
    """An open quotation mark swallows every later row, and would swallow one more."""
    if '"' not in text:
        return False
    longer = io.StringIO(text + "\nend", newline="")
    try:
        return sum(1 for _ in csv.reader(longer, delimiter=delimiter, skipinitialspace=True)) == records
    except csv.Error:
        return True


def _row(number: int, line: list[str]) -> Row:
    texts = ((position, text.strip()) for position, text in enumerate(line) if text)
    return Row(number, {position: _cell(text) for position, text in texts if text}, len(line))


def _cell(text: str) -> Cell:
    if text.isalnum():
        return text
    if text[0] == "'" and _needs_guard(text[1:]):
        return text[1:]
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1]
    if _WHOLE.fullmatch(text):
        return Whole(text)
    if _is_date(text):
        return Spoilt("date", A_DATE.format(value=text), text)
    return Spoilt("cell-error", AN_ERROR.format(value=text)) if _ERROR.fullmatch(text) else text


def _is_date(text: str) -> bool:
    return (
        4 < len(text) < 20
        and ("-" in text or "/" in text)
        and any(map(str.isdigit, text))
        and bool(_DATE.fullmatch(fold(text)))
    )


def _needs_guard(text: str) -> bool:
    return bool(_UNSAFE.match(text) or _ERROR.fullmatch(text) or _WHOLE.fullmatch(text)) or _is_date(text)


def write_csv(sheet: Sheet, language: Language | None = None) -> bytes:
    """In Greek: semicolons and decimal commas. With no language: field names and codes, for programs."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter=";" if language == "el" else ",")
    writer.writerow(_field(column.heading(language) if language else column.key, language) for column in sheet.columns)
    for row in sheet.rows:
        values = zip(row, sheet.columns, strict=False)
        writer.writerow(_field(in_words(*each, language) if language else each[0], language) for each in values)
    return out.getvalue().encode("utf-8-sig")


def _field(value: Value, language: Language | None) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float | Decimal):
        return write_number(value, language or "en")
    if isinstance(value, date):
        return value.strftime("%d/%m/%Y %H:%M" if isinstance(value, datetime) else "%d/%m/%Y")
    text = value.en if isinstance(value, Text) else value
    return f"'{text}" if _needs_guard(text) else text
