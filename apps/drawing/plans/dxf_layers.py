"""Adds the pipes to the architect's own drawing, in its coordinates, on layers named GAS-…

It writes only lines, circles and texts, which every version of DXF has, and no block or header value of its own.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from ..dxf import LAYERS, SYMBOL_LAYERS, plain_text
from ..geometry import Point
from ..labels import FONT_SIZE
from ..scene import Part
from ..symbols import SYMBOLS, Circle, Placed
from .scene import FloorScene

_COLOURS = LAYERS | {"GAS-ROOM": 4, "GAS-TEXT-ROOM": 4, "GAS-FLUE": 1}
_STYLE, _DASHED = "GAS", "GAS-DASHED"


def add_floor(
    document: Any, scene: FloorScene, to_file: Sequence[float], size: tuple[int, int], suffix: str
) -> list[Point]:
    """`to_file` leads from the pixels of the floor's picture to the drawing. Gives the corners of that picture.

    Floors that share a plan would overlap, so each but the first has a `suffix` to its layers' names.
    """
    box = scene.plan_box
    assert box
    a, b, c, d, e, f = to_file

    def placed(point: Point) -> Point:
        u, v = (point[0] - box.left) / box.width * size[0], (point[1] - box.top) / box.height * size[1]
        return a * u + b * v + c, d * u + e * v + f

    pen = _Pen(document, placed, suffix)
    for room in scene.rooms:
        pen.lines([*room, room[0]], "GAS-ROOM")
    for flue in scene.flues:
        pen.lines(flue, "GAS-FLUE")
    for part in scene.parts:
        pen.part(part)
    shown = scene.bounds or box
    return [placed((x, y)) for each in (box, shown) for x in (each.left, each.right) for y in (each.top, each.bottom)]


class _Pen:
    def __init__(self, document: Any, placed: Callable[[Point], Point], suffix: str) -> None:
        self.document, self.space, self.placed, self.suffix = document, document.modelspace(), placed, suffix
        (x1, y1), (x2, y2) = placed((0, 0)), placed((1, 0))
        self.unit, self.turn = math.hypot(x2 - x1, y2 - y1), math.degrees(math.atan2(y2 - y1, x2 - x1))
        if _STYLE not in document.styles:
            document.styles.add(_STYLE, font="arial.ttf")
        if _DASHED not in document.linetypes:
            dash = self.unit / (document.header.get("$LTSCALE") or 1)
            document.linetypes.add(_DASHED, pattern=[11 * dash, 7 * dash, -4 * dash])

    def part(self, part: Part) -> None:
        if part.run:
            self.lines(part.run.points, "GAS-PIPE-HIDDEN" if "hidden" in part.states else "GAS-PIPE")
        for each in part.symbols:
            self._symbol(each, SYMBOL_LAYERS.get(part.kind, "GAS-ROOM"))
        if part.label:
            layer = f"GAS-TEXT-{part.kind.upper()}"
            self.lines(part.label.leader or (), layer)
            for words, at in part.label.baselines():
                attributes = {"style": _STYLE, "insert": self.placed(at), "align_point": self.placed(at), "halign": 1}
                height = FONT_SIZE * 0.7 * self.unit
                self.space.add_text(
                    plain_text(words), height=height, rotation=self.turn, dxfattribs=attributes | self._on(layer)
                )

    def lines(self, points: Sequence[Point], layer: str) -> None:
        for ends in pairwise(points):
            self.space.add_line(*map(self.placed, ends), dxfattribs=self._on(layer))

    def _symbol(self, placed: Placed, layer: str) -> None:
        turn, origin = (
            complex(math.cos(math.radians(placed.degrees)), math.sin(math.radians(placed.degrees))),
            complex(*placed.at),
        )

        def at(x: float, y: float) -> Point:
            point = origin + complex(x, y) * turn
            return point.real, point.imag

        for shape in SYMBOLS[placed.symbol].shapes:
            if isinstance(shape, Circle):
                self.space.add_circle(self.placed(at(shape.x, shape.y)), shape.radius * self.unit, self._on(layer))
            else:
                closing = () if shape.fill == "none" else shape.points[:1]
                self.lines([at(*point) for point in (*shape.points, *closing)], layer)

    def _on(self, layer: str) -> dict[str, Any]:
        name = layer + self.suffix
        if name not in self.document.layers:
            linetype = _DASHED if layer.endswith("HIDDEN") else "Continuous"
            self.document.layers.add(
                name, color=_COLOURS[layer], linetype=linetype, lineweight=50 if "PIPE" in name else 18
            )
        return {"layer": name}
