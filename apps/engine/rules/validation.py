from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from apps.engine.inputs import Fault, InputError, did_you_mean, read
from apps.engine.inputs.faults import excerpt
from apps.engine.inputs.reader import MISSING, UNKNOWN_FIELD
from apps.engine.rounding import Beside
from apps.engine.text import Text

from .model import RuleSet
from .shipped import DEFINITIONS

OUT_OF_RANGE = Text("It is {value}, but must lie between {least} and {most}.")
OVER_TOTAL = Text("The limits of mains and branch add up to {parts} mbar, more than the total of {total} mbar.")
HEAVY_GAS = Text("The gas is not lighter than air ({air} kg/m³). These rules are for natural gas, not for LPG.")
EMPTY_RANGE = Text("The range of supply pressures is empty.")
WEAK_TEST = Text("A strength test must be made above the highest supply that it covers, {supply} mbar.")
OVERLAP = Text("Two procedures cover the same supply pressure.")


def parse_rule_set(document: Any) -> RuleSet:
    rules = read(RuleSet, document)
    if faults := check_rule_set(rules):
        raise InputError(faults)
    return rules


def check_rule_set(rules: RuleSet) -> list[Fault]:
    return [*(list(_figure_faults(rules)) or _contradictions(rules)), *_procedure_faults(rules)]


def _figure_faults(rules: RuleSet) -> Iterator[Fault]:
    for key in [key for key in rules.figures if key not in DEFINITIONS][:50]:
        cause = UNKNOWN_FIELD.format(value=excerpt(key), hint=did_you_mean(key, DEFINITIONS))
        yield Fault("unknown-field", ("figures", excerpt(key)), cause)
    for key, definition in DEFINITIONS.items():
        if key not in rules.figures:
            yield Fault("missing", ("figures", key), MISSING)
        elif not definition.least <= rules[key] <= definition.most:
            nearest = min(max(rules[key], definition.least), definition.most)
            cause = OUT_OF_RANGE.format(value=Beside(rules[key], nearest), least=definition.least, most=definition.most)
            yield Fault("out-of-range", ("figures", key, "value"), cause)


def _contradictions(rules: RuleSet) -> Iterator[Fault]:
    parts, total = rules["limit.drop-mains"] + rules["limit.drop-branch"], rules["limit.drop-total"]
    if round(parts, 9) > total:
        yield Fault("over-total", ("figures", "limit.drop-total", "value"), OVER_TOTAL.format(parts=parts, total=total))
    if rules["gas.density"] >= rules["gas.air-density"]:
        yield Fault("heavy-gas", ("figures", "gas.density", "value"), HEAVY_GAS.format(air=rules["gas.air-density"]))


def _procedure_faults(rules: RuleSet) -> Iterator[Fault]:
    for index, procedure in enumerate(rules.procedures):
        if procedure.above_mbar >= procedure.up_to_mbar:
            yield Fault("empty-range", ("procedures", index, "up_to_mbar"), EMPTY_RANGE)
        elif procedure.strength.pressure_mbar <= procedure.up_to_mbar:
            cause = WEAK_TEST.format(supply=procedure.up_to_mbar)
            yield Fault("weak-test", ("procedures", index, "strength", "pressure_mbar"), cause)
    for (_, lower), (index, higher) in pairwise(sorted(enumerate(rules.procedures), key=lambda p: p[1].above_mbar)):
        if higher.above_mbar < lower.up_to_mbar:
            yield Fault("overlap", ("procedures", index, "above_mbar"), OVERLAP)
