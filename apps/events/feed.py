"""Each organisation's events, in an order that never changes once it has been read.

A log entry gets its id when it is written, not when it commits. A reader who resumed after the highest id seen
would miss a slower transaction's lower one. So events get their positions from their readers, one reader at a time.
A reader sees only what has committed, and whatever commits later gets a higher position.
"""

import re
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from apps.accounts.models import LogEntry, Organisation, User
from apps.engine.inputs import refusal
from apps.engine.text import Text
from apps.web.refusals import Refused

from .models import Event

PAGE_SIZE = 100
_NUMBERED_AT_ONCE = 500

NOT_A_CURSOR = Text("Use the value that an earlier answer gave in “next”, or leave it out to start from the beginning.")


def add_events(instance: LogEntry, **signal: Any) -> None:
    readers = filter(None, (instance.firm_id, instance.utility_id))
    Event.objects.bulk_create(Event(organisation_id=reader, entry=instance) for reader in readers)


def set_subject(entry: LogEntry, **subject: Any) -> None:
    """Inside the act's transaction: tells programs what the act concerned. Values are ids, or lists of them."""
    plain = {key: list(map(str, value)) if isinstance(value, list) else str(value) for key, value in subject.items()}
    Event.objects.filter(entry=entry).update(subject=plain)


def read_events(user: User, cursor: str = "") -> tuple[list[Event], str, bool]:
    """The next events, the cursor to resume from, and whether more are waiting."""
    own = Event.objects.filter(organisation=user.organisation).select_related("entry")
    after = _position(own, cursor)
    unnumbered = _number(user.organisation)
    # The page is cut before hiding what this member may not read, so that one request reads a bounded stretch.
    stretch = list(own.filter(position__gt=after)[: PAGE_SIZE + 1])
    more, stretch = unnumbered or len(stretch) > PAGE_SIZE, stretch[:PAGE_SIZE]
    shown = Event.objects.visible_to(user).filter(pk__in=[each.pk for each in stretch]).select_related("entry__actor")
    return list(shown), _cursor(stretch[-1]) if stretch else cursor, more


def _number(organisation: Organisation) -> bool:
    """Whether some are left for the next reading."""
    own = Event.objects.filter(organisation=organisation)
    waiting = own.filter(position=None).order_by("entry_id")
    if not waiting.exists():
        return False
    with transaction.atomic():
        Organisation.objects.select_for_update(no_key=True).only("pk").get(pk=organisation.pk)
        last = own.aggregate(last=Max("position", default=0))["last"]
        events = list(waiting.only("pk")[:_NUMBERED_AT_ONCE])
        for position, event in enumerate(events, last + 1):
            event.position = position
        Event.objects.bulk_update(events, ["position"])
    return len(events) == _NUMBERED_AT_ONCE


def _cursor(event: Event) -> str:
    """With the act's time, since a site that was restored from a backup gives the same positions to other acts."""
    return f"{event.position}-{event.entry.at:%Y%m%d%H%M%S%f}"


def _position(own: Any, cursor: str) -> int:
    if not cursor:
        return 0
    if not (found := re.fullmatch(r"([0-9]{1,15})-[0-9]{20}", cursor)):
        raise refusal("cursor", NOT_A_CURSOR, "after")
    event = own.filter(position=int(found[1])).first()
    if event is None or _cursor(event) != cursor:
        raise Refused(
            _("This feed has no such place: it is another organisation's, or the site was restored. Start it again."),
            "unknown-cursor",
        )
    return int(found[1])
