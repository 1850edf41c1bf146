from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from apps.engine.catalogue import EXISTING
from apps.engine.study import Segment

UNPRICED_FITTING_M = Decimal("0.5")
"""A fitting with no price of its own costs as much as this length of its pipe."""


def exact(value: float | Decimal | str) -> Decimal:
    """The figure as it was typed: 0.1, not the binary fraction nearest to it."""
    return Decimal(str(value))


@dataclass(frozen=True)
class PriceList:
    pipes: Mapping[str, Mapping[str, Decimal]]
    """{pipe: {size: price per metre}}"""
    fittings: Mapping[str, Mapping[str, Mapping[str, Decimal]]]
    """{pipe: {size: {fitting: price}}}"""

    @classmethod
    def from_fields(cls, prices: Mapping[Any, Any] | None, fitting_prices: Mapping[Any, Any] | None) -> "PriceList":
        """From checked figures in the shape of a study's two fields."""
        return cls(_each_price(prices or {}, exact), _each_price(fitting_prices or {}, exact))

    def to_fields(self) -> dict[str, Any]:
        """As a study carries it."""
        return {"prices": _each_price(self.pipes, float), "fitting_prices": _each_price(self.fittings, float)}

    def per_metre(self, pipe: str, size: str | None) -> Decimal | None:
        return self.pipes.get(pipe, {}).get(size or "")

    def fitting(self, pipe: str, size: str | None, name: str) -> Decimal | None:
        return self.unit_prices(pipe, size, [name])[1]

    def unit_prices(self, pipe: str, size: str | None, fittings: Iterable[str]) -> list[Decimal | None]:
        """Of a metre, and then of each fitting."""
        per_metre, own = self.per_metre(pipe, size), self.fittings.get(pipe, {}).get(size or "", {})
        usual = None if per_metre is None else per_metre * UNPRICED_FITTING_M
        return [per_metre, *[own.get(name, usual) for name in fittings]]

    def segment_cost(self, segment: Segment) -> Decimal | None:
        """Its length and its fittings, unrounded. Existing pipework costs nothing; a size with no price gives None."""
        return self.cost_of((segment,))

    def cost_of(self, segments: Iterable[Segment]) -> Decimal | None:
        """The sum of `segment_cost`. Amounts are added up by size first, so that each price is looked up once."""
        alike: defaultdict[tuple[str, str | None], list[Segment]] = defaultdict(list)
        for segment in segments:
            if segment.pipe != EXISTING:
                alike[segment.pipe, segment.size].append(segment)
        cost = Decimal(0)
        for (pipe, size), group in alike.items():
            counts: dict[str, int] = {}
            for segment in group:
                for name, count in segment.fittings.items():
                    counts[name] = counts.get(name, 0) + count
            per_metre, *each = self.unit_prices(pipe, size, counts)
            if per_metre is None:
                return None
            cost += sum([exact(segment.length_m) for segment in group]) * per_metre
            cost += sum([count * (price or 0) for count, price in zip(counts.values(), each, strict=True)])
        return cost


def _each_price(prices: Mapping[str, Any], convert: Any) -> dict[str, Any]:
    return {
        key: _each_price(value, convert) if isinstance(value, Mapping) else convert(value)
        for key, value in prices.items()
    }
