from django.core.cache import cache
from django.utils.translation import gettext as _

from apps.engine.inputs import refusal
from apps.engine.text import Text
from apps.web.refusals import Refused

from .models import User

MOST_TRIES = 5
PAUSE_SECONDS = 300

WRONG_PASSWORD = Text("The password is not correct.")


def require_password(user: User, password: str) -> None:
    """Call it before the act's transaction, whose rollback would also forget a wrong try."""
    counter = f"signing-tries-{user.pk}"
    tries = cache.get(counter, 0)
    if tries >= MOST_TRIES:
        raise Refused(_("Too many wrong passwords. Try again in five minutes."), "too-many-tries")
    cache.set(counter, tries + 1, PAUSE_SECONDS)
    if not user.check_password(password):
        raise refusal("wrong-password", WRONG_PASSWORD, "password")
    cache.delete(counter)
