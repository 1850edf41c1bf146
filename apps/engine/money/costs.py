"""A bill of materials at a firm's prices. Appliances and safety valves are priced in the quote."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from apps.engine.prices.price_list import UNPRICED_FITTING_M
from apps.engine.text import Language, Text

from .items import Line
from .materials import Bill
from .tariff import Basis, Price, Tariff, cents

DOUBTS: dict[Basis, Text] = {
    "example": Text("Some prices are made-up examples, not the firm's own."),
    "estimate": Text("A fitting with no price of its own is estimated as {metres} m of its pipe.").format(
        metres=UNPRICED_FITTING_M
    ),
}
QUOTED_APART = ("appliances", "safety-valves")


@dataclass(frozen=True, slots=True)
class CostedLine:
    line: Line
    price: Price | None

    @property
    def amount(self) -> Decimal | None:
        return cents(self.line.quantity * self.price.amount) if self.price else None

    @property
    def unpriced(self) -> bool:
        return self.price is None and self.line.item.group not in QUOTED_APART

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return self.line.to_dict(language) | {
            "price": str(self.price.amount) if self.price else None,
            "basis": self.price.basis if self.price else None,
            "amount": str(self.amount) if self.price else None,
        }


@dataclass(frozen=True)
class Costs:
    lines: tuple[CostedLine, ...]

    @property
    def total(self) -> Decimal:
        """Of the lines that have a price."""
        return sum((line.amount for line in self.lines if line.amount), Decimal("0.00"))

    @property
    def unpriced(self) -> list[Line]:
        return [each.line for each in self.lines if each.unpriced]

    @property
    def bases(self) -> set[Basis]:
        return {line.price.basis for line in self.lines if line.price}

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        lines = [line.to_dict(language) for line in self.lines]
        return {"lines": lines, "total": str(self.total), "all_priced": not self.unpriced}


def costs_of(bill: Bill, tariff: Tariff) -> Costs:
    return Costs(tuple(CostedLine(line, tariff.price(line.item)) for line in bill.lines))


def doubts_about(bases: set[Basis]) -> list[Text]:
    return [doubt for basis, doubt in DOUBTS.items() if basis in bases]
