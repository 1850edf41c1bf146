"""The utility's visits, and the firm's answers to their defects."""

from collections.abc import Sequence
from datetime import date
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import notify, record
from apps.accounts.models import Role, User
from apps.certificates.building import require_building
from apps.certificates.models import Certificate, PressureTest
from apps.certificates.testing import day_since, reconsider_properties
from apps.engine.inputs import refusal
from apps.engine.inputs.reader import MISSING
from apps.projects.drafts import lock, require_writer
from apps.projects.models import Project
from apps.reviews.reviewing import worked_on
from apps.web.language import in_both
from apps.web.refusals import Refused

from .cases import Case, cases_of
from .danger import sounds_dangerous
from .models import Defect, Visit


def begin_as_reviewer(user: User, project: Project, properties: Sequence[UUID | str]) -> list[Case]:
    """Inside an act's transaction: checks the right, locks the building, and reads these properties."""
    user.require_role(Role.REVIEWER)
    lock(project)
    building = require_building(project.pk)
    if building.submission.utility_id != user.organisation.pk:
        raise PermissionDenied
    tested = PressureTest.objects.filter(property__project=project, licence__member__user=user)
    if worked_on(user, project) or tested.exists():
        raise Refused(_("You worked on this study, so another reviewer must do this."), "own-work")
    return cases_of(building.pick(properties))


@transaction.atomic
def record_visit(
    user: User,
    project: Project,
    properties: Sequence[UUID | str],
    *,
    defects: Sequence[str] = (),
    visited_on: date | None = None,
    note: str = "",
    dangers: Sequence[str] = (),
) -> list[Visit]:
    """A visit to each of these properties, with the same findings. `dangers` are the dangerous defects."""
    severities = {text: Defect.Severity.DANGEROUS if sounds_dangerous(text) else "" for text in defects}
    severities |= dict.fromkeys(dangers, Defect.Severity.DANGEROUS)
    defects = list(severities)
    cases, visits = begin_as_reviewer(user, project, properties), []
    submission = cases[0].premises.submission
    for case in cases:
        values = {"name": case.premises.name}
        completion = case.require_certified()[-1]
        if case.open_defects:
            raise Refused(_("%(name)s: the firm has not reported every defect as fixed yet.") % values, "defects-open")
        if case.passed_visit and not defects:
            raise Refused(_("%(name)s has passed its inspection already.") % values, "exists")
        earliest = max([timezone.localdate(completion.issued_at), *(each.visited_on for each in case.visits)])
        visit = Visit.objects.create(
            property=case.premises.row,
            submission=submission,
            certificate=Certificate.objects.get(document=completion),
            inspector=user,
            visited_on=day_since(visited_on, earliest, "visited_on"),
            note=note,
            passed=not defects,
        )
        Defect.objects.bulk_create(Defect(visit=visit, text=text, severity=severities[text]) for text in defects)
        visits.append(visit)
    wording = (
        _("Inspection of %(names)s, %(number)s: defects to fix.")
        if defects
        else _("Inspection of %(names)s, %(number)s: passed.")
    )
    text = in_both(wording, names=", ".join(case.premises.name for case in cases), number=submission.number)
    record(user, "inspection.recorded", text, submission.firm, submission.utility, project_id=project.pk)
    page = (
        cases[0].premises.get_absolute_url() if len(cases) == 1 else reverse("certificates:building", args=[project.pk])
    )
    notify(submission.firm.people(Role.ENGINEER, Role.INSTALLER), text, page)
    reconsider_properties(project, (case.premises for case in cases))
    return visits


@transaction.atomic
def report_mended(user: User, defect: Defect, answer: str) -> Defect:
    submission, row = defect.visit.submission, defect.visit.property
    lock(submission.project)
    require_writer(user, submission.project)
    if not answer.strip():
        raise refusal("missing", MISSING, "answer")
    still_open = Defect.objects.filter(visit=defect.visit, mended_at=None)
    if not still_open.filter(pk=defect.pk).update(answer=answer.strip(), mended_by=user, mended_at=timezone.now()):
        raise Refused(_("That has been done already."))
    values = {"name": defect.visit.certificate.document.content.get("property", ""), "number": submission.number}
    text = in_both(_("A defect of %(name)s, %(number)s, was reported as fixed."), **values)
    record(user, "defect.mended", text, submission.firm, submission.utility, project_id=submission.project_id)
    if not still_open.exists():
        text = in_both(_("%(name)s, %(number)s, is ready for another inspection."), **values)
        page = reverse("certificates:property", args=[row.project_id, row.pk])
        notify(submission.utility.people(Role.REVIEWER), text, page)
    defect.refresh_from_db()
    return defect
