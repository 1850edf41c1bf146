import math
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.drawing.plans.paper import PAPERS
from apps.drawing.plans.sheets import RATIOS
from apps.engine.study.floors import Floor
from apps.web.forms import NumberField

from .models import Picture
from .reading import Choice, Region
from .scale import Known

MAX_PAGE = 10_000


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"), widget=forms.FileInput({"accept": ".dxf,.dwg,.pdf,.png,.jpg,.jpeg,.webp"}))
    page = forms.IntegerField(label=_("Page, of a PDF"), min_value=1, max_value=MAX_PAGE, required=False, initial=1)


class FloorForm(forms.Form):
    """Its numbers are read by the edit that it sends."""

    floor = forms.CharField(max_length=200, required=False, widget=forms.HiddenInput)
    name = forms.CharField(label=_("Name"), max_length=200)
    level = forms.CharField(label=_("Level (m)"), max_length=20, widget=NumberField.widget)
    height = forms.CharField(label=_("Clear height (m)"), max_length=20, required=False, widget=NumberField.widget)


class FourNumbers(forms.CharField):
    """Filled in by the page's script."""

    widget = forms.HiddenInput

    def clean(self, value: Any) -> Any:
        try:
            numbers = tuple(float(each) for each in super().clean(value).split())
        except ValueError:
            numbers = (math.nan,)
        if numbers and (len(numbers) != 4 or not all(abs(each) < 1e15 for each in numbers)):
            raise forms.ValidationError(_("Click two points on the plan."))
        return numbers or None


class ChoiceForm(forms.Form):
    page = forms.IntegerField(label=_("Page"), min_value=1, max_value=MAX_PAGE, required=False)
    turn = NumberField(label=_("Turn (degrees, anticlockwise)"), min_value=-360, max_value=360, required=False)
    region = FourNumbers(required=False)
    layers = forms.MultipleChoiceField(label=_("Layers"), required=False, widget=forms.CheckboxSelectMultiple)

    def __init__(self, picture: Picture, data: Any = None) -> None:
        self.earlier, layers = picture.choice, picture.found["layers"]
        self.shown = [each["name"] for each in layers if each["shown"]]
        region = " ".join(map(repr, picture.choice["region"] or ()))
        super().__init__(
            data,
            initial=picture.choice | {"turn": float(picture.choice["turn"]), "region": region, "layers": self.shown},
        )
        self.fields["layers"].choices = [(each["name"], f"{each['name']} ({each['entities']})") for each in layers]  # type: ignore[attr-defined]

    def clean_region(self) -> Any:
        if (region := self.cleaned_data["region"]) and min(region[2:]) <= 1e-6:
            raise forms.ValidationError(_("Click two points on the plan."))
        return region

    def choice(self) -> Choice:
        data, page = self.cleaned_data, self.cleaned_data["page"] or 1
        region = Region(*data["region"]) if data["region"] and page == self.earlier["page"] else None
        as_in_file = self.earlier["layers"] is None and set(data["layers"]) == set(self.shown)
        return Choice(page, region, (data["turn"] or 0) % 360, None if as_in_file else tuple(data["layers"]))


class ScaleForm(forms.Form):
    ends = FourNumbers(required=False)
    length = NumberField(label=_("Its true length (m)"), min_value=0.1, max_value=1000)
    second_ends = FourNumbers(required=False)
    second_length = NumberField(label=_("Its true length (m)"), min_value=0.1, max_value=1000, required=False)
    floors = forms.MultipleChoiceField(label=_("The floors that it shows"), widget=forms.CheckboxSelectMultiple)

    def __init__(self, floors: list[Floor], picture: Picture, data: Any = None) -> None:
        own = [each.id for each in floors if each.plan and each.plan.picture == picture.sha256]
        super().__init__(data, initial={"floors": own or [each.id for each in floors if len(floors) == 1]})
        self.fields["floors"].choices = [(each.id, each.name) for each in floors]  # type: ignore[attr-defined]

    def clean(self) -> None:
        for ends, length in (("ends", "length"), ("second_ends", "second_length")):
            if self.cleaned_data.get(length) and not self.cleaned_data.get(ends):
                self.add_error(length, _("Click two points on the plan."))

    def lengths(self) -> tuple[Known, Known | None]:
        data = self.cleaned_data
        second = Known(data["second_ends"], data["second_length"]) if data["second_length"] else None
        return Known(data["ends"], data["length"]), second


class SheetsForm(forms.Form):
    scale = forms.TypedChoiceField(
        label=_("Scale"),
        choices=[("", _("Automatic")), *((each, f"1:{each}") for each in RATIOS)],
        coerce=int,
        empty_value=None,
        required=False,
    )
    paper = forms.ChoiceField(
        label=_("Paper"), choices=[("", _("Automatic")), *((each, each) for each in PAPERS)], required=False
    )
