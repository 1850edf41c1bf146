from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from uuid import uuid4

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Licence, User
from apps.engine.calculators.fields import fields_of
from apps.engine.inputs import InputError, Record, read
from apps.engine.pressure_tests import Readings
from apps.reviews.models import Submission
from apps.web.forms import DateInput, NumberField, refusals_on
from apps.web.language import say

from .appliances import MOST_APPLIANCES, Commissioning, Fitted, FlueGas, as_planned, name_of
from .building import Premises
from .models import FittedAppliances

SPARE_ROWS = 2


def fields_for(record: type[Record], *left_out: str) -> dict[str, forms.Field]:
    """A record's plain fields. The record itself checks what is typed into them."""
    made: dict[str, forms.Field] = {}
    for field in fields_of(record):
        about = field.description
        label = f"{say(about.label)} ({about.unit})" if about.unit else say(about.label)
        options: dict[str, Any] = {
            "label": label,
            "required": False,
            "help_text": say(about.help) if about.help else "",
        }
        if field.kind == "choice":
            made[field.name] = forms.ChoiceField(choices=[(key, say(words)) for key, words in field.choices], **options)
        elif field.kind in ("number", "flag", "text"):
            kinds = {"number": NumberField, "flag": forms.BooleanField, "text": forms.CharField}
            made[field.name] = kinds[field.kind](**options)
    return {name: field for name, field in made.items() if name not in left_out}


def licensed(submission: Submission, kind: Licence.Kind) -> Any:
    held = Licence.objects.current().filter(member__organisation=submission.firm_id, kind=kind)
    return User.objects.filter(pk__in=held.values("member__user")).order_by("name")


class PropertiesForm(forms.Form):
    properties = forms.MultipleChoiceField(label=_("Properties"), widget=forms.CheckboxSelectMultiple)

    def __init__(self, offered: list[Premises], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["properties"].choices = [(str(each.id), each.name) for each in offered]  # type: ignore[attr-defined]


class ReadingsForm(PropertiesForm):
    """One test with no listed gauge, as a page that was opened before there were gauges sends it."""

    tested_on = forms.DateField(label=_("Date of the test"), widget=DateInput, initial=timezone.localdate)
    part = forms.MultipleChoiceField(label=_("Tested segments"), widget=forms.CheckboxSelectMultiple, required=False)
    photo = forms.FileField(
        label=_("Photo of the gauge"),
        required=False,
        widget=forms.FileInput({"accept": "image/jpeg,image/png,image/webp"}),
    )
    entry = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)

    def __init__(self, offered: list[Premises], *args: Any, **kwargs: Any) -> None:
        super().__init__(offered, *args, **kwargs)
        self.fields |= fields_for(Readings)
        for field in fields_of(Readings):
            self.fields[field.name].required = field.required
        for name in ("start_c", "end_c"):  # A phone's decimal keypad has no minus.
            del self.fields[name].widget.attrs["inputmode"]
        alike = len({each.fingerprint for each in offered}) == 1
        segments = offered[0].network.segments if alike else ()
        self.fields["part"].choices = [(each.to, each.name) for each in segments]  # type: ignore[attr-defined]

    def readings(self) -> Readings:
        return read(Readings, {field.name: self.cleaned_data[field.name] for field in fields_of(Readings)})


class SignersForm(PropertiesForm):
    installer_kind = Licence.Kind.PIPE_INSTALLER

    installer = forms.ModelChoiceField(User.objects.none(), label=_("Installer who signs"), empty_label=None)
    engineer = forms.ModelChoiceField(User.objects.none(), label=_("Supervising engineer"), empty_label=None)

    def __init__(self, offered: list[Premises], *args: Any, **kwargs: Any) -> None:
        super().__init__(offered, *args, **kwargs)
        for name, field in self.fields.items():
            if isinstance(field, forms.ModelChoiceField):
                kind = Licence.Kind.ENGINEER if name == "engineer" else self.installer_kind
                field.queryset = licensed(offered[0].submission, kind)


