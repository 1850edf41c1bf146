from collections.abc import Iterable
from typing import Any, Literal

import msgspec

from .inputs import Path
from .rounding import Beside
from .text import Language, Text

Severity = Literal["error", "warning", "open"]
Verdict = Literal["pass", "incomplete", "fail"]

VERDICTS: dict[str, Text] = {"pass": Text("Passes"), "incomplete": Text("Incomplete"), "fail": Text("Fails")}
SEVERITIES: dict[str, Text] = {"error": Text("Broken"), "open": Text("Open"), "warning": Text("Warning")}


class Finding(msgspec.Struct, frozen=True):
    """A code and its numbers. It is put into words only when the reader's language is known."""

    rule: str
    severity: Severity
    wording: Text
    """May use {where}, {value}, {limit} and the keys of `details`; so may `remedy`."""
    where: str = ""
    path: Path = ()
    """Within the network, such as ("segments", 2)."""
    value: float | None = None
    limit: float | None = None
    remedy: Text | None = None
    details: dict[str, Any] | None = None
    reason: str = ""
    """The engineer's own words on what no rule checked. They are offered as the reason when the study is submitted."""

    def message(self, language: Language = "en") -> str:
        return self._fill(self.wording)[language]

    def advice(self, language: Language = "en") -> str:
        return self._fill(self.remedy)[language] if self.remedy else ""

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return {
            "rule": self.rule,
            "severity": self.severity,
            "where": self.where,
            "value": self.value,
            "limit": self.limit,
            "message": self.message(language),
            "remedy": self.advice(language),
            "path": list(self.path),
            **({"reason": self.reason} if self.reason else {}),
        }

    def _fill(self, wording: Text) -> Text:
        value = self.value if self.value is None or self.limit is None else Beside(self.value, self.limit)
        return wording.format(where=self.where, value=value, limit=self.limit, **(self.details or {}))


def verdict_of(findings: Iterable[Finding]) -> Verdict:
    severities = {finding.severity for finding in findings}
    return "fail" if "error" in severities else "incomplete" if "open" in severities else "pass"
