"""What the two-phase calculators say about a named fluid: its properties, and where constant ones stop holding."""

import numpy as np

from apps.engine.calculators import Worksheet
from apps.engine.constants import PA_PER_BAR
from apps.engine.inputs import InputError
from apps.engine.properties import Saturation, pressure_limits_pa, saturation
from apps.engine.text import Text

from .flow import Flow
from .sound import SaturationSlopes

NEAR_CRITICAL = 0.95
MOST_PRESSURE_CHANGE = 0.1
MOST_VOLUME_CHANGE = 0.2
MOST_GLIDE_K = 1.0

CRITICAL = Text(
    "The pressure is within 5 % of the critical point, where the properties change too fast for these methods."
)
GLIDE = Text(
    "This blend boils over a range of {glide:.1f} K. It is treated as one fluid, with its liquid at the bubble point "
    "and its gas at the dew point."
)
LARGE_DROP = Text(
    "The pressure changes by {percent:.0f} % along the pipe, but the properties are held constant, which suits 10 % at "
    "most. The real drop can be much larger."
)
FLASHES = Text(
    "The change of pressure alone takes the quality from {inlet:.2g} to {outlet:.2g}, and changes the volume by "
    "{percent:+.0f} %. The method leaves that out: calculate the pipe in shorter lengths."
)
LEAVES_THE_TABLES = Text("At the outlet's pressure there is no saturated state in the property tables.")
CHOKED = Text(
    "The flow may choke: in equilibrium this mixture passes at most {most:.0f} kg/m²s, and {flux:.0f} is asked."
)


def look_up(sheet: Worksheet, fluid: str, pressure_bara: float) -> Saturation:
    state = saturation(fluid, pressure_bara * PA_PER_BAR)
    sheet.step(Text("Saturation temperature"), "T_sat", state.temperature_k, "K")
    sheet.step(Text("Density of the liquid"), "ρ_l", state.liquid.density_kg_m3, "kg/m³")
    sheet.step(Text("Density of the gas"), "ρ_g", state.gas.density_kg_m3, "kg/m³")
    if state.pressure_pa > NEAR_CRITICAL * pressure_limits_pa(fluid)[1]:
        sheet.remark("out-of-range", "near-critical-point", CRITICAL)
    if (glide := state.gas.temperature_k - state.liquid.temperature_k) > MOST_GLIDE_K:
        sheet.remark("warning", "glide", GLIDE.format(glide=glide))
    return state


def look_up_for_flow(sheet: Worksheet, fluid: str, pressure_bara: float) -> Saturation:
    state = look_up(sheet, fluid, pressure_bara)
    sheet.step(Text("Viscosity of the liquid"), "μ_l", state.liquid.viscosity_pa_s, "Pa·s")
    sheet.step(Text("Viscosity of the gas"), "μ_g", state.gas.viscosity_pa_s, "Pa·s")
    sheet.step(Text("Surface tension"), "σ", state.surface_tension_n_m, "N/m")
    return state


def check_constant_properties(
    sheet: Worksheet, fluid: str, state: Saturation, flow: Flow, quality: float, drop_pa: float
) -> None:
    if (change := abs(drop_pa) / state.pressure_pa) > MOST_PRESSURE_CHANGE:
        sheet.remark("out-of-range", "large-pressure-change", LARGE_DROP.format(percent=100 * change))
    else:
        _check_flashing(sheet, fluid, state, quality, drop_pa)
    most = float(SaturationSlopes(fluid, state.pressure_pa).choking_flux(np.array(quality)))
    if not flow.mass_flux <= most:
        sheet.remark("out-of-range", "choked", CHOKED.format(most=most, flux=flow.mass_flux))


def _check_flashing(sheet: Worksheet, fluid: str, inlet: Saturation, quality: float, drop_pa: float) -> None:
    """At a low quality, a small drop flashes off more vapour than there was."""
    try:
        outlet = saturation(fluid, inlet.pressure_pa - drop_pa)
    except InputError:
        sheet.remark("out-of-range", "leaves-the-tables", LEAVES_THE_TABLES)
        return
    enthalpy = inlet.liquid.enthalpy_j_kg + quality * inlet.latent_heat_j_kg
    flashed = min(max((enthalpy - outlet.liquid.enthalpy_j_kg) / outlet.latent_heat_j_kg, 0), 1)
    if abs(change := _volume(outlet, flashed) / _volume(inlet, quality) - 1) > MOST_VOLUME_CHANGE:
        sheet.remark("out-of-range", "flashing", FLASHES.format(inlet=quality, outlet=flashed, percent=100 * change))


def _volume(state: Saturation, quality: float) -> float:
    return quality / state.gas.density_kg_m3 + (1 - quality) / state.liquid.density_kg_m3
