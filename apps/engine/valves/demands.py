"""What each scenario asks of a valve. The calculators and the selection all take their formulas from here."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from apps.engine.calculators import Worksheet
from apps.engine.constants import ATMOSPHERE_BAR, PA_PER_BAR
from apps.engine.inputs import InputError, refusal
from apps.engine.properties import saturation
from apps.engine.text import Text

from .discharge import KG_H_MM2, discharge, steam_at
from .medium import Medium
from .terms import NEED, RELIEVING

Service = Literal["steam", "gas", "liquid", "heater-water", "two-phase"]
"""Which of a valve's coefficients counts. For `heater-water`, PN-76/B-02440 derives one if the maker gives none."""

LIQUID_SHARE_OF_ALPHA = 0.35
HEATER_OVERPRESSURE = 0.1
PSI_SATURATED, PSI_SUPERHEATED = 0.449, 0.473
BOILING_WATER_KG_M3 = 958
STEAM_CHOKES_BELOW = 0.577

EXPANSION = Text("Expansion")
INFLOW = Text("Inflow of heating water")
STEAM_INFLOW = Text("Inflow of steam")
BURST_COIL = Text("Burst coil")
BOILING = Text("Boiling after a failed thermostat")
FAILED_REDUCER = Text("Failed reducing valve")
GIVEN_FLOW = Text("Given flow")
PER_AREA = Text("Ideal flow through each mm²")

UNCONFIRMED_B = Text(
    "The factor b = {b} is unconfirmed: it could not be checked against PN-76/B-02440. You can give your own."
)
UNCONFIRMED_STEAM = Text(
    "The formulas for steam heating, and ψ = {psi}, are unconfirmed: they could not be checked against PN-76/B-02440."
)
STEAM_TOO_HIGH = Text(
    "The steam, at {heating} barg, is not below the setting, {set} barg. Fit a reducing valve before the coil."
)
WATER_FLASHES = Text(
    "Water of {density} kg/m³ is hotter than 100 °C. It flashes in the valve, which then passes less than these "
    "formulas give. Size it as a liquid that flashes too."
)
STEAM_NOT_CHOKED = Text(
    "The formula for steam heating is for choked flow. Against this back pressure the valve passes less."
)
NO_FAULT_FLOW = Text(
    "The relieving pressure, {relieving:.4g} bara, is not below the upstream pressure, {upstream:.4g} bara, so the "
    "method gives no flow. Check the two settings, and give the upstream valve's overpressure."
)
UPSTREAM_OVERPRESSURE_LEFT_OUT = Text(
    "The method leaves out the upstream valve's own overpressure, which would raise the flow. Give it to include it."
)


@dataclass(frozen=True)
class Setting:
    set_barg: float
    overpressure: float
    back_barg: float = 0.0

    @property
    def relieving_barg(self) -> float:
        return self.set_barg * (1 + self.overpressure)

    @property
    def relieving_bara(self) -> float:
        return self.relieving_barg + ATMOSPHERE_BAR


@dataclass(frozen=True)
class Demand:
    """A valve of area A and coefficient K meets it when K · A · `flux_kg_h_mm2` reaches `need_kg_h`."""

    label: Text
    need_kg_h: float
    flux_kg_h_mm2: float
    service: Service
    viscosity_pa_s: float | None = None
    unlike_tables: bool = False
    """Steam that is superheated or meets a back pressure, which a maker's table does not allow for."""


# Each function below leaves the need on the sheet as W, and the ideal flow through a square millimetre as q.


def expansion(sheet: Worksheet, setting: Setting, volume_l: float, density: float) -> Demand:
    sheet.let({"V": volume_l})
    need = sheet.step(NEED, "W = 0.16 · V", 0.16 * volume_l, "kg/h")
    return Demand(EXPANSION, need, _heater_flux(sheet, setting, density), "heater-water")


