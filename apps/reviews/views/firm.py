"""A project's submission tab."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role, User
from apps.documents.consent import confirm_password
from apps.engine import StudyError
from apps.engine.inputs import InputError
from apps.projects.drafts import require_writer, result_of
from apps.projects.models import Project
from apps.projects.views import find_project
from apps.reviews import attachments, submitting
from apps.reviews.forms import AttachmentForm, SubmitForm
from apps.reviews.models import Attachment, Submission, approved_submission
from apps.reviews.reasons import shortfalls
from apps.reviews.wanted import wanted_attachments
from apps.web.forms import refusals_on
from apps.web.refusals import Refused
from apps.web.storage import download_stored


def find_attachment(user: User, attachment_id: UUID) -> Attachment:
    attachment: Attachment = get_object_or_404(Attachment.objects.visible_to(user), pk=attachment_id)
    return attachment


def file_of(attachment: Attachment) -> HttpResponseBase:
    return download_stored(attachment.file, attachment.name, attachment.content_type)


@require_http_methods(["GET", "POST"])
def tab(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_project(request.user, project_id)
    if request.method == "GET":
        return render(request, "reviews/tab.html", _context(request.user, project))
    if "save" not in request.POST:
        request.user.require_role(Role.ENGINEER)
    require_writer(request.user, project)
    submitting.refuse_while_waiting(project)
    context = _context(request.user, project, request.POST)
    form = context["form"]
    if form.is_valid():
        try:
            return _save_or_submit(request, project, form)
        except InputError as error:
            form.show(error)
        except Refused as refusal:
            submitting.refuse_while_waiting(project)
            form.add_error(None, _stale(form, project) if refusal.code == "stale" else str(refusal.message))
    return render(request, "reviews/tab.html", context)


def _save_or_submit(request: MemberRequest, project: Project, form: SubmitForm) -> HttpResponse:
    """The answers are saved first, so that a refused submission loses none."""
    submitting.answer_points(request.user, project, form.answers())
    if "save" in request.POST:
        messages.success(request, _("Saved."))
        return redirect(request.path)
    consent = confirm_password(request.user, form.cleaned_data["password"])
    details = {key: form.cleaned_data[key] for key in ("version", "common_reason", "note")}
    submission = submitting.submit(consent, project, reasons=form.reasons(), **details)
    messages.success(request, _("Submitted, with protocol number %(number)s.") % {"number": submission.number})
    return redirect(request.path)


def _stale(form: SubmitForm, project: Project) -> str:
    form.data = {**form.data.dict(), "version": project.draft.version}  # type: ignore[attr-defined]
    message = _("%(name)s changed the study after you opened this page. Look at it again before you sign.")
    return message % {"name": project.draft.saved_by.name}


@require_POST
def attach(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_project(request.user, project_id)
    require_writer(request.user, project)
    submitting.refuse_while_waiting(project)
    form = AttachmentForm(request.POST, request.FILES, wanted=wanted_attachments(project))
    if form.is_valid():
        with refusals_on(form):
            attachments.attach(request.user, project, form.cleaned_data["file"], form.cleaned_data.get("purpose", ""))
            return redirect("reviews:tab", project.pk)
    return render(request, "reviews/tab.html", _context(request.user, project) | {"attachment_form": form})


@require_POST
def detach(request: MemberRequest, attachment_id: UUID) -> HttpResponse:
    attachment = find_attachment(request.user, attachment_id)
    attachments.detach(request.user, attachment)
    return redirect("reviews:tab", attachment.project_id)


@require_safe
def attachment_file(request: MemberRequest, attachment_id: UUID) -> HttpResponseBase:
    return file_of(find_attachment(request.user, attachment_id))


def _context(user: User, project: Project, posted: Any = None) -> dict[str, Any]:
    history = list(Submission.objects.filter(project=project).listed())
    latest = history[0] if history else None
    wanted = wanted_attachments(project)
    labels = {each.code: each.label for each in wanted}
    context: dict[str, Any] = {
        "project": project,
        "history": history,
        "latest": latest,
        "approved": approved_submission(project),
        "attachments": [
            (each, labels.get(each.purpose)) for each in Attachment.objects.current().filter(project=project)
        ],
        "wanted": wanted,
        "attachment_form": AttachmentForm(wanted=wanted),
        "most_bytes": attachments.MOST_BYTES,
        "may_write": user.has_role(Role.ENGINEER, Role.INSTALLER) and not project.archived_at,
        "may_withdraw": user.has_role(Role.ENGINEER, Role.OWNER),
    }
    if latest and latest.is_waiting and posted is None:
        return context | {"may_write": False}
    context["failing"] = submitting.failing_annexes(project)
    try:
        context["result"] = result_of(project)
    except StudyError as error:
        context["faults"] = error.faults
    try:
        submitting.require_submitter(user, project)
    except Refused as refusal:
        context["obstacle"] = refusal
    except PermissionDenied:
        context["obstacle"] = Refused(_("An engineer of your firm signs and submits the study."), "role")
    lacking = shortfalls(context["result"]) if "result" in context else []
    initial: dict[str, Any] = {f"reasons-{each['key']}": each["reason"] for each in (latest.reasons if latest else ())}
    initial["version"] = project.draft.version
    context["form"] = SubmitForm(posted, submitting.open_points(project), lacking, initial=initial)
    context["unchanged"] = latest and latest.revision.draft_version == project.draft.version
    return context
