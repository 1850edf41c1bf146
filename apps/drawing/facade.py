"""A façade that shows where each distance of a flue terminal is measured. Not to scale."""

from collections.abc import Collection

from apps.engine.text import Language, Text

from .geometry import Box
from .svg import ALARM, INK, MUTED, PAPER, frame, text

TITLE = Text("A façade with the distances A to O of a flue terminal")
ACCENT, WALL, SHADE, GLASS = "#0f5c8c", "#f3f5f7", "#dde2e7", "#dcebf8"
RADIUS = 6

# Each distance runs from a terminal's centre to the thing that it must keep clear of.
DISTANCES = {
    "A": ((150, 160), (150, 100)),
    "B": ((232, 125), (232, 72)),
    "C": ((300, 80), (300, 32)),
    "D": ((330, 212), (330, 164)),
    "E": ((215, 215), (170, 215)),
    "F": ((215, 215), (268, 215)),
    "G": ((390, 80), (440, 80)),
    "H": ((80, 130), (30, 130)),
    "I": ((418, 212), (470, 212)),
    "L": ((80, 222), (80, 280)),
    "M": ((80, 130), (80, 222)),
    "N": ((300, 80), (390, 80)),
    "O": ((530, 130), (640, 130)),
}
_BUILDINGS = (
    f'<path d="M30 32H470V280H30Z" fill="{WALL}"/><path d="M470 32H524V280H470Z" fill="{SHADE}"/>'
    f'<path d="M20 32L34 16H520L534 32Z" fill="{SHADE}"/><path d="M640 60H680V280H640Z" fill="{SHADE}"/>'
    f'<path d="M122 54H178V100H122ZM150 54V100M114 192H170V238H114ZM142 192V238" fill="{GLASS}"/>'
    f'<path d="M220 56H244V72H220ZM224 61H240M224 67H240M268 207H292V223H268ZM272 212H288M272 218H288" fill="{PAPER}"/>'
    f'<path d="M284 158H404V164H284Z" fill="{SHADE}"/>'
    '<path d="M286 158V132H402V158M305 132V158M325 132V158M344 132V158M363 132V158M383 132V158"/>'
    f'<path d="M440 32H446V180H440Z" fill="{PAPER}"/><path d="M6 280H690" stroke-width="2.5"/>'
)


def facade_svg(language: Language, broken: Collection[str] = ()) -> str:
    """Each distance is a `<g data-letter="A">`, so that a page can mark the one whose field has the focus."""
    distances = "".join(_distance(letter, ALARM if letter in broken else ACCENT) for letter in DISTANCES)
    terminals = "".join(
        f'<circle cx="{x}" cy="{y}" r="{RADIUS}" fill="{PAPER}"/><circle cx="{x}" cy="{y}" r="2.5" fill="{INK}"/>'
        for x, y in dict.fromkeys(start for start, _ in DISTANCES.values())
    )
    content = f'<g fill="none" stroke="{MUTED}">{_BUILDINGS}</g>{distances}<g stroke="{INK}">{terminals}</g>'
    return frame(Box(0, 8, 696, 288), TITLE[language], content)


def _distance(letter: str, colour: str) -> str:
    (x1, y1), (x2, y2) = DISTANCES[letter]
    x, y = (x1 + x2) / 2, (y1 + y2) / 2
    tick = f"M{x2 - 4} {y2}h8" if x1 == x2 else f"M{x2} {y2 - 4}v8"
    label = text(letter, (x, y + 5.5), f'fill="{PAPER}" text-anchor="middle" font-size="16" font-weight="bold"')
    return (
        f'<g data-letter="{letter}"><path d="M{x1} {y1}L{x2} {y2}{tick}" stroke="{colour}" stroke-width="1.6"/>'
        f'<circle cx="{x}" cy="{y}" r="12" fill="{colour}"/>{label}</g>'
    )
