from typing import Any

from apps.accounts.models import User
from apps.certificates.building import Premises
from apps.reviews.queue import short_count

from .models import Connection, stages_of
from .order import Kind, State, may_take


def of_property(user: User, premises: Premises) -> dict[str, Any] | None:
    connection = Connection.objects.visible_to(user).filter(property=premises.row).first()
    if not (connection or stages_of(premises.submission.utility_id)):
        return None
    may_open = may_take(user, Kind.APPLICATION) and (not connection or connection.state == State.CLOSED)
    return {"connection": connection, "row": premises.row, "may_open": may_open} if connection or may_open else None


def of_home(user: User, subject: None) -> dict[str, Any] | None:
    if not user.in_utility:
        return None
    own = Connection.objects.visible_to(user)
    counts = [(state, short_count(own.filter(state=state))) for state in (State.ASKED, State.APPLIED)]
    waiting = [(state, count) for state, count in counts if count != "0"]
    return {"waiting": waiting} if waiting else None
