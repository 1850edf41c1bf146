from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpResponse, QueryDict
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import User
from apps.engine.inputs import refusal
from apps.engine.text import Text
from apps.web.forms import refusals_on
from apps.web.paging import page_of
from apps.web.storage import PDF, download_stored
from apps.web.uploads import content_of

from . import acts, keys
from .consent import confirm_password
from .forms import MAX_CERTIFICATE_BYTES, EnrolForm, PdfForm, RevokeForm, SignForm
from .models import Document, Key
from .pades import MAX_PDF_BYTES

MOST_AT_ONCE = 200

NONE_CHOSEN = Text("Choose at least one.")


def find_document(user: User, document_id: UUID) -> Document:
    document: Document = get_object_or_404(Document.objects.visible_to(user).with_signers(), pk=document_id)
    return document


def find_all(rows: QuerySet, ids: list[Any], field: str) -> list[Any]:
    """The chosen rows. One that is not among `rows` is not found, as it would be on its own page."""
    try:
        chosen = {UUID(str(each)) for each in ids}
    except ValueError:
        raise Http404 from None
    if not chosen:
        raise refusal("missing", NONE_CHOSEN, field)
    found = list(rows.filter(pk__in=chosen))
    if len(found) != len(chosen):
        raise Http404
    return found


def filtered(documents: QuerySet, query: QueryDict) -> QuerySet:
    if query.get("in_doubt") in ("true", "1"):
        documents = documents.in_doubt()  # type: ignore[attr-defined]
    if "project" not in query:
        return documents
    try:
        return documents.filter(project_id=UUID(query.get("project", "")))
    except ValueError:
        return documents.none()


def file_of(document: Document) -> HttpResponseBase:
    if not document.file:
        raise Http404
    return download_stored(document.file, document.filename, PDF)


@require_safe
def document_list(request: MemberRequest) -> HttpResponse:
    documents = filtered(Document.objects.visible_to(request.user), request.GET).defer("content")
    context = {
        "page": page_of(request, documents),
        "count": Document.objects.awaiting(request.user).count(),
        "only_doubted": "in_doubt" in request.GET,
        "to_revoke": Document.objects.to_revoke(request.user).count(),
    }
    return render(request, "documents/list.html", context)


@require_safe
def document_page(request: MemberRequest, document_id: UUID) -> HttpResponse:
    return _show(request, find_document(request.user, document_id))


@require_safe
def download(request: MemberRequest, document_id: UUID) -> HttpResponseBase:
    return file_of(find_document(request.user, document_id))


@require_http_methods(["GET", "POST"])
def sign(request: MemberRequest) -> HttpResponse:
    user, form = request.user, SignForm(request.POST or None)
    chosen = request.POST.getlist("documents")
    if form.is_valid():
        with refusals_on(form):
            documents = find_all(Document.objects.visible_to(user), chosen[:MOST_AT_ONCE], "documents")
            consent = confirm_password(user, form.cleaned_data["password"])
            after = documents[0].get_absolute_url() if len(documents) == 1 else reverse("documents:list")
            return redirect(acts.sign(consent, documents, after))
    waiting = filtered(Document.objects.awaiting(user), request.GET).exclude(file="")
    context = {
        "form": form,
        "documents": waiting.order_by("created_at")[:MOST_AT_ONCE],
        "chosen": chosen,
        "enrolled": keys.enrolled_key(user),
    }
    return render(request, "documents/sign.html", context)


@require_POST
def upload(request: MemberRequest, document_id: UUID) -> HttpResponse:
    document, form = find_document(request.user, document_id), PdfForm(request.POST, request.FILES)
    if form.is_valid():
        with refusals_on(form):
            acts.upload_signed(request.user, document, content_of(form.cleaned_data["file"], MAX_PDF_BYTES))
            messages.success(request, _("Your signature was accepted."))
            return redirect(document)
    return _show(request, document, upload_form=form)


@require_POST
def revoke(request: MemberRequest, document_id: UUID) -> HttpResponse:
    document, form = find_document(request.user, document_id), RevokeForm(request.POST)
    request.user.require_role(*document.definition.revokers)
    if form.is_valid():
        return redirect(acts.revoke(request.user, document, form.cleaned_data["reason"]))
    return _show(request, document, revoke_form=form)


@require_POST
def discard(request: MemberRequest, document_id: UUID) -> HttpResponse:
    document = find_document(request.user, document_id)
    acts.discard(request.user, document)
    return redirect(document)


@require_POST
def resume(request: MemberRequest, document_id: UUID) -> HttpResponse:
    return redirect(acts.resume(request.user, find_document(request.user, document_id)))


@require_http_methods(["GET", "POST"])
def own_keys(request: MemberRequest) -> HttpResponse:
    form = EnrolForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        with refusals_on(form):
            consent = confirm_password(request.user, form.cleaned_data["password"])
            acts.enrol(consent, content_of(form.cleaned_data["file"], MAX_CERTIFICATE_BYTES))
            return redirect("documents:keys")
    context = {"form": form, "keys": Key.objects.visible_to(request.user).current(), "providers": keys.provider_roots()}
    return render(request, "documents/keys.html", context)


@require_POST
def retire_key(request: MemberRequest, key_id: int) -> HttpResponse:
    keys.retire_own(request.user, get_object_or_404(Key.objects.visible_to(request.user), pk=key_id))
    return redirect("documents:keys")


def _show(request: MemberRequest, document: Document, **forms: Any) -> HttpResponse:
    user, kind = request.user, document.definition
    document.examine()
    context = {
        "document": document,
        "my_turn": document.file and Document.objects.awaiting(user).filter(pk=document.pk).exists(),
        "enrolled": keys.enrolled_key(user),
        "may_revoke": document.is_valid and user.has_role(*kind.revokers),
        "may_discard": document.is_unfinished and user.has_role(*kind.drafters),
        "own_job": document.job and document.job.organisation_id == user.organisation.pk,
        "sign_form": SignForm(),
        "upload_form": PdfForm(),
        "revoke_form": RevokeForm(),
    }
    return render(request, "documents/document.html", context | forms)
