"""Rule sets, and the baseline under them: every limit, coefficient and test procedure, each with its source."""

from .baseline import BASELINE, BASELINE_VERSION
from .conditions import Case
from .model import Definition, Figure, Limit, Procedure, RuleSet, Stage
from .shipped import DEFINITIONS, GR_2003, SHIPPED, label_of, regulation_of
from .sources import STANDINGS, Standing
from .validation import check_rule_set, load_rule_set, parse_rule_set, rule_set_doubts

__all__ = [
    "BASELINE",
    "BASELINE_VERSION",
    "DEFINITIONS",
    "GR_2003",
    "SHIPPED",
    "STANDINGS",
    "Case",
    "Definition",
    "Figure",
    "Limit",
    "Procedure",
    "RuleSet",
    "Stage",
    "Standing",
    "check_rule_set",
    "label_of",
    "load_rule_set",
    "parse_rule_set",
    "regulation_of",
    "rule_set_doubts",
]
