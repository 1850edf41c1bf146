"""Complete combustion in air of 21 % oxygen. Amounts are mol per mol of fuel, which is m³ per m³ of ideal gas."""

from dataclasses import astuple, dataclass

from .components import Component
from .mixture import Mixture

AIR_OXYGEN = 0.21
LEAST_DOMESTIC_AIR_RATIO = 1.15


@dataclass(frozen=True, slots=True)
class FlueGas:
    """`nitrogen` includes the air's argon and the fuel's helium."""

    carbon_dioxide: float
    water: float
    nitrogen: float
    oxygen: float
    sulphur_dioxide: float

    @property
    def wet(self) -> float:
        return float(sum(astuple(self)))

    @property
    def dry(self) -> float:
        return self.wet - self.water


def oxygen_demand(mixture: Mixture) -> float:
    """C + H/4 + S − O/2, over the atoms of the fuel."""
    return mixture.mean(
        lambda part: part.carbon_atoms + part.hydrogen_atoms / 4 + part.sulphur_atoms - part.oxygen_atoms / 2
    )


def air_demand(mixture: Mixture, air_ratio: float = 1.0) -> float:
    """L = λ · O₂ demand / 0.21, in mol of dry air per mol of fuel."""
    return air_ratio * oxygen_demand(mixture) / AIR_OXYGEN


def flue_gas(mixture: Mixture, air_ratio: float, air_moisture: float = 0.0) -> FlueGas:
    """For an air ratio of 1 or more. `air_moisture` is mol of water per mol of dry air."""
    air = air_demand(mixture, air_ratio)
    return FlueGas(
        carbon_dioxide=mixture.mean(lambda part: part.carbon_atoms),
        water=mixture.mean(lambda part: part.hydrogen_atoms / 2) + air_moisture * air,
        nitrogen=mixture.share("nitrogen", "helium") + (1 - AIR_OXYGEN) * air,
        oxygen=(air_ratio - 1) * oxygen_demand(mixture),
        sulphur_dioxide=mixture.mean(lambda part: part.sulphur_atoms),
    )


def most_carbon_dioxide(mixture: Mixture) -> float:
    """Its fraction of the dry flue gas with no excess air."""
    least = flue_gas(mixture, 1)
    return least.carbon_dioxide / least.dry


def air_ratio_from_oxygen(mixture: Mixture, dry_fraction: float) -> float:
    """λ = 1 + O₂ / (0.21 − O₂) · V₀ / L₀, for O₂ below 0.21. V₀ and L₀ are the dry flue gas and the air at λ = 1."""
    return _air_ratio(mixture, dry_fraction / (AIR_OXYGEN - dry_fraction))


def air_ratio_from_carbon_dioxide(mixture: Mixture, dry_fraction: float) -> float:
    """λ = 1 + (CO₂max / CO₂ − 1) · V₀ / L₀, for CO₂ above 0 and up to `most_carbon_dioxide`."""
    return _air_ratio(mixture, most_carbon_dioxide(mixture) / dry_fraction - 1)


def _air_ratio(mixture: Mixture, dilution: float) -> float:
    """`dilution` is the excess air over the dry flue gas that there would be without it."""
    return 1 + dilution * flue_gas(mixture, 1).dry / air_demand(mixture)


def flammability_percent(mixture: Mixture) -> tuple[float, float] | None:
    """Le Chatelier: 1 / L = Σ xᵢ / Lᵢ, with whatever does not burn counted as air. None if too dilute to burn."""

    def reciprocal(part: Component, end: int) -> float:
        return 1 / part.flammable_percent[end] if part.flammable_percent else 0.0

    lean, rich = mixture.mean(lambda part: reciprocal(part, 0)), mixture.mean(lambda part: reciprocal(part, 1))
    return (1 / lean, min(1 / rich, 100.0)) if lean > 1 / 100 else None
