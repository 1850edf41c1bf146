"""When no sizing passes: what is in the way, how near a sizing gets, and what would help."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from msgspec.structs import replace as edit

from apps.engine.catalogue import CATALOGUE, EXISTING, USUAL_PIPE, Catalogue
from apps.engine.findings import Finding
from apps.engine.hydraulics.checks import PRESSURE_LOW
from apps.engine.hydraulics.friction import Floats
from apps.engine.prices import PriceList
from apps.engine.rules.open_limits import open_limit
from apps.engine.study import Network, Study
from apps.engine.text import Text

from . import wording
from .choices import Choices, Flags, choices_by_zone, is_locked, size_name
from .options import Options
from .search import Effort, cheapest_ranks

_MOST_LISTED = 10
_PARTS = {"drop-total": wording.IN_ALL, "drop-mains": wording.IN_MAINS, "drop-branch": wording.IN_BRANCH}


def find_obstacles(choices: Choices, effort: Effort) -> tuple[Finding, ...]:
    found = list(_in_segments(choices)) or list(_in_order_of_sizes(choices)) or list(_on_paths(choices, effort))
    return tuple(found[:_MOST_LISTED]) or (Finding("limits-conflict", "error", wording.CONFLICT),)


def _in_segments(choices: Choices) -> Iterator[Finding]:
    slow_enough, limits = choices.slow_enough, choices.limits
    for index in np.flatnonzero(~choices.allowed.any(axis=1)).tolist():
        segment, offered = choices.network.segments[index], choices.offered[index]
        place = segment.name, choices.path_of(index)
        if not offered.any():
            yield Finding("no-price", "error", wording.NO_PRICE, *place)
            continue
        if slow_enough[index].any():
            rule, words, limit = "drop-riser", wording.RISER, limits.riser_mbar
            values = np.where(slow_enough[index], choices.drop_mbar[index], np.inf)
        else:
            values = np.where(offered, choices.velocity_ms[index], np.inf)
            rule, words, limit = "velocity", wording.VELOCITY, float(choices.fastest_ms[index, values.argmin()])
            if not limit:
                yield open_limit(rule, "limit.velocity", (), *place)
                continue
        which = wording.AS_LOCKED if is_locked(segment) else wording.AT_BEST
        details = {"size": which.format(size=size_name(segment, int(values.argmin()), choices.catalogue))}
        yield Finding(rule, "error", words, *place, float(values.min()), limit, details=details)


def _in_order_of_sizes(choices: Choices) -> Iterator[Finding]:
    """A segment that must be larger than one above it can be."""
    segments, tree, allowed = choices.network.segments, choices.network.tree, choices.allowed
    needs = [(0, index) for index in range(len(segments))]
    for index in reversed(tree.order):
        ranks, (least, asker) = np.flatnonzero(allowed[index]).tolist(), needs[index]
        segment = segments[index]
        if ranks[-1] < least:
            which = wording.LOCKED_AT if is_locked(segment) else wording.AT_MOST
            details = {
                "lower": segments[asker].name,
                "needed": size_name(segments[asker], least, choices.catalogue),
                "bound": which.format(size=size_name(segment, ranks[-1], choices.catalogue)),
            }
            yield Finding("size-order", "error", wording.ORDER, segment.name, choices.path_of(index), details=details)
        elif not choices.free_of_feeder[index]:
            rank = next(rank for rank in ranks if rank >= least)
            up = tree.parent[index]
            needs[up] = max(needs[up], (rank, asker if rank == least else index))


def _on_paths(choices: Choices, effort: Effort) -> Iterator[Finding]:
    limits, served, none = choices.limits, choices.served, np.zeros_like(choices.handicaps)
    found: list[Finding] = []
    if limits.split:
        found += _on_path(choices, effort, "drop-mains", served > 1, limits.mains_mbar, none)
        found += _on_path(choices, effort, "drop-branch", served == 1, limits.branch_mbar, none)
    yield from found or _on_path(choices, effort, "drop-total", served > 0, limits.total_mbar, choices.handicaps)


def _on_path(
    choices: Choices, effort: Effort, rule: str, counted: Flags, limit: float, handicaps: Floats
) -> Iterator[Finding]:
    # With no cost and no limit, the search's rule for ties finds the least worst drop.
    network, drop = choices.network, np.where(counted[:, None], choices.drop_mbar, 0.0)
    unlimited = replace(choices.limits, total_mbar=math.inf, split=False)
    problem = replace(
        _free_of_cost(choices), offered=choices.allowed, drop_mbar=drop, limits=unlimited, handicap_mbar=handicaps
    )
    ranks = cheapest_ranks(problem, effort, lenient=True) or []
    sums = network.tree.sum_from_meter(drop[np.arange(len(ranks)), ranks])[network.tree.feeder]
    worst = int((sums + handicaps).argmax())
    if sums[worst] > (allowed := limit - float(handicaps[worst])):
        path = [network.segments[index] for index in network.tree.path_to(network.tree.feeder[worst])]
        locks = [segment.name for segment in path if is_locked(segment)]
        details = {
            "part": _PARTS[rule],
            "nodes": _abridged([network.meter_node, *(segment.to for segment in path)], " → "),
            "locks": wording.LOCKS.format(names=_abridged(locks, ", ")) if locks else "",
        }
        place = network.appliances[worst].node, choices.end_paths[worst] if choices.end_paths else ("appliances", worst)
        rule, words = ("pressure-low", wording.PATH_TO_MINIMUM) if handicaps[worst] else (rule, wording.PATH)
        yield Finding(rule, "error", words, *place, float(sums[worst]), allowed, details=details)


def starved_at_regulators(network: Network) -> Iterator[Finding]:
    """The appliances that stand right at a regulator and need more than its outlet. No pipe lies between."""
    outlets = {each.node: each.outlet_mbar for each in network.regulators}
    for index, each in enumerate(network.appliances if outlets else ()):
        if each.min_mbar and (outlet := outlets.get(each.node, math.inf)) < each.min_mbar:
            yield Finding(
                "pressure-low", "error", PRESSURE_LOW, each.node, ("appliances", index), outlet, each.min_mbar
            )


def _abridged(names: list[str], separator: str) -> str:
    return separator.join(names if len(names) <= _MOST_LISTED else [*names[:4], "…", *names[-4:]])


def _free_of_cost(choices: Choices) -> Choices:
    return replace(choices, cost=np.zeros_like(choices.cost))


@dataclass(frozen=True)
class Request:
    network: Network
    prices: PriceList
    options: Options
    catalogue: Catalogue = CATALOGUE

    def all_priced(self) -> "Request":
        prices = {pipe: dict.fromkeys(sizes, 1) for pipe, sizes in self.catalogue.sizes.items()}
        return replace(self, prices=PriceList.from_fields(prices, None))


def find_remedies(study: Study, request: Request, effort: Effort) -> tuple[Text, ...]:
    """Each remedy is tried, and offered only if a sizing then passes."""
    request = replace(request, catalogue=study.catalogue)

    def passes(changed: Request) -> bool:
        by_zone = choices_by_zone(study, changed.network, changed.prices, changed.options)
        return all(cheapest_ranks(_free_of_cost(each), effort, lenient=False) is not None for each in by_zone)

    remedies = [(words, change) for words, change in _REMEDIES if change(request) != request]
    if alone := [words for words, change in remedies if passes(change(request))]:
        return tuple(alone)

    def passes_with(chosen: list[tuple[Text, Callable[[Request], Request]]]) -> bool:
        changed = request
        for _, change in chosen:
            changed = change(changed)
        return passes(changed)

    if not passes_with(remedies):
        return (wording.REDESIGN,)
    for remedy in remedies[::-1]:
        if passes_with(fewer := [each for each in remedies if each is not remedy]):
            remedies = fewer
    return (wording.TOGETHER.format(remedies=Text.join([words for words, _ in remedies], " ")),)


def _with_segments(request: Request, chosen: Callable[..., bool], **changes: object) -> Request:
    segments = tuple(edit(each, **changes) if chosen(each) else each for each in request.network.segments)
    return replace(request, network=edit(request.network, segments=segments))


_REMEDIES: list[tuple[Text, Callable[[Request], Request]]] = [
    (wording.LESS_MARGIN, lambda asked: replace(asked, options=edit(asked.options, margin_percent=0.0))),
    (wording.NO_SMALLEST, lambda asked: replace(asked, options=edit(asked.options, min_dn=0))),
    (wording.UNLOCK, lambda asked: _with_segments(asked, lambda each: each.locked, locked=False)),
    (wording.PRICE_MORE, Request.all_priced),
    (
        wording.REPLACE_EXISTING,
        lambda asked: _with_segments(
            asked, lambda each: each.pipe == EXISTING, pipe=USUAL_PIPE, locked=False, bore_mm=None
        ),
    ),
    (wording.TOTAL_BUDGET, lambda asked: replace(asked, network=edit(asked.network, budget="total"))),
]
