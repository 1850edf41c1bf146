"""A study with an error or an open fact is submitted only with the engineer's reason for each."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from apps.engine import Result
from apps.engine.findings import Finding
from apps.engine.inputs import Fault, InputError
from apps.engine.inputs.faults import at_most
from apps.engine.study import Network
from apps.engine.text import LANGUAGES, Text

NO_REASON = Text("Fix this, or give a reason for it.")
_FEWEST_LETTERS, _FEWEST_DIFFERENT = 5, 3


def is_reason(typed: str) -> bool:
    """Words, and not “.”, “ok” or “xxxxx”. Whether they convince is for people to say."""
    letters = [letter for letter in typed.casefold() if letter.isalpha()]
    return len(letters) >= _FEWEST_LETTERS and len(set(letters)) >= _FEWEST_DIFFERENT


@dataclass(frozen=True)
class Shortfall:
    network: Network
    finding: Finding

    @property
    def key(self) -> str:
        """It changes with the finding's figures, so that no reason excuses something that its writer never saw."""
        identity = f"{self.network.id}\n{self.finding.rule}\n{self.finding.message()}"
        return hashlib.sha256(identity.encode()).hexdigest()[:16]

    @property
    def offered(self) -> str:
        """What the engineer wrote in the study about it. That checks nothing, but may serve as the reason."""
        return self.finding.reason

    def to_dict(self) -> dict[str, Any]:
        return {
            "key": self.key,
            "network_id": self.network.id,
            "network": self.network.name,
            "rule": self.finding.rule,
            "severity": self.finding.severity,
            "message": {language: self.finding.message(language) for language in LANGUAGES},
        }


def shortfalls(result: Result) -> list[Shortfall]:
    """Errors first."""
    return [
        Shortfall(network.network, finding)
        for severity in ("error", "open")
        for network in result.networks
        for finding in network.findings
        if finding.severity == severity
    ]


def with_reasons(result: Result, given: Mapping[str, str], common: str) -> list[dict[str, Any]]:
    """`common` stands for each reason that was left blank."""
    reasons = [(each, given.get(each.key, "").strip() or common.strip()) for each in shortfalls(result)]
    if faults := at_most(_lacking(each) for each, reason in reasons if not is_reason(reason)):
        raise InputError(faults)
    return [each.to_dict() | {"reason": reason} for each, reason in reasons]


def _lacking(shortfall: Shortfall) -> Fault:
    words = (
        f"{shortfall.network.name}: {shortfall.finding.message(language)}".rstrip(".") for language in ("en", "el")
    )
    return Fault("no-reason", ("reasons", shortfall.key), NO_REASON, Text(*words))
