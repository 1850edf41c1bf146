"""The list of what falls due: the checks of Aerio's own permits, and those that a higher app adds."""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import islice, repeat
from typing import Any
from uuid import UUID

from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.reviews.search import searchable
from apps.web.language import Words

from .duties import record_done
from .models import NOTICE_PERIOD, Duty, PeriodicCheck


@dataclass(frozen=True)
class Source:
    label: Words
    rows: Callable[[User, str], Any]
    """The checks that this person may see and that match what they typed, as `CheckRows`."""
    record_done: Callable[..., PeriodicCheck]
    """Called as `duties.record_done` is."""


def _of_permits(user: User, typed: str) -> Any:
    duties = Duty.objects.visible_to(user)
    for word in searchable(typed).split()[:10]:
        duties = duties.filter(permit__search_text__contains=word)
    return duties


SOURCES: dict[str, Source] = {"permit": Source(_("With a permit from Aerio"), _of_permits, record_done)}


def find_check(user: User, check_id: UUID) -> tuple[Any, Source]:
    for source in SOURCES.values():
        if check := source.rows(user, "").filter(pk=check_id).first():
            return check, source
    raise Http404


class DueList:
    """Soonest first. It can be sliced, so that `page_of` pages it."""

    def __init__(
        self,
        user: User,
        q: str = "",
        kind: str = "",
        source: str = "",
        overdue: bool = False,
        until: date | None = None,
        all: bool = False,
    ) -> None:
        today = timezone.localdate()
        wanted: dict[str, Any] = {"kind": kind} if kind else {}
        if until or not all:
            wanted["due_on__lte"] = until or today + NOTICE_PERIOD
        if overdue:
            wanted["due_on__lt"] = today
        sources = [each for name, each in SOURCES.items() if source in ("", name)]
        self.parts = [each.rows(user, q.strip()).in_force().filter(**wanted) for each in sources]

    def __getitem__(self, span: slice) -> list[PeriodicCheck]:
        # Each part is read in the order of its own index. A UNION in SQL would sort all of a million rows.
        keys = (zip(part.values_list("due_on", "pk")[: span.stop], repeat(at)) for at, part in enumerate(self.parts))
        chosen = list(islice(heapq.merge(*keys, key=lambda each: each[0][0]), span.start, span.stop))
        found: dict[UUID, PeriodicCheck] = {}
        for at, part in enumerate(self.parts):
            if ids := [key for (_day, key), of in chosen if of == at]:
                found |= part.model.objects.in_force().order_by().in_bulk(ids)
        return [found[key] for (_day, key), _at in chosen if key in found]

    def __iter__(self) -> Iterator[PeriodicCheck]:
        return iter(heapq.merge(*(part.iterator() for part in self.parts), key=lambda check: check.due_on))

    def count(self, limit: int) -> int:
        """No further than one past the limit."""
        return sum(part.order_by()[: limit + 1].count() for part in self.parts)
