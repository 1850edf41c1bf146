"""What follows from the outlines of rooms, and where a study's figures disagree with its plans."""

import math
from collections.abc import Iterator, Sequence

from apps.engine.study.floors import Floor, Outline
from apps.engine.study.model import Network
from apps.engine.study.rooms import Room, room_key
from apps.engine.text import Text

from .geometry import XYZ, area_of, floor_at, is_inside, paths_of
from .parsing import route_or_none

NOT_PLACED = Text("The network is not on the plans.")
NOT_TRACED = Text("These segments are not on the plans, for want of a route to them: {names}.")
OTHER_LENGTH = Text("Segment {name} is calculated with {typed} m, but drawn {drawn} m long.")
OTHER_ROOM = Text("The appliance at node {node} is drawn in “{drawn}”, but the study does not place it there.")
OUTSIDE_ROOM = Text("The appliance at node {node} is placed in “{named}”, but drawn outside its outline.")
OTHER_VOLUME = Text("“{name}” is given {typed} m³, but its outline and its floor's height give {drawn} m³.")


def volume_of(outline: Outline, floors: Sequence[Floor]) -> float | None:
    """Rounded down, since more volume is more air."""
    height = next((floor.height_m for floor in floors if floor.id == outline.floor), None)
    return (math.floor(area_of(outline.xy) * height * 10 + 1e-6) / 10 or None) if height else None


def room_at(rooms: Sequence[tuple[str, Outline]], floor: Floor, at: XYZ) -> str | None:
    """The smallest room whose outline is around a point."""
    around = [each for each in rooms if each[1].floor == floor.id and is_inside(at[:2], each[1].xy)]
    return min(around, key=lambda each: area_of(each[1].xy))[0] if around else None


def plan_doubts(network: Network, floors: Sequence[Floor], common: Sequence[Room]) -> Iterator[Text]:
    """A figure may overrule the plan, but nobody who reads the plan may be left to think that they agree."""
    if network.tracing is None or not floors:
        yield NOT_PLACED
        return
    paths, rooms = paths_of(network), (*network.rooms, *common)
    if missing := [each.name for index, each in enumerate(network.segments) if index not in paths]:
        yield NOT_TRACED.format(names=", ".join(missing[:12]) + (" …" if missing[12:] else ""))
    for segment in (network.segments[index] for index in paths):
        if (route := route_or_none(segment.route)) and not math.isclose(segment.length_m, route.length_m, rel_tol=0.01):
            yield OTHER_LENGTH.format(name=segment.name, typed=segment.length_m, drawn=route.length_m)
    outlines = [(room.name, room.outline) for room in rooms if room.outline]
    ends = {network.segments[index].to: path[-1] for index, path in paths.items()}
    for appliance in (each for each in network.appliances if outlines and each.node in ends):
        at, placement = ends[appliance.node], appliance.placement
        drawn, named = room_at(outlines, floor_at(floors, at[2]), at), placement.room if placement else None
        if drawn and (room_key(drawn) != room_key(named or "") or (placement and placement.location == "outdoors")):
            yield OTHER_ROOM.format(node=appliance.node, drawn=drawn)
        elif not drawn and named and room_key(named) in (room_key(name) for name, _ in outlines):
            yield OUTSIDE_ROOM.format(node=appliance.node, named=named)
    for room in rooms:
        if room.outline and (volume := volume_of(room.outline, floors)) and (room.volume_m3 or 0) > volume * 1.01:
            yield OTHER_VOLUME.format(name=room.name, typed=room.volume_m3, drawn=volume)
