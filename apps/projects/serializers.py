from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.accounts.organisations import utilities_for
from apps.engine.typical_jobs import TYPICAL_JOBS, job_example

from .acts import CONSUMER_FIELDS
from .drafts import BUILDING_FIELDS
from .models import Project, Property, Standard
from .starting import starting_study


@extend_schema_field({"type": "object", "description": "A study, as /api/study-schema/ describes it."})
class StudyField(serializers.Field):
    """Passes the document on untouched, for the engine to name its faults."""

    def to_internal_value(self, data: Any) -> Any:
        return data

    def to_representation(self, value: Any) -> Any:
        return value


class UtilityField(serializers.PrimaryKeyRelatedField):
    def get_queryset(self) -> Any:
        return utilities_for(self.context["request"].user)


class OwnRulesField(serializers.PrimaryKeyRelatedField):
    def get_queryset(self) -> Any:
        return self.context["request"].user.organisation.published_rules.all()


class ProjectSerializer(serializers.ModelSerializer):
    utility = UtilityField(required=False, allow_null=True, pk_field=serializers.UUIDField())
    own_rules = OwnRulesField(
        required=False, allow_null=True, help_text="One of the firm's rule sets. It holds while there is no utility."
    )

    class Meta:
        model = Project
        read_only_fields = ["id", "stage", "created_at", "updated_at", "archived_at"]
        fields = ["name", *BUILDING_FIELDS, "utility", "own_rules", *read_only_fields]


class NewProjectSerializer(ProjectSerializer):
    study = StudyField(required=False, write_only=True)
    template = serializers.ChoiceField(
        list(TYPICAL_JOBS), required=False, write_only=True, help_text="In place of a study: a typical job's layout."
    )
    example = serializers.ChoiceField(
        list(TYPICAL_JOBS), required=False, write_only=True, help_text="Or that job whole, with made-up figures."
    )

    class Meta(ProjectSerializer.Meta):
        fields = [*ProjectSerializer.Meta.fields, "study", "template", "example"]
        extra_kwargs = {"name": {"required": False}}

    def validate(self, sent: dict[str, Any]) -> dict[str, Any]:
        if len(sent.keys() & {"study", "template", "example"}) > 1:
            raise serializers.ValidationError(_("Give only one of study, template and example."))
        if "template" in sent:
            standard = Standard.of(self.context["request"].user.organisation.pk)
            sent["study"] = starting_study(standard, sent.pop("template"))
        if "example" in sent:
            sent["study"] = job_example(sent.pop("example"))
        return sent


class CopySerializer(serializers.Serializer):
    name = serializers.CharField(required=False, max_length=200)
    same_building = serializers.BooleanField(default=True, help_text="False leaves out the address and the site facts.")


class DraftSerializer(serializers.Serializer):
    version = serializers.IntegerField(min_value=0, help_text="The version that your changes started from.")
    study = StudyField()
    faults = serializers.ListField(child=serializers.DictField(), read_only=True, help_text="What the draft lacks.")


class PropertySerializer(serializers.ModelSerializer):
    class Meta:
        model = Property
        read_only_fields = ["id", "network_id", "copy"]
        fields = [*read_only_fields, "name", *CONSUMER_FIELDS]
