import uuid
from typing import Any, ClassVar

from django.db import models

from apps.accounts.models import Organisation, User
from apps.projects.models import Project


class ListedApplianceRows(models.QuerySet):
    def visible_to(self, user: User) -> "ListedApplianceRows":
        return self.filter(firm=user.organisation)


class Listed(models.Model):
    """A model that a firm installs. A study copies its figures, so a later change here alters no study."""

    FIGURES: ClassVar[tuple[str, ...]]
    """The fields that it shares with the study's row."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    firm = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    price = models.DecimalField(max_digits=9, decimal_places=2, null=True, blank=True, help_text="Euros, without VAT.")

    objects = ListedApplianceRows.as_manager()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def figures(self) -> dict[str, Any]:
        """As a row of a study. It holds no price."""
        return {field: getattr(self, field) for field in ("name", *self.FIGURES)}


class ListedAppliance(Listed):
    FIGURES = ("kind", "power_kw", "flow_m3h", "flue_type", "min_mbar", "max_mbar")

    kind = models.CharField(max_length=40)
    power_kw = models.FloatField(null=True, blank=True)
    flow_m3h = models.FloatField(null=True, blank=True)
    flue_type = models.CharField(max_length=200, blank=True)
    min_mbar = models.FloatField(null=True, blank=True)
    max_mbar = models.FloatField(null=True, blank=True)

    class Meta:
        ordering = ["kind", "name"]
        constraints = [models.UniqueConstraint(fields=["firm", "name"], name="one_appliance_a_name")]


class ListedDevice(Listed):
    FIGURES = ("kind", "kv", "rated_flow_m3h", "rated_dp_mbar", "rated_density_kg_m3", "max_flow_m3h", "max_mbar")

    kind = models.CharField(max_length=40)
    kv = models.FloatField(null=True, blank=True)
    rated_flow_m3h = models.FloatField(null=True, blank=True)
    rated_dp_mbar = models.FloatField(null=True, blank=True)
    rated_density_kg_m3 = models.FloatField(null=True, blank=True)
    max_flow_m3h = models.FloatField(null=True, blank=True)
    max_mbar = models.FloatField(null=True, blank=True)

    class Meta:
        ordering = ["kind", "name"]
        constraints = [models.UniqueConstraint(fields=["firm", "name"], name="one_device_a_name")]


class ListedRegulator(Listed):
    FIGURES = ("outlet_mbar", "min_inlet_mbar", "max_inlet_mbar", "max_flow_m3h", "safety_shut_off")

    outlet_mbar = models.FloatField(null=True, blank=True)
    min_inlet_mbar = models.FloatField(null=True, blank=True)
    max_inlet_mbar = models.FloatField(null=True, blank=True)
    max_flow_m3h = models.FloatField(null=True, blank=True)
    safety_shut_off = models.BooleanField(null=True, blank=True)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["firm", "name"], name="one_regulator_a_name")]


class Receipt(models.Model):
    """Proof that a batch of edits was made, so that one sent again after a lost answer is not made twice."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=64)
    base = models.PositiveIntegerField(help_text="The draft's version before the edits.")
    undo = models.TextField(help_text="JSON.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_receipt_a_key")]

    def __str__(self) -> str:
        return self.key
