"""Saving a draft, and reading it as a study."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import Role, User
from apps.engine import Result, Study, calculate, parse_study
from apps.engine.text import fold
from apps.web.refusals import Refused

from .draft_shape import storable
from .models import Draft, Project
from .property_rows import match_properties, places_in
from .rules import rules_for, under_rules

BUILDING_FIELDS = ("address", "postcode", "city", "owner")

ON_START: list[Callable[[User, Project], None]] = []
"""What higher apps put into a new draft."""


class StaleDraft(Refused):
    def __init__(self, draft: Draft) -> None:
        message = _("%(name)s saved this study in the meantime, perhaps in another tab. Nothing was overwritten.")
        super().__init__(message % {"name": draft.saved_by.name}, "stale")
        self.draft = draft


def study_document(project: Project) -> dict[str, Any]:
    """The draft, under the rule set of the project's utility or firm if it has one."""
    document: dict[str, Any] = project.draft.document
    rules = rules_for(project)
    return under_rules(document, rules) if rules else document


def study_of(project: Project) -> Study:
    """Raises StudyError while the draft is unfinished."""
    return parse_study(study_document(project))


def result_of(project: Project) -> Result:
    return calculate(study_of(project))


def require_writer(user: User, project: Project) -> None:
    if project.firm_id != user.organisation.pk:
        raise PermissionDenied
    user.require_role(Role.ENGINEER, Role.INSTALLER)
    if project.archived_at:
        raise Refused(_("The project is archived. Restore it to make changes."), "archived")


def lock(project: Project) -> None:
    """Inside a transaction: one act on a project at a time, each seeing what the one before it left."""
    try:
        project.refresh_from_db(from_queryset=Project.objects.select_for_update(no_key=True))
    except Project.DoesNotExist:
        raise Refused(_("The project has been deleted."), "deleted") from None


@transaction.atomic
def save_draft(user: User, project: Project, document: Any, version: int) -> Draft:
    """Store what was typed, if `version` is still the draft's; else raise StaleDraft and change nothing."""
    lock(project)
    require_writer(user, project)
    if project.draft.version != version:
        raise StaleDraft(project.draft)
    return replace_draft(user, project, document)


def replace_draft(user: User, project: Project, document: Any) -> Draft:
    """For an act that has locked the project and checked the writer's right itself."""
    return _store(user, project, storable(document))


@contextmanager
def changing_draft(user: User, project: Project) -> Iterator[dict[str, Any]]:
    """Change a few fields of the latest draft in place, for an act that cannot collide with an edit of the others."""
    with transaction.atomic():
        lock(project)
        require_writer(user, project)
        document = storable(project.draft.document)
        yield document
        replace_draft(user, project, document)


def start_draft(user: User, project: Project, document: Any) -> None:
    Draft.objects.create(project=project, document={"networks": []}, version=0, saved_by=user)
    project.contributors.add(user)
    replace_draft(user, project, document)
    for start in ON_START:
        start(user, project)


def index_for_search(project: Project) -> None:
    people = project.properties.in_draft().values_list("name", "consumer", "connection_code")
    words = [
        project.name,
        *(getattr(project, field) for field in BUILDING_FIELDS),
        *(word for row in people for word in row),
    ]
    project.search_text = fold(" ".join(words))
    project.save(update_fields=["search_text", "updated_at"])


def _store(user: User, project: Project, document: dict[str, Any]) -> Draft:
    draft, heading, places = project.draft, _heading(project, document), places_in(document)
    if document == draft.document:
        return draft
    renamed, moved = heading != {key: getattr(project, key) for key in heading}, places != places_in(draft.document)
    if draft.saved_by_id != user.pk:
        project.contributors.add(user)
    draft.document, draft.version, draft.saved_by = document, draft.version + 1, user
    draft.save()
    for key, value in heading.items():
        setattr(project, key, value)
    project.save(update_fields=[*heading, "updated_at"])
    if moved:
        match_properties(project, places)
    if renamed or moved or not project.search_text:
        index_for_search(project)
    return draft


def _heading(project: Project, document: dict[str, Any]) -> dict[str, str]:
    building = document["building"] if isinstance(document.get("building"), dict) else {}
    heading = {key: str(building.get(key) or "").strip()[:200] for key in BUILDING_FIELDS}
    return {"name": str(document.get("name") or "").strip()[:200] or project.name, **heading}
