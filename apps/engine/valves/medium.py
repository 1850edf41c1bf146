"""What flows through an opening, as the user describes it."""

from typing import Annotated, Literal

from apps.engine.calculators import heading, only_when
from apps.engine.inputs import Record, described
from apps.engine.text import Text

from .terms import MOST_BAR

Phase = Literal["gas", "steam", "liquid", "two-phase", "flashing-liquid"]
PHASES = {
    "gas": Text("Gas"),
    "steam": Text("Steam"),
    "liquid": Text("Liquid"),
    "two-phase": Text("Two-phase mixture"),
    "flashing-liquid": Text("Liquid that flashes"),
}
FLUID = Text("Fluid")


class Medium(Record, frozen=True, kw_only=True):
    phase: Annotated[Phase, described(Text("Phase"), choices=PHASES), heading(FLUID)]
    temperature_k: (
        Annotated[
            float,
            described(
                Text("Temperature T"), "K", help=Text("°C + 273.15. For saturated steam, leave it out."), gt=0, le=3000
            ),
            only_when("phase", "gas", "steam"),
        ]
        | None
    ) = None
    molar_mass: (
        Annotated[
            float, described(Text("Molar mass M"), "kg/kmol", ge=1, le=1000), only_when("phase", "gas", needed=True)
        ]
        | None
    ) = None
    k: (
        Annotated[float, described(Text("Isentropic exponent k"), ge=1, le=3), only_when("phase", "gas", needed=True)]
        | None
    ) = None
    z: Annotated[float, described(Text("Compressibility factor Z"), gt=0, le=5), only_when("phase", "gas")] = 1.0
    quality: (
        Annotated[
            float,
            described(Text("Quality x"), help=Text("For wet steam, in place of the temperature."), ge=0, le=1),
            only_when("phase", "steam"),
        ]
        | None
    ) = None
    density_kg_m3: (
        Annotated[
            float,
            described(Text("Density at the inlet ρ₁"), "kg/m³", gt=0, le=25000),
            only_when("phase", "liquid", "two-phase", "flashing-liquid", needed=True),
        ]
        | None
    ) = None
    viscosity_pa_s: (
        Annotated[float, described(Text("Viscosity μ"), "Pa·s", gt=0), only_when("phase", "liquid")] | None
    ) = None
    density_90_kg_m3: (
        Annotated[
            float,
            described(
                Text("Density after flashing ρ₉"),
                "kg/m³",
                help=Text("At 90 % of the inlet pressure; for a liquid that flashes, of its saturation pressure."),
                gt=0,
            ),
            only_when("phase", "two-phase", "flashing-liquid", needed=True),
        ]
        | None
    ) = None
    saturation_bara: (
        Annotated[
            float,
            described(Text("Saturation pressure p_s, absolute"), "bara", gt=0, le=MOST_BAR),
            only_when("phase", "flashing-liquid", needed=True),
        ]
        | None
    ) = None


BackPressure = Annotated[float, described(Text("Back pressure p₂, absolute"), "bara", ge=0, le=MOST_BAR)]
