"""The top of the user's own sheet, with what each column was taken for."""

from dataclasses import dataclass

from openpyxl.utils import get_column_letter

from apps.engine.text import Text
from apps.sheets.cells import as_shown
from apps.sheets.dialogue import Dialogue, SheetSeen
from apps.sheets.grid import Cell

MAX_SHEETS, MAX_COLUMNS, MAX_ROWS = 4, 30, 8


@dataclass(frozen=True)
class HeadingView:
    letter: str
    words: str
    key: str
    meaning: Text | None
    answer: str
    editable: bool
    """Not where a question, or the same heading on an earlier sheet, has the field."""


@dataclass(frozen=True)
class SheetView:
    name: str
    headings: list[HeadingView]
    rows: list[tuple[int, list[str]]]
    more: int


def sheet_views(dialogue: Dialogue) -> list[SheetView]:
    taken = set(dialogue.questions)
    return [_view(sheet, dialogue, taken) for sheet in dialogue.sheets if sheet.rows][:MAX_SHEETS]


def _view(sheet: SheetSeen, dialogue: Dialogue, taken: set[str]) -> SheetView:
    positions, headings = list(sheet.headings)[:MAX_COLUMNS], []
    for position in positions:
        each = sheet.headings[position]
        meaning, answer = dialogue.meanings.get(each.meaning), dialogue.answers.get(each.key, "")
        letter = get_column_letter(position + 1)
        headings.append(HeadingView(letter, each.words[:80], each.key, meaning, answer, each.key not in taken))
        taken.add(each.key)
    rows = [(row.number, [_short(row.cells.get(at, "")) for at in positions]) for row in sheet.rows[:MAX_ROWS]]
    return SheetView(sheet.name, headings, rows, len(sheet.rows) - len(rows))


def _short(cell: Cell) -> str:
    return f"{cell:.6g}" if isinstance(cell, float) else as_shown(cell)[:40]
