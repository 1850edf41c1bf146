"""Floors, their plans, and what is marked on them. Coordinates are the building's: x east, y north, z up.

No pipe has coordinates of its own. Its place follows from the meter's and from the routes, so it has one source.
"""

from typing import Annotated

import msgspec

from apps.engine.inputs import Record, described
from apps.engine.text import Text

MAX_FLOORS, MAX_CORNERS, MAX_MARKS = 60, 100, 200
CROSSING, TERMINAL = "crossing", "terminal"
MARKS = {CROSSING: Text("Wall crossing"), TERMINAL: Text("Flue terminal")}

Words = Annotated[str, msgspec.Meta(min_length=1, max_length=200)]
Hash = Annotated[str, msgspec.Meta(pattern="^[0-9a-f]{64}$")]
Metres = Annotated[float, msgspec.Meta(ge=-1e4, le=1e4)]
Extent = Annotated[float, msgspec.Meta(gt=0, le=1e4)]


class Spot(Record, frozen=True):
    x_m: Metres
    y_m: Metres


class Point(Record, frozen=True):
    x_m: Annotated[Metres, described(Text.same("x"), "m")]
    y_m: Annotated[Metres, described(Text.same("y"), "m")]
    z_m: Annotated[Metres, described(Text.same("z"), "m")]

    @property
    def xyz(self) -> tuple[float, float, float]:
        return self.x_m, self.y_m, self.z_m


class Plan(Record, frozen=True):
    """The file and its picture are stored apart, and are known by their SHA-256."""

    name: Words
    file: Hash
    picture: Hash
    width_m: Extent
    height_m: Extent
    confirmed_m: Extent
    """The known length that gave the scale."""
    x_m: Metres = 0.0
    y_m: Metres = 0.0
    """Of the picture's lower left corner."""


class Floor(Record, frozen=True):
    id: Words
    name: Annotated[Words, described(Text("Name"))]
    level_m: Annotated[float, described(Text("Level", context="floor"), "m", ge=-100, le=500)]
    height_m: Annotated[float, described(Text("Clear height"), "m", gt=0, le=50)] | None = None
    plan: Plan | None = None


class Outline(Record, frozen=True):
    """A room's, on the floor with this id."""

    floor: Words
    corners: Annotated[tuple[Spot, ...], msgspec.Meta(min_length=3, max_length=MAX_CORNERS)]

    @property
    def xy(self) -> list[tuple[float, float]]:
        return [(corner.x_m, corner.y_m) for corner in self.corners]


class Mark(Record, frozen=True):
    """A wall crossing, the flue terminal of the appliance with this id, or the place of a device of this kind."""

    kind: Words
    at: Point
    appliance: Words | None = None


class Tracing(Record, frozen=True):
    meter: Annotated[Point, described(Text("Meter on the plan"))]
    marks: Annotated[tuple[Mark, ...], msgspec.Meta(max_length=MAX_MARKS)] = ()


Floors = Annotated[tuple[Floor, ...], described(Text("Floors"), max_length=MAX_FLOORS)]
