from apps.engine.text import Text

from .baseline import DEFINITIONS
from .model import Figure, RuleSet
from .procedures import GR_2003_PROCEDURES

__all__ = ["DEFINITIONS", "GR_2003", "SHIPPED", "label_of", "regulation_of"]

GR_2003 = RuleSet(
    name="gr-2003",
    figures={
        key: Figure(float(each.value or 0), str(each.source), each.confirmed) for key, each in DEFINITIONS.items()
    },
    procedures=GR_2003_PROCEDURES,
)

SHIPPED = {GR_2003.name: GR_2003}

_TITLES = {
    GR_2003.name: Text("Regulation for internal natural gas installations up to 1 bar (Government Gazette 963/B/2003)")
}
_CITATIONS = {GR_2003.name: Text("Government Gazette 963/B/2003")}
UNFINISHED = Text("{label}, an unfinished rule set")


def label_of(rules: RuleSet) -> str:
    """How a result names its rule set. Only a shipped one goes by its name alone, so no copy can pose as it."""
    shipped = SHIPPED.get(rules.name)
    if shipped and shipped.content_hash == rules.content_hash:
        return rules.name
    return f"{rules.name}@{rules.content_hash[:16]}"


def regulation_of(rules: RuleSet, *, short: bool = False) -> Text:
    """How pages and documents name the regulation. One with no title or citation goes by its label."""
    label = label_of(rules)
    if label in SHIPPED:
        return (_CITATIONS if short else _TITLES)[label]
    if rules.to_check:
        return UNFINISHED.format(label=label)
    if rules.title and rules.citation and not short:
        return Text.same(f"{rules.title} ({rules.citation})")
    return Text.same(rules.citation or rules.title or label)
