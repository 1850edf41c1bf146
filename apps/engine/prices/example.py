"""The shipped list: made-up prices in euros, without VAT. A column of its table serves a family of fittings."""

import csv
from decimal import Decimal
from importlib.resources import files

from apps.engine.catalogue import FITTINGS
from apps.engine.study import Study
from apps.engine.text import Text

from .price_list import PriceList

EXAMPLE_NOTICE = Text("The prices are made-up examples, not those of a supplier.")


def _read_example() -> PriceList:
    pipes: dict[str, dict[str, Decimal]] = {}
    fittings: dict[str, dict[str, dict[str, Decimal]]] = {}
    for row in csv.DictReader((files("apps.engine.prices") / "example.csv").read_text("utf-8").splitlines()):
        pipes.setdefault(row["pipe"], {})[row["size"]] = Decimal(row["metre"])
        fittings.setdefault(row["pipe"], {})[row["size"]] = {
            name: Decimal(next(price for family, price in row.items() if name.startswith(family))) for name in FITTINGS
        }
    return PriceList(pipes, fittings)


EXAMPLE_PRICES = _read_example()


def prices_of(study: Study, otherwise: PriceList = EXAMPLE_PRICES) -> PriceList:
    """A study with `prices` uses no other list. `fitting_prices` alone replace those fittings in the other list."""
    if study.prices is None and not study.fitting_prices:
        return otherwise
    own = PriceList.from_fields(study.prices, study.fitting_prices)
    if study.prices is not None:
        return own
    fittings = {pipe: dict(sizes) for pipe, sizes in otherwise.fittings.items()}
    for pipe, sizes in own.fittings.items():
        for size, prices in sizes.items():
            fittings.setdefault(pipe, {})[size] = {**fittings.get(pipe, {}).get(size, {}), **prices}
    return PriceList(otherwise.pipes, fittings)
