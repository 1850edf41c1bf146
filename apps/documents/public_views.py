"""What anyone may see: whether a document is in force, and the roots. Nothing here names a consumer or an address."""

from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from apps.accounts.access import public
from apps.web.forms import refusals_on
from apps.web.storage import download
from apps.web.throttling import throttled
from apps.web.uploads import content_of

from . import keys
from .checking import check_copy
from .codes import as_stored
from .forms import PdfForm
from .models import Document, Gap
from .pades import MAX_PDF_BYTES
from .public_facts import public_facts


def by_code(typed: str) -> Document | None:
    document: Document | None = Document.objects.with_signers().filter(code=as_stored(typed)).first()
    if document:
        document.examine()
    return document


@public
@throttled
@require_http_methods(["GET", "POST"])
def check(request: HttpRequest) -> HttpResponse:
    typed = request.GET.get("code", "")
    if typed and (document := by_code(typed)):
        return redirect("documents:status", document.code)
    return _answer(request, None, typed)


@public
@throttled
@require_http_methods(["GET", "POST"])
def status(request: HttpRequest, code: str) -> HttpResponse:
    return _answer(request, by_code(code), code)


@public
@throttled
@require_safe
def root(request: HttpRequest, demonstration: bool = False) -> HttpResponse:
    name = "demonstration-root.pem" if demonstration else "root.pem"
    return download(keys.roots_pem(demonstration), name, "application/x-pem-file")


def _answer(request: HttpRequest, document: Document | None, typed: str) -> HttpResponse:
    form, copy = PdfForm(request.POST, request.FILES) if request.method == "POST" else PdfForm(), None
    if form.is_valid():
        with refusals_on(form):
            copy = check_copy(content_of(form.cleaned_data["file"], MAX_PDF_BYTES), document)
            document = document or copy.document
    unknown = bool(typed) and document is None
    context: dict[str, object] = {
        "document": document,
        "typed": typed[:40],
        "unknown": unknown,
        "form": form,
        "copy": copy,
    }
    context["facts"] = document and public_facts(document)
    context["gap"] = (unknown or copy) and Gap.objects.filter(since__lt=F("until")).last()
    response = render(request, "documents/check.html", context, status=404 if unknown else 200)
    response["X-Robots-Tag"], response["Cache-Control"] = "noindex", "no-store"
    return response
