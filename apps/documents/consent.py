from dataclasses import dataclass

from apps.accounts.models import User
from apps.accounts.passwords import MOST_TRIES as MOST_TRIES
from apps.accounts.passwords import PAUSE_SECONDS as PAUSE_SECONDS
from apps.accounts.passwords import WRONG_PASSWORD as WRONG_PASSWORD
from apps.accounts.passwords import require_password


@dataclass(frozen=True)
class Consent:
    """This person has just entered their password again. Every act that signs asks for one."""

    user: User


def confirm_password(user: User, password: str) -> Consent:
    """Call it before the act's transaction, whose rollback would also forget a wrong try."""
    require_password(user, password)
    return Consent(user)
