"""What must be bought to build a study. It holds no price, so the study report can print it."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from apps.engine.catalogue import SIZES
from apps.engine.installation import facts_of, support_spacing_m
from apps.engine.installation.pipework import spacing_key, stated_spacing_m
from apps.engine.prices.price_list import exact
from apps.engine.results import Result
from apps.engine.study import Appliance, Network, Segment, Study
from apps.engine.text import Text

from .items import GROUPS, Item, Line

METHOD = Text(
    "Lengths are net, with nothing for offcuts. A tee or a cross that several segments count is one piece. "
    "Each segment above ground has a support for every length of the spacing, or part of one."
)
EXISTING = Text("Existing pipework is left out.")
UNCOUNTED = Text("Not listed, as the study does not count them: {what}.")
UNCONFIRMED_SPACING = Text(
    "The supports of {sizes} are counted at the rule set's greatest spacing, which is unconfirmed."
)
SLEEVES = Text("sleeves")
EXTINGUISHERS = Text("extinguishers")
HOSES = Text("any flexible hoses")
VALVES = Text("shut-off valves that are not among the fittings")

# The passages through one piece, and how many segments can leave it.
_JUNCTIONS = (
    (("tee-through", "tee-branch", "swept-tee-through", "swept-tee-branch"), 2),
    (("cross-through", "cross-branch", "cross-cleaning-through", "cross-cleaning-branch"), 3),
)


@dataclass(frozen=True)
class Bill:
    lines: tuple[Line, ...]

    @classmethod
    def of(cls, lines: Iterable[Line]) -> "Bill":
        totals: defaultdict[Item, Decimal] = defaultdict(Decimal)
        for line in lines:
            totals[line.item] += line.quantity
        return cls(
            tuple(Line(item, totals[item]) for item in sorted(totals, key=lambda item: item.order) if totals[item])
        )

    @property
    def groups(self) -> list[tuple[Text, list[Line]]]:
        return [(GROUPS[group], list(lines)) for group, lines in groupby(self.lines, lambda line: line.item.group)]

    def quantity(self, item: Item) -> Decimal:
        return next((line.quantity for line in self.lines if line.item == item), Decimal(0))

    def total(self, group: str) -> Decimal:
        return sum((line.quantity for line in self.lines if line.item.group == group), Decimal(0))


@dataclass(frozen=True)
class Materials:
    per_property: tuple[tuple[Network, Bill], ...]
    """Each network with the bill for one of its properties."""
    building: Bill
    notes: tuple[Text, ...]


def bill_of_materials(result: Result, shared: Iterable[Line] = ()) -> Materials:
    """`shared` is what belongs to the building and to no property, such as a boiler room's safety valves."""
    study = result.study
    bills = tuple((network, Bill.of(_lines(study, network))) for network in study.networks)
    copied = (Line(line.item, line.quantity * network.copies) for network, bill in bills for line in bill.lines)
    return Materials(bills, Bill.of([*copied, *shared]), tuple(_notes(result)))


def _lines(study: Study, network: Network) -> Iterator[Line]:
    new = [segment for segment in network.segments if segment.pipe != "custom"]
    for segment in new:
        yield Line(Item("pipe", segment.pipe, segment.size or ""), exact(segment.length_m))
        fixings = ("support", _supports(study, network, segment)), ("sleeve", segment.sleeves)
        for code, count in (*fixings, *segment.fittings.items()):
            yield Line(Item(code, segment.pipe, segment.size or ""), Decimal(count))
    yield from _counted_again(new)
    for appliance in network.appliances:
        yield from _appliance_lines(appliance)
    facts = facts_of(study, network)
    charge = Text.same("{kg} kg").format(kg=facts.extinguisher_kg) if facts.extinguisher_kg else None
    yield Line(Item("extinguisher", detail=charge), Decimal(facts.extinguishers or 0))


def _nominal(segment: Segment) -> int:
    return SIZES[segment.pipe][segment.size or ""].nominal


def _needs_supports(segment: Segment) -> bool:
    return segment.laying != "buried" and segment.pipe not in ("pe", "custom")


def _at_unconfirmed_spacing(study: Study) -> Iterator[Segment]:
    for network in study.networks:
        facts = facts_of(study, network)
        for segment in filter(_needs_supports, network.segments):
            nominal = _nominal(segment)
            if not (stated_spacing_m(facts, nominal) or spacing_key(nominal) not in study.rules_in_force.unconfirmed):
                yield segment


def _supports(study: Study, network: Network, segment: Segment) -> int:
    if not _needs_supports(segment):
        return 0
    return math.ceil(
        exact(segment.length_m) / exact(support_spacing_m(study, network, _nominal(segment), segment.pipe))
    )


def _counted_again(segments: list[Segment]) -> Iterator[Line]:
    """Each segment that leaves a junction counts its loss there. The piece is bought once, in the largest size."""
    leaving: defaultdict[str, list[Segment]] = defaultdict(list)
    for segment in sorted(segments, key=_nominal):
        leaving[segment.from_].append(segment)
    for branches in leaving.values():
        for names, outlets in _JUNCTIONS:
            counted = ((each, Counter[str](each.fittings)) for each in branches)
            passages = [(each, name) for each, counts in counted if (name := next(filter(counts.get, names), None))]
            pieces = max(1, math.ceil((len(passages) - 1) / (outlets - 1)))
            for segment, name in passages[:-pieces]:
                yield Line(Item(name, segment.pipe, segment.size or ""), Decimal(-1))


def _appliance_lines(appliance: Appliance) -> Iterator[Line]:
    rating = Text.same("{kw} kW" if appliance.power_kw else "{flow} m³/h")
    rating = rating.format(kw=appliance.power_kw or 0, flow=appliance.flow_m3h or 0)
    about = [rating, *(Text.same(words) for words in (appliance.flue_type, appliance.name) if words)]
    yield Line(Item(appliance.kind, detail=Text.join(about)), Decimal(1))
    placement = appliance.placement
    if placement and (placement.connection == "hose" or placement.hose_m is not None):
        length = Text.same("{metres} m").format(metres=placement.hose_m) if placement.hose_m else None
        yield Line(Item("hose", detail=length), Decimal(1))


def _notes(result: Result) -> Iterator[Text]:
    yield METHOD
    study = result.study
    if any(segment.pipe == "custom" for network in study.networks for segment in network.segments):
        yield EXISTING
    if sizes := dict.fromkeys(each.size or "" for each in sorted(_at_unconfirmed_spacing(study), key=_nominal)):
        yield UNCONFIRMED_SPACING.format(sizes=", ".join(sizes))
    missing = []
    for each in result.networks:
        facts, network = facts_of(study, each.network), each.network
        gaps = (
            (VALVES, any(finding.rule.startswith("valves-") for finding in each.findings)),
            (SLEEVES, facts.crosses_walls is not False and not any(segment.sleeves for segment in network.segments)),
            (HOSES, any(not (one.placement and one.placement.connection) for one in network.appliances)),
            (EXTINGUISHERS, facts.extinguishers is None),
        )
        missing += [what for what, is_missing in gaps if is_missing]
    if missing:
        yield UNCOUNTED.format(what=Text.join(list(dict.fromkeys(missing))))
