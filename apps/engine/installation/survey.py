"""Applies rules to facts, and notes which facts it needed: a form asks exactly those."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import msgspec

from apps.engine.inputs import Record
from apps.engine.rounding import Beside
from apps.engine.rules import RuleSet
from apps.engine.text import Text

from .rulebook import Rule

State = Literal["pass", "error", "warning", "open"]

UNCONFIRMED = Text("(Unconfirmed limit.)")


class Check(msgspec.Struct, frozen=True):
    """One rule, applied to a network or to some of its rows."""

    rule: Rule
    state: State
    fact: str = ""
    """The field that decided it, or that is missing."""
    value: float | None = None
    limit: float | None = None
    detail: str | float = ""
    appliances: Sequence[int] = ()
    segments: Sequence[int] = ()
    confirmed: bool = True
    """Whether its limit is."""

    @property
    def demand(self) -> Text:
        demand = self.rule.demand.format(limit=self.limit, detail=self.detail)
        return demand if self.confirmed else Text.join([demand, UNCONFIRMED], " ")

    @property
    def given(self) -> Text | None:
        if self.value is None or self.limit is None:
            return None
        value = Beside(self.value, self.limit)
        return Text.same(f"{{value:{self.digits}}} {self.rule.unit}".rstrip()).format(value=value)

    @property
    def digits(self) -> str:
        """How its value is written: to four figures, but never as 1.2e+04."""
        return ".4g" if abs(self.value or 0) < 9999 else ".0f"


@dataclass(slots=True)
class Survey:
    """The checks of one record of facts: a network's, or those that some like appliances share."""

    rules: RuleSet = field(repr=False)
    facts: Record
    appliances: Sequence[int] = ()
    asked: list[str] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    figures: list[str] = field(default_factory=list)
    """The keys of the rule set on which a verdict rests."""

    def ask(self, fact: str) -> Any:
        """A fact that may stay blank."""
        self.asked.append(fact)
        return getattr(self.facts, fact)

    def need(self, rule: Rule, fact: str) -> Any:
        """A fact that says whether a rule applies. Until it is given, the rule is open."""
        answer = self.ask(fact)
        if answer is None:
            self.record(rule, None, fact)
        return answer

    def expect(self, rule: Rule, fact: str, wanted: bool = True) -> None:
        answer = self.ask(fact)
        self.record(rule, None if answer is None else answer == wanted, fact)

    def at_least(self, rule: Rule, fact: str, detail: str | float = "") -> None:
        value = self.ask(fact)
        self.record(rule, None if value is None else value >= self.rules[rule.figure], fact, value, detail=detail)

    def at_most(self, rule: Rule, fact: str) -> None:
        value = self.ask(fact)
        self.record(rule, None if value is None else value <= self.rules[rule.figure], fact, value)

    def record(
        self,
        rule: Rule,
        holds: bool | None,
        fact: str = "",
        value: float | None = None,
        *,
        figure: str = "",
        limit: float | None = None,
        detail: str | float = "",
        appliances: Sequence[int] = (),
        segments: Sequence[int] = (),
    ) -> None:
        """The limit is the rule's own figure, unless another `figure` or a plain `limit` is given."""
        confirmed = True
        if key := figure or rule.figure:
            limit, confirmed = self.rules[key], self.rules.figures[key].confirmed
        if rule.figure and value is not None:
            self.figures.append(rule.figure)
        state: State = "open" if holds is None else "pass" if holds else "error" if rule.force == "must" else "warning"
        rows = appliances or self.appliances
        self.checks.append(Check(rule, state, fact, value, limit, detail, rows, segments, confirmed))
