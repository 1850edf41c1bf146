from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation


class Gap(models.Model):
    """The time between a backup and its restore. Whatever a utility and its firms did in it is not on record."""

    utility = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    since = models.DateTimeField()
    until = models.DateTimeField()
    year = models.PositiveSmallIntegerField(null=True, help_text="In which the operator set the next numbers.")
    protocol = models.PositiveIntegerField(default=1)
    permit = models.PositiveIntegerField(default=1)
    certificate = models.PositiveIntegerField(default=1, help_text="Above every running number within a study.")
    reviewed_at = models.DateTimeField(null=True, help_text="When its revocations and faults were all entered again.")

    class Meta:
        ordering = ["since"]

    def __str__(self) -> str:
        return f"{self.utility}: {self.since:%Y-%m-%d}"

    @property
    def period(self) -> dict[str, str]:
        return {name: f"{timezone.localtime(getattr(self, name)):%d/%m/%Y %H:%M}" for name in ("since", "until")}

    @property
    def warning(self) -> str:
        wording = _(
            "The site was restored from a backup, and has no record of what happened from %(since)s to %(until)s. "
            "This document may have been revoked, replaced or put in doubt then. Ask the utility before you rely on it."
        )
        return wording % self.period
