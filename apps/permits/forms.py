from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.certificates.forms import PropertiesForm
from apps.documents.forms import PasswordField
from apps.reviews.models import LONGEST_TEXT
from apps.web.forms import DateInput

MOST_DEFECTS = 50


class VisitForm(PropertiesForm):
    visited_on = forms.DateField(label=_("Date of the visit"), widget=DateInput, initial=timezone.localdate)
    defects = forms.CharField(
        label=_("Defects, one on each line"),
        help_text=_("With none, the inspection passes: the work matches the approved study."),
        widget=forms.Textarea({"rows": 4}),
        required=False,
        max_length=10 * LONGEST_TEXT,
    )
    note = forms.CharField(
        label=_("Inspector's note"), widget=forms.Textarea({"rows": 2}), required=False, max_length=LONGEST_TEXT
    )

    def clean_defects(self) -> list[str]:
        lines = [line.strip() for line in self.cleaned_data["defects"].splitlines() if line.strip()]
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
