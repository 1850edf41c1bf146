"""What moved on the plans between two revisions. A pipe moves with all before it, though its own route stays."""

import math
from collections.abc import Iterator, Sequence

from apps.engine.routes.geometry import NEAR_M, XYZ, area_of, foot_on
from apps.engine.study import Network
from apps.engine.study.equipment import DEVICE_KINDS
from apps.engine.study.floors import MARKS, Floor, Mark
from apps.engine.study.rooms import Room
from apps.engine.text import Text

Difference = tuple[Text, Text, Text]
"""A label, the value before, and the value after."""

NOTHING = Text.same("–")
ON_PLAN = Text("Place on the plan")
DRAWN, NOT_DRAWN = Text("On the plan"), Text("Not on the plan")
MOVED = Text("Moved by up to {metres:.2f} m")
FLOOR = Text("Floor “{name}”")
LEVEL, HEIGHT = Text("level {metres:+.2f} m"), Text("clear height {metres:.2f} m")
PLAN = Text("plan {name} ({hash}), {width:.2f} m wide, from {corner}")
OUTLINE = Text("Outline of “{name}”")
VENTS = Text("Vents of “{name}” on the plan")


def moved(before: Sequence[XYZ] | None, after: Sequence[XYZ] | None) -> Iterator[Difference]:
    """Of one segment's corners."""
    if before and after:
        apart = [math.dist(before[end], after[end]) for end in (0, -1)]
        apart += [foot_on(one, point).distance for one, other in ((before, after), (after, before)) for point in other]
        if max(apart) > NEAR_M:
            yield ON_PLAN, NOTHING, MOVED.format(metres=max(apart))
    elif before or after:
        yield ON_PLAN, DRAWN if before else NOT_DRAWN, DRAWN if after else NOT_DRAWN


def floor_differences(old: Sequence[Floor], new: Sequence[Floor]) -> Iterator[Difference]:
    before, after = ({floor.id: floor for floor in floors} for floors in (old, new))
    for key, floor in (before | after).items():
        if before.get(key) != after.get(key):
            yield FLOOR.format(name=floor.name), _floor(before.get(key)), _floor(after.get(key))


def mark_differences(old: Network, new: Network) -> Iterator[Difference]:
    before, after = (network.tracing.marks if network.tracing else () for network in (old, new))
    for kind in dict.fromkeys(mark.kind for mark in (*before, *after)):
        was, now = _places(before, kind), _places(after, kind)
        if was != now:
            yield Text.join([ON_PLAN, (MARKS | DEVICE_KINDS).get(kind) or Text.same(kind)], ": "), was, now
    yield from outline_differences(old.rooms, new.rooms)


def outline_differences(old: Sequence[Room], new: Sequence[Room]) -> Iterator[Difference]:
    earlier = {room.name: room for room in old}
    for room in new:
        before = earlier.get(room.name, Room(room.name))
        if before.outline != room.outline:
            yield OUTLINE.format(name=room.name), _outline(before), _outline(room)
        if _vents(before) != _vents(room):
            yield VENTS.format(name=room.name), _vents(before), _vents(room)


def _floor(floor: Floor | None) -> Text:
    if floor is None:
        return NOTHING
    parts = [Text.same(floor.name), LEVEL.format(metres=floor.level_m)]
    parts += [HEIGHT.format(metres=floor.height_m)] if floor.height_m else []
    if plan := floor.plan:
        corner = _point(plan.x_m, plan.y_m)
        parts.append(PLAN.format(name=plan.name, hash=plan.picture[:8], width=plan.width_m, corner=corner))
    return Text.join(parts, " · ")


def _places(marks: Sequence[Mark], kind: str) -> Text:
    return _listed([_point(*at) for at in sorted(mark.at.xyz for mark in marks if mark.kind == kind)])


def _outline(room: Room) -> Text:
    if room.outline is None:
        return NOTHING
    area = Text.same("{area:.2f} m²").format(area=area_of(room.outline.xy))
    return _listed([area, *(_point(*corner) for corner in room.outline.xy)])


def _vents(room: Room) -> Text:
    return _listed([_point(each.at.x_m, each.at.y_m) for each in room.openings or () if each.at])


def _point(*metres: float) -> Text:
    parts = [Text.same("{value:.2f}").format(value=value) for value in metres]
    return Text.same("({parts})").format(parts=Text.join(parts, "; "))


def _listed(parts: list[Text]) -> Text:
    return Text.join(parts, " ") if parts else NOTHING
