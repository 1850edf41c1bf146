import math

import numpy as np

from apps.engine.calculators import Axis, Calculator, Column, Example, Guide, Outcome, Plot, Series, Worksheet
from apps.engine.calculators.pipe_fields import check_roughness, section_m2
from apps.engine.constants import GRAVITY_M_S2
from apps.engine.inputs import refusal
from apps.engine.surge.pump_curve import FLOW
from apps.engine.text import Text

from .manifold import Manifold, Spray
from .nozzle import HEAD, SOURCE, SUBJECT, WATER_KG_M3, Nozzle, add_hole_area, check_pressure
from .pipe_checks import AREA_RATIO, EVENNESS, LEAST_EVENNESS, PIPE_VELOCITY, judge
from .pipe_inputs import INLET_HEAD, MOST_NOZZLES, NOZZLES, PIPE_FLOW, SprayPipeInput
from .pumping import pumped

MOST_POINTS = 60

NOZZLE = Text("Nozzle")
NEEDED = Text("Nozzles needed at the inlet's head")

METHOD = Text("Nozzle by nozzle, with Colebrook's friction and pressure recovery")
REASON = Text(
    "Friction lowers the head along the pipe and the slowing water raises it, so each nozzle has its own. The pipe is "
    "level and closed at its end. {supply}"
)
BY_HEAD = Text("It is solved for the given head.")
BY_FLOW = Text("It is solved for the given flow.")
BY_PUMP = Text("It is solved at the pump's operating point.")
NEEDS_SUPPLY = Text("Give the head at the inlet, the flow, or a pump curve.")
NEEDS_COUNT = Text("Give the number of nozzles, or both the flow and the head to find it from.")
TOO_MANY = Text("This flow needs {count} nozzles, and one pipe can have at most {most}.")
MISPRINT = Text("The method's paper prints n where the least head needs n². Both are shown, and the larger counts.")


def solve(given: SprayPipeInput) -> Outcome:
    sheet = Worksheet()
    check_roughness(given.roughness_mm, given.bore_mm)
    nozzle = Nozzle(given.holes, given.hole_mm, given.mu)
    add_hole_area(sheet, nozzle)
    count = given.nozzles or _count_for(given, nozzle)
    manifold = Manifold(
        nozzle, count, given.bore_mm, given.spacing_m, given.roughness_mm, given.viscosity_m2_s, given.recovery
    )
    crossing = None
    if given.pump_curve:
        (spray, crossing), supply = pumped(sheet, given, manifold), BY_PUMP
    elif given.flow_m3h:
        spray, supply = manifold.at_flow(given.flow_m3h), BY_FLOW
    elif given.head_m:
        spray, supply = manifold.at_head(given.head_m), BY_HEAD
    else:
        raise refusal("missing", NEEDS_SUPPLY, "head_m")

    _add_totals(sheet, given, manifold, spray)
    verdict = judge(sheet, given, manifold, spray, _least_head(sheet, manifold, spray))
    check_pressure(sheet, float(spray.heads_m.max()), WATER_KG_M3)
    _add_nozzles(sheet, manifold, spray)
    if crossing:
        sheet.plot(crossing)
    return sheet.outcome(METHOD, REASON.format(supply=supply), verdict)


def _needed(flow_m3h: float, nozzle_m3h: float) -> int:
    """n = Q_pipe / Q_nozzle, rounded up, but not for an error of rounding."""
    return math.ceil(flow_m3h / nozzle_m3h * (1 - 1e-12))


def _count_for(given: SprayPipeInput, nozzle: Nozzle) -> int:
    if not given.flow_m3h or not given.head_m:
        raise refusal("missing", NEEDS_COUNT, "nozzles")
    count = _needed(given.flow_m3h, float(nozzle.flow_m3h(given.head_m)))
    if count > MOST_NOZZLES:
        raise refusal("too-many", TOO_MANY.format(count=count, most=MOST_NOZZLES), "flow_m3h")
    return count


