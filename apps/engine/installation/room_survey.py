"""Applies rules to one room. Several rules offer two ways, so a missing fact matters only if neither is proven."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from apps.engine.rules import Limit
from apps.engine.study.rooms import OUTSIDE, Opening

from .occupancy import Space
from .rulebook import Rule
from .survey import Survey

Lack = tuple[Space, str]


class Truth(NamedTuple):
    """Yes, no, or None with the facts that would tell."""

    holds: bool | None
    lacks: tuple[Lack, ...] = ()

    def __and__(self, other: "Truth") -> "Truth":
        if self.holds is False or other.holds is False:
            return Truth(False)
        return Truth(True) if self.holds and other.holds else Truth(None, self.lacks + other.lacks)

    def __or__(self, other: "Truth") -> "Truth":
        """Of two ways that are both unproven, only the first is asked for."""
        return self if self.holds or (self.holds is None and not other.holds) else other


def says(space: Space, fact: str, wanted: bool = True) -> Truth:
    answer = space.ask(fact)
    return Truth(None, ((space, fact),)) if answer is None else Truth(answer == wanted)


def has_volume(space: Space, least_m3: float) -> Truth:
    volume = space.ask("volume_m3")
    return Truth(None, ((space, "volume_m3"),)) if volume is None else Truth(volume >= least_m3)


def has_vent(space: Space, least_cm2: float) -> Truth:
    if least_cm2 <= 0:
        return Truth(True)
    return (
        Truth(None, ((space, "openings"),))
        if space.ask("openings") is None
        else Truth((space.vent_cm2 or 0) >= least_cm2)
    )


def missing_vent(space: Space, least_cm2: float) -> tuple[Opening, ...]:
    area = round(least_cm2 - (space.vent_cm2 or 0), 9)
    return (Opening(OUTSIDE, area),) if area > 0 else ()


def limits(survey: Survey, rule: Rule, *keys: str) -> list[tuple[float, Limit]] | None:
    """Each value with its limit. None, and the rule open, where a table cannot tell one of them."""
    found = []
    for key in keys:
        if (limit := survey.look_up(rule, key)) is None or limit.value is None:
            return None
        if not limit.confirmed:
            survey.figures.append(key)
        found.append((limit.value, limit))
    return found


def judge(
    survey: Survey,
    rule: Rule,
    truth: Truth,
    fact: str,
    found: Limit | None = None,
    *,
    value: float | None = None,
    limit: float | None = None,
    proposed: Sequence[Opening] = (),
) -> None:
    """Records the rule, or each fact that it lacks. `found` gives its standing."""
    if found:
        rule = replace(rule, standing=found.standing, figure="")
    if truth.holds is None:
        for space, lacking in dict.fromkeys(truth.lacks):
            mine = space.ref == survey.room
            survey.record(rule, None, lacking, limit=limit, room=space.ref, proposed=proposed if mine else ())
    else:
        survey.record(rule, truth.holds, fact, value, limit=limit, proposed=() if truth.holds else proposed)
