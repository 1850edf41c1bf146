from typing import Annotated

from apps.engine.calculators import GIVEN, heading, only_when
from apps.engine.calculators.pipe_fields import Bore, Roughness
from apps.engine.inputs import Record, described
from apps.engine.surge.pump_curve import CurvePoints
from apps.engine.text import Text

from .nozzle import Coefficient, Holes, HoleSize

MOST_NOZZLES = 2000

NOZZLES = Text("Nozzles on the pipe")
INLET_HEAD = Text("Head at the inlet")
PIPE_FLOW = Text("Flow of the pipe")

_WITH_PUMP = only_when("pump_curve", GIVEN)
_WITHOUT_PUMP = only_when("pump_curve", None)

Count = Annotated[
    int, described(NOZZLES, help=Text("Leave it out to find it from the flow and the head."), ge=1, le=MOST_NOZZLES)
]
InletHead = Annotated[
    float,
    heading(Text("Supply: head and flow, or a pump")),
    described(INLET_HEAD, "m", help=Text("The head, the flow, or both."), ge=0.001, le=1e4),
    _WITHOUT_PUMP,
]
PipeFlow = Annotated[float, described(PIPE_FLOW, "m³/h", ge=1e-6, le=1e6), _WITHOUT_PUMP]
Drilled = Annotated[
    float,
    described(Text("Try the holes drilled out to"), "mm", help=Text("15 % wider unless given."), ge=0.01, le=1000),
    _WITH_PUMP,
]
MainBore = Annotated[float, described(Text("Inside diameter of the main"), "mm", ge=1, le=20_000)]
SprayedArea = Annotated[float, described(Text("Area sprayed by one pipe"), "m²", gt=0)]


class SprayPipeInput(Record, frozen=True, kw_only=True):
    holes: Holes
    hole_mm: HoleSize
    mu: Coefficient
    nozzles: Count | None = None
    spacing_m: Annotated[float, described(Text("Spacing of the nozzles"), "m", gt=0, le=1000)]
    bore_mm: Annotated[Bore, heading(Text("Distribution pipe"))]
    roughness_mm: Roughness = 0.1
    recovery: Annotated[
        float,
        described(
            Text("Pressure recovery"),
            help=Text("The share of the velocity head that comes back after a nozzle. 1 is Bernoulli's."),
            ge=0,
            le=2,
        ),
    ] = 1
    viscosity_m2_s: Annotated[float, described(Text("Kinematic viscosity of the water"), "m²/s", ge=1e-7, le=1e-4)] = (
        1e-6
    )
    area_m2: SprayedArea | None = None
    head_m: InletHead | None = None
    flow_m3h: PipeFlow | None = None
    pipes: Annotated[int, described(Text("Like pipes on the main"), ge=1, le=1000)] = 1
    main_bore_mm: MainBore | None = None
    pump_curve: CurvePoints = ()
    lift_m: Annotated[float, described(Text("Lift to the pipe"), "m", ge=0, le=1e4), _WITH_PUMP] = 0
    main_zeta: Annotated[
        float,
        described(
            Text("Losses of the main, λ L / D + Σζ"),
            help=Text("At the main's velocity, or at the pipe's if no main is given."),
            ge=0,
            le=1e6,
        ),
        _WITH_PUMP,
    ] = 0
    drilled_hole_mm: Drilled | None = None
