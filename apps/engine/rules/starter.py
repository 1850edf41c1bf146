"""A guided start on the 2012 regulation, for whoever has its text. It is no rule set until each value was checked."""

import tomllib
from importlib.resources import files

from msgspec.structs import replace

from . import table_figures
from .baseline import BASELINE
from .model import RuleSet
from .procedures import GR_2003_PROCEDURES
from .validation import parse_rule_set

STARTER = "gr-2012"
PROCEDURES = "procedures"
"""In `to_check`, stands for all the test procedures."""

_INCOMPLETE = ("limit.drop-total", "limit.indoor-pressure")
"""The regulation is known to say more of these than we have."""


def starter() -> RuleSet:
    known = parse_rule_set(tomllib.loads((files("apps.engine") / "data/gr-2012-starter.toml").read_text("utf-8")))
    # Those of `table_figures` are other ways to give the test procedures and the supports, which are checked as such.
    settled = {*known.figures, *(each.key for each in table_figures.DEFINITIONS)}.difference(_INCOMPLETE)
    to_check = [key for key in BASELINE if key not in settled]
    return replace(known, procedures=GR_2003_PROCEDURES, to_check=(*to_check, PROCEDURES))


def with_changes_checked(before: RuleSet, after: RuleSet) -> RuleSet:
    """Whoever changes a value has checked it."""
    pending = (key for key in after.to_check if key in BASELINE or key == PROCEDURES)
    return replace(after, to_check=tuple(key for key in pending if _said(before, key) == _said(after, key)))


def _said(rules: RuleSet, key: str) -> object:
    if key == PROCEDURES:
        return rules.procedures
    figure, table = rules.figure(key), rules.tables.get(BASELINE[key].table_name)
    return figure and figure.value, table and table.rows
