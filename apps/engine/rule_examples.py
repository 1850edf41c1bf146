"""A study under other rules than its own, and the example studies that a rule set carries."""

from collections.abc import Iterator
from typing import Any

from msgspec.structs import replace

from .calculation import calculate
from .findings import VERDICTS
from .inputs import Fault
from .inputs.decoding import RepeatedKeys
from .rules import SHIPPED, RuleSet, label_of
from .study import StudyError, parse_study
from .text import Text

OTHER_VERDICT = Text("The example “{name}” should get the verdict “{expected}”, but gets “{verdict}”.")
NO_STUDY = Text("The example “{name}” cannot be calculated. {reason}")


def under_rules(document: dict[str, Any], rules: RuleSet) -> dict[str, Any]:
    """A copy of the study that names this rule set, and carries it unless Aerio ships it."""
    label = label_of(rules)
    study = {key: value for key, value in document.items() if key != "rule_set"} | {"rules": label}
    return study if label in SHIPPED else study | {"rule_set": replace(rules, examples=()).to_dict()}


def under_given_rules(document: Any, rules: RuleSet | None) -> Any:
    """For a document that has not been read yet, and so may be anything."""
    if rules is None or not isinstance(document, dict):
        return document
    changed = under_rules(document, rules)
    if isinstance(document, RepeatedKeys):
        changed = RepeatedKeys(changed)
        changed.repeated = document.repeated
    return changed


def example_faults(rules: RuleSet) -> Iterator[Fault]:
    for index, example in enumerate(rules.examples):
        try:
            verdict = calculate(parse_study(under_given_rules(example.study, rules))).verdict
        except StudyError as error:
            reason = Text(error.faults[0].message("en"), error.faults[0].message("el"))
            yield Fault("example", ("examples", index, "study"), NO_STUDY.format(name=example.name, reason=reason))
            continue
        if verdict != example.verdict:
            words = {"name": example.name, "expected": VERDICTS[example.verdict], "verdict": VERDICTS[verdict]}
            yield Fault("example", ("examples", index, "verdict"), OTHER_VERDICT.format(**words))
