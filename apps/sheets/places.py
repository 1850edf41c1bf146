from dataclasses import dataclass
from typing import Any

from openpyxl.utils import get_column_letter

from apps.engine.inputs import Fault
from apps.engine.inputs.faults import excerpt
from apps.engine.text import Language, Text

ROW = Text("Row {row}")
SHEET_AND_ROW = Text("Sheet “{sheet}”, row {row}")
COLUMN = Text("column {column}")


@dataclass(frozen=True, slots=True)
class CellFault(Fault):
    """A fault with its place in a table. `column` is blank when it concerns the whole row."""

    sheet: str = ""
    row: int = 0
    column: str = ""
    subject: Text | None = None
    """What the row is, such as its network and segment."""

    def message(self, language: Language = "en") -> str:
        places = (place[language] for place in (self.place, self.subject) if place)
        return f"{' · '.join(places)}: {self.cause[language]}"

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return Fault.to_dict(self, language) | {"sheet": self.sheet, "row": self.row, "column": self.column}


@dataclass(frozen=True, slots=True)
class Place:
    sheet: str
    row: int
    position: int | None = None
    heading: Text | None = None

    @property
    def words(self) -> Text:
        row = (SHEET_AND_ROW if self.sheet else ROW).format(sheet=excerpt(self.sheet), row=self.row)
        if self.position is None:
            return Text.join([row, self.heading]) if self.heading else row
        column = Text.join([row, COLUMN.format(column=self.letter)])
        return Text.same("{column} ({heading})").format(column=column, heading=self.heading) if self.heading else column

    @property
    def letter(self) -> str:
        return "" if self.position is None else get_column_letter(self.position + 1)

    def locate(self, fault: Fault) -> CellFault:
        return CellFault(fault.code, fault.path, fault.cause, self.words, self.sheet, self.row, self.letter)

    def fault(self, code: str, cause: Text) -> CellFault:
        return self.locate(Fault(code, (), cause))


def in_file_order(faults: list[Fault], sheets: list[str]) -> list[Fault]:
    def position(fault: Fault) -> tuple[int, int, int, str]:
        if not isinstance(fault, CellFault):
            return -1, 0, 0, ""
        return sheets.index(fault.sheet), fault.row, len(fault.column), fault.column

    return sorted(faults, key=position)
