from dataclasses import fields
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.accounts.models import User
from apps.documents.serializers import DocumentSerializer
from apps.engine.inputs import InputError, Record
from apps.engine.inputs.reader import read_what_fits
from apps.engine.pressure_tests import STAGES, Readings, Remark
from apps.jobs.api import JobSerializer
from apps.projects.property_rows import MOST_PROPERTIES
from apps.web.language import say
from apps.web.schemas import openapi_schema

from .appliances import Commissioning, as_planned
from .building import Premises
from .fitting import assessment_of
from .models import FittedAppliances, Gauge, PressureTest
from .papers import DECLARATIONS
from .testing import Circumstances
from .timing import Timing


def record_field(record: type[Record]) -> serializers.JSONField:
    """A JSON object that the engine's reader checks. In a multipart request it is sent as JSON text."""

    @extend_schema_field(openapi_schema(record))
    class RecordField(serializers.JSONField):
        def to_internal_value(self, data: Any) -> Any:
            value, faults = read_what_fits(record, super().to_internal_value(data), (self.field_name or "",))
            if faults:
                raise InputError(faults)
            return value

    return RecordField()


@extend_schema_field({"type": "string", "format": "email"})
class Colleague(serializers.SlugRelatedField):
    """A present member of the caller's organisation, by e-mail address."""

    def __init__(self, **options: Any) -> None:
        super().__init__(slug_field="email", **options)

    def get_queryset(self) -> Any:
        if "request" not in self.context or not self.context["request"].user.is_authenticated:
            return User.objects.none()
        organisation = self.context["request"].user.organisation
        return User.objects.filter(memberships__organisation=organisation, memberships__left_at=None)

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(serializers.EmailField().run_validation(data).lower())


class ChosenSerializer(serializers.Serializer):
    properties = serializers.ListField(child=serializers.UUIDField(), min_length=1, max_length=MOST_PROPERTIES)


@extend_schema_field({"type": "string", "format": "uuid"})
class OwnGauge(serializers.RelatedField):
    def get_queryset(self) -> Any:
        request = self.context.get("request")
        return (
            Gauge.objects.visible_to(request.user)
            if request and request.user.is_authenticated
            else Gauge.objects.none()
        )

    def to_internal_value(self, data: Any) -> Any:
        if gauge := self.get_queryset().filter(pk=serializers.UUIDField().run_validation(data)).first():
            return gauge
        raise serializers.ValidationError(_("The firm has listed no such gauge."), "unknown-choice")


class GaugeSerializer(serializers.ModelSerializer):
    class Meta:
        model = Gauge
        fields = ["id", "serial", "name", "range_mbar", "resolution_mbar", "calibrated_on", "valid_until", "retired"]


class MomentField(serializers.DateTimeField):
    def to_internal_value(self, value: Any) -> Any:
        if not 2000 <= (moment := super().to_internal_value(value)).year <= 2200:
            self.fail("overflow")
        return moment


def _timer_minutes() -> serializers.FloatField:
    return serializers.FloatField(required=False, min_value=0, max_value=1e4, help_text="What a timer measured.")


class NewTestSerializer(ChosenSerializer):
    stage = serializers.ChoiceField(list(STAGES))
    readings = record_field(Readings)
    part = serializers.ListField(child=serializers.CharField(), required=False, help_text="End nodes of segments.")
    tested_on = serializers.DateField(required=False)
    photo = serializers.FileField(required=False)
    entry = serializers.UUIDField(required=False, help_text="Sending the same test with it again records nothing new.")
    zone = serializers.CharField(required=False, help_text="The node where it starts, in a network with regulators.")
    gauge = OwnGauge(required=False)
    began_at = MomentField(required=False, help_text="When the settling began.")
    ended_at = MomentField(required=False)
    timer_settling_min = _timer_minutes()
    timer_duration_min = _timer_minutes()
    steps_followed = serializers.BooleanField(required=False)
    repair = serializers.CharField(required=False, max_length=500, help_text="Needed after a failed test.")
    high_pressure_reason = serializers.CharField(required=False, max_length=300)

    def validate(self, sent: dict[str, Any]) -> dict[str, Any]:
        times, others = (
            {each.name: sent.pop(each.name) for each in fields(record) if each.name in sent}
            for record in (Timing, Circumstances)
        )
        return sent | {"circumstances": Circumstances(timing=Timing(**times) if times else None, **others)}


class TestRemarkSerializer(serializers.Serializer):
    code = serializers.CharField()
    message = serializers.SerializerMethodField()

    def get_message(self, remark: Remark) -> str:
        return say(remark.message)


