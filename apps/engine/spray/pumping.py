"""Spray pipes fed by a pump: where its curve crosses theirs, and what drilling the nozzles out would gain."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from apps.engine.calculators import Axis, Plot, Series, Worksheet
from apps.engine.calculators.pipe_fields import section_m2
from apps.engine.constants import GRAVITY_M_S2
from apps.engine.inputs import InputError
from apps.engine.surge.pump_curve import CROSSING, FLOW, HEAD, OPERATING_POINT, PUMP, SYSTEM, PumpCurve
from apps.engine.text import Text

from .manifold import Manifold, Spray
from .pipe_inputs import SprayPipeInput

USUAL_DRILLING = 1.15

DRILLED = Text("Holes of {hole:.3g} mm")
DRILLING_GAINS = Text(
    "Holes of {hole:.3g} mm change their area by {area:+.0f} %, but the flow by only {flow:+.0f} %: with more flow the "
    "pump gives less head and the pipes lose more."
)
DRILLING_FAILS = Text("Holes of {hole:.3g} mm could not be tried. {cause}")


def main_velocity_ms(given: SprayPipeInput, pipe_flow_m3h: float) -> float:
    if given.main_bore_mm is None:
        return pipe_flow_m3h / 3600 / section_m2(given.bore_mm)
    return given.pipes * pipe_flow_m3h / 3600 / section_m2(given.main_bore_mm)


def system_head_m(given: SprayPipeInput, manifold: Manifold, pump_flow_m3h: float) -> float:
    """The lift, the main's losses, and the velocity head and pressure head at a pipe's inlet."""
    if not pump_flow_m3h:
        return given.lift_m
    flow = pump_flow_m3h / given.pipes
    spray = manifold.at_flow(flow)
    moving = given.main_zeta * main_velocity_ms(given, flow) ** 2 + float(spray.velocities_ms[0]) ** 2
    return given.lift_m + moving / (2 * GRAVITY_M_S2) + spray.inlet_head_m


def pumped(sheet: Worksheet, given: SprayPipeInput, manifold: Manifold) -> tuple[Spray, Plot]:
    curve = PumpCurve.through(given.pump_curve)
    flow = curve.operating_flow_m3h(lambda flow: system_head_m(given, manifold, flow))
    label = Text("Flow of the pump")
    sheet.figure("pump_flow_m3h", label, sheet.step(label, "Q_p", flow, "m³/h"), "m³/h")
    sheet.figure("pump_head_m", Text("Head of the pump"), float(curve.head_m(flow)), "m")
    series = [Series.of(PUMP, curve.flows_m3h, curve.heads_m), _system_curve(SYSTEM, given, manifold, curve, flow)]

    hole = given.drilled_hole_mm or USUAL_DRILLING * given.hole_mm
    drilled = replace(manifold, nozzle=replace(manifold.nozzle, hole_mm=hole))
    try:
        more = curve.operating_flow_m3h(lambda flow: system_head_m(given, drilled, flow))
    except InputError as error:
        sheet.remark("note", "drilling", DRILLING_FAILS.format(hole=hole, cause=error.faults[0].cause))
    else:
        label = Text("Flow of the pump with holes of {hole:.3g} mm")
        sheet.figure("drilled_pump_flow_m3h", label.format(hole=hole), more, "m³/h")
        gains = {"area": 100 * ((hole / given.hole_mm) ** 2 - 1), "flow": 100 * (more / flow - 1)}
        sheet.remark("note", "drilling", DRILLING_GAINS.format(hole=hole, **gains))
        series.append(replace(_system_curve(DRILLED.format(hole=hole), given, drilled, curve, more), style="dashed"))

    series.append(Series.of(OPERATING_POINT, [flow], curve.head_m([flow]), "mark"))
    plot = Plot(CROSSING, Axis(FLOW, "m³/h", low=0), Axis(HEAD, "m", low=0), tuple(series))
    return manifold.at_flow(flow / given.pipes), plot


def _system_curve(label: Text, given: SprayPipeInput, manifold: Manifold, curve: PumpCurve, crossing: float) -> Series:
    heads = {}
    for flow in np.linspace(0, min(1.3 * crossing, curve.flows_m3h[-1]), 16).tolist():
        # At a trickle a long pipe can run dry. That point is only left off the picture.
        with suppress(InputError):
            heads[flow] = system_head_m(given, manifold, flow)
    return Series.of(label, heads, heads.values())
