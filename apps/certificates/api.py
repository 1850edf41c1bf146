from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.accounts.models import Role
from apps.projects.models import Project
from apps.web.rest import paged, paged_schema, validated
from apps.web.uploads import content_of

from . import certifying
from . import serializers as shapes
from .building import find_site, require_building
from .fitting import record_fitted, start_revision
from .gauges import KEEPERS, save_gauge
from .models import Certificate, FittedAppliances, Gauge, PressureTest
from .serializers import DrawnUpSerializer, FittedSerializer, GaugeSerializer, PressureTestSerializer
from .testing import record_test
from .views import photo_of


@extend_schema(responses=shapes.PremisesSerializer(many=True))
@api_view(["GET"])
def progress(request: Request, project_id: UUID) -> Response:
    """Each property of the approved study: its test procedure, what is still untested, and its certificates."""
    building = require_building(find_site(member(request), project_id).pk)
    return Response(shapes.PremisesSerializer(building.properties, many=True, context={"user": member(request)}).data)


@paged_schema(PressureTestSerializer)
@extend_schema(methods=["POST"], request=shapes.NewTestSerializer, responses={201: PressureTestSerializer(many=True)})
@api_view(["GET", "POST"])
def pressure_tests(request: Request, project_id: UUID) -> Response:
    """POST records one test for each property given. It is recorded whatever its `outcome`."""
    user = member(request)
    project = find_site(user, project_id)
    if request.method == "POST":
        user.require_role(Role.INSTALLER)
        sent = validated(shapes.NewTestSerializer, request)
        photo = content_of(sent.pop("photo")) if "photo" in sent else None
        return Response(PressureTestSerializer(record_test(user, project, photo=photo, **sent), many=True).data, 201)
    tests = PressureTest.objects.visible_to(user).filter(property__project=project)
    return paged(request, tests.select_related("licence__member__user", "words"), PressureTestSerializer)


@extend_schema(responses={(200, "image/jpeg"): bytes})
@api_view(["GET"])
def photo(request: Request, test_id: UUID) -> HttpResponseBase:
    return photo_of(member(request), test_id)


@extend_schema(request=shapes.TestCertificateSerializer, responses={202: DrawnUpSerializer})
@api_view(["POST"])
def test_certificates(request: Request, project_id: UUID) -> Response:
    """Draw up the strength and tightness certificate of each property given."""
    project = find_site(member(request), project_id)
    member(request).require_role(Role.ENGINEER, Role.INSTALLER)
    sent = validated(shapes.TestCertificateSerializer, request)
    return Response(DrawnUpSerializer(certifying.certify_tests(member(request), project, **sent)).data, 202)


@extend_schema(request=shapes.CompletionCertificateSerializer, responses={202: DrawnUpSerializer})
@api_view(["POST"])
def completion_certificates(request: Request, project_id: UUID) -> Response:
    """Draw up the completion certificate of properties that have the same network and appliances."""
    project = find_site(member(request), project_id)
    member(request).require_role(Role.ENGINEER, Role.INSTALLER)
    sent = validated(shapes.CompletionCertificateSerializer, request)
    return Response(DrawnUpSerializer(certifying.certify_completion(member(request), project, **sent)).data, 202)


@extend_schema(request=shapes.DeclarationSerializer, responses={202: DrawnUpSerializer})
@api_view(["POST"])
def declarations(request: Request, project_id: UUID) -> Response:
    """Draw up the declaration of good execution of each property given."""
    user = member(request)
    project = find_site(user, project_id)
    user.require_role(Role.ENGINEER, Role.INSTALLER)
    sent = validated(shapes.DeclarationSerializer, request)
    properties, kind, installer = sent.pop("properties"), Certificate.Kind(sent.pop("kind")), sent.pop("installer")
    crew = {each["installer"]: each["days"] for each in sent.pop("crew")}
    drawn = certifying.declare(user, project, properties, kind, installer, certifying.Particulars(**sent), crew)
    return Response(DrawnUpSerializer(drawn).data, 202)


@paged_schema(FittedSerializer)
@extend_schema(methods=["POST"], request=shapes.NewFittedSerializer, responses={201: FittedSerializer(many=True)})
@api_view(["GET", "POST"])
def fitted(request: Request, project_id: UUID) -> Response:
    """The appliances as fitted, recalculated. A completion certificate that is refused for them adds a record too."""
    user = member(request)
    project = get_object_or_404(Project.objects.visible_to(user), pk=project_id)
    if request.method == "POST":
        user.require_role(Role.ENGINEER, Role.INSTALLER)
        records = record_fitted(user, project, **validated(shapes.NewFittedSerializer, request))
        return Response(FittedSerializer(records, many=True).data, 201)
    return paged(request, FittedAppliances.objects.filter(property__project=project), FittedSerializer)


@extend_schema(request=None, responses={204: None})
@api_view(["POST"])
def revise(request: Request, fitted_id: UUID) -> Response:
    """Put these appliances into the project's draft, for a new revision."""
    user = member(request)
    start_revision(user, get_object_or_404(FittedAppliances.objects.visible_to(user), pk=fitted_id))
    return Response(status=204)


@paged_schema(GaugeSerializer)
@extend_schema(methods=["POST"], request=GaugeSerializer, responses={201: GaugeSerializer})
@api_view(["GET", "POST"])
def gauges(request: Request) -> Response:
    user = member(request)
    user.require_role(*KEEPERS)
    if request.method == "POST":
        return Response(GaugeSerializer(save_gauge(user, **validated(GaugeSerializer, request))).data, 201)
    return paged(request, Gauge.objects.visible_to(user), GaugeSerializer)


@extend_schema(request=GaugeSerializer, responses=GaugeSerializer)
@api_view(["PUT"])
def gauge(request: Request, gauge_id: UUID) -> Response:
    """Enter a new calibration, or retire the gauge. Recorded tests keep what it was then."""
    user = member(request)
    own = get_object_or_404(Gauge.objects.visible_to(user), pk=gauge_id)
    details = {"valid_until": None} | validated(GaugeSerializer, request)
    return Response(GaugeSerializer(save_gauge(user, own, **details)).data)


urlpatterns = [
    path("gauges/", gauges, name="gauges"),
    path("gauges/<uuid:gauge_id>/", gauge, name="gauge"),
    path("projects/<uuid:project_id>/fitted/", fitted, name="fitted"),
    path("fitted/<uuid:fitted_id>/revise/", revise, name="revise"),
    path("projects/<uuid:project_id>/declarations/", declarations, name="declarations"),
    path("projects/<uuid:project_id>/progress/", progress, name="progress"),
    path("projects/<uuid:project_id>/pressure-tests/", pressure_tests, name="pressure-tests"),
    path("projects/<uuid:project_id>/certificates/test/", test_certificates, name="test-certificates"),
    path(
        "projects/<uuid:project_id>/certificates/completion/", completion_certificates, name="completion-certificates"
    ),
    path("pressure-tests/<uuid:test_id>/photo/", photo, name="pressure-test-photo"),
]
