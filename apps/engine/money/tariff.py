"""A firm's whole price list: the pipes and fittings that sizing weighs, and all else that a quote needs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from typing import Any, Literal

from apps.engine.catalogue import CATALOGUE, SIZES, Catalogue
from apps.engine.prices import EXAMPLE_PRICES, PriceList, prices_of
from apps.engine.study import Study
from apps.engine.text import Text, fold

from .items import AIR_AND_FLUES, DEVICES, EQUIPMENT, TAPE, Item, by_size

Package = Literal["plain", "dearer"]
Basis = Literal["own", "example", "estimate"]

PACKAGES: dict[Package, Text] = {"plain": Text("Plain package"), "dearer": Text("Dearer package")}


def unsized(catalogue: Catalogue) -> dict[str, Text]:
    """What has one price, whatever the pipe. A model of the firm's catalogue has its own."""
    appliances = {
        f"{kind}-{package}": Text.join([label, name], ": ")
        for kind, label in catalogue.kind_labels.items()
        for package, name in PACKAGES.items()
    }
    return {**EQUIPMENT, **appliances, **DEVICES, **TAPE, **AIR_AND_FLUES}


UNSIZED = unsized(CATALOGUE)


def key_of(code: str, pipe: str = "", size: str = "") -> str:
    return f"{code}/{pipe}/{size}" if pipe else code


def keys_of(catalogue: Catalogue) -> tuple[str, ...]:
    codes, pipes = by_size(catalogue), catalogue.sizes.items()
    return (
        *(key_of(code, pipe, size) for pipe, sizes in pipes for code in codes for size in sizes),
        *unsized(catalogue),
    )


KEYS = keys_of(CATALOGUE)


def cents(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def _flattened(prices: PriceList) -> Iterator[tuple[str, Decimal]]:
    for pipe, sizes in prices.pipes.items():
        yield from ((key_of("pipe", pipe, size), price) for size, price in sizes.items())
    for pipe, of_sizes in prices.fittings.items():
        for size, fittings in of_sizes.items():
            yield from ((key_of(name, pipe, size), price) for name, price in fittings.items())


def _made_up() -> Iterator[tuple[str, Decimal]]:
    yield from _flattened(EXAMPLE_PRICES)
    for pipe, sizes in SIZES.items():
        for size in sizes.values():
            yield key_of("support", pipe, size.name), cents(1 + Decimal("0.04") * size.nominal)
            yield key_of("sleeve", pipe, size.name), cents(2 + Decimal("0.1") * size.nominal)
    pieces = {
        "hose": 18, "extinguisher": 30, "regulator": 180, "solenoid-valve": 120, "filter": 45, "sub-meter": 150,
        "excess-flow-valve": 35, "seismic-valve": 140, "insulating-joint": 40, "flexible-joint": 35, "gauge": 30,
        "union": 8, "flange": 25, "transition": 12, "building-entry": 90, "warning-tape": "0.30", "flue-kit": 90,
        "flue-connector": 70, "chimney": 120, "condensate-drain": 25, "vent": 15, "detector": 85,
    }  # fmt: skip
    yield from ((code, cents(Decimal(str(price)))) for code, price in pieces.items())
    appliances = {"boiler": (850, 1150), "water-heater": (620, 740), "cooker": (900, 1500), "space-heater": (400, 650)}
    for kind, prices in appliances.items():
        yield from (
            (f"{kind}-{package}", cents(Decimal(price))) for package, price in zip(PACKAGES, prices, strict=True)
        )


EXAMPLES = dict(_made_up())


@dataclass(frozen=True, slots=True)
class Price:
    amount: Decimal
    basis: Basis


@dataclass(frozen=True, slots=True)
class Model:
    """An entry of the firm's catalogue. The figures are an appliance's."""

    name: str
    price: Decimal | None
    kind: str = ""
    power_kw: float | None = None
    flow_m3h: float | None = None
    flue_type: str = ""


@dataclass(frozen=True)
class Tariff:
    own: Mapping[str, Decimal | None] = field(default_factory=dict)
    """By `key_of`. None strikes the example out; a key that is absent keeps it."""
    models: Mapping[str, Sequence[Model]] = field(default_factory=dict)
    """The firm's `appliances`, `devices` and `regulators`."""

    def model(self, listing: str, name: str) -> Model | None:
        return self._by_name.get((listing, name)) or self._by_name.get((listing, fold(name)))

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], Model]:
        listed = [(listing, each) for listing, models in self.models.items() for each in models]
        return {(listing, spelt(each.name)): each for spelt in (fold, str) for listing, each in listed}

    def get(self, key: str) -> Price | None:
        amount = self.own.get(key, EXAMPLES.get(key))
        return None if amount is None else Price(amount, "own" if key in self.own else "example")

    def price(self, item: Item) -> Price | None:
        if item.group == "appliances":
            return None
        model = self.model("regulators" if item.code == "regulator" else "devices", item.model)
        if model and model.price is not None:
            return Price(model.price, "own")
        listed = self.get(key_of(item.code, item.pipe, item.size))
        if listed or item.group not in ("fittings", "valves"):
            return listed
        estimate = self.for_sizing.fitting(item.pipe, item.size, item.code)
        return None if estimate is None else Price(estimate, "estimate")

    @cached_property
    def for_sizing(self) -> PriceList:
        if not any(map(_weighs_in_sizing, self.own)):
            return EXAMPLE_PRICES
        pipes: dict[str, Any] = {}
        fittings: dict[str, Any] = {}
        for key in filter(_weighs_in_sizing, {**EXAMPLES, **self.own}):
            code, pipe, size = key.split("/")
            if (price := self.get(key)) and code == "pipe":
                pipes.setdefault(pipe, {})[size] = price.amount
            elif price:
                fittings.setdefault(pipe, {}).setdefault(size, {})[code] = price.amount
        return PriceList(pipes, fittings)

    def for_study(self, study: Study) -> "Tariff":
        """With the prices that the study itself carries in their place, as sizing takes them."""
        in_force = prices_of(study, self.for_sizing)
        if in_force is self.for_sizing:
            return self
        kept = dict(_flattened(in_force))
        struck_out = {key: None for key in filter(_weighs_in_sizing, (*KEYS, *self.own)) if key not in kept}
        carried = dict(_flattened(PriceList.from_fields(study.prices, study.fitting_prices)))
        return replace(self, own={**self.own, **struck_out, **carried})


def _weighs_in_sizing(key: str) -> bool:
    return "/" in key and key.partition("/")[0] not in ("support", "sleeve")
