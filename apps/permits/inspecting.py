"""The utility's visits, and the firm's answers to their defects."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any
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
from apps.certificates.photos import as_jpeg
from apps.certificates.testing import day_since, reconsider_properties
from apps.engine.inputs import refusal
from apps.engine.inputs.reader import MISSING
from apps.engine.text import Text
from apps.events.feed import set_subject
from apps.projects.drafts import lock, require_writer
from apps.projects.models import Project
from apps.reviews.reviewing import worked_on
from apps.web.language import in_both
from apps.web.refusals import Refused
from apps.web.storage import storing

from .cases import Case, cases_of
from .checklists import NO_SUCH_ITEM, answered, inspection_checklist
from .danger import sounds_dangerous
from .models import Answer, Booking, Defect, Visit, VisitPhoto

MAX_PHOTOS = 10

NEEDS_CHECKLIST = Text("The approved rule set has a checklist, so a pass needs its answers.")
UNDESCRIBED = Text("Say what is wrong with this item, and how severe it is.")
CONTRADICTED = Text("This item has a defect, so it cannot have this answer.")


@dataclass(frozen=True)
class FoundDefect:
    text: str
    severity: str
    item: str = ""
    """Of the checklist."""


def did_the_work(person: User, project: Project) -> bool:
    tested = PressureTest.objects.filter(property__project=project, licence__member__user=person)
    return worked_on(person, project) or tested.exists()


def begin_as_reviewer(user: User, project: Project, properties: Sequence[UUID | str]) -> list[Case]:
    """Inside an act's transaction: checks the right, locks the building, and reads these properties."""
    user.require_role(Role.REVIEWER)
    lock(project)
    building = require_building(project.pk)
    if building.submission.utility_id != user.organisation.pk:
        raise PermissionDenied
    if did_the_work(user, project):
        raise Refused(_("You worked on this study, so another reviewer must do this."), "own-work")
    return cases_of(building.pick(properties))


def record_visit(
    user: User,
    project: Project,
    properties: Sequence[UUID | str],
    *,
    defects: Sequence[str] = (),
    visited_on: date | None = None,
    note: str = "",
    dangers: Sequence[str] = (),
    found: Sequence[FoundDefect] = (),
    checklist: Mapping[str, str] | None = None,
    photos: Sequence[bytes] = (),
    entry: UUID | None = None,
) -> list[Visit]:
    """A visit to each of these properties, with the same findings.

    `found` are defects with their severities; `defects` have none, and `dangers` are dangerous.
    """
    user.require_role(Role.REVIEWER)
    severities = {text: Defect.Severity.DANGEROUS if sounds_dangerous(text) else "" for text in defects}
    severities |= dict.fromkeys(dangers, Defect.Severity.DANGEROUS)
    found = list(dict.fromkeys([*found, *(FoundDefect(*each) for each in severities.items())]))
    pictures = [as_jpeg(photo) for photo in photos[:MAX_PHOTOS]]
    own = VisitPhoto.objects.filter(visit__submission__project=project)
    with storing("photos", pictures, own) as names, transaction.atomic():
        cases = begin_as_reviewer(user, project, properties)
        if entry and (sent_before := [visit for case in cases for visit in case.visits if visit.entry == entry]):
            return sent_before
        shared = {"note": note, "entry": entry, "checklist": _checklist(cases[0], checklist, found)}
        visits = [_visit(user, case, found, visited_on, shared) for case in cases]
        for name in names:
            VisitPhoto.objects.bulk_create(VisitPhoto(visit=visit, file=name) for visit in visits)
        _tell(user, project, cases, visits)
        reconsider_properties(project, (case.premises for case in cases))
    return visits


def add_photo(user: User, visit: Visit, photo: bytes) -> VisitPhoto:
    user.require_role(Role.REVIEWER)
    picture, submission = as_jpeg(photo), visit.submission
    with storing("photos", [picture], visit.photos.all()) as (name,), transaction.atomic():
        begin_as_reviewer(user, submission.project, [visit.property_id])
        if submission.project.erased_at:
            raise Refused(_("The file was erased at the end of the utility's retention period."), "erased")
        if visit.photos.count() >= MAX_PHOTOS:
            raise Refused(_("Give at most %(limit)s photos.") % {"limit": MAX_PHOTOS}, "too-many")
        text = in_both(_("Added a photo to an inspection of %(number)s."), number=submission.number)
        record(user, "inspection.photo", text, submission.firm, submission.utility, project_id=submission.project_id)
        return VisitPhoto.objects.create(visit=visit, file=name)


def _checklist(case: Case, answers: Mapping[str, str] | None, found: Sequence[FoundDefect]) -> Any:
    items, faulty = inspection_checklist(case.premises), {each.item for each in found if each.item}
    if faulty - set(items):
        raise refusal("unknown-choice", NO_SUCH_ITEM.format(codes=", ".join(items)), "found")
    if answers is None and not faulty:
        if case.premises.rules.checklist and not found:
            raise refusal("missing", NEEDS_CHECKLIST, "checklist")
        return None
    answers = dict.fromkeys(faulty, Answer.DEFECT.value) | dict(answers or {})
    stored = answered(items, answers, whole=not found)
    for code, answer in answers.items():
        if (answer == Answer.DEFECT) != (code in faulty):
            raise refusal("invalid", CONTRADICTED if code in faulty else UNDESCRIBED, "checklist", code)
    return stored


def _visit(user: User, case: Case, found: Sequence[FoundDefect], day: date | None, shared: dict[str, Any]) -> Visit:
    values = {"name": case.premises.name}
    # A danger must go on record whatever else is amiss.
    if any(each.severity == Defect.Severity.DANGEROUS for each in found):
        certificate = case.last_issued or case.premises.require_certificate(Certificate.Kind.TEST)
    else:
        certificate = case.require_certified()[-1]
        if case.open_defects:
            raise Refused(_("%(name)s: the firm has not reported every defect as fixed yet.") % values, "defects-open")
    if case.passed_visit and not found:
        raise Refused(_("%(name)s has passed its inspection already.") % values, "exists")
    earliest = max([timezone.localdate(certificate.issued_at), *(each.visited_on for each in case.visits)])
    visit = Visit.objects.create(
        property=case.premises.row,
        submission=case.premises.submission,
        certificate=Certificate.objects.get(document=certificate),
        inspector=user,
        visited_on=day_since(day, earliest, "visited_on"),
        passed=not found,
        **shared,
    )
    Defect.objects.bulk_create(Defect(visit=visit, **vars(each)) for each in found)
    Booking.objects.open().filter(property=visit.property).update(visit=visit)
    return visit


def _tell(user: User, project: Project, cases: Sequence[Case], visits: Sequence[Visit]) -> None:
    submission = cases[0].premises.submission
    wording = (
        _("Inspection of %(names)s, %(number)s: defects to fix.")
        if not visits[0].passed
        else _("Inspection of %(names)s, %(number)s: passed.")
    )
    text = in_both(wording, names=", ".join(case.premises.name for case in cases), number=submission.number)
    entry = record(user, "inspection.recorded", text, submission.firm, submission.utility, project_id=project.pk)
    set_subject(entry, inspections=[each.pk for each in visits], properties=[each.property_id for each in visits])
    page = (
        cases[0].premises.get_absolute_url() if len(cases) == 1 else reverse("certificates:building", args=[project.pk])
    )
    notify(submission.firm.people(Role.ENGINEER, Role.INSTALLER), text, page)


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
