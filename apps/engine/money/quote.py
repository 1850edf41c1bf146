"""A quote for one property or for the whole building, with a plain and a dearer package of appliances."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any

import msgspec

from apps.engine.catalogue import KINDS, Kind
from apps.engine.inputs import Fault, InputError, Record, described, refusal
from apps.engine.prices.price_list import exact
from apps.engine.study import Network
from apps.engine.text import Language, Text

from .costs import costs_of, doubts_about
from .items import GROUPS
from .materials import Bill, Materials
from .price_rows import MOST_EUROS
from .tariff import PACKAGES, Basis, Package, Tariff, cents

STUDY = Text("Study")
CONSTRUCTION = Text("Construction")
CONNECTION = Text("The gas utility's connection fee")
NO_NETWORK = Text("The study has no network “{name}”.")
NO_PRICE = Text("{item} has no price. Enter one here or in the price list; 0 if the client supplies it.")
NO_MATERIAL_PRICE = Text("The price list has no price for: {items}. Add them, or enter a sum for the construction.")
NO_VALVE_PRICE = Text("The project has safety valves. Enter their price, or 0.")
NO_LABOUR = Text("The construction is the materials alone, with no labour.")

Euros = Annotated[float, msgspec.Meta(ge=0, le=MOST_EUROS)]
_FROM_THE_LIST = Text("Left blank, from the price list.")


class QuoteTerms(Record, frozen=True):
    """Sums are without VAT."""

    client: Annotated[str, described(Text("Client"), max_length=200)] = ""
    network: Annotated[
        str,
        described(Text("Quote for"), max_length=200, help=Text("One property of this network, or the whole building.")),
    ] = ""
    study_fee: Annotated[Euros, described(Text("Study fee per property"), "€")] = 0.0
    connection_fee: Annotated[Euros, described(Text("Connection fee per property"), "€")] = 0.0
    construction: (
        Annotated[
            Euros,
            described(
                Text("Construction as one sum"),
                "€",
                help=Text("Per property. Left blank, the materials with their markup, plus labour."),
            ),
        ]
        | None
    ) = None
    markup_percent: Annotated[
        float,
        described(Text("Markup on materials"), "%", ge=0, le=1000, help=Text("For offcuts, sundries and profit.")),
    ] = 0.0
    labour_per_metre: Annotated[Euros, described(Text("Labour per metre of pipe"), "€")] = 0.0
    labour_per_appliance: Annotated[Euros, described(Text("Labour per appliance"), "€")] = 0.0
    plain: Annotated[dict[Kind, Euros], described(PACKAGES["plain"], "€", choices=KINDS, help=_FROM_THE_LIST)] = {}
    dearer: Annotated[dict[Kind, Euros], described(PACKAGES["dearer"], "€", choices=KINDS, help=_FROM_THE_LIST)] = {}
    safety_valves: Annotated[Euros, described(Text("Safety valves, in all"), "€")] | None = None
    vat_percent: Annotated[float, described(Text("VAT"), "%", ge=0, le=100)] = 24.0
    valid_days: Annotated[int, described(Text("Days that the quote holds"), ge=1, le=365)] = 30
    remarks: Annotated[str, described(Text("Terms and remarks"), max_length=3000)] = ""


@dataclass(frozen=True, slots=True)
class Pair:
    """A sum with each of the two packages."""

    plain: Decimal
    dearer: Decimal

    def times(self, factor: Decimal | int) -> "Pair":
        return Pair(cents(self.plain * factor), cents(self.dearer * factor))

    def __add__(self, other: "Pair") -> "Pair":
        return Pair(self.plain + other.plain, self.dearer + other.dearer)

    def to_dict(self) -> dict[str, str]:
        return {"plain": str(self.plain), "dearer": str(self.dearer)}


@dataclass(frozen=True, slots=True)
class QuoteLine:
    label: Text
    quantity: int
    each: Pair

    @property
    def amount(self) -> Pair:
        return self.each.times(self.quantity)


@dataclass(frozen=True)
class Quote:
    terms: QuoteTerms
    properties: int
    lines: tuple[QuoteLine, ...]
    doubts: tuple[Text, ...]

    @property
    def net(self) -> Pair:
        return sum((line.amount for line in self.lines), _both(0))

    @property
    def vat(self) -> Pair:
        return self.net.times(exact(self.terms.vat_percent) / 100)

    @property
    def gross(self) -> Pair:
        return self.net + self.vat

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return {
            "properties": self.properties,
            "lines": [
                {
                    "label": line.label[language],
                    "quantity": line.quantity,
                    "each": line.each.to_dict(),
                    "amount": line.amount.to_dict(),
                }
                for line in self.lines
            ],
            "net": self.net.to_dict(),
            "vat_percent": self.terms.vat_percent,
            "vat": self.vat.to_dict(),
            "gross": self.gross.to_dict(),
            "doubts": [doubt[language] for doubt in self.doubts],
        }


def make_quote(materials: Materials, tariff: Tariff, terms: QuoteTerms) -> Quote:
    """Raises InputError for whatever has no price: a quote guesses none."""
    chosen = [(network, bill) for network, bill in materials.per_property if terms.network in ("", network.name)]
    if not chosen:
        raise refusal("unknown-network", NO_NETWORK.format(name=terms.network), "network")
    pricing = _Pricing(tariff, terms)
    properties = sum(pricing.copies(network) for network, _ in chosen)
    lines = (
        *([QuoteLine(STUDY, properties, _both(terms.study_fee))] if terms.study_fee else []),
        *pricing.construction(chosen),
        *([QuoteLine(CONNECTION, properties, _both(terms.connection_fee))] if terms.connection_fee else []),
        *pricing.appliances([network for network, _ in chosen]),
        *pricing.safety_valves(materials.building),
    )
    if pricing.faults:
        raise InputError(pricing.faults)
    no_labour = terms.construction is None and not (terms.labour_per_metre or terms.labour_per_appliance)
    return Quote(terms, properties, lines, (*doubts_about(pricing.bases), *([NO_LABOUR] if no_labour else [])))


def _both(amount: float | Decimal) -> Pair:
    return Pair(cents(exact(amount)), cents(exact(amount)))


class _Pricing:
    def __init__(self, tariff: Tariff, terms: QuoteTerms) -> None:
        self._tariff, self._terms = tariff, terms
        self.faults: list[Fault] = []
        self.bases: set[Basis] = set()

    def copies(self, network: Network) -> int:
        return 1 if self._terms.network else network.copies

    def construction(self, chosen: list[tuple[Network, Bill]]) -> Iterator[QuoteLine]:
        terms = self._terms
        if terms.construction is not None:
            yield QuoteLine(CONSTRUCTION, sum(self.copies(network) for network, _ in chosen), _both(terms.construction))
            return
        unpriced: dict[Text, None] = {}
        for network, bill in chosen:
            costs = costs_of(bill, self._tariff)
            self.bases |= costs.bases
            for item in (line.item for line in costs.unpriced):
                unpriced[Text.join([item.label, Text.same(item.size)], " ") if item.size else item.label] = None
            amount = (
                costs.total * (1 + exact(terms.markup_percent) / 100)
                + bill.total("pipes") * exact(terms.labour_per_metre)
                + bill.total("appliances") * exact(terms.labour_per_appliance)
            )
            yield QuoteLine(
                Text.join([CONSTRUCTION, Text.same(network.name)], ": "), self.copies(network), _both(amount)
            )
        if unpriced:
            self.faults.append(
                Fault("no-price", ("construction",), NO_MATERIAL_PRICE.format(items=Text.join([*unpriced])))
            )

    def appliances(self, networks: list[Network]) -> Iterator[QuoteLine]:
        counts: Counter[Kind] = Counter()
        for network in networks:
            for appliance in network.appliances:
                counts[appliance.kind] += self.copies(network)
        for kind, count in counts.items():
            yield QuoteLine(KINDS[kind], count, Pair(self._price(kind, "plain"), self._price(kind, "dearer")))

    def safety_valves(self, building: Bill) -> Iterator[QuoteLine]:
        if self._terms.network or not building.total("safety-valves"):
            return
        if self._terms.safety_valves is None:
            self.faults.append(Fault("no-price", ("safety_valves",), NO_VALVE_PRICE))
        else:
            yield QuoteLine(GROUPS["safety-valves"], 1, _both(self._terms.safety_valves))

    def _price(self, kind: Kind, package: Package) -> Decimal:
        entered = (self._terms.plain if package == "plain" else self._terms.dearer).get(kind)
        if entered is not None:
            return cents(exact(entered))
        if listed := self._tariff.get(f"{kind}-{package}"):
            self.bases.add(listed.basis)
            return cents(listed.amount)
        self.faults.append(Fault("no-price", (package, kind), NO_PRICE.format(item=KINDS[kind])))
        return Decimal(0)
