"""Viscosity of a gas at low pressure: Sutherland's law for each component, mixed by Wilke's rule."""

import math

from apps.engine.constants import ZERO_C_IN_K

from .components import Component
from .mixture import Mixture


def sutherland_pa_s(component: Component, temperature_k: float) -> float:
    """μ = μ₀ (T / T₀)^1.5 (T₀ + S) / (T + S), with T₀ = 273.15 K.

    For a dilute gas. Most of the constants are fitted from 275 to 373 K; docs/gas.md has their sources.
    """
    constant = component.sutherland_k
    growth = math.pow(temperature_k / ZERO_C_IN_K, 1.5) * (ZERO_C_IN_K + constant) / (temperature_k + constant)
    return component.viscosity_0c_pa_s * growth


def viscosity_pa_s(mixture: Mixture, temperature_k: float) -> float:
    """μ = Σᵢ xᵢ μᵢ / Σⱼ xⱼ Φᵢⱼ, with Φᵢⱼ = [1 + (μᵢ/μⱼ)^½ (Mⱼ/Mᵢ)^¼]² / √(8 (1 + Mᵢ/Mⱼ))"""

    def weighted(own: Component) -> float:
        viscosity = sutherland_pa_s(own, temperature_k)

        def interaction(other: Component) -> float:
            masses = own.molar_mass / other.molar_mass
            coupling = math.sqrt(viscosity / sutherland_pa_s(other, temperature_k) / math.sqrt(masses))
            return (1 + coupling) ** 2 / math.sqrt(8 * (1 + masses))

        return viscosity / mixture.mean(interaction)

    return mixture.mean(weighted)
