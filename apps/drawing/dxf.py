"""Drawings as DXF: each kind of thing on its own layer, and each symbol a block."""

import io
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from apps.engine.text import Language

from . import legend
from .geometry import Box, Point
from .labels import FONT_SIZE, shorten
from .scene import Drawing, Part, Placed
from .symbols import SYMBOLS, Circle

MM_PER_UNIT = 0.3
"""Plotted at 1:1, the labels are about 2.3 mm high."""
LAYERS = {
    "GAS-PIPE": 40, "GAS-PIPE-HIDDEN": 40, "GAS-FITTING": 7, "GAS-APPLIANCE": 7, "GAS-NODE": 7,
    "GAS-TEXT-SEGMENT": 7, "GAS-TEXT-APPLIANCE": 8, "GAS-TEXT-NODE": 5, "GAS-TITLE": 7, "GAS-LEGEND": 7,
}  # fmt: skip
SYMBOL_LAYERS = {"segment": "GAS-FITTING", "appliance": "GAS-APPLIANCE", "node": "GAS-NODE"}
_CAPITAL_HEIGHT = FONT_SIZE * 0.7 * MM_PER_UNIT


def to_dxf(placed: Iterable[tuple[Drawing, Point]], legend_at: Point, language: Language) -> bytes:
    """Each drawing comes with the point at which its meter goes."""
    import ezdxf  # It takes half a second to load, and the editor never needs it.

    document = ezdxf.new("R2010", units=ezdxf.units.MM)  # type: ignore[attr-defined]
    document.linetypes.add("GAS-DASHED", pattern=[3.3, 2.1, -1.2])
    document.styles.add("GAS", font="arial.ttf")
    for name, colour in LAYERS.items():
        linetype = "GAS-DASHED" if name.endswith("HIDDEN") else "Continuous"
        document.layers.add(name, color=colour, linetype=linetype, lineweight=50 if "PIPE" in name else 18)
    for name in SYMBOLS:
        _define(document.blocks.new(_block(name)), name)
    space, used = document.modelspace(), set()
    shown = [Box(*legend_at, *legend_at)]
    for drawing, origin in placed:
        pen = _Pen(space, origin)
        pen.write(shorten(drawing.name, 200), (drawing.bounds.left, drawing.bounds.top - 8), "GAS-TITLE", scale=1.4)
        for part in drawing.parts:
            pen.part(part)
        used |= drawing.used
        shown.append(Box(*(at + by for at, by in zip(drawing.bounds, origin * 2, strict=True))))
    entries = legend.entries(language, used - {"worst", "broken", "crossing"})
    _Pen(space, legend_at).legend(entries)
    left, top, right, bottom = Box.enclosing(shown, margin=30)
    zoom_to(document, Box(*_millimetres((left, bottom + len(entries) * legend.ROW)), *_millimetres((right, top))))
    stream = io.StringIO()
    document.write(stream)
    return bytes(document.encode(stream.getvalue()))


def zoom_to(document: Any, box: Box) -> None:
    """Or else it opens on an empty screen. `box` is in the drawing's units."""
    document.set_modelspace_vport(1.1 * max(box.height, box.width / 1.5), box.centre)


def plain_text(words: str) -> str:
    """CAD programs read %%, ^ and \\U+ in a text as commands."""
    return words.replace("%%", "%%%%%%").replace("^", "^ ").replace("\\", "∖")


class _Pen:
    def __init__(self, space: Any, origin: Point) -> None:
        self.space, self.origin = space, origin

    def part(self, part: Part) -> None:
        if part.run:
            for ends in pairwise(part.run.points):
                self.line(ends, "GAS-PIPE-HIDDEN" if "hidden" in part.states else "GAS-PIPE")
        if part.tie:
            self.line(part.tie, SYMBOL_LAYERS[part.kind])
        for placed in part.symbols:
            self.symbol(placed, SYMBOL_LAYERS[part.kind])
        for label in filter(None, [part.label, *part.legs]):
            layer = f"GAS-TEXT-{part.kind.upper()}"
            for words, at in label.baselines():
                self.write(words, at, layer, centred=True)
            if label.leader:
                self.line(label.leader, layer)

    def legend(self, entries: dict[str, str]) -> None:
        for row, (name, label) in enumerate(entries.items()):
            y = row * legend.ROW
            if name in SYMBOLS:
                self.symbol(Placed(name, (12, y + 15) if name == "flue" else (22, y)), "GAS-LEGEND")
            else:
                line = self.line(((4, y), (40, y)), "GAS-LEGEND")
                line.dxf.linetype = "GAS-DASHED" if name == "hidden" else "Continuous"
            self.write(label, (48, y + 4), "GAS-LEGEND")

    def line(self, ends: tuple[Point, Point], layer: str) -> Any:
        return self.space.add_line(*map(self._at, ends), dxfattribs={"layer": layer})

    def symbol(self, placed: Placed, layer: str) -> None:
        attributes = {"layer": layer, "rotation": -placed.degrees}
        self.space.add_blockref(_block(placed.symbol), self._at(placed.at), dxfattribs=attributes)

    def write(self, words: str, at: Point, layer: str, centred: bool = False, scale: float = 1) -> None:
        point = self._at(at)
        attributes = {"layer": layer, "style": "GAS", "insert": point, "align_point": point, "halign": int(centred)}
        self.space.add_text(plain_text(words), height=_CAPITAL_HEIGHT * scale, dxfattribs=attributes)

    def _at(self, point: Point) -> Point:
        return _millimetres((self.origin[0] + point[0], self.origin[1] + point[1]))


def _define(block: Any, name: str) -> None:
    for shape in SYMBOLS[name].shapes:
        if isinstance(shape, Circle):
            centre, radius = _millimetres((shape.x, shape.y)), shape.radius * MM_PER_UNIT
            block.add_circle(centre, radius)
            if shape.fill == "ink":
                block.add_hatch(color=0).paths.add_edge_path().add_arc(centre, radius)
        else:
            points = [_millimetres(point) for point in shape.points]
            block.add_lwpolyline(points, close=shape.fill != "none")
            if shape.fill == "ink":
                block.add_hatch(color=0).paths.add_polyline_path(points)


def _block(name: str) -> str:
    return f"GAS-{name.upper()}"


def _millimetres(point: Point) -> Point:
    return round(point[0] * MM_PER_UNIT, 3), round(-point[1] * MM_PER_UNIT, 3)
