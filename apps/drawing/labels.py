"""Puts each label at the nearest spot where it covers no pipe, symbol or other label."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from .geometry import COS, SIN, Box, Point, step

FONT_SIZE, LINE_HEIGHT = 11, 13
_CELL = 128
_PIPE_ROOM = 4.0
_AROUND: tuple[Point, ...] = (
    (-1, 0), (1, 0), (0, -1), (0, 1), (SIN, -COS), (-SIN, COS), (-SIN, -COS), (SIN, COS),
    (COS, -SIN), (-COS, SIN), (-COS, -SIN), (COS, SIN),
)  # fmt: skip
_LEADER_LENGTHS = (26, 42, 60, 84, 112, 150)

Spot = tuple[Point, Point]
"""A point on the thing labelled, and the direction in which the label stands off from it."""
_Obstacle = tuple[float, float, float, float, float, float, float]
"""A bounding box, and for a pipe its line, as the unit normal and the offset along it."""


@dataclass(frozen=True, slots=True)
class Label:
    lines: tuple[str, ...]
    box: Box
    leader: tuple[Point, Point] | None = None

    def baselines(self) -> list[tuple[str, Point]]:
        """Each line with the middle of its baseline."""
        x, top = self.box.centre[0], self.box.top
        return [(line, (x, top + LINE_HEIGHT * row + FONT_SIZE - 0.5)) for row, line in enumerate(self.lines)]


@lru_cache(maxsize=4096)
def text_width(words: str) -> float:
    """On the generous side, since the reader's font is not known."""
    ems = sum(
        0.36 if letter in " ,.·/ilιί'" else 1.0 if letter in "mwMWΜΦΨω@%" or letter > "\u2e7f" else
        0.76 if letter.isupper() else 0.64
        for letter in words
    )  # fmt: skip
    return ems * FONT_SIZE


def shorten(words: str, most: int = 24) -> str:
    """Keeps the end too, which is often all that tells two names apart."""
    line, tail = " ".join(words.split()), most // 3
    return line if len(line) <= most else f"{line[: most - tail - 1]}…{line[len(line) - tail :]}"


class Sheet:
    """What is on the page so far, filed by grid cell so that a spot is checked against its neighbours alone."""

    def __init__(self) -> None:
        self._cells: defaultdict[tuple[int, int], list[_Obstacle]] = defaultdict(list)
        self._boxes: list[tuple[float, float, float, float]] = []

    def bounds(self, margin: float) -> Box:
        return Box.enclosing(self._boxes, margin)

    def add_box(self, box: Box) -> None:
        self._file((*box, 0.0, 0.0, 0.0))

    def add_line(self, start: Point, way: Point, length: float) -> None:
        pieces = int(length // (2 * _CELL)) + 1
        offset = way[0] * start[1] - way[1] * start[0]
        for _ in range(pieces):
            end = step(start, way, length / pieces)
            left, right = (start[0], end[0]) if way[0] > 0 else (end[0], start[0])
            top, bottom = (start[1], end[1]) if way[1] > 0 else (end[1], start[1])
            room = _PIPE_ROOM
            self._file((left - room, top - room, right + room, bottom + room, -way[1], way[0], offset))
            start = end

    def add_leader(self, start: Point, end: Point) -> None:
        length = math.dist(start, end) or 1.0
        self.add_line(start, ((end[0] - start[0]) / length, (end[1] - start[1]) / length), length)

    def is_free(self, left: float, top: float, right: float, bottom: float) -> bool:
        cells, rows = self._cells, range(int(top // _CELL), int(bottom // _CELL) + 1)
        for column in range(int(left // _CELL), int(right // _CELL) + 1):
            for row in rows:
                for x0, y0, x1, y1, nx, ny, offset in cells.get((column, row), ()):
                    if x0 < right and left < x1 and y0 < bottom and top < y1:
                        # Twice the distance from the line to the box's centre, against twice the box's reach.
                        distance = abs(nx * (left + right) + ny * (top + bottom) - 2 * offset)
                        if distance < abs(nx) * (right - left) + abs(ny) * (bottom - top) + 2 * _PIPE_ROOM:
                            return False
        return True

    def place(
        self, lines: tuple[str, ...], spots: Iterable[Spot], gap: float, anchor: Point, behind: float = 0
    ) -> Label:
        """Try the spots in order. If none is free, stand further off with a leader line to `anchor`.

        `behind` is kept clear on the label's far side, so that it is not read as its neighbour's.
        """
        width, height = max(map(text_width, lines)) + 2, len(lines) * LINE_HEIGHT
        for point, way in spots:
            box = self._free_box(point, way, gap, width, height)
            if box and (not behind or self._free_box(point, way, gap + behind, width, height)):
                self.add_box(box)
                return Label(lines, box)
        crossing = None
        for distance, way in product(_LEADER_LENGTHS, _AROUND):
            if box := self._free_box(anchor, way, distance, width, height):
                # A label whose leader crosses another pipe would be read as that pipe's.
                if self.is_clear(anchor, box):
                    return self._with_leader(lines, box, anchor)
                crossing = crossing or box
            if crossing and distance > _LEADER_LENGTHS[2]:
                break
        above = Box.around(step(anchor, (0, -1), _LEADER_LENGTHS[0]), width / 2, height / 2)
        return self._with_leader(lines, crossing or above, anchor)

    def _free_box(self, point: Point, way: Point, distance: float, width: float, height: float) -> Box | None:
        reach = distance + (abs(way[0]) * width + abs(way[1]) * height) / 2
        left, top = point[0] + way[0] * reach - width / 2, point[1] + way[1] * reach - height / 2
        edges = left, top, left + width, top + height
        return Box(*edges) if self.is_free(*edges) else None

    def is_clear(self, anchor: Point, box: Box) -> bool:
        (x, y), (end_x, end_y) = anchor, box.nearest(anchor)
        steps = int(math.hypot(end_x - x, end_y - y) // 8)
        points = ((x + (end_x - x) * i / steps, y + (end_y - y) * i / steps) for i in range(2, steps))
        return all(self.is_free(*point, *point) for point in points)

    def _with_leader(self, lines: tuple[str, ...], box: Box, anchor: Point) -> Label:
        self.add_box(box)
        end = box.nearest(anchor)
        self.add_leader(anchor, end)
        return Label(lines, box, (anchor, end))

    def _file(self, obstacle: _Obstacle) -> None:
        self._boxes.append(obstacle[:4])
        for column in range(int(obstacle[0] // _CELL), int(obstacle[2] // _CELL) + 1):
            for row in range(int(obstacle[1] // _CELL), int(obstacle[3] // _CELL) + 1):
                self._cells[column, row].append(obstacle)


def around(point: Point) -> Iterable[Spot]:
    return ((point, way) for way in _AROUND)
