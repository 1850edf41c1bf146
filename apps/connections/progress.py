"""Where a connection stands, in the order in which its consumer meets the steps."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.certificates.building import building_of
from apps.documents.models import Document
from apps.permits.cases import Case, cases_of
from apps.web.language import Words

from .grounds import supply_doubt
from .models import Connection, stages_of
from .order import RULES, Kind


@dataclass(frozen=True)
class Milestone:
    label: Words
    on: date | None = None
    in_doubt: bool = False


def standing(connection: Connection) -> dict[str, Any]:
    """For connections/progress.html."""
    row = connection.property
    building = row and building_of(row.project_id, only=row.pk)
    case = cases_of(building.properties)[0] if building and building.properties else None
    return {
        "connection": connection,
        "milestones": [] if connection.is_imported and not case else _milestones(connection, case),
        "is_approved": bool(case),
        "danger": bool(case and case.in_danger),
        "doubt": supply_doubt(connection),
        "booking": case and case.booking,
    }


def _milestones(connection: Connection, case: Case | None) -> list[Milestone]:
    stages, days = stages_of(connection.utility_id), {step.kind: step.taken_on for step in connection.history}

    def steps(*kinds: Kind) -> list[Milestone]:
        awaited = [kind for kind in kinds if RULES[kind].stage in stages and not connection.is_imported]
        return [Milestone(kind.label, days.get(kind)) for kind in kinds if kind in days or kind in awaited]

    premises = case and case.premises
    approved = premises and premises.submission.decided_at
    passed = case and case.passed_visit
    return [
        *(steps(Kind.ENQUIRY, Kind.ANSWER) if Kind.ENQUIRY in days else []),
        *steps(Kind.APPLICATION, Kind.CONTRACT, Kind.METER),
        Milestone(_("Approval of the study"), timezone.localdate(approved) if approved else None),
        _issued(_("Strength and tightness certificate"), premises.test_certificate if premises else None),
        *(steps(Kind.TEMPORARY) if Kind.TEMPORARY in days or Kind.SUPPLY not in days else []),
        _issued(_("Completion certificate"), premises.completion_certificate if premises else None),
        Milestone(_("Inspection"), passed.visited_on if passed else None),
        _issued(_("Use permit"), case.permit if case else None),
        *steps(Kind.SUPPLY),
    ]


def _issued(label: Words, document: Document | None) -> Milestone:
    if document is None or not document.is_valid:
        return Milestone(label)
    return Milestone(label, timezone.localdate(document.issued_at), document.is_in_doubt)
