from typing import Annotated

import numpy as np

from apps.engine.calculators import Axis, Calculator, Column, Example, Outcome, Plot, Series, Worksheet
from apps.engine.calculators.pipe_fields import Bore, Length, Roughness, check_roughness
from apps.engine.constants import PA_PER_BAR
from apps.engine.inputs import Record, described, refusal
from apps.engine.properties import FLUIDS, FluidName, Saturation
from apps.engine.text import Text

from . import fields
from .advice import METHODS, advise, advise_separated
from .flow import Flow, saturated_pair
from .fluid_sheet import check_constant_properties, look_up_for_flow
from .friction import mcadams_viscosity
from .pattern_sheet import HAMMERING, add_pattern, patterns_along
from .ranges import check_ranges
from .tube import STATIONS, Profile, homogeneous_profile, separated_profile

MODELS = {"homogeneous": METHODS["homogeneous"], "separated": Text("Separated")}
EXIT_QUALITY = Text("Quality at the exit")
EXIT_VOID = Text("Void at the exit")
INTEGRATED = Text("{part}, integrated ({method})")
SUM = "Δp = Δp_R + Δp_z + Δp_a"
ACCELERATION = Text("Acceleration")
TOTAL = Text("Pressure drop")
POSITION = Text("Distance from the inlet")
PRESSURE = Text("Pressure")

METHOD = Text("Homogeneous model in closed form; separated model with {friction} and Rouhani–Axelsson")
REASON = Text("Advised: {model}. {reason}")
DRIES_OUT = Text(
    "The tube dries out {dry:.4g} m from its inlet, and it is {length} m long. Lower the heat flux to well below "
    "{most:.4g} kW/m², or raise the mass flux."
)
NO_PRESSURE_LEFT = Text(
    "The tube would lose {drop:.4g} bar, more than the {pressure} bara at its inlet, so this flow cannot pass."
)
NO_CRITICAL_FLUX = Text(
    "The critical heat flux was not checked. A real wall can dry out and overheat well before the quality reaches 1."
)
DRY_CROWN = Text("The flow is stratified, so the top of the tube runs dry and can overheat.")
SLUGS_UPSTREAM = Text("The flow passes through slug or churn flow, which pulsates and can hammer.")
STRETCH = Text("From {start:.2f} to {end:.2f} m: {what}")


class HeatedTubeInput(Record, frozen=True, kw_only=True):
    fluid: Annotated[FluidName, described(fields.FLUID, choices=FLUIDS)] = "water"
    pressure_bara: fields.Pressure
    mass_flux_kg_m2s: Annotated[float, described(fields.MASS_FLUX, "kg/m²s", ge=0.01, le=1e5)]
    heat_flux_kw_m2: Annotated[float, described(Text("Heat flux on the inside wall"), "kW/m²", gt=0)]
    bore_mm: Bore
    length_m: Length
    inclination_deg: fields.Inclination
    roughness_mm: Roughness = 0
    fanning_factor: (
        Annotated[
            float,
            described(
                Text("Fanning friction factor f"),
                help=Text("A quarter of Darcy's λ, for the homogeneous model only. Colebrook's unless given."),
                gt=0,
                le=1,
            ),
        ]
        | None
    ) = None


def solve(given: HeatedTubeInput) -> Outcome:
    sheet = Worksheet()
    check_roughness(given.roughness_mm, given.bore_mm)
    state = look_up_for_flow(sheet, given.fluid, given.pressure_bara)
    bore, roughness = given.bore_mm / 1000, given.roughness_mm / 1000
    flow = Flow(*saturated_pair(state), given.mass_flux_kg_m2s, bore, roughness, given.inclination_deg)
    quality = _exit_quality(sheet, given, flow, state)
    advice, separated = advise(flow), advise_separated(flow)
    profiles = {
        "homogeneous": _homogeneous(sheet, given, flow, quality),
        "separated": _separated(sheet, given, flow, quality, separated.friction),
    }
    model = "homogeneous" if advice.friction == "homogeneous" else "separated"
    drop = float(profiles[model].total[-1])
    if drop >= state.pressure_pa:
        cause = NO_PRESSURE_LEFT.format(drop=drop / PA_PER_BAR, pressure=given.pressure_bara)
        raise refusal("no-pressure-left", cause, "mass_flux_kg_m2s")

    sheet.figure("dp_total_pa", TOTAL, drop, "Pa", main=True)
    sheet.figure("exit_quality", EXIT_QUALITY, quality, main=True)
    sheet.figure("advised", Text("Advised model"), model, shown=MODELS[model])
    for name, profile in profiles.items():
        _add_exit(sheet, name, profile)
    _add_profiles(sheet, given, quality, profiles)
    label = Text("Flow pattern at the exit")
    add_pattern(sheet, "exit_pattern", label, flow, quality, given.length_m)
    _warn_along(sheet, flow, quality, given.length_m)
    check_ranges(sheet, flow, quality, advice.friction, shown=[separated.friction])
    check_constant_properties(sheet, given.fluid, state, flow, quality, drop)
    sheet.remark("warning", "critical-heat-flux", NO_CRITICAL_FLUX)
    return sheet.outcome(
        METHOD.format(friction=METHODS[separated.friction]), REASON.format(model=MODELS[model], reason=advice.reason)
    )


