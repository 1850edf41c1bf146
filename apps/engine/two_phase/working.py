"""The lines of working for each correlation. The values come from the correlations themselves."""

import math

import numpy as np

from apps.engine.calculators import Worksheet
from apps.engine.text import Text

from . import friction, void
from .advice import METHODS
from .fields import FRICTION_DROP, VOID_FRACTION
from .flow import Flow

TERM = Text("{method}: term {symbol}")

_FRICTION_EQUATIONS = {
    "homogeneous": "Δp_H = λ_H · L / D · G² / (2 · ρ_H)",
    "lockhart-martinelli": "Δp_LM = Δp_l + C · √(Δp_l · Δp_g) + Δp_g",
    "friedel": "Δp_F = Δp_lo · (E + 3.24 · F · H / (Fr^0.045 · We^0.035))",
    "chisholm": "Δp_C = Δp_lo · (1 + (Γ² − 1) · (B · (x · (1 − x))^0.875 + x^1.75))",
}
_VOID_EQUATIONS = {
    "homogeneous": "α_H = x · ρ_H / ρ_g",
    "chisholm": "α_C = x / (x + S · (1 − x) · ρ_g / ρ_l)",
    "lockhart-martinelli": "α_LM = (Δp_g^0.4 / (Δp_g^0.4 + Δp_l^0.4))^0.378",
    "rouhani-axelsson": "α_RA = x / ρ_g / ((1 + 0.12 · (1 − x)) / ρ_H + 1.18 · (1 − x) · u_b / G)",
}


def by_method(quantity: Text, method: str) -> Text:
    return Text.join([quantity, METHODS[method]], ": ")


def friction_drop(sheet: Worksheet, method: str, flow: Flow, quality: float, length_m: float) -> float:
    drop = length_m * float(friction.FRICTION[method](flow, np.array(quality)))
    return sheet.step(by_method(FRICTION_DROP, method), _FRICTION_EQUATIONS[method], drop, "Pa")


def void_fraction(sheet: Worksheet, method: str, flow: Flow, quality: float) -> float:
    fraction = float(void.VOID[method](flow, np.array(quality)))
    return sheet.step(by_method(VOID_FRACTION, method), _VOID_EQUATIONS[method], fraction)


def add_terms(sheet: Worksheet, flow: Flow, quality: float, length_m: float) -> None:
    """Every intermediate value that the equations above use."""
    x = np.array(quality)
    liquid, gas = flow.liquid, flow.gas
    sheet.let({"ρ_l": liquid.density, "ρ_g": gas.density, "μ_l": liquid.viscosity, "μ_g": gas.viscosity})
    sheet.let({"σ": flow.surface_tension, "x": quality, "L": length_m})
    viscosity = friction.mcadams_viscosity(flow, x)
    all_liquid, all_gas = friction.whole_flow_gradients(flow)
    liquid_alone, gas_alone, constant = friction.martinelli_terms(flow, x)
    gamma = math.sqrt(all_gas / all_liquid)
    terms = friction.friedel_terms(flow, x, gamma**2)

    def step(label: Text, equation: str, value: float | np.ndarray, unit: str = "") -> None:
        sheet.step(label, equation, float(value), unit)

    def term(method: str, equation: str, value: float | np.ndarray) -> None:
        sheet.step(TERM.format(method=METHODS[method], symbol=equation.split()[0]), equation, float(value))

    step(Text("No-slip density"), "ρ_H = 1 / (x / ρ_g + (1 − x) / ρ_l)", 1 / flow.volume(x), "kg/m³")
    step(Text("McAdams' viscosity"), "μ_H = 1 / (x / μ_g + (1 − x) / μ_l)", viscosity, "Pa·s")
    step(Text("Reynolds number"), "Re_H = G · D / μ_H", flow.mass_flux * flow.bore / viscosity)
    step(Text("Friction factor (Darcy)"), "λ_H", flow.darcy(viscosity))
    step(Text("Friction if all were liquid"), "Δp_lo", length_m * all_liquid, "Pa")
    step(Text("Friction if all were gas"), "Δp_go", length_m * all_gas, "Pa")
    step(Text("Friction of the liquid alone"), "Δp_l", length_m * liquid_alone, "Pa")
    step(Text("Friction of the gas alone"), "Δp_g", length_m * gas_alone, "Pa")
    term("lockhart-martinelli", "C", constant)
    term("chisholm", "Γ = √(Δp_go / Δp_lo)", gamma)
    term("chisholm", "B", friction.chisholm_b(gamma, flow.mass_flux))
    term("friedel", "E = (1 − x)² + x² · Γ²", terms.e)
    term("friedel", "F = x^0.78 · (1 − x)^0.224", terms.f)
    term("friedel", "H = (ρ_l / ρ_g)^0.91 · (μ_g / μ_l)^0.19 · (1 − μ_g / μ_l)^0.7", terms.h)
    step(Text("Froude number"), "Fr = G² / (9.81 · D · ρ_H²)", terms.froude)
    step(Text("Weber number"), "We = G² · D / (σ · ρ_H)", terms.weber)
    step(Text("Chisholm's slip"), "S = √(1 + x · (ρ_l / ρ_g − 1))", void.chisholm_slip(flow, x))
    step(
        Text("Scale of the bubbles' rise"),
        "u_b = (9.81 · σ · (ρ_l − ρ_g))^0.25 / √(ρ_l)",
        void.bubble_velocity_scale(flow),
        "m/s",
    )
