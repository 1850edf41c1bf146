from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.reviews.models import LONGEST_TEXT
from apps.web.forms import DateInput, NumberField

from .models import Connection, Practice, Stage
from .order import FIELDS, RULES, Kind

PLACE_FIELDS = ["address", "postcode", "city", "unit", "consumer", "phone", "email"]


def utilities_that_answer() -> QuerySet[Organisation]:
    """The demonstration's are offered only on a site that has no real one."""
    utilities = Organisation.objects.filter(kind=Organisation.Kind.UTILITY).defer("logo")
    made_up = not utilities.filter(is_demonstration=False).exists()
    silent = [each.pk for each in Practice.objects.all() if Stage.ENQUIRY in each.switched_off]
    return utilities.filter(is_demonstration=made_up).exclude(pk__in=silent)


def _note(label: Any, required: bool = False) -> forms.CharField:
    widget = forms.Textarea({"rows": 2})
    return forms.CharField(label=label, widget=widget, required=required, max_length=LONGEST_TEXT)


class PlaceForm(forms.ModelForm):
    class Meta:
        model = Connection
        fields = PLACE_FIELDS


class EnquiryForm(PlaceForm):
    utility = forms.ModelChoiceField(Organisation.objects.none(), label=_("Gas utility"), empty_label=None)
    note = _note(_("Anything else that the utility should know"))

    field_order = ["utility"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["utility"].queryset = utilities_that_answer()  # type: ignore[attr-defined]
        self.fields["city"].required = True
        self.fields["email"].help_text = _("The answer is sent here. Without it, keep the link on the next page.")


class StepForm(forms.Form):
    """The fields of one kind of step."""

    def __init__(self, kind: Kind, connection: Connection, *args: Any, dated: bool = True) -> None:
        super().__init__(*args)
        rule, known = RULES[kind], forms.fields_for_model(Connection, FIELDS) | _own_fields()
        for name in (name for name in rule.needs + rule.takes if name != "note"):
            self.fields[name] = known[name]
            self.fields[name].required = name in rule.needs
            if name not in ("main_is_live", "meter_serial"):
                self.initial[name] = getattr(connection, name)
        if dated:
            self.fields["taken_on"] = forms.DateField(label=_("Date"), widget=DateInput, initial=timezone.localdate)
        self.fields["note"] = _note(_("Reason") if "note" in rule.needs else _("Note"), "note" in rule.needs)
        if dated:
            self.fields["note"].help_text = _("The consumer and the firm see it.")

    def clean_fee(self) -> Any:
        return Connection._meta.get_field("fee").clean(str(self.cleaned_data["fee"]), None)


def _own_fields() -> dict[str, forms.Field]:
    model = Connection._meta
    numbers: dict[str, Any] = {name: model.get_field(name) for name in ("fee", "meter_mbar")}
    return {
        "fee": NumberField(label=numbers["fee"].verbose_name),
        "meter_mbar": NumberField(
            label=numbers["meter_mbar"].verbose_name, validators=numbers["meter_mbar"].validators
        ),
        "main_is_live": forms.TypedChoiceField(
            label=_("Is the street's main live?"),
            choices=[("yes", _("Yes")), ("no", _("No"))],
            coerce=lambda answer: answer == "yes",
            widget=forms.RadioSelect,
        ),
    }


class TieForm(forms.Form):
    existing = forms.CharField(label=_("The consumer's link"), required=False, max_length=400)


class StagesForm(forms.Form):
    stages = forms.MultipleChoiceField(
        label=_("Steps that are kept in Aerio"), choices=Stage, widget=forms.CheckboxSelectMultiple, required=False
    )


class SearchForm(forms.Form):
    q = forms.CharField(required=False, max_length=200)
    state = forms.ChoiceField(
        label=_("State"), choices=[("", _("Every state")), *Connection.State.choices], required=False
    )


class ImportForm(forms.Form):
    file = forms.FileField(
        label=_("File"), allow_empty_file=True, widget=forms.FileInput({"accept": ".xlsx,.xls,.ods,.csv,.tsv,.txt"})
    )
