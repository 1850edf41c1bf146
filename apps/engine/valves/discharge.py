"""The mass flux of a medium through an ideal nozzle, with its working."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from apps.engine.calculators import Axis, Guide, Plot, Series, Worksheet
from apps.engine.constants import PA_PER_BAR, ZERO_C_IN_K
from apps.engine.inputs import refusal
from apps.engine.inputs.reader import MISSING
from apps.engine.properties import State, saturation, state
from apps.engine.text import Text

from .medium import Medium
from .nozzles import GAS_CONSTANT_J_KMOL_K, GasNozzle, LiquidNozzle, Nozzle, OmegaNozzle, SteamNozzle

KG_H_MM2 = 0.0036
"""One kg/m²s, in kg/h through a square millimetre."""
HOTTEST_STEAM_K = 1073.15
LOWEST_STEAM_BARA = 0.02

FLUX = Text("Ideal mass flux")
CRITICAL = Text("Critical pressure, absolute")
THROAT = Text("Throat pressure, absolute")
RATIO = Text("Pressure ratio at the throat")

METHODS = {
    "gas": Text("Isentropic nozzle (ISO 4126, API 520)"),
    "steam": Text("Isentropic expansion on the steam tables"),
    "liquid": Text("Liquid nozzle (ISO 4126, API 520)"),
    "two-phase": Text("Omega method (API 520)"),
    "flashing-liquid": Text("Omega method for subcooled liquid (API 520)"),
}
CHOKED = Text("The flow is choked: the back pressure is not above the critical {critical:.4g} bara.")
NOT_CHOKED = Text("The flow is not choked, so the back pressure sets it.")
NO_FLOW = Text(
    "The back pressure, {back:.6g} bara, is not below the relieving pressure, {inlet:.6g} bara, so nothing flows."
)
NOT_STEAM = Text(
    "At {pressure:.5g} bara water boils at {boiling:.2f} K, so at {temperature} K this is not steam. "
    "For saturated steam, leave the temperature out."
)
OFF_THE_STEAM_TABLES = Text("Steam is covered from {pressure} bara, and up to {temperature} K.").format(
    pressure=LOWEST_STEAM_BARA, temperature=HOTTEST_STEAM_K
)
TEMPERATURE_OR_QUALITY = Text("Give the temperature or the quality, not both.")
NO_EXPANSION = Text(
    "The density after flashing must be below the density at the inlet. If nothing flashes, choose the liquid phase."
)
ALREADY_BOILING = Text(
    "The saturation pressure is above the relieving pressure, {inlet:.6g} bara, so this already boils. "
    "Choose the two-phase mixture."
)
VERY_COLD = Text(
    "{kelvin} K is {celsius:.0f} °C. If you meant °C, add 273.15: too low a temperature overstates the flux."
)
_ISENTROPIC = (
    "p_c = p₁ · (2 / (k + 1))^(k / (k − 1))",
    "G = √(2 · 10^5 · p₁ · ρ₁ · k / (k − 1) · (η^(2 / k) − η^((k + 1) / k)))",
)
_ISOTHERMAL = "p_c = p₁ · exp(−0.5)", "G = η · √(−2 · 10^5 · p₁ · ρ₁ · ln(η))"
"""Their limits at k = 1."""
_IDEAL_UP_TO_BARA = 20
"""Our own threshold. Natural gas has Z = 0.96 there, which moves the flux by 2 %."""
Z_NEEDED = Text(
    "Z was left at 1, but at {pressure:.4g} bara no gas is ideal. Give Z at the inlet, or the result may be far off."
)
FAR_FROM_IDEAL = Text("With Z outside 0.8 to 1.1 the gas is far from ideal, and a constant k may misjudge the flux.")
VERY_WET = Text("Below a quality of 0.9 this is a two-phase flow, for which a valve's steam coefficient does not hold.")
STAYS_LIQUID = Text(
    "The liquid is taken not to boil on its way out. If it is hotter than its boiling point at the back pressure, "
    "choose “Liquid that flashes”."
)
NO_VISCOSITY = Text("No viscosity was given, so the liquid is taken to be as thin as water.")
HIGH_SUBCOOLING = Text("High subcooling: the liquid does not flash before the throat.")
LOW_SUBCOOLING = Text("Low subcooling: once the flow chokes, the liquid flashes before the throat.")


@dataclass(frozen=True)
class Discharge:
    nozzle: Nozzle
    back_pa: float

    @cached_property
    def flux_kg_m2_s(self) -> float:
        return self.nozzle.flux(self.back_pa)

    @property
    def throat_pa(self) -> float:
        return self.nozzle.throat_pa(self.back_pa)

    @property
    def choked(self) -> bool:
        return self.nozzle.critical_pa > 0 and self.back_pa <= self.nozzle.critical_pa

    @property
    def reason(self) -> Text:
        return CHOKED.format(critical=self.nozzle.critical_pa / PA_PER_BAR) if self.choked else NOT_CHOKED


def discharge(sheet: Worksheet, medium: Medium, inlet_bara: float, back_bara: float) -> Discharge:
    """Leaves the flux on the sheet as G."""
    if back_bara >= inlet_bara:
        raise refusal("back-pressure", NO_FLOW.format(back=back_bara, inlet=inlet_bara), "back_bara")
    sheet.let({"p₁": inlet_bara, "p₂": back_bara})
    law = {"gas": _gas, "steam": _steam, "liquid": _liquid}.get(medium.phase, _omega)
    return law(sheet, medium, inlet_bara * PA_PER_BAR, back_bara * PA_PER_BAR)


def describe_discharge(sheet: Worksheet, flow: Discharge) -> None:
    """Its figures, and the flux against the back pressure."""
    nozzle = flow.nozzle
    sheet.figure("choked", Text("Choked flow"), flow.choked)
    sheet.figure("mass_flux_kg_m2_s", FLUX, flow.flux_kg_m2_s, "kg/m²s")
    sheet.figure("throat_bara", THROAT, flow.throat_pa / PA_PER_BAR, "bara")
    backs = np.append(0, nozzle.inlet_pa - (nozzle.inlet_pa - nozzle.critical_pa) * np.linspace(1, 0, 40) ** 2)
    sheet.plot(
        Plot(
            Text("Mass flux against back pressure"),
            Axis(Text("Back pressure, absolute"), "bara"),
            Axis(FLUX, "kg/m²s", low=0),
            (
                Series.of(FLUX, backs / PA_PER_BAR, map(nozzle.flux, backs)),
                Series.of(
                    Text("This case", context="valves"), [flow.back_pa / PA_PER_BAR], [flow.flux_kg_m2_s], "mark"
                ),
            ),
            (Guide(CRITICAL, x=nozzle.critical_pa / PA_PER_BAR),) if nozzle.critical_pa else (),
        )
    )


def steam_at(pressure_pa: float, temperature_k: float | None, pressure_field: str, temperature_field: str) -> State:
    """Dry saturated steam, or superheated steam at a temperature."""
    if pressure_pa < LOWEST_STEAM_BARA * PA_PER_BAR:
        raise refusal("off-the-tables", OFF_THE_STEAM_TABLES, pressure_field)
    dry = saturation("water", pressure_pa, pressure_field).gas
    # The tables refuse a point this close to the saturation line.
    if temperature_k is None or abs(temperature_k - dry.temperature_k) < 0.01:
        return dry
    if temperature_k < dry.temperature_k:
        cause = NOT_STEAM.format(
            pressure=pressure_pa / PA_PER_BAR, boiling=dry.temperature_k, temperature=temperature_k
        )
        raise refusal("not-steam", cause, temperature_field)
    if temperature_k > HOTTEST_STEAM_K:
        raise refusal("off-the-tables", OFF_THE_STEAM_TABLES, temperature_field)
    return state("water", pressure_pa, temperature_k=temperature_k, field=temperature_field)


def _throat(sheet: Worksheet, flow: Discharge) -> None:
    sheet.step(THROAT, "p_t = max(p_c, p₂)", flow.throat_pa / PA_PER_BAR, "bara")


def _gas(sheet: Worksheet, gas: Medium, inlet_pa: float, back_pa: float) -> Discharge:
    assert gas.molar_mass
    assert gas.k
    if gas.temperature_k is None:
        raise refusal("missing", MISSING, "temperature_k")
    if gas.temperature_k < 200:
        sheet.remark(
            "warning", "very-cold", VERY_COLD.format(kelvin=gas.temperature_k, celsius=gas.temperature_k - ZERO_C_IN_K)
        )
    if gas.z == 1 and inlet_pa > _IDEAL_UP_TO_BARA * PA_PER_BAR:
        sheet.remark("warning", "z-needed", Z_NEEDED.format(pressure=inlet_pa / PA_PER_BAR))
    if not 0.8 <= gas.z <= 1.1:
        sheet.remark("out-of-range", "far-from-ideal", FAR_FROM_IDEAL)
    sheet.let({"T": gas.temperature_k, "M": gas.molar_mass, "k": gas.k, "Z": gas.z, "R": GAS_CONSTANT_J_KMOL_K})
    density = sheet.step(
        Text("Density at the inlet"),
        "ρ₁ = 10^5 · p₁ · M / (Z · R · T)",
        inlet_pa * gas.molar_mass / (gas.z * GAS_CONSTANT_J_KMOL_K * gas.temperature_k),
        "kg/m³",
    )
    flow = Discharge(GasNozzle(inlet_pa, density, gas.k), back_pa)
    critical, equation = _ISOTHERMAL if gas.k == 1 else _ISENTROPIC
    sheet.step(CRITICAL, critical, flow.nozzle.critical_pa / PA_PER_BAR, "bara")
    _throat(sheet, flow)
    sheet.step(RATIO, "η = p_t / p₁", flow.throat_pa / inlet_pa)
    sheet.step(FLUX, equation, flow.flux_kg_m2_s, "kg/m²s")
    return flow


def _steam(sheet: Worksheet, steam: Medium, inlet_pa: float, back_pa: float) -> Discharge:
    if steam.temperature_k is not None and steam.quality is not None:
        raise refusal("temperature-and-quality", TEMPERATURE_OR_QUALITY, "quality")
    inlet = steam_at(inlet_pa, steam.temperature_k, "relieving_bara", "temperature_k")
    if steam.quality is not None:
        inlet = state("water", inlet_pa, quality=steam.quality, field="relieving_bara")
        if steam.quality < 0.9:
            sheet.remark("out-of-range", "very-wet", VERY_WET)
    nozzle = SteamNozzle(inlet_pa, inlet)
    flow = Discharge(nozzle, back_pa)
    density, fall = nozzle.expanded(flow.throat_pa)
    entropy = Text("Entropy at the inlet (IF97)")
    sheet.step(entropy, "s₁", inlet.entropy_j_kg_k, "J/(kg·K)")
    greatest = Text("Absolute pressure of the greatest flux at s₁")
    sheet.step(greatest, "p_c", nozzle.critical_pa / PA_PER_BAR, "bara")
    _throat(sheet, flow)
    sheet.step(Text("Density at the throat (IF97)"), "ρ_t", density, "kg/m³")
    sheet.step(Text("Fall in enthalpy, ∫ v dp (IF97)"), "Δh", fall, "J/kg")
    sheet.step(FLUX, "G = ρ_t · √(2 · Δh)", flow.flux_kg_m2_s, "kg/m²s")
    return flow


def _liquid(sheet: Worksheet, liquid: Medium, inlet_pa: float, back_pa: float) -> Discharge:
    assert liquid.density_kg_m3
    flow = Discharge(LiquidNozzle(inlet_pa, liquid.density_kg_m3), back_pa)
    sheet.let({"ρ₁": liquid.density_kg_m3})
    sheet.step(FLUX, "G = √(2 · 10^5 · ρ₁ · (p₁ − p₂))", flow.flux_kg_m2_s, "kg/m²s")
    sheet.remark("note", "stays-liquid", STAYS_LIQUID)
    if liquid.viscosity_pa_s is None:
        sheet.remark("note", "no-viscosity", NO_VISCOSITY)
    return flow


def _omega(sheet: Worksheet, mixture: Medium, inlet_pa: float, back_pa: float) -> Discharge:
    density, flashed = mixture.density_kg_m3, mixture.density_90_kg_m3
    assert density
    assert flashed
    if flashed >= density:
        raise refusal("no-expansion", NO_EXPANSION, "density_90_kg_m3")
    flash_pa = inlet_pa if mixture.saturation_bara is None else mixture.saturation_bara * PA_PER_BAR
    if flash_pa > inlet_pa:
        raise refusal("already-boiling", ALREADY_BOILING.format(inlet=inlet_pa / PA_PER_BAR), "saturation_bara")
    sheet.let({"ρ₁": density, "ρ₉": flashed, "p_s": flash_pa / PA_PER_BAR})
    omega = sheet.step(Text("Omega"), "ω = 9 · (ρ₁ / ρ₉ − 1)", 9 * (density / flashed - 1))
    nozzle = OmegaNozzle(inlet_pa, density, omega, flash_pa)
    flow = Discharge(nozzle, back_pa)
    if mixture.phase == "flashing-liquid":
        _subcooling(sheet, nozzle)
    greatest = Text("Absolute pressure of the greatest flux, dG/dp = 0")
    sheet.step(greatest, "p_c", nozzle.critical_pa / PA_PER_BAR, "bara")
    _throat(sheet, flow)
    sheet.step(RATIO, "η = p_t / p₁", flow.throat_pa / inlet_pa)
    if flow.throat_pa >= flash_pa:
        equation = "G = √(2 · 10^5 · ρ₁ · (p₁ − p_t))"
    elif mixture.phase == "two-phase":
        equation = "G = √(2 · 10^5 · p₁ · ρ₁ · (ω · ln(1 / η) − (ω − 1) · (1 − η))) / (ω · (1 / η − 1) + 1)"
    else:
        equation = (
            "G = √(2 · 10^5 · p₁ · ρ₁ · (1 − η_s + ω · η_s · ln(η_s / η) − (ω − 1) · (η_s − η)))"
            " / (ω · (η_s / η − 1) + 1)"
        )
    sheet.step(FLUX, equation, flow.flux_kg_m2_s, "kg/m²s")
    return flow


def _subcooling(sheet: Worksheet, nozzle: OmegaNozzle) -> None:
    ratio = sheet.step(Text("Saturation ratio"), "η_s = p_s / p₁", nozzle.flash_pa / nozzle.inlet_pa)
    transition = Text("Ratio that parts high from low subcooling")
    if ratio < sheet.step(transition, "η_st = 2 · ω / (1 + 2 · ω)", nozzle.transition_ratio):
        sheet.remark("note", "high-subcooling", HIGH_SUBCOOLING)
    else:
        sheet.remark("note", "low-subcooling", LOW_SUBCOOLING)
