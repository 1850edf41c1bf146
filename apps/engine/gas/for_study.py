"""The two figures that a study's hydraulics take from a composition."""

from dataclasses import dataclass

from apps.engine.constants import ZERO_C_IN_K
from apps.engine.inputs import refusal
from apps.engine.text import Text

from .iso6976 import condenses, gas_properties
from .mixture import Composition, mix
from .quality import family, resembles
from .viscosity import viscosity_pa_s

DOES_NOT_BURN = Text("Nothing in this composition burns.")
CONDENSES = Text(
    "Part of this mixture is liquid at {celsius} °C and 1.01325 bar, so its figures as a gas are only nominal."
)
NOT_GROUP_H = Text(
    "This is not natural gas of group H. Typical connection values, and those estimated from the power, do not hold "
    "for it: give each appliance's own flow of this gas."
)


@dataclass(frozen=True, slots=True)
class PipeGas:
    density_kg_m3: float
    viscosity_m2_s: float
    warnings: tuple[Text, ...]


def pipe_gas(composition: Composition) -> PipeGas:
    """Density and kinematic viscosity in the normal state, 0 °C and 1.01325 bar, in which a study gives its flows.

    Raises InputError, with the path ("composition",), when it does not add up or holds no fuel.
    """
    mixture = mix(composition)
    if not mixture.burns:
        raise refusal("no-fuel", DOES_NOT_BURN, "composition")
    density = gas_properties(mixture).density_kg_m3
    usual = family(mixture) == "natural-gas-h" and resembles(mixture, "natural-gas-h")
    doubts = (
        mixture.scaling_warning,
        CONDENSES.format(celsius=0) if condenses(mixture, 0) else None,
        None if usual else NOT_GROUP_H,
    )
    return PipeGas(density, viscosity_pa_s(mixture, ZERO_C_IN_K) / density, tuple(doubt for doubt in doubts if doubt))
