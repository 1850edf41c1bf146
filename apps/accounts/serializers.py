from typing import Any

from rest_framework import serializers

from .models import Admission, Invitation, Licence, LogEntry, Membership, Notice, Organisation, Role
from .organisations import LETTERHEAD_FIELDS


def _roles() -> serializers.ListField:
    return serializers.ListField(child=serializers.ChoiceField(Role.choices), allow_empty=False)


class OrganisationNameSerializer(serializers.ModelSerializer):
    class Meta:
        model = Organisation
        fields = ["id", "name"]


class OrganisationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Organisation
        read_only_fields = ["id", "kind"]
        fields = [*read_only_fields, *LETTERHEAD_FIELDS, "requires_two_factor", "retention_years", "emergency_phone"]


class MemberSerializer(serializers.ModelSerializer):
    name = serializers.CharField(source="user.name", read_only=True)
    email = serializers.CharField(source="user.email", read_only=True)
    roles = _roles()

    class Meta:
        model = Membership
        read_only_fields = ["id", "organisation", "joined_at"]
        fields = [*read_only_fields, "name", "email", "roles"]


class InvitationSerializer(serializers.ModelSerializer):
    roles = _roles()

    class Meta:
        model = Invitation
        read_only_fields = ["id", "expires_at"]
        fields = [*read_only_fields, "email", "roles"]


class MemberField(serializers.PrimaryKeyRelatedField):
    def get_queryset(self) -> Any:
        return self.context["request"].user.organisation.present_members()


class LicenceSerializer(serializers.ModelSerializer):
    member = MemberField(pk_field=serializers.IntegerField())
    holder = serializers.CharField(source="member.user.name", read_only=True)
    firm = serializers.UUIDField(source="member.organisation_id", read_only=True)
    confirmed_by = serializers.SerializerMethodField()

    class Meta:
        model = Licence
        fields = [
            "id",
            "member",
            "holder",
            "firm",
            "kind",
            "number",
            "authority",
            "issued_on",
            "expires_on",
            "confirmed_by",
        ]

    def get_confirmed_by(self, licence: Licence) -> list[str]:
        """The utilities that confirmed it. One utility does not learn of another."""
        user = self.context["request"].user
        ids = [confirmation.utility_id for confirmation in licence.confirmations.all()]
        return [str(each) for each in ids if user.in_firm or each == user.organisation.pk]


class AdmissionSerializer(serializers.ModelSerializer):
    firm = OrganisationNameSerializer()
    utility = OrganisationNameSerializer()

    class Meta:
        model = Admission
        fields = ["id", "firm", "utility", "state", "requested_at"]


class LogEntrySerializer(serializers.ModelSerializer):
    actor = serializers.CharField(allow_null=True)
    text = serializers.CharField(source="__str__")

    class Meta:
        model = LogEntry
        fields = ["at", "actor", "act", "project_id", "text"]


class NoticeSerializer(serializers.ModelSerializer):
    text = serializers.CharField(source="__str__")

    class Meta:
        model = Notice
        fields = ["id", "at", "text", "url", "read"]
