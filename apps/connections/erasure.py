"""Erasing what a connection tells of its consumer. Its address, meter and dated steps are the network's record."""

from datetime import datetime

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from apps.accounts.models import Organisation

from .models import Connection, ImportedCheck, Step
from .order import State


def erase_connections(connections: QuerySet[Connection]) -> None:
    """Inside the erasing act's transaction."""
    for connection in connections.select_for_update(of=["self"]):
        connection.consumer = connection.phone = connection.email = connection.code = connection.meter_place = ""
        if not connection.meter_serial and not connection.is_imported:
            connection.address = connection.unit = ""  # Nothing of the network's is there.
        connection.erased_at = timezone.now()
        connection.set_keys()
        connection.save()
        Step.objects.filter(connection=connection).update(note="")
        ImportedCheck.objects.filter(connection=connection).update(note="")


@transaction.atomic
def erase_ended(utility: Organisation, before: datetime) -> None:
    """Those that were closed, or that never came to a contract, and have not changed since."""
    abandoned = Q(state__in=[State.OPEN, State.ASKED, State.ANSWERED, State.APPLIED], property=None)
    ended = Connection.objects.filter(abandoned | Q(state=State.CLOSED), utility=utility, changed_at__lt=before)
    erase_connections(ended.filter(erased_at=None))
