from typing import Annotated

import numpy as np

from apps.engine.calculators import GIVEN, Axis, Calculator, Example, Outcome, Plot, Series, Worksheet, only_when
from apps.engine.calculators.pipe_fields import Density
from apps.engine.inputs import Record, described
from apps.engine.text import Text

from . import fields
from .fluid_sheet import look_up
from .pattern_sheet import THIS_CASE
from .sound import Medium, SaturationSlopes, frozen_speed

SOUND_SPEED = Text("Speed of sound")
FROZEN = Text("Frozen: no change of phase")
EQUILIBRIUM = Text("In equilibrium")

BOTH = Text("Homogeneous mixture, frozen and in equilibrium")
BOTH_REASON = Text(
    "A fast wave leaves no time to evaporate, and travels at the frozen speed. A slow one, and the choking of a long "
    "pipe, follow the equilibrium speed. Both take the phases as finely mixed."
)
ONLY_FROZEN = Text("Homogeneous mixture, frozen")
ONLY_FROZEN_REASON = Text(
    "The two phases are taken as finely mixed, and as different substances that do not turn into each other. For the "
    "equilibrium speed, choose a fluid by name."
)
AT_THE_EDGE = Text(
    "At a quality of {quality} the equilibrium speed jumps. The value given is its limit on the two-phase side; the "
    "single phase has the frozen speed."
)


class MediumInput(Record, frozen=True):
    density_kg_m3: Density
    sound_speed_ms: Annotated[float, described(SOUND_SPEED, "m/s", ge=1, le=10_000)]


_OWN = only_when("fluid", None, needed=True)


class SoundSpeedInput(Record, frozen=True):
    quality: fields.Quality
    fluid: fields.OptionalFluid | None = None
    pressure_bara: Annotated[fields.Pressure, only_when("fluid", GIVEN, needed=True)] | None = None
    liquid: Annotated[MediumInput, described(fields.LIQUID), _OWN] | None = None
    gas: Annotated[MediumInput, described(fields.GAS), _OWN] | None = None


def solve(given: SoundSpeedInput) -> Outcome:
    sheet = Worksheet()
    state = look_up(sheet, given.fluid, given.pressure_bara) if given.fluid and given.pressure_bara else None
    phases = (state.liquid, state.gas) if state else (given.liquid, given.gas)
    liquid, gas = (Medium(phase.density_kg_m3, phase.sound_speed_ms) for phase in phases if phase)
    fields.check_densities(liquid.density, gas.density)
    # The sweep starts where the gas fills a hundred-thousandth of the volume, and so is hardly felt.
    least = 10 ** np.floor(np.log10(1e-5 * gas.density / liquid.density))
    qualities = np.geomspace(min(least, given.quality or least), 1, 100)
    curves = [Series.of(FROZEN, qualities, frozen_speed(liquid, gas, qualities))]
    speeds = [_add_frozen(sheet, liquid, gas, given.quality)]
    if given.fluid and state:
        slopes = SaturationSlopes(given.fluid, state.pressure_pa)
        curves.append(Series.of(EQUILIBRIUM, qualities, slopes.equilibrium_speed(qualities)))
        speeds.append(_add_equilibrium(sheet, slopes, given.quality))
    else:
        sheet.figure("equilibrium_ms", EQUILIBRIUM, None, "m/s")
    if given.quality:
        curves.append(Series.of(THIS_CASE, [given.quality] * len(speeds), speeds, "mark"))
    title = Text("Speed of sound against quality")
    sheet.plot(Plot(title, Axis(fields.QUALITY, log=True, high=1), Axis(SOUND_SPEED, "m/s", log=True), tuple(curves)))
    return sheet.outcome(BOTH, BOTH_REASON) if state else sheet.outcome(ONLY_FROZEN, ONLY_FROZEN_REASON)


def _add_frozen(sheet: Worksheet, liquid: Medium, gas: Medium, quality: float) -> float:
    sheet.let({"x": quality, "ρ_l": liquid.density, "ρ_g": gas.density})
    sheet.let({"c_l": liquid.sound_speed, "c_g": gas.sound_speed})
    label = Text("Density of the mixture")
    density = 1 / (quality / gas.density + (1 - quality) / liquid.density)
    sheet.figure(
        "density_kg_m3", label, sheet.step(label, "ρ = 1 / (x / ρ_g + (1 − x) / ρ_l)", density, "kg/m³"), "kg/m³"
    )
    void = sheet.step(fields.VOID_FRACTION, "α = x · ρ / ρ_g", quality * density / gas.density)
    speed = float(frozen_speed(liquid, gas, np.array(quality)))
    sheet.step(FROZEN, "c_f = 1 / √(ρ · (α / (ρ_g · c_g²) + (1 − α) / (ρ_l · c_l²)))", speed, "m/s")
    sheet.figure("void", fields.VOID_FRACTION, void)
    sheet.figure("frozen_ms", FROZEN, speed, "m/s", main=True)
    sheet.figure("liquid_ms", Text("In the liquid alone"), liquid.sound_speed, "m/s")
    sheet.figure("gas_ms", Text("In the gas alone"), gas.sound_speed, "m/s")
    return speed


def _add_equilibrium(sheet: Worksheet, slopes: SaturationSlopes, quality: float) -> float:
    label = Text("Choking mass flux, in equilibrium")
    flux = sheet.step(label, "G_c", float(slopes.choking_flux(np.array(quality))), "kg/m²s")
    speed = sheet.step(EQUILIBRIUM, "c_e = G_c / ρ", float(slopes.equilibrium_speed(np.array(quality))), "m/s")
    sheet.figure("equilibrium_ms", EQUILIBRIUM, speed, "m/s", main=True)
    sheet.figure("choking_flux_kg_m2s", label, flux, "kg/m²s")
    if quality in (0, 1):
        sheet.remark("note", "at-the-edge", AT_THE_EDGE.format(quality=quality))
    return speed


CALCULATOR = Calculator(
    name="sound-speed",
    title=Text("Speed of sound in a mixture"),
    summary=Text(
        "The frozen and the equilibrium speed against quality. A little gas slows sound far below either phase's."
    ),
    subject=fields.SUBJECT,
    order=22,
    inputs=SoundSpeedInput,
    solve=solve,
    examples=(
        Example(Text("Wet steam at 10 bara"), {"quality": 0.05, "fluid": "water", "pressure_bara": 10}),
        Example(
            Text("Air bubbles in water"),
            {
                "quality": 0.0012,
                "liquid": {"density_kg_m3": 998, "sound_speed_ms": 1482},
                "gas": {"density_kg_m3": 1.2, "sound_speed_ms": 343},
            },
        ),
    ),
    sources=(Text("Wood's equation; the isentrope of IAPWS-IF97, or of CoolProp for refrigerants"),),
)
