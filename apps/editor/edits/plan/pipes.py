"""Tracing pipes, moving their points, and putting things on them."""

import math
from collections import defaultdict
from itertools import pairwise

from msgspec.structs import replace

from apps.engine.inputs import refusal
from apps.engine.routes import Leg, Route, parse_route
from apps.engine.routes.geometry import NEAR_M, XY, XYZ, pipe_at, route_through, walk
from apps.engine.study.equipment import DEVICE_KINDS
from apps.engine.study.floors import CROSSING, MAX_MARKS, TERMINAL, Mark
from apps.engine.text import Language, Text

from .. import segments
from ..commands import AddRow, Split
from ..rows import Row, find, new_id, rows_of, words
from .commands import AddMark, Drop, MovePoint, PlaceMeter, Trace
from .places import floors_of, move_pipes, nodes_in, paths_in, point, set_route, set_tracing, tracing_of

NO_METER = Text("Place the meter on the plan first.")
NO_PIPE = Text("There is no pipe of this network at that point.")
FEEDER_FIRST = Text("First trace the segments between the meter and node {node}.")
UNKNOWN_MARK = Text("“{kind}” is not a mark or a device.")
WHICH_APPLIANCE = Text("Choose the appliance whose flue ends here.")
TOO_MANY_MARKS = Text("A network has up to {limit} marks on the plans.")
_AT_NODE_M = 0.05


def place_meter(network: Row, edit: PlaceMeter) -> None:
    """The marks go with the pipes."""
    marks = []
    if tracing := tracing_of(network):
        shift = [now - was for now, was in zip(edit.at, tracing.meter.xyz, strict=True)]
        marks = [
            replace(each, at=point([a + b for a, b in zip(each.at.xyz, shift, strict=True)])) for each in tracing.marks
        ]
    set_tracing(network, point(edit.at).xyz, marks)


def node_at(network: Row, at: XYZ, language: Language) -> str:
    """The node at a point of the pipes. Where there is none, the segment is split to make one."""
    paths = paths_in(network)
    if not (nodes := nodes_in(network, paths)):
        raise refusal("no-meter", NO_METER)
    nearest = min(nodes, key=lambda node: math.dist(nodes[node], at))
    if math.dist(nodes[nearest], at) <= _AT_NODE_M:
        return nearest
    if (found := pipe_at(paths, at)) is None:
        raise refusal("no-pipe", NO_PIPE)
    (key, foot), row = found, find(network, "segments", found[0])
    legs, corner = list(parse_route(row["route"]).legs), foot.leg
    leg, before = legs[corner], round(math.dist(paths[key][corner], foot.at), 2)
    if before >= leg.length_m - _AT_NODE_M:
        corner += 1
    elif before > _AT_NODE_M:
        legs[corner : corner + 1] = (
            Leg(leg.direction, before, leg.degrees),
            Leg(leg.direction, round(leg.length_m - before, 9), leg.degrees),
        )
        corner += 1
    if corner in (0, len(legs)):
        return words(row, "to" if corner else "from")
    set_route(row, Route(tuple(legs)), language)
    segments.split(network, Split(network=network["id"], row=key, new=new_id(), corner=corner), language)
    return words(row, "to")


def trace(network: Row, edit: Trace, node: str, language: Language) -> None:
    """`node` is where a new segment starts."""
    row = next((row for row in rows_of(network, "segments") if row["id"] == edit.row), None)
    if row is None:
        row = segments.add_row(network, AddRow(network=network["id"], table="segments", row=edit.row, node=node))
    nodes = nodes_in(network, paths_in(network))
    if words(row, "from") not in nodes:
        raise refusal("not-traced", FEEDER_FIRST.format(node=words(row, "from")) if nodes else NO_METER)
    legs = list(parse_route(words(row, "route")).legs) if row.get("route") else []
    tip = walk(nodes[words(row, "from")], Route(tuple(legs)))[-1]
    for leg in route_through([tip, point(edit.to).xyz]).legs:
        before = legs.pop().length_m if legs and legs[-1].way == leg.way else 0
        legs.append(Leg(leg.direction, round(before + leg.length_m, 9), leg.degrees))
    set_route(row, Route(tuple(legs)), language)


