"""The firm's catalogue: its lists of appliances, devices and regulators, with their prices."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Annotated, Any

import msgspec
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation, Role, User
from apps.engine.catalogue import Catalogue
from apps.engine.inputs import Fault, InputError, Record, described, read
from apps.engine.money.price_rows import MOST_EUROS
from apps.engine.money.tariff import Model, cents
from apps.engine.prices import exact
from apps.engine.study import Appliance
from apps.engine.study.checks import appliance_faults, repeats, under
from apps.engine.study.equipment import Device, Regulator
from apps.engine.study.equipment import Model as Name
from apps.engine.study.equipment_faults import RAISES, device_faults, range_faults
from apps.engine.text import Language, Text
from apps.projects.catalogues import firm_catalogue
from apps.sheets import Column, DecimalMark, Sheet, columns_of, read_records, write_workbook
from apps.sheets.dialogue import Dialogue
from apps.sheets.vocabulary import with_trade_words
from apps.web.refusals import Refused

from .models import Listed, ListedAppliance, ListedDevice, ListedRegulator

MOST_LISTED = 500
KEEPERS = (Role.OWNER, Role.ENGINEER, Role.INSTALLER)

OWNER_PRICES = Text("Only the firm's owner changes the prices.")
NOTE = Text("Prices are in euros, without VAT. A row replaces the entry of the same name.")

Price = Annotated[float, described(Text("Price"), "€", ge=0, le=MOST_EUROS)]
_ALIASES = {
    "name": ("model", "name", "description", "μοντέλο", "όνομα", "περιγραφή"),
    "kind": ("κατηγορία",),
    "price": ("unit price", "τιμή μονάδας", "price EUR"),
}


@dataclass(frozen=True)
class Listing:
    name: str
    label: Text
    model: type[Listed]
    entry: type[Record]
    """One row of it: the study's own fields, with a name and a price."""
    faults: Callable[[Any, Catalogue], Iterable[Fault]]

    def columns(self, catalogue: Catalogue) -> list[Column]:
        is_appliance = self.model is ListedAppliance
        return [with_trade_words(each, catalogue) if is_appliance else each for each in columns_of(self.entry)]

    def rows(self, user: User) -> Any:
        return self.model._default_manager.filter(firm=user.organisation)


def _entry(record: type[Record], model: type[Listed]) -> type[Record]:
    """Only a kind is needed, so an adjustable regulator can be listed without an outlet pressure."""
    types = {field.name: field.type for field in msgspec.structs.fields(record)}
    figures = [(name, types[name]) if name == "kind" else (name, types[name] | None, None) for name in model.FIGURES]
    fields: list[Any] = [("name", Name), *figures, ("price", Price | None, None)]
    return msgspec.defstruct(f"{record.__name__}Entry", fields, bases=(Record,), frozen=True)  # type: ignore[return-value]


def _appliance_faults(entry: Any, catalogue: Catalogue) -> list[Fault]:
    appliance = Appliance("-", **{name: getattr(entry, name) for name in ListedAppliance.FIGURES})
    return appliance_faults(appliance, catalogue)


def _regulator_faults(entry: Any, catalogue: Catalogue) -> list[Fault]:
    outlet, most = entry.outlet_mbar, entry.max_inlet_mbar
    if outlet and most and outlet >= most:
        return [Fault("regulator-outlet", ("outlet_mbar",), RAISES.format(outlet=outlet, before=most))]
    return range_faults(entry.min_inlet_mbar, most, ("min_inlet_mbar",))


APPLIANCES = Listing(
    "appliances", Text("Appliances"), ListedAppliance, _entry(Appliance, ListedAppliance), _appliance_faults
)
DEVICES = Listing(
    "devices", Text("Devices"), ListedDevice, _entry(Device, ListedDevice), lambda entry, _: device_faults(entry)
)
REGULATORS = Listing(
    "regulators", Text("Regulators"), ListedRegulator, _entry(Regulator, ListedRegulator), _regulator_faults
)
LISTINGS = {each.name: each for each in (APPLIANCES, DEVICES, REGULATORS)}


def firm_models(firm: Organisation) -> dict[str, list[Model]]:
    """As a tariff takes them."""
    appliances = ListedAppliance.objects.filter(firm=firm)
    figures = appliances.values_list("name", "price", "kind", "power_kw", "flow_m3h", "flue_type")
    return {APPLIANCES.name: [Model(*each) for each in figures]} | {
        listing.name: [Model(each.name, each.price) for each in listing.model._default_manager.filter(firm=firm)]
        for listing in (DEVICES, REGULATORS)
    }


