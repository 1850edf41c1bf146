from typing import Annotated

from apps.engine.calculators import Calculator, Example, Outcome, Worksheet, heading
from apps.engine.constants import ATMOSPHERE_BAR
from apps.engine.inputs import described
from apps.engine.text import Text

from . import terms
from .discharge import KG_H_MM2, METHODS, Discharge, describe_discharge, discharge
from .medium import BackPressure, Medium
from .nozzles import GasNozzle, SteamNozzle, bore_of
from .shipped import API_526
from .viscosity import correct_for_viscosity, viscous_area_mm2

REQUIRED_AREA = Text("Least flow area")
FIXED_EXPONENT = Text(
    "For comparison, an ideal gas with k = {k} gives {difference:+.1f} % on this flux. That shortcut holds at low "
    "pressure only."
)
INTO_VACUUM = Text(
    "The back pressure, {back} bara, is a vacuum. If the valve lets out into the air, give 1.01325: the area may "
    "then be larger."
)
BEYOND_THE_LETTERS = Text("The area is beyond T, the largest API 526 orifice. Use several valves.")


class Relief(Medium, frozen=True, kw_only=True):
    flow_kg_h: Annotated[float, described(Text("Flow to relieve W"), "kg/h", gt=0), heading(Text("Duty"))]
    relieving_bara: Annotated[
        float,
        described(
            Text("Relieving pressure p₁, absolute"),
            "bara",
            help=Text("Setting + overpressure + 1.01325."),
            gt=0,
            le=terms.MOST_BAR,
        ),
    ]
    back_bara: BackPressure = ATMOSPHERE_BAR
    kd: Annotated[
        float,
        described(Text("Derated discharge coefficient K_d"), help=Text("The maker's, for this phase."), gt=0, le=1),
        heading(terms.VALVE),
    ]
    kb: terms.BackPressureFactor = 1.0


def size_relief_area(given: Relief) -> Outcome:
    sheet = Worksheet()
    flow = discharge(sheet, given, given.relieving_bara, given.back_bara)
    sheet.let({"W": given.flow_kg_h, "K_d": given.kd, "K_b": given.kb})
    area = given.flow_kg_h / (KG_H_MM2 * given.kd * given.kb * flow.flux_kg_m2_s)
    if given.viscosity_pa_s is None:
        sheet.step(REQUIRED_AREA, "A = W / (0.0036 · K_d · K_b · G)", area, "mm²")
    else:
        thin_area, area = area, viscous_area_mm2(given.flow_kg_h, area, given.viscosity_pa_s)
        correct_for_viscosity(sheet, given.flow_kg_h * area / thin_area, area, given.viscosity_pa_s)
        sheet.step(REQUIRED_AREA, "A = W / (0.0036 · K_d · K_b · K_μ · G)", area, "mm²")
    sheet.figure("area_mm2", REQUIRED_AREA, area, "mm²", main=True)
    sheet.figure(
        "bore_mm", terms.BORE, sheet.step(terms.BORE, "d = √(4 · A / π)", bore_of(area), "mm"), "mm", main=True
    )
    describe_discharge(sheet, flow)
    letter = next((orifice.size for orifice in API_526 if orifice.flow_area_mm2 >= area), None)
    sheet.figure("api_526_letter", Text("Next API 526 orifice"), letter)
    if letter is None:
        sheet.remark("warning", "beyond-the-letters", BEYOND_THE_LETTERS)
    if given.back_bara < 0.9 * ATMOSPHERE_BAR:
        sheet.remark("warning", "into-vacuum", INTO_VACUUM.format(back=given.back_bara))
    terms.warn_of_back_pressure(
        sheet, given.back_bara - ATMOSPHERE_BAR, given.relieving_bara - ATMOSPHERE_BAR, given.kb
    )
    _compare_fixed_exponent(sheet, given, flow)
    return sheet.outcome(METHODS[given.phase], flow.reason)


def _compare_fixed_exponent(sheet: Worksheet, given: Relief, flow: Discharge) -> None:
    if isinstance(flow.nozzle, SteamNozzle) and given.quality is None:
        k = 1.135 if given.temperature_k is None else 1.3
        shortcut = GasNozzle(flow.nozzle.inlet_pa, flow.nozzle.inlet.density_kg_m3, k).flux(flow.back_pa)
        difference = 100 * (shortcut / flow.flux_kg_m2_s - 1)
        sheet.remark("note", "fixed-exponent", FIXED_EXPONENT.format(k=k, difference=difference))


CALCULATOR = Calculator(
    name="relief-area",
    title=Text("Relief area"),
    summary=Text("The least area of a safety valve for a given flow of gas, steam, liquid or a flashing mixture."),
    subject=terms.SUBJECT,
    order=12,
    inputs=Relief,
    solve=size_relief_area,
    examples=(
        Example(
            Text("Natural gas after a failed regulator"),
            {"phase": "gas", "temperature_k": 288.15, "molar_mass": 17.2, "k": 1.3, "z": 0.99}
            | {"flow_kg_h": 1200, "relieving_bara": 5.4, "kd": 0.78},
        ),
        Example(Text("Saturated steam"), {"phase": "steam", "flow_kg_h": 2000, "relieving_bara": 12, "kd": 0.71}),
        Example(
            Text("Viscous oil"),
            {"phase": "liquid", "density_kg_m3": 900, "viscosity_pa_s": 0.4}
            | {"flow_kg_h": 20000, "relieving_bara": 12, "kd": 0.65},
        ),
        Example(
            Text("Boiling water with 5 % steam"),
            {"phase": "two-phase", "density_kg_m3": 92.7, "density_90_kg_m3": 73.0}
            | {"flow_kg_h": 10000, "relieving_bara": 10, "kd": 0.85},
        ),
        Example(
            Text("Water at 150 °C that flashes"),
            {"phase": "flashing-liquid", "density_kg_m3": 917.3, "density_90_kg_m3": 223.6, "saturation_bara": 4.76}
            | {"flow_kg_h": 15000, "relieving_bara": 10, "kd": 0.65},
        ),
    ),
    sources=(terms.API_520, terms.IF97),
)
