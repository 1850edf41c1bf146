"""Every act is logged, and tells the other side. Call both inside the act's transaction."""

from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django.conf import settings
from django.core.mail import send_mail

from apps.engine.text import Text
from apps.web.language import as_language
from apps.web.wording import stored_form

from .models import LogEntry, Notice, Organisation, User


def record(
    actor: User | None, act: str, text: Text, *readers: Organisation, project_id: UUID | None = None
) -> LogEntry:
    """`readers` are the firm, the utility or both. The log cannot be erased, so keep consumers' details out of it."""
    return LogEntry.objects.create(
        actor=actor,
        act=act,
        firm=next((reader for reader in readers if reader.is_firm), None),
        utility=next((reader for reader in readers if not reader.is_firm), None),
        project_id=project_id,
        **_columns(text),
    )


def notify(people: Iterable[User], text: Text, url: str) -> None:
    """A notice in the app and by e-mail. `url` is a path on this site."""
    for person in dict.fromkeys(people):
        if person.membership:
            Notice.objects.create(user=person, organisation=person.organisation, url=url, **_columns(text))
            if not person.organisation.is_demonstration:
                mail(person.email, text[as_language(person.language)], url)


def _columns(text: Text) -> dict[str, Any]:
    return {"message": stored_form(text), "text_el": text.el, "text_en": text.en}


def mail(address: str, words: str, url: str) -> None:
    subject = " ".join(words.split())[:150]
    send_mail(f"[Aerio] {subject}", f"{words}\n\n{settings.SITE_URL}{url}\n", None, [address])