def _exit_quality(sheet: Worksheet, given: HeatedTubeInput, flow: Flow, state: Saturation) -> float:
    heat_flux = 1000 * given.heat_flux_kw_m2
    sheet.let({"q": heat_flux, "L": given.length_m, "G": flow.mass_flux, "D": flow.bore})
    latent = sheet.step(Text("Latent heat"), "h_lg", state.latent_heat_j_kg, "J/kg")
    quality = 4 * heat_flux * given.length_m / (flow.mass_flux * flow.bore * latent)
    if quality >= 1:
        dry, most = given.length_m / quality, given.heat_flux_kw_m2 / quality
        raise refusal("dries-out", DRIES_OUT.format(dry=dry, length=given.length_m, most=most), "heat_flux_kw_m2")
    return sheet.step(EXIT_QUALITY, "x = 4 · q · L / (G · D · h_lg)", quality)


def _homogeneous(sheet: Worksheet, given: HeatedTubeInput, flow: Flow, quality: float) -> Profile:
    sheet.part(MODELS["homogeneous"])
    if given.fanning_factor:
        fanning = given.fanning_factor
        sheet.let({"f": fanning})
    else:
        label = Text("Fanning factor at mid-length (Colebrook)")
        fanning = sheet.step(label, "f", float(flow.darcy(mcadams_viscosity(flow, np.array(quality / 2)))) / 4)
    profile = homogeneous_profile(flow, given.length_m, quality, fanning)
    sheet.let({"Δz": flow.rise * given.length_m})
    label = Text("Gain in volume on evaporation")
    sheet.step(label, "v_lg = 1 / ρ_g − 1 / ρ_l", 1 / flow.gas.density - 1 / flow.liquid.density, "m³/kg")
    for part, equation, drops in (
        (fields.FRICTION_DROP, "Δp_R = 2 · f · G² · L / D · (1 / ρ_l + x · v_lg / 2)", profile.friction),
        (fields.GRAVITY_DROP, "Δp_z = 9.81 · Δz · ln(1 + x · v_lg · ρ_l) / (x · v_lg)", profile.gravity),
        (ACCELERATION, "Δp_a = G² · x · v_lg", profile.acceleration),
    ):
        sheet.step(part, equation, drops[-1], "Pa")
    sheet.step(TOTAL, SUM, profile.total[-1], "Pa")
    return profile


def _separated(sheet: Worksheet, given: HeatedTubeInput, flow: Flow, quality: float, method: str) -> Profile:
    sheet.part(MODELS["separated"])
    profile = separated_profile(flow, given.length_m, quality, method)
    sheet.step(INTEGRATED.format(part=fields.FRICTION_DROP, method=METHODS[method]), "Δp_R", profile.friction[-1], "Pa")
    weight = INTEGRATED.format(part=fields.GRAVITY_DROP, method=METHODS["rouhani-axelsson"])
    sheet.step(weight, "Δp_z", profile.gravity[-1], "Pa")
    sheet.step(EXIT_VOID, "α", profile.void[-1])
    equation = "Δp_a = G² · (x² / (ρ_g · α) + (1 − x)² / (ρ_l · (1 − α)) − 1 / ρ_l)"
    sheet.step(ACCELERATION, equation, profile.acceleration[-1], "Pa")
    sheet.step(TOTAL, SUM, profile.total[-1], "Pa")
    return profile


