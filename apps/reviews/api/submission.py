from uuid import UUID

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.accounts.models import Role
from apps.accounts.serializers import LogEntrySerializer
from apps.documents.consent import confirm_password
from apps.engine.inputs import refusal
from apps.reviews import reviewing, serializers, submitting
from apps.reviews.dossier import Dossier
from apps.reviews.places import Place
from apps.reviews.serializers import SubmissionSerializer
from apps.reviews.views.submission import find_point, find_submission, timeline_of
from apps.web.rest import paged, paged_schema, validated


@extend_schema(responses=SubmissionSerializer)
@api_view(["GET"])
def detail(request: Request, submission_id: UUID) -> Response:
    return Response(SubmissionSerializer(find_submission(member(request), submission_id)).data)


@extend_schema(responses=OpenApiTypes.OBJECT)
@api_view(["GET"])
def study(request: Request, submission_id: UUID) -> Response:
    """The frozen study, with its rule set and no prices."""
    return Response(find_submission(member(request), submission_id).revision.document)


@extend_schema(responses=OpenApiTypes.OBJECT)
@api_view(["GET"])
def result(request: Request, submission_id: UUID) -> Response:
    """The result as it was frozen, with its messages in English."""
    return Response(find_submission(member(request), submission_id).revision.result)


@extend_schema(responses=serializers.ReviewSerializer)
@api_view(["GET"])
def review(request: Request, submission_id: UUID) -> Response:
    """What is unusual, what changed since the last decision, the points and their answers, and the attachments."""
    user = member(request)
    return Response(serializers.ReviewSerializer(Dossier(find_submission(user, submission_id), user)).data)


@paged_schema(LogEntrySerializer)
@api_view(["GET"])
def timeline(request: Request, submission_id: UUID) -> Response:
    user = member(request)
    return paged(request, timeline_of(user, find_submission(user, submission_id)), LogEntrySerializer)


@extend_schema(request=None, responses=SubmissionSerializer)
@api_view(["POST"])
def take(request: Request, submission_id: UUID) -> Response:
    submission = find_submission(member(request), submission_id)
    reviewing.take(member(request), submission)
    return Response(SubmissionSerializer(submission).data)


@extend_schema(request=serializers.AssignmentSerializer, responses=SubmissionSerializer)
@api_view(["POST"])
def assign(request: Request, submission_id: UUID) -> Response:
    user = member(request)
    submission = find_submission(user, submission_id)
    user.require_role(Role.ADMIN, Role.REVIEWER)
    chosen = validated(serializers.AssignmentSerializer, request)["reviewer"]
    people = {each.pk: each for each in user.organisation.people()}
    if chosen is not None and chosen not in people:
        raise refusal("not-a-reviewer", reviewing.NOT_A_REVIEWER, "reviewer")
    reviewing.assign(user, submission, people.get(chosen))
    return Response(SubmissionSerializer(submission).data)


@extend_schema(request=serializers.NewPointSerializer, responses={201: serializers.PointSerializer})
@api_view(["POST"])
def add_point(request: Request, submission_id: UUID) -> Response:
    """The firm gets it with the decision."""
    submission = find_submission(member(request), submission_id)
    sent = validated(serializers.NewPointSerializer, request)
    text = sent.pop("text")
    point = reviewing.add_point(member(request), submission, Place(**sent), text)
    return Response(serializers.PointSerializer(point).data, status=201)


@extend_schema(responses={204: None})
@api_view(["DELETE"])
def remove_point(request: Request, point_id: int) -> Response:
    reviewing.remove_point(member(request), find_point(member(request), point_id))
    return Response(status=204)


@extend_schema(request=serializers.ApprovalSerializer, responses=SubmissionSerializer)
@api_view(["POST"])
def approve(request: Request, submission_id: UUID) -> Response:
    """It signs the report, and the note as the approval's conditions. Each broken rule needs a reason."""
    user = member(request)
    submission = find_submission(user, submission_id)
    user.require_role(Role.REVIEWER)
    sent = validated(serializers.ApprovalSerializer, request)
    reviewing.approve(confirm_password(user, sent["password"]), submission, sent["note"], sent["accepted"])
    return Response(SubmissionSerializer(submission).data)


@extend_schema(request=serializers.DecisionNoteSerializer, responses=SubmissionSerializer)
@api_view(["POST"])
def reject(request: Request, submission_id: UUID) -> Response:
    submission = find_submission(member(request), submission_id)
    reviewing.reject(member(request), submission, **validated(serializers.DecisionNoteSerializer, request))
    return Response(SubmissionSerializer(submission).data)


@extend_schema(request=serializers.DecisionNoteSerializer, responses=SubmissionSerializer)
@api_view(["POST"])
def ask_for_changes(request: Request, submission_id: UUID) -> Response:
    """It needs a pinned point or a note."""
    submission = find_submission(member(request), submission_id)
    reviewing.ask_for_changes(member(request), submission, **validated(serializers.DecisionNoteSerializer, request))
    return Response(SubmissionSerializer(submission).data)


@extend_schema(request=None, responses=SubmissionSerializer)
@api_view(["POST"])
def withdraw(request: Request, submission_id: UUID) -> Response:
    submission = find_submission(member(request), submission_id)
    submitting.withdraw(member(request), submission)
    return Response(SubmissionSerializer(submission).data)
