"""Mail waits in the database, so a mail server that is down delays it and blocks nothing."""

import logging
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused, SMTPResponseException

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.core.mail.backends.smtp import EmailBackend as SMTPBackend
from django.core.mail.message import sanitize_address
from django.utils import timezone

from .models import Mail

logger = logging.getLogger(__name__)

LONGEST_WAIT_SECONDS = 900
REFUSED_FOR = timedelta(days=5)
KEPT_ASIDE = timedelta(days=30)
_NO_MAILBOX = re.compile(rb"5\.(1\.(1|2|3|6|10)|2\.[12])\b")  # RFC 3463 and 7505


class OutboxBackend(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        rows = [
            Mail(recipients=each.recipients(), subject=str(each.subject), body=str(each.body))
            for each in email_messages
        ]
        return len(Mail.objects.bulk_create(rows))


def deliver_mail() -> None:
    for mail in Mail.objects.filter(due_at__lte=timezone.now(), set_aside_at=None).order_by("due_at")[:100]:
        # Putting it off first is both the claim against a second scheduler and the retry if this attempt fails.
        again = timezone.now() + timedelta(seconds=min(30 * (mail.attempts + 1), LONGEST_WAIT_SECONDS))
        this = Mail.objects.filter(pk=mail.pk)
        if not this.filter(attempts=mail.attempts).update(attempts=mail.attempts + 1, due_at=again):
            continue
        if _is_malformed(mail):
            logger.warning("Mail %s was dropped, because no server could take its address or its subject.", mail.pk)
            this.delete()
            continue
        try:
            _deliver(mail)
        except (OSError, ValueError) as error:
            final, reason = _is_final(error, mail), _reason(error)
            this.update(error=reason, set_aside_at=timezone.now() if final else None)
            logger.warning("Mail %s %s: %s", mail.pk, "was set aside" if final else "will be tried again", reason)
            if not final:  # The rest would most likely fail alike, and many wrong passwords lock an account.
                return
        else:
            this.delete()


def prune_mail() -> None:
    """It may hold a consumer's address or a secret link."""
    Mail.objects.filter(set_aside_at__lt=timezone.now() - KEPT_ASIDE).delete()


def _is_final(error: Exception, mail: Mail) -> bool:
    """Only a fault of this one mail is. A wrong relay, sender or password is the operator's to fix, and the mail waits.

    Postfix reports those at RCPT too, with the 5xx of an unknown recipient. Only the enhanced code tells them apart.
    """
    if isinstance(error, SMTPRecipientsRefused):
        overdue = mail.created_at < timezone.now() - REFUSED_FOR
        return all(code >= 500 and (overdue or _NO_MAILBOX.match(words)) for code, words in error.recipients.values())
    return isinstance(error, SMTPDataError) and error.smtp_code >= 500


def _is_malformed(mail: Mail) -> bool:
    try:
        EmailMessage(mail.subject, "", "aerio@localhost", mail.recipients, headers={"Message-ID": "-"}).message()
        for address in mail.recipients:
            sanitize_address(address, "utf-8")
    except ValueError:
        return True
    return False


def _reason(error: Exception) -> str:
    """The server's own words, on one line."""
    if isinstance(error, SMTPRecipientsRefused):
        error = SMTPResponseException(*next(iter(error.recipients.values())))
    words = f"{type(error).__name__}: {error}"
    if isinstance(error, SMTPResponseException) and isinstance(error.smtp_error, bytes):
        words = f"{error.smtp_code} {error.smtp_error.decode(errors='replace')}"
    return "".join(letter if letter.isprintable() else " " for letter in words[:500])


def _deliver(mail: Mail) -> None:
    if settings.HAS_MAIL_SERVER:
        server = SMTPBackend()
        try:
            EmailMessage(mail.subject, mail.body, to=mail.recipients, connection=server).send()
        finally:
            with suppress(OSError):
                server.close()  # Django leaves it open after a failed sign-in.
    else:
        folder = settings.DATA_DIR / "mail"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        words = f"To: {', '.join(mail.recipients)}\nSubject: {mail.subject}\n\n{mail.body}"
        (folder / f"{timezone.localtime(mail.created_at):%Y-%m-%d-%H%M%S}-{mail.pk}.txt").write_text(words, "utf-8")
