from typing import Any

from django.urls import reverse
from rest_framework import serializers

from apps.accounts.models import User
from apps.certificates.serializers import ChosenSerializer
from apps.documents.serializers import PasswordSerializer
from apps.reviews.models import LONGEST_TEXT

from .forms import MOST_DEFECTS
from .inspecting import FoundDefect
from .models import Answer, Booking, Defect, Duty, Visit, VisitPhoto


class DefectSerializer(serializers.ModelSerializer):
    class Meta:
        model = Defect
        fields = ["id", "text", "severity", "item", "answer", "mended_at"]


class VisitPhotoSerializer(serializers.Serializer):
    photo = serializers.FileField(write_only=True)
    url = serializers.SerializerMethodField()

    def get_url(self, photo: VisitPhoto) -> str:
        return reverse("api:inspection-photo", args=[photo.pk])


class AnsweredItemSerializer(serializers.Serializer):
    item = serializers.CharField()
    answer = serializers.ChoiceField(Answer.choices, allow_blank=True)


class ChecklistItemSerializer(serializers.Serializer):
    item = serializers.CharField()
    name = serializers.CharField()
    may_not_apply = serializers.BooleanField()


class ChecklistField(serializers.DictField):
    def __init__(self, **options: Any) -> None:
        usual: dict[str, Any] = {"child": serializers.ChoiceField(Answer.choices), "required": False}
        super().__init__(**usual | options)


class FoundDefectSerializer(serializers.Serializer):
    text = serializers.CharField(max_length=LONGEST_TEXT)
    severity = serializers.ChoiceField(Defect.Severity.choices)
    item = serializers.CharField(required=False, max_length=100, help_text="Of the checklist.")


class VisitSerializer(serializers.ModelSerializer):
    inspector = serializers.CharField()
    defects = DefectSerializer(many=True)
    checklist = AnsweredItemSerializer(many=True, allow_null=True, help_text="Null where none was recorded.")
    photos = VisitPhotoSerializer(many=True)

    class Meta:
        model = Visit
        fields = ["id", "property", "inspector", "visited_on", "note", "passed", "defects", "checklist", "photos"]


class NewVisitSerializer(ChosenSerializer):
    defects = serializers.ListField(
        child=serializers.CharField(max_length=LONGEST_TEXT),
        max_length=MOST_DEFECTS,
        required=False,
        help_text="Without severities. An empty list, with no other defect, passes.",
    )
    dangers = serializers.ListField(
        child=serializers.CharField(max_length=LONGEST_TEXT),
        max_length=MOST_DEFECTS,
        required=False,
        help_text="Dangerous defects. They put all of the property's documents in doubt.",
    )
    visited_on = serializers.DateField(required=False)
    note = serializers.CharField(required=False, allow_blank=True, max_length=LONGEST_TEXT)
    found = serializers.ListField(child=FoundDefectSerializer(), max_length=MOST_DEFECTS, required=False)
    checklist = ChecklistField(help_text="An answer by each item's code. A pass needs them all.")
    entry = serializers.UUIDField(required=False, help_text="Your own id: a visit that is sent twice is recorded once.")

    def validate(self, sent: dict[str, Any]) -> dict[str, Any]:
        if not ("defects" in sent or "checklist" in sent or sent.get("found") or sent.get("dangers")):
            raise serializers.ValidationError(
                {"defects": self.fields["defects"].error_messages["required"]}, "required"
            )
        return sent | {"found": [FoundDefect(**each) for each in sent.get("found", ())]}


class BookingSerializer(serializers.ModelSerializer):
    project = serializers.UUIDField(source="submission.project_id")
    address = serializers.CharField(source="submission.address")
    inspector = serializers.CharField()

    class Meta:
        model = Booking
        fields = ["id", "project", "property", "name", "address", "inspector", "day", "time", "visit"]


class NewBookingSerializer(ChosenSerializer):
    inspector = serializers.EmailField(help_text="Of one of the utility's reviewers.")
    day = serializers.DateField()
    time = serializers.TimeField(required=False)

    def validate_inspector(self, email: str) -> User:
        """An unknown address and a stranger's get the same refusal."""
        return User.objects.filter(email=email.lower()).first() or User(pk=0)


class AffectedPermitSerializer(serializers.Serializer):
    permit = serializers.UUIDField(source="permit.pk")
    number = serializers.CharField(source="permit.document.number")
    property = serializers.UUIDField(source="permit.property_id")
    change = serializers.ChoiceField(["removed", "network", "surroundings"])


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
    permit = serializers.UUIDField(source="permit_id", allow_null=True, help_text="Null if it is imported.")
    connection = serializers.UUIDField(source="connection_id", allow_null=True, help_text="Set if it is imported.")
    subject = serializers.CharField()
    since = serializers.DateField(allow_null=True, help_text="Null if an imported one's last check is not known.")
    is_overdue = serializers.BooleanField()
    imported = serializers.BooleanField(source="is_imported", help_text="Aerio has checked nothing of such a one.")
    connection_code = serializers.CharField(source="particulars.connection_code")

    class Meta:
        model = Duty
        fields = [
            "id", "permit", "subject", "kind", "months", "since", "due_on", "is_overdue",
            "imported", "connection", "connection_code",
        ]  # fmt: skip


class DoneSerializer(serializers.Serializer):
    done_on = serializers.DateField(required=False)
    note = serializers.CharField(required=False, allow_blank=True, max_length=LONGEST_TEXT)
    checklist = ChecklistField(help_text="Of maintenance: pipes, devices, appliances and flues.")
