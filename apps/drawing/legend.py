from collections.abc import Collection

from apps.engine.text import Language, Text

from . import svg
from .geometry import Box
from .scene import Placed
from .symbols import SYMBOLS

TITLE = Text("Legend")
LINES = {
    "visible": Text("Visible line"),
    "hidden": Text("Hidden line"),
    "crossing": Text("Crossing, with no joint"),
    "worst": Text("Worst path"),
    "broken": Text("A limit is broken"),
}
MARKS = {"changed": Text("Changed"), "pinned": Text("Has a comment")}
COLUMN, ROW = 216, 30


def legend_svg(language: Language, used: Collection[str] | None = None, columns: int = 3) -> str:
    """Explains every symbol, or those in `used`: a Drawing's `used`, with any marks that the page adds."""
    content, bounds = legend_body(language, used, columns)
    return svg.frame(bounds, f"{TITLE[language]}: {', '.join(entries(language, used).values())}", content)


def entries(language: Language, used: Collection[str] | None) -> dict[str, str]:
    labels = LINES | {name: symbol.label for name, symbol in SYMBOLS.items()}
    if used is not None:
        labels = {name: label for name, label in (labels | MARKS).items() if name in used}
    return {name: label[language] for name, label in labels.items()}


def legend_body(language: Language, used: Collection[str] | None, columns: int) -> tuple[str, Box]:
    listed = entries(language, used)
    rows = max(-(-len(listed) // columns), 1)
    words = f'fill="{svg.INK}"'
    content = "".join(
        f'<g transform="translate({22 + position // rows * COLUMN} {ROW // 2 + position % rows * ROW})">'
        f"{_sample(name)}{svg.text(label, (26, 4), words)}</g>"
        for position, (name, label) in enumerate(listed.items())
    )
    return f"<g {svg.PEN}>{content}</g>", Box(0, 0, columns * COLUMN, rows * ROW)


def _sample(name: str) -> str:
    level, upright = "M-18 0H18", "M0 -12V12"
    if name in MARKS:
        return svg.halo(level, name) + svg.pipe(level, ())
    if name == "crossing":
        return svg.pipe(upright, ()) + svg.halo(level, None) + svg.pipe(level, ())
    if name in LINES:
        return svg.pipe(level, (name,))
    under = {"rise": upright, "fall": upright, "cap": "M-18 0H0"}.get(name, level if SYMBOLS[name].on_pipe else "")
    return (svg.pipe(under, ()) if under else "") + svg.symbol(Placed(name, (-10, 15) if name == "flue" else (0, 0)))
