from uuid import UUID

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, permission_classes, throttle_classes
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.accounts.models import Role
from apps.jobs.api import JobSerializer, accepted
from apps.sheets.dialogue import parse_answers
from apps.web.rest import paged, paged_schema, validated
from apps.web.uploads import content_of

from . import acts
from . import serializers as shapes
from .jobs import start_import
from .links import link_url
from .models import Connection, stages_of
from .order import STAFF
from .public_views import EnquiryThrottle
from .serializers import ConnectionDetailSerializer, ConnectionSearchSerializer, ConnectionSerializer, StagesSerializer
from .views import find_connection, find_property, listed


def _detail(request: Request, connection: Connection, status: int = 200) -> Response:
    return Response(ConnectionDetailSerializer(connection, context={"user": member(request)}).data, status=status)


@extend_schema(request=shapes.EnquirySerializer, responses={201: shapes.EnquiryLinkSerializer})
@api_view(["POST"])
@permission_classes([AllowAny])
@throttle_classes([EnquiryThrottle])
def enquiries(request: Request) -> Response:
    """Ask whether a street's main is live. It needs no token."""
    return Response({"link": link_url(acts.enquire(**validated(shapes.EnquirySerializer, request)))}, status=201)


@paged_schema(ConnectionSerializer, ConnectionSearchSerializer, operation_id="connections_list")  # type: ignore[arg-type]
@extend_schema(methods=["POST"], request=shapes.NewConnectionSerializer, responses={201: ConnectionDetailSerializer})
@api_view(["GET", "POST"])
def connections(request: Request) -> Response:
    user = member(request)
    if request.method == "POST":
        user.require_role(*STAFF)
        return _detail(request, acts.open_connection(user, **validated(shapes.NewConnectionSerializer, request)), 201)
    asked = ConnectionSearchSerializer(data=request.GET)
    asked.is_valid(raise_exception=True)
    return paged(request, listed(user, **asked.validated_data), ConnectionSerializer)


@extend_schema(responses=ConnectionDetailSerializer)
@api_view(["GET"])
def connection_detail(request: Request, connection_id: UUID) -> Response:
    return _detail(request, find_connection(member(request), connection_id))


@extend_schema(request=shapes.NewConnectionStepSerializer, responses={201: ConnectionDetailSerializer})
@api_view(["POST"])
def steps(request: Request, connection_id: UUID) -> Response:
    """Take one step. Send only the fields of its kind."""
    connection = find_connection(member(request), connection_id)
    acts.take_step(member(request), connection, **validated(shapes.NewConnectionStepSerializer, request))
    return _detail(request, connection, 201)


@extend_schema(request=shapes.TieSerializer, responses={201: ConnectionDetailSerializer})
@api_view(["POST"])
def tie(request: Request, property_id: UUID) -> Response:
    """Open a connection for this property, or tie an existing one to it. A firm that opens one applies for it."""
    row, _name = find_property(member(request), property_id)
    return _detail(
        request, acts.connect_property(member(request), row, **validated(shapes.TieSerializer, request)), 201
    )


@extend_schema(request=None, responses=ConnectionDetailSerializer)
@api_view(["POST"])
def untie(request: Request, connection_id: UUID) -> Response:
    connection = find_connection(member(request), connection_id)
    acts.untie(member(request), connection)
    return _detail(request, connection)


@extend_schema(request=None, responses=ConnectionDetailSerializer)
@api_view(["POST"])
def renew_link(request: Request, connection_id: UUID) -> Response:
    connection = find_connection(member(request), connection_id)
    acts.renew_link(member(request), connection)
    return _detail(request, connection)


@extend_schema(request=StagesSerializer, responses=StagesSerializer)
@api_view(["GET", "PUT"])
def stages(request: Request) -> Response:
    """The steps that the utility keeps in Aerio."""
    user = member(request)
    user.require_role(*STAFF)
    if request.method == "PUT":
        user.require_role(Role.ADMIN)
        acts.set_stages(user, validated(StagesSerializer, request)["stages"])
    return Response({"stages": stages_of(user.organisation.pk)})


@extend_schema(request={"multipart/form-data": shapes.InstallationsFileSerializer}, responses={202: JobSerializer})
@api_view(["POST"])
def import_installations(request: Request) -> Response:
    """The job's result has `imported`, `added`, `known`, `notes` and `faults`. With any fault, nothing is imported."""
    member(request).require_role(Role.ADMIN)
    sent = validated(shapes.InstallationsFileSerializer, request)
    answers = parse_answers(sent.get("answer", ()))
    return accepted(start_import(member(request), content_of(sent["file"]), answers, sent["preview"]))


urlpatterns = [
    path("enquiries/", enquiries, name="enquiries"),
    path("connections/", connections, name="connections"),
    path("connections/import/", import_installations, name="import-installations"),
    path("connections/<uuid:connection_id>/", connection_detail, name="connection"),
    path("connections/<uuid:connection_id>/steps/", steps, name="connection-steps"),
    path("connections/<uuid:connection_id>/untie/", untie, name="connection-untie"),
    path("connections/<uuid:connection_id>/link/", renew_link, name="connection-link"),
    path("connection-steps/", stages, name="connection-stages"),
    path("properties/<uuid:property_id>/connection/", tie, name="property-connection"),
]
