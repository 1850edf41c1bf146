"""Periodic checks: when they fall due, recording them as done, and reminders."""

from collections import Counter
from collections.abc import Mapping
from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import notify, record
from apps.accounts.models import Organisation, Role, User
from apps.certificates.building import require_building
from apps.certificates.gauges import months_after as months_after
from apps.certificates.testing import day_since
from apps.engine.inputs import refusal
from apps.engine.text import Text
from apps.events.feed import set_subject
from apps.projects.drafts import lock
from apps.web.language import in_both
from apps.web.refusals import Refused

from .cases import Case
from .checklists import maintenance_answers
from .models import Duty

WHOSE_WORK = Text("Say who did the work, and on what evidence.")
REMINDERS = {
    Duty.Reminded.OVERDUE: _("Periodic checks that are now overdue: %(count)s."),
    Duty.Reminded.SOON: _("Periodic checks that fall due within 30 days: %(count)s."),
}


def first_duties(case: Case, today: date) -> list[Duty]:
    """Unsaved. A permit that only corrects an earlier one puts no check off."""
    rules = case.premises.submission.revision.study.rules_in_force
    earlier = Duty.objects.filter(
        permit__property=case.premises.row, permit__fingerprint=case.premises.fingerprint, done_on=None
    ).exclude(permit__document__issued_at=None)
    since = {duty.kind: duty.since for duty in earlier.order_by("since")}
    intervals = {kind: int(rules[f"{kind}_months"]) for kind in Duty.Kind.values}
    return [_duty(kind, months, since.get(kind, today)) for kind, months in intervals.items() if months]


@transaction.atomic
def record_done(
    user: User, duty: Duty, done_on: date | None = None, note: str = "", checklist: Mapping[str, str] | None = None
) -> Duty:
    """Gives the next one. The firm's repeat test must be on record; the utility may note another firm's work."""
    user.require_role(Role.ENGINEER, Role.INSTALLER, Role.REVIEWER)
    submission = duty.permit.submission
    if user.organisation.pk not in (submission.firm_id, submission.utility_id):
        raise PermissionDenied
    lock(submission.project)
    this = Duty.objects.in_force().filter(pk=duty.pk)
    if not this.exists():
        raise Refused(_("This check is recorded already, or its permit is no longer in force."), "exists")
    if user.in_utility and not note.strip():
        raise refusal("missing", WHOSE_WORK, "note")
    day = (
        _retested_on(duty)
        if user.in_firm and duty.kind == Duty.Kind.RETEST
        else day_since(done_on, duty.since, "done_on")
    )
    this.update(done_on=day, done_by=user, note=note.strip(), checklist=maintenance_answers(duty, checklist))
    following = _duty(duty.kind, duty.months, day)
    following.permit = duty.permit
    following.save()
    text = in_both(
        _("Recorded as done: %(check)s, permit %(number)s."),
        check=in_both(Duty.Kind(duty.kind).label),
        number=duty.permit.document.number,
    )
    entry = record(user, "duty.done", text, submission.firm, submission.utility, project_id=submission.project_id)
    set_subject(entry, duty=duty.pk, property=duty.permit.property_id)
    other_side = submission.utility.people(Role.REVIEWER) if user.in_firm else submission.firm.people(Role.ENGINEER)
    notify(other_side, text, duty.permit.get_absolute_url())
    return following


def send_reminders() -> None:
    """Once when a check comes near and once when it is overdue, as one notice to each side."""
    for level, wording in REMINDERS.items():
        with transaction.atomic():
            new = Duty.objects.in_force().to_remind(level)
            sides = list(
                new.select_for_update(of=["self"]).values_list("id", "permit__document__firm", "permit__utility")
            )
            new.update(reminded=level)
            counts = Counter(side for _id, *both in sides for side in both)
            for organisation in Organisation.objects.filter(pk__in=counts):
                people = organisation.people(Role.OWNER, Role.ENGINEER, Role.REVIEWER)
                notify(people, in_both(wording, count=counts[organisation.pk]), reverse("permits:due"))


def _duty(kind: str, months: int, since: date) -> Duty:
    return Duty(kind=kind, months=months, since=since, due_on=months_after(since, months))


def _retested_on(duty: Duty) -> date:
    for premises in require_building(duty.permit.submission.project_id, only=duty.permit.property_id).properties:
        tests = [test for test in premises.standing_tests if test.stage == "tightness"]
        if not premises.next_stage and all(test.recorded_at > duty.created_at for test in tests):
            return min(test.tested_on for test in tests)
    raise Refused(_("First record a new tightness test that passes, for the whole network."), "untested")
