from functools import partial

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.engine.rules import GR_2003, parse_rule_set, rule_set_doubts
from apps.jobs.api import JobSerializer, accepted
from apps.jobs.deferring import deferred_if
from apps.projects.exchange.sizes import is_large_file
from apps.projects.exchange.uploads import dialogue_of
from apps.reviews import rule_sets
from apps.reviews.jobs import try_rules
from apps.reviews.serializers import (
    CopyRulesSerializer,
    PublishedRulesSerializer,
    RuleFileSerializer,
    RulesDraftSerializer,
    RulesVersionSerializer,
)
from apps.reviews.views.rules import file_of, find_rules, rules_of
from apps.sheets.rule_sets import import_rule_set
from apps.web.language import current_language, say
from apps.web.rest import paged, paged_schema, validated
from apps.web.uploads import content_of


@paged_schema(PublishedRulesSerializer, operation_id="rule_sets_list")
@api_view(["GET"])
def published(request: Request) -> Response:
    """A utility's highest version is the one in force; with none, `gr-2003` is."""
    rows = rule_sets.published_for(member(request)).defer("content").order_by("-id")
    return paged(request, rows, PublishedRulesSerializer)


@extend_schema(responses=OpenApiTypes.OBJECT)
@api_view(["GET"])
def shipped(request: Request) -> Response:
    return Response(GR_2003.to_dict())


@extend_schema(responses=OpenApiTypes.OBJECT)
@api_view(["GET"])
def content(request: Request, rules_id: int) -> Response:
    return Response(get_object_or_404(rule_sets.published_for(member(request)), pk=rules_id).content)


@extend_schema(methods=["GET", "PUT"], request=RulesDraftSerializer, responses=RulesDraftSerializer)
@extend_schema(methods=["POST"], request=CopyRulesSerializer, responses={201: RulesDraftSerializer})
@extend_schema(methods=["DELETE"], responses={204: None})
@api_view(["GET", "POST", "PUT", "DELETE"])
def draft(request: Request) -> Response:
    """The rule set that is being edited. POST starts it as a copy."""
    user = member(request)
    user.require_role(*rule_sets.EDITORS)
    if request.method == "POST":
        asked = validated(CopyRulesSerializer, request)
        original = find_rules(user, asked["original"])
        started = rule_sets.start_2012(user) if asked["starter"] else rule_sets.copy_rules(user, original)
        return Response(RulesDraftSerializer(started).data, status=201)
    if request.method == "DELETE":
        rule_sets.discard_rules(user)
        return Response(status=204)
    if request.method == "PUT":
        sent = validated(RulesDraftSerializer, request)
        rule_sets.save_rules(user, sent["content"], sent["version"])
    return Response(RulesDraftSerializer(rule_sets.draft_of(user)).data)


@extend_schema(request=None, responses={202: JobSerializer})
@api_view(["POST"])
def effect(request: Request) -> Response:
    """Starts the job whose result lists the undecided submissions that the draft would give another verdict."""
    return accepted(try_rules(member(request)))


@extend_schema(request=RulesVersionSerializer, responses={201: PublishedRulesSerializer})
@api_view(["POST"])
def publish(request: Request) -> Response:
    row = rule_sets.publish_rules(member(request), validated(RulesVersionSerializer, request)["version"])
    return Response(PublishedRulesSerializer(row).data, status=201)


@extend_schema(responses=OpenApiTypes.OBJECT)
@api_view(["GET"])
def check(request: Request) -> Response:
    """`faults` stop the draft from being published. `doubts`, its tables' gaps and dead rows, do not."""
    rules = parse_rule_set(rule_sets.draft_of(member(request)).content)
    found = {"faults": rule_sets.publishing_faults(rules), "doubts": rule_set_doubts(rules)}
    return Response({name: [each.to_dict(current_language()) for each in listed] for name, listed in found.items()})


@extend_schema(request={"multipart/form-data": RuleFileSerializer}, responses={201: OpenApiTypes.OBJECT})
@api_view(["POST"])
@deferred_if(is_large_file)
def import_file(request: Request) -> Response:
    """Makes a JSON file or a workbook the draft. The answer is the draft, with `notes` on what was left unread."""
    user = member(request)
    user.require_role(*rule_sets.EDITORS)
    sent = validated(RuleFileSerializer, request)
    rules, notes = import_rule_set(
        sent["file"].name, content_of(sent["file"]), sent.get("decimal_mark"), dialogue_of(user, sent)
    )
    imported = rule_sets.import_rules(user, rules, sent.get("version"))
    return Response({**RulesDraftSerializer(imported).data, "notes": list(map(say, notes))}, status=201)


_file_schema = partial(extend_schema, responses={(200, "application/octet-stream"): bytes})


@_file_schema(operation_id="rule_sets_shipped_file")
@api_view(["GET"])
def shipped_file(request: Request, ending: str) -> HttpResponse:
    """The ending is `json` or `xlsx`."""
    return file_of(GR_2003, ending)


@_file_schema(operation_id="rule_sets_file")
@api_view(["GET"])
def published_file(request: Request, rules_id: int, ending: str) -> HttpResponse:
    return file_of(rules_of(find_rules(member(request), rules_id)), ending)


@_file_schema(operation_id="rule_sets_draft_file")
@api_view(["GET"])
def draft_file(request: Request, ending: str) -> HttpResponse:
    return file_of(parse_rule_set(rule_sets.draft_of(member(request)).content), ending)
