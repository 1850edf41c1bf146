"""Pages for a building's whole file and for consumers' links."""

from typing import Any
from uuid import UUID

from django import forms
from django.db.models import Sum
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest, public
from apps.accounts.models import User
from apps.certificates.building import Premises
from apps.connections.progress import standing
from apps.documents.models import Document
from apps.documents.views import file_of
from apps.jobs.deferring import deferred_if
from apps.projects.models import Property
from apps.reviews.models import Attachment, Submission
from apps.web.forms import refusals_on
from apps.web.throttling import throttled

from . import consumer_links
from .building import whole_file
from .models import ConsumerLink

# Over all of a building's submissions. Each property brings its documents and photos.
_LARGE_PROPERTIES = 40
_LARGE_ATTACHED_BYTES = 30 * 2**20


class ShareForm(forms.Form):
    email = forms.EmailField(
        label=_("Consumer's e-mail"), help_text=_("Leave it empty to pass the link on yourself."), required=False
    )


def zip_of(user: User, project_id: UUID) -> HttpResponseBase:
    archive = whole_file(user, project_id)
    number = Submission.objects.visible_to(user).filter(project=project_id)[0].number.replace("/", "-")
    headers = {"Cache-Control": "private, no-store"}
    return FileResponse(archive, as_attachment=True, filename=f"building-{number}.zip", headers=headers)


def is_large_building(request: Any, project_id: UUID) -> bool:
    submissions = Submission.objects.visible_to(request.user).filter(project=project_id)
    if not submissions.exists():
        raise Http404
    properties = submissions.aggregate(count=Sum("property_count"))["count"]
    attached = Attachment.objects.filter(project=project_id).aggregate(size=Sum("size", default=0))["size"]
    return bool(properties > _LARGE_PROPERTIES or attached > _LARGE_ATTACHED_BYTES)


def link_panel(user: User, premises: Premises) -> dict[str, Any] | None:
    if not user.in_firm or not any(each.document.issued_at for each in premises.all_certificates):
        return None
    return {"row": premises.row, "links": premises.row.links.filter(withdrawn_at=None)}


@require_safe
@deferred_if(is_large_building)
def building_file(request: MemberRequest, project_id: UUID) -> HttpResponseBase:
    return zip_of(request.user, project_id)


@require_http_methods(["GET", "POST"])
def share(request: MemberRequest, property_id: UUID) -> HttpResponse:
    row = get_object_or_404(Property.objects.visible_to(request.user), pk=property_id)
    form, address = ShareForm(request.POST if request.method == "POST" else None, initial={"email": row.email}), ""
    if form.is_valid():
        with refusals_on(form):
            address = consumer_links.share(request.user, row, form.cleaned_data["email"])[1]
    return render(request, "portal/share.html", {"project": row.project, "row": row, "form": form, "address": address})


@require_POST
def withdraw(request: MemberRequest, link_id: int) -> HttpResponse:
    link = get_object_or_404(ConsumerLink.objects.visible_to(request.user), pk=link_id)
    consumer_links.withdraw(request.user, link)
    return redirect("certificates:property", link.property.project_id, link.property_id)


@public
@throttled
@require_safe
def consumer_page(request: HttpRequest, secret: str) -> HttpResponse:
    link = consumer_links.link_by_secret(secret)
    context = {"link": link, "secret": secret, "documents": _documents(link)}
    if connection := link and consumer_links.connection_of(link):
        context |= standing(connection)
    response = render(request, "portal/consumer.html", context, status=200 if link else 404)
    response["X-Robots-Tag"], response["Cache-Control"] = "noindex", "no-store"
    return response


@public
@throttled
@require_safe
def consumer_file(request: HttpRequest, secret: str, document_id: UUID) -> Any:
    for document in _documents(consumer_links.link_by_secret(secret)):
        if document.pk == document_id:
            return file_of(document)
    raise Http404


def _documents(link: ConsumerLink | None) -> list[Document]:
    return consumer_links.documents_of(link.property, link.consumer) if link else []


urlpatterns = [
    path("projects/<uuid:project_id>/file.zip", building_file, name="building-file"),
    path("properties/<uuid:property_id>/share/", share, name="share"),
    path("links/<int:link_id>/withdraw/", withdraw, name="withdraw-link"),
    path("yours/<str:secret>/", consumer_page, name="consumer"),
    path("yours/<str:secret>/<uuid:document_id>/", consumer_file, name="consumer-file"),
]
