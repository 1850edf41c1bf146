"""Each floor seen from above, with the isometric's own parts, symbols and labels. North is up, so y is negated."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from apps.engine.catalogue import CATALOGUE, Catalogue
from apps.engine.installation import flue_code
from apps.engine.results import NetworkResult
from apps.engine.routes.geometry import XYZ, area_of, floor_at, foot_on, paths_of, pipe_at, sides_of
from apps.engine.study import Network, Segment, Study
from apps.engine.study.floors import CROSSING, TERMINAL, Floor, Mark
from apps.engine.study.rooms import LEVELS, Room
from apps.engine.text import Language, Text, format_number

from ..fittings import along
from ..geometry import Box, Point
from ..labels import Sheet, Spot, around, shorten
from ..layout import Run, Stroke
from ..scene import Part, appliance_lines, beside, free_side, segment_lines, states_of
from ..symbols import OF_DEVICE, VALVES, Placed

HEIGHT = Text("h {metres:.2f}")
DRAWN = Text("drawn {metres:.2f} m")


class Shown(NamedTuple):
    """A network that is unfinished has no result."""

    network: Network
    result: NetworkResult | None = None

    @property
    def catalogue(self) -> Catalogue:
        return self.result.catalogue if self.result else CATALOGUE


@dataclass
class FloorScene:
    floor: Floor
    scale: float
    """Units to a metre."""
    parts: list[Part] = field(default_factory=list)
    rooms: list[list[Point]] = field(default_factory=list)
    flues: list[tuple[Point, Point]] = field(default_factory=list)
    sheet: Sheet = field(default_factory=Sheet)
    stood: set[Point] = field(default_factory=set)
    """Where a meter or an appliance is drawn, to the nearest few units."""

    @property
    def used(self) -> set[str]:
        """The entries of the legend that it needs."""
        return set().union(*([*part.states, *(each.symbol for each in part.symbols)] for part in self.parts))

    @property
    def has_pipes(self) -> bool:
        return any(part.kind == "segment" for part in self.parts)

    @property
    def bounds(self) -> Box | None:
        corners = [(*corner, *corner) for room in self.rooms for corner in room]
        return Box.enclosing([self.sheet.bounds(0), *corners], 12) if self.parts else None

    @property
    def plan_box(self) -> Box | None:
        if (plan := self.floor.plan) is None:
            return None
        return Box(*self.at((plan.x_m, plan.y_m + plan.height_m)), *self.at((plan.x_m + plan.width_m, plan.y_m)))

    def at(self, point: Sequence[float]) -> Point:
        return point[0] * self.scale, -point[1] * self.scale


def draw_floors(
    floors: Sequence[Floor], networks: Sequence[Shown], common: Sequence[Room], language: Language, scale: float
) -> list[FloorScene]:
    """From the lowest floor."""
    scenes = {each.id: FloorScene(each, scale) for each in sorted(floors, key=lambda each: each.level_m)}
    labels: list[_Wanted] = []
    for shown in networks if scenes else ():
        _Drafter(scenes, shown, language, labels).draw()
    for room in (*(room for shown in networks for room in shown.network.rooms), *common):
        if room.outline and room.outline.floor in scenes:
            labels += _room(scenes[room.outline.floor], room, language)
    # Only now that every pipe and symbol has its place can a label avoid them all.
    for scene, part, lines, spots, gap in sorted(labels, key=lambda wanted: wanted.part.kind != "appliance"):
        part.label = scene.sheet.place(lines, spots(), gap, part.at)
    return list(scenes.values())


def draw_study(study: Study, results: Sequence[NetworkResult], language: Language, scale: float) -> list[FloorScene]:
    return draw_floors(study.floors, [Shown(each.network, each) for each in results], study.rooms, language, scale)


class _Wanted(NamedTuple):
    scene: FloorScene
    part: Part
    lines: tuple[str, ...]
    spots: Callable[[], Iterable[Spot]]
    gap: float


class _Drafter:
    """Draws one network on all its floors."""

    def __init__(self, scenes: dict[str, FloorScene], shown: Shown, language: Language, labels: list[_Wanted]) -> None:
        self.scenes, self.language, self.labels = scenes, language, labels
        self.network, self.result, self.catalogue = shown.network, shown.result, shown.catalogue
        self.floors = [scene.floor for scene in scenes.values()]
        self.paths = paths_of(self.network)
        self.states = states_of(shown.result) if shown.result else {}
        self.marks = self.network.tracing.marks if self.network.tracing else ()
        self.nodes: dict[str, tuple[FloorScene, Point]] = {}

    def draw(self) -> None:
        network = self.network
        if network.tracing is None:
            return
        on_pipes: dict[int, list[Mark]] = {}
        for mark in self.marks:
            if mark.kind != TERMINAL and (found := pipe_at(self.paths, mark.at.xyz)):
                on_pipes.setdefault(found[0], []).append(mark)
        for index, path in self.paths.items():
            self._segment(index, path, on_pipes.get(index, []))
        self._nodes(network.tracing.meter.xyz)
        for index, appliance in enumerate(network.appliances):
            if appliance.node in self.nodes:
                self._appliance(index)

    def _scene(self, at: XYZ, segment: Segment | None = None) -> FloorScene:
        return self.scenes[floor_at(self.floors, at[2], bool(segment and segment.laying == "buried")).id]

    def _segment(self, index: int, path: list[XYZ], marks: list[Mark]) -> None:
        segment, on = self.network.segments[index], [self._scene(at, self.network.segments[index]) for at in path]
        key, laying = segment.id or str(index), "hidden" if segment.laying in ("embedded", "buried") else "visible"
        states = [laying, *self.states.get(("segments", index), ())]
        self.nodes[segment.to] = on[-1], on[-1].at(path[-1])
        parts: list[tuple[FloorScene, Part, float]] = []
        for scene, points, symbols in self._stays(path, on):
            run = _run([scene.at(at) for at in points])
            level = max(
                pairwise(points), key=lambda ends: math.dist(ends[0][:2], ends[1][:2]), default=(points[0],) * 2
            )
            middle = scene.at([(a + b) / 2 for a, b in zip(*level, strict=True)])
            parts.append((scene, Part("segment", key, symbols, middle, run, states=states), level[0][2]))
        self._equip(segment, path, marks, parts)
        labelled = set()
        for scene, part, z in sorted(parts, key=lambda each: -each[1].run.length if each[1].run else 0):
            _claim(scene, part)
            if scene.floor.id not in labelled:
                labelled.add(scene.floor.id)
                self._label(scene, part, self._lines(index, path, z - scene.floor.level_m if part.run else None))

    def _stays(self, path: list[XYZ], on: list[FloorScene]) -> Iterator[tuple[FloorScene, list[XYZ], list[Placed]]]:
        """The path, cut where it changes floor. A riser shows on each floor that it leaves, passes or reaches."""
        order, points = list(self.scenes.values()), [path[0]]
        symbols: list[Placed] = []
        for (start, end), (here, there) in zip(pairwise(path), pairwise(on), strict=True):
            if here is not there:
                riser = Placed("riser-up" if end[2] > start[2] else "riser-down", here.at(start))
                yield here, points, [*symbols, riser]
                low, high = sorted(next(at for at, each in enumerate(order) if each is one) for one in (here, there))
                yield from ((scene, [start], [riser]) for scene in order[low + 1 : high])
                points, symbols = [], [riser]
            elif start[2] != end[2]:
                symbols.append(Placed("upright", here.at(start)))
            points.append(end)
        yield on[-1], points, symbols

    def _equip(
        self, segment: Segment, path: list[XYZ], marks: list[Mark], parts: list[tuple[FloorScene, Part, float]]
    ) -> None:
        """Sleeves and devices stand where they are marked. Other devices, and valves, have no true place."""
        unplaced = Counter[str](device.kind for device in segment.devices)
        for mark in (mark for mark in marks if mark.kind == CROSSING or unplaced[mark.kind] > 0):
            unplaced[mark.kind] -= 1
            scene, foot = self._scene(mark.at.xyz, segment), foot_on(path, mark.at.xyz)
            (x1, y1), (x2, y2) = map(scene.at, path[foot.leg : foot.leg + 2])
            name = "sleeve" if mark.kind == CROSSING else OF_DEVICE[mark.kind]
            part = next((part for there, part, _ in parts if there is scene), parts[0][1])
            part.symbols.append(Placed(name, scene.at(foot.at), math.degrees(math.atan2(y2 - y1, x2 - x1))))
        known = self.catalogue.fittings
        valves = [
            name
            for code, count in segment.fittings.items()
            if count and code in known and (name := known[code].symbol) in VALVES
        ]
        runs = [(part, part.run) for _, part, _ in parts if part.run]
        loose = [OF_DEVICE[kind] for kind in unplaced.elements()]
        if valves and segment.from_ == self.network.meter_node:
            loose.insert(0, valves[0])
        for position, name in enumerate(loose[:6] if runs else ()):
            runs[0][0].symbols.append(along(runs[0][1], name, min(22.0 + 16 * position, runs[0][1].length)))
        if runs and valves and any(each.node == segment.to for each in self.network.appliances):
            runs[-1][0].symbols.append(along(runs[-1][1], valves[-1], max(runs[-1][1].length - 22, 0)))

    def _lines(self, index: int, path: list[XYZ], height: float | None) -> tuple[str, ...]:
        segment, drawn = self.network.segments[index], sum(math.dist(*ends) for ends in pairwise(path))
        notes = [] if height is None else [HEIGHT.format(metres=height)]
        if not math.isclose(segment.length_m, drawn, rel_tol=0.01):
            notes.append(DRAWN.format(metres=drawn))
        head = segment_lines(segment, None, self.language, self.catalogue)[0]
        return (head, Text.join(notes, " · ")[self.language]) if notes else (head,)

    def _nodes(self, meter: XYZ) -> None:
        network, scene = self.network, self._scene(meter)
        outlets = Counter([*(each.from_ for each in network.segments), *(each.node for each in network.appliances)])
        regulators = {each.node: each.outlet_mbar for each in network.regulators}
        self.nodes[network.meter_node] = scene, scene.at(meter)
        cases = {network.meter_node, *(each.node for each in network.appliances)}
        for node, (scene, at) in self.nodes.items():
            symbol = "regulator" if node in regulators else "branch" if outlets[node] > 1 else "node"
            part, lines = Part("node", node, [Placed(symbol, at)], at), [shorten(node)]
            if regulators.get(node):
                lines.append(f"{format_number(regulators[node], self.language)} mbar")
            _claim(scene, part)
            if node == network.meter_node:
                part.symbols.append(Placed("meter", _stand(scene, at)))
                copies = f" ×{network.copies}" if network.copies > 1 else ""
                lines = [f"{lines[0]} · {shorten(network.name)}{copies}"]
            self._label(scene, part, tuple(lines), gap=16 if node in cases else 9)

    def _appliance(self, index: int) -> None:
        appliance = self.network.appliances[index]
        scene, node = self.nodes[appliance.node]
        at, kind = _stand(scene, node), self.catalogue.kinds.get(appliance.kind)
        states = list(self.states.get(("appliances", index), ()))
        symbols = [Placed(kind.symbol if kind else "appliance", at)]
        part = Part("appliance", appliance.id or str(index), symbols, at, states=states)
        terminal = next(
            (mark.at for mark in self.marks if mark.kind == TERMINAL and mark.appliance == appliance.id), None
        )
        if terminal:
            there = self._scene(terminal.xyz)
            if there is scene and (run := _run([at, there.at(terminal.xyz)])):
                scene.flues.append((at, run.points[1]))
                scene.sheet.add_line(at, run.strokes[0].way, run.length)
            _claim(
                there, Part("appliance", part.key, [Placed("terminal", there.at(terminal.xyz))], there.at(terminal.xyz))
            )
        elif flue_code(appliance).startswith(("B", "C")):
            symbols.append(Placed("flue", at))
        _claim(scene, part)
        flow = self.result.appliances[index].flow_m3h if self.result else appliance.flow_m3h
        if lines := appliance_lines(appliance, flow, self.language):
            self._label(scene, part, lines, gap=19)

    def _label(self, scene: FloorScene, part: Part, lines: tuple[str, ...], gap: float = 9) -> None:
        run = part.run
        spots = (lambda: beside(run)) if run else (lambda: around(part.at))
        self.labels.append(_Wanted(scene, part, lines, spots, gap))


def _room(scene: FloorScene, room: Room, language: Language) -> Iterator[_Wanted]:
    assert room.outline
    corners = [scene.at(corner) for corner in room.outline.xy]
    scene.rooms.append(corners)
    centre = Box.enclosing((*corner, *corner) for corner in corners).centre
    sizes = [(area_of(room.outline.xy), "m²"), (room.volume_m3, "m³")]
    figures = " · ".join(f"{format_number(value, language, '.1f')} {unit}" for value, unit in sizes if value)
    _claim(scene, part := Part("room", room.name, [], centre))
    yield _Wanted(scene, part, (shorten(room.name), figures), lambda: [(centre, (0, 1)), *around(centre)], 4)
    for opening in room.openings or ():
        if opening.at:
            at = scene.at((opening.at.x_m, opening.at.y_m))
            (x1, y1), (x2, y2) = min(
                sides_of(corners), key=lambda side: foot_on([(x, y, 0) for x, y in side], (*at, 0))
            )
            _claim(
                scene,
                part := Part("room", room.name, [Placed("vent", at, math.degrees(math.atan2(y2 - y1, x2 - x1)))], at),
            )
            level = LEVELS[opening.level][language].lower() if opening.level else ""
            words = f"{format_number(opening.area_cm2, language)} cm² {level}".strip()
            yield _Wanted(scene, part, (words,), partial(around, at), 13)


def _stand(scene: FloorScene, node: Point) -> Point:
    """On its true place, lest it seem to be in another room. Only one that is right above another steps aside."""
    if (key := (round(node[0] / 4), round(node[1] / 4))) in scene.stood:
        return free_side(node, (1.0, 0.0), scene.sheet)
    scene.stood.add(key)
    scene.sheet.add_box(Box.around(node, 13, 13))
    return node


def _run(points: list[Point]) -> Run | None:
    """None where the pipe only rises or falls."""
    points = [points[0], *(end for start, end in pairwise(points) if math.dist(start, end) > 0.01)]
    lengths = [math.dist(*ends) for ends in pairwise(points)]
    strokes = [
        Stroke(((end[0] - start[0]) / length, (end[1] - start[1]) / length), length)
        for (start, end), length in zip(pairwise(points), lengths, strict=True)
    ]
    return Run(strokes, True, "east", points) if strokes else None


def _claim(scene: FloorScene, part: Part) -> None:
    scene.parts.append(part)
    for point, stroke in zip(part.run.points, part.run.strokes, strict=False) if part.run else ():
        scene.sheet.add_line(point, stroke.way, stroke.length)
    for placed in part.symbols:
        scene.sheet.add_box(Box.around(placed.at, 7, 7))
