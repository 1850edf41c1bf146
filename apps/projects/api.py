from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.accounts.models import LogEntry
from apps.accounts.serializers import LogEntrySerializer
from apps.engine import StudyError, calculate, parse_study, study_schema
from apps.web.language import current_language
from apps.web.rest import paged, paged_schema, validated

from . import acts
from .drafts import result_of, save_draft, study_document
from .models import Project
from .serializers import CopySerializer, DraftSerializer, NewProjectSerializer, ProjectSerializer, PropertySerializer
from .views import find_project


@extend_schema(request=OpenApiTypes.OBJECT, responses=OpenApiTypes.OBJECT)
@api_view(["POST"])
def calculate_study(request: Request) -> Response:
    """Calculate the study in the body, and store nothing."""
    return Response(calculate(parse_study(request.data)).to_dict(current_language()))


@extend_schema(responses=OpenApiTypes.OBJECT)
@api_view(["GET"])
@permission_classes([AllowAny])
def schema_of_study(request: Request) -> Response:
    """The JSON Schema of a study."""
    return Response(study_schema())


@paged_schema(ProjectSerializer, OpenApiParameter("q", description="Words to find."), operation_id="projects_list")
@extend_schema(methods=["POST"], request=NewProjectSerializer, responses={201: ProjectSerializer})
@api_view(["GET", "POST"])
def projects(request: Request) -> Response:
    user = member(request)
    if request.method == "POST":
        project = acts.create_project(user, **validated(NewProjectSerializer, request))
        return Response(ProjectSerializer(project).data, status=201)
    return paged(request, Project.objects.visible_to(user).search(request.GET.get("q", "")), ProjectSerializer)


@extend_schema(methods=["GET", "PATCH"], request=ProjectSerializer, responses=ProjectSerializer)
@extend_schema(methods=["DELETE"], responses={204: None})
@api_view(["GET", "PATCH", "DELETE"])
def project_detail(request: Request, project_id: UUID) -> Response:
    user = member(request)
    project = find_project(user, project_id)
    if request.method == "DELETE":
        acts.delete_project(user, project)
        return Response(status=204)
    if request.method == "PATCH":
        acts.update_project(user, project, **validated(ProjectSerializer, request, partial=True))
    return Response(ProjectSerializer(project).data)


@extend_schema(request=None, responses=ProjectSerializer)
@api_view(["POST"])
def archive(request: Request, project_id: UUID, archived: bool) -> Response:
    project = find_project(member(request), project_id)
    acts.set_archived(member(request), project, archived)
    return Response(ProjectSerializer(project).data)


@extend_schema(request=CopySerializer, responses={201: ProjectSerializer})
@api_view(["POST"])
def copy(request: Request, project_id: UUID) -> Response:
    """A new project with the same draft, and no consumer, signature, test or approval."""
    user = member(request)
    copied = acts.copy_project(user, find_project(user, project_id), **validated(CopySerializer, request))
    return Response(ProjectSerializer(copied).data, status=201)


@extend_schema(request=DraftSerializer, responses=DraftSerializer)
@api_view(["GET", "PUT"])
def draft(request: Request, project_id: UUID) -> Response:
    """The draft. An unfinished one is saved too, and `faults` says what it lacks. A stale version gets 409."""
    project = find_project(member(request), project_id)
    if request.method == "PUT":
        sent = validated(DraftSerializer, request)
        save_draft(member(request), project, sent["study"], sent["version"])
    faults: list[dict[str, Any]] = []
    try:
        result_of(project)
    except StudyError as error:
        faults = [fault.to_dict(current_language()) for fault in error.faults]
    return Response({"version": project.draft.version, "study": study_document(project), "faults": faults})


@extend_schema(responses=OpenApiTypes.OBJECT)
@api_view(["GET"])
def result(request: Request, project_id: UUID) -> Response:
    """The draft's result, or 400 with what it lacks."""
    return Response(result_of(find_project(member(request), project_id)).to_dict(current_language()))


@extend_schema(responses=PropertySerializer(many=True))
@api_view(["GET"])
def properties(request: Request, project_id: UUID) -> Response:
    return Response(PropertySerializer(find_project(member(request), project_id).properties.in_draft(), many=True).data)


@extend_schema(request=PropertySerializer, responses=PropertySerializer)
@api_view(["PATCH"])
def property_detail(request: Request, project_id: UUID, property_id: UUID) -> Response:
    project = find_project(member(request), project_id)
    row = get_object_or_404(project.properties, pk=property_id)
    acts.update_properties(member(request), project, {row: validated(PropertySerializer, request, partial=True)})
    row.refresh_from_db()
    return Response(PropertySerializer(row).data)


@paged_schema(LogEntrySerializer)
@api_view(["GET"])
def timeline(request: Request, project_id: UUID) -> Response:
    project = find_project(member(request), project_id)
    entries = LogEntry.objects.visible_to(member(request)).filter(project_id=project.pk).select_related("actor")
    return paged(request, entries, LogEntrySerializer)


urlpatterns = [
    path("calculate/", calculate_study, name="calculate"),
    path("study-schema/", schema_of_study, name="study-schema"),
    path("projects/", projects, name="projects"),
    path("projects/<uuid:project_id>/", project_detail, name="project"),
    path("projects/<uuid:project_id>/archive/", archive, {"archived": True}, name="project-archive"),
    path("projects/<uuid:project_id>/restore/", archive, {"archived": False}, name="project-restore"),
    path("projects/<uuid:project_id>/copy/", copy, name="project-copy"),
    path("projects/<uuid:project_id>/study/", draft, name="project-study"),
    path("projects/<uuid:project_id>/result/", result, name="project-result"),
    path("projects/<uuid:project_id>/timeline/", timeline, name="project-timeline"),
    path("projects/<uuid:project_id>/properties/", properties, name="project-properties"),
    path("projects/<uuid:project_id>/properties/<uuid:property_id>/", property_detail, name="project-property"),
]
