"""The design checks of a spray pipe. A limit decides the verdict; advice gives only a warning."""

from dataclasses import dataclass

from apps.engine.calculators import Column, Verdict, Worksheet
from apps.engine.rounding import Beside
from apps.engine.text import Text

from .manifold import Manifold, Spray
from .pipe_inputs import INLET_HEAD, SprayPipeInput
from .pumping import main_velocity_ms

LEAST_EVENNESS = 0.9

EVENNESS = Text("Least over greatest nozzle flow")
AREA_RATIO = Text("All holes over the pipe's section")
PIPE_VELOCITY = Text("Velocity at the pipe's inlet")
MAIN_VELOCITY = Text("Velocity in the main")
SPRAY_DENSITY = Text("Water per area")

AT_LEAST = Text("at least {low:.3g}")
AT_MOST = Text("at most {high:.3g}")
BETWEEN = Text("{low:.3g} to {high:.3g}")
BROKEN = Text("{label} is {value:.3g}{unit}, and must be {range}.")
NOT_ADVISED = Text("{label} is {value:.3g}{unit}; {range} is advised.")
MEND = Text("Try a wider pipe, or change the nozzles.")
EVEN = Text("The spray is even: the weakest nozzle gives {percent:.1f} % of the strongest.")
KINDS = {True: Text("limit"), False: Text("advice")}


@dataclass(frozen=True, slots=True)
class Check:
    code: str
    label: Text
    value: float
    unit: str = ""
    low: float | None = None
    high: float | None = None
    binding: bool = False

    @property
    def passed_limit(self) -> float | None:
        if self.low is not None and self.value < self.low:
            return self.low
        return self.high if self.high is not None and self.value > self.high else None

    @property
    def range(self) -> Text:
        wording = AT_MOST if self.low is None else AT_LEAST if self.high is None else BETWEEN
        return wording.format(low=self.low, high=self.high)

    def complaint(self, limit: float) -> Text:
        return (BROKEN if self.binding else NOT_ADVISED).format(
            label=self.label, value=Beside(self.value, limit), unit=f" {self.unit}".rstrip(), range=self.range
        )


def judge(sheet: Worksheet, given: SprayPipeInput, manifold: Manifold, spray: Spray, least_head_m: float) -> Verdict:
    checks = [
        Check("evenness", EVENNESS, spray.evenness, low=LEAST_EVENNESS, binding=True),
        Check("area-ratio", AREA_RATIO, manifold.area_ratio, high=0.8, binding=True),
        Check("least-head", INLET_HEAD, spray.inlet_head_m, "m", low=least_head_m, binding=True),
    ]
    if given.head_m and given.flow_m3h:
        label = Text("The head on offer")
        needed = round(spray.inlet_head_m, 8)
        checks.append(Check("head-on-offer", label, given.head_m, "m", low=needed, binding=True))
    checks += [
        Check("even-area-ratio", AREA_RATIO, manifold.area_ratio, high=0.25),
        Check("pipe-velocity", PIPE_VELOCITY, float(spray.velocities_ms[0]), "m/s", 0.8, 1.5),
    ]
    if given.main_bore_mm:
        checks.append(Check("main-velocity", MAIN_VELOCITY, main_velocity_ms(given, spray.flow_m3h), "m/s", 1.5, 2))
    if given.area_m2:
        checks.append(Check("spray-density", SPRAY_DENSITY, spray.flow_m3h / given.area_m2, "m³/h/m²", 8, 12))

    sheet.table(
        "checks",
        Text("Checks"),
        (
            Column("check", Text("Check")),
            Column("value", Text("Value")),
            Column("unit", Text("Unit")),
            Column("range", Text("Range")),
            Column("kind", Text("Kind")),
            Column("met", Text("Met")),
        ),
        ((c.label, c.value, c.unit, c.range, KINDS[c.binding], c.passed_limit is None) for c in checks),
    )
    broken = []
    for check in checks:
        if (limit := check.passed_limit) is not None:
            sheet.remark("warning", check.code, check.complaint(limit))
            broken += [check.complaint(limit)] if check.binding else []
    if broken:
        return Verdict(False, Text.join([*broken, MEND], " "))
    return Verdict(True, EVEN.format(percent=100 * spray.evenness))
