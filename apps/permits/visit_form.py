"""The inspector's form, which may be filled in with no signal."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.certificates.on_site import SiteForm
from apps.reviews.models import LONGEST_TEXT
from apps.web.forms import DateInput
from apps.web.language import Words, say
from apps.web.refusals import Refused
from apps.web.uploads import content_of

from .cases import Case
from .checklists import inspection_checklist
from .danger import sounds_dangerous
from .forms import MOST_DEFECTS, answer_field
from .inspecting import MAX_PHOTOS, FoundDefect
from .models import Answer, Defect


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class PhotosField(forms.Field):
    widget = _SeveralFiles({"accept": "image/jpeg,image/png,image/webp"})

    def validate(self, value: Any) -> None:
        if len(value or ()) > MAX_PHOTOS:
            raise forms.ValidationError(_("Give at most %(limit)s photos.") % {"limit": MAX_PHOTOS})


def _lines(label: Words, help_text: Words = "") -> forms.CharField:
    widget = forms.Textarea({"rows": 2})
    return forms.CharField(
        label=label, help_text=help_text, widget=widget, required=False, max_length=10 * LONGEST_TEXT
    )


class InspectionForm(SiteForm):
    seen = forms.CharField(widget=forms.HiddenInput, required=False, max_length=30_000)
    visited_on = forms.DateField(
        label=_("Date of the visit"), help_text=_("Leave it empty for today."), widget=DateInput, required=False
    )
    dangers = _lines(
        _("Dangerous defects, one on each line"),
        _("They put all of the property's documents in doubt, and the public check warns the consumer."),
    )
    defects = _lines(_("Major defects, one on each line"))
    minor_defects = _lines(_("Minor defects, one on each line"))
    photos = PhotosField(label=_("Photos"), required=False)
    note = forms.CharField(
        label=_("Inspector's note"), widget=forms.Textarea({"rows": 2}), required=False, max_length=LONGEST_TEXT
    )

    def __init__(self, cases: Sequence[Case], *args: Any, **kwargs: Any) -> None:
        super().__init__([case.premises for case in cases], *args, **kwargs)
        self.cases, self.checklist = cases, inspection_checklist(cases[0].premises)
        self.fields["seen"].initial = " ".join(case.mark for case in cases)
        for code, item in self.checklist.items():
            self.fields[f"item-{code}"] = answer_field(item)
            self.fields[f"defect-{code}"] = forms.CharField(
                label=_("What is wrong"),
                required=False,
                max_length=LONGEST_TEXT,
                widget=forms.Textarea({"rows": 2, "placeholder": " "}),
            )
            self.fields[f"severity-{code}"] = forms.ChoiceField(
                label=_("Severity"), choices=Defect.Severity, required=False, widget=forms.RadioSelect
            )

    def rows(self) -> Iterator[list[forms.BoundField]]:
        return ([self[f"{part}-{code}"] for part in ("item", "defect", "severity")] for code in self.checklist)

    def clean(self) -> dict[str, Any]:
        sent = self.cleaned_data
        for code, item in self.checklist.items():
            if sent.get(f"item-{code}") == Answer.DEFECT:
                for name in (f"defect-{code}", f"severity-{code}"):
                    if name in sent and not sent[name]:
                        self.add_error(name, _("Give it for “%(item)s”.") % {"item": say(item.label)})
            elif sent.get(f"defect-{code}"):
                self.add_error(f"item-{code}", _("A defect is written here. Choose “Defect”, or delete it."))
        if not self.errors and not self._found():
            for name in (f"item-{code}" for code in self.checklist if not sent[f"item-{code}"]):
                self.add_error(name, _("A pass needs an answer here."))
        if not self.errors and len(self._found()) > MOST_DEFECTS:
            raise forms.ValidationError(_("Give at most %(limit)s defects.") % {"limit": MOST_DEFECTS})
        return sent

    def findings(self) -> dict[str, Any]:
        """The arguments of `record_visit`. A pass that waited on a phone cannot overrule what was found meanwhile."""
        sent, chosen, found = self.cleaned_data, self.chosen(), self._found()
        seen = set(sent["seen"].split())
        for case in self.cases:
            if seen and not found and case.premises in chosen and case.mark not in seen:
                wording = _(
                    "%(name)s got another inspection or certificate after this page was opened. Look at that first."
                )
                raise Refused(wording % {"name": case.premises.name}, "stale")
        made_at = self.true_time(sent["made_at"])
        return {
            "properties": [each.id for each in chosen],
            "found": found,
            "checklist": {code: sent[f"item-{code}"] for code in self.checklist if sent[f"item-{code}"]},
            "photos": [content_of(each) for each in sent["photos"] or ()],
            "visited_on": sent["visited_on"] or (made_at and timezone.localdate(made_at)),
            "note": sent["note"],
            "entry": sent["entry"],
        }

    def _found(self) -> list[FoundDefect]:
        sent, severity = self.cleaned_data, Defect.Severity
        boxes = {"dangers": severity.DANGEROUS, "defects": severity.MAJOR, "minor_defects": severity.MINOR}
        return [
            FoundDefect(sent[f"defect-{code}"], sent[f"severity-{code}"], code)
            for code in self.checklist
            if sent[f"item-{code}"] == Answer.DEFECT
        ] + [
            FoundDefect(line.strip(), severity.DANGEROUS if sounds_dangerous(line) else chosen)
            for name, chosen in boxes.items()
            for line in sent[name].splitlines()
            if line.strip()
        ]
