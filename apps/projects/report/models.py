from django.db import models

from apps.accounts.models import Organisation


class StandardText(models.Model):
    """The firm's own wording of the technical description, which each of its new projects starts with."""

    firm = models.OneToOneField(Organisation, models.CASCADE, primary_key=True, related_name="+")
    sections = models.JSONField(default=list, help_text="As a study's `own_text`.")

    def __str__(self) -> str:
        return str(self.firm)
