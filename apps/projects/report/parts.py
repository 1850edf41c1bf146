"""Cuts chapters into parts that are laid out one by one, so that memory does not grow with the report."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from .blocks import Block, Cell, Figure, Heading, Paper, Row, Section, Table, Turn, Words

PART_CELLS = 6000
"""Layout takes time and memory by the table cell, so all else is weighed in cells too."""
SVG_CHARACTERS_PER_CELL = 400


@dataclass(frozen=True)
class Title:
    """A numbered heading, as the contents and the PDF's outline list it."""

    kind = "title"
    number: str
    words: Words
    level: int
    in_contents: bool = True

    @property
    def anchor(self) -> str:
        return f"section-{self.number}"


@dataclass
class Run:
    """Blocks of one chapter on one kind of paper."""

    chapter: Title
    paper: Paper | str = "portrait"
    blocks: list[Block | Title] = field(default_factory=list)
    weight: int = 0
    new_page: bool = True


def runs_of(sections: Iterable[Section]) -> list[Run]:
    runs = [run for number, section in enumerate(sections, 1) for run in _runs(number, section) if run.blocks]
    weight = 0
    for before, run in pairwise(runs):
        weight = before.weight + (0 if before.new_page else weight)
        run.new_page |= {before.paper, run.paper} != {"portrait"} or weight + run.weight > PART_CELLS
    return runs


def page_groups(runs: Iterable[Run]) -> list[list[Run]]:
    """Runs that share pages."""
    groups: list[list[Run]] = []
    for run in runs:
        if run.new_page or not groups:
            groups.append([])
        groups[-1].append(run)
    return groups


def parts_of(runs: Iterable[Run]) -> Iterator[list[Run]]:
    part: list[Run] = []
    for group in page_groups(runs):
        if part and sum(each.weight for each in (*part, *group)) > PART_CELLS:
            yield part
            part = []
        part += group
    yield part


def titles_of(runs: Iterable[Run]) -> list[Title]:
    return [block for run in runs for block in run.blocks if isinstance(block, Title)]


def row_groups(rows: Sequence[Row]) -> list[list[Row]]:
    groups: list[list[Row]] = []
    for row in rows:
        if groups and row[0] in ("", Cell()):
            groups[-1].append(row)
        else:
            groups.append([row])
    return groups


def _runs(number: int, section: Section) -> Iterator[Run]:
    chapter, headings = Title(str(number), section.title, 1), 0
    run = Run(chapter, blocks=[chapter], new_page=section.new_page)
    for block in (piece for each in section.blocks for piece in _pieces(each)):
        if isinstance(block, Turn) and block.paper.startswith("drawing-") and run.blocks == [chapter]:
            run.paper = block.paper  # A drawing sheet has its own title, so the chapter's gets no page.
        elif isinstance(block, Turn):
            yield run
            run = Run(chapter, block.paper)
        elif isinstance(block, Heading):
            headings += 1
            run.blocks.append(Title(f"{number}.{headings}", block.words, 2, section.headings_in_contents))
        else:
            if run.weight and run.weight + _weight(block) > PART_CELLS:
                carried = [run.blocks.pop()] if isinstance(run.blocks[-1], Title) else []
                yield run
                run = Run(chapter, run.paper, carried)
            run.blocks.append(block)
            run.weight += _weight(block)
    yield run


def _pieces(block: Block) -> Iterator[Block]:
    """A table too long for one part becomes several, each with the head."""
    if not isinstance(block, Table) or _weight(block) <= PART_CELLS:
        yield block
        return
    most = max(PART_CELLS * 9 // 10 // len(block.columns), 1)
    rows: list[Row] = []
    for group in row_groups(block.rows):
        for start in range(0, len(group), most):
            if rows and len(rows) + len(group[start : start + most]) > most:
                yield replace(block, rows=rows, foot=())
                rows = []
            rows += group[start : start + most]
    yield replace(block, rows=rows)


def _weight(block: Block) -> int:
    if isinstance(block, Table):
        return len(block.rows) * len(block.columns)
    return len(block.svg) // SVG_CHARACTERS_PER_CELL if isinstance(block, Figure) else 3
