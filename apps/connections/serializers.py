from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.accounts.models import Organisation
from apps.reviews.models import LONGEST_TEXT

from .forms import PLACE_FIELDS, utilities_that_answer
from .grounds import supply_doubt
from .links import link_url
from .models import Connection, Stage, Step, stages_of
from .order import FIELDS, next_steps


class ConnectionStepSerializer(serializers.ModelSerializer):
    actor = serializers.CharField(allow_null=True, help_text="Null for the consumer.")

    class Meta:
        model = Step
        fields = ["id", "kind", "taken_on", "note", "meter_serial", "document", "actor", "recorded_at"]


class ConnectionSerializer(serializers.ModelSerializer):
    imported = serializers.BooleanField(source="is_imported", help_text="Aerio has checked nothing of such a one.")

    class Meta:
        model = Connection
        fields = list(
            dict.fromkeys(
                [
                    "id",
                    "reference",
                    "utility",
                    "firm",
                    "property",
                    "state",
                    "imported",
                    *PLACE_FIELDS,
                    *FIELDS,
                    "changed_at",
                ]
            )
        )


class ConnectionDetailSerializer(ConnectionSerializer):
    steps = ConnectionStepSerializer(source="history", many=True)
    next_steps = serializers.SerializerMethodField(help_text="Those that are in turn for you.")
    doubt = serializers.SerializerMethodField(help_text="What speaks against the gas that is flowing now.")
    link = serializers.SerializerMethodField(help_text="The consumer's.")

    class Meta(ConnectionSerializer.Meta):
        fields = [*ConnectionSerializer.Meta.fields, "steps", "next_steps", "doubt", "link"]

    @extend_schema_field(serializers.ListField(child=serializers.ChoiceField(Step.Kind.choices)))
    def get_next_steps(self, connection: Connection) -> list[Step.Kind]:
        return next_steps(self.context["user"], connection, stages_of(connection.utility_id))

    def get_doubt(self, connection: Connection) -> str:
        return supply_doubt(connection)

    def get_link(self, connection: Connection) -> str:
        return "" if connection.erased_at else link_url(connection)


class NewConnectionSerializer(serializers.ModelSerializer):
    class Meta:
        model = Connection
        fields = PLACE_FIELDS


class EnquirySerializer(NewConnectionSerializer):
    utility = serializers.UUIDField()
    note = serializers.CharField(required=False, allow_blank=True, max_length=LONGEST_TEXT)

    class Meta(NewConnectionSerializer.Meta):
        fields = ["utility", *PLACE_FIELDS, "note"]

    def validate_utility(self, key: Any) -> Organisation:
        found: Organisation = serializers.PrimaryKeyRelatedField(queryset=utilities_that_answer()).run_validation(key)
        return found


class EnquiryLinkSerializer(serializers.Serializer):
    link = serializers.URLField(help_text="Shows the answer, and takes the application.")


class NewConnectionStepSerializer(serializers.ModelSerializer):
    kind = serializers.ChoiceField(Step.Kind.choices)
    taken_on = serializers.DateField(required=False)
    note = serializers.CharField(required=False, allow_blank=True, max_length=LONGEST_TEXT)

    class Meta:
        model = Connection
        fields = ["kind", "taken_on", "note", *FIELDS]


class TieSerializer(serializers.Serializer):
    existing = serializers.CharField(
        required=False, allow_blank=True, max_length=400, help_text="The consumer's link; for the utility, also a code."
    )


class ConnectionSearchSerializer(serializers.Serializer):
    q = serializers.CharField(required=False, allow_blank=True, max_length=200)
    state = serializers.ChoiceField(Connection.State.choices, required=False)


class StagesSerializer(serializers.Serializer):
    stages = serializers.ListField(child=serializers.ChoiceField(Stage.choices), max_length=len(Stage))


class InstallationsFileSerializer(serializers.Serializer):
    file = serializers.FileField(allow_empty_file=True)
    preview = serializers.BooleanField(default=False, help_text="Read the file, but change nothing.")
    answer = serializers.ListField(
        child=serializers.CharField(max_length=300),
        required=False,
        help_text="KEY=VALUE, once for each `question` that a fault asked.",
    )
