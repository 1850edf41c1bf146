"""The firm's acts: submit, withdraw, and answer the reviewer's points."""

from collections.abc import Mapping

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.licences import require_licence
from apps.accounts.models import Licence, Organisation, Role, User
from apps.documents import acts as documents
from apps.documents.consent import Consent
from apps.documents.issuing import require_checkable
from apps.documents.numbering import next_serial
from apps.engine import calculate
from apps.engine.inputs import Fault, InputError
from apps.engine.text import LANGUAGES, Text
from apps.projects.acts import freeze
from apps.projects.drafts import StaleDraft, lock, require_writer
from apps.projects.models import Project
from apps.projects.report.annexes import ANNEXES
from apps.projects.report.of_project import annexes_of, report_of
from apps.projects.report.size import estimated_bytes
from apps.projects.report.standing import failing_titles
from apps.projects.rules import current_rules
from apps.web.refusals import Refused

from .models import Point, ProtocolBook, Submission
from .news import announce, firm_side, utility_side
from .reasons import with_reasons
from .report import REPORT
from .search import searchable
from .turns import close, hold
from .wanted import require_attachments

NO_ANSWER = Text("Answer this comment.")


def require_submitter(user: User, project: Project) -> Organisation:
    """The utility to which this person may submit the project now, or a refusal that says what is lacking."""
    require_writer(user, project)
    user.require_role(Role.ENGINEER)
    refuse_while_waiting(project)
    if project.utility is None:
        raise Refused(_("Choose the gas utility in the project's details."), "no-utility")
    if not project.address:
        raise Refused(_("Give the building's address in the project's details."), "no-address")
    require_licence(user, Licence.Kind.ENGINEER, project.utility)
    return project.utility


def refuse_while_waiting(project: Project) -> None:
    if waiting := project.submissions.waiting().first():
        message = _("The study was submitted as %(number)s, and awaits the utility's decision.")
        raise Refused(message % {"number": waiting.number}, "already-submitted")


def open_points(project: Project) -> list[Point]:
    """Those that the next submission must answer."""
    last = project.submissions.decided().first()
    return list(last.points.all()) if last and last.state == Submission.State.CHANGES else []


def failing_annexes(project: Project) -> list[Text]:
    """The saved calculations that fail their own checks, which the study's verdict does not cover."""
    titles = failing_titles(annexes_of(project, "el"))
    return [title if isinstance(title, Text) else Text.same(title) for title in titles]


@transaction.atomic
def submit(
    consent: Consent,
    project: Project,
    *,
    version: int | None = None,
    reasons: Mapping[str, str] | None = None,
    common_reason: str = "",
    note: str = "",
) -> Submission:
    """`version` is the draft that the engineer looked at: they sign no other."""
    user = consent.user
    lock(project)
    utility = require_submitter(user, project)
    if version is not None and version != project.draft.version:
        raise StaleDraft(project.draft)
    require_attachments(project)
    revision = freeze(user, project, current_rules(utility.pk))
    result = calculate(revision.study)
    require_checkable(estimated_bytes(report_of(project, result, "el")))
    submission = Submission(
        project=project,
        revision=revision,
        previous=project.submissions.decided().first(),
        firm=project.firm,
        utility=utility,
        name=project.name,
        address=project.full_address,
        property_count=sum(network.copies for network in revision.study.networks),
        verdict=revision.verdict,
        note=note.strip(),
        reasons=with_reasons(result, reasons or {}, common_reason),
        answers=_answers(project),
        annex_stamp=" ".join(annex.stamp(project) for annex in ANNEXES).strip(),
        failing_annexes=[{language: title[language] for language in LANGUAGES} for title in failing_annexes(project)],
        submitted_by=user,
    )
    _refuse_repeat(submission)
    if submission.previous and submission.previous.decided_by in utility.people(Role.REVIEWER):
        submission.assignee = submission.previous.decided_by
    _lodge(submission)
    documents.sign(consent, [submission.report])
    project.stage = Project.Stage.SUBMITTED
    project.save(update_fields=["stage", "updated_at"])
    announce(user, "submitted", submission, _("Study %(number)s, “%(name)s”, was submitted."), utility_side(submission))
    return submission


@transaction.atomic
def withdraw(user: User, submission: Submission) -> None:
    if submission.firm_id != user.organisation.pk:
        raise PermissionDenied
    user.require_role(Role.ENGINEER, Role.OWNER)
    hold(submission)
    close(user, submission, Submission.State.WITHDRAWN)
    others = [each for each in firm_side(submission) if each != user]
    wording = _("Study %(number)s, “%(name)s”, was withdrawn.")
    announce(user, "withdrawn", submission, wording, [*utility_side(submission), *others])


@transaction.atomic
def answer_points(user: User, project: Project, answers: Mapping[int, str]) -> None:
    """The utility sees the answers only with the next submission."""
    lock(project)
    require_writer(user, project)
    refuse_while_waiting(project)
    points = {point.pk: point for point in open_points(project)}
    if answers.keys() - points.keys():
        raise Refused(_("That comment awaits no answer."), "not-open")
    for point_id, answer in answers.items():
        points[point_id].draft_answer = answer.strip()
    Point.objects.bulk_update([points[point_id] for point_id in answers], ["draft_answer"])


def _answers(project: Project) -> dict[str, str]:
    points = open_points(project)
    if lacking := [point for point in points if not point.draft_answer]:
        raise InputError(Fault("no-answer", ("answers", str(each.pk)), NO_ANSWER, each.place_name) for each in lacking)
    return {str(point.pk): point.draft_answer for point in points}


def _refuse_repeat(submission: Submission) -> None:
    last = submission.previous
    if (
        last
        and last.state == Submission.State.APPROVED
        and not _needs_another_report(last)
        and last.revision.document == submission.revision.document
        and last.annex_stamp == submission.annex_stamp
        and set(last.attachments.all()) == set(submission.project.attachments.current())
    ):
        message = _("Nothing has changed since the study was approved as %(number)s.")
        raise Refused(message % {"number": last.number}, "unchanged")


def _needs_another_report(approved: Submission) -> bool:
    """Its own was revoked, or waits for the upload of someone who is no longer a reviewer."""
    unsigned = approved.report.signatures.filter(ordered_at=None)
    return (
        bool(approved.report.revoked_at) or unsigned.exclude(signer__in=approved.utility.people(Role.REVIEWER)).exists()
    )


def _lodge(submission: Submission) -> None:
    """Give it the next protocol number. The book stays locked until the transaction ends, so this comes last."""
    submission.year = timezone.localdate().year
    book, _created = ProtocolBook.objects.select_for_update().get_or_create(
        utility=submission.utility, year=submission.year
    )
    submission.serial = book.last = next_serial("protocol", submission.utility, submission.year, book.last)
    book.save()
    submission.submitted_at = timezone.now()
    named = (submission.number, submission.name, submission.address, submission.firm.name, submission.submitted_by.name)
    submission.search_text = searchable(" ".join(named))
    submission.report = documents.draw_up(
        REPORT,
        [documents.Box("engineer", Licence.Kind.ENGINEER, submission.submitted_by), documents.Box("utility")],
        firm=submission.firm,
        utility=submission.utility,
        project_id=submission.project_id,
        series=str(submission.project_id),
        number=submission.number,
        subject=submission.name,
        content={"submission": str(submission.pk)},
    )
    submission.save()
    submission.attachments.set(submission.project.attachments.current())
