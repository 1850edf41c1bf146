"""Density, calorific values and Wobbe indices of the real gas at 1.01325 bar, by ISO 6976:2016."""

import math
from dataclasses import dataclass

from apps.engine.constants import ZERO_C_IN_K

from .components import COMPONENTS
from .mixture import Mixture

GAS_CONSTANT = 8.3144621
REFERENCE_PA = 101_325.0
AIR_MOLAR_MASS = 28.96546
AIR_COMPRESSION = {0: 0.999419, 15: 0.999595, 20: 0.999654}  # The last is extrapolated from the other two.
LEAST_COMPRESSION_FACTOR = 0.9


@dataclass(frozen=True, slots=True)
class GasProperties:
    molar_mass: float
    compression_factor: float
    density_kg_m3: float
    relative_density: float
    gross_mj_m3: float
    net_mj_m3: float

    @property
    def molar_volume_m3_kmol(self) -> float:
        return self.molar_mass / self.density_kg_m3

    @property
    def wobbe_mj_m3(self) -> float:
        return self.gross_mj_m3 / math.sqrt(self.relative_density)

    @property
    def lower_wobbe_mj_m3(self) -> float:
        return self.net_mj_m3 / math.sqrt(self.relative_density)


def gas_properties(mixture: Mixture, combustion_c: int = 25, metering_c: int = 0) -> GasProperties:
    """Z = 1 − (Σ xᵢ sᵢ)². The net value is the gross less the heat of condensing the water that forms."""
    molar_mass = mixture.mean(lambda part: part.molar_mass)
    compression = 1 - mixture.mean(lambda part: part.summation[metering_c]) ** 2
    kmol_m3 = REFERENCE_PA / (compression * GAS_CONSTANT * (ZERO_C_IN_K + metering_c)) / 1000
    condensation = COMPONENTS["water"].gross_kj_mol[combustion_c]
    gross = mixture.mean(lambda part: part.gross_kj_mol[combustion_c])
    net = mixture.mean(lambda part: part.gross_kj_mol[combustion_c] - part.hydrogen_atoms / 2 * condensation)
    return GasProperties(
        molar_mass=molar_mass,
        compression_factor=compression,
        density_kg_m3=molar_mass * kmol_m3,
        relative_density=molar_mass / AIR_MOLAR_MASS * AIR_COMPRESSION[metering_c] / compression,
        gross_mj_m3=gross * kmol_m3,
        net_mj_m3=net * kmol_m3,
    )


def condenses(mixture: Mixture, metering_c: int) -> bool:
    """Raoult's test of whether part of the mixture is liquid in the reference state."""
    return mixture.mean(lambda part: REFERENCE_PA / 1e5 / part.saturation_bar[metering_c]) > 1
