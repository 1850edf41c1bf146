import numpy as np

from apps.engine.calculators import Axis, Guide, Plot, Series
from apps.engine.text import Text

from .column import SETTLED, LinearStart, MeasuredStart
from .pump_curve import CROSSING, OPERATING_POINT, PUMP, SYSTEM

VELOCITY = Text("Velocity")
CRITICAL = Text("critical velocity")
THIS_PUMP = Text("This pump")
SLOPE = Text.same("κ = {slope:.0f} Pa·s/m")
CRITICAL_SLOPE = Text("κ = {slope:.0f} Pa·s/m (critical)")


def start_plot(start: LinearStart | MeasuredStart, shutoff: float, critical_ms: float, critical_slope: float) -> Plot:
    """This pump beside others of the same shut-off pressure: a flat one, the critical one, and steeper ones."""
    scale = critical_slope if critical_slope > 0 else (shutoff - start.column.static) / critical_ms / 4
    others = [LinearStart(start.column, shutoff, scale * multiple) for multiple in (0, 1, 2, 4)]
    others = [other for other in others if other != start and (other.slope or start.column.drag)]
    end = 1.3 * max(each.time_s(SETTLED * each.steady_ms) for each in (start, others[-1]))
    time = np.linspace(0, end, 80)
    curves = (
        Series.of(
            (CRITICAL_SLOPE if other.slope == critical_slope else SLOPE).format(slope=other.slope),
            time,
            other.velocity_ms(time),
            "dashed",
        )
        for other in others
    )
    return Plot(
        Text("Velocity after the start"),
        Axis(Text("Time", context="surge"), "s", low=0),
        Axis(VELOCITY, "m/s", low=0),
        (Series.of(THIS_PUMP, time, start.velocity_ms(time)), *curves),
        (Guide(CRITICAL, y=critical_ms),),
    )


def crossing_plot(start: LinearStart | MeasuredStart, last_ms: float, critical_ms: float) -> Plot:
    velocity, steady = np.linspace(0, last_ms, 80), np.array([start.steady_ms])
    return Plot(
        CROSSING,
        Axis(VELOCITY, "m/s", low=0),
        Axis(Text("Pressure rise"), "kPa"),
        (
            Series.of(PUMP, velocity, start.pump_pa(velocity) / 1000),
            Series.of(SYSTEM, velocity, start.column.needed_pa(velocity) / 1000),
            Series.of(OPERATING_POINT, steady, start.pump_pa(steady) / 1000, "mark"),
        ),
        (Guide(CRITICAL, x=critical_ms),),
    )
