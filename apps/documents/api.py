from uuid import UUID

from django.http import Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import api_view, authentication_classes, permission_classes, throttle_classes
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.jobs.api import JobSerializer, accepted
from apps.web.rest import paged, paged_schema, validated
from apps.web.storage import PDF
from apps.web.throttling import PublicThrottle
from apps.web.uploads import content_of

from . import acts, keys
from . import serializers as shapes
from .checking import check_copy
from .consent import confirm_password
from .forms import MAX_CERTIFICATE_BYTES
from .models import Document, Key
from .pades import MAX_PDF_BYTES
from .public_views import by_code
from .serializers import DocumentSerializer, KeySerializer
from .views import file_of, filtered, find_all, find_document

_FILTERS = (
    OpenApiParameter("project", UUID),
    OpenApiParameter("awaiting", bool, description="Only those that it is your turn to sign."),
    OpenApiParameter("in_doubt", bool, description="Only those that must be revoked, or their cause put right."),
)


@paged_schema(DocumentSerializer, *_FILTERS, operation_id="documents_list")
@api_view(["GET"])
def documents(request: Request) -> Response:
    rows = Document.objects.awaiting if request.GET.get("awaiting") in ("true", "1") else Document.objects.visible_to
    return paged(request, filtered(rows(member(request)).in_full(), request.GET), DocumentSerializer)


@extend_schema(responses=DocumentSerializer)
@api_view(["GET"])
def document_detail(request: Request, document_id: UUID) -> Response:
    return Response(DocumentSerializer(find_document(member(request), document_id)).data)


@extend_schema(responses={(200, PDF): bytes})
@api_view(["GET"])
def document_file(request: Request, document_id: UUID) -> HttpResponseBase:
    """The PDF, with the signatures that it has so far."""
    return file_of(find_document(member(request), document_id))


@extend_schema(request=shapes.SigningSerializer, responses={202: JobSerializer})
@api_view(["POST"])
def sign(request: Request) -> Response:
    """Sign these documents with the key that the site keeps for you."""
    user, sent = member(request), validated(shapes.SigningSerializer, request)
    chosen = find_all(Document.objects.visible_to(user), sent["documents"], "documents")
    return accepted(acts.sign(confirm_password(user, sent["password"]), chosen))


@extend_schema(request={"multipart/form-data": shapes.PdfSerializer}, responses=DocumentSerializer)
@api_view(["POST"])
def upload(request: Request, document_id: UUID) -> Response:
    """Hand in a copy that you signed with your enrolled certificate."""
    document = find_document(member(request), document_id)
    copy = content_of(validated(shapes.PdfSerializer, request)["file"], MAX_PDF_BYTES)
    return Response(DocumentSerializer(acts.upload_signed(member(request), document, copy)).data)


@extend_schema(request=shapes.RevocationSerializer, responses=DocumentSerializer)
@api_view(["POST"])
def revoke(request: Request, document_id: UUID) -> Response:
    document = find_document(member(request), document_id)
    member(request).require_role(*document.definition.revokers)
    reason = validated(shapes.RevocationSerializer, request)["reason"]
    return Response(DocumentSerializer(acts.revoke(member(request), document, reason)).data)


@extend_schema(request=None, responses=DocumentSerializer)
@api_view(["POST"])
def discard(request: Request, document_id: UUID) -> Response:
    """Drop a certificate or permit that is not yet signed by all."""
    acts.discard(member(request), find_document(member(request), document_id))
    return Response(DocumentSerializer(find_document(member(request), document_id)).data)


@extend_schema(request=None, responses={202: JobSerializer})
@api_view(["POST"])
def resume(request: Request, document_id: UUID) -> Response:
    """Try again after a job that failed."""
    return accepted(acts.resume(member(request), find_document(member(request), document_id)))


@paged_schema(KeySerializer)
@extend_schema(
    methods=["POST"], request={"multipart/form-data": shapes.EnrolmentSerializer}, responses={201: KeySerializer}
)
@api_view(["GET", "POST"])
def own_keys(request: Request) -> Response:
    """Your signing certificates. POST enrols one from an outside provider."""
    user = member(request)
    if request.method == "POST":
        sent = validated(shapes.EnrolmentSerializer, request)
        key = acts.enrol(confirm_password(user, sent["password"]), content_of(sent["file"], MAX_CERTIFICATE_BYTES))
        return Response(KeySerializer(key).data, status=201)
    return paged(request, Key.objects.visible_to(user), KeySerializer)


@extend_schema(responses={204: None})
@api_view(["DELETE"])
def retire_key(request: Request, key_id: int) -> Response:
    keys.retire_own(member(request), get_object_or_404(Key.objects.visible_to(member(request)), pk=key_id))
    return Response(status=204)


@extend_schema(responses=shapes.PublicDocumentSerializer)
@api_view(["GET"])
@authentication_classes([])
@permission_classes([AllowAny])
@throttle_classes([PublicThrottle])
def status(request: Request, code: str) -> Response:
    """Whether the document with this check code is in force."""
    if (document := by_code(code)) is None:
        raise Http404
    return Response(shapes.PublicDocumentSerializer(document).data)


@extend_schema(request={"multipart/form-data": shapes.PdfSerializer}, responses=shapes.CopyCheckSerializer)
@api_view(["POST"])
@authentication_classes([])
@permission_classes([AllowAny])
@throttle_classes([PublicThrottle])
def check(request: Request) -> Response:
    """The document of which this file is an exact copy, or the reasons why it is none."""
    copy = check_copy(content_of(validated(shapes.PdfSerializer, request)["file"], MAX_PDF_BYTES))
    return Response(shapes.CopyCheckSerializer(copy).data)


urlpatterns = [
    path("documents/", documents, name="documents"),
    path("documents/sign/", sign, name="documents-sign"),
    path("documents/<uuid:document_id>/", document_detail, name="document"),
    path("documents/<uuid:document_id>/file/", document_file, name="document-file"),
    path("documents/<uuid:document_id>/upload/", upload, name="document-upload"),
    path("documents/<uuid:document_id>/revoke/", revoke, name="document-revoke"),
    path("documents/<uuid:document_id>/discard/", discard, name="document-discard"),
    path("documents/<uuid:document_id>/resume/", resume, name="document-resume"),
    path("keys/", own_keys, name="keys"),
    path("keys/<int:key_id>/", retire_key, name="key"),
    path("check/", check, name="check"),
    path("check/<str:code>/", status, name="check-status"),
]
