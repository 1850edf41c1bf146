import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from apps.engine.inputs import write_number
from apps.engine.text import Language, Text

Direction = Literal["east", "west", "north", "south", "up", "down"]

DIRECTIONS: dict[Direction, Text] = {
    "east": Text("east"),
    "west": Text("west"),
    "north": Text("north"),
    "south": Text("south"),
    "up": Text("up"),
    "down": Text("down"),
}
OPPOSITE: dict[Direction, Direction] = {
    "east": "west", "west": "east", "north": "south", "south": "north", "up": "down", "down": "up",
}  # fmt: skip


@dataclass(frozen=True, slots=True)
class Leg:
    """A straight run."""

    direction: Direction
    length_m: float

    def write(self, language: Language) -> str:
        return f"{write_number(self.length_m, language)} m {DIRECTIONS[self.direction][language]}"


@dataclass(frozen=True, slots=True)
class Route:
    legs: tuple[Leg, ...]

    @property
    def length_m(self) -> float:
        return _tidy(math.fsum(leg.length_m for leg in self.legs))

    @property
    def rise_m(self) -> float:
        signs = {"up": 1, "down": -1}
        return _tidy(math.fsum(leg.length_m * signs.get(leg.direction, 0) for leg in self.legs))

    @property
    def elbows(self) -> int:
        return sum(elbows_between(a.direction, b.direction) for a, b in pairwise(self.legs))

    def write(self, language: Language) -> str:
        return ", ".join(leg.write(language) for leg in self.legs)

    def split(self, corner: int | None = None) -> tuple["Route", "Route"]:
        """Cut before the leg at position `corner`, or else half way along."""
        if corner is not None and 0 < corner < len(self.legs):
            return Route(self.legs[:corner]), Route(self.legs[corner:])
        index, left = 0, self.length_m / 2
        while left > self.legs[index].length_m:
            index, left = index + 1, _tidy(left - self.legs[index].length_m)
        leg = self.legs[index]
        if left == leg.length_m:
            return self.split(index + 1)
        before, after = replace(leg, length_m=left), replace(leg, length_m=_tidy(leg.length_m - left))
        return Route((*self.legs[:index], before)), Route((after, *self.legs[index + 1 :]))


def elbows_between(first: Direction, second: Direction) -> int:
    """Turning back takes two."""
    return 0 if first == second else 2 if OPPOSITE[first] == second else 1


def _tidy(metres: float) -> float:
    """Without the binary residue that would make 0.1 + 0.2 show as 0.30000000000000004."""
    return round(metres, 9) + 0.0
