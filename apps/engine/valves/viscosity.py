"""API 520's viscosity correction, with its working."""

from apps.engine.calculators import Worksheet
from apps.engine.text import Text

from .nozzles import reynolds, viscosity_factor

LEAST_REYNOLDS = 80

FACTOR = Text("Viscosity correction")
REYNOLDS = Text("Reynolds number at the corrected flow and area")
TOO_VISCOUS = Text("The Reynolds number is {reynolds:.3g}, and the viscosity correction holds only above 80.")


def correct_for_viscosity(sheet: Worksheet, thin_flow_kg_h: float, area_mm2: float, viscosity_pa_s: float) -> float:
    """Leaves the factor on the sheet as K_μ."""
    factor = viscosity_factor(thin_flow_kg_h, area_mm2, viscosity_pa_s)
    number = sheet.step(REYNOLDS, "Re", reynolds(thin_flow_kg_h * factor, area_mm2, viscosity_pa_s))
    if number < LEAST_REYNOLDS:
        sheet.remark("out-of-range", "too-viscous", TOO_VISCOUS.format(reynolds=number))
    return sheet.step(FACTOR, "K_μ = 1 / √(1 + 170 / Re)", factor)


def viscous_area_mm2(flow_kg_h: float, thin_area_mm2: float, viscosity_pa_s: float) -> float:
    """The area that passes the flow with its own correction. Each round at least halves the error."""
    area = thin_area_mm2
    for _ in range(60):
        area = thin_area_mm2 / viscosity_factor(flow_kg_h * area / thin_area_mm2, area, viscosity_pa_s)
    return area
