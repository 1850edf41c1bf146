"""A project's materials, quote and savings, from its draft, its firm's prices and what was entered for it."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import cached_property, reduce
from typing import Any

from django.db import transaction

from apps.accounts.models import Role, User
from apps.engine import Result
from apps.engine.inputs import InputError, read, refusal
from apps.engine.money import (
    PACKAGES,
    Costs,
    Materials,
    Quote,
    QuoteTerms,
    Savings,
    SavingsInput,
    Tariff,
    bill_of_materials,
    costs_of,
    make_quote,
    yearly_savings,
)
from apps.engine.money.quote import NO_NETWORK
from apps.engine.study import Network
from apps.engine.study.codes import unknown_keys
from apps.engine.text import Text
from apps.projects.catalogues import catalogue_for
from apps.projects.drafts import lock, require_writer, result_of
from apps.projects.materials import shared_lines
from apps.projects.models import Project
from apps.sheets import columns_of

from .models import Offer
from .prices import quoting_tariff

# What a firm charges alike from one building to the next.
_USUAL_TERMS = (
    *("study_fee", "connection_fee", "markup_percent", "labour_per_metre", "labour_per_appliance"),
    *("vat_percent", "valid_days", "one_package"),
)


class Costing:
    """Each part raises InputError while the study, or a price that it needs, is missing."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._offer = Offer.objects.filter(project=project).first() or Offer()

    @cached_property
    def result(self) -> Result:
        return result_of(self.project)

    @cached_property
    def materials(self) -> Materials:
        return bill_of_materials(self.result, shared_lines(self.project))

    @cached_property
    def tariff(self) -> Tariff:
        return quoting_tariff(self.project.firm).for_study(self.result.study)

    def costs(self, network: str = "") -> Costs:
        """For one property of the network of that name, or for the building."""
        bills = {each.name: bill for each, bill in self.materials.per_property} | {"": self.materials.building}
        if network not in bills:
            raise refusal("unknown-network", NO_NETWORK.format(name=network[:200]), "network")
        return costs_of(bills[network], self.tariff)

    @property
    def networks(self) -> tuple[Network, ...]:
        return self.result.study.networks

    @property
    def has_terms(self) -> bool:
        return self._offer.terms is not None

    @cached_property
    def terms(self) -> QuoteTerms:
        """Until the project has its own, the fees of the firm's latest quote."""
        if self.has_terms:
            return read(QuoteTerms, self._offer.terms)
        offers = Offer.objects.filter(project__firm=self.project.firm_id, terms__isnull=False).order_by("-updated_at")
        latest = offers.values_list("terms", flat=True).first() or {}
        return read(QuoteTerms, {name: latest.get(name) for name in _USUAL_TERMS} | {"client": self.project.owner})

    @cached_property
    def quote(self) -> Quote:
        return make_quote(self.materials, self.tariff, self.terms)

    @cached_property
    def savings_input(self) -> SavingsInput | None:
        return None if self._offer.savings is None else read(SavingsInput, self._offer.savings)

    @cached_property
    def savings(self) -> Savings | None:
        quoted: list[tuple[Text, Decimal]] = []
        if self.savings_input and self.has_terms:
            with suppress(InputError):
                quoted = [(label, getattr(self.quote.gross, package)) for package, label in PACKAGES.items()]
                quoted = quoted if self.quote.has_second_package else [(Text("Quote"), quoted[0][1])]
        return yearly_savings(self.savings_input, quoted) if self.savings_input else None


def assumptions_of(given: SavingsInput) -> Iterator[Text]:
    """What was entered, for the client who reads the saving."""
    for column in columns_of(SavingsInput):
        value = reduce(lambda record, name: record and getattr(record, name), column.path, given)
        if value is not None and column.key not in ("years", "oil.fuel") and (column.key != "oil_kwh_l" or given.oil):
            yield Text.same("{label} = {value} {unit}").format(label=column.label, value=value, unit=column.unit)


def save_terms(user: User, project: Project, document: Any) -> None:
    terms, kinds = read(QuoteTerms, document), catalogue_for(project).kinds
    if faults := [fault for each in PACKAGES for fault in unknown_keys(getattr(terms, each), kinds, (each,))]:
        raise InputError(faults)
    _save(user, project, terms=terms.to_dict())


def save_savings(user: User, project: Project, document: Any) -> None:
    _save(user, project, savings=yearly_savings(read(SavingsInput, document)).given.to_dict())


def clear_savings(user: User, project: Project) -> None:
    _save(user, project, savings=None)


@transaction.atomic
def _save(user: User, project: Project, **fields: Any) -> None:
    lock(project)
    # Money is the owner's business too, though the study is not.
    owns_it = user.has_role(Role.OWNER) and project.firm_id == user.organisation.pk
    if project.archived_at or not owns_it:
        require_writer(user, project)
    Offer.objects.update_or_create(project=project, defaults=fields)
