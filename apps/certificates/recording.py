"""The one page on which both pressure tests are recorded."""

from dataclasses import replace
from typing import Any

from django import forms
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.engine.inputs import Fault, InputError, read
from apps.engine.pressure_tests import STAGES, Readings, StageName
from apps.engine.rules import Stage
from apps.engine.text import format_number
from apps.offline.outbox import clock_field
from apps.projects.models import Project
from apps.web.forms import DateInput
from apps.web.language import current_language
from apps.web.uploads import content_of

from .building import Premises
from .forms import fields_for
from .gauges import calibration_ends
from .models import Gauge, PressureTest
from .on_site import SiteForm
from .premises import PressureZone
from .testing import Circumstances, record_test
from .timing import Timing, length_of

_TYPED = ("settling_min", "start_mbar", "duration_min", "end_mbar", "start_c", "end_c")
_TIMERS = ("settling_min", "duration_min")
_MARKS = [f"{timer}_{end}" for timer in _TIMERS for end in ("began", "ended")]
_PHOTO = {"accept": "image/jpeg,image/png,image/webp"}


class TestsForm(SiteForm):
    """Each stage's fields begin with its name. A stage that is left empty is not recorded."""

    steps_followed = forms.BooleanField(label=_("I followed these steps"))
    part = forms.MultipleChoiceField(label=_("Tested segments"), widget=forms.CheckboxSelectMultiple, required=False)
    repair = forms.CharField(
        label=_("Repair since the failed test"), widget=forms.Textarea({"rows": 2}), required=False, max_length=500
    )
    tested_on = forms.DateField(label=_("Date of the test, if not today"), widget=DateInput, required=False)

    def __init__(self, user: User, offered: list[Premises], zone: PressureZone, *args: Any, **kwargs: Any) -> None:
        super().__init__(offered, *args, **kwargs)
        self.user, self.zone = user, zone
        self.gauges = {str(each.pk): each for each in Gauge.objects.visible_to(user)}
        self.in_use = [gauge for gauge in self.gauges.values() if not gauge.retired]
        alike = len({each.fingerprint for each in offered}) == 1
        self.fields["part"].choices = [(each.to, each.name) for each in zone.segments if alike]  # type: ignore[attr-defined]
        self.fields["medium"] = fields_for(Readings)["medium"]
        for stage in STAGES:
            self.fields |= {f"{stage}-{name}": field for name, field in self._stage_fields(stage).items()}

    def procedures(self, stage: StageName) -> dict[Stage, float]:
        """Each that applies, with the highest supply that it is for."""
        zones = [self.zone] if len(self.offered) == 1 else [each.zones[0] for each in self.offered]
        ordered = sorted(zones, key=lambda zone: zone.supply_mbar)
        return {getattr(zone.procedure, stage): zone.supply_mbar for zone in ordered}

    def stages(self) -> list[dict[str, Any]]:
        """For the page."""
        return [
            {
                "name": stage,
                "title": title,
                "procedures": self.procedures(stage),
                "minutes": {name: max(getattr(each, name) for each in self.procedures(stage)) for name in _TIMERS},
                "fields": {name.partition("-")[2]: self[name] for name in self.fields if name.startswith(f"{stage}-")},
            }
            for stage, title in STAGES.items()
        ]

    def clean(self) -> dict[str, Any]:
        if not self._filled():
            raise forms.ValidationError(_("Give the readings of at least one test."))
        for stage in self._filled():
            # A page that was taken along before the firm listed a gauge has only the resolution.
            unlisted = not self.in_use or self._sent(stage, "resolution_mbar")
            instrument = "resolution_mbar" if unlisted and not self._sent(stage, "gauge") else "gauge"
            for name in ("settling_min", "start_mbar", "duration_min", "end_mbar", instrument):
                if self._sent(stage, name) in (None, "") and f"{stage}-{name}" not in self.errors:
                    self.add_error(f"{stage}-{name}", _("Fill this in."))
        return self.cleaned_data

    @transaction.atomic
    def record(self, project: Project) -> list[PressureTest]:
        """Both stages or neither."""
        sent, ids = self.cleaned_data, [each.id for each in self.chosen()]
        readings = {stage: self._readings(stage) for stage in self._filled()}
        written_at = self.true_time(sent["made_at"]) or timezone.now()
        tests: list[PressureTest] = []
        part = sent["part"] or (self.zone.nodes if len(self.offered) == 1 else ())
        unrepaired = any(each.awaits_repair(part) for each in self.chosen())
        for stage, own in readings.items():
            timing = self._timing(stage)
            later = readings.get("tightness") if stage == "strength" else None
            how = Circumstances(
                self.gauges.get(self._sent(stage, "gauge")),
                replace(timing, ended_by=written_at - length_of(later) if later else written_at),
                sent["steps_followed"],
                "" if tests and not tests[0].failed else sent["repair"],
                self._sent(stage, "high_pressure_reason"),
                # A strength test that fails is taken with no repair note, but excuses no other test from one.
                follows=tests[0].judgement if tests and (tests[0].judgement.leaked or not unrepaired) else None,
            )
            photo = self._sent(stage, "photo")
            details = {
                "part": sent["part"],
                "zone": self.zone.node if len(self.offered) == 1 else "",
                "tested_on": sent["tested_on"] or timezone.localdate(written_at),
                "photo": content_of(photo) if photo else None,
                "entry": sent["entry"],
            }
            try:
                tests += record_test(self.user, project, ids, stage, own, circumstances=how, **details)
            except InputError as error:
                raise self._on_stage(stage, error) from None
        return tests

    def _stage_fields(self, stage: StageName) -> dict[str, forms.Field]:
        fields = fields_for(Readings, "medium")
        for name in ("start_c", "end_c"):  # A phone's decimal keypad has no minus.
            del fields[name].widget.attrs["inputmode"]
        for mark in _MARKS:
            fields[mark] = clock_field()
            fields[mark].widget.attrs["data-kept"] = True
        gauge = forms.ChoiceField(label=_("Gauge"), required=False, initial=self._usual_gauge(stage))
        # One that was retired since the page was taken along is still accepted.
        listed = self.gauges.values() if self.is_bound else self.in_use
        gauge.choices = [("", "–"), *((str(each.pk), _describe(each)) for each in listed)]
        return fields | {
            "gauge": gauge,
            "photo": forms.FileField(label=_("Photo of the gauge"), required=False, widget=forms.FileInput(_PHOTO)),
            "high_pressure_reason": forms.CharField(
                label=_("Reason for a much higher pressure"), required=False, max_length=300
            ),
        }

    def _usual_gauge(self, stage: StageName) -> str:
        """Of those that can make this test, the one that this installer last used for it, or else the finest."""
        rules, today = self.offered[0].rules, timezone.localdate()
        able = [
            gauge
            for gauge in self.in_use
            if calibration_ends(gauge, rules) >= today
            and all(
                gauge.range_mbar >= asked.pressure_mbar
                and gauge.resolution_mbar
                <= (asked.resolution_mbar or asked.pressure_mbar * rules["test.coarsest_gauge"] / 100)
                for asked in self.procedures(stage)
            )
        ]
        used = PressureTest.objects.filter(gauge__in=able, stage=stage, licence__member__user=self.user)
        return str(used.values_list("gauge", flat=True).last() or (able[0].pk if able else ""))

    def _sent(self, stage: StageName, name: str) -> Any:
        return self.cleaned_data.get(f"{stage}-{name}")

    def _filled(self) -> list[StageName]:
        names = (*_TYPED, *_MARKS)
        return [
            stage
            for stage in STAGES
            if self._sent(stage, "photo") or any(self.data.get(f"{stage}-{name}", "").strip() for name in names)
        ]

    def _readings(self, stage: StageName) -> Readings:
        gauge = self.gauges.get(self._sent(stage, "gauge"))
        step = gauge.resolution_mbar if gauge else self._sent(stage, "resolution_mbar")
        given = {name: self._sent(stage, name) for name in _TYPED}
        try:
            return read(Readings, given | {"medium": self.cleaned_data["medium"] or "air", "resolution_mbar": step})
        except InputError as error:
            raise self._on_stage(stage, error) from None

    def _timing(self, stage: StageName) -> Timing:
        """A timer that was never stopped ran until the entry was made."""
        runs: dict[str, tuple[int, int]] = {}
        for timer in _TIMERS:
            began = self._sent(stage, f"{timer}_began")
            ended = self._sent(stage, f"{timer}_ended") or self.cleaned_data["made_at"]
            if began and ended and began <= ended:
                runs[timer] = began, ended
        minutes = {timer: (ended - began) // 6000 / 10 for timer, (began, ended) in runs.items()}
        began_at = ended_at = None
        if "duration_min" in runs:
            ended_at = self.true_time(runs["duration_min"][1])
            began_at = self.true_time(runs["settling_min"][0]) if "settling_min" in runs else None
        return Timing(began_at, ended_at, minutes.get("settling_min"), minutes.get("duration_min"))

    def _on_stage(self, stage: StageName, error: InputError) -> InputError:
        def placed(fault: Fault) -> Fault:
            name = f"{stage}-{fault.path[0]}" if fault.path else ""
            return Fault(fault.code, (name,), fault.cause) if name in self.fields else fault

        return InputError(map(placed, error.faults))


def _describe(gauge: Gauge) -> str:
    scale, step = (format_number(each, current_language()) for each in (gauge.range_mbar, gauge.resolution_mbar))
    return f"{gauge.serial} · {scale} / {step} mbar"
