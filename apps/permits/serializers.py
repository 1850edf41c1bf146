from rest_framework import serializers

from apps.certificates.serializers import ChosenSerializer
from apps.documents.serializers import PasswordSerializer
from apps.reviews.models import LONGEST_TEXT

from .forms import MOST_DEFECTS
from .models import Defect, Duty, Visit


class DefectSerializer(serializers.ModelSerializer):
    class Meta:
        model = Defect
        fields = ["id", "text", "severity", "answer", "mended_at"]


class VisitSerializer(serializers.ModelSerializer):
    inspector = serializers.CharField()
    defects = DefectSerializer(many=True)

    class Meta:
        model = Visit
        fields = ["id", "property", "inspector", "visited_on", "note", "passed", "defects"]


class NewVisitSerializer(ChosenSerializer):
    defects = serializers.ListField(
        child=serializers.CharField(max_length=LONGEST_TEXT), max_length=MOST_DEFECTS, help_text="With none, it passes."
    )
    dangers = serializers.ListField(
        child=serializers.CharField(max_length=LONGEST_TEXT),
        max_length=MOST_DEFECTS,
        required=False,
        help_text="Dangerous defects. They put all of the property's documents in doubt.",
    )
    visited_on = serializers.DateField(required=False)
    note = serializers.CharField(required=False, allow_blank=True, max_length=LONGEST_TEXT)


class MendedSerializer(serializers.Serializer):
    answer = serializers.CharField(max_length=LONGEST_TEXT)


class NewPermitSerializer(ChosenSerializer, PasswordSerializer):
    pass


class AwaitingSerializer(serializers.Serializer):
    project = serializers.UUIDField(source="document.project_id")
    property = serializers.UUIDField(source="property_id")
    subject = serializers.CharField(source="document.subject")
    completed_at = serializers.DateTimeField(source="document.issued_at")
    has_defects = serializers.BooleanField()


class DutySerializer(serializers.ModelSerializer):
    subject = serializers.CharField(source="permit.document.subject")
    is_overdue = serializers.BooleanField()

    class Meta:
        model = Duty
        fields = ["id", "permit", "subject", "kind", "months", "since", "due_on", "is_overdue"]


class DoneSerializer(serializers.Serializer):
    done_on = serializers.DateField(required=False)
    note = serializers.CharField(required=False, allow_blank=True, max_length=LONGEST_TEXT)
