"""Applies rules to facts, and notes which facts it needed: a form asks exactly those."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import msgspec

from apps.engine.inputs import Record
from apps.engine.rounding import Beside
from apps.engine.rules import Case, Limit, RuleSet, Standing
from apps.engine.study.rooms import Opening
from apps.engine.text import Text

from .occupancy import RoomRef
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
    detail: str | float | Text = ""
    appliances: Sequence[int] = ()
    segments: Sequence[int] = ()
    confirmed: bool = True
    """Whether its limit is."""
    standing: Standing = "second-hand"
    open_table: str = ""
    """The key of a table that has no row for this case, or needs the facts in `lacks` to tell."""
    lacks: tuple[str, ...] = ()
    room: RoomRef | None = None
    """The room of which `fact` is a field."""
    proposed: Sequence[Opening] = ()
    """The openings that would meet it."""

    @property
    def demand(self) -> Text:
        demand = self.rule.demand.format(limit="…" if self.limit is None else self.limit, detail=self.detail)
        return demand if self.confirmed else Text.join([demand, UNCONFIRMED], " ")

    @property
    def is_unchecked(self) -> bool:
        """Open, and no blank field would settle it. So it has words of its own."""
        return self.state == "open" and (not self.fact or self.rule.own_words)

    @property
    def missing_cm2(self) -> float:
        return sum(opening.area_cm2 for opening in self.proposed)

    @property
    def advice(self) -> Text:
        return self.rule.remedy.format(limit=self.limit, detail=self.detail, missing=self.missing_cm2)

    @property
    def given(self) -> Text | None:
        if self.value is None or self.limit is None:
            return None
        value = Beside(self.value, self.limit)
        return Text.same(f"{{value:{self.digits}}}{{unit}}").format(value=value, unit=f" {self.rule.unit}".rstrip())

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
    case: Case = field(default_factory=dict)
    """What its limits are looked up by."""
    room: RoomRef | None = None
    """Where `facts` is a room."""

    def ask(self, fact: str) -> Any:
        """A fact that may stay blank. A dot leads into a record, as in `flue.system`."""
        self.asked.append(fact)
        if "." not in fact:
            return getattr(self.facts, fact)
        value: Any = self.facts
        for step in fact.split("."):
            value = value and getattr(value, step)
        return value

    def need(self, rule: Rule, fact: str) -> Any:
        """A fact that says whether a rule applies. Until it is given, the rule is open."""
        answer = self.ask(fact)
        if answer is None:
            self.record(rule, None, fact)
        return answer

    def expect(self, rule: Rule, fact: str, wanted: bool = True) -> None:
        answer = self.ask(fact)
        self.record(rule, None if answer is None else answer == wanted, fact)

    def at_least(self, rule: Rule, fact: str, detail: str | float = "", case: Case | None = None) -> None:
        self.compare(rule, self.ask(fact), operator.ge, fact, detail=detail, case=case)

    def at_most(self, rule: Rule, fact: str) -> None:
        self.compare(rule, self.ask(fact), operator.le, fact)

    def compare(
        self,
        rule: Rule,
        value: float | None,
        keeps: Callable[[float, float], bool],
        fact: str = "",
        *,
        figure: str = "",
        case: Case | None = None,
        **about: Any,
    ) -> None:
        """Holds a value against the rule's limit for this case. `about` is as for `record`."""
        if found := self.look_up(rule, figure, case, **about):
            assert found.value is not None
            holds = None if value is None else keeps(value, found.value)
            self.record(rule, holds, fact, value, figure=figure, found=found, **about)

    def look_up(self, rule: Rule, figure: str = "", case: Case | None = None, **about: Any) -> Limit | None:
        """The limit, if there is one. Where its table cannot tell, the rule is recorded as open."""
        key = figure or rule.figure
        found = self.rules.limit(key, {**self.case, **case} if case else self.case)
        if found is None or found.value is not None:
            return found
        self.leave_open(rule, key, found.lacks, **about)
        return None

    def leave_open(self, rule: Rule, key: str, lacks: tuple[str, ...], **about: Any) -> None:
        fact = "building_use" if "building_use" in lacks else ""
        rows: dict[str, Any] = {"appliances": self.appliances, "room": self.room} | about
        self.checks.append(Check(rule, "open", fact, open_table=key, lacks=lacks, **rows))

    def record(
        self,
        rule: Rule,
        holds: bool | None,
        fact: str = "",
        value: float | None = None,
        *,
        figure: str = "",
        limit: float | None = None,
        detail: str | float | Text = "",
        appliances: Sequence[int] = (),
        segments: Sequence[int] = (),
        found: Limit | None = None,
        room: RoomRef | None = None,
        proposed: Sequence[Opening] = (),
    ) -> None:
        """The limit is the rule's own figure, unless another `figure`, one that was `found` or a plain one is given."""
        confirmed, standing = True, rule.standing
        if found is None and (key := figure or rule.figure):
            found = self.rules.limit(key, self.case)
        if found:
            limit, confirmed, standing = found.value, found.confirmed, found.standing
            if rule.borrowed and not self.rules.tabled(rule.figure, self.case):
                standing = "borrowed"
        if rule.figure and value is not None and found is self.rules.figure(rule.figure):
            self.figures.append(rule.figure)
        state: State = "open" if holds is None else "pass" if holds else "error" if rule.force == "must" else "warning"
        rows = appliances or self.appliances
        about = (fact, value, limit, detail, rows, segments, confirmed, standing)
        self.checks.append(Check(rule, state, *about, room=room or self.room, proposed=proposed))
