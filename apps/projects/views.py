from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import LogEntry, User
from apps.engine import StudyError
from apps.engine.typical_jobs import TYPICAL_JOBS, job_example
from apps.web.forms import refusals_on
from apps.web.paging import page_of

from . import acts
from .drafts import result_of
from .forms import CopyForm, ProjectForm, PropertyForm
from .models import Project, Standard
from .starting import starting_study


def find_project(user: User, project_id: UUID) -> Project:
    """Every page and route of a project starts here."""
    project: Project = get_object_or_404(Project.objects.visible_to(user), pk=project_id)
    return project


@require_safe
def project_list(request: MemberRequest) -> HttpResponse:
    typed, archived = request.GET.get("q", ""), "archived" in request.GET
    found = Project.objects.visible_to(request.user).filter(archived_at__isnull=not archived).search(typed)
    context = {"page": page_of(request, found.defer("search_text")), "q": typed, "archived": archived}
    return render(request, "projects/list.html", context)


@require_http_methods(["GET", "POST"])
def new_project(request: MemberRequest) -> HttpResponse:
    usual = request.user.organisation.admissions.values_list("utility", flat=True).first()
    latest = request.user.organisation.published_rules.values_list("pk", flat=True).first()
    form = ProjectForm(request.user, request.POST or None, initial={"utility": usual, "own_rules": latest})
    chosen = request.POST.get("template", "")
    if form.is_valid():
        with refusals_on(form):
            study = starting_study(Standard.of(request.user.organisation.pk), chosen if chosen in TYPICAL_JOBS else "")
            project = acts.create_project(request.user, study, **form.cleaned_data)
            return redirect("editor:study", project.pk)
    return render(request, "projects/new.html", {"form": form, "jobs": TYPICAL_JOBS, "chosen": chosen})


@require_POST
def add_sample(request: MemberRequest) -> HttpResponse:
    if (name := request.POST.get("job", "building")) not in TYPICAL_JOBS:
        raise Http404
    return redirect(acts.create_project(request.user, job_example(name)))


@require_http_methods(["GET", "POST"])
def copy(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_project(request.user, project_id)
    form = CopyForm(request.POST or None, initial={"name": _("%(name)s (copy)") % {"name": project.name[:180]}})
    if form.is_valid():
        with refusals_on(form):
            return redirect("editor:study", acts.copy_project(request.user, project, **form.cleaned_data).pk)
    return render(request, "projects/copy.html", {"project": project, "form": form})


@require_safe
def overview(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_project(request.user, project_id)
    log = LogEntry.objects.visible_to(request.user).filter(project_id=project.pk).select_related("actor")
    context: dict[str, Any] = {"project": project, "page": page_of(request, log, 15)}
    try:
        context["result"] = result_of(project)
    except StudyError as error:
        context["faults"] = error.faults
    return render(request, "projects/overview.html", context)


@require_http_methods(["GET", "POST"])
def details(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_project(request.user, project_id)
    form = ProjectForm(request.user, request.POST or None, instance=find_project(request.user, project_id))
    if form.is_valid():
        with refusals_on(form):
            acts.update_project(request.user, project, **form.edits())
            return redirect(project)
    return render(request, "projects/details.html", {"project": project, "form": form})


@require_http_methods(["GET", "POST"])
def properties(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_project(request.user, project_id)
    page = page_of(request, project.properties.in_draft(), 50)
    sent = {row for row in page.rows if f"{row.pk}-name" in request.POST}
    forms = [PropertyForm(request.POST if row in sent else None, instance=row, prefix=str(row.pk)) for row in page.rows]
    bound = [form for form in forms if form.is_bound]
    if bound and all([form.is_valid() for form in bound]):  # noqa: C419  Every row must show its faults.
        changes = {form.instance: {key: form.cleaned_data[key] for key in form.changed_data} for form in bound}
        with refusals_on(bound[0]):
            acts.update_properties(request.user, project, {row: values for row, values in changes.items() if values})
            messages.success(request, _("Saved."))
            return redirect(request.get_full_path())
    return render(request, "projects/properties.html", {"project": project, "forms": forms, "page": page})


@require_POST
def delete(request: MemberRequest, project_id: UUID) -> HttpResponse:
    acts.delete_project(request.user, find_project(request.user, project_id))
    messages.success(request, _("The project has been deleted."))
    return redirect("projects:list")


@require_POST
def archive(request: MemberRequest, project_id: UUID, archived: bool) -> HttpResponse:
    project = find_project(request.user, project_id)
    acts.set_archived(request.user, project, archived)
    return redirect(project)
