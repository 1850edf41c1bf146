"""The pipe limits that judged a network, zone by zone. One that the rule set leaves open is printed as not known."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from apps.engine.hydraulics.network import Hydraulics, ZoneResult
from apps.engine.results import NetworkResult
from apps.engine.rules import Limit
from apps.engine.text import Text

from .blocks import Row, joined, number
from .naming import state_cell

DEMANDS = {
    "velocity": Text("Velocity at most {limit} m/s."),
    "drop-total": Text("Drop from the meter to each appliance at most {limit} mbar."),
    "drop-mains": Text("Drop in the mains at most {limit} mbar."),
    "drop-branch": Text("Drop in each branch at most {limit} mbar."),
    "drop-riser": Text("Drop in each riser at most {limit} mbar."),
}
IN_ZONE = Text("Drop from the zone's start to each of its ends at most {limit} mbar.")
NOT_KNOWN = Text("{limit}: the rule set gives no limit for this case.")
ZONE = Text("Zone of {supply} mbar from node {node}: {demand}")
OF_SEGMENTS = Text("{demand} Segment {where}.")
_MAX_NAMED = 8


class Judged(NamedTuple):
    rule: str
    limit: Limit
    demand: Text
    worst: float | None
    """None if nothing is held against it."""


def judged_limits(result: NetworkResult) -> Iterator[Judged]:
    hydraulics, rules = result.hydraulics, result.inspection.of_network.rules

    def demand(rule: str, limit: Limit, wording: Text) -> Text:
        if limit.value is None:
            return NOT_KNOWN.format(limit=rules.definition(f"limit.{rule}").label)
        return wording.format(limit=limit.value)

    for limit, segments in hydraulics.velocities:
        words = OF_SEGMENTS.format(
            demand=demand("velocity", limit, DEMANDS["velocity"]), where=_names(result, segments)
        )
        yield Judged("velocity", limit, words, float(hydraulics.drops.velocity_ms[segments].max()))
    several = len(result.zones) > 1
    for position, zone in enumerate(result.zones):
        for rule in filter(zone.limits.found.__contains__, DEMANDS):
            limit = zone.limits.found[rule]
            words = demand(rule, limit, IN_ZONE if several and rule == "drop-total" else DEMANDS[rule])
            if several:
                words = ZONE.format(supply=zone.supply_mbar, node=zone.zone.node, demand=words)
            yield Judged(rule, limit, words, max(_values(hydraulics, position, zone, rule), default=None))


def limit_rows(result: NetworkResult) -> Iterator[Row]:
    for rule, limit, demand, worst in judged_limits(result):
        if worst is not None:
            state = "open" if limit.value is None else "error" if worst > limit.value else "pass"
            given = joined([number(worst, 2, limit.value), "m/s" if rule == "velocity" else "mbar"], " ")
            yield [demand, given, state_cell(state)]


def _values(hydraulics: Hydraulics, position: int, zone: ZoneResult, rule: str) -> list[float]:
    segments = zone.zone.segments
    if rule == "velocity":
        return [float(hydraulics.drops.velocity_ms[at]) for at in segments]
    if rule == "drop-riser":
        return [float(hydraulics.drops.total_mbar[at]) for at in segments if hydraulics.network.segments[at].riser]
    drops = getattr(hydraulics.at_ends, rule.removeprefix("drop-"))
    ends = (end for end, of in enumerate(hydraulics.zoning.of_end) if of == position)
    return [float(drops[end]) for end in ends if end not in hydraulics.idle_ends]


def _names(result: NetworkResult, segments: Sequence[int]) -> str:
    names = ", ".join(result.network.segments[at].name for at in segments[:_MAX_NAMED])
    return f"{names} (+{len(segments) - _MAX_NAMED})" if len(segments) > _MAX_NAMED else names
