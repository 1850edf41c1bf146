"""What a procedure must ask for, if passing it is to show anything."""

from collections.abc import Iterator

from msgspec.structs import replace

from apps.engine.inputs import Fault
from apps.engine.rules import Procedure, RuleSet
from apps.engine.text import Text

from .readings import STAGES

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


def procedure_at(rules: RuleSet, supply_mbar: float) -> Procedure | None:
    """The procedure for this supply, with its tightness test raised to the supply if it is below."""
    procedure = rules.procedure_for(supply_mbar)
    if procedure and procedure.tightness.pressure_mbar < supply_mbar:
        return replace(procedure, tightness=replace(procedure.tightness, pressure_mbar=supply_mbar))
    return procedure
