from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import count

from msgspec.structs import replace

from apps.engine.catalogue import EXISTING
from apps.engine.findings import Finding
from apps.engine.hydraulics.checks import broken_limits, open_zone_limits
from apps.engine.hydraulics.unsized import Unsized
from apps.engine.inputs import Fault, Path, read
from apps.engine.prices import EXAMPLE_PRICES, PriceList, prices_of
from apps.engine.study import Network, Study
from apps.engine.study.places import refuse_study
from apps.engine.text import Text

from . import wording
from .choices import Choices, choices_by_zone, resized
from .obstacles import Request, find_obstacles, find_remedies, starved_at_regulators
from .options import Options
from .outcome import Design, NetworkSizing, Sizing
from .search import MOST_POINTS_SEEN, Effort, TooHardError, cheapest_ranks

MAX_SEGMENTS = 2000
CURVE_MARGINS = (0, 5, 10, 15, 20, 25, 30, 40, 50, 60)

Progress = Callable[[float], None]
"""Is told the share that is done, after each segment. It may raise, to cancel."""


def size(
    study: Study,
    margin_percent: float = 0,
    min_dn: int | None = None,
    *,
    networks: Collection[int] | None = None,
    prices: PriceList = EXAMPLE_PRICES,
    progress: Progress | None = None,
) -> Sizing:
    """The cheapest sizing that passes, for all networks or for those at the given positions.

    `prices` serves a study that has none of its own. A network that no sizing can save is left as it was.
    Raises StudyError for a network that is too large or too hard, and InputError for an option out of range.
    """
    options = read(Options, {"margin_percent": margin_percent, "min_dn": 0 if min_dn is None else min_dn})
    positions = [position for position in range(len(study.networks)) if networks is None or position in networks]
    require_sizable(study, positions)
    effort = _effort(progress, sum(len(study.networks[position].segments) for position in positions))
    prices, results = prices_of(study, prices), {}
    for position in positions:
        try:
            results[position] = _size_network(study, position, prices, options, effort)
        except TooHardError:
            raise refuse_study(study.to_dict(), [Fault("too-hard", ("networks", position), wording.TOO_HARD)]) from None
    sized = (results[at].after.network if at in results else each for at, each in enumerate(study.networks))
    return Sizing(replace(study, networks=tuple(sized)), options, tuple(results.values()))


def cheapest_network(
    study: Study, network: Network, prices: PriceList, options: Options, most_seen: int
) -> Network | None:
    """As `size` would leave it, or None with no search for the reason. Raises TooHardError past `most_seen` points."""
    unsized = Unsized(study, network)
    if any(open_zone_limits(unsized.zones)) or any(starved_at_regulators(network)):
        return None
    given = Design(study, network, prices_of(study, prices), unsized)
    design, _ = _cheapest(given, options, Effort(most_seen=most_seen))
    return design.network if design else None


def require_sizable(study: Study, positions: Collection[int]) -> None:
    """Raises StudyError for what sizing refuses at once."""
    if faults := list(_faults(study, positions)):
        raise refuse_study(study.to_dict(), faults)


def _faults(study: Study, positions: Collection[int]) -> Iterator[Fault]:
    for position in positions:
        segments = study.networks[position].segments
        if len(segments) > MAX_SEGMENTS:
            cause = wording.TOO_MANY.format(count=len(segments), limit=MAX_SEGMENTS)
            yield Fault("too-large", ("networks", position), cause)
        for index, segment in enumerate(segments):
            if segment.locked and segment.size is None and segment.pipe != EXISTING:
                yield Fault("no-size", ("networks", position, "segments", index, "size"), wording.LOCKED_WITHOUT_SIZE)


def _size_network(study: Study, position: int, prices: PriceList, options: Options, effort: Effort) -> NetworkSizing:
    network = study.networks[position]
    unsized = Unsized(study, network)
    before, zones = Design(study, network, prices, unsized), unsized.zones

    def outcome(after: Design, obstacles: Iterable[Finding] = (), remedies: tuple[Text, ...] = ()) -> NetworkSizing:
        solved = after.hydraulics
        zone = solved.zone_at(solved.worst_end) if solved and solved.worst_end is not None else zones[0]
        known = zone.limits.of("drop-total") is not None
        return NetworkSizing(position, before, after, zone.limits.total_mbar, tuple(obstacles), remedies, known)

    if unknown := list(open_zone_limits(zones)):
        return outcome(before, unknown)
    if starved := list(starved_at_regulators(network)):
        return outcome(before, starved, (wording.RAISE_OUTLET,))
    after, stuck = _cheapest(before, options, effort)
    if after:
        return outcome(after)
    remedies = find_remedies(study, Request(network, prices, options), effort)
    return outcome(before, (each for choices in stuck for each in find_obstacles(choices, effort)), remedies)


def _cheapest(given: Design, options: Options, effort: Effort) -> tuple[Design | None, list[Choices]]:
    """The cheapest design, or else the zones for which there is none.

    The calculation has the last word, so a sizing at the very edge of a limit passes there too. A zone in which it
    finds a breach is searched again, strictly.
    """
    by_zone = choices_by_zone(given.study, given.network, given.prices, options, given.unsized)
    ranks: dict[int, list[int]] = {}
    pending = list(range(len(by_zone)))
    for lenient in (True, False):
        ranks |= {at: cheapest_ranks(by_zone[at], effort, lenient=lenient) or [] for at in pending}
        if stuck := [by_zone[at] for at in pending if not ranks[at]]:
            return None, stuck
        design = Design(given.study, resized(given.network, by_zone, list(ranks.values())), given.prices, given.unsized)
        assert design.hydraulics
        broken = {finding.path for finding in broken_limits(design.network, design.hydraulics, share=options.share)}
        if not broken:
            return design, []
        pending = [at for at, choices in enumerate(by_zone) if not broken.isdisjoint(_places(choices))]
    return None, [by_zone[at] for at in pending] or by_zone


def _places(choices: Choices) -> Iterator[Path]:
    yield from choices.end_paths
    yield from map(choices.path_of, range(len(choices.served)))


def _effort(progress: Progress | None, segments: int, most_seen: int = MOST_POINTS_SEEN) -> Effort:
    done = count(1)
    return Effort(lambda: progress(min(1.0, next(done) / segments)) if progress else None, most_seen)


@dataclass(frozen=True, slots=True)
class CurvePoint:
    margin_percent: float
    cost: Decimal


def cost_curve(sizing: Sizing, progress: Progress | None = None) -> list[CurvePoint]:
    """What the networks that were sized cost at other margins. Each point is an exact optimum.

    It ends at the first margin that some network cannot keep, or once it has done a fifth of the work of a sizing.
    """
    margins = sorted({*CURVE_MARGINS, sizing.options.margin_percent})
    designs = [network.before for network in sizing.sized]
    segments = sum(len(design.network.segments) for design in designs)
    effort = _effort(progress, segments * len(margins), MOST_POINTS_SEEN // 5)
    points: list[CurvePoint] = []
    for margin in margins if designs else ():
        options, cost = replace(sizing.options, margin_percent=margin), Decimal(0)
        for design in designs:
            try:
                best, _ = _cheapest(design, options, effort)
            except TooHardError:
                return points
            if best is None:
                return points
            cost += best.cost or 0
        points.append(CurvePoint(margin, cost))
    return points
