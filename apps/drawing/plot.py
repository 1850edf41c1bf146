"""Plot data to SVG, for the page and the PDF alike. Presentation is in attributes, since the pages forbid styles."""

import textwrap
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import pairwise

from apps.engine.calculators.outcome import write_value
from apps.engine.calculators.plots import Axis, Guide, Plot, Region, Series
from apps.engine.text import Language, Text

from .plot_scale import Scale, make_scale

FRAME_HEIGHT, TOP, RIGHT_MARGIN = 270, 16, 20
BOTTOM = TOP + FRAME_HEIGHT
LETTER_WIDTH, LINE_HEIGHT = 6.9, 15
INK, MUTED, GRID, ALARM = "#1f2933", "#52606d", "#e4e7eb", "#b3261e"
# Series differ in dash or shape too, so that they survive colour blindness and a grey printer.
COLOURS = ("#1b5e9e", "#c2570c", "#14795a", "#8a3fa0", "#3e4c59", "#a3195b", "#0e7490", "#6b6b00")
DASHES = ("none", "9 3", "2 3", "10 3 2 3", "5 5", "14 4")
SHAPES = ("m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z", "m-3.6-3.6h7.2v7.2h-7.2z", "m0-5l4.6 8.4h-9.2z", "m0-5l5 5l-5 5l-5-5z")
RANGE = Text("{label}: from {first} to {last} {unit}.")


def plot_svg(plot: Plot, language: Language, width: int = 640) -> str:
    """An `<svg>` element with every word escaped, safe to put in a page as it is."""
    frame = _Frame.around(plot, language, width)
    ticks = list(_x_ticks(frame, plot.x))
    label_y = BOTTOM + 24 + LINE_HEIGHT * max((lines for _, lines in ticks), default=1)
    pens = _pens(plot.series)
    only_the_axis = [series.label for series in plot.series if series.label.en] == [plot.y.label]
    legend, height = _legend([] if only_the_axis else pens, frame, label_y + 26, language)
    clip = f"plot-{width}-{zlib.crc32(repr(plot).encode()):x}"
    parts = [
        f"<title>{escape(plot.title[language])}</title><desc>{escape(_description(plot, language))}</desc>",
        f'<defs><clipPath id="{clip}">{_rect(frame.left - 2, TOP - 2, frame.width + 4, FRAME_HEIGHT + 4, INK)}'
        "</clipPath></defs>",
        _rect(0, 0, width, height, "#fff"),
        *_grid(frame, plot),
        *(markup for markup, _ in ticks),
        _text(frame.left + frame.width / 2, label_y, _axis_title(plot.x, language), "middle", INK),
        f'<g transform="translate(16 {TOP + FRAME_HEIGHT // 2}) rotate(-90)">'
        f"{_text(0, 0, _axis_title(plot.y, language), 'middle', INK)}</g>",
        f'<g clip-path="url(#{clip})">',
        *_bars(frame, [pen for pen in pens if pen.series.style == "bars"]),
        *(_line(frame, pen) for pen in pens if pen.series.style in ("line", "dashed", "boundary")),
        "</g>",
        *(_region(frame, area, language) for area in plot.regions),
        *(_guide(frame, guide, index, language) for index, guide in enumerate(plot.guides)),
        *(_points(frame, pen) for pen in pens if pen.series.style in ("points", "mark")),
        legend,
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height:.0f}" role="img" '
        f'aria-label="{escape(plot.title[language])}" font-size="12" font-family="Noto Sans, DejaVu Sans, sans-serif">'
        f"{''.join(parts)}</svg>"
    )


def plot_positions(plot: Plot, language: Language, width: int = 640) -> list[list[tuple[float, float]]]:
    """For each series, where `plot_svg` draws its points."""
    frame = _Frame.around(plot, language, width)
    return [[(frame.x(x), frame.y(y)) for x, y in zip(each.x, each.y, strict=True)] for each in plot.series]


