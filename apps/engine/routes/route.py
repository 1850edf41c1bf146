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
BEARINGS: dict[Direction, int] = {"east": 0, "north": 90, "west": 180, "south": 270}


@dataclass(frozen=True, slots=True)
class Leg:
    """A straight run."""

    direction: Direction
    length_m: float
    degrees: float = 0.0
    """How far a level run is turned from its direction, anticlockwise."""

    @property
    def way(self) -> tuple[Direction, float]:
        return self.direction, self.degrees

    @property
    def vector(self) -> tuple[float, float, float]:
        """In metres to the east, to the north and up."""
        if self.direction not in BEARINGS:
            return 0.0, 0.0, self.length_m if self.direction == "up" else -self.length_m
        angle = math.radians(BEARINGS[self.direction] + self.degrees)
        return self.length_m * round(math.cos(angle), 12), self.length_m * round(math.sin(angle), 12), 0.0

    def elbows_to(self, following: "Leg") -> int:
        """A bend of any angle takes one, but for the degree or two that a joint allows."""
        if not ((self.degrees or following.degrees) and {self.direction, following.direction} <= BEARINGS.keys()):
            return elbows_between(self.direction, following.direction)
        before, after = (BEARINGS[leg.direction] + leg.degrees for leg in (self, following))
        turn = abs((after - before + 180) % 360 - 180)
        return 0 if turn < 2 else 1 if turn < 100 else 2

    def write(self, language: Language) -> str:
        turned = f" {write_number(self.degrees, language)}°" if self.degrees else ""
        return f"{write_number(self.length_m, language)} m {DIRECTIONS[self.direction][language]}{turned}"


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
        return sum(a.elbows_to(b) for a, b in pairwise(self.legs))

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
