from typing import Any
from uuid import UUID

from django.db.models import prefetch_related_objects
from django.urls import reverse

from apps.accounts.models import Role, User
from apps.certificates.building import Building, Premises
from apps.certificates.on_site import MOST_TAKEN
from apps.documents.models import Document
from apps.reviews.models import Submission
from apps.reviews.queue import MOST_COUNTED

from .cases import awaiting_permit, cases_of
from .changes import affected_permits
from .due import DueList
from .models import Defect, Duty, Permit


def visit_page(project_id: UUID, property_id: UUID) -> str:
    return f"{reverse('permits:visit', args=[project_id])}?property={property_id}"


def inspectors_pages(user: User, building: Building) -> list[str]:
    if not user.has_role(Role.REVIEWER):
        return []
    completed = sorted(
        (case for case in cases_of(building.properties) if case.is_completed), key=lambda case: case.step == "done"
    )
    return [visit_page(building.submission.project_id, case.premises.id) for case in completed[:MOST_TAKEN]]


def of_building(user: User, building: Building) -> dict[str, Any] | None:
    cases = [case for case in cases_of(building.properties) if case.is_completed or case.visits or case.booking]
    if not cases:
        return None
    steps = {case.step for case in cases}
    return {"cases": cases, "steps": steps, "submission": building.submission, "is_reviewer": _reviews(user)}


def of_property(user: User, premises: Premises) -> dict[str, Any] | None:
    (case,) = cases_of([premises])
    if not (case.is_completed or case.visits or case.booking or (case.last_issued and _reviews(user))):
        return None
    prefetch_related_objects(case.visits, "photos")
    done = Duty.objects.filter(permit__property=premises.row).exclude(done_on=None).order_by("-done_on")
    return {
        "case": case,
        "submission": premises.submission,
        "duties": Duty.objects.in_force().filter(permit__property=premises.row),
        "done": done[:10],
        "is_reviewer": _reviews(user),
        "may_mend": user.has_role(Role.ENGINEER, Role.INSTALLER),
    }


def of_document(user: User, document: Document) -> dict[str, Any] | None:
    permit = Permit.objects.filter(document=document).first()
    return {"project_id": document.project_id, "property_id": permit.property_id} if permit else None


def of_submission(user: User, submission: Submission) -> dict[str, Any] | None:
    affected = affected_permits(submission) if submission.revision.number > 1 else []
    return {"affected": affected} if affected else None


def of_home(user: User, subject: None) -> dict[str, Any] | None:
    due = DueList(user).count(MOST_COUNTED)
    counts = {
        "defects": Defect.objects.visible_to(user).filter(mended_at=None).count() if user.in_firm else 0,
        "awaiting": 0 if user.in_firm else awaiting_permit(user).filter(has_defects=False).count(),
        "due": f"{MOST_COUNTED}+" if due > MOST_COUNTED else due,
    }
    return counts if any(counts.values()) else None


def _reviews(user: User) -> bool:
    return user.has_role(Role.REVIEWER)
