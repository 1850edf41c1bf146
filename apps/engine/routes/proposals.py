"""The fittings that a network's shape calls for. A fitting at a node counts in the segment that leaves it."""

from collections import Counter
from collections.abc import Sequence

from apps.engine.catalogue import CATALOGUE, Catalogue, Fitting
from apps.engine.study.model import Network, Segment

from .parsing import route_or_none
from .route import Route


def propose_fittings(network: Network, catalogue: Catalogue = CATALOGUE) -> list[dict[Fitting, int]]:
    """For each segment, in order. The network may be unfinished: it need not be a tree yet."""
    feeder = {segment.to: segment for segment in network.segments}
    served = Counter(appliance.node for appliance in network.appliances)
    outlets = Counter(segment.from_ for segment in network.segments) + served
    proposals = []
    for segment in network.segments:
        parent, route = feeder.get(segment.from_), route_or_none(segment.route)
        turns = _turns_from(parent, route)
        at_meter, ways = segment.from_ == network.meter_node, outlets[segment.from_]
        counts: Sequence[tuple[Fitting, int]] = (
            ("reducer", _narrows(parent, segment, catalogue)),
            ("elbow", (route.elbows if route else 0) + (turns or 0 if ways == 1 else 0)),
            (_junction(ways, straight=turns == 0), ways > 1),
            ("meter-connection", at_meter),
            ("ball-valve", at_meter + served[segment.to]),
        )
        proposals.append({fitting: int(count) for fitting, count in counts if count})
    return proposals


def _turns_from(parent: Segment | None, route: Route | None) -> int | None:
    before = route_or_none(parent.route) if parent else None
    return before.legs[-1].elbows_to(route.legs[0]) if before and route else None


def _junction(ways: int, straight: bool) -> Fitting:
    """Only routes can show that the gas passes straight through. Without them the greater loss is the safe one."""
    if ways > 2:
        return "cross-through" if straight else "cross-branch"
    return "tee-through" if straight else "tee-branch"


def _narrows(parent: Segment | None, segment: Segment, catalogue: Catalogue) -> bool:
    before = catalogue.sizes.get(parent.pipe, {}).get(parent.size or "") if parent else None
    after = catalogue.sizes.get(segment.pipe, {}).get(segment.size or "")
    return bool(before and after and after.nominal < before.nominal)
