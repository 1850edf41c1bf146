from datetime import date
from typing import Any
from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.accounts.models import Role
from apps.certificates.building import find_site, require_building
from apps.certificates.serializers import DrawnUpSerializer
from apps.documents.consent import confirm_password
from apps.jobs.api import JobSerializer, accepted
from apps.reviews.models import Submission
from apps.web.language import say
from apps.web.rest import paged, paged_schema, validated
from apps.web.uploads import content_of

from . import booking_api
from . import serializers as shapes
from .cases import awaiting_permit
from .changes import affected_permits
from .checklists import inspection_checklist
from .due import DueList, find_check
from .forms import DueFilterForm
from .inspecting import add_photo, record_visit, report_mended
from .jobs import start_export
from .models import Defect, Duty, Visit
from .permitting import issue_permits
from .serializers import DefectSerializer, DutySerializer, VisitPhotoSerializer, VisitSerializer
from .views import photo_of

_DUE_FILTERS = [
    OpenApiParameter("all", bool, description="Those due in more than 30 days as well."),
    OpenApiParameter("q", str, description="Words of the address, the consumer or the connection code."),
    OpenApiParameter("kind", str, enum=Duty.Kind.values),
    OpenApiParameter("source", str, enum=["permit", "imported"]),
    OpenApiParameter("overdue", bool),
    OpenApiParameter("until", date, description="Those due by this day, in place of the next 30 days."),
]


def _due_query(request: Request) -> dict[str, str]:
    return request.GET.dict() | {name: str(request.GET.get(name) in ("true", "1")) for name in ("all", "overdue")}


@paged_schema(VisitSerializer)
@extend_schema(methods=["POST"], request=shapes.NewVisitSerializer, responses={201: VisitSerializer(many=True)})
@api_view(["GET", "POST"])
def inspections(request: Request, project_id: UUID) -> Response:
    user = member(request)
    project = find_site(user, project_id)
    if request.method == "POST":
        user.require_role(Role.REVIEWER)
        visits = record_visit(user, project, **validated(shapes.NewVisitSerializer, request))
        return Response(VisitSerializer(visits, many=True).data, status=201)
    rows = Visit.objects.visible_to(user).filter(property__project=project)
    return paged(request, rows.select_related("inspector").prefetch_related("defects", "photos"), VisitSerializer)


@extend_schema(responses=shapes.ChecklistItemSerializer(many=True))
@api_view(["GET"])
def checklist(request: Request, project_id: UUID) -> Response:
    """What an inspection of this building goes through."""
    items = inspection_checklist(require_building(find_site(member(request), project_id).pk).properties[0])
    return Response(
        [{"item": code, "name": say(each.label), "may_not_apply": each.may_not_apply} for code, each in items.items()]
    )


@extend_schema(request={"multipart/form-data": VisitPhotoSerializer}, responses={201: VisitPhotoSerializer})
@api_view(["POST"])
def photos(request: Request, visit_id: UUID) -> Response:
    visit = get_object_or_404(Visit.objects.visible_to(member(request)), pk=visit_id)
    member(request).require_role(Role.REVIEWER)
    added = add_photo(member(request), visit, content_of(validated(VisitPhotoSerializer, request)["photo"]))
    return Response(VisitPhotoSerializer(added).data, status=201)


@extend_schema(responses={(200, "image/jpeg"): bytes})
@api_view(["GET"])
def photo(request: Request, photo_id: UUID) -> HttpResponseBase:
    return photo_of(member(request), photo_id)


@extend_schema(responses=shapes.AffectedPermitSerializer(many=True))
@api_view(["GET"])
def affected(request: Request, submission_id: UUID) -> Response:
    """The permits in force whose property this submission changes."""
    submission = get_object_or_404(Submission.objects.visible_to(member(request)), pk=submission_id)
    return Response(shapes.AffectedPermitSerializer(affected_permits(submission), many=True).data)


@extend_schema(request=shapes.MendedSerializer, responses=DefectSerializer)
@api_view(["POST"])
def mended(request: Request, defect_id: int) -> Response:
    defect = get_object_or_404(Defect.objects.visible_to(member(request)), pk=defect_id)
    member(request).require_role(Role.ENGINEER, Role.INSTALLER)
    answer = validated(shapes.MendedSerializer, request)["answer"]
    return Response(DefectSerializer(report_mended(member(request), defect, answer)).data)


@extend_schema(request=shapes.NewPermitSerializer, responses={202: DrawnUpSerializer})
@api_view(["POST"])
def permits(request: Request, project_id: UUID) -> Response:
    """Issue and sign the use permit of each property given."""
    project = find_site(member(request), project_id)
    member(request).require_role(Role.REVIEWER)
    sent = validated(shapes.NewPermitSerializer, request)
    drawn = issue_permits(confirm_password(member(request), sent["password"]), project, sent["properties"])
    return Response(DrawnUpSerializer(drawn).data, status=202)


@paged_schema(shapes.AwaitingSerializer)
@api_view(["GET"])
def awaiting(request: Request) -> Response:
    """Completed properties that have no permit yet, or have defects."""
    return paged(request, awaiting_permit(member(request)).select_related("document"), shapes.AwaitingSerializer)


@paged_schema(DutySerializer, *_DUE_FILTERS)
@api_view(["GET"])
def due(request: Request) -> Response:
    checks: Any = DueList(member(request), **DueFilterForm(_due_query(request)).filters())
    return paged(request, checks, DutySerializer)


@extend_schema(request=None, parameters=_DUE_FILTERS, responses={202: JobSerializer})
@api_view(["POST"])
def export(request: Request) -> Response:
    """The list under the same filters, as a CSV file."""
    return accepted(start_export(member(request), _due_query(request)))


@extend_schema(request=shapes.DoneSerializer, responses={201: DutySerializer})
@api_view(["POST"])
def done(request: Request, duty_id: UUID) -> Response:
    """Record a periodic check as done. The answer is the next one."""
    duty, source = find_check(member(request), duty_id)
    following = source.record_done(member(request), duty, **validated(shapes.DoneSerializer, request))
    return Response(DutySerializer(following).data, status=201)


urlpatterns = [
    path("projects/<uuid:project_id>/inspections/", inspections, name="inspections"),
    path("projects/<uuid:project_id>/permits/", permits, name="permits"),
    path("defects/<int:defect_id>/mended/", mended, name="defect-mended"),
    path("awaiting-permit/", awaiting, name="awaiting-permit"),
    path("due/", due, name="due"),
    path("due/<uuid:duty_id>/done/", done, name="duty-done"),
    path("due/export/", export, name="due-export"),
    path("projects/<uuid:project_id>/inspections/checklist/", checklist, name="inspection-checklist"),
    path("inspections/<uuid:visit_id>/photos/", photos, name="inspection-photos"),
    path("inspection-photos/<uuid:photo_id>/", photo, name="inspection-photo"),
    path("submissions/<uuid:submission_id>/affected-permits/", affected, name="affected-permits"),
    *booking_api.urlpatterns,
]
