"""Reading and changing a firm's price list."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import record
from apps.accounts.models import Organisation, Role, User
from apps.editor.listings import firm_models
from apps.engine.catalogue import CATALOGUE, Catalogue
from apps.engine.inputs import InputError
from apps.engine.money import Tariff
from apps.engine.money.price_rows import PriceRow, items_of, prices_in
from apps.engine.money.tariff import keys_of
from apps.engine.prices import PriceList
from apps.engine.text import Text
from apps.sheets import Column, DecimalMark, Dialogue, columns_of, read_records
from apps.sheets.vocabulary import with_trade_words
from apps.web.language import in_both

from .models import FirmPrices

EDITORS = (Role.OWNER,)
_ALIASES = {
    "item": ("εξάρτημα", "περιγραφή", "fitting"),
    "pipe": ("material", "υλικό"),
    "size": ("diameter", "διάσταση"),
    "price": ("unit price", "τιμή μονάδας", "price €/m", "τιμή €/m", "price EUR"),
}

Changes = Mapping[str, Decimal | None]


@dataclass(frozen=True)
class PriceFile:
    prices: Changes
    notes: tuple[Text, ...]


def firm_tariff(firm: Organisation) -> Tariff:
    stored = FirmPrices.objects.filter(firm=firm).values_list("prices", flat=True).first() or {}
    return Tariff({key: None if price is None else Decimal(price) for key, price in stored.items()})


def quoting_tariff(firm: Organisation) -> Tariff:
    """With the models of the firm's catalogue."""
    return Tariff(firm_tariff(firm).own, firm_models(firm))


def firm_prices(firm: Organisation) -> PriceList:
    """What sizing weighs: EXAMPLE_PRICES itself, until the firm prices a pipe or a fitting."""
    return firm_tariff(firm).for_sizing


def own_tariff(user: User) -> Tariff:
    if not user.in_firm:
        raise PermissionDenied(_("Only a firm has a price list."))
    return firm_tariff(user.organisation)


def read_price_file(
    content: bytes,
    decimal_mark: DecimalMark | None,
    replace: bool,
    dialogue: Dialogue | None = None,
    catalogue: Catalogue = CATALOGUE,
) -> PriceFile:
    """With `replace`, whatever the file does not price is struck out. A supplier's further columns are passed over."""
    read = read_records(
        PriceRow,
        content,
        decimal_mark=decimal_mark,
        aliases=_ALIASES,
        needed=["price"],
        skip_unknown_columns=True,
        dialogue=dialogue,
        own_columns=price_columns(catalogue),
    )
    try:
        prices = prices_in(read.records, catalogue)
    except InputError as error:
        raise read.locate(error.faults) from None
    return PriceFile(dict.fromkeys(keys_of(catalogue)) | prices if replace else prices, read.notes)


def price_columns(catalogue: Catalogue) -> list[Column]:
    item, pipe, *others = columns_of(PriceRow)
    return [dataclasses.replace(item, choices=items_of(catalogue)), with_trade_words(pipe, catalogue), *others]


@transaction.atomic
def change_prices(user: User, changes: Changes) -> None:
    """Only these prices are written, so two people may work on the list at once."""
    user.require_role(*EDITORS)
    row, _created = FirmPrices.objects.select_for_update().get_or_create(firm=user.organisation)
    row.prices |= {key: None if price is None else str(price) for key, price in changes.items()}
    row.save()
    record(user, "prices.changed", in_both(_("Changed the price list.")), user.organisation)


@transaction.atomic
def reset_prices(user: User) -> None:
    user.require_role(*EDITORS)
    FirmPrices.objects.filter(firm=user.organisation).delete()
    record(user, "prices.reset", in_both(_("Put the example prices back.")), user.organisation)
