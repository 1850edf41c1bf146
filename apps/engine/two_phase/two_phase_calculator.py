from typing import Annotated

import numpy as np

from apps.engine.calculators import GIVEN, Axis, Calculator, Example, Outcome, Plot, Series, Worksheet, only_when
from apps.engine.calculators.pipe_fields import Bore, Density, Length, Roughness, check_roughness, needed, section_m2
from apps.engine.inputs import Record, described, refusal
from apps.engine.properties import Saturation
from apps.engine.text import Text

from . import fields, working
from .advice import METHODS, Advice, advise
from .flow import Flow, Fluid, saturated_pair
from .fluid_sheet import check_constant_properties, look_up_for_flow
from .friction import FRICTION, chisholm_applies
from .pattern_sheet import GAS_VELOCITY, LIQUID_VELOCITY, THIS_CASE, add_pattern
from .ranges import check_ranges
from .void import VOID, gravity_gradient

METHOD = Text("{friction} for friction, {void} for void")
GAS_THICKER = Text("The gas ({gas} Pa·s) must be less viscous than its liquid ({liquid} Pa·s). Are the two swapped?")
UNKNOWN_PRESSURE = Text("The densities are held constant. Check that the drop is below 10 % of the absolute pressure.")
MAY_CHOKE = Text(
    "If its gas is like air, this mixture moves at {percent:.0f} % of its speed of sound. Above 30 % its density is "
    "not constant, and at 100 % it chokes."
)
AIR_SOUND_SPEED_MS, MOST_MACH = 340, 0.3


class PhaseInput(Record, frozen=True):
    density_kg_m3: Density
    viscosity_pa_s: Annotated[float, described(Text("Dynamic viscosity"), "Pa·s", ge=1e-7, le=1e3)]


_OWN = only_when("fluid", None, needed=True)
SurfaceTension = Annotated[float, described(Text("Surface tension"), "N/m", gt=0, le=2)]


class TwoPhaseInput(Record, frozen=True, kw_only=True):
    flow_kg_s: Annotated[float, described(Text("Mass flow"), "kg/s", ge=1e-9, le=1e6)]
    quality: fields.Quality
    bore_mm: Bore
    length_m: Length
    roughness_mm: Roughness = 0
    inclination_deg: fields.Inclination = 0
    fluid: fields.OptionalFluid | None = None
    pressure_bara: Annotated[fields.Pressure, only_when("fluid", GIVEN, needed=True)] | None = None
    liquid: Annotated[PhaseInput, described(fields.LIQUID), _OWN] | None = None
    gas: Annotated[PhaseInput, described(fields.GAS), _OWN] | None = None
    surface_tension_n_m: Annotated[SurfaceTension, _OWN] | None = None


def solve(given: TwoPhaseInput) -> Outcome:
    sheet = Worksheet()
    check_roughness(given.roughness_mm, given.bore_mm)
    state = look_up_for_flow(sheet, given.fluid, given.pressure_bara) if given.fluid and given.pressure_bara else None
    flow = _flow(sheet, given, state)
    advice = advise(flow)
    sheet.part(Text("Terms of the correlations"))
    working.add_terms(sheet, flow, given.quality, given.length_m)
    sheet.part(Text("Each method"))
    methods = [method for method in FRICTION if method != "chisholm" or chisholm_applies(flow)]
    drops = {
        method: working.friction_drop(sheet, method, flow, given.quality, given.length_m)
        for method in (FRICTION if given.quality in (0, 1) else methods)
    }
    voids = {method: working.void_fraction(sheet, method, flow, given.quality) for method in VOID}

    total = _add_advised(sheet, given, flow, advice, drops[advice.friction], voids[advice.void])
    for method in FRICTION:
        label = working.by_method(fields.FRICTION_DROP, method)
        sheet.figure(f"dp_friction_pa.{method}", label, drops.get(method), "Pa")
    for method, fraction in voids.items():
        sheet.figure(f"void.{method}", working.by_method(fields.VOID_FRACTION, method), fraction)
    _add_velocities(sheet, flow, given.quality, voids[advice.void])
    _add_sweeps(sheet, given, flow, methods, drops[advice.friction], voids[advice.void])
    add_pattern(sheet, "pattern", Text("Flow pattern"), flow, given.quality, given.length_m)

    check_ranges(sheet, flow, given.quality, advice.friction, shown=FRICTION)
    if given.fluid and state:
        check_constant_properties(sheet, given.fluid, state, flow, given.quality, total)
    else:
        _check_own_fluids(sheet, flow, given.quality)
    return sheet.outcome(METHOD.format(friction=METHODS[advice.friction], void=METHODS[advice.void]), advice.reason)


def _flow(sheet: Worksheet, given: TwoPhaseInput, state: Saturation | None) -> Flow:
    bore = given.bore_mm / 1000
    sheet.let({"m": given.flow_kg_s, "D": bore})
    flux = sheet.step(fields.MASS_FLUX, "G = 4 · m / (π · D²)", given.flow_kg_s / section_m2(given.bore_mm), "kg/m²s")
    phases = saturated_pair(state) if state else _own_pair(given)
    return Flow(*phases, flux, bore, given.roughness_mm / 1000, given.inclination_deg)


