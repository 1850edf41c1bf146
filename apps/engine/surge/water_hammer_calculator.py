import math
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from apps.engine.calculators import (
    Axis,
    Calculator,
    Example,
    Guide,
    Outcome,
    Plot,
    Series,
    Verdict,
    Worksheet,
    heading,
    only_when,
)
from apps.engine.calculators.pipe_fields import Bore, Density, Length, needed
from apps.engine.constants import PA_PER_BAR
from apps.engine.hydraulics.friction import Floats
from apps.engine.inputs import Record, described, refusal
from apps.engine.rounding import Beside
from apps.engine.text import Text

from .liquid import BULK_MODULUS, WITHOUT_NAME, NamedLiquid, Temperature, VapourPressure, named_liquid
from .pump_inputs import LINE, SUBJECT

LEAST_BORE_OVER_WALL = 10
MOST_MACH = 0.1

SURGE = Text("Surge", context="surge")
CLOSING = Text("Closing time")
ROUND_TRIP = Text("Round trip of the wave")
WAVE_SPEED = Text("Wave speed")
SUDDEN_SURGE = Text("Surge of a sudden closure")

SUDDEN = Text("The valve closes in {closing} s, before the wave is back at {trip:.3g} s, so the surge is the full one.")
SLOW = Text("The valve takes {closing} s to close, and the wave is back at {trip:.3g} s to relieve it.")
EVEN_CLOSURE = Text(
    "Michaud's formula has the flow fall evenly. Most valves cut it in the last part of their travel: give that time "
    "alone, or allow for up to {sudden:.0f} Pa."
)
THICK_WALL = Text("The wave speed is for a thin wall, and this bore is less than 10 times its wall.")
TOO_FAST = Text("The change of velocity is more than a tenth of the wave speed, too much for this linear theory.")
BOILS = Text(
    "The down-surge reaches the vapour pressure, so the liquid boils and the column parts. When it closes again the "
    "peak can pass the one given here."
)
BOILING_UNCHECKED = Text(
    "Whether the down-surge boils the liquid was not checked. Give the working and vapour pressures."
)
NEEDS_WORKING = Text("Give the working pressure too.")
ALREADY_BOILS = Text("The working pressure must be above the vapour pressure. Both are absolute.")
TOO_HIGH = Text(
    "The peak of {peak:.0f} Pa passes the {allowed:.0f} Pa allowed. Close more slowly, or fit a surge vessel."
)
HOLDS = Text("The peak of {peak:.0f} Pa stays within the {allowed:.0f} Pa allowed, and the liquid does not boil.")

Working = Annotated[float, heading(Text("Checks")), described(Text("Working pressure, absolute"), "Pa", gt=0)]
Allowed = Annotated[float, described(Text("Allowed pressure, absolute"), "Pa", gt=0)]
BulkModulus = Annotated[float, described(BULK_MODULUS, "Pa", help=Text("About 2.2e9 for cold water."), ge=100_000)]


class WaterHammerInput(Record, frozen=True, kw_only=True):
    fluid: NamedLiquid | None = None
    temperature_c: Temperature | None = None
    density_kg_m3: Annotated[Density, WITHOUT_NAME] | None = None
    bulk_modulus_pa: Annotated[BulkModulus, WITHOUT_NAME] | None = None
    bore_mm: Annotated[Bore, heading(LINE)]
    wall_mm: Annotated[float, described(Text("Wall thickness"), "mm", gt=0)]
    youngs_modulus_pa: Annotated[
        float, described(Text("Young's modulus of the wall"), "Pa", help=Text("About 2.1e11 for steel."), ge=1_000_000)
    ]
    length_m: Length
    velocity_change_ms: Annotated[float, described(Text("Change of velocity"), "m/s", ge=0)]
    closing_s: Annotated[float, described(CLOSING, "s", ge=0, le=1e6)] = 0
    working_pa: Working | None = None
    vapour_pa: Annotated[VapourPressure, only_when("fluid", None)] | None = None
    allowed_pa: Allowed | None = None


def surge_pa(sudden_pa: float, round_trip_s: float, closing_s: ArrayLike) -> Floats:
    """Joukowsky's surge up to the round trip. After it Michaud's 2 ρ L Δv / t, which is that times 2L/c over t."""
    return np.asarray(sudden_pa * round_trip_s / np.maximum(closing_s, round_trip_s))


