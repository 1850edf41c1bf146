"""The utility's acts: take or assign, pin points, and decide."""

from collections.abc import Mapping
from dataclasses import asdict

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import notify, record
from apps.accounts.models import Role, User
from apps.documents import acts as documents
from apps.documents.consent import Consent
from apps.documents.doubts import reconsider
from apps.documents.models import Document, Signature
from apps.engine.inputs import refusal
from apps.engine.inputs.reader import MISSING
from apps.engine.text import Text
from apps.projects.models import Project
from apps.web.language import Words, in_both
from apps.web.refusals import Refused

from .approval import WHY_APPROVE as WHY_APPROVE
from .approval import checked_reasons, draw_up_terms
from .models import Point, Submission
from .news import announce, firm_side
from .places import WHOLE_STUDY, Place, describe
from .turns import close, hold, require_waiting

MOST_POINTS = 200

WHY_REJECT = Text("Say why the study is rejected.")
WHICH_CHANGES = Text("Pin at least one comment, or write here what must change.")
NOT_A_REVIEWER = Text("That person is not a reviewer of this utility.")


def require_turn(reviewer: User, submission: Submission) -> None:
    """Refuses unless this reviewer may work on the study as things stand."""
    require_waiting(submission)
    _refuse_if_taken(reviewer, submission)
    _refuse_own_work(reviewer, submission)


def worked_on(person: User, project: Project) -> bool:
    """For its firm, which they may since have left for the utility."""
    for_the_firm = Signature.objects.filter(document__project_id=project.pk, signer=person).exclude(licence_kind="")
    return (
        project.contributors.contains(person)
        or project.revisions.filter(created_by=person).exists()
        or for_the_firm.exists()
    )


@transaction.atomic
def assign(user: User, submission: Submission, reviewer: User | None) -> None:
    """An admin gives any study to any reviewer. A reviewer takes a free one, or passes on their own."""
    _enter(user, submission, Role.ADMIN, Role.REVIEWER)
    if not user.has_role(Role.ADMIN):
        _refuse_if_taken(user, submission)
    if reviewer == submission.assignee:
        raise Refused(_("That has been done already."))
    if reviewer:
        if reviewer not in submission.utility.people(Role.REVIEWER):
            raise refusal("not-a-reviewer", NOT_A_REVIEWER, "reviewer")
        _refuse_own_work(reviewer, submission)
    submission.assignee = reviewer
    submission.save(update_fields=["assignee"])
    wording = _("%(name)s reviews study %(number)s.") if reviewer else _("Study %(number)s is back in the queue.")
    text = in_both(wording, number=submission.number, name=str(reviewer))
    record(user, "submission.assigned", text, submission.firm, submission.utility, project_id=submission.project_id)
    if reviewer and reviewer != user:
        notify([reviewer], text, submission.get_absolute_url())


@transaction.atomic
def take(user: User, submission: Submission) -> None:
    _enter(user, submission, Role.REVIEWER)
    _refuse_if_taken(user, submission)
    assign(user, submission, user)


@transaction.atomic
def add_point(user: User, submission: Submission, place: Place, text: str) -> Point:
    _review(user, submission)
    if not text.strip():
        raise refusal("missing", MISSING, "text")
    if submission.points.filter(text=text.strip(), **asdict(place)).exists():
        raise Refused(_("That has been done already."))
    if submission.points.count() >= MOST_POINTS:
        raise Refused(_("A submission may have up to %(most)s comments.") % {"most": MOST_POINTS}, "too-many")
    name = describe(submission.revision.study, place)
    return submission.points.create(text=text.strip(), author=user, place_el=name.el, place_en=name.en, **asdict(place))


@transaction.atomic
def remove_point(user: User, point: Point) -> None:
    _review(user, point.submission)
    point.delete()


@transaction.atomic
def approve(
    consent: Consent, submission: Submission, note: str = "", accepted: Mapping[str, str] | None = None
) -> None:
    """The note gives the approval's conditions, and `accepted` the reason for each broken rule, by its code."""
    user = consent.user
    _review(user, submission)
    terms = draw_up_terms(user, submission, note, checked_reasons(submission, note, accepted or {}))
    documents.name_signer(submission.report, "utility", user)
    documents.sign(consent, [submission.report, *terms])
    _decide(user, submission, Submission.State.APPROVED, note, _("Study %(number)s, “%(name)s”, was approved."))
    reconsider(Document.objects.filter(project_id=submission.project_id))


@transaction.atomic
def reject(user: User, submission: Submission, note: str) -> None:
    _review(user, submission)
    if not note.strip():
        raise refusal("missing", WHY_REJECT, "note")
    _decide(user, submission, Submission.State.REJECTED, note, _("Study %(number)s, “%(name)s”, was rejected."))


@transaction.atomic
def ask_for_changes(user: User, submission: Submission, note: str = "") -> None:
    """With no pinned point, the note becomes one about the whole study, so that the firm has something to answer."""
    _review(user, submission)
    if not submission.points.exists():
        if not note.strip():
            raise refusal("missing", WHICH_CHANGES, "note")
        add_point(user, submission, WHOLE_STUDY, note)
        note = ""
    _decide(user, submission, Submission.State.CHANGES, note, _("Study %(number)s, “%(name)s”, needs changes."))


def _decide(user: User, submission: Submission, state: Submission.State, note: str, wording: Words) -> None:
    close(user, submission, state, note)
    builders = submission.firm.people(Role.INSTALLER) if state == Submission.State.APPROVED else []
    announce(user, state.value, submission, wording, [*firm_side(submission), *builders])


def _enter(user: User, submission: Submission, *roles: Role) -> None:
    if submission.utility_id != user.organisation.pk:
        raise PermissionDenied(_("Only the utility may do this."))
    user.require_role(*roles)
    hold(submission)


def _review(user: User, submission: Submission) -> None:
    """Working on a free study takes it."""
    _enter(user, submission, Role.REVIEWER)
    require_turn(user, submission)
    if submission.assignee != user:
        take(user, submission)


def _refuse_if_taken(user: User, submission: Submission) -> None:
    holder = submission.assignee
    if holder and holder != user and holder in submission.utility.people(Role.REVIEWER):
        message = _("%(name)s has taken this study. They or an administrator can pass it on.")
        raise Refused(message % {"name": holder.name}, "taken")


def _refuse_own_work(reviewer: User, submission: Submission) -> None:
    if worked_on(reviewer, submission.project):
        message = _("%(name)s worked on this study, and so cannot review it.")
        raise Refused(message % {"name": reviewer.name}, "own-work")
