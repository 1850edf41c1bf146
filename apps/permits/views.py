from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role, User
from apps.certificates.building import Building, find_site, require_building
from apps.certificates.views import framed
from apps.documents.consent import confirm_password
from apps.documents.models import Document
from apps.offline.outbox import accepted, from_outbox, refused
from apps.projects.models import Project
from apps.web.forms import refusals_on
from apps.web.paging import page_of
from apps.web.refusals import Refused
from apps.web.storage import download_stored

from .cases import Case, awaiting_permit, cases_of
from .due import DueList, find_check
from .forms import DoneForm, DueFilterForm, MendedForm, PermitForm
from .inspecting import record_visit, report_mended
from .jobs import start_export
from .models import Defect, Duty, Visit, VisitPhoto
from .permitting import issue_permits
from .visit_form import InspectionForm


def open_duties(user: User, everything: bool) -> QuerySet:
    duties = Duty.objects.visible_to(user).in_force()
    return duties if everything else duties.soon()


def photo_of(user: User, photo_id: UUID) -> HttpResponseBase:
    photo = get_object_or_404(VisitPhoto.objects.filter(visit__in=Visit.objects.visible_to(user)), pk=photo_id)
    return download_stored(photo.file, f"inspection-{photo.visit.visited_on}.jpg", "image/jpeg")


@require_safe
def due(request: MemberRequest) -> HttpResponse:
    form = DueFilterForm(request.GET.dict() | ({"all": "true"} if "all" in request.GET else {}))
    checks: Any = DueList(request.user, **form.cleaned_data) if form.is_valid() else []
    duties = page_of(request, checks)
    context = {"duties": duties, "form": form, "page": duties, "is_filtered": bool(set(request.GET) - {"page"})}
    if not context["is_filtered"]:
        awaiting = page_of(request, awaiting_permit(request.user).select_related("document"))
        doubted = page_of(request, Document.objects.visible_to(request.user).in_doubt().defer("content"))
        longest = next((page for page in (doubted, awaiting) if page.next), duties)
        context |= {"doubted": doubted, "awaiting": awaiting, "page": longest}
    return render(request, "permits/due.html", context)


@require_POST
def export(request: MemberRequest) -> HttpResponse:
    return redirect(start_export(request.user, request.POST.dict()))


@require_safe
def photo(request: MemberRequest, photo_id: UUID) -> HttpResponseBase:
    return photo_of(request.user, photo_id)


@require_http_methods(["GET", "POST"])
def new_visit(request: MemberRequest, project_id: UUID) -> HttpResponse:
    asked, sent = "property" in request.GET, request.method == "POST"
    # An entry that is sent again, or late, must reach the act: that says what became of it.
    project, building, cases = _offer(
        request, project_id, lambda case: sent or case.step == "inspect" or (asked and bool(case.last_issued))
    )
    initial = {"properties": [str(cases[0].premises.id)] if len(cases) == 1 else []}
    form = InspectionForm(cases, request.POST or None, request.FILES or None, initial=initial)
    back = reverse("certificates:building", args=[project.pk])
    if form.is_valid():
        with refusals_on(form):
            visits = [each for case in cases for each in case.visits if each.entry == form.cleaned_data["entry"]]
            visit, *_rest = visits or record_visit(request.user, project, **form.findings())
            outcome = (_("Inspection passed"), "pass") if visit.passed else (_("Defects to fix"), "fail")
            return accepted(request, cases[0].premises.get_absolute_url() if asked else back, *outcome)
    if from_outbox(request):
        return refused(form)
    return framed(request, "permits/visit.html", building.submission, form=form, cases=cases, back=back)


@require_http_methods(["GET", "POST"])
def new_permit(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project, building, cases = _offer(request, project_id, lambda case: case.step == "permit")
    initial = {"properties": [str(case.premises.id) for case in cases]}
    form = PermitForm([case.premises for case in cases], request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            consent = confirm_password(request.user, form.cleaned_data["password"])
            return redirect(issue_permits(consent, project, form.cleaned_data["properties"]).job)
    return framed(request, "permits/issue.html", building.submission, form=form, cases=cases)


@require_http_methods(["GET", "POST"])
def mend(request: MemberRequest, defect_id: int) -> HttpResponse:
    defect = get_object_or_404(Defect.objects.visible_to(request.user), pk=defect_id)
    request.user.require_role(Role.ENGINEER, Role.INSTALLER)
    form, visit = MendedForm(request.POST or None), defect.visit
    if form.is_valid():
        with refusals_on(form):
            report_mended(request.user, defect, form.cleaned_data["answer"])
            return redirect("certificates:property", visit.submission.project_id, visit.property_id)
    return framed(request, "permits/mend.html", visit.submission, form=form, defect=defect)


@require_http_methods(["GET", "POST"])
def done(request: MemberRequest, duty_id: UUID) -> HttpResponse:
    duty, source = find_check(request.user, duty_id)
    request.user.require_role(Role.ENGINEER, Role.INSTALLER, Role.REVIEWER)
    form = DoneForm(request.POST or None)
    if by_test := request.user.in_firm and duty.kind == Duty.Kind.RETEST:
        del form.fields["done_on"]
    if duty.kind == Duty.Kind.MAINTENANCE:
        form.add_checklist(required=request.user.in_firm)  # The utility may know only that another firm did it.
    if form.is_valid():
        with refusals_on(form):
            source.record_done(request.user, duty, **form.work())
            return redirect(duty)
    context = {"form": form, "duty": duty, "by_test": by_test}
    if duty.is_imported:
        return render(request, "permits/done.html", context | {"frame": "base.html"})
    return framed(request, "permits/done.html", duty.permit.submission, **context)


def _offer(
    request: MemberRequest, project_id: UUID, ready: Callable[[Case], bool]
) -> tuple[Project, Building, list[Case]]:
    project = find_site(request.user, project_id)
    request.user.require_role(Role.REVIEWER)
    building = require_building(project.pk)
    asked = building.pick([request.GET["property"]]) if "property" in request.GET else building.properties
    if not (cases := [case for case in cases_of(asked) if ready(case)]):
        raise Refused(_("No property is ready for this: it is done already, or a step before it is missing."))
    return project, building, cases