class PressureTestSerializer(serializers.ModelSerializer):
    installer = serializers.CharField(source="licence.member.user.name")
    failures = TestRemarkSerializer(source="judgement.failures", many=True)
    warnings = TestRemarkSerializer(source="judgement.warnings", many=True)
    doubts = TestRemarkSerializer(source="judgement.doubts", many=True, help_text="Why it is inconclusive.")
    outcome = serializers.ChoiceField(["passed", "failed", "inconclusive"], source="judgement.outcome")
    circumstances = serializers.DictField(source="noted")
    shared = serializers.DictField(help_text="The `count` and first `names` of the properties with these readings.")
    drop_mbar = serializers.FloatField(source="judgement.drop_mbar")
    thermal_change_mbar = serializers.FloatField(source="judgement.thermal_change_mbar", allow_null=True)
    photo_url = serializers.SerializerMethodField()

    class Meta:
        model = PressureTest
        fields = [
            "id", "property", "stage", "part", "readings", "procedure", "passed", "drop_mbar", "thermal_change_mbar",
            "failures", "warnings", "installer", "tested_on", "recorded_at", "photo_url",
            "outcome", "doubts", "gauge", "began_at", "ended_at", "circumstances", "shared",
        ]  # fmt: skip

    def get_photo_url(self, test: PressureTest) -> str | None:
        return reverse("api:pressure-test-photo", args=[test.id]) if test.photo else None


class PressureZoneSerializer(serializers.Serializer):
    node = serializers.CharField()
    supply_mbar = serializers.FloatField()
    nodes = serializers.ListField(child=serializers.CharField())
    procedure = serializers.DictField(source="procedure.to_dict", allow_null=True)


class PremisesSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    network = serializers.CharField(source="network.name")
    procedure = serializers.SerializerMethodField()
    zones = PressureZoneSerializer(many=True)
    awaits_repair = serializers.BooleanField()
    untested = serializers.SerializerMethodField()
    appliances = serializers.SerializerMethodField()
    next_certificate = serializers.CharField(allow_null=True)
    test_certificate = serializers.SerializerMethodField()
    completion_certificate = serializers.SerializerMethodField()

    def get_procedure(self, premises: Premises) -> dict[str, Any] | None:
        return premises.procedure.to_dict() if premises.procedure else None

    def get_untested(self, premises: Premises) -> dict[str, list[str]]:
        return {each.stage: [segment.to for segment in each.missing] for each in premises.progress}

    def get_appliances(self, premises: Premises) -> list[dict[str, Any]]:
        return as_planned(premises.network, premises.result)

    def get_test_certificate(self, premises: Premises) -> str | None:
        return self._seen(premises.test_certificate)

    def get_completion_certificate(self, premises: Premises) -> str | None:
        return self._seen(premises.completion_certificate)

    def _seen(self, document: Any) -> str | None:
        return str(document.pk) if document and (document.issued_at or self.context["user"].in_firm) else None


class SignersSerializer(ChosenSerializer):
    engineer = Colleague()
    installer = Colleague()


class TestCertificateSerializer(SignersSerializer):
    helpers = serializers.ListField(child=Colleague(), required=False, max_length=20)
    association_number = serializers.CharField(required=False, max_length=60)
    association_date = serializers.DateField(required=False)


class CompletionCertificateSerializer(SignersSerializer):
    commissioning = record_field(Commissioning)


class NewFittedSerializer(ChosenSerializer):
    commissioning = record_field(Commissioning)
    entry = serializers.UUIDField(required=False, help_text="Sending the same list with it again records nothing new.")


class FittedSerializer(serializers.ModelSerializer):
    assessment = serializers.SerializerMethodField()

    class Meta:
        model = FittedAppliances
        fields = ["id", "property", "commissioning", "assessment", "recorded_at"]

    def get_assessment(self, fitted: FittedAppliances) -> dict[str, list[str]]:
        found = assessment_of(fitted)
        lists = ("differences", "needs_revision", "flue_gas_failures", "warnings")
        return {name: [say(each) for each in getattr(found, name)] for name in lists}


class CrewMemberSerializer(serializers.Serializer):
    installer = Colleague()
    days = serializers.IntegerField(min_value=1, max_value=1000)


class DeclarationSerializer(ChosenSerializer):
    kind = serializers.ChoiceField([kind.value for kind in DECLARATIONS])
    installer = Colleague()
    crew = serializers.ListField(child=CrewMemberSerializer(), max_length=20, help_text="The signer among them.")
    address = serializers.CharField(max_length=200)
    phone = serializers.CharField(max_length=200)
    tax_number = serializers.CharField(max_length=200)
    owner = serializers.CharField(max_length=200)
    description = serializers.CharField(max_length=1000)
    warranty = serializers.CharField(max_length=200)
    insurance = serializers.CharField(max_length=200)
    invoice = serializers.CharField(max_length=200)


class DrawnUpSerializer(serializers.Serializer):
    documents = DocumentSerializer(many=True)
    job = JobSerializer()
