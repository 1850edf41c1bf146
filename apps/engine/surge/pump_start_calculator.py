import math

import numpy as np

from apps.engine.calculators import Calculator, Example, Outcome, Verdict, Worksheet
from apps.engine.calculators.pipe_fields import needed, section_m2
from apps.engine.constants import GRAVITY_M_S2
from apps.engine.inputs import refusal
from apps.engine.rounding import Beside
from apps.engine.text import Text

from .column import SETTLED, Column, LinearStart, MeasuredStart
from .liquid import named_liquid
from .pump_curve import CANNOT_LIFT, PumpCurve
from .pump_inputs import SUBJECT, PumpStartInput
from .pump_plots import crossing_plot, start_plot

LIMITS = {"load": Text("the load that the pump can bear"), "cavitation": Text("boiling at the pump's inlet")}
CRITICAL_VELOCITY = Text("Critical velocity")
STEADY_VELOCITY = Text("Steady velocity")
CRITICAL_SLOPE = Text("Critical slope")

METHOD = Text("Rigid column, after Mazurenko and Skalozubov")
CLOSED_FORM = Text(
    "The pump's curve is a straight line, so the motion has a closed form. The pump is at full speed from the first "
    "instant, and the pipe is full."
)
INTEGRATED = Text(
    "A measured curve was given, so the motion is integrated along it. The pump is at full speed from the first "
    "instant, and the pipe is full."
)
IS_CRITICAL = Text(
    "Critical: the flow heads for {steady:.3f} m/s and passes {critical:.3f} m/s after {time:.3g} s. Choose a pump "
    "with a steeper curve, or throttle the line."
)
NOT_CRITICAL = Text("Not critical: the flow settles at {steady:.3f} m/s, within the critical {critical:.3f} m/s.")
BOILS_AT_REST = Text(
    "The pump would cavitate at any flow: after the suction lift and the NPSH, its inlet is {short:.0f} Pa short of "
    "the vapour pressure."
)
NOTHING_RESISTS = Text("With no losses and a flat pump curve, the flow would speed up without end.")
ROUGH_CAVITATION = Text(
    "Cavitation was only roughly checked. For a full check give the suction lift, the suction losses and the NPSH "
    "that the pump needs."
)
NO_SLOPE_IS_CRITICAL = Text(
    "The critical slope is not above zero: the line's own losses keep even a flat curve below the critical velocity."
)
RUNS_OUT = Text("The line would drive the flow past the end of the pump's curve, where the pump's head is below zero.")


