from typing import Any

from rest_framework import serializers

from apps.engine.calculators import calculator_names
from apps.projects.exchange.uploads import AskingSerializer
from apps.web.language import current_language

from .models import Catalogue, SavedRun


class CalculatorSerializer(serializers.Serializer):
    name = serializers.CharField()
    title = serializers.CharField()
    summary = serializers.CharField()


class CalculatorDetailSerializer(CalculatorSerializer):
    schema = serializers.JSONField(help_text="The JSON Schema of its input.")
    examples = serializers.ListField(child=serializers.JSONField())


class DocumentField(serializers.JSONField):
    """Left as it is, for the engine's reader to judge."""

    def to_internal_value(self, data: Any) -> Any:
        return data


class NewRunSerializer(serializers.Serializer):
    calculator = serializers.ChoiceField(calculator_names())
    title = serializers.CharField(max_length=120, allow_blank=True, default="")
    inputs = DocumentField()


class SavedRunSerializer(serializers.ModelSerializer):
    result = serializers.SerializerMethodField()

    class Meta:
        model = SavedRun
        fields = [
            "id",
            "calculator",
            "title",
            "inputs",
            "result",
            "valve",
            "valve_count",
            "engine_version",
            "updated_at",
        ]

    def get_result(self, run: SavedRun) -> dict[str, Any]:
        return run.outcome.to_dict(current_language())


class SelectionSerializer(serializers.Serializer):
    vessel = DocumentField(help_text="The input of the calculator `valve-selection`.")
    catalogues = serializers.ListField(
        child=serializers.CharField(), required=False, max_length=100, help_text="Ids, or `shipped`. All, unless given."
    )


class ValveChoiceSerializer(serializers.Serializer):
    project = serializers.UUIDField()
    rank = serializers.IntegerField(min_value=1, default=1, help_text="Its place in `ranked`, from 1.")
    title = serializers.CharField(max_length=120, allow_blank=True, default="")


class NewCatalogueSerializer(AskingSerializer):
    name = serializers.CharField(max_length=120)
    file = serializers.FileField()
    decimal_mark = serializers.ChoiceField([",", "."], required=False)
    replace = serializers.BooleanField(default=False)


class CatalogueSerializer(serializers.ModelSerializer):
    class Meta:
        model = Catalogue
        fields = ["id", "name", "size", "updated_at"]


class ImportedCatalogueSerializer(CatalogueSerializer):
    notes = serializers.SerializerMethodField(help_text="What was left unread.")

    class Meta(CatalogueSerializer.Meta):
        fields = [*CatalogueSerializer.Meta.fields, "notes"]

    def get_notes(self, catalogue: Catalogue) -> list[str]:
        return [note[current_language()] for note in self.context["notes"]]


class CatalogueDetailSerializer(CatalogueSerializer):
    valves = serializers.JSONField(source="stored_valves")

    class Meta(CatalogueSerializer.Meta):
        fields = [*CatalogueSerializer.Meta.fields, "valves"]
