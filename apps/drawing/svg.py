"""A drawing as SVG, for the page, the PDF and a file alike. Pages forbid styles, so it uses attributes."""

from collections.abc import Collection, Iterable, Mapping
from functools import cache, lru_cache
from html import escape

from apps.engine.text import Text

from .geometry import Box, Point
from .labels import FONT_SIZE, Label
from .scene import Drawing, Part, Placed
from .symbols import SYMBOLS, Circle

INK, MUTED, PAPER, GAS, GAS_DARK, ALARM = "#1f2933", "#52606d", "#fff", "#e3a600", "#6b4e00", "#b3261e"
HALOS = {"changed": "#b9d7f5", "pinned": "#e2c8f0"}
PEN = 'fill="none" stroke-width="1.2" stroke-linejoin="round"'
FONT = "Noto Sans, DejaVu Sans, sans-serif"
TITLE = Text("Isometric drawing of “{name}”, not to scale")

_FILLS = {"none": "none", "paper": PAPER, "ink": INK}
_LABEL_COLOURS = {"segment": INK, "appliance": MUTED, "node": "#1b5e9e", "room": "#0f5c8c"}


def to_svg(drawing: Drawing, marks: Mapping[str, str] | None = None) -> str:
    """An `<svg>` element with every word escaped. `marks` gives parts, by id, a halo: "changed" or "pinned".

    Each part is a `<g class="segment|node|appliance" data-key="…">`, for a page to style or to click on.
    """
    return frame(drawing.bounds, TITLE.format(name=drawing.name)[drawing.language], body(drawing, marks))


def frame(bounds: Box, title: str, content: str) -> str:
    size = f"{bounds.width:.0f} {bounds.height:.0f}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="drawing" role="img" aria-label="{escape(title)}" '
        f'viewBox="{bounds.left:.0f} {bounds.top:.0f} {size}" width="{bounds.width:.0f}" height="{bounds.height:.0f}" '
        f'font-family="{FONT}" font-size="{FONT_SIZE}">{content}</svg>'
    )


def body(drawing: Drawing, marks: Mapping[str, str] | None = None) -> str:
    return f"<g {PEN}>{''.join(parts(drawing, marks))}</g>"


def parts(drawing: Drawing, marks: Mapping[str, str] | None = None) -> list[str]:
    """One `<g>` for each part. They belong in a group that has the attributes of PEN."""
    return [_part(part, (marks or {}).get(part.key) if part.kind != "node" else None) for part in drawing.parts]


def pipe(path: str, states: Collection[str]) -> str:
    """The worst path has a dark edge and a broken limit a dotted core, so that neither rests on colour alone."""
    dashes = ' stroke-dasharray="7 4"' if "hidden" in states else ""
    edge = f'<path d="{path}" stroke="{GAS_DARK}" stroke-width="5.4"{dashes}/>' if "worst" in states else ""
    if "broken" in states:
        core = f'<path d="{path}" stroke="{PAPER}" stroke-dasharray="1.5 4"/>'
        return f'{edge}<path d="{path}" stroke="{ALARM}" stroke-width="4"{dashes}/>{core}'
    return f'{edge}<path d="{path}" stroke="{GAS}" stroke-width="3"{dashes}/>'


def halo(path: str, mark: str | None) -> str:
    """Without a mark it is the colour of the paper, and makes the gap where one pipe crosses another."""
    colour, width = (HALOS[mark], 14) if mark else (PAPER, 9)
    return f'<path class="halo" d="{path}" stroke="{colour}" stroke-width="{width}"/>'


def symbol(placed: Placed, colour: str = INK) -> str:
    turn = f" rotate({placed.degrees:.0f})" if placed.degrees else ""
    return f'<g transform="translate({_xy(placed.at)}){turn}" stroke="{colour}">{_shapes(placed.symbol)}</g>'


def text(words: str, at: Point, attributes: str = "") -> str:
    return f'<text x="{at[0]:.1f}" y="{at[1]:.1f}" {attributes}>{escape(words)}</text>'


def _part(part: Part, mark: str | None) -> str:
    if part.run and not (part.symbols or part.label or mark):
        return _bare_pipe(part.key, part.at, tuple(part.run.points), tuple(part.states))
    alarm = "broken" in part.states
    content = _run(part.run.points, part.states, mark) if part.run else ""
    if mark and not part.run:
        content = f'<circle cx="{part.at[0]:.1f}" cy="{part.at[1]:.1f}" r="20" fill="{HALOS[mark]}"/>'
    if part.tie:
        content += f'<path class="tie" d="M{_xy(part.tie[0])}L{_xy(part.tie[1])}" stroke="{INK}"/>'
    content += "".join(symbol(placed, ALARM if alarm and not part.run else INK) for placed in part.symbols)
    if part.label:
        content += _label(part.label, ALARM if alarm else _LABEL_COLOURS[part.kind], bold=part.kind == "node")
    for label in part.legs:
        content += _label(label, MUTED, bold=False)
    return _group(part.kind, part.key, part.at, (*part.states, mark), content)


@lru_cache(maxsize=4096)
def _bare_pipe(key: str, at: Point, points: tuple[Point, ...], states: tuple[str, ...]) -> str:
    """Most of a large network's sketch, and an edit moves few of them."""
    return _group("segment", key, at, states, _run(points, states, None))


def _group(kind: str, key: str, at: Point, states: Iterable[str | None], content: str) -> str:
    classes = " ".join([kind, *[f"is-{state}" for state in states if state]])
    return f'<g class="{classes}" data-key="{escape(key)}" data-at="{_xy(at)}">{content}</g>'


def _run(points: Iterable[Point], states: Collection[str], mark: str | None) -> str:
    path = "M" + "L".join(map(_xy, points))
    return halo(path, mark) + pipe(path, states)


def _label(label: Label, colour: str, bold: bool) -> str:
    attributes = f'fill="{colour}" text-anchor="middle"' + (' font-weight="bold"' if bold else "")
    lines = "".join(text(line, at, attributes) for line, at in label.baselines())
    if not label.leader:
        return lines
    return f'<path d="M{_xy(label.leader[0])}L{_xy(label.leader[1])}" stroke="{MUTED}" stroke-width=".6"/>{lines}'


@cache
def _shapes(name: str) -> str:
    return "".join(
        f'<circle cx="{shape.x}" cy="{shape.y}" r="{shape.radius}" fill="{_FILLS[shape.fill]}"/>'
        if isinstance(shape, Circle)
        else f'<path d="M{"L".join(f"{x} {y}" for x, y in shape.points)}{"" if shape.fill == "none" else "Z"}" '
        f'fill="{_FILLS[shape.fill]}"/>'
        for shape in SYMBOLS[name].shapes
    )


def _xy(point: Point) -> str:
    return f"{point[0]:.1f} {point[1]:.1f}"