def _add_totals(sheet: Worksheet, given: SprayPipeInput, manifold: Manifold, spray: Spray) -> None:
    sheet.let({"n": manifold.count, "μ": given.mu, "D": given.bore_mm / 1000})
    sheet.let({"Q_min": float(spray.flows_m3h.min()), "Q_max": float(spray.flows_m3h.max())})
    sheet.step(Text("Section of the pipe"), "ω_p = π · D² / 4", section_m2(given.bore_mm), "m²")
    sheet.figure("flow_m3h", PIPE_FLOW, sheet.step(PIPE_FLOW, "Q", spray.flow_m3h, "m³/h"), "m³/h", main=True)
    sheet.figure("head_m", INLET_HEAD, sheet.step(INLET_HEAD, "H", spray.inlet_head_m, "m"), "m", main=True)
    sheet.figure("evenness", EVENNESS, sheet.step(EVENNESS, "η = Q_min / Q_max", spray.evenness), main=True)
    sheet.figure("area_ratio", AREA_RATIO, sheet.step(AREA_RATIO, "r = n · ω / ω_p", manifold.area_ratio))
    velocity = sheet.step(PIPE_VELOCITY, "v = Q / 3600 / ω_p", spray.velocities_ms[0], "m/s")
    sheet.figure("velocity_ms", PIPE_VELOCITY, velocity, "m/s")
    sheet.figure("nozzles", NOZZLES, manifold.count, main=given.nozzles is None)
    if given.flow_m3h and given.head_m:
        sheet.let({"H_d": given.head_m})
        label = Text("One nozzle's flow at the given head")
        one = float(manifold.nozzle.flow_m3h(given.head_m))
        sheet.step(label, "Q_n = 3600 · μ · ω · √(2 · 9.81 · H_d)", one, "m³/h")
        sheet.step(NEEDED, "n_d = Q / Q_n", given.flow_m3h / one)
        sheet.figure("nozzles_needed", NEEDED, _needed(given.flow_m3h, one))


def _least_head(sheet: Worksheet, manifold: Manifold, spray: Spray) -> float:
    label = Text("Mean flow of a nozzle")
    mean = sheet.step(label, "q = Q / 3600 / n", spray.flow_m3h / 3600 / manifold.count, "m³/s")
    of_one = (mean / (manifold.nozzle.mu * section_m2(manifold.bore_mm))) ** 2 / (2 * GRAVITY_M_S2)
    label = Text("Least head at the inlet")
    least = sheet.step(label, "H_min = (n · q)² / (2 · 9.81 · μ² · ω_p²)", manifold.count**2 * of_one, "m")
    sheet.figure("least_head_m", label, least, "m")
    label = Text("Least head as the paper prints it")
    printed = sheet.step(label, "H_n = n · q² / (2 · 9.81 · μ² · ω_p²)", manifold.count * of_one, "m")
    sheet.figure("printed_least_head_m", label, printed, "m")
    sheet.remark("note", "misprint", MISPRINT)
    return max(least, printed)


def _add_nozzles(sheet: Worksheet, manifold: Manifold, spray: Spray) -> None:
    numbers = np.arange(1, manifold.count + 1)
    sheet.table(
        "each_nozzle",
        Text("Each nozzle, from the inlet"),
        (
            Column("number", NOZZLE),
            Column("position_m", Text("Position"), "m"),
            Column("head_m", HEAD, "m"),
            Column("flow_m3h", FLOW, "m³/h"),
            Column("velocity_ms", Text("Velocity before it"), "m/s"),
        ),
        zip(numbers, numbers * manifold.spacing_m, spray.heads_m, spray.flows_m3h, spray.velocities_ms, strict=True),
    )
    label = Text("Flow of each nozzle")
    sheet.plot(
        Plot(
            label,
            Axis(Text("Distance from the inlet"), "m", low=0),
            Axis(FLOW, "m³/h"),
            (
                Series.of(
                    label,
                    numbers * manifold.spacing_m,
                    spray.flows_m3h,
                    "points" if manifold.count <= MOST_POINTS else "line",
                ),
            ),
            (Guide(Text("90 % of the greatest"), y=LEAST_EVENNESS * float(spray.flows_m3h.max())),),
        )
    )


_NOZZLES = {"holes": 2, "hole_mm": 13, "mu": 0.85, "spacing_m": 0.7}
_MADE_UP_CURVE = ((0, 14), (100, 13.6), (200, 12.4), (300, 10.2), (400, 6.8))

CALCULATOR = Calculator(
    name="spray-pipe",
    title=Text("Spray pipe"),
    summary=Text("The flow of every nozzle along a pipe, how many are needed, and the operating point with a pump."),
    subject=SUBJECT,
    order=41,
    inputs=SprayPipeInput,
    solve=solve,
    examples=(
        Example(
            Text("How many nozzles for 70 m³/h?"),
            _NOZZLES | {"bore_mm": 150, "flow_m3h": 70, "head_m": 2, "area_m2": 7},
        ),
        Example(
            Text("Four pipes on a made-up pump"),
            {
                **_NOZZLES,
                "bore_mm": 150,
                "nozzles": 14,
                "pipes": 4,
                "main_bore_mm": 250,
                "main_zeta": 12,
                "lift_m": 6.5,
                "pump_curve": [{"flow_m3h": flow, "head_m": head} for flow, head in _MADE_UP_CURVE],
                "drilled_hole_mm": 15,
            },
        ),
    ),
    sources=(SOURCE,),
)