def solve(given: PumpStartInput) -> Outcome:
    sheet = Worksheet()
    liquid = named_liquid(sheet, given.fluid, given.temperature_c)
    density = liquid.density_kg_m3 if liquid else needed(given.density_kg_m3)
    vapour_pa = liquid.vapour_pa if liquid else needed(given.saturation_pa)
    sheet.let({"ρ": density, "L": given.length_m, "D": given.bore_mm / 1000, "Δz": given.lift_m})
    sheet.let({"λ": given.friction_factor, "Σζ": given.zeta, "P₁": given.source_pa, "P₂": given.sink_pa})
    critical_ms, limit = _critical_velocity(sheet, given, density, vapour_pa)
    start, last_ms = _measured_start(given, density) if given.pump_curve else _linear_start(given, density)
    shutoff = float(start.pump_pa(np.array(0.0)))
    critical_slope = _add_groups(sheet, start, shutoff, critical_ms)
    critical = start.steady_ms > critical_ms
    time = start.time_s(critical_ms) if critical else None

    sheet.figure("critical", Text("Critical start"), critical)
    sheet.figure("steady_velocity_ms", STEADY_VELOCITY, start.steady_ms, "m/s", main=True)
    sheet.figure("critical_velocity_ms", CRITICAL_VELOCITY, critical_ms, "m/s", main=True)
    label = Text("Margin to the critical velocity")
    sheet.figure("margin_percent", label, 100 * (1 - start.steady_ms / critical_ms), "%", main=True)
    sheet.figure("limited_by", Text("Limit set by"), limit, shown=LIMITS[limit])
    sheet.figure("critical_slope_pa_s_m", CRITICAL_SLOPE, critical_slope, "Pa·s/m")
    sheet.figure("time_to_critical_s", Text("Time to the critical velocity"), time, "s")
    label = Text("Time to 99 % of the steady velocity")
    sheet.figure("settling_s", label, start.time_s(SETTLED * start.steady_ms), "s")
    sheet.figure("steady_flow_m3h", Text("Steady flow"), start.steady_ms * _m3h(given), "m³/h")
    sheet.plot(start_plot(start, shutoff, critical_ms, critical_slope))
    sheet.plot(crossing_plot(start, last_ms, critical_ms))
    if critical_slope <= 0 and not critical:
        sheet.remark("note", "no-slope-is-critical", NO_SLOPE_IS_CRITICAL)
    if start.pump_pa(np.array(start.steady_ms)) < 0:
        sheet.remark("out-of-range", "runs-out", RUNS_OUT)
    facts = {"steady": Beside(start.steady_ms, critical_ms), "critical": Beside(critical_ms, start.steady_ms)}
    verdict = Verdict(not critical, (IS_CRITICAL if critical else NOT_CRITICAL).format(time=time, **facts))
    return sheet.outcome(METHOD, INTEGRATED if given.pump_curve else CLOSED_FORM, verdict)


def _critical_velocity(sheet: Worksheet, given: PumpStartInput, density: float, vapour_pa: float) -> tuple[float, str]:
    suction = (given.suction_lift_m, given.suction_zeta, given.npsh_required_m)
    if None in suction:
        sheet.remark("warning", "rough-cavitation", ROUGH_CAVITATION)
    lift, losses, npsh = (value or 0.0 for value in suction)
    spare = given.source_pa - vapour_pa - density * GRAVITY_M_S2 * (lift + npsh)
    if spare <= 0:
        field = "suction_lift_m" if lift > 0 else "npsh_required_m" if npsh else "source_pa"
        raise refusal("cavitates", BOILS_AT_REST.format(short=-spare), field)
    sheet.let({"N_cr": given.load_limit_pa, "P_sat": vapour_pa, "h_s": lift, "ζ_s": losses, "NPSH": npsh})
    load = sheet.step(
        Text("Velocity at the load limit"), "v_N = √(2 · N_cr / ρ)", math.sqrt(2 * given.load_limit_pa / density), "m/s"
    )
    boiling = sheet.step(
        Text("Velocity at which the inlet boils"),
        "v_b = √(2 · (P₁ − P_sat − ρ · 9.81 · (h_s + NPSH)) / (ρ · (1 + ζ_s)))",
        math.sqrt(2 * spare / (density * (1 + losses))),
        "m/s",
    )
    least = sheet.step(CRITICAL_VELOCITY, "v_cr = min(v_N, v_b)", min(load, boiling), "m/s")
    return least, "load" if load <= boiling else "cavitation"


def _column(given: PumpStartInput, density: float) -> Column:
    losses = given.friction_factor * given.length_m / (given.bore_mm / 1000) + given.zeta
    static = given.sink_pa - given.source_pa + density * GRAVITY_M_S2 * given.lift_m
    return Column(inertia=density * given.length_m, static=static, drag=density * losses / 2)


def _m3h(given: PumpStartInput) -> float:
    """The flow at 1 m/s."""
    return 3600 * section_m2(given.bore_mm)


def _linear_start(given: PumpStartInput, density: float) -> tuple[LinearStart, float]:
    """With the velocity up to which its curve is drawn."""
    shutoff, slope = needed(given.shutoff_pa), needed(given.slope_pa_s_m)
    column, pa_per_m = _column(given, density), density * GRAVITY_M_S2
    if shutoff <= column.static:
        cause = CANNOT_LIFT.format(head=shutoff / pa_per_m, needed=column.static / pa_per_m)
        raise refusal("cannot-lift", cause, "shutoff_pa")
    if not column.drag and not slope:
        raise refusal("nothing-resists", NOTHING_RESISTS, "friction_factor")
    start = LinearStart(column, shutoff, slope)
    return start, 1.3 * start.steady_ms


