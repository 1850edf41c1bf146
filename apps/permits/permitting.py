"""Issuing use permits."""

from collections.abc import Sequence
from datetime import date
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Max
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation, User
from apps.certificates.assessing import require_sound_flue_gas
from apps.certificates.certifying import DrawnUp
from apps.documents import acts as documents
from apps.documents.consent import Consent
from apps.documents.models import Document
from apps.documents.numbering import next_serial
from apps.engine.rules import regulation_of
from apps.engine.text import Text
from apps.projects.models import Project
from apps.web.refusals import Refused

from .cases import Case
from .duties import first_duties
from .inspecting import begin_as_reviewer
from .kinds import PERMIT
from .models import Duty, Permit, search_text_of

_FROM_CERTIFICATE = ("consumer", "connection_code", "use", "address", "postcode", "city", "property")
_OF_APPLIANCES = ("appliances", "differences")


@transaction.atomic
def issue_permits(consent: Consent, project: Project, properties: Sequence[UUID | str]) -> DrawnUp:
    """Numbers run without gaps through each utility's year. A permit that is discarded keeps its number."""
    user, today = consent.user, timezone.localdate()
    cases = begin_as_reviewer(user, project, properties)
    utility = Organisation.objects.select_for_update(no_key=True).get(pk=user.organisation.pk)
    last = Permit.objects.filter(utility=utility, year=today.year).aggregate(last=Max("serial"))["last"] or 0
    first = next_serial("permit", utility, today.year, last)
    drawn = [_draw_up(user, case, today, serial) for serial, case in enumerate(cases, first)]
    after = drawn[0].get_absolute_url() if len(drawn) == 1 else reverse("certificates:building", args=[project.pk])
    return DrawnUp(drawn, documents.sign(consent, drawn, after))


def _draw_up(user: User, case: Case, today: date, serial: int) -> Document:
    premises, submission = case.premises, case.premises.submission
    certificates, visit = case.require_certified(), case.require_passed()
    require_sound_flue_gas(premises, certificates[-1])
    if case.permit:
        wording = _("%(name)s already has a permit. To correct it, first revoke or discard it.")
        raise Refused(wording % {"name": premises.name}, "exists")
    for outdated in case.permits:
        documents.abandon(outdated.document)
    duties = first_duties(case, today)
    content: dict[str, Any] = {
        **{name: certificates[-1].content[name] for name in (*_FROM_CERTIFICATE, *_OF_APPLIANCES)},
        "particulars": certificates[-1].content.get("particulars", []),
        "warnings": certificates[-1].content.get("warnings", []),
        "regulation": regulation_of(premises.rules).el,
        "terms": premises.terms,
        "drawn_up_on": today.isoformat(),
        "protocol_number": submission.number,
        "approved_on": timezone.localdate(submission.decided_at).isoformat(),
        "certificates": [
            {
                "number": each.number,
                "code": each.printed_code,
                "issued_on": timezone.localdate(each.issued_at).isoformat(),
            }
            for each in certificates
        ],
        "supply_mbar": premises.network.supply_mbar,
        "inspector": visit.inspector.name,
        "has_checklist": bool(visit.checklist),
        "visited_on": visit.visited_on.isoformat(),
        **{duty.kind: {"due_on": duty.due_on.isoformat(), "months": duty.months} for duty in duties},
    }
    document = documents.draw_up(
        PERMIT,
        [documents.Box("utility", signer=user)],
        firm=submission.firm,
        utility=submission.utility,
        project_id=submission.project_id,
        series=str(premises.id),
        number=Text("UP-{serial}/{year}").format(serial=serial, year=today.year).el,
        subject=f"{submission.name}: {premises.name}",
        content=content,
        grounds=[submission.report, *certificates],
    )
    permit = Permit.objects.create(
        document=document,
        property=premises.row,
        submission=submission,
        visit=visit,
        fingerprint=premises.fingerprint,
        utility=submission.utility,
        year=today.year,
        serial=serial,
        search_text=search_text_of(document),
    )
    for duty in duties:
        duty.permit = permit
    Duty.objects.bulk_create(duties)
    return document
