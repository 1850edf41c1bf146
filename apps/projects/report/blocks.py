"""What a report is made of. Words are escaped when printed; only a picture's SVG is taken as markup."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

from apps.engine.rounding import Beside
from apps.engine.text import Text

Words = str | Text
Tone = Literal["pass", "fail", "open", "warning", "info"]
Paper = Literal["portrait", "landscape", "a3-portrait", "a3-landscape"]


@dataclass(frozen=True)
class Heading:
    kind: ClassVar = "heading"
    words: Words


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar = "paragraph"
    words: Words
    small: bool = False


@dataclass(frozen=True)
class Formula:
    kind: ClassVar = "formula"
    words: Words


@dataclass(frozen=True)
class Bullets:
    kind: ClassVar = "bullets"
    lines: Sequence[Words]


@dataclass(frozen=True)
class Facts:
    kind: ClassVar = "facts"
    pairs: Sequence[tuple[Words, Words]]


@dataclass(frozen=True)
class Note:
    kind: ClassVar = "note"
    tone: Tone
    words: Words
    label: Words = ""


@dataclass(frozen=True)
class Figure:
    kind: ClassVar = "figure"
    svg: str
    caption: Words = ""
    symbols: frozenset[str] = frozenset()
    """What the legend must explain."""
    small: bool = False


@dataclass(frozen=True)
class OwnWords:
    """The designer's text, set apart from Aerio's."""

    kind: ClassVar = "own"
    label: Words
    words: Words


@dataclass(frozen=True)
class Cell:
    """For a cell that is more than words."""

    words: Words = ""
    style: str = ""
    """One of: strong, muted, group, pass, fail, open, warning."""
    svg: str = ""
    span: int = 1


@dataclass(frozen=True)
class Column:
    heading: Words
    width: float = 1
    """Its share of the page, against the other columns."""
    style: Literal["", "num", "mid"] = ""
    unit: Words = ""


Row = Sequence[Words | Cell]


@dataclass(frozen=True)
class Table:
    kind: ClassVar = "table"
    columns: Sequence[Column]
    rows: Sequence[Row]
    """A row that begins with an empty cell continues the one above, and stays on its page."""
    style: Literal["", "sheet"] = ""
    foot: Sequence[Row] = ()
    numbered: bool = False


@dataclass(frozen=True)
class Turn:
    """Begins a new page, on this paper until the next Turn or the chapter's end."""

    kind: ClassVar = "turn"
    paper: Paper | str
    """Or a class of drawing-sheets.css, such as `drawing-a3-landscape`, for a Figure that is a whole sheet."""


Block = Heading | Paragraph | Formula | Bullets | Facts | Note | Figure | Table | Turn | OwnWords


@dataclass(frozen=True)
class Section:
    """A numbered chapter. The contents list it, and the outline its headings too."""

    title: Words
    blocks: Sequence[Block]
    headings_in_contents: bool = False
    new_page: bool = False


def number(value: float, decimals: int | None = None, limit: float | None = None) -> Text:
    """With a limit, it is never rounded onto that limit or across it."""
    shown = value if limit is None else Beside(value, limit)
    return Text.same("{value}" if decimals is None else f"{{value:.{decimals}f}}").format(value=shown)


def as_text(words: Words) -> Text:
    return words if isinstance(words, Text) else Text.same(words)


def joined(parts: Sequence[Words], separator: str = ", ") -> Text:
    return Text.join([as_text(part) for part in parts], separator)
