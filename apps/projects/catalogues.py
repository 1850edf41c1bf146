"""Which materials, fittings and kinds of appliance a project, or a whole firm, works with."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import msgspec

from apps.accounts.models import Organisation
from apps.engine.catalogue import CATALOGUE, Catalogue
from apps.engine.catalogue.sizes import by_name
from apps.engine.inputs import InputError
from apps.engine.rules import parse_rule_set

from .models import Project
from .rules import rules_for

MOST_RULE_SETS = 20


def catalogue_for(project: Project) -> Catalogue:
    """It needs no finished study."""
    if rules := rules_for(project):
        return rules.catalogue
    carried = project.draft.document.get("rule_set")
    return _carried(msgspec.json.encode(carried)) if carried else CATALOGUE


def firm_catalogue(firm: Organisation) -> Catalogue:
    """The shipped one, with all that the rule sets of the firm's projects add: what it may have to price."""
    sources = Project.objects.filter(firm=firm).order_by("utility", "own_rules").values("utility", "own_rules")
    stand_ins = (
        Project(utility_id=each["utility"], own_rules_id=each["own_rules"])
        for each in sources.distinct()[:MOST_RULE_SETS]
    )
    added = [rules.catalogue for each in stand_ins if (rules := rules_for(each)) and rules.catalogue is not CATALOGUE]
    if not added:
        return CATALOGUE
    materials, fittings, kinds = dict(CATALOGUE.materials), dict(CATALOGUE.fittings), dict(CATALOGUE.kinds)
    for catalogue in added:
        for code, material in catalogue.materials.items():
            known = materials.setdefault(code, material)
            if known is not material:
                materials[code] = replace(known, sizes=by_name([*known.sizes.values(), *material.sizes.values()]))
        fittings |= catalogue.fittings
        kinds |= catalogue.kinds
    return Catalogue(materials, fittings, kinds)


@lru_cache(maxsize=16)
def _carried(content: bytes) -> Catalogue:
    with suppress(InputError):
        return parse_rule_set(msgspec.json.decode(content)).catalogue
    return CATALOGUE
