"""One network as a picture: pipes, symbols and labels, ready for SVG or DXF."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from apps.engine.catalogue import CATALOGUE, Catalogue
from apps.engine.inputs import refusal
from apps.engine.installation import flue_code
from apps.engine.installation.rulebook import VALVE_NOT_COUNTED
from apps.engine.results import NetworkResult
from apps.engine.routes import route_or_none
from apps.engine.study import Appliance, Network, Segment
from apps.engine.study.joints import usual_joints
from apps.engine.study.rooms import room_key
from apps.engine.text import Language, Text, format_number

from .crossings import has_crossing
from .fittings import along, symbols_on
from .geometry import AXES, Box, Point, step
from .labels import Label, Sheet, Spot, around, shorten
from .layout import Run, lay_out
from .symbols import Placed as Placed

MAX_RUNS = 3000
TOO_LARGE = Text("The network “{name}” has {count} straight runs of pipe, and a drawing holds up to {limit}.")
VENTS = Text("vents {area} cm²")
_CASE = 12.0
_GAPS = (0, 14, 27, 40, 54)
_ORIGIN = (0.0, 0.0)


@dataclass(slots=True)
class Part:
    """A segment, a node or an appliance. `key` is its id, a node's name, or for want of an id its position."""

    kind: str
    key: str
    symbols: list[Placed]
    at: Point
    run: Run | None = None
    label: Label | None = None
    states: list[str] = field(default_factory=list)
    legs: list[Label] = field(default_factory=list)
    """The length of each straight run, where a segment has several."""
    tie: tuple[Point, Point] | None = None
    """From a node to its meter or appliance, where there was no room for the two to touch."""


@dataclass(frozen=True, slots=True)
class Drawing:
    name: str
    language: Language
    parts: list[Part]
    bounds: Box
    has_crossing: bool = False

    @property
    def used(self) -> set[str]:
        """The entries of the legend that it needs."""
        crossing = {"crossing"} if self.has_crossing else set()
        return crossing.union(*([*part.states, *(each.symbol for each in part.symbols)] for part in self.parts))


@dataclass(frozen=True, slots=True)
class Piece:
    """Some of a network's segments, which hang together from one node. Each comes after the one that feeds it."""

    start: str
    segments: Sequence[int]
    notes: Mapping[str, str] = field(default_factory=dict)
    """Words to go under the names of nodes."""
    has_meter: bool = True


def draw(network: Network, language: Language, result: NetworkResult | None = None) -> Drawing:
    """With a result, the picture has flows, the worst path and broken limits. Raises InputError past MAX_RUNS."""
    return Scene(network, language, result).draw()


