"""The figures of the rules beyond hydraulics, with their values in `gr-2003`."""

from functools import partial

from apps.engine.catalogue import KINDS
from apps.engine.text import Text

from .conditions import OF_APPLIANCE, OF_PIPE, OF_PIPEWORK
from .definition import Definition
from .sources import INTERPOLATED

CLEARANCES = {
    "A": Text("Below a window"),
    "B": Text("Below a vent"),
    "C": Text("Below an eave"),
    "D": Text("Below a balcony"),
    "E": Text("Beside a window"),
    "F": Text("Beside a vent"),
    "G": Text("From pipes"),
    "H": Text("From an outer corner"),
    "I": Text("From an inner corner"),
    "L": Text("Above the ground"),
    "M": Text("From a terminal above or below"),
    "N": Text("From a terminal beside"),
    "O": Text("From a facing wall"),
}
"""The distances of a flue terminal, by the letters that they have on the picture of the façade."""

METER_SIZES = ("G1.6", "G2.5", "G4", "G6", "G10", "G16", "G25", "G40", "G65", "G100")
SUPPORT_SIZES = (10, 15, 20, 25, 32)
"""A pipe takes the spacing of the largest of these nominal sizes that it reaches."""

_CAPACITIES = (2.5, 4, 6, 10, 16, 25, 40, 65, 100, 160)
_CLEARANCES_M = (2.5, 2.5, 0.5, 0.4, 0.5, 1.0, 0.3, 0.3, 1.0, 2.0, 2.5, 1.0, 8.0)

_RULES = Text("Installation rules")
_meter = partial(Definition, group=Text("Greatest flow of a meter"), unit="m³/h", least=0.1)
_hose = partial(Definition, group=Text("May be joined by a hose (1: yes, 0: no)"), conditions=OF_APPLIANCE, yes_no=True)
_terminal = partial(Definition, group=Text("Flue terminal distances"), most=100, conditions=OF_APPLIANCE)


def _rule(key: str, value: float, unit: str, label: Text, conditions: tuple[str, ...] = OF_PIPEWORK) -> Definition:
    return Definition(key, _RULES, label, unit, value, most=10_000, conditions=conditions)


def _support(nominal: int, value: float) -> Definition:
    group = Text("Distance between supports")
    label = Text.same(f"≥ DN{nominal}" if nominal == SUPPORT_SIZES[-1] else f"DN{nominal}")
    define = partial(Definition, f"supports.DN{nominal}", group, label, "m", value, least=0.1, most=20)
    # Only the two ends of the regulation's table are known to us.
    known = nominal in (SUPPORT_SIZES[0], SUPPORT_SIZES[-1])
    return define() if known else define(source=INTERPOLATED, standing="own", confirmed=False)


DEFINITIONS = (
    _rule("meter.stairwell-height", 4, "m", Text("Greatest height of a dwelling with its meter in the stairwell")),
    _rule("meter.stairwell-area", 200, "m²", Text("Greatest area of a dwelling with its meter in the stairwell")),
    _rule("meter.cabinet", 30, "min", Text("Advised fire rating of the meter's cabinet")),
    _rule("appliance.c12-power", 28, "kW", Text("Greatest power of type C12"), OF_APPLIANCE),
    _rule("ventilation.vent", 150, "cm²", Text("Least vent for C12 and C13 indoors"), OF_APPLIANCE),
    _rule("hose.length", 1.5, "m", Text("Greatest length of a hose"), OF_APPLIANCE),
    _rule("routing.water", 5, "cm", Text("Least distance from water pipes")),
    _rule("routing.electric", 10, "cm", Text("Least distance from electric lines")),
    _rule("sleeves.gap", 3, "mm", Text("Least gap in a sleeve"), OF_PIPE),
    _rule("sleeves.large-gap", 13, "mm", Text("Least gap around a large pipe"), OF_PIPE),
    _rule("sleeves.large-above", 80, "mm", Text("Outer diameter above which a pipe is large"), ()),
    _rule("fire.extinguishers", 2, "", Text("Least number of extinguishers")),
    _rule("fire.charge", 6, "kg", Text("Least charge of an extinguisher")),
    *(
        _hose(f"hose.{kind}", label=label, unit="", value=int(kind in ("cooker", "boiler")), most=1)
        for kind, label in KINDS.items()
    ),
    *map(_support, SUPPORT_SIZES, (2.25, 2.55, 2.9, 3.25, 3.75)),
    *(
        _meter(f"meter.{size}", label=Text.same(size), value=capacity)
        for size, capacity in zip(METER_SIZES, _CAPACITIES, strict=True)
    ),
    *(
        _terminal(f"terminal.{letter}", label=Text.join([Text.same(letter), label], ": "), unit="m", value=value)
        for (letter, label), value in zip(CLEARANCES.items(), _CLEARANCES_M, strict=True)
    ),
)
