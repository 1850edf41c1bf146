"""Ideal nozzles, in SI units. Each gives the mass flux at a throat pressure, and the pressure at which it chokes."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from apps.engine.properties import State, isentropic_density

GAS_CONSTANT_J_KMOL_K = 8314.462618
_ISENTROPE_STEPS = 40
VISCOUS_REYNOLDS = 170
"""In API 520's viscosity correction, 10th edition: Kv = (1 + 170 / Re)^-½."""


@dataclass(frozen=True)
class Nozzle(ABC):
    inlet_pa: float

    @property
    @abstractmethod
    def critical_pa(self) -> float: ...

    @abstractmethod
    def flux_at(self, throat_pa: float) -> float: ...

    def throat_pa(self, back_pa: float) -> float:
        return max(back_pa, self.critical_pa)

    def flux(self, back_pa: float) -> float:
        """kg/m²s. One law serves both sides of the choking point, so the flux is continuous there."""
        return self.flux_at(self.throat_pa(back_pa))


@dataclass(frozen=True)
class GasNozzle(Nozzle):
    """Isentropic flow of a gas with p v^k constant."""

    density_kg_m3: float
    k: float

    @property
    def critical_pa(self) -> float:
        """p* = p₁ (2 / (k + 1))^(k / (k − 1)), by logarithms to stay exact as k nears 1; there, p₁ e^−½."""
        if self.k == 1:
            return self.inlet_pa * math.exp(-0.5)
        return self.inlet_pa * math.exp(-self.k / (self.k - 1) * math.log1p((self.k - 1) / 2))

    def flux_at(self, throat_pa: float) -> float:
        """G = √(2 p₁ ρ₁ r^(2/k) · k / (k − 1) · (1 − r^((k−1)/k))), with r = p / p₁, from p* up to p₁."""
        ratio, exponent = throat_pa / self.inlet_pa, (self.k - 1) / self.k
        expansion = -math.expm1(exponent * math.log(ratio)) / exponent if exponent else -math.log(ratio)
        return math.sqrt(2 * self.inlet_pa * self.density_kg_m3 * ratio ** (2 / self.k) * expansion)


@dataclass(frozen=True)
class LiquidNozzle(Nozzle):
    density_kg_m3: float

    @property
    def critical_pa(self) -> float:
        return 0.0

    def flux_at(self, throat_pa: float) -> float:
        """Bernoulli: G = √(2 ρ (p₁ − p)), for a liquid that does not flash."""
        return math.sqrt(2 * self.density_kg_m3 * (self.inlet_pa - throat_pa))


@dataclass(frozen=True)
class SteamNozzle(Nozzle):
    """ρ √(2 Δh) along the isentrope of IAPWS-IF97, with the phases in equilibrium."""

    inlet: State

    def expanded(self, throat_pa: float) -> tuple[float, float]:
        """The density at the throat, and the fall in enthalpy down to it."""
        pressure, volume, fall = [node for node in self._isentrope if node[0] >= throat_pa][-1]
        throat_volume = self._volume(throat_pa)
        return 1 / throat_volume, fall + (volume + throat_volume) / 2 * (pressure - throat_pa)

    @cached_property
    def critical_pa(self) -> float:
        from scipy.optimize import minimize_scalar

        found = minimize_scalar(
            lambda throat_pa: -self.flux_at(throat_pa),
            bounds=(self._isentrope[-1][0], self._isentrope[-3][0]),
            options={"xatol": 5e-4 * self.inlet_pa},
        )
        return float(found.x)

    def flux_at(self, throat_pa: float) -> float:
        density, fall = self.expanded(throat_pa)
        return density * math.sqrt(2 * fall)

    @cached_property
    def _isentrope(self) -> list[tuple[float, float, float]]:
        """Pressure, volume and Δh, down to the first step past the greatest flux.

        Δh is ∫ v dp: the tables' own enthalpies are off by up to 20 J/kg, which swamps the fall of very wet steam.
        """
        nodes = [(self.inlet_pa, 1 / self.inlet.density_kg_m3, 0.0)]
        greatest = 0.0
        for step in range(1, _ISENTROPE_STEPS):
            above, volume_above, fall = nodes[-1]
            pressure = self.inlet_pa * (1 - step / _ISENTROPE_STEPS)
            volume = self._volume(pressure)
            fall += (volume_above + volume) / 2 * (above - pressure)
            nodes.append((pressure, volume, fall))
            if fall / volume**2 < greatest:
                break
            greatest = fall / volume**2
        return nodes

    def _volume(self, pressure_pa: float) -> float:
        return 1 / isentropic_density("water", pressure_pa, self.inlet.entropy_j_kg_k, "relieving_bara")


@dataclass(frozen=True)
class OmegaNozzle(Nozzle):
    """Leung's omega method: liquid down to `flash_pa`, and v / v₁ = ω (flash_pa / p − 1) + 1 below it.

    A mixture that is two-phase already has `flash_pa` equal to the inlet pressure.
    """

    density_kg_m3: float
    omega: float
    flash_pa: float

    @property
    def transition_ratio(self) -> float:
        """With `flash_pa` below this share of the inlet pressure, the flow chokes just as it starts to flash."""
        return 2 * self.omega / (1 + 2 * self.omega)

    @cached_property
    def critical_pa(self) -> float:
        """The root of dG/dp = 0 itself. API 520's explicit fits to it would leave a step in the flux."""
        from scipy.optimize import brentq

        omega, flash = self.omega, self.flash_pa / self.inlet_pa

        def slope(ratio: float) -> float:
            return (
                (omega + 1 / omega - 2) / (2 * flash) * ratio**2
                - 2 * (omega - 1) * ratio
                + omega * flash * (math.log(ratio / flash) + 1.5)
                - 1
            )

        if slope(flash) <= 0:
            return self.flash_pa
        return float(brentq(slope, 1e-12 * flash, flash)) * self.inlet_pa

    def flux_at(self, throat_pa: float) -> float:
        """G = √(2 p₁ ρ₁ (1 − s + ω s ln(s/r) − (ω − 1)(s − r))) / (ω (s/r − 1) + 1).

        r is the throat's pressure over the inlet's, and s the same for `flash_pa`, but no less than r.
        """
        ratio = throat_pa / self.inlet_pa
        flash = max(self.flash_pa, throat_pa) / self.inlet_pa
        work = 1 - flash + self.omega * flash * math.log(flash / ratio) - (self.omega - 1) * (flash - ratio)
        return math.sqrt(2 * self.inlet_pa * self.density_kg_m3 * max(work, 0)) / (self.omega * (flash / ratio - 1) + 1)


def bore_of(area: Any) -> Any:
    return (4 * area / math.pi) ** 0.5


def area_of(bore: Any) -> Any:
    return math.pi * bore**2 / 4


def reynolds(flow_kg_h: Any, area_mm2: Any, viscosity_pa_s: float) -> Any:
    """Re = ṁ d / (A μ) in a round opening. The 3.6 converts kg/h and mm to SI."""
    return flow_kg_h * bore_of(area_mm2) / (3.6 * area_mm2 * viscosity_pa_s)


def viscosity_factor(thin_flow_kg_h: Any, area_mm2: Any, viscosity_pa_s: float) -> Any:
    """Kv of an opening that would pass `thin_flow_kg_h` with no viscosity. Takes numbers or arrays.

    Re is that of the corrected flow, which makes the correction a quadratic in Kv.
    """
    drag = VISCOUS_REYNOLDS / reynolds(thin_flow_kg_h, area_mm2, viscosity_pa_s)
    return 2 / (drag + (drag**2 + 4) ** 0.5)
