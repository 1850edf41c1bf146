"""Which friction correlation suits a flow, and why."""

from dataclasses import dataclass

from apps.engine.text import Text

from .flow import Flow
from .friction import chisholm_applies

FRIEDEL_VISCOSITY_RATIO = 1000

METHODS = {
    "homogeneous": Text("Homogeneous"),
    "lockhart-martinelli": Text.same("Lockhart–Martinelli"),
    "friedel": Text.same("Friedel"),
    "chisholm": Text.same("Chisholm"),
    "rouhani-axelsson": Text.same("Rouhani–Axelsson"),
}

WELL_MIXED = Text("The mass flux is {flux:.0f} kg/m²s, above 2000, so the phases are well mixed and move together.")
ALIKE = Text("The liquid is only {ratio:.1f} times as dense as the gas, less than 10, so the phases hardly slip.")
THIN = Text(
    "The liquid is {ratio:.1f} times as viscous as the gas, below the 1000 up to which Friedel's correlation holds."
)
VISCOUS = Text("The liquid is {ratio:.0f} times as viscous as the gas, too much for Friedel's correlation. ")
SLOW = Text("{viscous}The mass flux, {flux:.1f} kg/m²s, is below 100.")
FAST = Text("{viscous}The mass flux, {flux:.0f} kg/m²s, is 100 or more, which suits Chisholm's B method.")
NO_CHISHOLM = Text(
    "{viscous}Chisholm's B method fails when the liquid alone has more friction than the gas alone, as here."
)


@dataclass(frozen=True, slots=True)
class Advice:
    friction: str
    reason: Text

    @property
    def void(self) -> str:
        return "homogeneous" if self.friction == "homogeneous" else "rouhani-axelsson"


def advise(flow: Flow) -> Advice:
    if flow.mass_flux > 2000:
        return Advice("homogeneous", WELL_MIXED.format(flux=flow.mass_flux))
    if (ratio := flow.liquid.density / flow.gas.density) < 10:
        return Advice("homogeneous", ALIKE.format(ratio=ratio))
    return advise_separated(flow)


def advise_separated(flow: Flow) -> Advice:
    """The best of the correlations that let the phases slip."""
    ratio = flow.liquid.viscosity / flow.gas.viscosity
    if ratio < FRIEDEL_VISCOSITY_RATIO:
        return Advice("friedel", THIN.format(ratio=ratio))
    facts = {"viscous": VISCOUS.format(ratio=ratio), "flux": flow.mass_flux}
    if flow.mass_flux < 100:
        return Advice("lockhart-martinelli", SLOW.format(**facts))
    if chisholm_applies(flow):
        return Advice("chisholm", FAST.format(**facts))
    return Advice("lockhart-martinelli", NO_CHISHOLM.format(**facts))
