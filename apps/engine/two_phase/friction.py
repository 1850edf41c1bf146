"""Frictional pressure gradients in Pa/m. Each takes one quality x or an array of them, 0 and 1 included.

All units are SI: G is the mass flux in kg/m²s and D the bore in m. The correlations are at second hand; see
docs/two-phase.md, which also says when each is advised.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from apps.engine.constants import GRAVITY_M_S2
from apps.engine.hydraulics.friction import Floats

from .flow import Flow, Fluid

MARTINELLI_LAMINAR_BELOW = 2000


def mcadams_viscosity(flow: Flow, quality: Floats) -> Floats:
    """McAdams: 1/μ = x/μg + (1−x)/μl, in Pa s."""
    return 1 / (quality / flow.gas.viscosity + (1 - quality) / flow.liquid.viscosity)


def homogeneous(flow: Flow, quality: Floats) -> Floats:
    """dp/dz = λ G² v / (2 D): one fluid, with the no-slip volume v and McAdams' viscosity.

    Advised for G above 2000, or ρl/ρg below 10.
    """
    return flow.darcy(mcadams_viscosity(flow, quality)) * flow.mass_flux**2 * flow.volume(quality) / (2 * flow.bore)


def whole_flow_gradients(flow: Flow) -> tuple[float, float]:
    """If all of the flow were liquid, and if all were gas."""
    liquid, gas = homogeneous(flow, np.array([0.0, 1.0]))
    return float(liquid), float(gas)


def alone_in_smooth_pipe(phase: Fluid, mass_flux: Floats, bore: float) -> tuple[Floats, Floats]:
    """A phase's gradient, with Fanning's f = 16 / Re or 0.046 Re^−0.2, and its Reynolds number."""
    reynolds = mass_flux * bore / phase.viscosity
    # f Re² stays finite with no flow, where f alone does not.
    f_re2 = np.where(reynolds < MARTINELLI_LAMINAR_BELOW, 16 * reynolds, 0.046 * reynolds**1.8)
    return 2 * f_re2 * phase.viscosity**2 / (phase.density * bore**3), reynolds


def martinelli_terms(flow: Flow, quality: Floats) -> tuple[Floats, Floats, Floats]:
    """The gradients of the liquid and of the gas, each flowing alone, and Chisholm's C."""
    liquid, liquid_reynolds = alone_in_smooth_pipe(flow.liquid, flow.mass_flux * (1 - quality), flow.bore)
    gas, gas_reynolds = alone_in_smooth_pipe(flow.gas, flow.mass_flux * quality, flow.bore)
    laminar_liquid = liquid_reynolds < MARTINELLI_LAMINAR_BELOW
    constant = np.where(
        gas_reynolds < MARTINELLI_LAMINAR_BELOW,
        np.where(laminar_liquid, 5.0, 10.0),
        np.where(laminar_liquid, 12.0, 20.0),
    )
    return liquid, gas, constant


def lockhart_martinelli(flow: Flow, quality: Floats) -> Floats:
    """φ² = 1 + C/X + 1/X² on the liquid's gradient, multiplied out so that neither end divides by zero.

    Lockhart and Martinelli (1949), with Chisholm's C. X² is the liquid's gradient over the gas's. For smooth pipes.
    """
    liquid, gas, constant = martinelli_terms(flow, quality)
    return liquid + constant * np.sqrt(liquid * gas) + gas


@dataclass(frozen=True, slots=True)
class FriedelTerms:
    e: Floats
    f: Floats
    h: float
    froude: Floats
    weber: Floats


def friedel_terms(flow: Flow, quality: Floats, gas_over_liquid: float) -> FriedelTerms:
    """`gas_over_liquid` is the all-gas gradient over the all-liquid one, ρl fg / (ρg fl)."""
    viscosities = flow.gas.viscosity / flow.liquid.viscosity
    velocity = flow.mass_flux * flow.volume(quality)
    return FriedelTerms(
        e=(1 - quality) ** 2 + quality**2 * gas_over_liquid,
        f=quality**0.78 * (1 - quality) ** 0.224,
        h=(flow.liquid.density / flow.gas.density) ** 0.91 * viscosities**0.19 * (1 - viscosities) ** 0.7,
        froude=velocity**2 / (GRAVITY_M_S2 * flow.bore),
        weber=flow.mass_flux * velocity * flow.bore / flow.surface_tension,
    )


def friedel(flow: Flow, quality: Floats) -> Floats:
    """φ² = E + 3.24 F H / (Fr^0.045 We^0.035) on the all-liquid gradient.

    Friedel (1979). For level and upward flow in a bore of 4 mm or more; advised for μl/μg below 1000.
    """
    liquid, gas = whole_flow_gradients(flow)
    terms = friedel_terms(flow, quality, gas / liquid)
    return liquid * (terms.e + 3.24 * terms.f * terms.h / (terms.froude**0.045 * terms.weber**0.035))


def chisholm_b(gamma: float, mass_flux: float) -> float:
    """Chisholm's B, in bands of G and of Γ = √(all-gas gradient / all-liquid gradient)."""
    root = float(np.sqrt(mass_flux))
    if gamma > 28:
        return 15_000 / (gamma**2 * root)
    if gamma > 9.5:
        return (520 / root if mass_flux <= 600 else 21) / gamma
    if mass_flux >= 1900:
        return 55 / root
    return 4.8 if mass_flux <= 500 else 2400 / mass_flux


def chisholm(flow: Flow, quality: Floats) -> Floats:
    """φ² = 1 + (Γ² − 1) (B (x (1−x))^0.875 + x^1.75) on the all-liquid gradient.

    Chisholm (1973). For Γ of 1 or more: see `chisholm_applies`.
    """
    liquid, gas = whole_flow_gradients(flow)
    b = chisholm_b(float(np.sqrt(gas / liquid)), flow.mass_flux)
    return liquid + (gas - liquid) * (b * (quality * (1 - quality)) ** 0.875 + quality**1.75)


def chisholm_applies(flow: Flow) -> bool:
    """With Γ below 1, as for a viscous oil, the formula lowers the friction, even to below zero."""
    liquid, gas = whole_flow_gradients(flow)
    return gas >= liquid


FRICTION: dict[str, Callable[[Flow, Floats], Floats]] = {
    "homogeneous": homogeneous,
    "lockhart-martinelli": lockhart_martinelli,
    "friedel": friedel,
    "chisholm": chisholm,
}
