"""What a procedure must ask for, if passing it is to show anything."""

from collections.abc import Iterator
from typing import Any

from msgspec.structs import asdict, replace

from apps.engine.inputs import Fault
from apps.engine.rules import Case, Procedure, RuleSet, Stage
from apps.engine.rules.table_figures import STAGE_FIELDS
from apps.engine.text import Text

from .readings import STAGES

_NEEDED = {"pressure_mbar", "settling_min", "duration_min"}

BELOW_SUPPLY = Text("A tightness test must be made at no less than the highest supply that it covers, {supply} mbar.")
ANY_DROP = Text("The allowed drop must be less than the test pressure, or an open pipe would pass.")


def procedure_faults(rules: RuleSet) -> Iterator[Fault]:
    """Asked of a set that is about to be published, and not on reading one, since stored ones may have them."""
    for index, procedure in enumerate(rules.procedures):
        if procedure.tightness.pressure_mbar < procedure.up_to_mbar:
            cause = BELOW_SUPPLY.format(supply=procedure.up_to_mbar)
            yield Fault("weak-test", ("procedures", index, "tightness", "pressure_mbar"), cause)
        for name in STAGES:
            stage = getattr(procedure, name)
            if stage.allowed_drop_mbar >= stage.pressure_mbar:
                yield Fault("any-drop", ("procedures", index, name, "allowed_drop_mbar"), ANY_DROP)


def procedure_at(rules: RuleSet, supply_mbar: float, case: Case | None = None) -> Procedure | None:
    """The procedure for this supply, with its tightness test raised to the supply if it is below.

    `case` gives the pipe volume and the building's use, for the rule set's tables. Where one of them cannot tell,
    or would make a test that shows nothing, there is no procedure.
    """
    listed, case = rules.procedure_for(supply_mbar), {**(case or {}), "supply_mbar": supply_mbar}
    stages, sources = {}, [listed.source] if listed else []
    for name in STAGES:
        found = {field: limit for key, field in STAGE_FIELDS.items() if (limit := rules.limit(f"{name}.{key}", case))}
        fields: dict[str, Any] = (asdict(getattr(listed, name)) if listed else {}) | {
            key: each.value for key, each in found.items()
        }
        if any(each.value is None for each in found.values()) or not fields.keys() >= _NEEDED:
            return None
        stages[name] = Stage(**fields)
        sources += [each.source.el for each in found.values()]
    strength, tightness = stages["strength"], stages["tightness"]
    tightness = replace(tightness, pressure_mbar=max(tightness.pressure_mbar, supply_mbar))
    tabled = listed is None or (stages["strength"], stages["tightness"]) != (listed.strength, listed.tightness)
    idle = strength.pressure_mbar <= supply_mbar or any(s.allowed_drop_mbar >= s.pressure_mbar for s in stages.values())
    if tabled and idle:
        return None
    covered = (listed.above_mbar, listed.up_to_mbar) if listed else (0.0, supply_mbar)
    return Procedure(*covered, strength, tightness, "; ".join(dict.fromkeys(sources))[:300])
