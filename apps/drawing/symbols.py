"""The drawing's symbols, as outlines that SVG and DXF both draw. One that sits on a pipe has the flow along +x."""

from dataclasses import dataclass
from typing import Literal

from apps.engine.catalogue import FITTING_TYPES, FITTINGS, KINDS
from apps.engine.study.equipment import DEVICE_KINDS
from apps.engine.text import Text

from .geometry import Point

Fill = Literal["none", "paper", "ink"]


@dataclass(frozen=True, slots=True)
class Outline:
    """Closed unless its fill is "none"."""

    points: tuple[Point, ...]
    fill: Fill = "none"


@dataclass(frozen=True, slots=True)
class Circle:
    x: float
    y: float
    radius: float
    fill: Fill = "paper"


@dataclass(frozen=True, slots=True)
class Symbol:
    label: Text
    shapes: tuple[Outline | Circle, ...]
    on_pipe: bool = True


@dataclass(frozen=True, slots=True)
class Placed:
    symbol: str
    at: Point
    degrees: float = 0


def _line(*xy: float, fill: Fill = "none") -> Outline:
    return Outline(tuple(zip(xy[::2], xy[1::2], strict=True)), fill)


def _box(half_width: float, half_height: float, fill: Fill = "paper") -> Outline:
    x, y = half_width, half_height
    return _line(-x, -y, x, -y, x, y, -x, y, fill=fill)


def _on_pipe(label: Text, *shapes: Outline | Circle) -> Symbol:
    return Symbol(label, shapes)


def _device(kind: str, *shapes: Outline | Circle) -> Symbol:
    return Symbol(DEVICE_KINDS[kind], shapes)


def _upright(label: Text, *shapes: Outline | Circle) -> Symbol:
    return Symbol(label, shapes, on_pipe=False)


_BOW = _line(-6, -4.5, 6, 4.5, 6, -4.5, -6, 4.5, fill="paper")
_CASE = _box(12, 12)
_FLAME = _line(0, -7, 4.5, 1, 3, 6, -3, 6, -4.5, 1, -1.5, -1.5, fill="paper")
_PLUG = (_line(0, 0, 0, -8), _line(-3.5, -8, 3.5, -8))

