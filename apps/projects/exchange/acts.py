"""Bringing a study in from a file, all or nothing."""

from collections import defaultdict, deque
from collections.abc import Callable
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import record
from apps.accounts.models import Organisation, User
from apps.engine import Study
from apps.projects.acts import create_project
from apps.projects.drafts import lock, save_draft
from apps.projects.models import Project
from apps.web.language import in_both

Row = dict[str, Any]


def import_as_project(user: User, study: Study, file_name: str, utility: Organisation | None = None) -> Project:
    return create_project(user, study.to_dict() | {"name": study.name or file_name.rpartition(".")[0][:200]}, utility)


@transaction.atomic
def replace_draft(user: User, project: Project, study: Study, version: int) -> None:
    """The project keeps its name, address and own text unless the file has its own."""
    lock(project)
    before = project.draft.document
    document = {key: before[key] for key in ("name", "building", "own_text") if key in before} | study.to_dict()
    for network, old in _inherit_ids(document["networks"], before["networks"], lambda row: row.get("name")):
        _inherit_ids(network["segments"], old["segments"], lambda row: (row.get("from"), row.get("to")))
        _inherit_ids(network.get("appliances", []), old["appliances"], lambda row: (row.get("node"), row.get("kind")))
    save_draft(user, project, document, version)
    text = in_both(_("Replaced the study with one from a file."))
    record(user, "project.imported", text, project.firm, project_id=project.pk)


def _inherit_ids(rows: list[Row], before: list[Row], key: Callable[[Row], Any]) -> list[tuple[Row, Row]]:
    """A row with no id takes that of its namesake, and so keeps its consumers and its reviewers' comments."""
    taken = {row["id"] for row in rows if "id" in row}
    free: defaultdict[str, deque[str]] = defaultdict(deque)
    for old in before:
        if old["id"] not in taken:
            free[repr(key(old))].append(old["id"])
    for row in rows:
        if "id" not in row and (ids := free[repr(key(row))]):
            row["id"] = ids.popleft()
    by_id = {old["id"]: old for old in before}
    return [(row, by_id[row["id"]]) for row in rows if row.get("id") in by_id]