def _warn_along(sheet: Worksheet, flow: Flow, exit_quality: float, length_m: float) -> None:
    """A harmless pattern at the exit says nothing of those that the flow went through."""
    # In the first bore of its length, the map takes a mere thread of vapour for stratified flow.
    stations = STATIONS[min(flow.bore / length_m, 1) <= STATIONS]
    if (patterns := patterns_along(flow, exit_quality * stations, length_m)) is None:
        return
    for code, names, what in (
        ("dry-crown", ("stratified-smooth", "stratified-wavy"), DRY_CROWN),
        ("slugs-upstream", () if patterns[-1] in HAMMERING else HAMMERING, SLUGS_UPSTREAM),
    ):
        if (places := length_m * stations[np.isin(patterns, names)]).size:
            sheet.remark("warning", code, STRETCH.format(start=places[0], end=places[-1], what=what))


def _of_model(model: str, quantity: Text) -> Text:
    return Text.join([MODELS[model], quantity], ": ")


def _add_exit(sheet: Worksheet, model: str, profile: Profile) -> None:
    for key, label, values, unit in (
        ("dp_friction_pa", fields.FRICTION_DROP, profile.friction, "Pa"),
        ("dp_gravity_pa", fields.GRAVITY_DROP, profile.gravity, "Pa"),
        ("dp_acceleration_pa", ACCELERATION, profile.acceleration, "Pa"),
        ("dp_total_pa", TOTAL, profile.total, "Pa"),
        ("exit_void", EXIT_VOID, profile.void, ""),
    ):
        sheet.figure(f"{model}.{key}", _of_model(model, label), values[-1], unit)


def _add_profiles(sheet: Worksheet, given: HeatedTubeInput, quality: float, profiles: dict[str, Profile]) -> None:
    position = given.length_m * STATIONS
    tenths = np.searchsorted(STATIONS, np.arange(11) / 10)
    for model, profile in profiles.items():
        along = (position, quality * STATIONS, profile.void, profile.friction, profile.gravity, profile.acceleration)
        sheet.table(
            f"{model}_profile",
            _of_model(model, Text("along the tube")),
            (
                Column("position_m", POSITION, "m"),
                Column("quality", fields.QUALITY),
                Column("void", fields.VOID_FRACTION),
                Column("dp_friction_pa", fields.FRICTION_DROP, "Pa"),
                Column("dp_gravity_pa", fields.GRAVITY_DROP, "Pa"),
                Column("dp_acceleration_pa", ACCELERATION, "Pa"),
            ),
            np.column_stack(along)[tenths],
        )

    drawn = np.r_[0 : len(STATIONS) - 1 : 5, -1]
    axis = Axis(POSITION, "m", low=0, high=given.length_m)
    pressures = (
        Series.of(MODELS[model], position[drawn], given.pressure_bara - profile.total[drawn] / PA_PER_BAR)
        for model, profile in profiles.items()
    )
    title = Text("Pressure along the tube")
    sheet.plot(Plot(title, axis, Axis(PRESSURE, "bara"), tuple(pressures)))
    voids = (
        Series.of(_of_model(model, fields.VOID_FRACTION), position[drawn], profile.void[drawn])
        for model, profile in profiles.items()
    )
    sheet.plot(
        Plot(
            Text("Quality and void along the tube"),
            axis,
            Axis(Text("Fraction"), low=0, high=1),
            (*voids, Series.of(fields.QUALITY, [0, given.length_m], [0, quality], "dashed")),
        )
    )


CALCULATOR = Calculator(
    name="heated-tube",
    title=Text("Heated tube"),
    summary=Text("Friction, gravity and acceleration along a tube in which saturated liquid boils."),
    subject=fields.SUBJECT,
    order=21,
    inputs=HeatedTubeInput,
    solve=solve,
    examples=(
        Example(
            Text("A boiler tube at 10 bara"),
            {
                "fluid": "water",
                "pressure_bara": 10,
                "mass_flux_kg_m2s": 500,
                "heat_flux_kw_m2": 200,
                "bore_mm": 25,
                "length_m": 4,
                "inclination_deg": 90,
                "fanning_factor": 0.005,
            },
        ),
        Example(
            Text("An R134a evaporator"),
            {
                "fluid": "R134a",
                "pressure_bara": 3.5,
                "mass_flux_kg_m2s": 250,
                "heat_flux_kw_m2": 15,
                "bore_mm": 10,
                "length_m": 5,
                "inclination_deg": 0,
            },
        ),
    ),
    sources=(
        Text("The one-dimensional momentum balance, with Friedel (1979) and Rouhani & Axelsson (1970) at second hand"),
    ),
)