class Scene:
    """What the drawing of a network, and of each piece of it, is made from."""

    def __init__(self, network: Network, language: Language, result: NetworkResult | None) -> None:
        count = sum(len(route.legs) if (route := route_or_none(each.route)) else 1 for each in network.segments)
        if max(count, len(network.appliances)) > MAX_RUNS:
            raise refusal("too-large", TOO_LARGE.format(name=network.name, count=count, limit=MAX_RUNS))
        self._network, self._language, self._result = network, language, result
        facts = result.inspection.facts if result else network.installation
        self._facts = facts
        self._catalogue = result.catalogue if result else CATALOGUE
        self._states = states_of(result) if result else {}
        self._declared = _declared_valves(result) if result else Counter()
        self._regulators = {each.node: each for each in network.regulators}
        self._vents_cm2 = _first_in_vented_rooms(result) if result else {}
        self._levels = _levels(network, language)
        self._outlets = Counter(each.from_ for each in network.segments)
        self._outlets.update(each.node for each in network.appliances)

    def draw(self, piece: Piece | None = None) -> Drawing:
        runs, sheet = self._runs(piece), Sheet()
        parts = self._in_full(runs, piece, sheet)
        return Drawing(self._network.name, self._language, parts, sheet.bounds(margin=12), has_crossing(runs.values()))

    def _in_full(self, runs: dict[int, Run], piece: Piece | None, sheet: Sheet) -> list[Part]:
        network, language, result = self._network, self._language, self._result
        segments = {index: self._segment(index, run, sheet) for index, run in runs.items()}
        nodes = [self._start(piece, sheet), *(self._end(index, run, sheet) for index, run in runs.items())]
        served = ((index, runs[feeder]) for index, feeder in enumerate(network.tree.feeder) if feeder in runs)
        appliances = {index: self._appliance(index, run, sheet) for index, run in served}
        for part in nodes:
            note = (piece.notes[part.key],) if piece and part.key in piece.notes else ()
            regulator = self._regulators.get(part.key)
            outlet = (
                (f"{format_number(regulator.outlet_mbar, language, '.6g')} mbar",)
                if regulator and regulator.outlet_mbar
                else ()
            )
            part.label = sheet.place(
                (shorten(part.key), *self._levels.get(part.key, ()), *outlet, *note),
                around(part.at),
                11 if regulator else 8,
                part.at,
            )
        for index, part in segments.items():
            flow = result.segments[index].flow_m3h if result else None
            lines = segment_lines(network.segments[index], flow, language, self._catalogue)
            part.label = sheet.place(lines, beside(runs[index]), 9, part.at, behind=14)
        for index, part in appliances.items():
            flow = result.appliances[index].flow_m3h if result else network.appliances[index].flow_m3h
            placement = network.appliances[index].placement
            room = (shorten(placement.room),) if placement and placement.room else ()
            vent = (VENTS.format(area=area)[language],) if (area := self._vent_cm2(index)) else ()
            if lines := (*appliance_lines(network.appliances[index], flow, language), *room, *vent):
                part.label = sheet.place(lines, around(part.at), _CASE + 7, part.at)
        for index, part in segments.items():
            part.legs = list(_leg_labels(network.segments[index], runs[index], sheet, language))
        return [*segments.values(), *appliances.values(), *nodes]

    def sketch(self, in_full: Box | None = None) -> Drawing:
        """The pipes, appliances and regulators alone, except in the box: elsewhere nothing more could be made out."""
        network, runs = self._network, lay_out(self._network)
        parts = [self._pipe(index, run, []) for index, run in enumerate(runs)]
        for index, (appliance, feeder) in enumerate(zip(network.appliances, network.tree.feeder, strict=True)):
            at = step(runs[feeder].points[-1], runs[feeder].strokes[-1].way, _CASE + 3)
            states = list(self._states.get(("appliances", index), ()))
            parts.append(Part("appliance", appliance.id or str(index), [Placed("appliance", at)], at, states=states))
        parts += [
            self._end(at, runs[at], Sheet()) for at, each in enumerate(network.segments) if each.to in self._regulators
        ]
        near = {index: run for index, run in enumerate(runs) if in_full.meets(run.points)} if in_full else {}
        if near:
            # Each takes the place of its sketch, so that the order of the parts stays.
            parts = list({(each.kind, each.key): each for each in parts + self._in_full(near, None, Sheet())}.values())
        bounds = Box.enclosing(((*at, *at) for at in (_ORIGIN, *(at for run in runs for at in run.points))), margin=80)
        return Drawing(network.name, self._language, parts, bounds, has_crossing(near.values()))

    def _runs(self, piece: Piece | None) -> dict[int, Run]:
        network = self._network
        if piece is None:
            return dict(enumerate(lay_out(network)))
        segments = tuple(network.segments[index] for index in piece.segments)
        ends = {segment.to for segment in segments}
        alone = Network(network.name, piece.start, segments, tuple(a for a in network.appliances if a.node in ends))
        return dict(zip(piece.segments, lay_out(alone), strict=True))

    def _segment(self, index: int, run: Run, sheet: Sheet) -> Part:
        segment = self._network.segments[index]
        for point, stroke in zip(run.points, run.strokes, strict=False):
            sheet.add_line(point, stroke.way, stroke.length)
        symbols = list(
            symbols_on(
                segment,
                run,
                segment.from_ == self._network.meter_node,
                usual_joints(self._facts, segment.pipe),
                self._catalogue,
                self._declared[index],
            )
        )
        for placed in symbols:
            sheet.add_box(Box.around(placed.at, 7, 7))
        return self._pipe(index, run, symbols)

    def _pipe(self, index: int, run: Run, symbols: list[Placed]) -> Part:
        segment = self._network.segments[index]
        lengths = [stroke.length for stroke in run.strokes]
        longest = lengths.index(max(lengths))
        middle = step(run.points[longest], run.strokes[longest].way, run.strokes[longest].length / 2)
        laying = "hidden" if segment.laying in ("embedded", "buried") else "visible"
        states = [laying, *self._states.get(("segments", index), ())]
        return Part("segment", segment.id or str(index), symbols, middle, run, states=states)

    def _start(self, piece: Piece | None, sheet: Sheet) -> Part:
        if piece and not piece.has_meter:
            return Part("node", piece.start, [self._junction(piece.start, _ORIGIN)], _ORIGIN)
        meter = Placed("meter", free_side(_ORIGIN, AXES["down"], sheet))
        name = piece.start if piece else self._network.meter_node
        return Part("node", name, [meter, Placed("node", _ORIGIN)], _ORIGIN, tie=tie(_ORIGIN, meter.at, sheet))

    def _end(self, index: int, run: Run, sheet: Sheet) -> Part:
        node, at = self._network.segments[index].to, run.points[-1]
        if node in self._regulators:
            sheet.add_box(Box.around(at, 8, 8))
            states = list(self._states.get(("nodes", node), ()))
            return Part("node", node, [along(run, "regulator", run.length)], at, states=states)
        sheet.add_box(Box.around(at, 4, 4))
        return Part(
            "node", node, [self._junction(node, at) if self._outlets[node] else along(run, "cap", run.length)], at
        )

    def _junction(self, node: str, at: Point) -> Placed:
        return Placed("branch" if self._outlets[node] > 1 else "node", at)

    def _appliance(self, index: int, feeder: Run, sheet: Sheet) -> Part:
        appliance = self._network.appliances[index]
        at = free_side(feeder.points[-1], feeder.strokes[-1].way, sheet)
        tied = tie(feeder.points[-1], at, sheet)
        symbols = [Placed(kind.symbol if (kind := self._catalogue.kinds.get(appliance.kind)) else "appliance", at)]
        flue = appliance.placement and appliance.placement.flue
        if flue_code(appliance).startswith(("B", "C")) and not (flue and flue.system == "none"):
            symbols.append(Placed("flue", at))
            sheet.add_box(Box(at[0] + 4, at[1] - 20, at[0] + 18, at[1] - _CASE))
            if flue and flue.system in ("chimney", "shared"):
                symbols.append(Placed("chimney", (at[0] + 25, at[1] - 17)))
                sheet.add_box(Box.around(symbols[-1].at, 9, 9))
        if self._vent_cm2(index):
            symbols.append(Placed("vent", free_side(at, (1.0, 0.0), sheet)))
        states = list(self._states.get(("appliances", index), ()))
        return Part("appliance", appliance.id or str(index), symbols, at, states=states, tie=tied)

    def _vent_cm2(self, index: int) -> float | None:
        placement = self._network.appliances[index].placement
        return self._vents_cm2.get(index) or (placement.vent_cm2 if placement else None)


