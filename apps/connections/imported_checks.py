"""The periodic checks of imported installations, as part of what falls due."""

from collections.abc import Mapping
from datetime import date

from django.db import transaction
from django.db.models import Count
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import notify, record
from apps.accounts.models import Organisation, Role, User
from apps.certificates.gauges import months_after
from apps.certificates.testing import day_since
from apps.engine.inputs import refusal
from apps.events.feed import set_subject
from apps.permits.checklists import maintenance_answers
from apps.permits.due import SOURCES, Source
from apps.permits.duties import REMINDERS, WHOSE_WORK
from apps.web.language import in_both
from apps.web.refusals import Refused

from .models import Connection, ImportedCheck, ImportedCheckRows


def _rows(user: User, typed: str) -> ImportedCheckRows:
    own: ImportedCheckRows = ImportedCheck.objects.visible_to(user)
    return own.filter(connection__in=Connection.objects.visible_to(user).search(typed)) if typed else own


@transaction.atomic
def record_done(
    user: User,
    check: ImportedCheck,
    done_on: date | None = None,
    note: str = "",
    checklist: Mapping[str, str] | None = None,
) -> ImportedCheck:
    """Gives the next one. The work is another firm's, so the utility says whose."""
    user.require_role(Role.REVIEWER)
    if not note.strip():
        raise refusal("missing", WHOSE_WORK, "note")
    day = day_since(done_on, check.since or date(2000, 1, 1), "done_on")
    this = ImportedCheck.objects.visible_to(user).filter(pk=check.pk, done_on=None)
    if not this.update(done_on=day, done_by=user, note=note.strip(), checklist=maintenance_answers(check, checklist)):
        raise Refused(_("That has been done already."), "exists")
    following = new_check(check.connection, check.kind, check.months, day, day)
    following.save()
    wording = _("Recorded as done: %(check)s, connection %(reference)s.")
    text = in_both(wording, check=in_both(check.Kind(check.kind).label), reference=check.connection.reference)
    set_subject(record(user, "duty.done", text, user.organisation), connection=check.connection_id, duty=check.pk)
    return following


def new_check(connection: Connection, kind: str, months: int, since: date | None, today: date) -> ImportedCheck:
    due_on = months_after(since, months) if since else today
    return ImportedCheck(
        connection=connection, utility_id=connection.utility_id, kind=kind, months=months, since=since, due_on=due_on
    )


def send_reminders() -> None:
    for level, wording in REMINDERS.items():
        with transaction.atomic():
            new = ImportedCheck.objects.filter(done_on=None).to_remind(level)
            counts = dict(new.order_by().values_list("utility").annotate(Count("pk")))
            if new.update(reminded=level):
                for utility in Organisation.objects.filter(pk__in=counts):
                    text = in_both(wording, count=counts[utility.pk])
                    notify(utility.people(Role.REVIEWER), text, f"{reverse('permits:due')}?source=imported")


SOURCES["imported"] = Source(_("Imported"), _rows, record_done)
