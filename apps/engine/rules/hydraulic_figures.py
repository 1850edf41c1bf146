"""The figures of the pipe calculation, with their values in `gr-2003`."""

from functools import partial

from apps.engine.catalogue import APPLIANCE_KINDS, FITTING_TYPES, KINDS, MATERIALS
from apps.engine.text import Text

from .catalogue_figures import ZETAS, factor_figures, roughness_figure, zeta_figure
from .conditions import OF_NETWORK, OF_PIPE
from .definition import Definition
from .sources import HANDBOOK

MOST_COUNTED = 5
"""The simultaneity table's last column serves this many appliances or more."""

_limit = partial(Definition, group=Text("Limits"))
_drop = partial(_limit, unit="mbar", most=100, conditions=OF_NETWORK)
_gas = partial(Definition, group=Text("Gas"))
_zeta = partial(Definition, group=ZETAS, most=100)
_estimate = partial(Definition, group=Text("Flow from power"), unit="kWh/m³", least=1, most=15)

DEFINITIONS = (
    _limit(
        "limit.velocity", label=Text("Greatest velocity"), unit="m/s", value=6, least=0.1, most=50, conditions=OF_PIPE
    ),
    _limit("limit.supply", label=Text("Highest supply pressure"), unit="mbar", value=1000, least=1, most=1000),
    _limit("limit.low-supply", label=Text("Supply up to which the fixed drops hold"), unit="mbar", value=20, most=1000),
    _drop("limit.drop-total", label=Text("Drop from meter to appliance"), value=1.3, least=0.01),
    _limit(
        "limit.drop-share",
        label=Text("Drop at a higher supply, as a share of it"),
        unit="%",
        value=5,
        least=0.1,
        most=50,
    ),
    _drop("limit.drop-mains", label=Text("Drop in the mains"), value=0.8),
    _drop("limit.drop-branch", label=Text("Drop in an appliance's branch"), value=0.5),
    _drop("limit.drop-riser", label=Text("Drop in a riser"), value=0),
    _limit("limit.split-above", label=Text("Appliances above which the budget is split"), unit="", value=4, most=1000),
    _gas("gas.density", label=Text("Density"), unit="kg/m³", value=0.7936, least=0.05, most=1.19),
    _gas("gas.viscosity", label=Text("Kinematic viscosity"), unit="m²/s", value=14e-6, least=1e-6, most=2e-4),
    _gas("gas.air-density", label=Text("Density of air"), unit="kg/m³", value=1.2, least=1, most=1.4),
    _gas("gas.buoyancy", label=Text("Pressure gained per metre of rise"), unit="mbar/m", value=0.04, most=0.12),
    _gas(
        "gas.compressed-above",
        label=Text("Supply above which the gas counts as compressed"),
        unit="mbar",
        value=100,
        most=1000,
    ),
    *(roughness_figure(code, each) for code, each in MATERIALS.items() if each.in_gr_2003 and each.sizes),
    *(zeta_figure(code, each) for code, each in FITTING_TYPES.items() if each.in_gr_2003),
    _zeta("zeta.meter-connection-large", label=Text("Meter connection, large"), unit="", value=4),
    _zeta("zeta.meter-connection-large-above", label=Text("A meter connection is large above"), unit="DN", value=25),
    *(figure for code, kind in APPLIANCE_KINDS.items() if kind.in_gr_2003 for figure in factor_figures(code, kind)),
    _estimate("estimate.cooker", label=KINDS["cooker"], value=9.2, source=HANDBOOK, standing="own"),
    _estimate("estimate.other", label=Text("Other appliances"), value=8.5, source=HANDBOOK, standing="own"),
)
