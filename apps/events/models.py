from django.db import models

from apps.accounts.models import LogEntry, Organisation, User


class EventRows(models.QuerySet):
    def visible_to(self, user: User) -> "EventRows":
        """Acts on members, tokens and settings are for those who may read the audit log."""
        own = self.filter(organisation=user.organisation)
        about_work = models.Q(entry__project_id__isnull=False) | models.Q(subject__isnull=False)
        return own if user.manages else own.filter(about_work)


class Event(models.Model):
    """One log entry in one organisation's feed."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+", db_index=False)
    entry = models.ForeignKey(LogEntry, models.PROTECT, related_name="+")
    position = models.BigIntegerField(null=True, help_text="Given by the first reading after its act has committed.")
    subject = models.JSONField(null=True, help_text="The ids of what the act concerned. No personal data.")

    objects = EventRows.as_manager()

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["organisation", "position"], name="one_event_position")]
        indexes = [
            models.Index(fields=["organisation", "entry"], condition=models.Q(position=None), name="unnumbered_events")
        ]

    def __str__(self) -> str:
        return str(self.entry)
