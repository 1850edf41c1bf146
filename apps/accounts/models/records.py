from collections.abc import Iterable

from django.db import models

from apps.engine.text import Text
from apps.web.immutable import Immutable
from apps.web.language import say
from apps.web.wording import worded_now

from .people import Organisation, User


class Worded(models.Model):
    """A row that is shown as a sentence: `message` in today's words, or else the words in which it was written."""

    message = models.JSONField(null=True, help_text="A key of the catalogue, and its values.")
    text_el = models.TextField()
    text_en = models.TextField()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return say((self.message and worded_now(self.message)) or Text(self.text_en, self.text_el))


class LogRows(models.QuerySet):
    def visible_to(self, user: User) -> "LogRows":
        return self.filter(firm=user.organisation) if user.in_firm else self.filter(utility=user.organisation)


class LogEntry(Worded, Immutable):
    """One act. `firm` and `utility` say who may read of it."""

    at = models.DateTimeField(auto_now_add=True)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    act = models.CharField(max_length=60)
    firm = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    utility = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+")
    project_id = models.UUIDField(null=True, db_index=True)

    objects = LogRows.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "log entries"


class NoticeRows(models.QuerySet):
    def visible_to(self, user: User) -> "NoticeRows":
        return self.filter(user=user, organisation=user.organisation)

    def mark_read(self, shown: Iterable["Notice"]) -> None:
        self.filter(pk__in=[notice.pk for notice in shown if not notice.read]).update(read=True)


class Notice(Worded):
    user = models.ForeignKey(User, models.CASCADE, related_name="notices")
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    url = models.CharField(max_length=300)
    read = models.BooleanField(default=False)

    objects = NoticeRows.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["user"], condition=models.Q(read=False), name="unread_notices")]
