"""The figures of the pipe calculation, with their values in `gr-2003`."""

from functools import partial

from apps.engine.catalogue import FITTINGS, KINDS, PIPES
from apps.engine.text import Text

from .conditions import OF_NETWORK, OF_PIPE
from .definition import Definition
from .sources import HANDBOOK

MOST_COUNTED = 5
"""The simultaneity table's last column serves this many appliances or more."""

_THESIS = Text("The choice of the thesis from which gr-2003 was taken; not a figure of the regulation")

_limit = partial(Definition, group=Text("Limits"))
_drop = partial(_limit, unit="mbar", most=100, conditions=OF_NETWORK)
_gas = partial(Definition, group=Text("Gas"))
_zeta = partial(Definition, group=Text("Loss coefficients ζ"), most=100)
_roughness = partial(Definition, group=Text("Roughness"), unit="mm", most=1)
_factor = partial(Definition, group=Text("Simultaneity factors"), least=0.01, most=1)
_estimate = partial(Definition, group=Text("Flow from power"), unit="kWh/m³", least=1, most=15)

_ZETAS = (0.4, 0.5, 0.7, 0.3, 1.3, 1.3, 1.5, 0.3, 0.9, 0.9, 1.3, 1.3, 2.0, 0.5, 2.0, 2.0, 2.0, 5.0, 0.5, 1.3, 0.5, 2.0)
_FACTORS = {
    "cooker": (0.621, 0.448, 0.371, 0.325, 0.294),
    "water-heater": (1, 0.607, 0.456, 0.373, 0.320),
    "space-heater": (1, 0.800, 0.703, 0.641, 0.597),
    "boiler": (1, 0.883, 0.822, 0.782, 0.752),
    "commercial": (1, 1, 1, 1, 1),
}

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
    _roughness("roughness.steel-medium", label=PIPES["steel-medium"], value=0.03, standing="own", erratum=_THESIS),
    _roughness("roughness.steel-heavy", label=PIPES["steel-heavy"], value=0.03, standing="own", erratum=_THESIS),
    _roughness(
        "roughness.copper", label=PIPES["copper"], value=0.0015, source=HANDBOOK, standing="own", confirmed=False
    ),
    _roughness("roughness.pe", label=PIPES["pe"], value=0.007, source=HANDBOOK, standing="own", confirmed=False),
    *(
        _zeta(f"zeta.{name}", label=label, unit="", value=value)
        for (name, label), value in zip(FITTINGS.items(), _ZETAS, strict=True)
    ),
    _zeta("zeta.meter-connection-large", label=Text("Meter connection, large"), unit="", value=4),
    _zeta("zeta.meter-connection-large-above", label=Text("A meter connection is large above"), unit="DN", value=25),
    *(
        _factor(
            f"simultaneity.{kind}.{count}",
            label=Text.same("{kind} × {count}{more}").format(
                kind=KINDS[kind], count=count, more="+" * (count == MOST_COUNTED)
            ),
            unit="",
            value=value,
            confirmed=count == 1,
        )
        for kind, values in _FACTORS.items()
        for count, value in enumerate(values, 1)
    ),
    _estimate("estimate.cooker", label=KINDS["cooker"], value=9.2, source=HANDBOOK, standing="own"),
    _estimate("estimate.other", label=Text("Other appliances"), value=8.5, source=HANDBOOK, standing="own"),
)
