"""The speed of sound in a mixture whose phases move together."""

from dataclasses import dataclass

import numpy as np

from apps.engine.hydraulics.friction import Floats
from apps.engine.properties import pressure_limits_pa, saturation


@dataclass(frozen=True, slots=True)
class Medium:
    density: float
    sound_speed: float


def frozen_speed(liquid: Medium, gas: Medium, quality: Floats) -> Floats:
    """Wood's speed in m/s: 1 / (ρ c²) = α / (ρg cg²) + (1−α) / (ρl cl²), written by mass.

    It holds while nothing evaporates as the wave passes.
    """
    volume = quality / gas.density + (1 - quality) / liquid.density
    give = quality / (gas.density * gas.sound_speed) ** 2 + (1 - quality) / (liquid.density * liquid.sound_speed) ** 2
    return volume / np.sqrt(give)


class SaturationSlopes:
    """How volume and entropy change with pressure along both saturation lines. Each pair is (liquid, gas)."""

    def __init__(self, fluid: str, pressure_pa: float) -> None:
        self._volumes, self._entropies = _lines(fluid, pressure_pa)
        triple, critical = pressure_limits_pa(fluid)
        # A finer step would magnify the small jumps where IAPWS-IF97 changes region.
        step = min(0.005 * pressure_pa, (critical - pressure_pa) / 10)
        low, high = max(triple, pressure_pa - step), pressure_pa + step
        self._volume_slopes, self._entropy_slopes = (_lines(fluid, high) - _lines(fluid, low)) / (high - low)

    def choking_flux(self, quality: Floats) -> Floats:
        """ρ c = 1 / √(−∂v/∂p) at constant entropy: the most that a pipe can carry in equilibrium, in kg/m²s."""
        evaporation = -_mixed(self._entropy_slopes, quality) / (self._entropies[1] - self._entropies[0])
        swelling = _mixed(self._volume_slopes, quality) + (self._volumes[1] - self._volumes[0]) * evaporation
        flux: Floats = 1 / np.sqrt(-swelling)
        return flux

    def equilibrium_speed(self, quality: Floats) -> Floats:
        """c² = ∂p/∂ρ at constant entropy. At a quality of 0 or 1, its limit from within the two-phase region."""
        return self.choking_flux(quality) * _mixed(self._volumes, quality)


def _lines(fluid: str, pressure_pa: float) -> Floats:
    state = saturation(fluid, pressure_pa)
    phases = (state.liquid, state.gas)
    return np.array([[1 / phase.density_kg_m3 for phase in phases], [phase.entropy_j_kg_k for phase in phases]])


def _mixed(pair: Floats, quality: Floats) -> Floats:
    mean: Floats = pair[0] + quality * (pair[1] - pair[0])
    return mean
