"""A revision as it was judged when it was frozen, with a check under today's rules beside it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from apps.engine import Result, calculate
from apps.engine.findings import Finding
from apps.engine.results import NetworkResult
from apps.engine.text import Text

from .models import Revision
from .stored_wording import in_both

_FIGURES = ("limit_mbar", "worst_dp_mbar", "budget", "segments", "appliances")


class FrozenResult:
    """Results are stored in English. `greek` gives the Greek of any messages that were kept in both languages."""

    def __init__(self, revision: Revision, greek: Mapping[str, str] | None = None) -> None:
        self.revision, self._greek = revision, greek or {}
        self.stored: list[dict[str, Any]] = revision.result["networks"]

    @cached_property
    def today(self) -> Result:
        return calculate(self.revision.study)

    @cached_property
    def result(self) -> Result:
        """With the stored findings, and so the stored verdicts. Its figures are stored ones but for `other_figures`."""
        networks = (
            replace(each, findings=tuple(self._stored_findings(stored, each)), hydraulics_ok=stored["hydraulics_ok"])
            for stored, each in self._pairs
        )
        return Result(self.today.study, tuple(networks))

    @cached_property
    def other_figures(self) -> set[str]:
        """The names of the networks for which today's calculation does not give the stored figures."""
        now = ((stored, each.to_dict()) for stored, each in self._pairs)
        return {each["name"] for stored, each in now if not all(_agrees(stored[key], each[key]) for key in _FIGURES)}

    @cached_property
    def new_findings(self) -> list[tuple[NetworkResult, Finding]]:
        """Today's errors and open facts that the stored result does not have. Errors first."""
        found = []
        for stored, each in self._pairs:
            known = {_identity(finding) for finding in stored["findings"]}
            graver = (finding for finding in each.findings if finding.severity != "warning")
            found += [(each, finding) for finding in graver if _identity(finding.to_dict()) not in known]
        return sorted(found, key=lambda pair: pair[1].severity != "error")

    @property
    def differs(self) -> bool:
        return bool(self.today.verdict != self.revision.verdict or self.new_findings or self.other_figures)

    @property
    def _pairs(self) -> Iterator[tuple[dict[str, Any], NetworkResult]]:
        return zip(self.stored, self.today.networks, strict=True)

    def _stored_findings(self, stored: dict[str, Any], today: NetworkResult) -> Iterator[Finding]:
        """Today's own where it says the same, since that has both languages."""
        same = {_sense(each.to_dict()): each for each in today.findings}
        for each in stored["findings"]:
            yield same.get(_sense(each)) or Finding(
                each["rule"],
                each["severity"],
                self._wording(each["message"]),
                each["where"],
                tuple(each["path"]),
                each["value"],
                each["limit"],
                self._wording(each["remedy"]),
            )

    def _wording(self, english: str) -> Text:
        return (Text(english, self._greek[english]) if english in self._greek else in_both(english)).escaped()


def _identity(finding: dict[str, Any]) -> tuple[object, ...]:
    return finding["rule"], finding["severity"], finding["where"], tuple(finding["path"]), finding["limit"]


def _sense(finding: dict[str, Any]) -> tuple[object, ...]:
    return *_identity(finding), finding["message"]


def _agrees(stored: Any, now: Any) -> bool:
    """In all that was stored. Today's result may have further fields."""
    if isinstance(stored, dict):
        return all(_agrees(value, now.get(key)) for key, value in stored.items())
    if isinstance(stored, list):
        return len(stored) == len(now) and all(map(_agrees, stored, now))
    if isinstance(stored, float) and isinstance(now, float):
        return math.isclose(stored, now, rel_tol=1e-7, abs_tol=1e-10)
    return bool(stored == now)
