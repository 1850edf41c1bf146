"""What a consumer sees without signing in."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from apps.accounts.access import public
from apps.web.forms import refusals_on
from apps.web.refusals import problem
from apps.web.throttling import PublicThrottle, throttled

from .acts import enquire, take_step
from .forms import EnquiryForm, StepForm, utilities_that_answer
from .links import connection_by_link, link_path, link_url
from .models import stages_of
from .order import Kind, next_steps
from .progress import standing


class EnquiryThrottle(PublicThrottle):
    """Each enquiry is work for the utility, and an e-mail to an address that nobody has confirmed."""

    scope, rate = "enquiry", "10/hour"


@public
@throttled
@require_http_methods(["GET", "POST"])
def enquiry(request: HttpRequest) -> HttpResponse:
    form = EnquiryForm(request.POST or None)
    if form.is_valid():
        if not EnquiryThrottle().allow_request(request, None):  # type: ignore[arg-type]
            form.add_error(None, _("Too many enquiries have come from here. Try again in an hour."))
            return render(request, "connections/enquiry.html", {"form": form, "is_open": True}, status=429)
        with refusals_on(form):
            return redirect(link_path(enquire(**form.cleaned_data)))
    return render(request, "connections/enquiry.html", {"form": form, "is_open": utilities_that_answer().exists()})


@public
@throttled
@require_http_methods(["GET", "POST"])
def follow(request: HttpRequest, secret: str) -> HttpResponse:
    if (connection := connection_by_link(secret)) is None:
        return problem(request, 404, _("Your gas connection"), _("This link is incomplete, or no longer in use."))
    form = StepForm(Kind.APPLICATION, connection, request.POST or None, dated=False)
    if form.is_valid():
        with refusals_on(form):
            take_step(None, connection, Kind.APPLICATION, **form.cleaned_data)
            return redirect(request.path)
        connection.refresh_from_db()
    may_apply = Kind.APPLICATION in next_steps(None, connection, stages_of(connection.utility_id))
    context = {**standing(connection), "form": form if may_apply or form.errors else None, "link": link_url(connection)}
    response = render(request, "connections/follow.html", context)
    response["X-Robots-Tag"], response["Cache-Control"] = "noindex", "no-store"
    return response
