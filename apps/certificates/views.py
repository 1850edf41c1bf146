from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe
from msgspec.structs import replace

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role, User
from apps.documents.models import Document
from apps.drawing.files import study_svg
from apps.engine.pressure_tests import STAGES, StageName
from apps.offline.outbox import accepted, from_outbox, refused
from apps.projects.models import Project
from apps.reviews.approval import terms_document
from apps.reviews.models import Submission
from apps.web.forms import refusals_on
from apps.web.language import current_language
from apps.web.refusals import Refused
from apps.web.storage import download, download_stored, is_stored
from apps.web.uploads import content_of

from . import certifying
from .building import Building, Premises, building_of, find_premises, find_site, require_building
from .fitting import Uncertifiable, assessment_of
from .forms import CompletionForm, ReadingsForm, TestCertificateForm
from .kinds import readable
from .models import Certificate, PressureTest
from .notes import STEPS
from .on_site import bundle_for
from .recording import TestsForm
from .testing import record_test


def framed(request: MemberRequest, template: str, submission: Submission, **context: Any) -> HttpResponse:
    """A page of a building: among its project's tabs for the firm, and under its submission's name for the utility."""
    if request.user.in_firm:
        context |= {"frame": "projects/base.html", "project": submission.project}
    else:
        context |= {"frame": "certificates/utility_frame.html"}
    return render(request, template, {"submission": submission, **context})


def photo_of(user: User, test_id: UUID) -> HttpResponseBase:
    test = get_object_or_404(PressureTest.objects.visible_to(user).exclude(photo=""), pk=test_id)
    if not is_stored(test.photo):  # Erased with the consumer's details.
        raise Http404
    return download_stored(test.photo, f"{test.stage}-{test.tested_on}.jpg", "image/jpeg")


