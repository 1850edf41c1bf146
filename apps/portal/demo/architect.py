"""Draws the made-up buildings as an architect would send them: a DXF in centimetres, with the floors side by side."""

import cmath
import io
import json
import math
from functools import cache
from importlib.resources import files
from typing import Any

from apps.engine.text import Text
from apps.plans.reading import Region

MADE_UP = Text("A made-up building, for the demonstration")
_CM, _GAP_M, _WALL_M, _DOOR_M = 100, 8, 0.2, 0.85


@cache
def building(job: str) -> dict[str, Any]:
    """In metres. A room is its name and two corners; a door or a window is its start, its bearing and its length."""
    found: dict[str, Any] = json.loads((files(__package__) / "plans.json").read_bytes())[job]
    return found


def region_of(job: str, drawing: int) -> Region:
    width, height = building(job)["size"]
    return Region(drawing * (width + _GAP_M) * _CM, 0, width * _CM, height * _CM)


@cache
def drawing_of(job: str) -> bytes:
    import ezdxf

    document = ezdxf.new("R2010", units=ezdxf.units.CM)  # type: ignore[attr-defined]
    for position, floor in enumerate(building(job)["drawings"]):
        _Floor(document.modelspace(), region_of(job, position).x).draw(floor)
    written = io.StringIO()
    document.write(written)
    return written.getvalue().encode()


class _Floor:
    def __init__(self, space: Any, left: float) -> None:
        self.space, self.left = space, left
        self.walls = space.add_hatch(color=8, dxfattribs={"layer": "A-WALL-FILL"})

    def draw(self, floor: dict[str, Any]) -> None:
        left, bottom, right, top = floor["shell"]
        self._outline(_rectangle(left, bottom, right, top), "A-WALL", cuts=True)
        for kind, layer in (("rooms", "A-WALL"), ("open", "A-SITE")):
            for name, x1, y1, x2, y2 in floor.get(kind, ()):
                self._outline(_rectangle(x1, y1, x2, y2), layer, cuts=kind == "rooms")
                self._words(name, complex((x1 + x2) / 2, y2 - 0.9), 0.16)
        for x, y, bearing in floor["doors"]:
            hinge, way = self._gap(x, y, bearing, _DOOR_M, "A-DOOR")
            self._outline([hinge, hinge + way * 1j * _DOOR_M], "A-DOOR")
            self.space.add_arc(self._at(hinge), _DOOR_M * _CM, bearing, bearing + 90, dxfattribs={"layer": "A-DOOR"})
        for x, y, bearing, length in floor["windows"]:
            start, way = self._gap(x, y, bearing, length, "A-WINDOW")
            self._outline([start - way * 0.5j * _WALL_M + way * along for along in (0, length)], "A-WINDOW")
        self._outline([complex(left, top + 0.6), complex(right, top + 0.6)], "A-DIMS")
        for x in (left, right):
            self._outline([complex(x, top + 0.3), complex(x, top + 0.75)], "A-DIMS")
        self._words(f"{right - left:.2f}", complex((left + right) / 2, top + 0.7), 0.18)
        self._words(f"{floor['title']} · {MADE_UP.el}", complex((left + right) / 2, top + 1.2), 0.18)

    def _gap(self, x: float, y: float, bearing: float, length: float, layer: str) -> tuple[complex, complex]:
        """Cuts the wall that lies to the right of this line."""
        start, way = complex(x, y), cmath.rect(1, math.radians(bearing))
        self._outline([start + way * corner for corner in _rectangle(0, 0, length, -_WALL_M)], layer, cuts=True)
        return start, way

    def _outline(self, corners: list[complex], layer: str, cuts: bool = False) -> None:
        points = list(map(self._at, corners))
        self.space.add_lwpolyline(points, close=len(points) > 2, dxfattribs={"layer": layer})
        if cuts:
            self.walls.paths.add_polyline_path(points, flags=1 if not len(self.walls.paths) else 16)

    def _words(self, words: str, at: complex, height: float) -> None:
        point = self._at(at)
        attributes = {"layer": "A-TEXT", "insert": point, "align_point": point, "halign": 1}
        self.space.add_text(words, height=height * _CM, dxfattribs=attributes)

    def _at(self, point: complex) -> tuple[float, float]:
        return round(self.left + point.real * _CM, 2), round(point.imag * _CM, 2)


def _rectangle(x1: float, y1: float, x2: float, y2: float) -> list[complex]:
    return [complex(x1, y1), complex(x2, y1), complex(x2, y2), complex(x1, y2)]