def _levels(network: Network, language: Language) -> dict[str, tuple[str]]:
    """Of the meter and of each node that a rise leads to: the building's if it is on a plan, or else from the meter."""
    rises = [each.rise_m for each in network.segments]
    if not any(rises):
        return {}
    meter = network.tracing.meter.z_m if network.tracing else 0.0
    levels = zip(network.segments, network.tree.sum_from_meter(rises).tolist(), strict=True)
    found = {network.meter_node: meter} | {each.to: meter + level for each, level in levels if each.rise_m}
    return {node: (format_number(round(level, 2) + 0.0, language, "+.2f"),) for node, level in found.items()}


def _leg_labels(segment: Segment, run: Run, sheet: Sheet, language: Language) -> Iterator[Label]:
    route = route_or_none(segment.route)
    for leg, start, stroke in zip(
        route.legs if route and route.legs[1:] else (), run.points, run.strokes, strict=False
    ):
        alone = Run([stroke], True, run.bearing, [start])
        words = format_number(leg.length_m, language, ".6g")
        yield sheet.place((words,), beside(alone), 5, step(start, stroke.way, stroke.length / 2))


def _first_in_vented_rooms(result: NetworkResult) -> dict[int, float | None]:
    """A room's vents are drawn once, with their area, beside its first appliance."""
    rooms = [room_key(each.placement.room or "") if each.placement else "" for each in result.network.appliances]
    vented = {room_key(each.room.name): each.vent_cm2 for each in result.inspection.spaces if each.vents}
    return {rooms.index(room): vented[room] for room in vented.keys() & rooms}


def _declared_valves(result: NetworkResult) -> Counter[int]:
    checks = [check for check in result.inspection.of_network.checks if check.rule is VALVE_NOT_COUNTED]
    feeder = result.network.tree.feeder
    return Counter(at for check in checks for at in (*check.segments, *map(feeder.__getitem__, check.appliances)))


