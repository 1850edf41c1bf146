"""A price list as the rows of a table, and the way back."""

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from typing import Annotated

import msgspec

from apps.engine.catalogue import CATALOGUE, PIPES, Catalogue
from apps.engine.inputs import Fault, InputError, Record, described, read, refusal
from apps.engine.inputs.reader import MISSING
from apps.engine.prices.price_list import exact
from apps.engine.study.codes import UNKNOWN_SIZE, unknown_code
from apps.engine.text import Text

from .items import by_size
from .tariff import EXAMPLES, Tariff, cents, key_of, keys_of, unsized


def items_of(catalogue: Catalogue) -> dict[str, Text]:
    return by_size(catalogue) | unsized(catalogue)


ITEMS = items_of(CATALOGUE)
MOST_EUROS = 1_000_000

NO_SIZES = Text("This has one price, whatever the pipe.")
PRICED_TWICE = Text("The same item has another price above.")
FREE_PIPE = Text(
    "Sizing would always choose a pipe that costs nothing. Leave the price blank for a size that you do not use."
)

ItemCode = Annotated[str, msgspec.Meta(max_length=60)]
"""A rule set can add items and pipes, so they are checked against a catalogue."""


class PriceRow(Record, frozen=True):
    item: Annotated[ItemCode, described(Text("Item"), choices=ITEMS)]
    pipe: Annotated[ItemCode, described(Text("Pipe"), choices=PIPES)] | None = None
    size: Annotated[str, described(Text("Size"), max_length=40)] | None = None
    # A blank strikes the item out.
    price: Annotated[float, described(Text("Price"), "€", ge=0, le=MOST_EUROS)] | None = None
    example: Annotated[bool, described(Text("Made-up example"))] = False


def rows_of(tariff: Tariff, catalogue: Catalogue = CATALOGUE) -> Iterator[PriceRow]:
    for key in keys_of(catalogue):
        code, pipe, size = [*key.split("/"), None, None][:3]
        price = tariff.get(key)
        example = bool(price and price.basis == "example")
        yield PriceRow(code, pipe, size, float(price.amount) if price else None, example)  # type: ignore[arg-type]


def prices_in(rows: Sequence[PriceRow], catalogue: Catalogue = CATALOGUE) -> dict[str, Decimal | None]:
    """The firm's own prices among the rows. A fault's path is (position, field)."""
    prices: dict[str, Decimal | None] = {}
    faults: list[Fault] = []
    sized, others = by_size(catalogue), unsized(catalogue)
    for position, row in enumerate(rows):
        try:
            key, price = _key(row, sized, others, catalogue), price_of(row.item, row.price)
        except InputError as error:
            faults += [Fault(fault.code, (position, *fault.path), fault.cause) for fault in error.faults]
            continue
        if row.example and price == EXAMPLES.get(key):
            continue
        if prices.setdefault(key, price) != price:
            faults.append(Fault("priced-twice", (position, "price"), PRICED_TWICE))
    if faults:
        raise InputError(faults)
    return prices


def price_of(item: str, typed: float | None) -> Decimal | None:
    """6.5 as 6.50. A list made by formulas may have further decimals, and keeps four of them."""
    checked = read(PriceRow, {"item": item, "price": typed}).price
    if checked is None:
        return None
    price = exact(checked).quantize(Decimal("0.0001"))
    if item == "pipe" and not price:
        raise refusal("free-pipe", FREE_PIPE, "price")
    return abs(cents(price) if cents(price) == price else price.normalize())


def _key(row: PriceRow, sized: Collection[str], others: Collection[str], catalogue: Catalogue) -> str:
    if row.item not in sized and row.item not in others:
        raise InputError([unknown_code(row.item, [*sized, *others], ("item",))])
    if row.pipe and row.pipe not in catalogue.materials:
        raise InputError([unknown_code(row.pipe, catalogue.materials, ("pipe",))])
    fields = {"pipe": row.pipe, "size": row.size}
    if row.item in others and not (row.item in sized and row.pipe):
        faults = [Fault("no-sizes", (name,), NO_SIZES) for name, value in fields.items() if value]
    else:
        faults = [Fault("missing", (name,), MISSING) for name, value in fields.items() if not value]
    if faults:
        raise InputError(faults)
    if not (row.pipe and row.size):
        return row.item
    if size := catalogue.find_size(row.pipe, row.size):
        return key_of(row.item, row.pipe, size.name)
    cause = UNKNOWN_SIZE.format(size=row.size, pipe=row.pipe, hint=f" {', '.join(catalogue.sizes[row.pipe])}".rstrip())
    raise InputError([Fault("unknown-size", ("size",), cause)])
