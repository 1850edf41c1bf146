"""What one appliance costs in a quote."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from apps.engine.catalogue import Catalogue
from apps.engine.inputs import Fault, Path
from apps.engine.prices.price_list import exact
from apps.engine.study import Appliance
from apps.engine.text import Text, lookalike

from .tariff import Basis, Model, Package, Tariff, cents
from .terms import QuoteTerms, Supply

HOUSEHOLD_KW, HOUSEHOLD_M3H = 35, 4.2
"""The price list's one price for a kind serves only appliances up to this size."""

NO_PRICE = Text("{item} has no price. Enter one here or in the price list; 0 if the client supplies it.")
NEEDS_MODEL = Text(
    "{item} is above {limit} kW, so its kind's price does not serve. Choose a model, or enter its price."
)
NO_MODEL = Text("The firm's catalogue has no price for “{name}”. Give it one there, or choose another.")
OTHER_MODEL = Text(
    "“{name}” differs from the appliance that was calculated ({item}) in kind or flue type, or is larger. "
    "The study must be changed if it is fitted."
)


class Priced(NamedTuple):
    amount: Decimal
    model: str = ""
    by_kind: bool = False


def rating_of(appliance: Appliance) -> Text:
    wording = Text.same("{kw} kW" if appliance.power_kw else "{flow} m³/h")
    return wording.format(kw=appliance.power_kw or 0, flow=appliance.flow_m3h or 0)


class AppliancePrices:
    """Gathers what stops the quote, and what it must admit, as it goes."""

    def __init__(self, tariff: Tariff, terms: QuoteTerms, catalogue: Catalogue) -> None:
        self._tariff, self._terms, self._catalogue = tariff, terms, catalogue
        self.faults: list[Fault] = []
        self.doubts: list[Text] = []
        self.bases: set[Basis] = set()

    def of(self, appliance: Appliance, supply: Supply, path: Path) -> tuple[Priced, Priced]:
        """In the plain and in the dearer package."""
        plain = self._chosen(appliance, supply.plain, supply.plain_price, (*path, "plain"))
        plain = plain or self._entered(appliance, "plain") or self._as_studied(appliance)
        dearer = None
        if not self._terms.one_package:
            dearer = self._chosen(appliance, supply.dearer, supply.dearer_price, (*path, "dearer"))
            dearer = dearer or self._entered(appliance, "dearer")
        # A model, or a price of the appliance's own, stands in both packages unless the dearer has another.
        if plain and not plain.by_kind:
            return plain, dearer or plain
        plain = plain or self._listed(appliance, "plain")
        return plain, plain if self._terms.one_package else dearer or self._listed(appliance, "dearer")

    def _chosen(self, appliance: Appliance, name: str | None, price: float | None, path: Path) -> Priced | None:
        model = self._tariff.model("appliances", name or "")
        if model and any(_differences(model, appliance)):
            self.doubts.append(OTHER_MODEL.format(name=model.name, item=self._label(appliance)))
        if price is not None:
            return Priced(cents(exact(price)), name or "")
        if model and model.price is not None:
            return Priced(cents(model.price), model.name)
        if name:
            self.faults.append(Fault("no-price", path, NO_MODEL.format(name=name)))
            return Priced(Decimal(0), name)
        return None

    def _entered(self, appliance: Appliance, package: Package) -> Priced | None:
        price = (self._terms.plain if package == "plain" else self._terms.dearer).get(appliance.kind)
        return None if price is None else Priced(cents(exact(price)), by_kind=True)

    def _as_studied(self, appliance: Appliance) -> Priced | None:
        model = self._tariff.model("appliances", appliance.name or "")
        return self._chosen(appliance, model.name, None, ()) if model and model.price is not None else None

    def _listed(self, appliance: Appliance, package: Package) -> Priced:
        large = appliance.power_kw > HOUSEHOLD_KW if appliance.power_kw else (appliance.flow_m3h or 0) > HOUSEHOLD_M3H
        if not large and (listed := self._tariff.get(f"{appliance.kind}-{package}")):
            self.bases.add(listed.basis)
            return Priced(cents(listed.amount), by_kind=True)
        cause = (NEEDS_MODEL if large else NO_PRICE).format(item=self._label(appliance), limit=HOUSEHOLD_KW)
        self.faults.append(Fault("no-price", (package, appliance.kind), cause))
        return Priced(Decimal(0), by_kind=True)

    def _label(self, appliance: Appliance) -> Text:
        return Text.join([self._catalogue.kind_labels[appliance.kind], rating_of(appliance)], " ")


def _differences(model: Model, studied: Appliance) -> Iterator[bool]:
    yield model.kind != studied.kind
    for offered, calculated in ((model.power_kw, studied.power_kw), (model.flow_m3h, studied.flow_m3h)):
        yield bool(offered and calculated and offered > calculated)
    yield bool(model.flue_type and studied.flue_type and lookalike(model.flue_type) != lookalike(studied.flue_type))
