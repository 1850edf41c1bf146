"""What follows from the plan after any edit: sleeves from crossings, volumes from outlines, and appliances' rooms.

Only what the edit changed on the plan is written, so a value that was typed over stays until the plan changes again.
"""

from collections import Counter

from msgspec.structs import replace

from apps.engine.routes.geometry import Foot, floor_at, foot_on, pipe_at
from apps.engine.routes.rooms import room_at, volume_of
from apps.engine.study.floors import CROSSING, TERMINAL, Floor, Mark, Tracing
from apps.engine.study.rooms import room_key

from ..rows import Row, is_too_large, number, rows_of, words
from .places import Paths, floors_of, nodes_in, outlined, paths_in, point, set_tracing, tracing_of

_Side = tuple[Row, Row, list[Floor]]
"""A study, one of its networks, and its floors."""


def follow_plan(before: Row, after: Row) -> None:
    if not after.get("floors"):
        return
    was, now, earlier = floors_of(before), floors_of(after), {each["id"]: each for each in before["networks"]}
    _follow_volumes(before, was, after, now)
    is_same_building = was == now and before.get("rooms") == after.get("rooms")
    for network in after["networks"]:
        old = earlier.get(network["id"], network)
        if (is_same_building and old == network) or is_too_large(network):
            continue
        _follow_volumes(old, was, network, now)
        if now and (tracing := tracing_of(network)):
            paths = paths_in(old), paths_in(network)
            _follow_marks(old, network, tracing, *paths)
            _follow_rooms(network, _rooms((before, old, was), paths[0]), _rooms((after, network, now), paths[1]))


def _follow_volumes(old: Row, was: list[Floor], new: Row, now: list[Floor]) -> None:
    earlier = {words(room, "name"): (outline, number(room, "volume_m3")) for room, outline in outlined(old)}
    for room, outline in outlined(new):
        before, typed = earlier.get(words(room, "name"), (None, None))
        proposed, volume = before and volume_of(before, was), volume_of(outline, now)
        is_changed = volume != proposed and (outline != before or typed == proposed)
        if volume and ("volume_m3" not in room or (before and is_changed)):
            room["volume_m3"] = volume
        elif not volume and proposed and typed == proposed:
            room.pop("volume_m3", None)


def _follow_marks(old: Row, network: Row, tracing: Tracing, was: Paths, now: Paths) -> None:
    """A mark stays on its pipe when that moves, and goes with it."""
    earlier = tracing_of(old) or tracing
    if not (tracing.marks or earlier.marks):
        return
    rows, appliances = {row["id"]: row for row in rows_of(network, "segments")}, rows_of(network, "appliances")
    marks: list[Mark] = []
    for mark in tracing.marks:
        if mark.kind == TERMINAL:
            marks += [mark for each in appliances if each["id"] == mark.appliance]
        elif found := pipe_at(now, mark.at.xyz) or _carried(mark, was, now):
            if mark.kind == CROSSING or _has_device(rows, mark, was, found[0]):
                marks.append(replace(mark, at=point(found[1].at)))
        elif not (found := pipe_at(was, mark.at.xyz)) or found[0] in rows:
            marks.append(mark)  # Its pipe is off the plan for now, as while a route is mistyped.
    set_tracing(network, tracing.meter.xyz, marks)
    before, after = _crossings(earlier.marks, was), _crossings(tuple(marks), now)
    known = {row["id"] for row in rows_of(old, "segments")}
    for key in (key for key in now if before[key] != after[key] and (key in was or key not in known)):
        sleeves = int(number(rows[key], "sleeves") or 0)
        # Sleeves that were typed, and have no mark yet, are these ones.
        sleeves = max(sleeves, after[key]) if after[key] > before[key] else sleeves - before[key] + after[key]
        rows[key].pop("sleeves", None)
        rows[key].update({"sleeves": sleeves} if sleeves > 0 else {})


def _has_device(rows: dict[str, Row], mark: Mark, was: Paths, key: str) -> bool:
    """Whether the marked device is in the segment. After a split it is brought over from the other part."""
    before = pipe_at(was, mark.at.xyz)
    for row in (rows[key], rows.get(before[0]) if before else None):
        devices = rows_of(row, "devices") if row else []
        if row and (device := next((each for each in devices if words(each, "kind") == mark.kind), None)):
            if row is not rows[key]:
                row["devices"] = [each for each in devices if each is not device]
                rows[key]["devices"] = [*rows_of(rows[key], "devices"), device]
            return True
    return False


def _carried(mark: Mark, was: Paths, now: Paths) -> tuple[str, Foot] | None:
    found = pipe_at(was, mark.at.xyz)
    return (found[0], foot_on(now[found[0]], mark.at.xyz)) if found and found[0] in now else None


def _crossings(marks: tuple[Mark, ...], paths: Paths) -> Counter[str]:
    return Counter(found[0] for mark in marks if mark.kind == CROSSING and (found := pipe_at(paths, mark.at.xyz)))


def _rooms(side: _Side, paths: Paths) -> dict[str, str | None]:
    """By id, the room in which each appliance that is on the plan stands."""
    study, network, floors = side
    rooms = [(words(room, "name"), outline) for room, outline in outlined(network, study)]
    nodes = nodes_in(network, paths) if floors else {}
    placed = ((row["id"], nodes.get(words(row, "node"))) for row in rows_of(network, "appliances"))
    return {key: room_at(rooms, floor_at(floors, at[2]), at) if rooms else None for key, at in placed if at}


def _follow_rooms(network: Row, was: dict[str, str | None], now: dict[str, str | None]) -> None:
    for row in rows_of(network, "appliances"):
        if row["id"] in now and (room := now[row["id"]]) != (left := was.get(row["id"])):
            placement = row["placement"] if isinstance(row.get("placement"), dict) else {}
            if room:
                row["placement"] = placement | {"room": room, "location": "indoors"}
            elif room_key(words(placement, "room")) == room_key(left or ""):
                # Where it stands now is not known: outside every outline is not yet outdoors.
                row["placement"] = {key: value for key, value in placement.items() if key not in ("room", "location")}
