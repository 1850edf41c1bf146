"""Where a segment's symbols stand on it. A study has their counts, but not their true places."""

import math
from collections.abc import Iterator

from apps.engine.catalogue import CATALOGUE, EXISTING, Catalogue
from apps.engine.study import Segment
from apps.engine.study.joints import joints_of

from .geometry import step
from .layout import Run
from .symbols import OF_DEVICE, OF_JOINTS, SYMBOLS, VALVES, Placed

MOST_OF_A_KIND = 4
_PITCH, _DEVICE_PITCH = 14.0, 20.0


def symbols_on(
    segment: Segment, run: Run, at_meter: bool, joints: str | None, catalogue: Catalogue = CATALOGUE, declared: int = 0
) -> Iterator[Placed]:
    """A valve stands by the meter or at the far end, and the rest follow on from the start, the devices in order.

    `declared` valves are stated in the installation facts, but are not among the fittings, so their kind is unknown.
    """
    known = catalogue.fittings
    counts = ((known[name].symbol, count) for name, count in segment.fittings.items() if name in known)
    names = [name for name, count in counts if name for _ in range(min(count, MOST_OF_A_KIND))]
    names += ["valve"] * declared
    valves = [name for name in names if name in VALVES or name == "valve"]
    names.sort(key=lambda name: (name != "reducer", name not in valves))
    names += [OF_DEVICE[each.kind] for each in segment.devices]
    distances: list[tuple[str, float]] = []
    if len(valves) > at_meter:
        names.remove(valves[-1])
        distances.append((valves[-1], run.length - _PITCH))
    first, last = _PITCH + 2, run.length - _PITCH * (1 + len(distances))
    wanted = _DEVICE_PITCH if segment.devices else _PITCH
    pitch = min(wanted, max(last - first, 0) / max(len(names) - 1, 1))
    distances += [(name, first + pitch * position) for position, name in enumerate(names)]
    distances += [arrow for arrow in _arrows(run) if all(abs(arrow[1] - taken) > 10 for _, taken in distances)]
    # The kind of joint is stated for new pipe, and shown once where there is room.
    joint_at = first + wanted * len(names)
    has_room = joint_at <= last and all(abs(joint_at - taken) > 10 for _, taken in distances)
    if has_room and segment.pipe != EXISTING and (joints := joints_of(segment, joints, catalogue)):
        distances.append((OF_JOINTS[joints], joint_at))
    return (along(run, name, distance) for name, distance in distances)


def along(run: Run, symbol: str, distance: float) -> Placed:
    index = 0
    while index < len(run.strokes) - 1 and distance > run.strokes[index].length:
        index, distance = index + 1, distance - run.strokes[index].length
    way = run.strokes[index].way
    degrees = math.degrees(math.atan2(way[1], way[0])) if SYMBOLS[symbol].on_pipe else 0
    return Placed(symbol, step(run.points[index], way, distance), degrees)


def _arrows(run: Run) -> Iterator[tuple[str, float]]:
    travelled = 0.0
    for stroke in run.strokes:
        if stroke.way[0] == 0:
            yield "rise" if stroke.way[1] < 0 else "fall", travelled + stroke.length / 2
        travelled += stroke.length
