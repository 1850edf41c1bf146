"""When no sizing passes: what is in the way, how near a sizing gets, and what would help."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from msgspec.structs import replace as edit

from apps.engine.catalogue import CATALOGUE, EXISTING, USUAL_PIPE, Catalogue
from apps.engine.findings import Finding
from apps.engine.prices import PriceList
from apps.engine.rules.open_limits import open_limit
from apps.engine.study import Network, Study
from apps.engine.text import Text

from . import wording
from .choices import Choices, is_locked, list_choices, size_name
from .options import Options
from .search import Effort, cheapest_ranks

_MOST_LISTED = 10


def find_obstacles(choices: Choices, effort: Effort) -> tuple[Finding, ...]:
    found = list(_in_segments(choices)) or list(_in_order_of_sizes(choices)) or list(_on_paths(choices, effort))
    return tuple(found[:_MOST_LISTED]) or (Finding("limits-conflict", "error", wording.CONFLICT),)


def _in_segments(choices: Choices) -> Iterator[Finding]:
    slow_enough, limits = choices.slow_enough, choices.limits
    for index in np.flatnonzero(~choices.allowed.any(axis=1)).tolist():
        segment, offered = choices.network.segments[index], choices.offered[index]
        place = segment.name, ("segments", index)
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
            yield Finding("size-order", "error", wording.ORDER, segment.name, ("segments", index), details=details)
        elif not choices.free_of_feeder[index]:
            rank = next(rank for rank in ranks if rank >= least)
            up = tree.parent[index]
            needs[up] = max(needs[up], (rank, asker if rank == least else index))


def _on_paths(choices: Choices, effort: Effort) -> Iterator[Finding]:
    network, limits, served = choices.network, choices.limits, choices.served
    parts = [("drop-total", wording.IN_ALL, served > 0, limits.total_mbar)]
    if limits.split:
        parts = [
            ("drop-mains", wording.IN_MAINS, served > 1, limits.mains_mbar),
            ("drop-branch", wording.IN_BRANCH, served == 1, limits.branch_mbar),
        ]
    for rule, part, counted, limit in parts:
        # With no cost and no limit, the search's rule for ties finds the least worst drop.
        drop = np.where(counted[:, None], choices.drop_mbar, 0.0)
        unlimited = replace(limits, total_mbar=math.inf, split=False)
        problem = replace(_free_of_cost(choices), offered=choices.allowed, drop_mbar=drop, limits=unlimited)
        ranks = cheapest_ranks(problem, effort, lenient=True) or []
        sums = network.tree.sum_from_meter(drop[np.arange(len(ranks)), ranks])[network.tree.feeder]
        if sums.max() > limit:
            worst = int(sums.argmax())
            path = [network.segments[index] for index in network.tree.path_to(network.tree.feeder[worst])]
            locks = [segment.name for segment in path if is_locked(segment)]
            details = {
                "part": part,
                "nodes": _abridged([network.meter_node, *(segment.to for segment in path)], " → "),
                "locks": wording.LOCKS.format(names=_abridged(locks, ", ")) if locks else "",
            }
            place = network.appliances[worst].node, ("appliances", worst)
            yield Finding(rule, "error", wording.PATH, *place, float(sums[worst]), limit, details=details)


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
        choices = list_choices(study, changed.network, changed.prices, changed.options)
        return cheapest_ranks(_free_of_cost(choices), effort, lenient=False) is not None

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
