import uuid
from datetime import timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation, User

from .registry import KINDS, JobKind

REQUEST = "request"
"""The kind of job that answers a large request."""


class JobRows(models.QuerySet):
    def visible_to(self, user: User) -> "JobRows":
        """The answer to a person's own request may hold their form's token, so no colleague sees it."""
        return self.filter(models.Q(user=user) | ~models.Q(kind=REQUEST), organisation=user.organisation)

    def unfinished(self) -> "JobRows":
        return self.filter(finished_at=None)


class Job(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting its turn")
        RUNNING = "running", _("In progress")
        DONE = "done", _("Ready")
        FAILED = "failed", _("Could not be finished")
        CANCELLED = "cancelled", _("Cancelled")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=60)
    queue = models.CharField(max_length=20)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    project_id = models.UUIDField(null=True, db_index=True)
    key = models.CharField(max_length=200, blank=True, help_text="Jobs of one kind and key do the same work.")
    language = models.CharField(max_length=2)
    payload = models.JSONField(default=dict)
    next_url = models.CharField(max_length=300, blank=True)

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    progress = models.FloatField(default=0)
    attempt = models.PositiveSmallIntegerField(default=0)
    result = models.JSONField(null=True)
    error = models.TextField(blank=True)
    file = models.CharField(max_length=200, blank=True)
    filename = models.CharField(max_length=250, blank=True)
    content_type = models.CharField(max_length=100, blank=True)

    created_at = models.DateTimeField(default=timezone.now)
    seen_at = models.DateTimeField(null=True, help_text="When it was last sent, or its worker last gave a sign.")
    finished_at = models.DateTimeField(null=True)

    objects = JobRows.as_manager()

    class Meta:
        ordering = ["-created_at"]
        indexes = [
            models.Index(fields=["organisation", "kind", "key"]),
            models.Index(
                fields=["organisation", "queue"], condition=models.Q(finished_at=None), name="unfinished_jobs"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.id}"

    def get_absolute_url(self) -> str:
        return reverse("jobs:job", args=[self.id])

    @property
    def definition(self) -> JobKind:
        return KINDS[self.kind]

    @property
    def leads_on(self) -> bool:
        """Whether its outcome is another page, and not a file to download."""
        return self.state == self.State.DONE and bool(self.next_url) and not self.file

    @property
    def is_pruned(self) -> bool:
        """Whether it made a file that is no longer kept."""
        return bool(self.filename) and not self.file

    @property
    def percent(self) -> int:
        return round(self.progress * 100)


class MailRows(models.QuerySet):
    def stuck(self) -> "MailRows":
        """It has failed, or nothing has tried it for five minutes."""
        return self.filter(~models.Q(error="") | models.Q(created_at__lt=timezone.now() - timedelta(minutes=5)))


class Mail(models.Model):
    """An e-mail that waits to be delivered."""

    recipients = models.JSONField()
    subject = models.TextField()
    body = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    due_at = models.DateTimeField(default=timezone.now, db_index=True)
    attempts = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True, default="", help_text="Why the last attempt failed.")
    set_aside_at = models.DateTimeField(null=True, help_text="Refused for good: only the operator sends it again.")

    objects = MailRows.as_manager()

    def __str__(self) -> str:
        return self.subject


class Pulse(models.Model):
    """When a worker last took a message from this queue."""

    queue = models.CharField(max_length=20, primary_key=True)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return self.queue
