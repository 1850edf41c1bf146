from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from apps.accounts.access import MemberRequest
from apps.engine.rules import GR_2003
from apps.web.forms import DateInput, NumberField, refusals_on

from .gauges import KEEPERS, calibration_ends, save_gauge
from .models import Gauge


class GaugeForm(forms.ModelForm):
    class Meta:
        model = Gauge
        fields = ["serial", "name", "range_mbar", "resolution_mbar", "calibrated_on", "valid_until", "retired"]
        field_classes = {"range_mbar": NumberField, "resolution_mbar": NumberField}
        widgets = {"calibrated_on": DateInput, "valid_until": DateInput}
        help_texts = {
            "resolution_mbar": _("The smallest change that the gauge shows."),
            "valid_until": _("If the calibration names no end, leave it empty: the rule set's period applies."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance._state.adding:
            del self.fields["retired"]


@require_http_methods(["GET", "POST"])
def gauges_page(request: MemberRequest, gauge_id: UUID | None = None) -> HttpResponse:
    own = Gauge.objects.visible_to(request.user)
    gauge = get_object_or_404(own, pk=gauge_id) if gauge_id else None
    request.user.require_role(*KEEPERS)
    form = GaugeForm(request.POST or None, instance=gauge)
    if form.is_valid():
        with refusals_on(form):
            save_gauge(request.user, gauge, **form.cleaned_data)
            return redirect("certificates:gauges")
    rows = [(each, calibration_ends(each, GR_2003)) for each in own]
    return render(request, "certificates/gauges.html", {"form": form, "gauge": gauge, "rows": rows})
