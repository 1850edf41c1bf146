import uuid
from collections.abc import Iterable
from typing import Any

from django.db import models
from django.urls import reverse

from apps.accounts.models import User
from apps.projects.models import Project


class PlanFileRows(models.QuerySet):
    def visible_to(self, user: User) -> "PlanFileRows":
        """A utility sees a plan only through a submission that uses it."""
        return self.filter(project__firm=user.organisation)


class PlanFile(models.Model):
    """The architect's file, as it came. A study names it by its hash, so a revision's plan can never be swapped."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="plan_files", db_index=False)
    name = models.CharField(max_length=200)
    format = models.CharField(max_length=4)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    file = models.CharField(max_length=200)
    added_at = models.DateTimeField(auto_now_add=True)

    objects = PlanFileRows.as_manager()

    class Meta:
        ordering = ["added_at"]
        constraints = [models.UniqueConstraint(fields=["project", "sha256"], name="one_plan_file_a_hash")]

    def __str__(self) -> str:
        return self.name

    @property
    def is_cad(self) -> bool:
        return self.format in ("dxf", "dwg")


class PictureRows(models.QuerySet):
    def visible_to(self, user: User) -> "PictureRows":
        return self.filter(plan_file__project__firm=user.organisation)

    def of_project(self, project_id: uuid.UUID | None) -> "PictureRows":
        return self.filter(plan_file__project=project_id).defer("snaps", "found")


class Picture(models.Model):
    """One reading of a plan: a page, a region of it, a turn and some layers."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    plan_file = models.ForeignKey(PlanFile, models.CASCADE, related_name="pictures", db_index=False)
    sha256 = models.CharField(max_length=64, help_text="Of the file's hash, `to_file` and the picture.")
    choice = models.JSONField()
    file = models.CharField(max_length=200)
    content_type = models.CharField(max_length=20)
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()
    to_file = models.JSONField(
        help_text="From a pixel to the file's coordinates: x = a·u + b·v + c, y = d·u + e·v + f."
    )
    found = models.JSONField(help_text="The unit's guess, the regions, layers, pages and the walls' directions.")
    snaps = models.TextField(help_text="A JSON list of pixels: u, v, u, v…")
    made_at = models.DateTimeField(auto_now_add=True)

    objects = PictureRows.as_manager()

    class Meta:
        ordering = ["-made_at"]
        constraints = [models.UniqueConstraint(fields=["plan_file", "sha256"], name="one_picture_a_hash")]

    def __str__(self) -> str:
        return self.sha256[:8]

    def get_absolute_url(self) -> str:
        return reverse("plans:set-up", args=[self.id])


def plans_in(documents: Iterable[Any]) -> list[dict[str, Any]]:
    """The plans that these studies name. A draft may hold anything."""
    listed = (document.get("floors") for document in documents)
    floors = (floor for floors in listed if isinstance(floors, list) for floor in floors if isinstance(floor, dict))
    return [floor["plan"] for floor in floors if isinstance(floor.get("plan"), dict)]