class TestCertificateForm(SignersForm):
    helpers = forms.ModelMultipleChoiceField(
        User.objects.none(),
        label=_("Other installers who did the work"),
        help_text=_("Whoever made a test is listed anyway."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    association_number = forms.CharField(
        label=_("Association's protocol number"),
        help_text=_("If you have none yet, its box stays empty for the association to fill in."),
        max_length=60,
        required=False,
    )
    association_date = forms.DateField(label=_("Association's protocol date"), widget=DateInput, required=False)


class ApplianceForm(forms.Form):
    fitted = forms.BooleanField(label=_("Fitted"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields |= fields_for(Fitted, "node") | fields_for(FlueGas)
        del self.fields["air_c"].widget.attrs["inputmode"]

    def plate(self) -> list[forms.BoundField]:
        return [self[name] for name in fields_for(Fitted, "node")]

    def measurements(self) -> list[forms.BoundField]:
        return [self[name] for name in fields_for(FlueGas)]

    def document(self) -> dict[str, Any]:
        values = {field.name: self.cleaned_data[field.name] for field in self.plate()}
        flue_gas = {field.name: self.cleaned_data[field.name] for field in self.measurements()}
        measured = values["forced_draught"] or values["measured"]
        return values | {"node": self.initial.get("node"), "flue_gas": flue_gas if measured else None}


class AppliancesForm(forms.Form):
    """A row for each of the study's appliances, and spare ones."""

    def add_rows(self, premises: Premises) -> None:
        """They start from what was last recorded for this property, or else from the study."""
        self.fields |= fields_for(Commissioning)
        self.fields["flue"].required = True
        last = FittedAppliances.objects.filter(property=premises.row).last()
        recorded = [each | each.get("flue_gas", {}) for each in last.commissioning["appliances"]] if last else []
        self.fields["flue"].initial = last.commissioning["flue"] if last else None
        kinds = premises.submission.revision.study.catalogue.kind_labels
        current = last and last.fingerprint == premises.fingerprint
        starts: list[dict[str, Any]] = []
        for planned, start in zip(
            premises.network.appliances, as_planned(premises.network, premises.result), strict=True
        ):
            if own := next((each for each in recorded if each.get("node") == planned.node), None):
                recorded.remove(own)
            name = name_of(len(starts), kinds[planned.kind], planned)
            starts.append((own or start) | {"fitted": bool(own or not current), "name": name})
        starts += [each | {"fitted": True} for each in recorded if current] + [{}] * SPARE_ROWS
        self.rows = [
            ApplianceForm(self.data or None, initial=start, prefix=f"a{index}")
            for index, start in enumerate(starts[:MOST_APPLIANCES])
        ]
        for row in self.rows:
            row.fields["kind"].choices = [(code, say(label)) for code, label in kinds.items()]  # type: ignore[attr-defined]

    def commissioning(self) -> Commissioning | None:
        """None if anything is at fault; each fault then stands beside its field."""
        if not all([self.is_valid(), *(row.is_valid() for row in self.rows)]):
            return None
        with self.refusals():
            appliances = [row.document() for row in self._fitted()]
            return read(Commissioning, {"flue": self.cleaned_data["flue"], "appliances": appliances})
        return None

    @contextmanager
    def refusals(self) -> Iterator[None]:
        with refusals_on(self):
            try:
                yield
            except InputError as error:
                fitted = self._fitted()
                for fault in error.faults:
                    if fault.path == ("appliances",):
                        self.add_error(None, _("Tick at least one appliance as fitted."))
                    elif fault.path[:1] == ("appliances",) and fault.path[-1] in fitted[0].fields:
                        fitted[int(fault.path[1])].add_error(str(fault.path[-1]), say(fault.cause))
                    else:
                        self.add_error("flue" if fault.path == ("flue",) else None, say(fault.cause))

    def _fitted(self) -> list[ApplianceForm]:
        return [row for row in self.rows if row.cleaned_data["fitted"]]


class CompletionForm(AppliancesForm, SignersForm):
    installer_kind = Licence.Kind.BURNER_INSTALLER

    def __init__(self, offered: list[Premises], data: Any = None, **kwargs: Any) -> None:
        super().__init__(offered, data, **kwargs)
        self.add_rows(offered[0])
