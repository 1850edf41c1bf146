from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role, User
from apps.jobs.deferring import deferred_if
from apps.projects.drafts import require_writer
from apps.projects.forms import ProjectForm
from apps.projects.views import find_project
from apps.sheets import XLSX_TYPE
from apps.sheets.studies import blank_workbook
from apps.web.language import current_language
from apps.web.storage import download

from . import acts
from .exports import EXPORTS, download_export
from .models import forget_answers, kept_answers
from .preview import preview_of, read_for
from .sizes import is_large_import, is_large_project
from .uploads import UploadForm, import_page

IMPORTED = _("The study has been imported.")
_PREVIEW = "exchange/study_preview.html"


class NewProjectForm(UploadForm):
    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if utility := ProjectForm(user).fields.get("utility"):
            utility.initial = user.organisation.admissions.values_list("utility", flat=True).first()
            self.fields["utility"] = utility


class ReplaceForm(UploadForm):
    version = forms.IntegerField(required=False)


@require_http_methods(["GET", "POST"])
@deferred_if(is_large_import)
def import_new(request: MemberRequest) -> HttpResponse:
    request.user.require_role(Role.ENGINEER, Role.INSTALLER)
    form = NewProjectForm(request.user, request.POST or None, request.FILES or None)
    context: dict[str, Any] = {"form": form, "preview_template": _PREVIEW, "keeps": bool(kept_answers(request.user))}
    if form.is_valid():
        with form.showing_faults():
            name, utility = form.cleaned_data["file"].name, form.cleaned_data.get("utility")
            imported = read_for(utility, name, form.content, form.mark, form.ask_as(request.user))
            if form.confirmed:
                project = acts.import_as_project(request.user, imported.study, name, utility)
                form.keep(request.user)
                messages.success(request, IMPORTED)
                return redirect(project)
            context["preview"] = preview_of(imported, utility)
    return import_page(request, "exchange/new.html", context)


@require_http_methods(["GET", "POST"])
@deferred_if(is_large_import)
def import_into(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_project(request.user, project_id)
    require_writer(request.user, project)
    form = ReplaceForm(request.POST or None, request.FILES or None)
    context: dict[str, Any] = {
        "form": form,
        "project": project,
        "preview_template": _PREVIEW,
        "keeps": bool(kept_answers(request.user)),
    }
    if form.is_valid():
        with form.showing_faults():
            name = form.cleaned_data["file"].name
            imported = read_for(project, name, form.content, form.mark, form.ask_as(request.user))
            if form.confirmed:
                acts.replace_draft(request.user, project, imported.study, form.cleaned_data["version"])
                form.keep(request.user)
                messages.success(request, IMPORTED)
                return redirect(project)
            context["preview"] = preview_of(imported, project)
    return import_page(request, "exchange/replace.html", context)


@require_POST
def forget(request: MemberRequest) -> HttpResponse:
    request.user.require_role(Role.ENGINEER, Role.INSTALLER)
    forget_answers(request.user)
    messages.success(request, _("The kept answers were forgotten."))
    return redirect("exchange:new")


@require_safe
@deferred_if(is_large_project)
def export(request: MemberRequest, project_id: UUID, name: str) -> HttpResponse:
    project = find_project(request.user, project_id)
    if name not in EXPORTS:
        raise Http404
    return download_export(project, name, current_language())


@require_safe
def blank(request: MemberRequest) -> HttpResponse:
    return download(blank_workbook(current_language()), "aerio-study.xlsx", XLSX_TYPE)
