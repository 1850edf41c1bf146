"""Recording a pressure test."""

from collections.abc import Iterable, Sequence
from datetime import date
from uuid import UUID, uuid4

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.licences import require_licence
from apps.accounts.log import notify, record
from apps.accounts.models import Licence, Role, User
from apps.documents.doubts import reconsider
from apps.documents.models import Document
from apps.engine.inputs import refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.pressure_tests import STAGES, Readings, StageName, judge
from apps.engine.text import Text
from apps.projects.drafts import lock, require_writer
from apps.projects.models import Project
from apps.reviews.models import Submission
from apps.web.language import in_both
from apps.web.storage import store

from .building import Premises, require_building
from .models import PressureTest
from .photos import as_jpeg

UNLIKE = Text("This can be entered for several properties at once only if they have the same network.")
NO_SEGMENT = Text("No segment of the network ends at “{node}”.")
OUT_OF_DATE = Text("The date must lie between {first} and today.")


def record_test(
    user: User,
    project: Project,
    properties: Sequence[UUID | str],
    stage: StageName,
    readings: Readings,
    *,
    part: Sequence[str] = (),
    tested_on: date | None = None,
    photo: bytes | None = None,
    entry: UUID | None = None,
) -> list[PressureTest]:
    """One test of each of these properties, with the same readings. A failed one is recorded like any other."""
    user.require_role(Role.INSTALLER)
    picture = as_jpeg(photo) if photo else None
    with transaction.atomic():
        lock(project)
        require_writer(user, project)
        building = require_building(project.pk)
        chosen = building.pick(properties)
        first = Submission.objects.filter(project=project, state=Submission.State.APPROVED).earliest("decided_at")
        shared = {
            "submission": building.submission,
            "stage": stage,
            "part": _checked_part(part, chosen),
            "readings": readings.to_dict(),
            "tested_on": day_since(tested_on, timezone.localdate(first.decided_at), "tested_on"),
            "licence": require_licence(user, Licence.Kind.PIPE_INSTALLER, building.submission.utility),
            "entry": entry or uuid4(),
        }
        sent_before = {
            test.property_id: test
            for premises in chosen
            for test in premises.all_tests
            if (test.entry, test.stage, test.part, test.readings) == (entry, stage, shared["part"], shared["readings"])
        }
        new = {premises: _judged(premises, stage, readings) for premises in chosen if premises.id not in sent_before}
        name = store("photos", picture) if picture and new else ""
        tests = [
            PressureTest.objects.create(
                property=each.row, fingerprint=each.fingerprint, photo=name, **shared, **verdict
            )
            for each, verdict in new.items()
        ]
        for premises, test in zip(new, tests, strict=True):
            _announce(user, premises, test)
        reconsider_properties(project, new)
    return [*sent_before.values(), *tests]


def day_since(day: date | None, first: date, field: str) -> date:
    """The given day, or today; never one before `first` or in the future."""
    today = timezone.localdate()
    if day and not first <= day <= today:
        raise refusal("out-of-range", OUT_OF_DATE.format(first=f"{first:%d/%m/%Y}"), field)
    return day or today


def reconsider_properties(project: Project, changed: Iterable[Premises]) -> None:
    """For the end of an act that may raise or settle a doubt about their documents."""
    reconsider(Document.objects.filter(project_id=project.pk, series__in=[str(premises.id) for premises in changed]))


def require_alike(chosen: Sequence[Premises]) -> None:
    if len({premises.fingerprint for premises in chosen}) > 1:
        raise refusal("unlike", UNLIKE, "properties")


def _checked_part(part: Sequence[str], chosen: Sequence[Premises]) -> list[str]:
    if not part:
        return []
    require_alike(chosen)
    nodes, asked = [segment.to for segment in chosen[0].network.segments], set(part)
    if unknown := sorted(asked - set(nodes)):
        raise refusal("unknown-choice", NO_SEGMENT.format(node=excerpt(unknown[0])), "part")
    return [] if len(asked) == len(nodes) else [node for node in nodes if node in asked]


def _judged(premises: Premises, stage: StageName, readings: Readings) -> dict[str, object]:
    procedure = getattr(premises.require_procedure(), stage)
    return {"procedure": procedure.to_dict(), "passed": judge(readings, procedure).passed}


def _announce(user: User, premises: Premises, test: PressureTest) -> None:
    submission = premises.submission
    wording = (
        _("%(test)s of %(name)s, %(number)s: passed.")
        if test.passed
        else _("%(test)s of %(name)s, %(number)s: failed.")
    )
    text = in_both(wording, test=STAGES[test.trial.stage], name=premises.name, number=submission.number)
    record(user, "test.recorded", text, submission.firm, submission.utility, project_id=submission.project_id)
    if not test.passed:
        people = submission.firm.people(Role.ENGINEER)
        if premises.test_certificate and premises.test_certificate.is_valid:
            people += submission.utility.people(Role.REVIEWER)
        notify([person for person in people if person != user], text, premises.get_absolute_url())
