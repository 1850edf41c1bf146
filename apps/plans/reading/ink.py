"""An ezdxf back end that collects what is drawn, and paints a frame of it by way of a small PDF.

ezdxf's own SVG has a style element, which the pages' policy blocks, and its other back ends need heavy libraries.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from ezdxf.addons.drawing.backend import Backend
from PIL import Image

from .frames import Frame
from .model import Array
from .pdf import rasterise

_MOVE, _LINE, _CONTROL, _CURVE, _SHORT_CURVE = range(5)
_OPERATORS = ("m", "l", "", "c", "v")
_STEPS = {1: (_LINE,), 2: (_CONTROL, _SHORT_CURVE), 3: (_CONTROL, _CONTROL, _CURVE), 4: (_MOVE,)}
"""For each of ezdxf's path commands, what each of its points is."""
_NOTES = {"TEXT", "MTEXT", "ATTRIB", "ATTDEF", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "MLEADER"}
_HATCHES = {"HATCH", "MPOLYGON"}


@dataclass
class Shapes:
    """Shapes that are painted alike, as flat lists: there may be millions of points."""

    paint: str
    style: str
    xy: list[float] = field(default_factory=list)
    steps: list[int] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)

    def add(self, outlines: Iterable[tuple[Iterable[float], Iterable[int]]]) -> None:
        start = len(self.steps)
        for xy, steps in outlines:
            self.xy += xy
            self.steps += steps
        if len(self.steps) > start:
            self.starts.append(start)

    def lines(self, curves: bool) -> Array:
        """The straight lines, and if wanted the curves as the lines between their control points."""
        points, steps = np.array(self.xy).reshape(-1, 2), np.array(self.steps, dtype=int)
        ends = np.flatnonzero(steps != _MOVE if curves else steps == _LINE)
        lines: Array = np.stack([points[ends - 1], points[ends]], axis=1)
        is_sound = (abs(lines) < 1e15).all(axis=(1, 2)) & (lines[:, 0] != lines[:, 1]).any(axis=1)
        return np.asarray(lines[is_sound])

    def content(self, frame: Frame) -> str:
        """PDF operators, in tenths of a pixel, for the shapes that reach into the frame."""
        if not self.starts:
            return ""
        points, starts = np.nan_to_num(frame.pixels(np.array(self.xy).reshape(-1, 2))), np.array(self.starts)
        low, high = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
        seen = ((high >= 0) & (low <= frame.size) & (low > -1e7) & (high < 1e7)).all(axis=1)
        counts, steps = np.diff([*self.starts, len(points)]), np.array(self.steps)
        steps[starts + counts - 1] += len(_OPERATORS)
        kept = np.repeat(seen, counts)
        forms = [f"%d %d {operator}{end}" for end in (" ", f" {self.paint}\n") for operator in _OPERATORS]
        template = "".join([forms[step] for step in steps[kept].tolist()])
        return f"{self.style}\n" + template % tuple(np.rint(points[kept] * 10).astype(int).ravel().tolist())


class Ink(Backend):
    def __init__(self) -> None:
        super().__init__()
        self.hatches, self.solids = Shapes("f*", ".8 g"), Shapes("f*", ".3 g")
        self.walls, self.outlines = Shapes("S", "36 w"), Shapes("S", "20 w")
        self.letters = Shapes("f*", "0 g")
        self.kinds: list[str] = []

    def paint(self, frame: Frame) -> Image.Image:
        width, height = frame.size
        layers = (self.hatches, self.solids, self.outlines, self.walls, self.letters)
        content = f"1 J 1 j .1 0 0 -.1 0 {height} cm\n" + "".join(shapes.content(frame) for shapes in layers)
        # PDFium finds the objects without a cross-reference table.
        written = (
            "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
            f"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width} {height}]/Contents 4 0 R>>endobj\n"
            f"4 0 obj<</Length {len(content)}>>stream\n{content}\nendstream endobj\ntrailer<</Root 1 0 R>>"
        )
        return rasterise(pdfium.PdfDocument(written.encode())[0], np.eye(3), frame.size)

    def enter_entity(self, entity: Any, properties: Any) -> None:
        # The lines and arrows of a dimension stay part of it.
        self.kinds.append(self._kind if self._kind in _NOTES else entity.dxftype())

    def exit_entity(self, entity: Any) -> None:
        self.kinds.pop()

    @property
    def _kind(self) -> str:
        return self.kinds[-1] if self.kinds else ""

    def draw_line(self, start: Any, end: Any, properties: Any) -> None:
        self._strokes().add([((start.x, start.y, end.x, end.y), (_MOVE, _LINE))])

    def draw_path(self, path: Any, properties: Any) -> None:
        self._strokes().add(_outlines([path]))

    def draw_filled_paths(self, paths: Iterable[Any], properties: Any) -> None:
        self._fills().add(_outlines(paths))

    def draw_filled_polygon(self, points: Any, properties: Any) -> None:
        if len(points) > 2:
            self._fills().add([(points.np_vertices().ravel().tolist(), [_MOVE, *[_LINE] * (len(points) - 1)])])

    def _strokes(self) -> Shapes:
        return self.outlines if self._kind in _NOTES or self._kind in _HATCHES else self.walls

    def _fills(self) -> Shapes:
        return self.letters if self._kind in _NOTES else self.hatches if self._kind in _HATCHES else self.solids

    def _ignore(self, *arguments: Any) -> None:
        """Points, images and the background are no part of a plan's picture."""

    set_background = draw_point = draw_image = clear = _ignore  # type: ignore[assignment]


def _outlines(paths: Iterable[Any]) -> Iterable[tuple[list[float], list[int]]]:
    return (
        (
            path.np_vertices().ravel().tolist(),
            [_MOVE, *(step for code in path.command_codes() for step in _STEPS[code])],
        )
        for path in paths
        if len(path)
    )
