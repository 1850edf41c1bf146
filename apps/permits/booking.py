"""Booking inspections, and an inspector's day."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from uuid import UUID

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import notify, record
from apps.accounts.models import Role, User
from apps.certificates.building import require_building
from apps.engine.inputs import refusal
from apps.engine.text import Text
from apps.events.feed import set_subject
from apps.projects.drafts import lock
from apps.projects.models import Project
from apps.web.language import Words, in_both
from apps.web.refusals import Refused

from .inspecting import did_the_work
from .models import Booking

BOOKERS = (Role.REVIEWER, Role.ADMIN)
MAX_IN_A_DAY = 500

NOT_AN_INSPECTOR = Text("The inspector must be one of the utility's reviewers, who did not work on this study.")
NOT_AHEAD = Text("Choose a day from today to a year ahead.")


@transaction.atomic
def book(
    user: User, project: Project, properties: Sequence[UUID | str], inspector: User, day: date, time: time | None = None
) -> list[Booking]:
    """A property that is booked already is moved."""
    user.require_role(*BOOKERS)
    lock(project)
    building = require_building(project.pk)
    submission, chosen = building.submission, building.pick(properties)
    if submission.utility_id != user.organisation.pk:
        raise PermissionDenied
    if inspector not in user.organisation.people(Role.REVIEWER) or did_the_work(inspector, project):
        raise refusal("not-an-inspector", NOT_AN_INSPECTOR, "inspector")
    if not 0 <= (day - timezone.localdate()).days <= 366:
        raise refusal("out-of-range", NOT_AHEAD, "day")
    earlier = Booking.objects.open().filter(property__in=[each.row for each in chosen])
    relieved = [each.inspector for each in earlier.select_related("inspector")]
    earlier.update(cancelled_at=timezone.now())
    bookings = Booking.objects.bulk_create(
        Booking(property=each.row, name=each.name, submission=submission, inspector=inspector, day=day, time=time)
        for each in chosen
    )
    _tell(user, bookings, "inspection.booked", _("Inspection of %(names)s, %(number)s: booked for %(day)s."), relieved)
    return bookings


@transaction.atomic
def cancel_booking(user: User, booking: Booking) -> None:
    user.require_role(*BOOKERS)
    lock(booking.submission.project)
    if not Booking.objects.open().visible_to(user).filter(pk=booking.pk).update(cancelled_at=timezone.now()):
        raise Refused(_("That has been done already."))
    _tell(user, [booking], "inspection.cancelled", _("Inspection of %(names)s, %(number)s: %(day)s is cancelled."))


def bookings_on(user: User, day: date, inspector_id: int | None = None) -> list[Booking]:
    rows = Booking.objects.visible_to(user).filter(day=day, cancelled_at=None)
    rows = rows.filter(inspector=inspector_id) if inspector_id else rows
    return list(rows.select_related("submission__firm", "inspector", "visit")[:MAX_IN_A_DAY])


def calendar_of(bookings: Sequence[Booking]) -> bytes:
    """An iCalendar file. It names no consumer, since calendars are kept elsewhere."""
    from icalendar import Calendar, Event

    calendar = Calendar(prodid="-//Aerio//Inspections//EN", version="2.0")
    for booking in bookings:
        submission, event = booking.submission, Event(uid=f"{booking.pk}@aerio")
        if booking.time is None:
            event.start, event.end = booking.day, booking.day + timedelta(days=1)
        else:
            start = timezone.make_aware(datetime.combine(booking.day, booking.time)).astimezone(UTC)
            event.start, event.end = start, start + timedelta(hours=1)
        event.add("dtstamp", booking.booked_at)
        event.add("summary", _one_line(f"{_('Inspection')}: {submission.name}, {booking.name}"))
        event.add("location", _one_line(submission.address))
        event.add("description", _one_line(f"{submission.number} · {submission.firm} {submission.firm.phone}"))
        event.add("url", settings.SITE_URL + booking.get_absolute_url())
        calendar.add_component(event)
    content: bytes = calendar.to_ical()
    return content


def _one_line(words: str) -> str:
    return " ".join(words.split())


def _tell(user: User, bookings: list[Booking], act: str, wording: Words, others: Sequence[User] = ()) -> None:
    first, submission = bookings[0], bookings[0].submission
    day = f"{first.day:%d/%m/%Y}" + (f" {first.time:%H:%M}" if first.time is not None else "")
    text = in_both(wording, names=", ".join(each.name for each in bookings), number=submission.number, day=day)
    entry = record(user, act, text, submission.firm, submission.utility, project_id=submission.project_id)
    set_subject(entry, bookings=[each.pk for each in bookings], properties=[each.property_id for each in bookings])
    people = [*submission.firm.people(Role.ENGINEER, Role.INSTALLER), first.inspector, *others]
    notify(
        (
            each
            for each in people
            if each != user and each.membership and each.organisation in (submission.firm, submission.utility)
        ),
        text,
        first.get_absolute_url(),
    )