def _measured_start(given: PumpStartInput, density: float) -> tuple[MeasuredStart, float]:
    column, curve = _column(given, density), PumpCurve.through(given.pump_curve)
    pa_per_m, m3h = density * GRAVITY_M_S2, _m3h(given)
    flow = curve.operating_flow_m3h(lambda flow: float(column.needed_pa(np.array(flow / m3h))) / pa_per_m)
    start = MeasuredStart(column, lambda velocity: pa_per_m * curve.head_m(velocity * m3h), flow / m3h)
    return start, curve.flows_m3h[-1] / m3h


def _add_groups(sheet: Worksheet, start: LinearStart | MeasuredStart, shutoff: float, critical_ms: float) -> float:
    """The method's dimensionless working. Gives the critical slope."""
    column = start.column
    sheet.let({"ΔP_max": shutoff})
    label = Text("Drive at rest")
    a = sheet.step(label, "A = 1 + (P₁ − P₂ − ρ · 9.81 · Δz) / ΔP_max", 1 - column.static / shutoff)
    label = Text("Losses at the critical velocity")
    c = sheet.step(label, "C = (λ · L / D + Σζ) · ρ · v_cr² / (2 · ΔP_max)", column.drag * critical_ms**2 / shutoff)
    if isinstance(start, LinearStart):
        sheet.let({"κ": start.slope})
        label = Text("Fall of the pump's curve")
        b = sheet.step(label, "B = −κ · v_cr / ΔP_max", -start.slope * critical_ms / shutoff)
        label = Text("Criterion: critical above zero")
        sheet.step(label, "K = A + B − C", a + b - c)
        sheet.step(STEADY_VELOCITY, "v = v_cr · 2 · A / (√(B² + 4 · A · C) − B)", start.steady_ms, "m/s")
    else:
        sheet.step(STEADY_VELOCITY, "v", start.steady_ms, "m/s")
    return sheet.step(CRITICAL_SLOPE, "κ_cr = (A − C) · ΔP_max / v_cr", (a - c) * shutoff / critical_ms, "Pa·s/m")


_LINE = {
    "density_kg_m3": 998,
    "length_m": 120,
    "bore_mm": 100,
    "friction_factor": 0.02,
    "zeta": 8,
    "lift_m": 10,
    "source_pa": 120_000,
    "sink_pa": 200_000,
    "saturation_pa": 2340,
    "load_limit_pa": 8000,
}
_MADE_UP_CURVE = ((0, 51), (30, 50), (60, 46.5), (90, 40), (120, 30), (150, 16))

CALCULATOR = Calculator(
    name="pump-start",
    title=Text("Pump start"),
    summary=Text("Whether a pump's start drives the line to a critical hammer or to cavitation, and how soon."),
    subject=SUBJECT,
    order=30,
    inputs=PumpStartInput,
    solve=solve,
    examples=(
        Example(Text("A steep curve that is safe"), _LINE | {"shutoff_pa": 500_000, "slope_pa_s_m": 40_000}),
        Example(Text("A flat curve that is critical"), _LINE | {"shutoff_pa": 500_000, "slope_pa_s_m": 5000}),
        Example(
            Text("A made-up measured curve, with its suction side"),
            {
                **_LINE,
                "pump_curve": [{"flow_m3h": flow, "head_m": head} for flow, head in _MADE_UP_CURVE],
                "suction_lift_m": 2,
                "suction_zeta": 3,
                "npsh_required_m": 3.5,
            },
        ),
    ),
    sources=(Text("Mazurenko, Skalozubov and others, at second hand, with two misprints corrected"),),
)
