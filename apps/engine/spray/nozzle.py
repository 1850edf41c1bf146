"""One nozzle's law, Q = μ ω √(2 g H), with the inputs and the range that both spray calculators share."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from apps.engine.calculators import Worksheet
from apps.engine.calculators.pipe_fields import section_m2
from apps.engine.constants import GRAVITY_M_S2
from apps.engine.hydraulics.friction import Floats
from apps.engine.inputs import described
from apps.engine.text import Text

MEASURED_UP_TO_PA = 50_000
VALID_UP_TO_PA = 100_000
WATER_KG_M3 = 998.0

SUBJECT = Text("Spray nozzles")
MU = Text("Discharge coefficient μ")
HEAD = Text("Head")
HOLE_AREA = Text("Area of a nozzle's holes")

Holes = Annotated[int, described(Text("Holes in a nozzle"), ge=1, le=10_000)]
HoleSize = Annotated[float, described(Text("Diameter of a hole"), "mm", ge=0.01, le=1000)]
Coefficient = Annotated[float, described(MU, ge=0.01, le=1)]

BEYOND_THE_DATA = Text(
    "The nozzle works at {mpa:.3f} MPa. The method's measurements reach 0.05 MPa, so μ is extrapolated."
)
BEYOND_THE_METHOD = Text("The nozzle works at {mpa:.3f} MPa, and the method stops at 0.1 MPa. Use the maker's curve.")
SOURCE = Text(
    "Torricelli's law with a discharge coefficient; limits and bench readings of cooling-tower nozzles, at second hand"
)


@dataclass(frozen=True, slots=True)
class Nozzle:
    holes: int
    hole_mm: float
    mu: float = 1.0

    @property
    def area_m2(self) -> float:
        return self.holes * section_m2(self.hole_mm)

    def flow_m3h(self, head_m: ArrayLike) -> Floats:
        """Torricelli's law, Q = μ ω √(2 g H), for a head in m of the liquid. It is used up to `VALID_UP_TO_PA`."""
        return np.asarray(3600 * self.mu * self.area_m2 * np.sqrt(2 * GRAVITY_M_S2 * np.asarray(head_m)))


def add_hole_area(sheet: Worksheet, nozzle: Nozzle) -> None:
    sheet.let({"z": nozzle.holes, "d": nozzle.hole_mm / 1000})
    sheet.step(HOLE_AREA, "ω = z · π · d² / 4", nozzle.area_m2, "m²")


def check_pressure(sheet: Worksheet, head_m: float, density_kg_m3: float) -> None:
    pressure = head_m * density_kg_m3 * GRAVITY_M_S2
    if pressure > VALID_UP_TO_PA:
        sheet.remark("out-of-range", "beyond-the-method", BEYOND_THE_METHOD.format(mpa=pressure / 1e6))
    elif pressure > MEASURED_UP_TO_PA:
        sheet.remark("warning", "beyond-the-data", BEYOND_THE_DATA.format(mpa=pressure / 1e6))
