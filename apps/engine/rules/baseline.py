"""Aerio's own safety rules. They answer wherever a rule set is silent, so a stored one never has to change."""

from . import (
    catalogue_figures,
    equipment_figures,
    gauge_figures,
    hydraulic_figures,
    installation_figures,
    periodic_figures,
    room_figures,
    site_figures,
    table_figures,
)
from .definition import Definition

BASELINE_VERSION = "1"
"""Recorded with each revision. Raise it with each release that adds or changes a rule or a value here."""

DEFINITIONS: dict[str, Definition] = {
    each.key: each
    for each in (*hydraulic_figures.DEFINITIONS, *installation_figures.DEFINITIONS, *periodic_figures.DEFINITIONS)
}
"""The 117 figures of `gr-2003`. They are hashed into it, so a new one goes into a later module of BASELINE."""

_LATER = (catalogue_figures, equipment_figures, gauge_figures, table_figures, room_figures, site_figures)

BASELINE: dict[str, Definition] = DEFINITIONS | {each.key: each for module in _LATER for each in module.DEFINITIONS}


def table_definition(name: str) -> Definition | None:
    """The limit that a table of this name replaces."""
    definition = BASELINE.get(f"limit.{name}") or BASELINE.get(name)
    return definition if definition and definition.conditions and definition.table_name == name else None
