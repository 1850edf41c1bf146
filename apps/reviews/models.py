import re
import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation, Role, User
from apps.documents.models import Document
from apps.engine.text import Text
from apps.projects.models import Project, Revision

from .places import Place
from .search import searchable

LONGEST_TEXT = 2000


class AttachmentRows(models.QuerySet):
    def visible_to(self, user: User) -> "AttachmentRows":
        if user.in_firm:
            return self.filter(project__firm=user.organisation)
        sent = Submission.objects.filter(utility=user.organisation, attachments=models.OuterRef("pk"))
        return self.filter(models.Exists(sent))

    def current(self) -> "AttachmentRows":
        return self.filter(removed_at=None)


class Attachment(models.Model):
    """A file that goes with a project's next submission. Once submitted, it stays with that submission for good."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="attachments")
    name = models.CharField(max_length=210)
    content_type = models.CharField(max_length=60)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    file = models.CharField(max_length=200)
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(auto_now_add=True)
    removed_at = models.DateTimeField(null=True)
    purpose = models.CharField(
        max_length=40, blank=True, help_text="The code of an attachment that the rule set lists."
    )

    objects = AttachmentRows.as_manager()

    class Meta:
        ordering = ["added_at"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("reviews:attachment", args=[self.id])


class SubmissionRows(models.QuerySet):
    def visible_to(self, user: User) -> "SubmissionRows":
        return self.filter(firm=user.organisation) if user.in_firm else self.filter(utility=user.organisation)

    def waiting(self) -> "SubmissionRows":
        return self.filter(state=Submission.State.WAITING)

    def free(self, utility: Organisation) -> "SubmissionRows":
        """Those that wait for someone to take them, which one whose reviewer has left does again."""
        return self.waiting().exclude(assignee__in=utility.people(Role.REVIEWER))

    def listed(self) -> "SubmissionRows":
        """With what a list shows, in one query."""
        rows = self.select_related("firm", "assignee", "submitted_by", "decided_by")
        return rows.defer("reasons", "answers", "annex_stamp", "failing_annexes", "search_text", "firm__logo")

    def for_review(self) -> "SubmissionRows":
        """With what the review page shows, in one query."""
        rows = self.select_related("revision", "project", "report", "firm", "submitted_by")
        return rows.defer("search_text", "project__search_text", "firm__logo")

    def decided(self) -> "SubmissionRows":
        return self.filter(state__in=Submission.DECISIONS)

    def search(self, typed: str) -> "SubmissionRows":
        if whole_number := re.fullmatch(r"\s*(\d{1,9})\s*/\s*(\d{4})\s*", typed):
            return self.filter(serial=int(whole_number[1]), year=int(whole_number[2]))
        return self.filter(*(models.Q(search_text__contains=word) for word in searchable(typed).split()[:10]))


class Submission(models.Model):
    """One revision in the utility's hands. Its name and address are the revision's, whatever the draft says now."""

    class State(models.TextChoices):
        WAITING = "submitted", _("Awaits a decision")
        CHANGES = "changes", _("Changes requested")
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    DECISIONS = (State.CHANGES, State.APPROVED, State.REJECTED)

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.PROTECT, related_name="submissions")
    revision = models.OneToOneField(Revision, models.PROTECT, related_name="submission")
    report = models.OneToOneField(Document, models.PROTECT, related_name="+")
    attachments = models.ManyToManyField(Attachment, related_name="submissions")
    previous = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="+", help_text="The last one that the utility decided on."
    )
    firm = models.ForeignKey(Organisation, models.PROTECT, related_name="+", db_index=False)
    utility = models.ForeignKey(Organisation, models.PROTECT, related_name="+", db_index=False)
    year = models.PositiveSmallIntegerField()
    serial = models.PositiveIntegerField()

    name = models.CharField(max_length=200)
    address = models.CharField(max_length=610, blank=True)
    property_count = models.PositiveIntegerField()
    verdict = models.CharField(max_length=12)
    search_text = models.TextField()
    note = models.TextField(blank=True)
    reasons = models.JSONField(default=list, help_text="Each error and open fact, with the engineer's reason for it.")
    answers = models.JSONField(default=dict, help_text="To the previous submission's points, by their ids.")
    annex_stamp = models.TextField(blank=True, help_text="Stands for the saved calculations that its report includes.")
    failing_annexes = models.JSONField(default=list, help_text="The titles of those that fail, in both languages.")
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField(default=timezone.now)

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    decision_note = models.TextField(blank=True)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True, help_text="Or when it was withdrawn.")

    objects = SubmissionRows.as_manager()

    class Meta:
        ordering = ["-submitted_at"]
        indexes = [
            models.Index(fields=["utility", "submitted_at"]),
            models.Index(fields=["utility", "state", "submitted_at"]),
            models.Index(fields=["utility", "decided_at"]),
            models.Index(fields=["assignee", "state", "submitted_at"]),
            models.Index(fields=["firm", "submitted_at"]),
        ]
        constraints = [
            models.UniqueConstraint(fields=["utility", "year", "serial"], name="one_protocol_number"),
            models.UniqueConstraint(fields=["project"], condition=models.Q(state="submitted"), name="one_waiting"),
        ]

    def __str__(self) -> str:
        return f"{self.number} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("reviews:submission", args=[self.id])

    @property
    def number(self) -> str:
        """The protocol number."""
        return f"{self.serial}/{self.year}"

    @property
    def is_waiting(self) -> bool:
        return self.state == self.State.WAITING

    @property
    def tone(self) -> str:
        """For the `verdict` tag."""
        return {"submitted": "clock", "changes": "warning", "approved": "pass", "rejected": "fail"}.get(
            self.state, "info"
        )

    @property
    def days_waited(self) -> int:
        return (timezone.localdate(self.decided_at) - timezone.localdate(self.submitted_at)).days


def approved_submission(project: Project | uuid.UUID) -> Submission | None:
    """The study that may be built. It stays so until a later one is approved."""
    return Submission.objects.filter(project=project, state=Submission.State.APPROVED).first()


class PointRows(models.QuerySet):
    def visible_to(self, user: User) -> "PointRows":
        """The firm gets a reviewer's points with the decision, not before."""
        if user.in_firm:
            return self.filter(submission__firm=user.organisation, submission__state__in=Submission.DECISIONS)
        return self.filter(submission__utility=user.organisation)


class Point(models.Model):
    """A reviewer's point for attention, pinned to the whole study, a network, a segment or an appliance."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="points")
    network_id = models.CharField(max_length=200, blank=True)
    segment_id = models.CharField(max_length=200, blank=True)
    appliance_id = models.CharField(max_length=200, blank=True)
    place_el = models.TextField()
    place_en = models.TextField()
    text = models.TextField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    draft_answer = models.TextField(blank=True, help_text="The firm's own until its next submission freezes it.")

    objects = PointRows.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

    @property
    def place(self) -> Place:
        return Place(self.network_id, self.segment_id, self.appliance_id)

    @property
    def place_name(self) -> Text:
        return Text(self.place_en, self.place_el)


class ProtocolBook(models.Model):
    """A utility's last protocol number of a year. Unlike a sequence, it rolls back with a submission that fails."""

    utility = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    year = models.PositiveSmallIntegerField()
    last = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["utility", "year"], name="one_protocol_book")]

    def __str__(self) -> str:
        return f"{self.utility}, {self.year}"


class RulesDraft(models.Model):
    """The rule set that a utility, or a firm, is editing. It binds nobody until it is published."""

    utility = models.OneToOneField(Organisation, models.CASCADE, primary_key=True, related_name="+")
    content = models.JSONField()
    version = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return str(self.content["name"])
