"""A network's drawing on paper that keeps it legible, and the legend of all the drawings."""

from collections.abc import Iterable, Sequence

from apps.drawing import draw_in_pieces, legend_svg, to_svg
from apps.drawing.fittings import MOST_OF_A_KIND
from apps.drawing.geometry import Box
from apps.engine.inputs import InputError
from apps.engine.results import NetworkResult
from apps.engine.text import Language, Text

from .blocks import Block, Figure, Note, Paper, Paragraph, Section, Turn
from .naming import both

ROOM_MM: dict[Paper, tuple[float, float]] = {
    "portrait": (174, 235),
    "landscape": (267, 155),
    "a3-portrait": (261, 360),
    "a3-landscape": (390, 242),
}
"""For a drawing, as the stylesheet leaves it."""
PIXELS_PER_MM = 96 / 25.4
LEGIBLE = 0.75
"""At this scale the labels are 6 pt."""

NOT_TO_SCALE = Text("Isometric drawing, not to scale")
PART = Text("{caption}. Part {number} of {count}")
PLACES = Text(
    "A fitting is drawn on its segment, but not at its true place, and up to {most} of a kind; Sheet 2 has the counts. "
    "A joint shows how the pipes are joined, and not how often."
)
NOT_PLACED = Text(
    "The study does not record these, so the drawings do not show them, whether or not the installation has them."
)


def drawing_pages(result: NetworkResult, language: Language, beside: Sequence[Block]) -> list[Block]:
    """A drawing that would be too small on the chapter's first page gets pages of its own, after `beside`."""
    try:
        drawings = draw_in_pieces(result, language, lambda bounds: max(_scales(bounds).values()) >= LEGIBLE)
    except InputError as error:
        return [Note("info", both(error.faults[0].message)), *beside]
    blocks = list(beside)
    for number, drawing in enumerate(drawings, 1):
        caption = PART.format(caption=NOT_TO_SCALE, number=number, count=len(drawings))
        figure = Figure(to_svg(drawing), caption if len(drawings) > 1 else NOT_TO_SCALE, frozenset(drawing.used))
        paper = _paper(drawing.bounds)
        if paper == "portrait" and len(drawings) == 1:
            return [figure, *beside]
        blocks += [Turn(paper), figure]
    return [*blocks, Turn("portrait")]


def legend(sections: Iterable[Section], language: Language) -> Section:
    figures = (block for section in sections for block in section.blocks if isinstance(block, Figure))
    blocks: list[Block] = [
        Figure(legend_svg(language, set[str]().union(*(figure.symbols for figure in figures)), columns=4)),
        Paragraph(PLACES.format(most=MOST_OF_A_KIND), small=True),
    ]
    return Section(Text("Legend of symbols"), blocks)


def _paper(bounds: Box) -> Paper:
    scales = _scales(bounds)
    on_a4: list[Paper] = ["portrait", "landscape"]
    return next((paper for paper in on_a4 if scales[paper] >= LEGIBLE), max(scales, key=scales.__getitem__))


def _scales(bounds: Box) -> dict[Paper, float]:
    return {
        paper: min(width / bounds.width, height / bounds.height) * PIXELS_PER_MM
        for paper, (width, height) in ROOM_MM.items()
    }
