"""The chores that keep jobs and mail moving."""

import sqlite3
from contextlib import closing, suppress

from django.conf import settings
from django.core.management import call_command

from .health import send_pulses
from .mail import deliver_mail, prune_mail
from .queueing import sweep
from .registry import chore

chore(every_seconds=min(5, settings.JOB_STUCK_SECONDS / 3))(sweep)
chore(every_seconds=3)(deliver_mail)
chore(every_seconds=24 * 3600)(prune_mail)
chore(every_seconds=10)(send_pulses)


@chore(every_seconds=600)
def prune_broker() -> None:
    """The SQLite transport keeps every message that it delivered."""
    path = settings.DATA_DIR / "broker.sqlite3"
    if not settings.REDIS_URL and path.exists():
        with suppress(sqlite3.OperationalError), closing(sqlite3.connect(path)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")


@chore(every_seconds=24 * 3600)
def clear_sessions() -> None:
    call_command("clearsessions")
