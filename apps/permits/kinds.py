"""The use permit as a kind of document."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Role
from apps.certificates.building import network_doubts, premises_as_approved, premises_by_id
from apps.certificates.kinds import render_on_one_page
from apps.documents.kinds import Kind, register
from apps.documents.models import Document
from apps.reviews.turns import lock_project
from apps.web.language import Words
from apps.web.refusals import Refused

from .cases import Case, cases_of, same_appliances
from .danger import DANGER
from .models import Permit


def _render(document: Document) -> bytes:
    return render_on_one_page("permits/permit.html", document)


def _require_grounds(document: Document) -> None:
    permit = Permit.objects.select_related("property").get(document=document)
    (case,) = cases_of([premises_as_approved(permit.property, permit.fingerprint, document.created_at)])
    if not set(case.require_certified()) <= set(document.grounds.all()) or case.require_passed().pk != permit.visit_id:
        raise Refused(_("What this permit rests on has changed. Discard it, and issue another."), "outdated")


def _survey(documents: Sequence[Document]) -> list[list[Words]]:
    rows = Permit.objects.select_related("document", "visit__certificate__document")
    permits = rows.in_bulk([document.pk for document in documents])
    found = premises_by_id(documents[0].project_id, {each.property_id for each in permits.values()})
    cases = {case.premises.id: case for case in cases_of(list(found.values()))}
    return [list(_doubts(permits[each.pk], cases.get(permits[each.pk].property_id))) for each in documents]


def _doubts(permit: Permit, case: Case | None) -> Iterator[Words]:
    if case and case.in_danger:
        yield DANGER
    elif case and not case.visits[-1].passed:
        yield _("A later inspection found defects.")
    yield from network_doubts(case.premises if case else None, permit.fingerprint, permit.document.created_at)
    fitted = case.premises.completion_certificate if case else None
    if fitted and fitted.is_valid and not same_appliances(fitted, permit.visit.certificate.document):
        yield _("A later completion certificate describes other appliances than those that were inspected.")


PERMIT = register(
    Kind(
        "use-permit",
        _("Use permit"),
        _render,
        revokers=(Role.ADMIN,),
        drafters=(Role.REVIEWER,),
        require_grounds=_require_grounds,
        doubts=lambda document: _survey([document])[0],
        survey=_survey,
        lock=lock_project,
    )
)
