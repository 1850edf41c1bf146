import math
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
        if (own := self.fittings.get(pipe, {}).get(size or "", {}).get(name)) is not None:
            return own
        per_metre = self.per_metre(pipe, size)
        return None if per_metre is None else per_metre * UNPRICED_FITTING_M

    def unit_prices(self, pipe: str, size: str, fittings: list[str]) -> list[float]:
        """Of a metre, and then of each fitting; NaN where the size has no price."""
        per_metre, own = float(self.pipes.get(pipe, {}).get(size, math.nan)), self.fittings.get(pipe, {}).get(size, {})
        usual = per_metre * float(UNPRICED_FITTING_M)
        return [per_metre, *[float(own.get(name, usual)) for name in fittings]]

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
            if (per_metre := self.per_metre(pipe, size)) is None:
                return None
            counts: dict[str, int] = {}
            for segment in group:
                for name, count in segment.fittings.items():
                    counts[name] = counts.get(name, 0) + count
            cost += sum([exact(segment.length_m) for segment in group]) * per_metre
            for name, count in counts.items():
                cost += count * (self.fitting(pipe, size, name) or 0)
        return cost


def _each_price(prices: Mapping[str, Any], convert: Any) -> dict[str, Any]:
    return {
        key: _each_price(value, convert) if isinstance(value, Mapping) else convert(value)
        for key, value in prices.items()
    }
