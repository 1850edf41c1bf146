"""Outlining rooms, and moving or erasing what is marked on a plan."""

import math

from msgspec.structs import replace

from apps.engine.inputs import refusal
from apps.engine.routes.geometry import area_of, crosses_itself, distance_to_side, is_inside, pipe_at
from apps.engine.rules.conditions import ROOM_USES
from apps.engine.study.equipment import DEVICE_KINDS
from apps.engine.study.floors import Floor, Outline
from apps.engine.study.rooms import OUTSIDE, room_key
from apps.engine.text import Text

from ..rows import Row, find, rows_of, words
from .commands import AddVent, Erase, MovePoint, OutlineRoom
from .places import (
    find_floor,
    floor_under,
    outlined,
    paths_in,
    point,
    set_tracing,
    spot,
    tracing_of,
    typed_number,
    vents_of,
)

NO_NAME = Text("Give the room a name.")
BAD_OUTLINE = Text("The outline crosses itself, or has no area. Click the room's corners in order.")
NO_SIDE = Text("Click on the side of a room that has an outline.")
NO_NEIGHBOUR = Text("No outlined room lies beyond this side. Outline it first.")
NOT_OUTSIDE = Text("This side is between “{first}” and “{second}”, so a vent in it does not lead outside.")
NOTHING_THERE = Text("There is nothing at that point to move or to erase.")
NO_HEIGHT = Text("“{floor}” has no clear height, so the volume of “{room}” does not follow from its outline.")
_WALL_M, _REACH_M = 0.45, 0.3


def outline_room(study: Row, network: Row, edit: OutlineRoom) -> list[Text]:
    floor, name = find_floor(study, edit.floor), " ".join(edit.name.split())
    if not name:
        raise refusal("missing", NO_NAME, "name")
    room = next(
        (
            each
            for parent in (network, study)
            for each in rows_of(parent, "rooms")
            if room_key(words(each, "name")) == room_key(name)
        ),
        None,
    )
    if room is None:
        parent, room = study if edit.common else network, {"name": name}
        parent["rooms"] = [*rows_of(parent, "rooms"), room]
    if edit.use in ROOM_USES:
        room["use"] = edit.use
    _set_outline(room, Outline(floor.id, tuple(map(spot, edit.corners))))
    if floor.height_m is None:
        return [NO_HEIGHT.format(floor=floor.name, room=name)]
    room.pop("volume_m3", None)
    return []


def add_vent(study: Row, network: Row, edit: AddVent) -> None:
    """Which side is outside is the engineer's word: the plan can only tell when it is not."""
    at, area = (edit.at[0], edit.at[1]), typed_number(edit.area, 1, 1e6, "area")
    rooms = _rooms_on(floor_under(study, edit.at[2]), network, study)
    near = [each for each in rooms if distance_to_side(at, each[1].xy) <= _WALL_M]
    near.sort(key=lambda each: (not is_inside(at, each[1].xy), distance_to_side(at, each[1].xy)))
    names = [words(room, "name") for room, _ in near]
    if not near:
        raise refusal("no-room", NO_SIDE)
    if edit.outside == (len(near) > 1):
        raise refusal("vent", NOT_OUTSIDE.format(first=names[0], second=names[1]) if edit.outside else NO_NEIGHBOUR)
    room, vent = near[0][0], {"to": OUTSIDE if edit.outside else names[1], "area_cm2": area}
    vent |= {"level": edit.level} if edit.level else {}
    # One that was typed, and has no place yet, gets this one: adding it again would count its air twice.
    typed = (each for each in rows_of(room, "openings") if "at" not in each and each | vent == vent | each)
    if (opening := next(typed, None)) is None:
        room["openings"] = [*rows_of(room, "openings"), opening := {}]
    opening.update(vent, at=spot(at).to_dict())


def move_mark(study: Row, network: Row, edit: MovePoint) -> None:
    """A mark, a vent, or a corner of a room."""
    tracing = tracing_of(network)
    for mark in tracing.marks if tracing else ():
        if tracing and math.dist(mark.at.xyz, edit.at) <= 0.05:
            moved = replace(mark, at=point([*edit.to, mark.at.z_m]))
            return set_tracing(network, tracing.meter.xyz, [moved if each is mark else each for each in tracing.marks])
    for room, outline in _rooms_on(floor_under(study, edit.at[2]), network, study):
        for opening, at in vents_of(room):
            if math.dist((at.x_m, at.y_m), edit.at[:2]) <= 0.05:
                if distance_to_side((edit.to[0], edit.to[1]), outline.xy) > _WALL_M:
                    raise refusal("no-room", NO_SIDE)
                return opening.update(at=spot(edit.to).to_dict())
        corners = [edit.to if math.dist(corner, edit.at[:2]) <= 0.05 else corner for corner in outline.xy]
        if corners != outline.xy:
            return _set_outline(room, replace(outline, corners=tuple(map(spot, corners))))
    raise refusal("nothing-there", NOTHING_THERE)


def erase(study: Row, network: Row, edit: Erase) -> None:
    """A device goes with its mark, and an opening with its vent. A room stays, without its outline."""
    tracing, here = tracing_of(network), (edit.at[0], edit.at[1])
    mark = min(tracing.marks if tracing else (), key=lambda mark: math.dist(mark.at.xyz, edit.at), default=None)
    if tracing and mark and math.dist(mark.at.xyz, edit.at) <= _REACH_M:
        if mark.kind in DEVICE_KINDS and (found := pipe_at(paths_in(network), mark.at.xyz)):
            _remove_device(find(network, "segments", found[0]), mark.kind)
        return set_tracing(network, tracing.meter.xyz, [each for each in tracing.marks if each is not mark])
    rooms = _rooms_on(floor_under(study, edit.at[2]), network, study)
    for room, _ in rooms:
        for opening, at in vents_of(room):
            if math.dist((at.x_m, at.y_m), here) <= _REACH_M:
                return room.update(openings=[each for each in room["openings"] if each is not opening])
    for room, outline in rooms:
        if is_inside(here, outline.xy):
            return remove_outline(room)
    raise refusal("nothing-there", NOTHING_THERE)


def remove_outline(room: Row) -> None:
    del room["outline"]
    for opening, _ in vents_of(room):
        del opening["at"]


def _remove_device(segment: Row, kind: str) -> None:
    devices = rows_of(segment, "devices")
    if same := [each for each in devices if words(each, "kind") == kind]:
        segment["devices"] = [each for each in devices if each is not same[-1]]


def _rooms_on(floor: Floor, *parents: Row) -> list[tuple[Row, Outline]]:
    return [(room, outline) for room, outline in outlined(*parents) if outline.floor == floor.id]


def _set_outline(room: Row, outline: Outline) -> None:
    if area_of(outline.xy) < 0.1 or crosses_itself(outline.xy):
        raise refusal("outline", BAD_OUTLINE, "corners")
    room["outline"] = outline.to_dict()
