from uuid import UUID

from django.http.response import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.accounts.models import Role
from apps.documents.consent import confirm_password
from apps.projects.drafts import require_writer, result_of
from apps.projects.views import find_project
from apps.reviews import attachments, serializers, submitting
from apps.reviews.models import Attachment, Submission
from apps.reviews.reasons import shortfalls
from apps.reviews.views.firm import file_of, find_attachment
from apps.reviews.views.submission import find_point
from apps.reviews.wanted import wanted_attachments
from apps.web.rest import paged, paged_schema, validated


@extend_schema(responses=serializers.PreparationSerializer)
@api_view(["GET"])
def preparation(request: Request, project_id: UUID) -> Response:
    """What a submission of the draft would need: a reason for each error or open fact, and an answer to each point."""
    project = find_project(member(request), project_id)
    result = result_of(project)
    needs = {
        "version": project.draft.version,
        "rules": result.study.rules,
        "verdict": result.verdict,
        "needs_reason": [each.to_dict() | {"offered": each.offered} for each in shortfalls(result)],
        "wanted_attachments": wanted_attachments(project),
        "needs_answer": submitting.open_points(project),
        "failing_calculations": submitting.failing_annexes(project),
    }
    return Response(serializers.PreparationSerializer(needs).data)


@paged_schema(serializers.SubmissionSerializer)
@extend_schema(
    methods=["POST"], request=serializers.SubmitSerializer, responses={201: serializers.SubmissionSerializer}
)
@api_view(["GET", "POST"])
def submissions(request: Request, project_id: UUID) -> Response:
    """The project's submissions. POST freezes the draft, signs its report and gives it a protocol number."""
    user = member(request)
    project = find_project(user, project_id)
    if request.method == "GET":
        return paged(request, Submission.objects.filter(project=project).listed(), serializers.SubmissionSerializer)
    user.require_role(Role.ENGINEER)
    sent = validated(serializers.SubmitSerializer, request)
    submission = submitting.submit(confirm_password(user, sent.pop("password")), project, **sent)
    return Response(serializers.SubmissionSerializer(submission).data, status=201)


@extend_schema(methods=["GET"], responses=serializers.AttachmentSerializer(many=True))
@extend_schema(
    methods=["POST"],
    request={"multipart/form-data": serializers.NewAttachmentSerializer},
    responses={201: serializers.AttachmentSerializer},
)
@api_view(["GET", "POST"])
def attachment_list(request: Request, project_id: UUID) -> Response:
    """The files that go with the next submission."""
    user = member(request)
    project = find_project(user, project_id)
    if request.method == "GET":
        current = Attachment.objects.current().filter(project=project)
        return Response(serializers.AttachmentSerializer(current, many=True).data)
    require_writer(user, project)
    sent = validated(serializers.NewAttachmentSerializer, request)
    added = attachments.attach(user, project, sent["file"], sent["purpose"])
    return Response(serializers.AttachmentSerializer(added).data, status=201)


@extend_schema(methods=["GET"], responses={(200, "application/octet-stream"): bytes})
@extend_schema(methods=["DELETE"], responses={204: None})
@api_view(["GET", "DELETE"])
def attachment(request: Request, attachment_id: UUID) -> HttpResponseBase:
    """The file itself. DELETE leaves it out of the next submission."""
    found = find_attachment(member(request), attachment_id)
    if request.method == "GET":
        return file_of(found)
    attachments.detach(member(request), found)
    return Response(status=204)


@extend_schema(request=serializers.AnswerSerializer, responses=serializers.OpenPointSerializer)
@api_view(["PUT"])
def answer(request: Request, point_id: int) -> Response:
    """The utility sees the answer with the next submission."""
    user = member(request)
    point = find_point(user, point_id)
    words = validated(serializers.AnswerSerializer, request)["answer"]
    submitting.answer_points(user, point.submission.project, {point.pk: words})
    point.refresh_from_db()
    return Response(serializers.OpenPointSerializer(point).data)
