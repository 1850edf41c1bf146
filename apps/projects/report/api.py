from uuid import UUID

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.accounts.models import Role
from apps.engine.study.own_text import MAX_LENGTH, MODES, SECTIONS
from apps.engine.text import LANGUAGES
from apps.jobs.api import JobSerializer, accepted
from apps.projects.drafts import result_of
from apps.projects.views import find_project
from apps.web.rest import validated

from .jobs import request_report
from .own_text import save_standard, save_text, standard_of, text_of


class ReportSerializer(serializers.Serializer):
    language = serializers.ChoiceField(LANGUAGES, default="el")


@extend_schema(request=ReportSerializer, responses={202: JobSerializer})
@api_view(["POST"])
def report(request: Request, project_id: UUID) -> Response:
    """Start the draft's report. If the study has not changed, the answer is the earlier job, with its file."""
    user = member(request)
    project = find_project(user, project_id)
    language = validated(ReportSerializer, request)["language"]
    return accepted(request_report(user, project, result_of(project), language))


class OwnTextSerializer(serializers.Serializer):
    section = serializers.ChoiceField(list(SECTIONS))
    text = serializers.CharField(max_length=MAX_LENGTH, help_text="Names such as {supply} print the study's figures.")
    mode = serializers.ChoiceField(list(MODES), default="add")


class OwnTextsSerializer(serializers.Serializer):
    sections = serializers.ListField(child=OwnTextSerializer(), max_length=len(SECTIONS))


@extend_schema(request=OwnTextsSerializer, responses=OwnTextsSerializer)
@api_view(["GET", "PUT"])
def own_text(request: Request, project_id: UUID) -> Response:
    """The designer's own text in the draft's technical description."""
    user = member(request)
    project = find_project(user, project_id)
    if request.method == "PUT":
        save_text(user, project, _sent(request))
    return Response({"sections": text_of(project)})


@extend_schema(request=OwnTextsSerializer, responses=OwnTextsSerializer)
@api_view(["GET", "PUT"])
def standard_text(request: Request) -> Response:
    """The firm's standard text, which each new project starts with."""
    user = member(request)
    user.require_role(Role.ENGINEER)
    if request.method == "PUT":
        save_standard(user, _sent(request))
    return Response({"sections": standard_of(user.organisation)})


def _sent(request: Request) -> list[dict[str, str]]:
    return [dict(each) for each in validated(OwnTextsSerializer, request)["sections"]]


urlpatterns = [
    path("projects/<uuid:project_id>/report/", report, name="project-report"),
    path("projects/<uuid:project_id>/report/text/", own_text, name="project-report-text"),
    path("report/standard-text/", standard_text, name="report-standard-text"),
]
