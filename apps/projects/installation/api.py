from typing import Any, get_args
from uuid import UUID

from django.db import transaction
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.engine.installation import Check
from apps.engine.installation.questions import fact_of
from apps.engine.results import NetworkResult
from apps.projects.drafts import result_of
from apps.projects.views import find_project
from apps.web.language import current_language, say
from apps.web.rest import validated

from .acts import Act, act_on
from .answers import Place, state_facts
from .standard import keep_as_standard, own_standard, state_standard


class FactsSerializer(serializers.Serializer):
    network = serializers.CharField(required=False, help_text="A network's id. Without it: the whole building.")
    appliance = serializers.CharField(required=False, help_text="The id of one of that network's appliances.")
    room = serializers.CharField(
        required=False, max_length=200, help_text="The name of a room of that network; without one, of a common room."
    )
    act = serializers.ChoiceField(get_args(Act), required=False, help_text="Done before `facts` are set.")
    facts = serializers.DictField(
        required=False, help_text="Fields of `installation`, of an appliance's `placement`, or of a room; null clears."
    )

    def validate(self, sent: dict[str, Any]) -> dict[str, Any]:
        if "appliance" in sent and "network" not in sent:
            raise serializers.ValidationError({"network": _("Name the appliance's network too.")})
        if "appliance" in sent and "room" in sent:
            raise serializers.ValidationError({"room": _("Name an appliance or a room, not both.")})
        if "act" not in sent and "facts" not in sent:
            raise serializers.ValidationError({"facts": self.fields["facts"].error_messages["required"]}, "required")
        return sent


@extend_schema(request=FactsSerializer, responses=OpenApiTypes.OBJECT)
@api_view(["GET", "PATCH"])
def installation(request: Request, project_id: UUID) -> Response:
    """The checklist: for each network the facts that apply, each rule's outcome, and the findings."""
    project = find_project(member(request), project_id)
    if request.method == "PATCH":
        sent = validated(FactsSerializer, request)
        # A draft whose pipes are unfinished answers 400, and then must not have changed.
        with transaction.atomic():
            place = Place(sent.get("network"), sent.get("appliance"), sent.get("room"))
            if "act" in sent:
                act_on(member(request), project, place, sent["act"])
            if "facts" in sent:
                state_facts(member(request), project, {place: sent["facts"]})
            result = result_of(project)
    else:
        result = result_of(project)
    questions = {
        fact_of(code, each): {"question": say(each.label), "answer": each.answer, "unit": each.unit}
        for code, each in result.study.rules_in_force.questions.items()
    }
    networks = list(map(_network, result.networks))
    return Response({"verdict": result.verdict, "networks": networks, "questions": questions})


def _network(result: NetworkResult) -> dict[str, Any]:
    inspection = result.inspection
    asked = {position: survey.asked for survey in inspection.of_appliances for position in survey.appliances}
    proposed = {room.space.ref: room.proposed for room in inspection.of_rooms}
    return {
        "id": result.network.id,
        "name": result.name,
        "verdict": result.verdict,
        "meter_size": result.meter_size,
        "facts": inspection.facts.to_dict(),
        "asked": inspection.asked,
        "appliances": [
            {"id": each.id, "node": each.node, "facts": each.to_dict().get("placement", {}), "asked": asked[position]}
            for position, each in enumerate(result.network.appliances)
        ],
        "rooms": [
            {"common": each.ref.common, "facts": each.room.to_dict(), "asked": sorted(each.asked)}
            | {"proposed_openings": [opening.to_dict() for opening in proposed.get(each.ref, ())]}
            for each in inspection.spaces
        ],
        "checks": [_check(result, check) for check in inspection.checks],
        "findings": [finding.to_dict(current_language()) for finding in result.findings],
    }


def _check(result: NetworkResult, check: Check) -> dict[str, Any]:
    return {
        "rule": check.rule.code,
        "state": check.state,
        "demand": say(check.demand),
        "fact": check.fact,
        "room": check.room and check.room.name,
        "value": check.value,
        "limit": check.limit,
        "appliances": [result.network.appliances[position].id for position in check.appliances],
    }


class StandardSerializer(serializers.Serializer):
    facts = serializers.DictField(required=False, help_text="As for a study's `installation`; null clears.")
    margin_percent = serializers.FloatField(required=False, help_text="For sizes that are automatic.")
    appliances = serializers.DictField(read_only=True, help_text="By kind: the usual model's `figures` and `facts`.")


@extend_schema(request=StandardSerializer, responses=StandardSerializer)
@api_view(["GET", "PATCH"])
def standard(request: Request) -> Response:
    """How the firm builds. To confirm it in a study, send its `facts` to that study's installation."""
    if request.method == "PATCH":
        state_standard(member(request), **validated(StandardSerializer, request))
    return Response(StandardSerializer(own_standard(member(request))).data)


@extend_schema(request=None, responses=StandardSerializer)
@api_view(["POST"])
def keep_standard(request: Request, project_id: UUID) -> Response:
    """Make this study's way of building, and its models, the firm's standard."""
    user = member(request)
    return Response(StandardSerializer(keep_as_standard(user, find_project(user, project_id))).data)


urlpatterns = [
    path("projects/<uuid:project_id>/installation/", installation, name="project-installation"),
    path("projects/<uuid:project_id>/installation/keep/", keep_standard, name="project-keep-standard"),
    path("standard/", standard, name="standard"),
]
