from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.accounts.models import Organisation, Role
from apps.engine.text import LANGUAGES, Language
from apps.jobs.deferring import deferred_if
from apps.projects.drafts import require_writer
from apps.projects.models import Project
from apps.projects.serializers import ProjectSerializer, StudyField, UtilityField
from apps.projects.views import find_project
from apps.sheets import XLSX_TYPE, Dialogue
from apps.sheets.studies import Imported, blank_workbook
from apps.web.language import as_language, say
from apps.web.rest import validated
from apps.web.storage import download
from apps.web.uploads import content_of

from . import acts
from .exports import EXPORTS, download_export, export
from .models import forget_answers, kept_answers
from .preview import Preview, preview_of, read_for
from .sizes import is_large_file, is_large_import, is_large_project
from .uploads import ImportSerializer, UploadSerializer, dialogue_of, keep_if_asked

A_FILE = {(200, "application/octet-stream"): bytes}
LANG = OpenApiParameter("lang", enum=LANGUAGES, description="With none, English, and field names in a CSV table.")


class StudyImportSerializer(ImportSerializer):
    utility = UtilityField(required=False, allow_null=True, pk_field=serializers.UUIDField())


class DraftImportSerializer(ImportSerializer):
    version = serializers.IntegerField(min_value=0, help_text="The version of the draft that the file replaces.")


class ConversionSerializer(UploadSerializer):
    to = serializers.ChoiceField(list(EXPORTS))


class ComparisonSerializer(serializers.Serializer):
    network = serializers.CharField()
    segment = serializers.CharField()
    figure = serializers.CharField(help_text="A field of a segment's result.")
    theirs = serializers.FloatField()
    ours = serializers.FloatField()
    differs = serializers.BooleanField()


class KeptAnswersSerializer(serializers.Serializer):
    answers = serializers.DictField(child=serializers.CharField())


class ImportedSerializer(serializers.Serializer):
    project = ProjectSerializer(allow_null=True)
    study = StudyField()
    verdict = serializers.CharField(allow_null=True, help_text="Null until the study can be calculated.")
    notes = serializers.ListField(child=serializers.CharField(), help_text="What was assumed or left unread.")
    comparison = ComparisonSerializer(many=True, help_text="The sheet's own results beside Aerio's.")


def asked_language(request: Request) -> Language | None:
    return as_language(request.GET["lang"], "en") if request.GET.get("lang") else None


def _read(sent: dict[str, Any], dialogue: Dialogue, utility: Organisation | Project | None = None) -> Imported:
    return read_for(utility, sent["file"].name, content_of(sent["file"]), sent.get("decimal_mark"), dialogue)


def _answer(preview: Preview, project: Project | None, status: int = 200) -> Response:
    verdict, notes = preview.result and preview.result.verdict, list(map(say, preview.notes))
    answer = {
        "project": project,
        "study": preview.study.to_dict(),
        "verdict": verdict,
        "notes": notes,
        "comparison": preview.comparison,
    }
    return Response(ImportedSerializer(answer).data, status=status)


@extend_schema(request=StudyImportSerializer, responses={200: ImportedSerializer, 201: ImportedSerializer})
@api_view(["POST"])
@parser_classes([MultiPartParser])
@deferred_if(is_large_import)
def import_new(request: Request) -> Response:
    """Make a project of a .json, .csv or .xlsx file. A fault in a table has its `sheet`, `row` and `column`."""
    member(request).require_role(Role.ENGINEER, Role.INSTALLER)
    sent = validated(StudyImportSerializer, request)
    dialogue = dialogue_of(member(request), sent)
    preview = preview_of(_read(sent, dialogue, sent.get("utility")), sent.get("utility"))
    if sent["preview"]:
        return _answer(preview, None)
    project = acts.import_as_project(member(request), preview.study, sent["file"].name, sent.get("utility"))
    keep_if_asked(member(request), sent, dialogue)
    return _answer(preview, project, 201)


@extend_schema(request=DraftImportSerializer, responses=ImportedSerializer, operation_id="projects_import_draft")
@api_view(["POST"])
@parser_classes([MultiPartParser])
@deferred_if(is_large_import)
def import_into(request: Request, project_id: UUID) -> Response:
    """Replace the draft with a file's study. A stale version gets 409."""
    project = find_project(member(request), project_id)
    require_writer(member(request), project)
    sent = validated(DraftImportSerializer, request)
    dialogue = dialogue_of(member(request), sent)
    preview = preview_of(_read(sent, dialogue, project), project)
    if not sent["preview"]:
        acts.replace_draft(member(request), project, preview.study, sent["version"])
        keep_if_asked(member(request), sent, dialogue)
    return _answer(preview, project)


@extend_schema(
    parameters=[LANG, OpenApiParameter("name", location=OpenApiParameter.PATH, enum=list(EXPORTS))], responses=A_FILE
)
@api_view(["GET"])
@deferred_if(is_large_project)
def export_study(request: Request, project_id: UUID, name: str) -> HttpResponse:
    project = find_project(member(request), project_id)
    if name not in EXPORTS:
        raise Http404
    return download_export(project, name, asked_language(request))


@extend_schema(request=ConversionSerializer, parameters=[LANG], responses=A_FILE)
@api_view(["POST"])
@parser_classes([MultiPartParser])
@deferred_if(is_large_file)
def convert(request: Request) -> HttpResponse:
    """Turn a study file into another kind of file, and store nothing."""
    sent = validated(ConversionSerializer, request)
    study = _read(sent, dialogue_of(member(request), sent)).study
    return download(export(study, sent["to"], asked_language(request)), sent["to"], EXPORTS[sent["to"]])


@extend_schema(parameters=[LANG], responses=A_FILE)
@api_view(["GET"])
def blank(request: Request) -> HttpResponse:
    """A study workbook to fill in."""
    return download(blank_workbook(asked_language(request) or "en"), "aerio-study.xlsx", XLSX_TYPE)


@extend_schema(methods=["GET"], responses=KeptAnswersSerializer)
@extend_schema(methods=["DELETE"], responses={204: None})
@api_view(["GET", "DELETE"])
def answers(request: Request) -> Response:
    """What the firm's own headings and words mean. An import adds to them with `keep_answers`."""
    member(request).require_role(Role.ENGINEER, Role.INSTALLER)
    if request.method == "DELETE":
        forget_answers(member(request))
        return Response(status=204)
    return Response({"answers": kept_answers(member(request))})


urlpatterns = [
    path("import-answers/", answers, name="import-answers"),
    path("convert/", convert, name="convert"),
    path("blank-workbook/", blank, name="blank-workbook"),
    path("projects/import/", import_new, name="projects-import"),
    path("projects/<uuid:project_id>/import/", import_into, name="project-import"),
    path("projects/<uuid:project_id>/export/<str:name>", export_study, name="project-export"),
]