def water_inflow(
    sheet: Worksheet,
    setting: Setting,
    coil_mm2: float,
    heating_barg: float,
    density: float,
    heating_density: float | None,
    b: float | None,
) -> Demand:
    """For heating water at a pressure above the setting."""
    difference = heating_barg - setting.set_barg
    b = b or (1 if round(difference, 9) <= 5 else 2)
    heating_density = heating_density or density
    sheet.remark("unconfirmed", "factor-b", UNCONFIRMED_B.format(b=b))
    sheet.let({"b": b, "F": coil_mm2, "p₃": heating_barg, "p_set": setting.set_barg, "γ₁": heating_density})
    need = 1.59 * b * coil_mm2 * math.sqrt(difference * heating_density)
    sheet.step(NEED, "W = 1.59 · b · F · √((p₃ − p_set) · γ₁)", need, "kg/h")
    return Demand(INFLOW, need, _heater_flux(sheet, setting, density), "heater-water")


def steam_inflow(
    sheet: Worksheet,
    setting: Setting,
    coil_mm2: float,
    heating_barg: float,
    temperature_k: float | None = None,
    psi: float | None = None,
) -> Demand:
    if heating_barg >= setting.set_barg:
        cause = STEAM_TOO_HIGH.format(heating=heating_barg, set=setting.set_barg)
        raise refusal("steam-above-setting", cause, "heating_barg")
    psi = psi or (PSI_SATURATED if temperature_k is None else PSI_SUPERHEATED)
    sheet.remark("unconfirmed", "steam-heating", UNCONFIRMED_STEAM.format(psi=psi))
    sheet.let({"ψ": psi, "F": coil_mm2, "p_set": setting.set_barg})
    pressure = sheet.step(RELIEVING, "p = 1.1 · p_set + 1", 1.1 * setting.set_barg + 1, "bara")
    if setting.back_barg + ATMOSPHERE_BAR > STEAM_CHOKES_BELOW * pressure:
        sheet.remark("out-of-range", "steam-not-choked", STEAM_NOT_CHOKED)
    steam = steam_at(pressure * PA_PER_BAR, temperature_k, "set_barg", "steam_temperature_k")
    volume = Text("Specific volume of the steam (IF97)")
    sheet.step(volume, "v", 1 / steam.density_kg_m3, "m³/kg")
    flux = 1.59 * psi * math.sqrt(pressure * steam.density_kg_m3)
    sheet.step(PER_AREA, "q = 1.59 · ψ · √(p / v)", flux, "kg/(h·mm²)")
    return Demand(STEAM_INFLOW, sheet.step(NEED, "W = F · q", coil_mm2 * flux, "kg/h"), flux, "steam")


def burst_coil(sheet: Worksheet, setting: Setting, coil_mm2: float, heating_barg: float, density: float) -> Demand:
    sheet.let({"F": coil_mm2, "p₃": heating_barg, "p_set": setting.set_barg, "γ": density})
    across = Text("Pressure difference across the coil")
    difference = sheet.step(across, "Δp = |p_set − p₃| / 10", abs(setting.set_barg - heating_barg) / 10, "MPa")
    need = sheet.step(NEED, "W = 5.03 · F · √(Δp · γ)", coil_mm2 * _burst_flux(difference, density), "kg/h")
    return burst_relief(sheet, setting, need, density)


def burst_relief(sheet: Worksheet, setting: Setting, need_kg_h: float, density: float, symbol: str = "p_set") -> Demand:
    """The flow of a burst coil, let out by a valve at `setting`."""
    sheet.let({"W": need_kg_h, symbol: setting.set_barg, "p₂": setting.back_barg, "γ": density})
    _check_stays_liquid(sheet, density)
    flux = _burst_flux((setting.set_barg - setting.back_barg) / 10, density)
    sheet.step(PER_AREA, f"q = 5.03 · √(({symbol} − p₂) / 10 · γ)", flux, "kg/(h·mm²)")
    return Demand(BURST_COIL, need_kg_h, flux, "heater-water")


def boiling(sheet: Worksheet, setting: Setting, power_kw: float) -> Demand:
    _relieving_pressure(sheet, setting)
    latent = saturation("water", setting.relieving_bara * PA_PER_BAR, "set_barg").latent_heat_j_kg / 1000
    sheet.let({"Q": power_kw})
    sheet.step(Text("Latent heat (IF97)"), "r", latent, "kJ/kg")
    need = sheet.step(NEED, "W = 3600 · Q / r", 3600 * power_kw / latent, "kg/h")
    return _through_nozzle(sheet, setting, BOILING, need, Medium(phase="steam"))


