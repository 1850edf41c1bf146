"""The share α of the section that the gas fills. Each takes one quality x or an array of them, 0 and 1 included.

All units are SI. The correlations are at second hand; see docs/two-phase.md.
"""

from collections.abc import Callable

import numpy as np

from apps.engine.constants import GRAVITY_M_S2
from apps.engine.hydraulics.friction import Floats

from .flow import Flow
from .friction import martinelli_terms


def homogeneous(flow: Flow, quality: Floats) -> Floats:
    """α = (x/ρg) / v, where v = x/ρg + (1−x)/ρl: both phases have one velocity."""
    return quality / flow.gas.density / flow.volume(quality)


def chisholm_slip(flow: Flow, quality: Floats) -> Floats:
    """The gas's velocity over the liquid's: S = √(1 + x (ρl/ρg − 1))."""
    return np.sqrt(1 + quality * (flow.liquid.density / flow.gas.density - 1))


def chisholm(flow: Flow, quality: Floats) -> Floats:
    """α = 1 / (1 + S (1−x)/x · ρg/ρl), with Chisholm's slip."""
    return quality / (quality + chisholm_slip(flow, quality) * (1 - quality) * flow.gas.density / flow.liquid.density)


def lockhart_martinelli(flow: Flow, quality: Floats) -> Floats:
    """α = (1 + X^0.8)^−0.378, a fit to Lockhart and Martinelli (1949). X² is the liquid's gradient over the gas's."""
    liquid, gas, _ = martinelli_terms(flow, quality)
    return (gas**0.4 / (gas**0.4 + liquid**0.4)) ** 0.378


def bubble_velocity_scale(flow: Flow) -> float:
    """(g σ (ρl − ρg))^¼ / √ρl, which sets how fast bubbles rise."""
    return float((GRAVITY_M_S2 * flow.surface_tension * flow.density_gap / flow.liquid.density**2) ** 0.25)


def rouhani_axelsson(flow: Flow, quality: Floats) -> Floats:
    """α = (x/ρg) / [(1 + 0.12 (1−x)) v + 1.18 (1−x) u / G], where u is `bubble_velocity_scale` in m/s.

    The drift-flux model of Rouhani and Axelsson (1970), in Steiner's form for level pipes. It is used at every slope.
    """
    drift = 1.18 * (1 - quality) * bubble_velocity_scale(flow) / flow.mass_flux
    return quality / flow.gas.density / ((1 + 0.12 * (1 - quality)) * flow.volume(quality) + drift)


VOID: dict[str, Callable[[Flow, Floats], Floats]] = {
    "homogeneous": homogeneous,
    "lockhart-martinelli": lockhart_martinelli,
    "rouhani-axelsson": rouhani_axelsson,
    "chisholm": chisholm,
}


def gravity_gradient(flow: Flow, void: Floats) -> Floats:
    """dp/dz = (α ρg + (1−α) ρl) g sin θ, in Pa/m."""
    return (void * flow.gas.density + (1 - void) * flow.liquid.density) * GRAVITY_M_S2 * flow.rise