def require_keeper(user: User) -> None:
    if not user.in_firm:
        raise PermissionDenied
    user.require_role(*KEEPERS)


def add_entry(user: User, listing: Listing, fields: dict[str, Any]) -> Any:
    """Add a model to the firm's list, or replace the one of the same name. Without `price`, it keeps its own."""
    require_keeper(user)
    entry = read(listing.entry, fields)
    try:
        _check(user, listing, [entry], "price" in fields)
    except InputError as error:
        raise InputError(replace(fault, path=fault.path[1:]) for fault in error.faults) from None
    return save_entries(user, listing, [entry], "price" in fields)[0]


def remove_entry(user: User, listed: Listed) -> None:
    require_keeper(user)
    listed.delete()


@dataclass(frozen=True)
class ListFile:
    entries: Sequence[Any]
    has_prices: bool
    """A file with no price at all leaves the firm's prices as they are."""
    notes: Sequence[Text]


def read_list_file(
    user: User, listing: Listing, content: bytes, decimal_mark: DecimalMark | None, dialogue: Dialogue
) -> ListFile:
    require_keeper(user)
    table = read_records(
        listing.entry,
        content,
        decimal_mark=decimal_mark,
        aliases=_ALIASES,
        most_rows=MOST_LISTED,
        skip_unknown_columns=True,
        dialogue=dialogue,
        own_columns=listing.columns(firm_catalogue(user.organisation)),
    )
    entries: list[Any] = list(table.records)
    has_prices = any(each.price is not None for each in entries)
    try:
        _check(user, listing, entries, has_prices)
    except InputError as error:
        raise table.locate(error.faults) from None
    return ListFile(entries, has_prices, table.notes)


@transaction.atomic
def save_entries(user: User, listing: Listing, entries: Sequence[Any], with_prices: bool) -> list[Any]:
    require_keeper(user)
    # Holding the firm's row keeps two imports from passing the limit together.
    Organisation.objects.select_for_update().get(pk=user.organisation.pk)
    names = [each.name for each in entries]
    if listing.rows(user).exclude(name__in=names).count() + len(names) > MOST_LISTED:
        raise Refused(_("The list holds up to %(limit)s entries.") % {"limit": MOST_LISTED})
    fields = [*listing.model.FIGURES, *(["price"] if with_prices else [])]
    rows = [listing.model(firm=user.organisation, name=each.name, **_stored(each, fields)) for each in entries]
    manager = listing.model._default_manager
    manager.bulk_create(rows, update_conflicts=True, unique_fields=["firm", "name"], update_fields=fields)
    return list(listing.rows(user).filter(name__in=names))


def list_workbook(user: User, listing: Listing, language: Language) -> bytes:
    columns = listing.columns(firm_catalogue(user.organisation))
    rows = [[getattr(row, column.key) for column in columns] for row in listing.rows(user)]
    return write_workbook([Sheet(listing.label, columns, rows, listing.label, [NOTE], to_fill_in=True)], language)


def _stored(entry: Any, fields: Iterable[str]) -> dict[str, Any]:
    stored = {"price": _price(entry), "flue_type": getattr(entry, "flue_type", None) or ""}
    return {name: stored[name] if name in stored else getattr(entry, name) for name in fields}


def _price(entry: Any) -> Decimal | None:
    return None if entry.price is None else cents(exact(entry.price))


def _check(user: User, listing: Listing, entries: Sequence[Any], with_prices: bool) -> None:
    """A fault's path is (position, field)."""
    catalogue = firm_catalogue(user.organisation)
    faults = [replace(fault, path=fault.path[1:]) for fault in repeats("", "name", [each.name for each in entries])]
    for position, entry in enumerate(entries):
        faults += under((position,), listing.faults(entry, catalogue))
    if with_prices and not user.has_role(Role.OWNER):
        prices = dict(listing.rows(user).values_list("name", "price"))
        changed = (at for at, each in enumerate(entries) if _price(each) != prices.get(each.name))
        faults += [Fault("owner-only", (at, "price"), OWNER_PRICES) for at in changed]
    if faults:
        raise InputError(faults)
