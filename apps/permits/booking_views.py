from datetime import date, timedelta
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role, User
from apps.certificates.building import find_site, require_building
from apps.certificates.on_site import MOST_TAKEN
from apps.certificates.views import framed
from apps.offline.outbox import Bundle
from apps.web.forms import refusals_on
from apps.web.storage import download

from .booking import BOOKERS, book, bookings_on, calendar_of, cancel_booking
from .cases import cases_of
from .forms import BookingForm, DayForm
from .models import Booking
from .panels import visit_page

CALENDAR_TYPE = "text/calendar; charset=utf-8"


def day_asked(user: User, query: dict[str, str]) -> tuple[DayForm, date, list[Booking]]:
    """By default, a reviewer's own bookings of today."""
    user.require_role(*BOOKERS)
    own = {"inspector": str(user.pk)} if user.has_role(Role.REVIEWER) else {}
    form = DayForm(user, {"day": f"{timezone.localdate():%d/%m/%Y}", **own, **query})
    asked = form.filters()
    return form, asked["day"], bookings_on(user, asked["day"], asked["inspector"] and asked["inspector"].pk)


def calendar_file(user: User, query: dict[str, str]) -> HttpResponse:
    _form, day, bookings = day_asked(user, query)
    return download(calendar_of(bookings), f"inspections-{day}.ics", CALENDAR_TYPE)


@require_safe
def day_page(request: MemberRequest) -> HttpResponse:
    form, day, bookings = day_asked(request.user, request.GET.dict())
    waiting = [each for each in bookings if not each.visit_id and each.inspector == request.user][:MOST_TAKEN]
    ready = Booking.objects.filter(pk__in=[each.pk for each in waiting]).completed()
    pages = [each.get_absolute_url() for each in waiting]
    forms = {each.pk: visit_page(each.submission.project_id, each.property_id) for each in ready}
    here = f"{request.path}?day={day}&inspector={form['inspector'].value() or ''}"
    context = {
        "form": form,
        "day": day,
        "rows": [(each, forms.get(each.pk)) for each in bookings],
        "previous": str(day - timedelta(days=1)),
        "following": str(day + timedelta(days=1)),
        "bundle": waiting and Bundle(f"{_('Inspections')} {day:%d/%m/%Y}", [here, *pages, *forms.values()]),
    }
    return render(request, "permits/day.html", context)


@require_safe
def calendar(request: MemberRequest) -> HttpResponse:
    return calendar_file(request.user, request.GET.dict())


@require_http_methods(["GET", "POST"])
def new_booking(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_site(request.user, project_id)
    request.user.require_role(*BOOKERS)
    building = require_building(project.pk)
    waiting = [str(case.premises.id) for case in cases_of(building.properties) if case.step == "inspect"]
    initial = {"properties": request.GET.getlist("property") or waiting, "inspector": request.user.pk}
    form = BookingForm(request.user, building.properties, request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            first, *_rest = book(request.user, project, **form.cleaned_data)
            return redirect(f"{reverse('permits:day')}?day={first.day}&inspector={first.inspector_id}")
    return framed(request, "permits/book.html", building.submission, form=form)


@require_POST
def cancel(request: MemberRequest, booking_id: UUID) -> HttpResponse:
    booking = get_object_or_404(Booking.objects.visible_to(request.user), pk=booking_id)
    cancel_booking(request.user, booking)
    return redirect(booking)
