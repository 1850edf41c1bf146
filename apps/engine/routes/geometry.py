"""Where a network's pipes are in the building: from routes to points, and back."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple, TypeVar

from apps.engine.study.floors import Floor
from apps.engine.study.model import Network

from .parsing import route_or_none
from .route import BEARINGS, Leg, Route

Key = TypeVar("Key")
XY = tuple[float, float]
XYZ = tuple[float, float, float]

NEAR_M = 0.015
"""Points are kept to the centimetre, so two that are closer than this are one."""
ON_PIPE_M = 0.3
"""A mark this close to a pipe is on it."""
_IN_SCREED_M, _BURIED_M = 0.1, 1.2


class Foot(NamedTuple):
    """The point of a path that is nearest to another, and the position of the leg that has it."""

    distance: float
    leg: int
    at: XYZ


def paths_of(network: Network) -> dict[int, list[XYZ]]:
    """By position, the corners of each segment that is on the plan."""
    if network.tracing is None:
        return {}
    segments = ((index, each.from_, each.to, each.route) for index, each in enumerate(network.segments))
    return paths_from(network.meter_node, network.tracing.meter.xyz, segments)


def paths_from(node: str, at: XYZ, segments: Iterable[tuple[Key, str, str, object]]) -> dict[Key, list[XYZ]]:
    """Each after its feeder. One with no route has no place, and neither has any that it feeds."""
    leaving = defaultdict(list)
    for segment in segments:
        leaving[segment[1]].append(segment)
    paths, reached = {}, [(node, at)]
    for start, point in reached:
        for key, _, end, typed in leaving.pop(start, ()):
            if route := route_or_none(typed):
                paths[key] = walk(point, route)
                reached.append((end, paths[key][-1]))
    return paths


def walk(start: XYZ, route: Route) -> list[XYZ]:
    points = [start]
    for leg in route.legs:
        (x, y, z), (east, north, up) = points[-1], leg.vector
        points.append((x + east, y + north, z + up))
    return points


def route_through(points: Sequence[XYZ]) -> Route:
    """To the centimetre. Between two heights, the pipe first rises or falls, and then runs level."""
    legs: list[Leg] = []
    here = points[0]
    for x, y, z in points[1:]:
        rise = round(z - here[2], 2)
        for leg in (Leg("up" if rise > 0 else "down", abs(rise)), _level(x - here[0], y - here[1])):
            if leg.length_m > NEAR_M:
                # Each leg starts where the rounded one before it ended, so that errors do not add up.
                here = walk(here, Route((leg,)))[1]
                before = legs.pop().length_m if legs and legs[-1].way == leg.way else 0
                legs.append(Leg(leg.direction, round(before + leg.length_m, 3), leg.degrees))
    return Route(tuple(legs))


def foot_on(path: Sequence[XYZ], point: XYZ) -> Foot:
    feet = []
    for position, (start, end) in enumerate(pairwise(path)):
        along = sum((p - a) * (b - a) for p, a, b in zip(point, start, end, strict=True))
        share = min(max(along / (math.dist(start, end) ** 2 or 1), 0), 1)
        x, y, z = (a + share * (b - a) for a, b in zip(start, end, strict=True))
        feet.append(Foot(math.dist(point, (x, y, z)), position, (x, y, z)))
    return min(feet)


def pipe_at(paths: dict[Key, list[XYZ]], point: XYZ, within: float = ON_PIPE_M) -> tuple[Key, Foot] | None:
    """The nearest pipe. At a node it is the one that feeds it."""
    near = ((key, foot_on(path, point)) for key, path in paths.items() if _may_reach(path, point, within))
    found = min(near, key=lambda each: round(each[1].distance, 3), default=None)
    return found if found and found[1].distance <= within else None


def floor_at(floors: Sequence[Floor], z: float, buried: bool = False) -> Floor:
    """The one above which this height is. A pipe in the screed, or in the ground, belongs to the floor over it."""
    below = [each for each in floors if each.level_m <= z + (_BURIED_M if buried else _IN_SCREED_M)]
    return max(below, key=lambda each: each.level_m) if below else min(floors, key=lambda each: each.level_m)


def by_floor(floors: Sequence[Floor], paths: Iterable[Sequence[XYZ]]) -> dict[str, list[list[XYZ]]]:
    """By floor id, the stretches of these paths that are on it."""
    found: dict[str, list[list[XYZ]]] = defaultdict(list)
    for path in paths:
        for floor, points in groupby(path, lambda at: floor_at(floors, at[2]).id):
            found[floor].append(list(points))
    return found


def area_of(corners: Sequence[XY]) -> float:
    """By the shoelace formula."""
    return abs(sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in sides_of(corners))) / 2


def is_inside(point: XY, corners: Sequence[XY]) -> bool:
    """By the number of sides that a ray to the east crosses. A point on a side is inside."""
    x, y = point
    crossed = (
        x < x1 + (y - y1) * (x2 - x1) / (y2 - y1) for (x1, y1), (x2, y2) in sides_of(corners) if (y1 > y) != (y2 > y)
    )
    return sum(crossed) % 2 == 1 or distance_to_side(point, corners) < NEAR_M


def distance_to_side(point: XY, corners: Sequence[XY]) -> float:
    return foot_on([(x, y, 0) for x, y in (*corners, corners[0])], (*point, 0)).distance


def crosses_itself(corners: Sequence[XY]) -> bool:
    def parts(side: tuple[XY, XY], other: tuple[XY, XY]) -> bool:
        (x1, y1), (x2, y2) = side
        return math.prod((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1) for x, y in other) < -1e-9

    sides = sides_of(corners)
    return any(parts(one, other) and parts(other, one) for at, one in enumerate(sides) for other in sides[:at])


def sides_of(corners: Sequence[XY]) -> list[tuple[XY, XY]]:
    return list(pairwise([*corners, corners[0]]))


def _level(east: float, north: float) -> Leg:
    bearing = math.degrees(math.atan2(north, east))
    direction = list(BEARINGS)[round(bearing / 90) % 4]
    degrees = (bearing - BEARINGS[direction] + 180) % 360 - 180
    is_square = min(abs(east), abs(north)) <= NEAR_M
    return Leg(direction, round(math.hypot(east, north), 2), 0.0 if is_square else round(degrees, 2))


def _may_reach(path: Sequence[XYZ], point: XYZ, within: float) -> bool:
    return all(min(axis) - within <= at <= max(axis) + within for at, *axis in zip(point, *path, strict=True))
