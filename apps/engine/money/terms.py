"""What a firm enters for a quote. Sums are without VAT."""

from typing import Annotated, TypeVar

import msgspec

from apps.engine.catalogue import KINDS
from apps.engine.inputs import Record, described
from apps.engine.text import Text

from .price_rows import MOST_EUROS
from .tariff import PACKAGES

T = TypeVar("T")

MOST_FREE_LINES = 50

Euros = Annotated[float, msgspec.Meta(ge=0, le=MOST_EUROS)]
Name = Annotated[str, msgspec.Meta(min_length=1, max_length=200)]
_FROM_THE_LIST = Text("Left blank, from the price list.")


class Supply(Record, frozen=True):
    """How one appliance of the study is supplied: as a model of the firm's catalogue, or at a price of its own."""

    plain: Annotated[Name, described(Text("Model"))] | None = None
    plain_price: Annotated[Euros, described(Text("Or a price"), "€")] | None = None
    dearer: Annotated[Name, described(Text("Model of the dearer package"))] | None = None
    dearer_price: Annotated[Euros, described(Text("Or its price"), "€")] | None = None
    owned: Annotated[bool, described(Text("The client already has it"))] = False


class PartTerms(Record, frozen=True):
    """For each property of one network, in place of the quote's own."""

    study_fee: Annotated[Euros, described(Text("Study fee"), "€")] | None = None
    labour: Annotated[Euros, described(Text("Labour as one sum"), "€")] | None = None
    construction: Annotated[Euros, described(Text("Construction as one sum"), "€")] | None = None
    appliances: Annotated[dict[Name, Supply], msgspec.Meta(max_length=1000)] = {}
    """By the appliance's id, or its node."""


class FreeLine(Record, frozen=True):
    description: Annotated[Name, described(Text("Description"))]
    price: Annotated[Euros, described(Text("Unit price"), "€")]
    quantity: Annotated[float, described(Text("Quantity"), gt=0, le=100_000)] = 1.0
    network: Annotated[str, described(Text("Charged to"), max_length=200)] = ""
    """Its id or name: the line is then for each of its properties. Without one, it is for the building."""


class QuoteTerms(Record, frozen=True):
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
    plain: Annotated[dict[Name, Euros], described(PACKAGES["plain"], "€", choices=KINDS, help=_FROM_THE_LIST)] = {}
    dearer: Annotated[dict[Name, Euros], described(PACKAGES["dearer"], "€", choices=KINDS, help=_FROM_THE_LIST)] = {}
    safety_valves: Annotated[Euros, described(Text("Safety valves, in all"), "€")] | None = None
    vat_percent: Annotated[float, described(Text("VAT"), "%", ge=0, le=100)] = 24.0
    valid_days: Annotated[int, described(Text("Days that the quote holds"), ge=1, le=365)] = 30
    remarks: Annotated[str, described(Text("Terms and remarks"), max_length=3000)] = ""
    parts: Annotated[dict[Name, PartTerms], msgspec.Meta(max_length=1000)] = {}
    """By the network's id, or its name."""
    free_lines: Annotated[tuple[FreeLine, ...], msgspec.Meta(max_length=MOST_FREE_LINES)] = ()
    discount_percent: Annotated[float, described(Text("Discount"), "%", ge=0, le=100)] = 0.0
    discount: Annotated[Euros, described(Text("Discount as a sum"), "€")] = 0.0
    one_package: Annotated[bool, described(Text("Offer one package only"))] = False


def entry_for(entries: dict[str, T], row_id: str | None, name: str) -> T | None:
    """An id outlives a change of name, and a name is easier for a program to write."""
    return entries.get(row_id or name, entries.get(name))