def _own_pair(given: TwoPhaseInput) -> tuple[Fluid, Fluid, float]:
    liquid, gas = (
        Fluid(phase.density_kg_m3, phase.viscosity_pa_s) for phase in (needed(given.liquid), needed(given.gas))
    )
    fields.check_densities(liquid.density, gas.density)
    if gas.viscosity >= liquid.viscosity:
        cause = GAS_THICKER.format(gas=gas.viscosity, liquid=liquid.viscosity)
        raise refusal("gas-thicker-than-liquid", cause, "gas", "viscosity_pa_s")
    return liquid, gas, needed(given.surface_tension_n_m)


def _check_own_fluids(sheet: Worksheet, flow: Flow, quality: float) -> None:
    """Their speeds of sound are not known. In Wood's equation the Mach number is G √x / (ρg cg)."""
    sheet.remark("note", "unknown-pressure", UNKNOWN_PRESSURE)
    if (mach := flow.mass_flux * quality**0.5 / (flow.gas.density * AIR_SOUND_SPEED_MS)) > MOST_MACH:
        sheet.remark("out-of-range", "may-choke", MAY_CHOKE.format(percent=100 * mach))


def _add_advised(sheet: Worksheet, given: TwoPhaseInput, flow: Flow, advice: Advice, drop: float, void: float) -> float:
    sheet.part(Text("With the advised method"))
    sheet.let({"α": void, "Δz": flow.rise * given.length_m, "Δp_R": drop})
    weight = given.length_m * float(gravity_gradient(flow, np.array(void)))
    sheet.step(fields.GRAVITY_DROP, "Δp_z = (α · ρ_g + (1 − α) · ρ_l) · 9.81 · Δz", weight, "Pa")
    label = Text("Pressure drop")
    total = sheet.step(label, "Δp = Δp_R + Δp_z", drop + weight, "Pa")
    sheet.figure("dp_total_pa", label, total, "Pa", main=True)
    sheet.figure("advised_void", fields.VOID_FRACTION, void, main=True)
    label = Text("Advised method")
    sheet.figure("advised", label, advice.friction, main=True, shown=METHODS[advice.friction])
    sheet.figure("dp_gravity_pa", fields.GRAVITY_DROP, weight, "Pa")
    return total


def _add_velocities(sheet: Worksheet, flow: Flow, quality: float, void: float) -> None:
    gas, liquid = flow.superficial_velocities(quality)
    sheet.figure("mass_flux_kg_m2s", fields.MASS_FLUX, flow.mass_flux, "kg/m²s")
    sheet.figure("gas_velocity_ms", Text("Gas velocity"), gas / void if void > 0 else None, "m/s")
    actual = liquid / (1 - void) if void < 1 else None
    sheet.figure("liquid_velocity_ms", Text("Liquid velocity"), actual, "m/s")
    sheet.figure("superficial_gas_velocity_ms", GAS_VELOCITY, gas, "m/s")
    sheet.figure("superficial_liquid_velocity_ms", LIQUID_VELOCITY, liquid, "m/s")


def _add_sweeps(
    sheet: Worksheet, given: TwoPhaseInput, flow: Flow, methods: list[str], drop: float, void: float
) -> None:
    # The points crowd at both ends, where the curves are steep.
    qualities = (1 - np.cos(np.linspace(0, np.pi, 81))) / 2
    axis = Axis(fields.QUALITY, low=0, high=1)
    drops = (Series.of(METHODS[name], qualities, given.length_m * FRICTION[name](flow, qualities)) for name in methods)
    sheet.plot(
        Plot(
            Text("Friction by each method"),
            axis,
            Axis(fields.FRICTION_DROP, "Pa", low=0),
            (*drops, Series.of(THIS_CASE, [given.quality], [drop], "mark")),
        )
    )
    voids = (Series.of(METHODS[name], qualities, method(flow, qualities)) for name, method in VOID.items())
    sheet.plot(
        Plot(
            Text("Void fraction by each method"),
            axis,
            Axis(fields.VOID_FRACTION, low=0, high=1),
            (*voids, Series.of(THIS_CASE, [given.quality], [void], "mark")),
        )
    )


CALCULATOR = Calculator(
    name="two-phase",
    title=Text("Two-phase pressure drop"),
    summary=Text("Friction and void by four methods each, the one to trust, and the flow pattern."),
    subject=fields.SUBJECT,
    order=20,
    inputs=TwoPhaseInput,
    solve=solve,
    examples=(
        Example(
            Text("Wet steam at 10 bara in a level pipe"),
            {"flow_kg_s": 0.6, "quality": 0.1, "bore_mm": 50, "length_m": 10, "fluid": "water", "pressure_bara": 10},
        ),
        Example(
            Text("Air and water in a riser"),
            {
                "flow_kg_s": 0.8,
                "quality": 0.02,
                "bore_mm": 60,
                "length_m": 12,
                "inclination_deg": 90,
                "liquid": {"density_kg_m3": 998, "viscosity_pa_s": 0.001},
                "gas": {"density_kg_m3": 9.5, "viscosity_pa_s": 1.8e-5},
                "surface_tension_n_m": 0.072,
            },
        ),
    ),
    sources=(
        Text.same("Lockhart & Martinelli (1949); Chisholm (1973); Friedel (1979); Rouhani & Axelsson (1970)"),
        Text.same("Taitel & Dukler (1976); Taitel, Barnea & Dukler (1980)"),
        Text("All at second hand, and checked against the fluids library where it has them"),
    ),
)
