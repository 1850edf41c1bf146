"""A firm's whole price list: the pipes and fittings that sizing weighs, and all else that a quote needs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from typing import Any, Literal

from apps.engine.catalogue import FITTINGS, KINDS, SIZES
from apps.engine.prices import EXAMPLE_PRICES, PriceList, prices_of
from apps.engine.study import Study
from apps.engine.text import Text

from .items import BY_SIZE, EQUIPMENT, Item

Package = Literal["plain", "dearer"]
Basis = Literal["own", "example", "estimate"]

PACKAGES: dict[Package, Text] = {"plain": Text("Plain package"), "dearer": Text("Dearer package")}
UNSIZED: dict[str, Text] = {
    **EQUIPMENT,
    **{
        f"{kind}-{package}": Text.join([label, name], ": ")
        for kind, label in KINDS.items()
        for package, name in PACKAGES.items()
    },
}
"""What has one price, whatever the pipe."""


def key_of(code: str, pipe: str = "", size: str = "") -> str:
    return f"{code}/{pipe}/{size}" if pipe else code


KEYS = (*(key_of(code, pipe, size) for pipe in SIZES for code in BY_SIZE for size in SIZES[pipe]), *UNSIZED)


def cents(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def _flattened(prices: PriceList) -> Iterator[tuple[str, Decimal]]:
    for pipe, sizes in prices.pipes.items():
        yield from ((key_of("pipe", pipe, size), price) for size, price in sizes.items())
    for pipe, by_size in prices.fittings.items():
        for size, fittings in by_size.items():
            yield from ((key_of(name, pipe, size), price) for name, price in fittings.items())


def _made_up() -> Iterator[tuple[str, Decimal]]:
    yield from _flattened(EXAMPLE_PRICES)
    for pipe, sizes in SIZES.items():
        for size in sizes.values():
            yield key_of("support", pipe, size.name), cents(1 + Decimal("0.04") * size.nominal)
            yield key_of("sleeve", pipe, size.name), cents(2 + Decimal("0.1") * size.nominal)
    yield from (("hose", Decimal("18.00")), ("extinguisher", Decimal("30.00")))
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


@dataclass(frozen=True)
class Tariff:
    own: Mapping[str, Decimal | None] = field(default_factory=dict)
    """By `key_of`. None strikes the example out; a key that is absent keeps it."""

    def get(self, key: str) -> Price | None:
        amount = self.own.get(key, EXAMPLES.get(key))
        return None if amount is None else Price(amount, "own" if key in self.own else "example")

    def price(self, item: Item) -> Price | None:
        listed = self.get(key_of(item.code, item.pipe, item.size))
        if listed or item.code not in FITTINGS:
            return listed
        estimate = self.for_sizing.fitting(item.pipe, item.size, item.code)
        return None if estimate is None else Price(estimate, "estimate")

    @cached_property
    def for_sizing(self) -> PriceList:
        if not any(map(_weighs_in_sizing, self.own)):
            return EXAMPLE_PRICES
        pipes: dict[str, Any] = {}
        fittings: dict[str, Any] = {}
        for key in filter(_weighs_in_sizing, KEYS):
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
        struck_out = {key: None for key in filter(_weighs_in_sizing, KEYS) if key not in kept}
        carried = dict(_flattened(PriceList.from_fields(study.prices, study.fitting_prices)))
        return Tariff({**self.own, **struck_out, **carried})


def _weighs_in_sizing(key: str) -> bool:
    code = key.partition("/")[0]
    return code == "pipe" or code in FITTINGS