SYMBOLS: dict[str, Symbol] = {
    "meter": _upright(Text("Meter"), _CASE, _line(-12, -5, 12, -5), Circle(0, 3.5, 5), _line(0, 3.5, 3, 0.5)),
    "regulator": _on_pipe(Text("Regulator"), Circle(0, 0, 7), _line(-4, -5.5, 7, 0, -4, 5.5, fill="ink")),
    "entry": _on_pipe(
        Text("Building entry"), _line(-3, -9, -3, 9), _line(3, -9, 3, 9), _line(-3, -3, 3, -9), _line(-3, 9, 3, 3)
    ),
    "insulator": _on_pipe(Text("Insulating piece"), _box(4, 6), _box(1, 6, "ink")),
    "reducer": _on_pipe(Text("Change of size"), _line(-4, -5, 4, -2, 4, 2, -4, 5, fill="paper")),
    "rise": _upright(Text("Rising line"), _line(-5, 3, 0, -3, 5, 3)),
    "fall": _upright(Text("Falling line"), _line(-5, -3, 0, 3, 5, -3)),
    "node": _on_pipe(Text("Node"), Circle(0, 0, 3)),
    "branch": _on_pipe(Text("Branch", context="drawing"), Circle(0, 0, 3.5, "ink")),
    "cap": _on_pipe(Text("Capped end"), _line(-3, -5, 2, -5, 2, 5, -3, 5)),
    "cleaning-tee": _on_pipe(Text("Cleaning tee"), *_PLUG),
    "cleaning-cross": _on_pipe(Text("Cleaning cross"), *_PLUG, _line(0, 0, 0, 8), _line(-3.5, 8, 3.5, 8)),
    "weld": _on_pipe(Text("Welded joint"), _line(-3, -4, 3, 4), _line(-3, 4, 3, -4)),
    "socket": _on_pipe(Text("Socket joint"), _box(5, 3.5)),
    "union": _on_pipe(Text("Union"), _line(-3, -4, -3, 4), _line(0, -7, 0, 7), _line(3, -4, 3, 4)),
    "flange": _on_pipe(Text("Flange"), _line(-2, -7, -2, 7), _line(2, -7, 2, 7)),
    "cock": _on_pipe(FITTINGS["cone-valve"], _BOW, Circle(0, 0, 2, "ink")),
    "ball-valve": _on_pipe(FITTINGS["ball-valve"], _BOW, Circle(0, 0, 2.6)),
    "gate-valve": _on_pipe(FITTINGS["gate-valve"], _BOW, _line(0, -6, 0, 6)),
    "fire-valve": _on_pipe(
        FITTINGS["fire-valve"], _BOW, _line(0, 0, 0, -5), _line(-2.5, -5, 2.5, -5, 0, -9, fill="ink")
    ),
    "valve": _on_pipe(Text("Valve"), _BOW),
    "solenoid-valve": _device(
        "solenoid-valve",
        _BOW,
        _line(0, 0, 0, -6),
        _line(-3.5, -6, 3.5, -6, 3.5, -12, -3.5, -12, fill="paper"),
        _line(-3.5, -6, 3.5, -12),
    ),
    "filter": _device(
        "filter", _line(-6.5, 0, 0, -6.5, 6.5, 0, 0, 6.5, fill="paper"), _line(0, -6.5, 0, -2), _line(0, 2, 0, 6.5)
    ),
    "sub-meter": _device("sub-meter", _box(6.5, 6.5), Circle(0, 0, 4), _line(0, 0, 2.5, -2.5)),
    "excess-flow-valve": _device(
        "excess-flow-valve", _box(6.5, 4.5), _line(-4, -3, 2, 0, -4, 3, fill="ink"), _line(3.5, -3, 3.5, 3)
    ),
    "seismic-valve": _device("seismic-valve", _BOW, _line(0, 0, 0, -7), _line(-6, -9, -3, -12, 0, -7, 3, -12, 6, -9)),
    "device": _device("other", _box(5.5, 5.5), _line(-5.5, 5.5, 5.5, -5.5)),
    "flexible-joint": _device(
        "flexible-joint", _box(6, 4.5), _line(-6, 0, -4, -4.5, -1.3, 4.5, 1.3, -4.5, 4, 4.5, 6, 0)
    ),
    "gauge": _device("gauge", _line(0, 0, 0, -6), Circle(0, -10, 4.5), _line(-2.5, -7.5, 2.5, -12.5)),
    "transition": _device("transition", _box(5, 4), _line(0, -4, 5, -4, 5, 4, 0, 4, fill="ink")),
    "cooker": _upright(KINDS["cooker"], _CASE, *(Circle(x, y, 3.2) for x in (-5, 5) for y in (-5, 5))),
    "water-heater": _upright(KINDS["water-heater"], _CASE, _line(-8, 0, -5, -5, -2, 5, 2, -5, 5, 5, 8, 0)),
    "space-heater": _upright(KINDS["space-heater"], _CASE, *(_line(x, -7, x, 7) for x in (-6, -2, 2, 6))),
    "boiler": _upright(KINDS["boiler"], _CASE, _FLAME),
    "commercial": _upright(
        KINDS["commercial"], _CASE, _line(-7, 7, -7, -2, -2, 1, -2, -2, 3, 1, 3, -7, 7, -7, 7, 7, -7, 7)
    ),
    "storage-heater": _upright(KINDS["storage-heater"], _CASE, Circle(0, 0, 8), _line(-5, 2, -2, -2, 2, 2, 5, -2)),
    "air-heater": _upright(KINDS["air-heater"], _CASE, _line(-7, -6, 7, 6, 7, -6, -7, 6, fill="paper")),
    "radiant-heater": _upright(
        KINDS["radiant-heater"], _CASE, _line(-7, -6, 7, -6), *(_line(x, -3, 2 * x, 7) for x in (-4, 0, 4))
    ),
    "refrigerator": _upright(
        KINDS["refrigerator"], _CASE, _line(0, -8, 0, 8), _line(-7, -4, 7, 4), _line(-7, 4, 7, -4)
    ),
    "dryer": _upright(KINDS["dryer"], _CASE, Circle(0, 0, 8), Circle(0, 0, 3)),
    "appliance": _upright(Text("Other appliance"), _CASE, Circle(0, 0, 3, "ink")),
    "flue": _upright(Text("Flue"), _line(4, -12, 4, -19, 17, -19, 17, -15, 8, -15, 8, -12, fill="paper")),
    "terminal": _upright(Text("Flue terminal"), Circle(0, 0, 7), _line(-5, -5, 5, 5), _line(-5, 5, 5, -5)),
    "sleeve": _on_pipe(Text("Sleeve through a wall"), _line(-9, -4.5, 9, -4.5), _line(-9, 4.5, 9, 4.5)),
    "upright": _upright(Text("Change of height"), Circle(0, 0, 5.5, "none")),
    "riser-up": _upright(
        Text("Riser, flow upward"), Circle(0, 0, 7), _line(5, -5, 16, -16), _line(16, -16, 9, -14, 14, -9, fill="ink")
    ),
    "riser-down": _upright(
        Text("Riser, flow downward"), Circle(0, 0, 7), _line(5, 5, 16, 16), _line(16, 16, 9, 14, 14, 9, fill="ink")
    ),
    "chimney": _upright(Text("Chimney"), _box(8, 8), _line(-8, 8, 8, 8, 8, -8, fill="ink")),
    "vent": _upright(Text("Vent"), _box(10, 6), _line(-7, -2, 7, -2), _line(-7, 2, 7, 2)),
}

OF_FITTING = {code: each.symbol for code, each in FITTING_TYPES.items() if each.symbol}
OF_JOINTS = {
    "threaded": "socket",
    "brazed": "socket",
    "pressed": "socket",
    "welded": "weld",
    "fused": "weld",
    "flanged": "flange",
}
VALVES = ("cock", "ball-valve", "gate-valve", "fire-valve")
OF_DEVICE = {kind: kind for kind in DEVICE_KINDS} | {
    "other": "device",
    "insulating-joint": "insulator",
    "building-entry": "entry",
}
NEVER_PLACED: tuple[str, ...] = ()
"""A study can place every symbol."""
