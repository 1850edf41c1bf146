import builtins
import uuid
from functools import cached_property
from typing import Any

import msgspec
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Licence, Organisation, User
from apps.documents.models import Document
from apps.engine.inputs import read
from apps.engine.pressure_tests import STAGES, Judgement, Readings, StageName, Trial, judge_by_procedure
from apps.engine.rules import Stage
from apps.engine.text import Text
from apps.projects.models import Property
from apps.reviews.models import Submission
from apps.web.immutable import Immutable


class SubmittedRows(models.QuerySet):
    """Rows that hang on a submission belong to its firm and its utility."""

    def visible_to(self, user: User) -> "SubmittedRows":
        side = "submission__firm" if user.in_firm else "submission__utility"
        return self.filter(**{side: user.organisation})


def sharing(names: list[str]) -> dict[str, Any]:
    return {"count": len(names), "names": names[:30]}


class GaugeRows(models.QuerySet):
    def visible_to(self, user: User) -> "GaugeRows":
        return self.filter(firm=user.organisation)


class Gauge(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    firm = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    serial = models.CharField(_("Serial number"), max_length=60)
    name = models.CharField(_("Maker and model"), max_length=100, blank=True)
    range_mbar = models.FloatField(_("Range (mbar)"), validators=[MinValueValidator(1), MaxValueValidator(100_000)])
    resolution_mbar = models.FloatField(
        _("Resolution (mbar)"), validators=[MinValueValidator(0.001), MaxValueValidator(10_000)]
    )
    calibrated_on = models.DateField(_("Date of calibration"))
    valid_until = models.DateField(_("Valid until"), null=True, blank=True)
    retired = models.BooleanField(_("No longer in use"), default=False)

    objects = GaugeRows.as_manager()

    class Meta:
        ordering = ["retired", "range_mbar", "serial"]

    def __str__(self) -> str:
        return self.serial

    def details(self) -> dict[str, Any]:
        return {"serial": self.serial, "range_mbar": self.range_mbar, "calibrated_on": self.calibrated_on.isoformat()}


class PressureTest(Immutable):
    """The readings of one test of one property, with the procedure that judged them."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    property = models.ForeignKey(Property, models.PROTECT, related_name="pressure_tests")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    fingerprint = models.CharField(max_length=64, help_text="Of the network as it was approved.")
    stage = models.CharField(max_length=10, choices=[(name, name) for name in STAGES])
    part = models.JSONField(default=list, help_text="The end nodes of the tested segments; empty for all.")
    readings = models.JSONField()
    procedure = models.JSONField()
    passed = models.BooleanField()
    photo = models.CharField(max_length=200, blank=True)
    tested_on = models.DateField()
    licence = models.ForeignKey(Licence, models.PROTECT, related_name="+")
    entry = models.UUIDField(
        db_index=True, help_text="Chosen by the sender, so that a test that is sent twice is recorded once."
    )
    recorded_at = models.DateTimeField(auto_now_add=True)
    judged = models.JSONField(null=True, help_text="Its Judgement. Without one, the procedure alone judged it.")
    gauge = models.ForeignKey(Gauge, models.PROTECT, null=True, related_name="+")
    began_at = models.DateTimeField(null=True)
    ended_at = models.DateTimeField(null=True)
    circumstances = models.JSONField(
        default=dict, help_text="Where given: gauge, times, steps_followed, repair, high_pressure_reason, shared."
    )

    objects = SubmittedRows.as_manager()

    class Meta:
        ordering = ["tested_on", "recorded_at"]

    def __str__(self) -> str:
        return f"{self.property}, {self.stage}, {self.tested_on}"

    @builtins.property
    def title(self) -> Text:
        return STAGES[self.trial.stage]

    @cached_property
    def trial(self) -> Trial:
        stage: StageName = "strength" if self.stage == "strength" else "tightness"
        if self.judged:
            return Trial(stage, self.part, msgspec.convert(self.judged, Judgement))
        return Trial(stage, self.part, judge_by_procedure(self.read, read(Stage, self.procedure)))

    @cached_property
    def read(self) -> Readings:
        return read(Readings, self.readings)

    @cached_property
    def noted(self) -> dict[str, Any]:
        """Its circumstances, with the installer's words. A dash stands for those that were erased."""
        given = [name for name in PressureTestWords.NAMES if name in self.circumstances]
        words = getattr(self, "words", None) if given else None
        return dict(self.circumstances) | {name: getattr(words, name, "–") for name in given}

    @builtins.property
    def failed(self) -> bool:
        return self.judgement.outcome == "failed"

    @cached_property
    def shared(self) -> dict[str, Any]:
        """How many properties had these very readings, and some of their names."""
        if self.judged:
            return dict(self.circumstances["shared"])
        together = PressureTest.objects.filter(entry=self.entry, stage=self.stage, submission=self.submission_id)
        return sharing(list(together.values_list("property__name", flat=True)))

    @builtins.property
    def judgement(self) -> Judgement:
        return self.trial.judgement


class PressureTestWords(models.Model):
    """What the installer wrote. It may tell of a consumer, so it must be erasable, which a test is not."""

    NAMES = ("repair", "high_pressure_reason")

    test = models.OneToOneField(PressureTest, models.PROTECT, primary_key=True, related_name="words")
    repair = models.TextField(blank=True)
    high_pressure_reason = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "pressure test words"

    def __str__(self) -> str:
        return str(self.test)


class Certificate(models.Model):
    """Ties a document to its property, and to the network that it certifies."""

    class Kind(models.TextChoices):
        TEST = "test-certificate", _("Strength and tightness certificate")
        COMPLETION = "completion-certificate", _("Completion certificate")
        PIPE_DECLARATION = "pipe-declaration", _("Declaration of good execution: pipes")
        BURNER_DECLARATION = "burner-declaration", _("Declaration of good execution: burners")

    document = models.OneToOneField(Document, models.PROTECT, primary_key=True, related_name="certificate")
    kind = models.CharField(max_length=30, choices=Kind)
    property = models.ForeignKey(Property, models.PROTECT, related_name="certificates")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    fingerprint = models.CharField(max_length=64)
    tests = models.ManyToManyField(PressureTest, related_name="+")

    objects = SubmittedRows.as_manager()

    class Meta:
        ordering = ["document__created_at"]

    def __str__(self) -> str:
        return str(self.document)


class FittedRows(models.QuerySet):
    def visible_to(self, user: User) -> "FittedRows":
        """The utility sees what a certificate says, and not the firm's attempts."""
        return self.filter(submission__firm=user.organisation)


class FittedAppliances(models.Model):
    """What an installer found on a property's rating plates and analyser, whether or not it can be certified."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    property = models.ForeignKey(Property, models.PROTECT, related_name="+")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    fingerprint = models.CharField(max_length=64)
    commissioning = models.JSONField()
    assessment = models.JSONField()
    entry = models.UUIDField(db_index=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)

    objects = FittedRows.as_manager()

    class Meta:
        ordering = ["recorded_at"]
        verbose_name_plural = "fitted appliances"

    def __str__(self) -> str:
        return f"{self.property}, {self.recorded_at:%d/%m/%Y}"
