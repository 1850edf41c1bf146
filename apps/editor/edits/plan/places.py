"""Where the things of a draft are, and how they are moved. What cannot be read has no place."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, TypeVar

import msgspec

from apps.engine.inputs import parse_number, refusal
from apps.engine.routes import Route, parse_route, route_or_none
from apps.engine.routes.geometry import XYZ, floor_at, paths_from, route_through, walk
from apps.engine.study.floors import MAX_FLOORS, MAX_MARKS, Floor, Mark, Outline, Point, Spot, Tracing
from apps.engine.text import Language, Text

from ..rows import GONE, Conflict, Row, rows_of, words

T = TypeVar("T")
Paths = dict[str, list[XYZ]]
Move = Callable[[XYZ, Floor], XYZ]
"""Where a point on a floor goes."""

NO_FLOORS = Text("The study has no floors yet.")
NO_LENGTH = Text("Segment {name} would be left with no length.")
OUT_OF_RANGE = Text("Give a number from {least} to {most}.")


def readable(kind: type[T], value: Any) -> T | None:
    try:
        return msgspec.convert(value, kind, strict=False)
    except msgspec.ValidationError:
        return None


def typed_number(typed: str, least: float, most: float, field: str) -> float:
    number = parse_number(typed) if typed.strip() else None
    if number is None or not least <= number <= most:
        raise refusal("out-of-range", OUT_OF_RANGE.format(least=least, most=most), field)
    return number


def floors_of(study: Row) -> list[Floor]:
    """From the lowest."""
    floors = (readable(Floor, row) for row in rows_of(study, "floors")[:MAX_FLOORS])
    return sorted(filter(None, floors), key=lambda floor: floor.level_m)


def find_floor(study: Row, floor_id: str) -> Floor:
    for floor in floors_of(study):
        if floor.id == floor_id:
            return floor
    raise Conflict(GONE)


def floor_under(study: Row, z: float) -> Floor:
    if not (floors := floors_of(study)):
        raise refusal("no-floors", NO_FLOORS)
    return floor_at(floors, z)


def tracing_of(network: Row) -> Tracing | None:
    return readable(Tracing, network.get("tracing")) if "tracing" in network else None


def set_tracing(network: Row, meter: XYZ, marks: Sequence[Mark]) -> None:
    network["tracing"] = Tracing(point(meter), tuple(marks[:MAX_MARKS])).to_dict()


def point(at: Sequence[float]) -> Point:
    return Point(*(round(metres, 3) + 0.0 for metres in at))


def spot(at: Sequence[float]) -> Spot:
    return Spot(round(at[0], 3) + 0.0, round(at[1], 3) + 0.0)


def paths_in(network: Row) -> Paths:
    """By segment id, each after its feeder."""
    if (tracing := tracing_of(network)) is None:
        return {}
    rows = ((row["id"], words(row, "from"), words(row, "to"), row.get("route")) for row in rows_of(network, "segments"))
    return paths_from(words(network, "meter_node"), tracing.meter.xyz, rows)


def nodes_in(network: Row, paths: Paths) -> dict[str, XYZ]:
    tracing = tracing_of(network)
    ends = {words(row, "to"): paths[row["id"]][-1] for row in rows_of(network, "segments") if row["id"] in paths}
    return ends | {words(network, "meter_node"): tracing.meter.xyz} if tracing else {}


def outlined(*parents: Row) -> Iterator[tuple[Row, Outline]]:
    """The rooms of these networks, or of the study, that have an outline."""
    for room in (room for parent in parents for room in rows_of(parent, "rooms") if "outline" in room):
        if outline := readable(Outline, room["outline"]):
            yield room, outline


def set_route(row: Row, route: Route, language: Language) -> None:
    if not route.legs:
        raise refusal("no-length", NO_LENGTH.format(name=f"{words(row, 'from')}-{words(row, 'to')}"))
    written = route.write(language)
    parse_route(written)  # It refuses one of too many runs.
    row["route"] = written


def move_pipes(network: Row, floors: Sequence[Floor], move: Move, language: Language, marks: bool = True) -> None:
    """Rewrites the routes whose shape changes. One that only slides along keeps its words, and so its figures."""
    if (tracing := tracing_of(network)) is None or not floors:
        return
    paths, rows = paths_in(network), {row["id"]: row for row in rows_of(network, "segments")}
    meter = point(move(tracing.meter.xyz, floor_at(floors, tracing.meter.z_m))).xyz
    nodes = {words(network, "meter_node"): (meter, meter)}
    for key, path in paths.items():
        row = rows[key]
        wanted, start = nodes[words(row, "from")]
        moved = [wanted, *(move(at, floor_at(floors, at[2], row.get("laying") == "buried")) for at in path[1:])]
        if any(abs(was - now) > 0.002 for was, now in zip(_steps(path), _steps(moved), strict=True)):
            set_route(row, route_through([start, *moved[1:]]), language)
        nodes[words(row, "to")] = moved[-1], walk(start, route_or_none(row["route"]) or Route(()))[-1]
    placed = [
        msgspec.structs.replace(mark, at=point(move(mark.at.xyz, floor_at(floors, mark.at.z_m)))) if marks else mark
        for mark in tracing.marks
    ]
    set_tracing(network, meter, placed)


def move_rooms(parent: Row, floors: Sequence[Floor], move: Move) -> None:
    by_id = {floor.id: floor for floor in floors}
    for room, outline in outlined(parent):
        if floor := by_id.get(outline.floor):
            corners = [move((x, y, floor.level_m), floor) for x, y in outline.xy]
            room["outline"] = Outline(floor_at(floors, corners[0][2]).id, tuple(map(spot, corners))).to_dict()
            for opening, at in vents_of(room):
                opening["at"] = spot(move((at.x_m, at.y_m, floor.level_m), floor)).to_dict()


def vents_of(room: Row) -> Iterator[tuple[Row, Spot]]:
    return ((each, at) for each in rows_of(room, "openings") if (at := readable(Spot, each.get("at"))))


def _steps(path: Sequence[XYZ]) -> Iterator[float]:
    return (b - a for start, end in pairwise(path) for a, b in zip(start, end, strict=True))
