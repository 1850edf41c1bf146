"""The editor's two files: a whole rule set, and an example study."""

from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from apps.engine.findings import VERDICTS
from apps.engine.rules import RuleSet
from apps.projects.acts import PRICE_FIELDS
from apps.projects.exchange.uploads import UploadForm
from apps.sheets.studies import import_study
from apps.web.uploads import content_of

from .fields import choices_of


class RuleFileForm(UploadForm):
    version = forms.IntegerField(required=False)


class ExampleForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200)
    verdict = forms.ChoiceField(label=_("Expected verdict"), choices=lambda: choices_of(VERDICTS))
    file = forms.FileField(label=_("The study's file"), help_text=_("Whoever can read the rule set can read it."))

    def example(self, rules: RuleSet) -> dict[str, Any]:
        upload = self.cleaned_data["file"]
        study = import_study(upload.name, content_of(upload), rules=rules).study.to_dict()
        kept = {key: value for key, value in study.items() if key not in ("rules", "rule_set", *PRICE_FIELDS)}
        return {"name": self.cleaned_data["name"], "verdict": self.cleaned_data["verdict"], "study": kept}


def version_of(request: HttpRequest) -> int:
    version: int = forms.IntegerField().clean(request.POST.get("version"))
    return version
