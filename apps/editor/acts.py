from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import msgspec
from django.db import transaction

from apps.accounts.models import User
from apps.engine.text import Text
from apps.projects.catalogues import catalogue_for
from apps.projects.drafts import lock, replace_draft, require_writer
from apps.projects.models import Project
from apps.web.language import current_language, say
from apps.web.refusals import Refused

from .edits import Batch, Conflict, apply_edits
from .edits.in_use import using
from .edits.rows import Row
from .listings import APPLIANCES, add_entry, remove_entry
from .listings import MOST_LISTED as MOST_LISTED
from .models import ListedAppliance, Receipt

FOLLOWERS: list[Callable[[Project, Row, Row], list[Text]]] = []
"""A higher app adds one in `AppConfig.ready`. It is given the study before and after a batch, may change the latter,
and gives notes for the user. What it changes is undone with the batch."""


class EditConflict(Refused):
    def __init__(self, conflict: Conflict) -> None:
        super().__init__(say(conflict.reason), "conflict")
        self.can_insist = conflict.can_insist


@dataclass(frozen=True)
class Edited:
    base: int
    """The draft's version before the edits."""
    undo: list[Any]
    notes: list[str]


@transaction.atomic
def edit_draft(user: User, project: Project, batch: Batch) -> Edited:
    """Make the edits on the latest draft. One that would overwrite what its sender has not seen is refused."""
    lock(project)
    require_writer(user, project)
    base = project.draft.version
    stale = batch.version != base
    if stale and batch.key and (receipt := Receipt.objects.filter(project=project, key=batch.key).first()):
        return Edited(receipt.base, msgspec.json.decode(receipt.undo), [])
    try:
        with using(catalogue_for(project)):
            followers = [partial(each, project) for each in FOLLOWERS]
            outcome = apply_edits(project.draft.document, batch.edits, current_language(), stale, followers)
    except Conflict as conflict:
        raise EditConflict(conflict) from None
    replace_draft(user, project, outcome.document)
    undo = msgspec.to_builtins(outcome.undo)
    if batch.key and undo:
        receipt = Receipt(project=project, key=batch.key, base=base, undo=msgspec.json.encode(undo).decode())
        Receipt.objects.bulk_create([receipt], ignore_conflicts=True)
    return Edited(base, undo, [say(note) for note in outcome.notes])


def list_appliance(user: User, fields: dict[str, Any]) -> ListedAppliance:
    listed: ListedAppliance = add_entry(user, APPLIANCES, fields)
    return listed


def unlist_appliance(user: User, appliance: ListedAppliance) -> None:
    remove_entry(user, appliance)