@dataclass(frozen=True)
class _Frame:
    across: Scale
    up: Scale
    left: float
    right: int

    @staticmethod
    def around(plot: Plot, language: Language, width: int) -> "_Frame":
        xs = [x for series in plot.series for x in series.x] + [g.x for g in plot.guides if g.x is not None]
        ys = [y for series in plot.series for y in series.y] + [g.y for g in plot.guides if g.y is not None]
        bars = [series for series in plot.series if series.style == "bars"]
        if bars:
            half = _bar_slot(bars) / 2
            xs += [x + side for series in bars for x in series.x for side in (-half, half)]
            ys.append(0)
        up = make_scale(plot.y, ys, language)
        left = 36 + LETTER_WIDTH * max((len(label) for _, label in up.ticks), default=1)
        return _Frame(make_scale(plot.x, xs, language), up, left, width - RIGHT_MARGIN)

    @property
    def width(self) -> float:
        return self.right - self.left

    def x(self, value: float) -> float:
        return self.left + self.across.share(value) * self.width

    def y(self, value: float) -> float:
        return BOTTOM - self.up.share(value) * FRAME_HEIGHT


@dataclass(frozen=True)
class _Pen:
    series: Series
    colour: str
    variant: int

    def stroke(self, path: str) -> str:
        style = self.series.style
        dash = {"dashed": "5 4", "boundary": "none"}.get(style, DASHES[self.variant % len(DASHES)])
        return _stroke(path, self.colour, 2.2 if style == "line" else 1.4, dash)

    def dot(self, x: float, y: float) -> str:
        if self.series.style == "mark":
            return (
                f'<circle cx="{x:.1f}" cy="{y:.1f}" r="7" fill="#fff" stroke="{self.colour}" stroke-width="2"/>'
                f'<path d="M{x:.1f} {y:.1f}{SHAPES[self.variant % len(SHAPES)]}" fill="{self.colour}"/>'
            )
        return f'<path d="M{x:.1f} {y:.1f}{SHAPES[self.variant % len(SHAPES)]}" fill="{self.colour}"/>'

    def sample(self, x: float, y: float) -> str:
        if self.series.style == "bars":
            return _rect(x + 6, y - 6, 12, 12, self.colour)
        return self.dot(x + 12, y) if self.series.style in ("points", "mark") else self.stroke(f"M{x:.1f} {y:.1f}h24")


def _pens(every_series: tuple[Series, ...]) -> list[_Pen]:
    pens: list[_Pen] = []
    for series in every_series:
        coloured = sum(pen.series.style not in ("mark", "boundary") for pen in pens)
        colour = {"mark": ALARM, "boundary": "#7b8794"}.get(series.style, COLOURS[coloured % len(COLOURS)])
        pens.append(_Pen(series, colour, sum(pen.series.style == series.style for pen in pens)))
    return pens


def _grid(frame: _Frame, plot: Plot) -> Iterator[str]:
    for value, label in frame.up.ticks:
        yield _stroke(f"M{frame.left:.1f} {frame.y(value):.1f}H{frame.right}", GRID)
        yield _text(frame.left - 7, frame.y(value) + 4, label, "end")
    if not plot.x.categories:
        yield from (_stroke(f"M{frame.x(value):.1f} {TOP}V{BOTTOM}", GRID) for value, _ in frame.across.ticks)
    yield _stroke(f"M{frame.left:.1f} {TOP}V{BOTTOM}H{frame.right}", MUTED)


def _x_ticks(frame: _Frame, axis: Axis) -> Iterator[tuple[str, int]]:
    """Each tick's words, and how many lines they take. Where they would collide, only some are named."""
    ticks = frame.across.ticks
    needed = 34 if axis.categories else 6 + LETTER_WIDTH * max((len(label) for _, label in ticks), default=0)
    ticks = ticks[:: int(len(ticks) * needed / frame.width) + 1]
    room = max(4, int(frame.width / len(ticks) / LETTER_WIDTH)) if axis.categories else 40
    for value, label in ticks:
        lines = textwrap.wrap(label, room, max_lines=4, placeholder="…")
        words = (_text(frame.x(value), BOTTOM + 17 + LINE_HEIGHT * i, line, "middle") for i, line in enumerate(lines))
        yield "".join(words), len(lines)


def _line(frame: _Frame, pen: _Pen) -> str:
    points = [f"{frame.x(x):.1f} {frame.y(y):.1f}" for x, y in zip(pen.series.x, pen.series.y, strict=True)]
    return pen.stroke("M" + "L".join(points)) if points else ""


