"""The liquid in a line: chosen by name and temperature, or described by its own figures."""

from dataclasses import dataclass
from typing import Annotated

from apps.engine.calculators import GIVEN, Worksheet, only_when
from apps.engine.constants import ZERO_C_IN_K
from apps.engine.inputs import described
from apps.engine.properties import FLUIDS, FluidName, saturation, saturation_pressure_pa
from apps.engine.text import Text

VAPOUR_PRESSURE = Text("Vapour pressure, absolute")
BULK_MODULUS = Text("Bulk modulus of the liquid")

WITHOUT_NAME = only_when("fluid", None, needed=True)
NamedLiquid = Annotated[
    FluidName, described(Text("Liquid"), help=Text("Leave it out to give the properties yourself."), choices=FLUIDS)
]
Temperature = Annotated[
    float, described(Text("Temperature"), "°C", ge=-200, le=400), only_when("fluid", GIVEN, needed=True)
]
VapourPressure = Annotated[float, described(VAPOUR_PRESSURE, "Pa", ge=0, le=1e9)]


@dataclass(frozen=True, slots=True)
class Liquid:
    density_kg_m3: float
    vapour_pa: float
    bulk_modulus_pa: float


def named_liquid(sheet: Worksheet, fluid: str | None, temperature_c: float | None) -> Liquid | None:
    """The saturated liquid at that temperature: pressure changes a liquid little."""
    if fluid is None or temperature_c is None:
        return None
    vapour = saturation_pressure_pa(fluid, temperature_c + ZERO_C_IN_K, "temperature_c")
    liquid = saturation(fluid, vapour, "temperature_c").liquid
    sheet.step(Text("Density"), "ρ", liquid.density_kg_m3, "kg/m³")
    sheet.step(VAPOUR_PRESSURE, "P_sat", vapour, "Pa")
    return Liquid(liquid.density_kg_m3, vapour, liquid.density_kg_m3 * liquid.sound_speed_ms**2)
