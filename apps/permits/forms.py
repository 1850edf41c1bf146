from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.certificates.forms import PropertiesForm
from apps.documents.forms import PasswordField
from apps.reviews.models import LONGEST_TEXT
from apps.web.forms import DateInput
from apps.web.language import Words

MOST_DEFECTS = 50


def _lines(label: Words, help_text: Words) -> forms.CharField:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(
        label=label, help_text=help_text, widget=widget, required=False, max_length=10 * LONGEST_TEXT
    )


class VisitForm(PropertiesForm):
    visited_on = forms.DateField(label=_("Date of the visit"), widget=DateInput, initial=timezone.localdate)
    dangers = _lines(
        _("Dangerous defects, one on each line"),
        _("They put all of the property's documents in doubt, and the public check warns the consumer."),
    )
    defects = _lines(_("Defects, one on each line"), "")
    found_sound = forms.BooleanField(
        label=_("I inspected the work: it matches the approved study and its conditions, and has no defect."),
        required=False,
    )
    note = forms.CharField(
        label=_("Inspector's note"), widget=forms.Textarea({"rows": 2}), required=False, max_length=LONGEST_TEXT
    )

    def clean(self) -> dict[str, Any]:
        sent = self.cleaned_data
        if sent.pop("found_sound", False) == bool(sent.get("defects") or sent.get("dangers")) and not self.errors:
            self.add_error("found_sound", _("Either tick this, or give the defects."))
        return sent

    def clean_defects(self) -> list[str]:
        return self._listed("defects")

    def clean_dangers(self) -> list[str]:
        return self._listed("dangers")

    def _listed(self, name: str) -> list[str]:
        lines = [line.strip() for line in self.cleaned_data[name].splitlines() if line.strip()]
        if len(lines) > MOST_DEFECTS:
            raise forms.ValidationError(_("Give at most %(limit)s defects.") % {"limit": MOST_DEFECTS})
        return lines


class PermitForm(PropertiesForm):
    password = PasswordField()


class MendedForm(forms.Form):
    answer = forms.CharField(label=_("How it was fixed"), max_length=LONGEST_TEXT, widget=forms.Textarea({"rows": 3}))


class DoneForm(forms.Form):
    done_on = forms.DateField(label=_("Date of the work"), widget=DateInput, initial=timezone.localdate)
    note = forms.CharField(
        label=_("Who did it, and what was found"),
        widget=forms.Textarea({"rows": 2}),
        required=False,
        max_length=LONGEST_TEXT,
    )
