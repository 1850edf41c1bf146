from collections.abc import Mapping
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
        if (own := self.fittings.get(pipe, {}).get(size or "", {}).get(name)) is not None:
            return own
        per_metre = self.per_metre(pipe, size)
        return None if per_metre is None else per_metre * UNPRICED_FITTING_M

    def segment_cost(self, segment: Segment) -> Decimal | None:
        """Its length and its fittings, unrounded. Existing pipework costs nothing; a size with no price gives None."""
        if segment.pipe == EXISTING:
            return Decimal(0)
        per_metre = self.per_metre(segment.pipe, segment.size)
        if per_metre is None:
            return None
        cost = exact(segment.length_m) * per_metre
        for name, count in segment.fittings.items():
            cost += count * (self.fitting(segment.pipe, segment.size, name) or 0)
        return cost


def _each_price(prices: Mapping[str, Any], convert: Any) -> dict[str, Any]:
    return {
        key: _each_price(value, convert) if isinstance(value, Mapping) else convert(value)
        for key, value in prices.items()
    }
