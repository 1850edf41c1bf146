import uuid
from datetime import timedelta
from typing import Any, Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation, User
from apps.certificates.models import Certificate, SubmittedRows
from apps.documents.models import Document
from apps.engine.text import Text
from apps.projects.models import Property
from apps.reviews.models import Submission
from apps.reviews.search import searchable

NOTICE_PERIOD = timedelta(days=30)


class Answer(models.TextChoices):
    """To one item of a checklist."""

    OK = "ok", _("In order")
    DEFECT = "defect", _("Defect")
    NOT_APPLICABLE = "not-applicable", _("Does not apply")


class Checked(models.Model):
    checklist = models.JSONField(null=True, help_text="Each item with its words and its answer; empty if not recorded.")

    class Meta:
        abstract = True

    @property
    def answers(self) -> list[tuple[Text, Answer | None]]:
        stored = self.checklist or ()
        return [(Text(each["en"], each["el"]), Answer(each["answer"]) if each["answer"] else None) for each in stored]


class Visit(Checked):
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
    entry = models.UUIDField(null=True, help_text="Chosen by the sender, so that a visit sent twice is recorded once.")

    objects = SubmittedRows.as_manager()

    class Meta:
        ordering = ["recorded_at"]

    def __str__(self) -> str:
        return f"{self.property}, {self.visited_on}"


class VisitPhoto(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    visit = models.ForeignKey(Visit, models.PROTECT, related_name="photos")
    file = models.CharField(max_length=200)
    added_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["added_at"]

    def __str__(self) -> str:
        return self.file


class BookingRows(SubmittedRows):
    def open(self) -> Self:
        return self.filter(cancelled_at=None, visit=None)

    def completed(self) -> Self:
        """Those whose property has a completion certificate."""
        issued = Certificate.objects.filter(kind=Certificate.Kind.COMPLETION, document__state=Document.State.VALID)
        return self.filter(models.Exists(issued.filter(property=models.OuterRef("property"))))


class Booking(models.Model):
    """An inspection of one property, planned for a day and an inspector."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    property = models.ForeignKey(Property, models.PROTECT, related_name="bookings")
    name = models.CharField(max_length=200, help_text="The property's, in the approved study.")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    inspector = models.ForeignKey(User, models.PROTECT, related_name="+")
    day = models.DateField(db_index=True)
    time = models.TimeField(null=True)
    visit = models.OneToOneField(Visit, models.PROTECT, null=True, related_name="+", help_text="That kept it.")
    booked_at = models.DateTimeField(auto_now_add=True)
    cancelled_at = models.DateTimeField(null=True)

    objects = BookingRows.as_manager()

    class Meta:
        ordering = ["day", models.F("time").asc(nulls_last=True), "booked_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["property"], condition=models.Q(cancelled_at=None, visit=None), name="one_open_booking"
            )
        ]

    def __str__(self) -> str:
        return f"{self.name}, {self.day}"

    def get_absolute_url(self) -> str:
        return reverse("certificates:property", args=[self.submission.project_id, self.property_id])


class DefectRows(models.QuerySet):
    def visible_to(self, user: User) -> "DefectRows":
        side = "visit__submission__firm" if user.in_firm else "visit__submission__utility"
        return self.filter(**{side: user.organisation})


class Defect(models.Model):
    class Severity(models.TextChoices):
        DANGEROUS = "dangerous", _("Dangerous")
        MAJOR = "major", _("Major")
        MINOR = "minor", _("Minor")

    visit = models.ForeignKey(Visit, models.PROTECT, related_name="defects")
    text = models.TextField()
    severity = models.CharField(max_length=10, choices=Severity, blank=True)
    item = models.CharField(max_length=100, blank=True, help_text="Of the checklist.")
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
    search_text = models.TextField(blank=True)

    objects = SubmittedRows.as_manager()

    class Meta:
        ordering = ["year", "serial"]
        constraints = [models.UniqueConstraint(fields=["utility", "year", "serial"], name="one_permit_number")]

    def __str__(self) -> str:
        return str(self.document)

    def get_absolute_url(self) -> str:
        return reverse("certificates:property", args=[self.document.project_id, self.property_id])


class CheckRows(models.QuerySet):
    def soon(self) -> Self:
        return self.filter(due_on__lte=timezone.localdate() + NOTICE_PERIOD)

    def to_remind(self, level: int) -> Self:
        overdue = level == PeriodicCheck.Reminded.OVERDUE
        return (self.filter(due_on__lt=timezone.localdate()) if overdue else self.soon()).filter(reminded__lt=level)


class DutyRows(CheckRows):
    def visible_to(self, user: User) -> "DutyRows":
        side = "permit__document__firm" if user.in_firm else "permit__utility"
        return self.filter(**{side: user.organisation})

    def in_force(self) -> "DutyRows":
        valid = self.filter(permit__document__state=Document.State.VALID, permit__document__erased_at=None)
        return valid.filter(done_on=None).select_related("permit__document")


class PeriodicCheck(Checked):
    """One periodic check. Recording it as done opens the next."""

    class Kind(models.TextChoices):
        MAINTENANCE = "maintenance", _("Periodic maintenance")
        RETEST = "retest", _("Repeat tightness test")

    class Reminded(models.IntegerChoices):
        NEVER = 0
        SOON = 1
        OVERDUE = 2

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=12, choices=Kind)
    months = models.PositiveSmallIntegerField()
    since = models.DateField()
    due_on = models.DateField(db_index=True)
    reminded = models.PositiveSmallIntegerField(choices=Reminded, default=Reminded.NEVER)
    done_on = models.DateField(null=True)
    done_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    note = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    is_imported = False
    """Whether its installation came from the utility's own records, so that Aerio has checked nothing of it."""

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {self.due_on}"

    @property
    def is_overdue(self) -> bool:
        return self.done_on is None and self.due_on < timezone.localdate()

    @property
    def subject(self) -> str:
        raise NotImplementedError

    @property
    def particulars(self) -> dict[str, Any]:
        """`consumer`, `connection_code`, `address`, and perhaps `permit_number`."""
        raise NotImplementedError


class Duty(PeriodicCheck):
    """Of an installation that has its permit from Aerio."""

    permit = models.ForeignKey(Permit, models.PROTECT, related_name="duties")

    objects = DutyRows.as_manager()

    class Meta:
        ordering = ["due_on", "created_at"]
        verbose_name_plural = "duties"
        constraints = [
            models.UniqueConstraint(fields=["permit", "kind"], condition=models.Q(done_on=None), name="one_open_duty")
        ]

    def get_absolute_url(self) -> str:
        return self.permit.get_absolute_url()

    @property
    def subject(self) -> str:
        return self.permit.document.subject

    @property
    def particulars(self) -> dict[str, Any]:
        document = self.permit.document
        named = {name: document.content.get(name, "") for name in ("consumer", "connection_code", "address")}
        return {"permit_number": document.number, **named}


def search_text_of(document: Any) -> str:
    """What finds a permit in the list of what falls due."""
    named = (document.content.get(name, "") for name in ("consumer", "connection_code", "address", "postcode", "city"))
    return searchable(" ".join([document.number, document.subject, *named]))
