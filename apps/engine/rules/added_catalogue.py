"""A rule set's own materials, fittings and kinds, as records and figures like the shipped ones.

Its own always win, so a stored rule set gives the same results after Aerio ships something of the same code.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from apps.engine.catalogue import CATALOGUE, LAYINGS, ApplianceKind, Catalogue, FittingType, Material, Size
from apps.engine.catalogue.sizes import by_name
from apps.engine.inputs import Fault
from apps.engine.text import Text

from .additions import AddedKind, AddedMaterial, Cited, Simultaneity
from .baseline import DEFINITIONS
from .catalogue_figures import OWN, factor_figures, hose_figure, roughness_figure, zeta_figure
from .definition import Definition

if TYPE_CHECKING:
    from .model import RuleSet

BOUGHT_FOR = Text("for {material}")
USED = Text("{material} is used, in {{sizes}} mm.")
USED_TO_STANDARD = Text("{material} to {{standard}} is used, in {{sizes}} mm.")
TAKEN = Text("Aerio already uses the code “{code}”. Choose another; to change a shipped value, change its figure.")
REPLACES = Text("Aerio ships a “{code}” too. Under this rule set, the rule set's own takes its place.")

_PARTS = {"materials": "roughness", "fittings": "zeta", "kinds": "hose"}
# A price list has these beside the fittings.
_NO_FITTINGS = ("pipe", "support", "sleeve")


def catalogue_of(rules: "RuleSet") -> Catalogue:
    if not (rules.materials or rules.fittings or rules.kinds):
        return CATALOGUE
    fittings = {
        code: FittingType(each.label, each.zeta, "valve" if each.valve else "", each.valve)
        for code, each in rules.fittings.items()
    }
    return Catalogue(
        {**CATALOGUE.materials, **{code: _material(code, each) for code, each in rules.materials.items()}},
        {**CATALOGUE.fittings, **fittings},
        {**CATALOGUE.kinds, **{code: _kind(code, each) for code, each in rules.kinds.items()}},
    )


def added_definitions(rules: "RuleSet") -> Iterator[Definition]:
    catalogue = rules.catalogue
    for code, material in rules.materials.items():
        yield roughness_figure(code, catalogue.materials[code], **_cited(material))
    for code, fitting in rules.fittings.items():
        yield zeta_figure(code, catalogue.fittings[code], **_cited(fitting))
    for code, kind in rules.kinds.items():
        yield hose_figure(code, catalogue.kinds[code], **_cited(kind))
        yield from factor_figures(code, catalogue.kinds[code], **OWN)
    for code, column in rules.simultaneity.items():
        if code in catalogue.kinds:
            yield from factor_figures(code, replace(catalogue.kinds[code], factors=column.factors), **_cited(column))


def code_faults(rules: "RuleSet") -> Iterator[Fault]:
    """Only codes that were taken before any rule set could add one are refused, so no stored one ever will be."""
    for part, figure in _PARTS.items():
        for code in getattr(rules, part):
            shipped = getattr(CATALOGUE, part).get(code)
            in_prices = part == "fittings" and code in _NO_FITTINGS
            if (shipped and shipped.in_gr_2003) or f"{figure}.{code}" in DEFINITIONS or in_prices:
                yield Fault("code-taken", (part, code), TAKEN.format(code=code))


def code_doubts(rules: "RuleSet") -> Iterator[Fault]:
    for part in _PARTS:
        for code in filter(getattr(CATALOGUE, part).__contains__, getattr(rules, part)):
            yield Fault("replaces-shipped", (part, code), REPLACES.format(code=code))


def _cited(added: Cited | Simultaneity) -> dict[str, Any]:
    return {"source": added.source, "standing": added.standing}


def _material(code: str, added: AddedMaterial) -> Material:
    sizes = (
        Size(f"{each.outer_mm:g}x{each.wall_mm:g}", each.nominal, each.outer_mm, each.wall_mm, each.kg_m)
        for each in added.sizes
    )
    return Material(
        label=added.label,
        short=added.label,
        family=added.label,
        bought_for=BOUGHT_FOR.format(material=added.label),
        # The sentence is filled in again, so the rule set's words must not read as placeholders.
        sentence=(USED_TO_STANDARD if added.standard else USED).format(material=added.label.escaped()),
        sizes=by_name(sizes),
        roughness_mm=added.roughness_mm,
        standard=added.standard,
        prefix=added.prefix or code.upper()[:8],
        metal=added.metal,
        joints=tuple(dict.fromkeys(added.joints)),
        layings=tuple(each for each in LAYINGS if each in added.layings or not added.layings),
        sags=True,
        allowed=True,
    )


def _kind(code: str, added: AddedKind) -> ApplianceKind:
    return ApplianceKind(added.label, added.sheet_code or code.upper()[:6], hose=added.hose)