@require_safe
def building_page(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_site(request.user, project_id)
    if (building := building_of(project.pk)) is None:
        return render(request, "certificates/unapproved.html", {"project": project})
    return framed(
        request,
        "certificates/building.html",
        building.submission,
        building=building,
        count=Document.objects.awaiting(request.user).filter(project_id=project.pk).count(),
        bundle=bundle_for(request.user, building),
        due={each.next_certificate for each in building.properties},
        **_rights(request.user),
    )


@require_safe
def property_page(request: MemberRequest, project_id: UUID, property_id: UUID) -> HttpResponse:
    premises = find_premises(request.user, project_id, property_id)
    seen = Document.objects.visible_to(request.user).filter(certificate__property=premises.row)
    context: dict[str, Any] = {
        "premises": premises,
        "documents": seen.exclude(state=Document.State.DISCARDED),
        **_rights(request.user),
    }
    context["terms_document"] = terms_document(premises.submission)
    last, completion = premises.last_fitted, premises.completion_certificate
    if last and request.user.in_firm and (not completion or premises.contradicts(completion)):
        context |= {
            "fitted": last,
            "assessment": assessment_of(last),
            "list": readable(last.commissioning | last.assessment),
        }
    return framed(request, "certificates/property.html", premises.submission, **context)


@require_safe
def photo(request: MemberRequest, test_id: UUID) -> HttpResponseBase:
    return photo_of(request.user, test_id)


@require_safe
def drawing(request: MemberRequest, project_id: UUID, property_id: UUID) -> HttpResponseBase:
    premises = find_premises(request.user, project_id, property_id)
    study = replace(premises.submission.revision.study, networks=(premises.network,))
    return download(study_svg(study, current_language()).encode(), f"{premises.name}.svg", "image/svg+xml")


@require_http_methods(["GET", "POST"])
def new_tests(request: MemberRequest, project_id: UUID) -> HttpResponse:
    """Both tests, of one property's zone or of several properties on one gauge."""
    project, building = _enter(request, project_id, Role.INSTALLER, only=asked_for(request))
    if from_outbox(request) and (sent_before := _sent_before(request, project)):
        return _recorded(request, project, sent_before)
    asked = _asked(request, building)
    offered = [asked] if asked else [each for each in building.properties if each.procedure and len(each.zones) == 1]
    if not offered and building.properties[0].procedure:
        return redirect(building.properties[0].next_zone.tests_url)
    (offered or building.properties)[0].require_procedure()
    zones = {zone.node: zone for zone in offered[0].zones}
    if (zone := zones.get(request.GET.get("zone", offered[0].zones[0].node))) is None:
        raise Refused(_("The approved study has no such pressure zone."), "no-zone")
    form = TestsForm(request.user, offered, zone, request.POST or None, request.FILES or None)
    if form.is_valid():
        with refusals_on(form):
            return _recorded(request, project, form.record(project))
    if from_outbox(request):
        return refused(form)
    context = {
        "form": form,
        "premises": offered[0] if len(offered) == 1 else None,
        "steps": STEPS,
        "awaits_repair": any(each.awaits_repair(zone.nodes if asked else ()) for each in offered),
        "back": reverse("certificates:building", args=[project.pk]),
    }
    return framed(request, "certificates/test.html", building.submission, **context)


@require_http_methods(["GET", "POST"])
def new_test(request: MemberRequest, project_id: UUID, stage: StageName) -> HttpResponse:
    """The address that one test once had. It still takes what a page from then sends."""
    if request.method == "GET" or "basis" in request.POST:
        return new_tests(request, project_id)
    project, building = _enter(request, project_id, Role.INSTALLER)
    asked = _asked(request, building)
    form = ReadingsForm([asked] if asked else building.properties, request.POST, request.FILES)
    if form.is_valid():
        with refusals_on(form):
            sent = form.cleaned_data
            details = {name: sent[name] for name in ("part", "tested_on", "entry")}
            details["photo"] = content_of(sent["photo"]) if sent["photo"] else None
            tests = record_test(request.user, project, sent["properties"], stage, form.readings(), **details)
            return _recorded(request, project, tests)
    if from_outbox(request):
        return refused(form)
    return framed(request, "certificates/one_test.html", building.submission, form=form, title=STAGES[stage])


def _sent_before(request: MemberRequest, project: Project) -> list[PressureTest]:
    """Asked first, since the study or the gauge may have changed after an answer that never arrived."""
    try:
        return list(PressureTest.objects.filter(property__project=project, entry=UUID(request.POST.get("entry", ""))))
    except ValueError:
        return []


def _recorded(request: MemberRequest, project: Project, tests: list[PressureTest]) -> HttpResponse:
    outcomes = {test.judgement.outcome for test in tests}
    words, tone = _("Test passed"), "pass"
    if "failed" in outcomes:
        words, tone = _("Test failed"), "fail"
    elif "inconclusive" in outcomes:
        words, tone = _("Inconclusive"), "open"
    elif any(test.judgement.warnings for test in tests):
        words, tone = _("Passed, with a warning"), "warning"
    return accepted(request, reverse("certificates:outcome", args=[project.pk, tests[0].entry]), words, tone)


@require_safe
def outcome(request: MemberRequest, project_id: UUID, entry: UUID) -> HttpResponse:
    building = require_building(find_site(request.user, project_id).pk)
    found = ((each, [test for test in each.all_tests if test.entry == entry]) for each in building.properties)
    if not (rows := [(premises, tests) for premises, tests in found if tests]):
        raise Http404
    return framed(request, "certificates/outcome.html", building.submission, rows=rows, **_rights(request.user))


@require_http_methods(["GET", "POST"])
def new_test_certificate(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project, building = _enter(request, project_id, Role.ENGINEER, Role.INSTALLER)
    offered = _ready(request, building, Certificate.Kind.TEST)
    form = TestCertificateForm(offered, request.POST or None, initial=_usual(request, building, offered))
    if form.is_valid():
        with refusals_on(form):
            return redirect(certifying.certify_tests(request.user, project, **form.cleaned_data).job)
    context = {"form": form, "offered": offered, "title": Certificate.Kind.TEST.label}
    return framed(request, "certificates/certify.html", building.submission, **context)


@require_http_methods(["GET", "POST"])
def new_completion_certificate(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project, building = _enter(request, project_id, Role.ENGINEER, Role.INSTALLER)
    ready = _ready(request, building, Certificate.Kind.COMPLETION)
    first = _asked(request, building) or ready[0]
    offered = sorted((each for each in ready if each.network is first.network), key=lambda each: each is not first)
    form = CompletionForm(offered, request.POST or None, initial=_usual(request, building, offered))
    if commissioning := form.commissioning():
        with form.refusals():
            chosen = {name: form.cleaned_data[name] for name in ("properties", "engineer", "installer")}
            try:
                drawn = certifying.certify_completion(request.user, project, commissioning=commissioning, **chosen)
            except Uncertifiable:
                # That page shows why, and the form starts from what was typed.
                messages.error(request, _("No certificate was drawn up. What you entered is kept."))
                return redirect(building.pick(chosen["properties"])[0])
            return redirect(drawn.job)
    context = {"form": form, "offered": offered, "title": Certificate.Kind.COMPLETION.label}
    return framed(request, "certificates/certify.html", building.submission, **context)


def _enter(
    request: MemberRequest, project_id: UUID, *roles: Role, only: UUID | None = None
) -> tuple[Project, Building]:
    project = find_site(request.user, project_id)
    request.user.require_role(*roles)
    return project, require_building(project.pk, only)


def asked_for(request: MemberRequest) -> UUID | None:
    try:
        return UUID(request.GET.get("property", ""))
    except ValueError:
        return None


def _rights(user: User) -> dict[str, bool]:
    return {"may_test": user.has_role(Role.INSTALLER), "may_certify": user.has_role(Role.ENGINEER, Role.INSTALLER)}


def _asked(request: MemberRequest, building: Building) -> Premises | None:
    return building.pick([request.GET["property"]])[0] if "property" in request.GET else None


def _ready(request: MemberRequest, building: Building, kind: Certificate.Kind) -> list[Premises]:
    ready, asked = [each for each in building.properties if each.next_certificate == kind], _asked(request, building)
    if not ready or (asked and asked not in ready):
        raise Refused(_("This certificate cannot be drawn up now: it exists already, or a step before it is missing."))
    return ready


def _usual(request: MemberRequest, building: Building, offered: list[Premises]) -> dict[str, Any]:
    asked, user = _asked(request, building), request.user
    return {
        "properties": [str(each.id) for each in ([asked] if asked else offered)],
        "engineer": building.submission.submitted_by_id,
        "installer": user.pk if user.has_role(Role.INSTALLER) else offered[0].tests[-1].licence.member.user_id,
    }
