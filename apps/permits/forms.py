from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Role, User
from apps.certificates.building import Premises
from apps.certificates.forms import PropertiesForm
from apps.documents.forms import PasswordField
from apps.reviews.models import LONGEST_TEXT
from apps.web.forms import DateInput
from apps.web.language import say

from .checklists import MAINTENANCE, Item
from .due import SOURCES
from .models import Answer, Duty

MOST_DEFECTS = 50


def answer_field(item: Item, required: bool = False) -> forms.ChoiceField:
    choices = [each for each in Answer.choices if item.may_not_apply or each[0] != Answer.NOT_APPLICABLE]
    return forms.ChoiceField(label=say(item.label), choices=choices, widget=forms.RadioSelect, required=required)


def _inspector_field(user: User, **options: Any) -> forms.ModelChoiceField:
    reviewers = User.objects.filter(pk__in=[each.pk for each in user.organisation.people(Role.REVIEWER)])
    return forms.ModelChoiceField(reviewers.order_by("name"), label=_("Inspector"), **options)


class FilterForm(forms.Form):
    """Reads a query, for a page and for its API route alike."""

    def filters(self) -> dict[str, Any]:
        if not self.is_valid():
            raise forms.ValidationError(self.errors.as_data())
        return self.cleaned_data


class DueFilterForm(FilterForm):
    q = forms.CharField(required=False, max_length=200)
    kind = forms.ChoiceField(
        label=_("Periodic check"), choices=[("", _("Every check")), *Duty.Kind.choices], required=False
    )
    source = forms.ChoiceField(
        label=_("Installation"),
        choices=lambda: [("", _("Every installation")), *((name, each.label) for name, each in SOURCES.items())],
        required=False,
    )
    until = forms.DateField(label=_("Due by"), widget=DateInput, required=False)
    overdue = forms.BooleanField(label=_("Only the overdue ones"), required=False)
    all = forms.BooleanField(label=_("All coming checks"), required=False)


class DayForm(FilterForm):
    day = forms.DateField(
        label=_("Day"),
        widget=DateInput,
        validators=[MinValueValidator(date(2000, 1, 1)), MaxValueValidator(date(2200, 1, 1))],
    )

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        self.fields["inspector"] = _inspector_field(user, required=False, empty_label=_("Every inspector"))


class BookingForm(PropertiesForm):
    day = forms.DateField(label=_("Day"), widget=DateInput)
    time = forms.TimeField(
        label=_("Time, if agreed"),
        required=False,
        input_formats=["%H:%M", "%H.%M", "%H"],
        widget=forms.TimeInput({"placeholder": "09:30", "autocomplete": "off"}),
    )

    def __init__(self, user: User, offered: Sequence[Premises], *args: Any, **kwargs: Any) -> None:
        super().__init__(list(offered), *args, **kwargs)
        self.fields["inspector"] = _inspector_field(user, empty_label=None)


class VisitForm(PropertiesForm):
    """For programs that import it. The page's form is `visit_form.InspectionForm`."""

    visited_on = forms.DateField(label=_("Date of the visit"), widget=DateInput, initial=timezone.localdate)
    defects = forms.CharField(
        label=_("Defects, one on each line"),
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

    def add_checklist(self, required: bool) -> None:
        self.fields = {f"item-{code}": answer_field(item, required) for code, item in MAINTENANCE.items()} | self.fields

    def work(self) -> dict[str, Any]:
        """The arguments of `record_done`."""
        sent = dict(self.cleaned_data)
        answers = {code: answer for code in MAINTENANCE if (answer := sent.pop(f"item-{code}", ""))}
        return sent | {"checklist": answers or None}