def free_side(node: Point, preferred: Point, sheet: Sheet) -> Point:
    """Claim a spot for a meter or an appliance: touching its node, or else with no other pipe between the two."""
    ways = [preferred, (0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (-1.0, 0.0), *AXES.values()]
    spots = (step(node, way, (_CASE + 3 + gap) / max(map(abs, way))) for gap in _GAPS for way in ways)
    free = (spot for spot in spots if sheet.is_free(*Box.around(spot, _CASE - 3, _CASE - 3)))
    at = next(free, step(node, preferred, _CASE + 3))
    if not _touches(node, at):
        at = next((spot for spot in chain([at], free) if sheet.is_clear(node, Box.around(spot, _CASE, _CASE))), at)
    sheet.add_box(Box.around(at, _CASE + 1, _CASE + 1))
    return at


def tie(node: Point, at: Point, sheet: Sheet) -> tuple[Point, Point] | None:
    """Without this line, a symbol that stands off its node is read as fed by the nearest pipe."""
    if _touches(node, at):
        return None
    end = Box.around(at, _CASE - 1, _CASE - 1).nearest(node)
    sheet.add_leader(node, end)
    return node, end


def _touches(node: Point, at: Point) -> bool:
    return max(abs(at[0] - node[0]), abs(at[1] - node[1])) < _CASE + 4


def beside(run: Run) -> Iterator[Spot]:
    strokes = sorted(zip(run.points, run.strokes, strict=False), key=lambda pair: -pair[1].length)[:3]
    for share in (0.5, 0.7, 0.3):
        for start, stroke in strokes:
            point, (x, y) = step(start, stroke.way, stroke.length * share), stroke.way
            above = (y, -x) if x > 0 else (-y, x)
            yield point, above
            yield point, (-above[0], -above[1])


def segment_lines(
    segment: Segment, flow_m3h: float | None, language: Language, catalogue: Catalogue
) -> tuple[str, ...]:
    size = f"Ø{format_number(segment.bore_mm, language)}" if segment.bore_mm else shorten(segment.size or "?", 12)
    material = catalogue.materials.get(segment.pipe)
    length = format_number(segment.length_m, language, ".6g") if segment.length_m or flow_m3h is not None else "?"
    head = f"{material.prefix if material else ''} {size} · {length} m".lstrip()
    return (head,) if flow_m3h is None else (head, _flow(flow_m3h, language))


def appliance_lines(appliance: Appliance, flow_m3h: float | None, language: Language) -> tuple[str, ...]:
    power = f"{format_number(appliance.power_kw, language, '.6g')} kW" if appliance.power_kw else ""
    head = f"{power} {shorten(appliance.flue_type or '', 8)}".strip()
    return tuple(
        line for line in (head, _flow(flow_m3h, language) if flow_m3h else "", _flue_line(appliance, language)) if line
    )


def _flue_line(appliance: Appliance, language: Language) -> str:
    """The bore, and a chimney's height or a maker's flue's length."""
    flue = appliance.placement and appliance.placement.flue
    if not flue or flue.system == "none":
        return ""
    stack = flue.chimney.chimney if flue.chimney and flue.system == "chimney" else None
    bore, length = (stack.bore_mm, stack.rise_m) if stack else (flue.bore_mm, flue.length_m)
    sizes = [f"Ø{format_number(bore, language, '.6g')}"] if bore else []
    sizes += [f"{'H' if stack else 'L'} {format_number(length, language, '.6g')} m"] if length else []
    return " · ".join(sizes)


def _flow(flow_m3h: float, language: Language) -> str:
    return f"{format_number(flow_m3h, language, '.2f')} m³/h"


def states_of(result: NetworkResult) -> Mapping[tuple[str | int, ...], list[str]]:
    """By a row's path, such as ("segments", 2)."""
    broken: set[tuple[str | int, ...]] = set()
    for finding in result.findings:
        if finding.severity == "error" and len(finding.path) > 1:
            table, index = finding.path[:2]
            broken.add(("nodes", result.regulators[int(index)].node) if table == "regulators" else (table, index))
            if finding.rule.startswith("drop-") and table != "segments":
                broken.update(("segments", at) for at in result.path_to(finding.path))
    states: defaultdict[tuple[str | int, ...], list[str]] = defaultdict(list)
    for index in result.worst_path:
        states["segments", index].append("worst")
    for row in broken:
        states[row].append("broken")
    return states
