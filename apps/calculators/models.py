import uuid
from dataclasses import replace
from functools import cached_property
from typing import Any

import msgspec
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation, User
from apps.engine import ENGINE_VERSION
from apps.engine.calculators import Calculator, Outcome, Remark, find_calculator
from apps.engine.text import Text
from apps.engine.valves.catalogue import Valve
from apps.projects.models import Project

OTHER_ENGINE = Text(
    "This was worked out with version {version} of the calculation. Some methods have changed since. "
    "Calculate it again, and save it."
)


class SavedRunRows(models.QuerySet):
    def visible_to(self, user: User) -> "SavedRunRows":
        return self.filter(project__firm=user.organisation)


class SavedRun(models.Model):
    """A calculation as it was saved: its outcome is kept, so no later change to a method alters it unseen."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="saved_runs")
    calculator = models.CharField(max_length=40)
    title = models.CharField(_("Title"), max_length=120, blank=True)
    inputs = models.JSONField()
    stored_outcome = models.JSONField()
    engine_version = models.CharField(max_length=20)
    valve = models.CharField(max_length=210, blank=True, help_text="The valve chosen in a selection.")
    valve_count = models.PositiveSmallIntegerField(default=0)
    saved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    objects = SavedRunRows.as_manager()

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.title or self.calculator

    def get_absolute_url(self) -> str:
        return reverse("calculators:run", args=[self.project_id, self.id])

    @property
    def definition(self) -> Calculator[Any]:
        return find_calculator(self.calculator)

    @cached_property
    def outcome(self) -> Outcome:
        outcome = msgspec.convert(self.stored_outcome, Outcome)
        if self.engine_version == ENGINE_VERSION:
            return outcome
        doubt = Remark("warning", "other-engine", OTHER_ENGINE.format(version=self.engine_version))
        return replace(outcome, remarks=(doubt, *outcome.remarks))


class CatalogueRows(models.QuerySet):
    def visible_to(self, user: User) -> "CatalogueRows":
        return self.filter(firm=user.organisation).defer("stored_valves")


class Catalogue(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    firm = models.ForeignKey(Organisation, models.CASCADE, related_name="valve_catalogues")
    name = models.CharField(_("Catalogue's name"), max_length=120)
    stored_valves = models.JSONField()
    size = models.PositiveIntegerField()
    updated_at = models.DateTimeField(auto_now=True)

    objects = CatalogueRows.as_manager()

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["firm", "name"], name="one_catalogue_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("calculators:catalogue", args=[self.id])

    def valves(self) -> tuple[Valve, ...]:
        return msgspec.convert(self.stored_valves, tuple[Valve, ...])
