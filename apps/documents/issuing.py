"""The slow steps of a document: rendering it, and each signature.

A step stores its file first, and then names it in one transaction, provided that the document still has the
file that the step began from. A worker that dies leaves at most a file that nothing names; one that runs a
step twice loses the second time.
"""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from math import ceil
from typing import TYPE_CHECKING
from uuid import UUID

from cryptography import x509
from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from apps.web.refusals import Refused
from apps.web.storage import discard, fetch, store

from . import keys, notices
from .doubts import reconsider, reconsider_dependants
from .models import Document, Key, Signature
from .pades import MAX_UNSIGNED_BYTES, authority
from .pades.vault import WrongSecretError

if TYPE_CHECKING:
    from pyhanko.sign.timestamps import TimeStamper

_FOLDER = "documents"


def advance(document_id: UUID | str) -> None:
    """Do every step that waits for no person."""
    while (document := Document.objects.with_signers().get(pk=document_id)).needs_worker:
        if not document.file:
            _render(document)
        elif signature := document.next_signature:
            _sign(document, signature)
    if needs_seal(document):
        _seal(document)


def needs_seal(document: Document) -> bool:
    """Whether its first signer signs elsewhere, and it is still as it was rendered.

    Acrobat rewrites a file that has no signature, and only appends to one that has. The seal also shows the
    document to be the site's when every signer uploads.
    """
    if not (document.is_unfinished and document.file and document.file == document.unsigned_file):
        return False
    first = document.next_signature
    return bool(first and first.signer and keys.enrolled_key(first.signer))


def require_checkable(size: int) -> None:
    if size > MAX_UNSIGNED_BYTES:
        message = _(
            "The document would take about %(size)s MB, and one above %(limit)s MB cannot be checked once it is "
            "signed. Divide the study among several projects."
        )
        raise Refused(message % {"size": ceil(size / 2**20), "limit": MAX_UNSIGNED_BYTES // 2**20}, "too-large")


def keep_signature(document: Document, signature: Signature, key: Key, signed: bytes) -> bool:
    """False if the document has moved on since it was read; Refused if what it states no longer holds."""
    name, was_only_sealed = store(_FOLDER, signed), signature.position == 0 and document.file != document.unsigned_file
    try:
        won = _name_signed_file(document, signature, key, name, hashlib.sha256(signed).hexdigest())
    except Refused:
        discard(name)
        raise
    if not won:
        discard(name)
    elif was_only_sealed:  # No row names that file any longer.
        discard(document.file)
    return won


@transaction.atomic
def _name_signed_file(document: Document, signature: Signature, key: Key, name: str, sha256: str) -> bool:
    document.definition.lock(document.project_id)
    if not Document.objects.unfinished().filter(pk=document.pk, file=document.file).update(file=name, sha256=sha256):
        return False
    document.definition.require_grounds(document)
    signature.key, signature.file, signature.sha256, signature.signed_at = key, name, sha256, timezone.now()
    signature.ordered_at = signature.ordered_at or signature.signed_at
    signature.save()
    following = Signature.objects.filter(document=document, signed_at=None).first()
    notices.signed(document, signature, following)
    if following is None:
        _issue(document, signature)
    return True


def _render(document: Document) -> None:
    from .pades.boxes import add_boxes  # pyHanko is slow to import, and only the workers need it.

    with translation.override("el"):
        pdf = add_boxes(document.definition.render(document), [each.box for each in document.signatures.all()])
    if document.is_unfinished:
        require_checkable(len(pdf))
    name, sha256 = store(_FOLDER, pdf), hashlib.sha256(pdf).hexdigest()
    with transaction.atomic():
        this = Document.objects.filter(pk=document.pk)
        won = this.filter(file="", erased_at=None).update(file=name, unsigned_file=name, sha256=sha256)
        if won and this.unfinished().exists():
            notices.await_signer(document, Signature.objects.filter(document=document).first())
    if not won:
        discard(name)


def _sign(document: Document, signature: Signature) -> None:
    from .pades.signing import sign

    assert signature.signer is not None
    organisation = document.firm if signature.licence_kind else document.utility
    member = signature.signer.memberships.filter(organisation=organisation).latest("id")
    with translation.override("el"):
        stamp, capacity = _stamp(signature, organisation.name), signature.capacity
    with _signing() as time_stamper:
        key, pdf = keys.signing_key(member, document.is_demonstration), fetch(document.file)
        signed = sign(pdf, signature.box, keys.credential(key), stamp, reason=capacity, time_stamper=time_stamper)
        signed = _preserved(signed, document, key.certificate, time_stamper)
    keep_signature(document, signature, key, signed)


def _seal(document: Document) -> None:
    from .pades.signing import seal

    with _signing() as time_stamper:
        root = keys.credential(keys.current_root(document.is_demonstration))
        # Its key is used once and never stored.
        own = authority.issue_key(root, authority.SEAL_NAME, settings.PUBLIC_URL or "Aerio", timezone.now())
        sealed = seal(fetch(document.file), own, document.printed_code, time_stamper=time_stamper)
        sealed = _preserved(sealed, document, own.certificate, time_stamper)
    name, unchanged = store(_FOLDER, sealed), Document.objects.unfinished().filter(pk=document.pk, file=document.file)
    if not unchanged.update(file=name, sha256=hashlib.sha256(sealed).hexdigest()):
        discard(name)


@contextmanager
def _signing() -> Iterator["TimeStamper | None"]:
    """Gives the time-stamp server, if one is set, and words what can stop a signature."""
    from pyhanko.sign.timestamps import HTTPTimeStamper, TimestampRequestError

    try:
        yield HTTPTimeStamper(settings.TIMESTAMP_URL) if settings.TIMESTAMP_URL else None
    except WrongSecretError:
        raise Refused(_("The signing keys cannot be opened. Tell the site's operator to check their secret.")) from None
    except TimestampRequestError:
        raise Refused(_("The time-stamp server did not answer. Try again later.")) from None


def _preserved(pdf: bytes, document: Document, own: x509.Certificate, time_stamper: "TimeStamper | None") -> bytes:
    from .pades.long_term import preserve

    if time_stamper is None:
        return pdf
    roots = keys.site_roots(document.is_demonstration)
    root = next(each for each in roots if authority.is_sites_own(own, each.certificate))
    providers = [each.certificate for each in keys.provider_roots()]
    return preserve(pdf, keys.credential(root), providers, time_stamper)


def _stamp(signature: Signature, organisation: str) -> list[str]:
    licence = _(", licence %(number)s") % {"number": signature.licence.number} if signature.licence else ""
    return [
        _("Digitally signed, %(time)s") % {"time": f"{timezone.localtime():%d/%m/%Y %H:%M}"},
        signature.signed_as,
        signature.capacity + licence,
        organisation,
    ]


def _issue(document: Document, last: Signature) -> None:
    series = Document.objects.filter(kind=document.kind, series=document.series)
    this = Document.objects.filter(pk=document.pk)
    this.update(issued_at=last.signed_at, reached_utility=document.definition.for_utility, doubted=False)
    newest = series.issued().latest("created_at")
    series.issued().filter(replaced_by=None).exclude(pk=newest.pk).update(
        state=Document.State.REPLACED, replaced_by=newest
    )
    this.unfinished().update(state=Document.State.VALID)
    notices.issued(document, last)
    reconsider(this)  # A danger that was found earlier holds for a new paper too.
    reconsider_dependants(document)