def solve(given: WaterHammerInput) -> Outcome:
    sheet = Worksheet()
    liquid, change = named_liquid(sheet, given.fluid, given.temperature_c), given.velocity_change_ms
    density = liquid.density_kg_m3 if liquid else needed(given.density_kg_m3)
    bulk = sheet.step(BULK_MODULUS, "K", liquid.bulk_modulus_pa, "Pa") if liquid else needed(given.bulk_modulus_pa)
    sheet.let({"ρ": density, "K": bulk, "E": given.youngs_modulus_pa, "D": given.bore_mm, "s": given.wall_mm})
    sheet.let({"L": given.length_m, "Δv": change, "t": given.closing_s})
    stretch = bulk * given.bore_mm / (given.youngs_modulus_pa * given.wall_mm)
    speed = math.sqrt(bulk / density / (1 + stretch))
    sheet.step(WAVE_SPEED, "c = √(K / ρ) / √(1 + K · D / (E · s))", speed, "m/s")
    trip = sheet.step(ROUND_TRIP, "T = 2 · L / c", 2 * given.length_m / speed, "s")
    sudden = sheet.step(SUDDEN_SURGE, "Δp_J = ρ · c · Δv", density * speed * change, "Pa")
    surge, slow = float(surge_pa(sudden, trip, given.closing_s)), given.closing_s > trip
    if slow:
        sheet.step(SURGE, "Δp_M = 2 · ρ · L · Δv / t", surge, "Pa")
        sheet.remark("warning", "even-closure", EVEN_CLOSURE.format(sudden=sudden))
    sheet.figure("surge_bar", SURGE, surge / PA_PER_BAR, "bar", main=True)
    sheet.figure("surge_pa", SURGE, surge, "Pa")
    sheet.figure("wave_speed_ms", WAVE_SPEED, speed, "m/s", main=True)
    sheet.figure("round_trip_s", ROUND_TRIP, trip, "s", main=True)
    sheet.figure("sudden_surge_pa", SUDDEN_SURGE, sudden, "Pa")
    if given.bore_mm < LEAST_BORE_OVER_WALL * given.wall_mm:
        sheet.remark("out-of-range", "thick-wall", THICK_WALL)
    if change > MOST_MACH * speed:
        sheet.remark("out-of-range", "too-fast", TOO_FAST)
    verdict = _check_pressures(sheet, given, surge, liquid.vapour_pa if liquid else given.vapour_pa)
    sheet.plot(_closing_plot(given.closing_s, sudden, trip))
    reason = (SLOW if slow else SUDDEN).format(closing=given.closing_s, trip=trip)
    return sheet.outcome(Text.same("Michaud" if slow else "Joukowsky"), reason, verdict)


def _check_pressures(sheet: Worksheet, given: WaterHammerInput, surge: float, vapour: float | None) -> Verdict | None:
    """A pass needs both checks: a parted column can strike harder than the surge itself."""
    working, allowed = given.working_pa, given.allowed_pa
    if working is None or vapour is None:
        sheet.remark("warning" if allowed else "note", "boiling-unchecked", BOILING_UNCHECKED)
    if working is None:
        if given.vapour_pa is not None or allowed is not None:
            raise refusal("missing", NEEDS_WORKING, "working_pa")
        return None
    if vapour is not None and working <= vapour:
        raise refusal("already-boils", ALREADY_BOILS, "working_pa")
    peak, floor = working + surge, vapour or 0.0
    boils = working - surge <= floor
    sheet.figure("highest_pa", Text("Highest pressure, absolute"), peak, "Pa")
    sheet.figure("lowest_pa", Text("Lowest pressure, absolute"), max(working - surge, floor), "Pa")
    sheet.figure("boils", Text("The liquid boils"), boils if boils or vapour is not None else None)
    if boils:
        sheet.remark("warning", "column-separation", BOILS)
    if allowed is not None and peak > allowed:
        return Verdict(False, TOO_HIGH.format(peak=Beside(peak, allowed), allowed=allowed))
    if allowed is not None and boils:
        return Verdict(False, BOILS)
    return Verdict(True, HOLDS.format(peak=peak, allowed=allowed)) if allowed and vapour is not None else None


def _closing_plot(closing_s: float, sudden_pa: float, trip_s: float) -> Plot:
    times = np.r_[0, np.geomspace(trip_s, max(8 * trip_s, 1.3 * closing_s), 60)]
    here = surge_pa(sudden_pa, trip_s, [closing_s]) / 1000
    return Plot(
        Text("Surge against the closing time"),
        Axis(CLOSING, "s", low=0),
        Axis(SURGE, "kPa", low=0),
        (
            Series.of(SURGE, times, surge_pa(sudden_pa, trip_s, times) / 1000),
            Series.of(Text("This valve"), [closing_s], here, "mark"),
        ),
        (Guide(Text.same("2 L / c"), x=trip_s),),
    )


_COLD_WATER = {"density_kg_m3": 998, "bulk_modulus_pa": 2.2e9, "vapour_pa": 2340}
_STEEL_LINE = {
    "bore_mm": 100,
    "wall_mm": 4,
    "youngs_modulus_pa": 2.1e11,
    "length_m": 120,
    "velocity_change_ms": 1.5,
    "working_pa": 500_000,
}

CALCULATOR = Calculator(
    name="water-hammer",
    title=Text("Water hammer"),
    summary=Text("The surge when a valve closes, suddenly or slowly, and whether the rebound boils the liquid."),
    subject=SUBJECT,
    order=31,
    inputs=WaterHammerInput,
    solve=solve,
    examples=(
        Example(
            Text("A steel line closed in 2 s"), _STEEL_LINE | _COLD_WATER | {"closing_s": 2, "allowed_pa": 1_700_000}
        ),
        Example(
            Text("The same line with hot water, closed at once"), _STEEL_LINE | {"fluid": "water", "temperature_c": 80}
        ),
    ),
    sources=(Text("The classical formulas of Joukowsky and Michaud, with Korteweg's wave speed"),),
)