def _points(frame: _Frame, pen: _Pen) -> str:
    return "".join(
        pen.dot(frame.x(x), frame.y(y))
        for x, y in zip(pen.series.x, pen.series.y, strict=True)
        if frame.across.holds(x) and frame.up.holds(y)
    )


def _bar_slot(bars: list[Series]) -> float:
    xs = sorted({x for series in bars for x in series.x})
    return min((after - before for before, after in pairwise(xs)), default=1.0)


def _bars(frame: _Frame, pens: list[_Pen]) -> Iterator[str]:
    if not pens:
        return
    slot = frame.width * _bar_slot([pen.series for pen in pens]) / (frame.across.high - frame.across.low)
    width = min(slot * 0.76 / len(pens), 56)
    ground = min(max(frame.y(0), TOP), BOTTOM)
    for index, pen in enumerate(pens):
        for x, y in zip(pen.series.x, pen.series.y, strict=True):
            left, top = frame.x(x) + width * (index - len(pens) / 2), frame.y(y)
            yield _rect(left + width * 0.04, min(top, ground), width * 0.92, abs(ground - top), pen.colour)


def _region(frame: _Frame, area: Region, language: Language) -> str:
    half = LETTER_WIDTH * len(area.label[language]) / 2
    x = min(max(frame.x(area.x), frame.left + half), frame.right + RIGHT_MARGIN - half)
    return _text(x, frame.y(area.y), area.label[language], "middle")


def _guide(frame: _Frame, guide: Guide, index: int, language: Language) -> str:
    words = guide.label[language]
    length = LETTER_WIDTH * len(words) + 6
    if guide.y is not None and frame.up.holds(guide.y):
        level = frame.y(guide.y)
        path = f"M{frame.left:.1f} {level:.1f}H{frame.right}"
        x, y = frame.left + 4 if index % 2 else frame.right - length, level - 6 if level > TOP + 18 else level + 16
    elif guide.x is not None and frame.across.holds(guide.x):
        upright = frame.x(guide.x)
        path = f"M{upright:.1f} {TOP}V{BOTTOM}"
        x, y = upright + 3 if upright + length < frame.right else upright - length - 3, TOP + 14 + 18 * index
    else:
        return ""
    backing = f'<g opacity="0.85">{_rect(x, y - 12, length, 16, "#fff")}</g>'
    return _stroke(path, ALARM, 1.3, "6 4") + backing + _text(x + length / 2, y, words, "middle", ALARM)


def _legend(pens: list[_Pen], frame: _Frame, y: float, language: Language) -> tuple[str, float]:
    """The legend, and the height of the whole picture."""
    named = [pen for pen in pens if pen.series.style != "boundary" and pen.series.label[language]]
    left = frame.left if frame.width > 400 else 4
    parts, x = [], left
    for pen in named:
        words = textwrap.shorten(pen.series.label[language], 72, placeholder="…")
        length = 30 + LETTER_WIDTH * len(words)
        if x > left and x + length > frame.right + RIGHT_MARGIN:
            x, y = left, y + 20
        parts.append(pen.sample(x, y - 4) + _text(x + 30, y, words, "start", INK))
        x += length + 14
    return "".join(parts), y + 10 if named else y - 14


def _description(plot: Plot, language: Language) -> str:
    ranges = (
        RANGE.format(
            label=series.label,
            first=write_value(min(series.y), language),
            last=write_value(max(series.y), language),
            unit=plot.y.unit,
        )[language]
        for series in plot.series
        if series.y and series.style != "boundary"
    )
    return " ".join([f"{_axis_title(plot.y, language)} / {_axis_title(plot.x, language)}.", *ranges])


def _axis_title(axis: Axis, language: Language) -> str:
    return f"{axis.label[language]} ({axis.unit})" if axis.unit else axis.label[language]


def _text(x: float, y: float, words: str, anchor: str, colour: str = MUTED) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{escape(words)}</text>'


def _rect(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.2f}" y="{y:.1f}" width="{width:.2f}" height="{height:.1f}" fill="{colour}"/>'


def _stroke(path: str, colour: str, width: float = 1, dash: str = "none") -> str:
    dashes = "" if dash == "none" else f' stroke-dasharray="{dash}"'
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"{dashes}/>'
