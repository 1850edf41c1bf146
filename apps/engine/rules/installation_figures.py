"""The figures of the rules beyond hydraulics, with their values in `gr-2003`."""

from functools import partial

from apps.engine.catalogue import APPLIANCE_KINDS
from apps.engine.text import Text

from .catalogue_figures import hose_figure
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

METERS = {
    "G1.6": 2.5, "G2.5": 4, "G4": 6, "G6": 10, "G10": 16, "G16": 25, "G25": 40, "G40": 65, "G65": 100, "G100": 160,
}  # fmt: skip
"""Each size's greatest flow, in m³/h."""
METER_SIZES = tuple(METERS)

_SPACINGS_M = {10: 2.25, 15: 2.55, 20: 2.9, 25: 3.25, 32: 3.75}
SUPPORT_SIZES = tuple(_SPACINGS_M)
"""A pipe takes the spacing of the largest of these nominal sizes that it reaches."""

_CLEARANCES_M = {
    "A": 2.5, "B": 2.5, "C": 0.5, "D": 0.4, "E": 0.5, "F": 1.0, "G": 0.3, "H": 0.3, "I": 1.0, "L": 2.0, "M": 2.5,
    "N": 1.0, "O": 8.0,
}  # fmt: skip

_RULES = Text("Installation rules")
_meter = partial(Definition, group=Text("Greatest flow of a meter"), unit="m³/h", least=0.1)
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
    *(hose_figure(code, kind) for code, kind in APPLIANCE_KINDS.items() if kind.in_gr_2003),
    *(_support(nominal, spacing) for nominal, spacing in _SPACINGS_M.items()),
    *(_meter(f"meter.{size}", label=Text.same(size), value=capacity) for size, capacity in METERS.items()),
    *(
        _terminal(f"terminal.{key}", label=Text.join([Text.same(key), label], ": "), unit="m", value=_CLEARANCES_M[key])
        for key, label in CLEARANCES.items()
    ),
)
