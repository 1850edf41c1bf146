from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role
from apps.engine import Result, StudyError
from apps.engine.inputs import InputError
from apps.projects.drafts import StaleDraft, lock, study_document
from apps.projects.models import Project, Standard
from apps.projects.views import find_project
from apps.web.language import say
from apps.web.paging import page_of
from apps.web.refusals import Refused

from .acts import act_on
from .answers import state_facts
from .checklist import checklist, form_url, other_obstacles
from .forms import APPLIANCES_PER_PAGE, FactsForm, building_form, network_form, open_form
from .offers import offers_for, settle_offered, with_confirmed
from .reading import result_without_faulty_facts
from .standard import keep_as_standard


@require_safe
def checklist_page(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_project(request.user, project_id)
    try:
        context = _context(project)
    except StudyError as error:
        return _unfinished(request, project, error)
    items, more = checklist(project, context["result"])
    return render(request, "installation/checklist.html", context | {"items": items, "more": more})


@require_http_methods(["GET", "POST"])
def facts_page(request: MemberRequest, project_id: UUID) -> HttpResponse:
    return _form_page(request, project_id, "installation/facts.html", _form_context)


@require_http_methods(["GET", "POST"])
def open_page(request: MemberRequest, project_id: UUID) -> HttpResponse:
    return _form_page(request, project_id, "installation/open.html", _open_context)


@require_POST
def keep_standard(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_project(request.user, project_id)
    try:
        keep_as_standard(request.user, project)
    except StudyError as error:
        return _unfinished(request, project, error)
    messages.success(request, _("Saved."))
    return redirect("installation:standard")


def _form_page(
    request: MemberRequest,
    project_id: UUID,
    template: str,
    context_of: Callable[[MemberRequest, Project], dict[str, Any]],
) -> HttpResponse:
    """The page's script posts each answer as it is given. Without it the whole form is posted, with its version."""
    project = find_project(request.user, project_id)
    try:
        context = context_of(request, project)
    except StudyError as error:
        return _unfinished(request, project, error)
    if request.method != "POST":
        return render(request, template, context)
    refusal = _save(request, project, context["form"])
    context = context_of(request, project) | {"refusal": refusal}
    context["refused"] = context["form"].keep(request.POST, saved=not refusal)
    if refusal or context["refused"] or "version" not in request.POST:
        return render(request, template, context, status=409 if refusal else 200)
    messages.success(request, _("Saved."))
    return redirect(request.get_full_path())


def _save(request: MemberRequest, project: Project, form: FactsForm) -> str:
    """Gives the reason if nothing could be saved."""
    try:
        with transaction.atomic():
            lock(project)
            if request.POST.get("version", str(project.draft.version)) != str(project.draft.version):
                raise StaleDraft(project.draft)
            state_facts(request.user, project, form.read(with_confirmed(form, request.POST)), make_rooms=True)
            if pressed := form.act(request.POST):
                act_on(request.user, project, *pressed)
    except Refused as refusal:
        return str(refusal.message)
    except InputError as error:
        return say(error.faults[0].cause)
    return ""


def _context(project: Project) -> dict[str, Any]:
    document = study_document(project)
    result, faults = result_without_faulty_facts(document)
    networks = [(network, form_url(project, network.network)) for network in result.networks]
    return {"project": project, "document": document, "result": result, "faults": faults, "networks": networks}


def _writing_context(request: MemberRequest, project: Project) -> dict[str, Any]:
    context = _context(project)
    context["may_write"] = request.user.has_role(Role.ENGINEER, Role.INSTALLER) and not project.archived_at
    context["may_share"] = sum(each.copies for each in context["result"].study.networks) > 1
    return context


def _open_context(request: MemberRequest, project: Project) -> dict[str, Any]:
    context = _writing_context(request, project)
    result: Result = context["result"]
    appliances = [(at, position) for at, each in enumerate(result.networks) for position in range(len(each.appliances))]
    page = page_of(request, appliances, APPLIANCES_PER_PAGE)  # type: ignore[arg-type]
    form = open_form(context["document"], result, page.rows)
    offers = offers_for(form, Standard.of(project.firm_id), result.study)
    settle_offered(form, offers)
    examples = [
        (network, segments)
        for network in result.study.networks
        if (segments := [each for each in network.segments if each.example_length])
    ]
    context["obstacles"] = other_obstacles(project, result)
    return context | {"form": form, "page": page, "offers": offers, "examples": examples, "only_open": True}


def _form_context(request: MemberRequest, project: Project) -> dict[str, Any]:
    context = _writing_context(request, project)
    result: Result = context["result"]
    if "network" not in request.GET:
        return context | {"form": building_form(context["document"], result), "building": True}
    network = next((each for each in result.networks if each.network.id == request.GET["network"]), None)
    if network is None:
        raise Http404
    page = page_of(request, range(len(network.network.appliances)), APPLIANCES_PER_PAGE)  # type: ignore[arg-type]
    return context | {"form": network_form(context["document"], network, page.rows), "network": network, "page": page}


def _unfinished(request: MemberRequest, project: Project, error: StudyError) -> HttpResponse:
    context = {"project": project, "faults": error.faults}
    return render(request, "installation/unfinished.html", context, status=409 if request.method == "POST" else 200)
