"""The inputs that the two-phase calculators share, and the checks between them."""

from typing import Annotated

from apps.engine.calculators import heading
from apps.engine.inputs import described, refusal
from apps.engine.properties import FLUIDS, FluidName
from apps.engine.text import Text

SUBJECT = Text("Two-phase flow")
QUALITY = Text("Quality x")
VOID_FRACTION = Text("Void fraction")
MASS_FLUX = Text("Mass flux G")
FLUID = Text("Fluid")
LIQUID = Text("Liquid", context="two phase")
GAS = Text("Gas", context="two phase")
FRICTION_DROP = Text("Friction")
GRAVITY_DROP = Text("Gravity")

Quality = Annotated[float, described(QUALITY, help=Text("The gas's share of the mass, from 0 to 1."), ge=0, le=1)]
OptionalFluid = Annotated[
    FluidName,
    heading(FLUID),
    described(Text("Saturated fluid"), help=Text("Leave it out to give the properties yourself."), choices=FLUIDS),
]
Pressure = Annotated[float, described(Text("Absolute pressure"), "bara", gt=0)]
Inclination = Annotated[
    float, described(Text("Inclination"), "°", help=Text("0 is level, 90 upward and −90 downward."), ge=-90, le=90)
]

GAS_DENSER = Text("The gas ({gas} kg/m³) must be less dense than its liquid ({liquid} kg/m³). Are the two swapped?")


def check_densities(liquid: float, gas: float) -> None:
    if gas >= liquid:
        raise refusal("gas-denser-than-liquid", GAS_DENSER.format(gas=gas, liquid=liquid), "gas", "density_kg_m3")
