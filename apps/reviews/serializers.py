from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.accounts.models import User
from apps.documents.serializers import PasswordSerializer
from apps.engine.rules.starter import STARTER
from apps.engine.text import Text
from apps.projects.exchange.uploads import UploadSerializer
from apps.projects.models import PublishedRules
from apps.projects.serializers import StudyField
from apps.web.language import say

from .models import LONGEST_TEXT, Attachment, Point, Submission


class WordsField(serializers.CharField):
    """A Text, in the reader's language."""

    def to_representation(self, value: Any) -> str:
        return say(value if isinstance(value, Text) else Text(**value))


def _text(**options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=LONGEST_TEXT, allow_blank=True, **options)


def _place_id(**options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=200, allow_blank=True, default="", **options)


class PersonSerializer(serializers.ModelSerializer):
    class Meta:
        model = User
        fields = ["id", "name"]


class AttachmentSerializer(serializers.ModelSerializer):
    url = serializers.SerializerMethodField()

    class Meta:
        model = Attachment
        fields = ["id", "name", "content_type", "size", "sha256", "url", "purpose"]

    def get_url(self, attachment: Attachment) -> str:
        return reverse("api:attachment", args=[attachment.pk])


class NewAttachmentSerializer(serializers.Serializer):
    file = serializers.FileField()
    purpose = serializers.CharField(default="", allow_blank=True, help_text="A code from `wanted_attachments`.")


class WantedSerializer(serializers.Serializer):
    code = serializers.CharField()
    name = WordsField(source="label")
    required = serializers.BooleanField()  # type: ignore[assignment]
    attached = serializers.BooleanField()


class SubmissionSerializer(serializers.ModelSerializer):
    number = serializers.CharField(help_text="The protocol number.")
    state = serializers.CharField(help_text=", ".join(Submission.State.values))
    firm = serializers.CharField()
    submitted_by = PersonSerializer()
    assignee = PersonSerializer(allow_null=True)
    decided_by = PersonSerializer(allow_null=True)
    days_waited = serializers.IntegerField()

    class Meta:
        model = Submission
        fields = [
            "id", "number", "state", "project", "name", "address", "property_count", "verdict", "firm", "note",
            "submitted_by", "submitted_at", "assignee", "days_waited", "decision_note", "decided_by", "decided_at",
            "previous", "report",
        ]  # fmt: skip


class PlaceSerializer(serializers.Serializer):
    network_id = _place_id(help_text="Blank for the whole study.")
    segment_id = _place_id()
    appliance_id = _place_id()


class NewPointSerializer(PlaceSerializer):
    text = serializers.CharField(max_length=LONGEST_TEXT)


class PointSerializer(serializers.ModelSerializer):
    place_name = WordsField()

    class Meta:
        model = Point
        fields = ["id", "network_id", "segment_id", "appliance_id", "place_name", "text"]


class OpenPointSerializer(PointSerializer):
    answer = serializers.CharField(source="draft_answer")

    class Meta(PointSerializer.Meta):
        fields = [*PointSerializer.Meta.fields, "answer"]


class AnswerSerializer(serializers.Serializer):
    answer = _text()


class AnsweredPointSerializer(AnswerSerializer):
    point = PointSerializer()


class ShortfallSerializer(serializers.Serializer):
    key = serializers.CharField()
    network_id = serializers.CharField()
    network = serializers.CharField()
    rule = serializers.CharField()
    severity = serializers.CharField()
    message = WordsField()


class ReasonSerializer(ShortfallSerializer):
    reason = serializers.CharField()


class NeedsReasonSerializer(ShortfallSerializer):
    offered = serializers.CharField(help_text="The engineer's own text in the study. Send it, if it is the reason.")


class TodaySerializer(serializers.Serializer):
    verdict = serializers.CharField()
    baseline = serializers.CharField()
    findings = ShortfallSerializer(many=True, help_text="The errors and open facts that the stored result lacks.")


class PreparationSerializer(serializers.Serializer):
    version = serializers.IntegerField(help_text="The draft's.")
    rules = serializers.CharField()
    verdict = serializers.CharField()
    needs_reason = NeedsReasonSerializer(many=True)
    wanted_attachments = WantedSerializer(many=True)
    needs_answer = OpenPointSerializer(many=True)
    failing_calculations = serializers.ListField(child=WordsField(), help_text="The verdict does not cover them.")


class SubmitSerializer(PasswordSerializer):
    version = serializers.IntegerField(required=False, help_text="Refuse if the draft is no longer this one.")
    reasons = serializers.DictField(child=_text(), required=False, help_text="By the keys of `needs_reason`.")
    common_reason = _text(required=False, help_text="For each one that has no reason of its own.")
    note = _text(required=False)


class DecisionNoteSerializer(serializers.Serializer):
    note = _text(default="")


class ApprovalSerializer(PasswordSerializer, DecisionNoteSerializer):
    accepted = serializers.DictField(
        child=_text(), default=dict, help_text="Why each broken rule is accepted, by the `rule` of its findings."
    )


class AssignmentSerializer(serializers.Serializer):
    reviewer = serializers.IntegerField(allow_null=True, help_text="An id from /api/reviewers/, or null for nobody.")


class RemarkSerializer(serializers.Serializer):
    kind = serializers.CharField(help_text="choice, near-limit or warning")
    code = serializers.CharField()
    network = serializers.CharField()
    place = PlaceSerializer()
    message = WordsField(source="words")


class RevisionChangeSerializer(serializers.Serializer):
    network = serializers.CharField()
    place = PlaceSerializer()
    subject = WordsField()
    what = WordsField(source="label")
    before = WordsField()
    after = WordsField()


class ReviewSerializer(serializers.Serializer):
    reasons = ReasonSerializer(many=True)
    unusual = RemarkSerializer(many=True, source="remarks")
    failing_calculations = serializers.ListField(child=WordsField(), source="failing_annexes")
    changes = RevisionChangeSerializer(many=True)
    answers = AnsweredPointSerializer(many=True, source="answered")
    points = PointSerializer(many=True)
    attachments = AttachmentSerializer(many=True)
    today = TodaySerializer(
        allow_null=True, help_text="A check under today's rules, if it differs from the stored one."
    )
    newer_rules = serializers.DictField(allow_null=True, help_text="A later rule set's name, and the verdict under it.")


class YearSerializer(serializers.Serializer):
    year = serializers.IntegerField(required=False, help_text="This year, unless given.")


class PublishedRulesSerializer(serializers.ModelSerializer):
    class Meta:
        model = PublishedRules
        fields = ["id", "utility", "version", "label", "published_at"]


class CopyRulesSerializer(serializers.Serializer):
    original = serializers.IntegerField(
        default=None, allow_null=True, help_text="A rule set's id, or null for gr-2003."
    )
    starter = serializers.ChoiceField([STARTER], default=None, help_text="Begin with this starter instead.")


class RuleFileSerializer(UploadSerializer):
    version = serializers.IntegerField(required=False, help_text="Of the draft, to replace it.")


class RulesVersionSerializer(serializers.Serializer):
    version = serializers.IntegerField(help_text="The draft's version that you last read.")


@extend_schema_field({"type": "object", "description": "A rule set, as `rule_set` in /api/study-schema/."})
class RuleSetField(StudyField):
    pass


class RulesDraftSerializer(RulesVersionSerializer):
    content = RuleSetField()
