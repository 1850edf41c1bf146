from django.urls import reverse
from rest_framework import serializers

from .models import Document, Key, Signature
from .models.documents import IN_DOUBT
from .public_facts import PublicFacts, public_facts
from .views import MOST_AT_ONCE


class SignatureSerializer(serializers.ModelSerializer):
    name = serializers.CharField(source="__str__")
    capacity = serializers.CharField()

    class Meta:
        model = Signature
        fields = ["box", "name", "capacity", "signed_at"]


class StandingSerializer(serializers.ModelSerializer):
    title = serializers.CharField()
    state = serializers.ChoiceField([*Document.State.values, IN_DOUBT], source="standing")
    firm = serializers.CharField()
    utility = serializers.CharField()
    signatures = SignatureSerializer(many=True)
    revoked_by = serializers.CharField(allow_null=True)
    replaced_at = serializers.DateTimeField(source="replaced_by.issued_at", allow_null=True)

    class Meta:
        model = Document
        fields = [
            "kind", "title", "number", "state", "firm", "utility", "is_demonstration", "signatures", "sha256",
            "issued_at", "revoked_at", "revoked_by", "replaced_at",
        ]  # fmt: skip


class PublicFactsSerializer(serializers.Serializer):
    property = serializers.CharField(help_text="Its label in the study.")
    conditions = serializers.BooleanField(help_text="Whether the study was approved with conditions.")
    deviations = serializers.IntegerField(help_text="How many broken rules the approval accepts.")
    open_checks = serializers.IntegerField()
    next_checks = serializers.DictField(child=serializers.DateField())
    danger = serializers.BooleanField()
    emergency_phone = serializers.CharField()

    def get_attribute(self, instance: Document) -> PublicFacts:
        return public_facts(instance)


class PublicDocumentSerializer(StandingSerializer):
    facts = PublicFactsSerializer()
    doubts = serializers.ListField(child=serializers.CharField(), help_text="Why its state is `in-doubt`.")
    unconfirmed = serializers.CharField(help_text="Empty, or why `valid` may be out of date: the site was restored.")

    class Meta:
        model = Document
        fields = [*StandingSerializer.Meta.fields, "doubts", "facts", "unconfirmed"]


class DocumentSerializer(StandingSerializer):
    file_url = serializers.SerializerMethodField()

    class Meta:
        model = Document
        fields = [
            "id", "code", "project_id", "subject", *StandingSerializer.Meta.fields,
            "revocation_reason", "replaced_by", "grounds", "file_url",
        ]  # fmt: skip

    def get_file_url(self, document: Document) -> str | None:
        return reverse("api:document-file", args=[document.id]) if document.file else None


class PasswordSerializer(serializers.Serializer):
    password = serializers.CharField(trim_whitespace=False, max_length=1000, write_only=True)


class SigningSerializer(PasswordSerializer):
    documents = serializers.ListField(child=serializers.UUIDField(), min_length=1, max_length=MOST_AT_ONCE)


class PdfSerializer(serializers.Serializer):
    file = serializers.FileField()


class RevocationSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=1000)


class CopyCheckSerializer(serializers.Serializer):
    document = PublicDocumentSerializer(allow_null=True)
    reasons = serializers.ListField(child=serializers.CharField())


class KeySerializer(serializers.ModelSerializer):
    name = serializers.CharField(source="__str__")
    issuer = serializers.CharField()
    fingerprint = serializers.CharField()
    expires_at = serializers.DateTimeField(source="certificate.not_valid_after_utc")

    class Meta:
        model = Key
        fields = ["id", "kind", "name", "issuer", "fingerprint", "pem", "expires_at", "retired_at"]


class EnrolmentSerializer(PasswordSerializer):
    file = serializers.FileField()