def failed_reducer(
    sheet: Worksheet, setting: Setting, kv: float, upstream_set_barg: float, upstream_overpressure: float
) -> Demand:
    sheet.let({"K_v": kv, "p_u": upstream_set_barg, "a_u": upstream_overpressure})
    upstream = sheet.step(
        Text("Upstream pressure, absolute"),
        "p₀ = p_u · (1 + a_u) + 1.01325",
        Setting(upstream_set_barg, upstream_overpressure).relieving_bara,
        "bara",
    )
    relieving = _relieving_pressure(sheet, setting)
    drop = sheet.step(Text("Pressure drop ratio"), "χ = (p₀ − p₁) / p₀", 1 - relieving / upstream)
    opening = 1 - 5.67 * max(0.42 - drop, 0) ** 2
    if opening <= 0:
        raise refusal(
            "no-fault-flow", NO_FAULT_FLOW.format(relieving=relieving, upstream=upstream), "upstream_set_barg"
        )
    equation = "W = 12 · K_v · p₀" + (" · √(1 − 5.67 · (0.42 − χ)²)" if drop < 0.42 else "")
    need = sheet.step(NEED, equation, 12 * kv * upstream * math.sqrt(opening), "kg/h")
    if not upstream_overpressure:
        sheet.remark("note", "upstream-overpressure", UPSTREAM_OVERPRESSURE_LEFT_OUT)
    return _through_nozzle(sheet, setting, FAILED_REDUCER, need, Medium(phase="steam"))


def given_flow(sheet: Worksheet, setting: Setting, flow_kg_h: float, medium: Medium) -> Demand:
    sheet.step(NEED, "W", flow_kg_h, "kg/h")
    _relieving_pressure(sheet, setting)
    return _through_nozzle(sheet, setting, GIVEN_FLOW, flow_kg_h, medium)


def _relieving_pressure(sheet: Worksheet, setting: Setting) -> float:
    sheet.let({"p_set": setting.set_barg, "a": setting.overpressure})
    return sheet.step(RELIEVING, "p₁ = p_set · (1 + a) + 1.01325", setting.relieving_bara, "bara")


def _through_nozzle(sheet: Worksheet, setting: Setting, label: Text, need_kg_h: float, medium: Medium) -> Demand:
    try:
        flow = discharge(sheet, medium, setting.relieving_bara, setting.back_barg + ATMOSPHERE_BAR)
    except InputError as error:
        raise InputError(
            replace(fault, path=("set_barg",)) if fault.path == ("relieving_bara",) else fault for fault in error.faults
        ) from error
    flux = sheet.step(PER_AREA, "q = 0.0036 · G", KG_H_MM2 * flow.flux_kg_m2_s, "kg/(h·mm²)")
    service: Service = "liquid" if medium.phase == "flashing-liquid" else medium.phase
    unlike_tables = service == "steam" and bool(medium.temperature_k or setting.back_barg)
    return Demand(label, need_kg_h, flux, service, medium.viscosity_pa_s, unlike_tables)


def tabled_steam_flux(setting: Setting) -> float:
    """The ideal flow through a square millimetre in the conditions of a maker's table: dry steam, into the air."""
    return KG_H_MM2 * discharge(Worksheet(), Medium(phase="steam"), setting.relieving_bara, ATMOSPHERE_BAR).flux_kg_m2_s


def _check_stays_liquid(sheet: Worksheet, density: float) -> None:
    if density < BOILING_WATER_KG_M3:
        sheet.remark("out-of-range", "water-flashes", WATER_FLASHES.format(density=density))


def _heater_flux(sheet: Worksheet, setting: Setting, density: float) -> float:
    _check_stays_liquid(sheet, density)
    factor = 1 + min(setting.overpressure, HEATER_OVERPRESSURE)
    sheet.let({"p_set": setting.set_barg, "p₂": setting.back_barg, "γ": density})
    flux = 1.59 * math.sqrt((factor * setting.set_barg - setting.back_barg) * density)
    return sheet.step(PER_AREA, f"q = 1.59 · √(({factor:g} · p_set − p₂) · γ)", flux, "kg/(h·mm²)")


def _burst_flux(difference_mpa: float, density: float) -> float:
    return 5.03 * math.sqrt(difference_mpa * density)
