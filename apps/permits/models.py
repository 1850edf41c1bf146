import uuid
from datetime import timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation, User
from apps.certificates.models import Certificate, SubmittedRows
from apps.documents.models import Document
from apps.projects.models import Property
from apps.reviews.models import Submission

NOTICE_PERIOD = timedelta(days=30)


class Visit(models.Model):
    """One inspection of one property. It passes if it finds no defect."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    property = models.ForeignKey(Property, models.PROTECT, related_name="visits")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    certificate = models.ForeignKey(Certificate, models.PROTECT, related_name="+", help_text="What was inspected.")
    inspector = models.ForeignKey(User, models.PROTECT, related_name="+")
    visited_on = models.DateField()
    note = models.TextField(blank=True)
    passed = models.BooleanField()
    recorded_at = models.DateTimeField(auto_now_add=True)

    objects = SubmittedRows.as_manager()

    class Meta:
        ordering = ["recorded_at"]

    def __str__(self) -> str:
        return f"{self.property}, {self.visited_on}"


class DefectRows(models.QuerySet):
    def visible_to(self, user: User) -> "DefectRows":
        side = "visit__submission__firm" if user.in_firm else "visit__submission__utility"
        return self.filter(**{side: user.organisation})


class Defect(models.Model):
    class Severity(models.TextChoices):
        DANGEROUS = "dangerous", _("Dangerous")

    visit = models.ForeignKey(Visit, models.PROTECT, related_name="defects")
    text = models.TextField()
    severity = models.CharField(max_length=10, choices=Severity, blank=True)
    answer = models.TextField(blank=True)
    mended_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    mended_at = models.DateTimeField(null=True)

    objects = DefectRows.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text


class Permit(models.Model):
    document = models.OneToOneField(Document, models.PROTECT, primary_key=True, related_name="permit")
    property = models.ForeignKey(Property, models.PROTECT, related_name="permits")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    visit = models.ForeignKey(Visit, models.PROTECT, related_name="+")
    fingerprint = models.CharField(max_length=64)
    utility = models.ForeignKey(Organisation, models.PROTECT, related_name="+", db_index=False)
    year = models.PositiveSmallIntegerField()
    serial = models.PositiveIntegerField()

    objects = SubmittedRows.as_manager()

    class Meta:
        ordering = ["year", "serial"]
        constraints = [models.UniqueConstraint(fields=["utility", "year", "serial"], name="one_permit_number")]

    def __str__(self) -> str:
        return str(self.document)

    def get_absolute_url(self) -> str:
        return reverse("certificates:property", args=[self.document.project_id, self.property_id])


class DutyRows(models.QuerySet):
    def visible_to(self, user: User) -> "DutyRows":
        side = "permit__document__firm" if user.in_firm else "permit__utility"
        return self.filter(**{side: user.organisation})

    def in_force(self) -> "DutyRows":
        valid = self.filter(permit__document__state=Document.State.VALID, permit__document__erased_at=None)
        return valid.filter(done_on=None).select_related("permit__document")

    def soon(self) -> "DutyRows":
        return self.filter(due_on__lte=timezone.localdate() + NOTICE_PERIOD)


class Duty(models.Model):
    """One periodic check. Recording it as done opens the next."""

    class Kind(models.TextChoices):
        MAINTENANCE = "maintenance", _("Periodic maintenance")
        RETEST = "retest", _("Repeat tightness test")

    class Reminded(models.IntegerChoices):
        NEVER = 0
        SOON = 1
        OVERDUE = 2

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    permit = models.ForeignKey(Permit, models.PROTECT, related_name="duties")
    kind = models.CharField(max_length=12, choices=Kind)
    months = models.PositiveSmallIntegerField()
    since = models.DateField()
    due_on = models.DateField(db_index=True)
    reminded = models.PositiveSmallIntegerField(choices=Reminded, default=Reminded.NEVER)
    done_on = models.DateField(null=True)
    done_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    note = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = DutyRows.as_manager()

    class Meta:
        ordering = ["due_on", "created_at"]
        verbose_name_plural = "duties"
        constraints = [
            models.UniqueConstraint(fields=["permit", "kind"], condition=models.Q(done_on=None), name="one_open_duty")
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {self.due_on}"

    @property
    def is_overdue(self) -> bool:
        return self.done_on is None and self.due_on < timezone.localdate()
