from typing import Annotated

from apps.engine.calculators import heading, only_when
from apps.engine.calculators.pipe_fields import Bore, Density, Length
from apps.engine.inputs import Record, described
from apps.engine.text import Text

from .liquid import WITHOUT_NAME, NamedLiquid, Temperature, VapourPressure
from .pump_curve import PUMP, CurvePoints

SUBJECT = Text("Surge")
LINE = Text("Line")

_WITHOUT_CURVE = only_when("pump_curve", None, needed=True)
_WHOLE_LINE = Text("Of the whole line, its suction side included.")

Shutoff = Annotated[float, described(Text("Pressure rise at zero flow"), "Pa", gt=0, le=1e9)]
Slope = Annotated[
    float,
    described(
        Text("Slope κ of the pump's curve"),
        "Pa·s/m",
        help=Text("The pressure lost for each m/s in the pipe."),
        ge=0,
        le=1e12,
    ),
]
SuctionLift = Annotated[
    float,
    heading(Text("Suction side")),
    described(
        Text("Height of the pump above the source"),
        "m",
        help=Text("Negative if the pump stands below it."),
        ge=-1e4,
        le=1e4,
    ),
]
SuctionLosses = Annotated[float, described(Text("Suction losses λ L / D + Σζ"), ge=0, le=1e6)]
Npsh = Annotated[float, described(Text("NPSH that the pump needs"), "m", ge=0, le=1e3)]


class PumpStartInput(Record, frozen=True, kw_only=True):
    fluid: NamedLiquid | None = None
    temperature_c: Temperature | None = None
    density_kg_m3: Annotated[Density, WITHOUT_NAME] | None = None
    saturation_pa: Annotated[VapourPressure, WITHOUT_NAME] | None = None
    length_m: Annotated[Length, heading(LINE)]
    bore_mm: Bore
    friction_factor: Annotated[float, described(Text("Friction factor λ (Darcy)"), ge=0, le=100)]
    zeta: Annotated[float, described(Text("Local losses Σζ"), help=_WHOLE_LINE, ge=0, le=1e6)]
    lift_m: Annotated[float, described(Text("Lift"), "m", help=_WHOLE_LINE, ge=-1e4, le=1e4)]
    source_pa: Annotated[float, described(Text("Pressure at the source, absolute"), "Pa", gt=0)]
    sink_pa: Annotated[float, described(Text("Pressure at the sink, absolute"), "Pa", gt=0)]
    load_limit_pa: Annotated[float, heading(PUMP), described(Text("Dynamic load that the pump can bear"), "Pa", gt=0)]
    shutoff_pa: Annotated[Shutoff, _WITHOUT_CURVE] | None = None
    slope_pa_s_m: Annotated[Slope, _WITHOUT_CURVE] | None = None
    pump_curve: CurvePoints = ()
    suction_lift_m: SuctionLift | None = None
    suction_zeta: SuctionLosses | None = None
    npsh_required_m: Npsh | None = None