def drop(network: Row, edit: Drop, node: str) -> None:
    segments.add_row(network, AddRow(network=network["id"], table=edit.table, row=edit.row, node=node))


def add_mark(network: Row, edit: AddMark) -> None:
    if (tracing := tracing_of(network)) is None:
        raise refusal("no-meter", NO_METER)
    marks, at = list(tracing.marks), point(edit.at)
    if edit.kind == TERMINAL:
        if edit.appliance is None:
            raise refusal("missing", WHICH_APPLIANCE)
        find(network, "appliances", edit.appliance)
        marks = [*(mark for mark in marks if mark.appliance != edit.appliance), Mark(TERMINAL, at, edit.appliance)]
    elif edit.kind == CROSSING or edit.kind in DEVICE_KINDS:
        if (found := pipe_at(paths_in(network), at.xyz)) is None:
            raise refusal("no-pipe", NO_PIPE)
        marks.append(Mark(edit.kind, point(found[1].at)))
        if edit.kind != CROSSING:
            _add_device(network, found[0], edit.kind, marks)
    else:
        raise refusal("unknown-choice", UNKNOWN_MARK.format(kind=edit.kind), "kind")
    if len(marks) > MAX_MARKS:
        raise refusal("too-many", TOO_MANY_MARKS.format(limit=MAX_MARKS))
    set_tracing(network, tracing.meter.xyz, marks)


def move_corner(study: Row, network: Row, edit: MovePoint, language: Language) -> bool:
    """False if the network has no corner there. A riser moves whole."""
    paths = paths_in(network)
    corners = [*(at for path in paths.values() for at in path), *nodes_in(network, paths).values()]
    held = min(corners, key=lambda at: math.dist(at, edit.at), default=None)
    if held is None or math.dist(held, edit.at) > _AT_NODE_M:
        return False
    shifts = {_key(held): (edit.to[0] - held[0], edit.to[1] - held[1])}
    if not edit.free:
        _keep_directions(shifts, list(paths.values()))

    def moved(at: XYZ, _: object) -> XYZ:
        east, north = shifts.get(_key(at), (0, 0))
        return at[0] + east, at[1] + north, at[2]

    move_pipes(network, floors_of(study), moved, language, marks=False)
    return True


def _keep_directions(shifts: dict[XY, XY], paths: list[list[XYZ]]) -> None:
    """Each neighbour takes the part of a shift that is across the run between them, so a square corner ends it."""
    neighbours = defaultdict(list)
    for start, end in (map(_key, ends) for path in paths for ends in pairwise(path)):
        if math.dist(start, end) > NEAR_M:
            neighbours[start].append(end)
            neighbours[end].append(start)
    for here in (reached := list(shifts)):
        east, north = shifts[here]
        for there in (each for each in neighbours[here] if each not in shifts):
            x, y = ((b - a) / math.dist(here, there) for a, b in zip(here, there, strict=True))
            if abs(across := north * x - east * y) > 0.005:
                shifts[there] = -across * y, across * x
                reached.append(there)


def _add_device(network: Row, key: str, kind: str, marks: list[Mark]) -> None:
    """One that was typed, and has no place yet, gets this one."""
    row, path = find(network, "segments", key), {key: paths_in(network)[key]}
    devices = rows_of(row, "devices")
    placed = sum(1 for mark in marks if mark.kind == kind and pipe_at(path, mark.at.xyz))
    if placed > sum(words(device, "kind") == kind for device in devices):
        row["devices"] = [*devices, {"id": new_id(), "kind": kind}]


def _key(at: XYZ) -> XY:
    return round(at[0], 4), round(at[1], 4)
