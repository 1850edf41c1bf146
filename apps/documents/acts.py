"""Drawing up, signing, discarding and revoking a document."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, takewhile
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.licences import require_licence
from apps.accounts.models import Licence, Organisation, Role, User
from apps.engine.inputs import InputError, refusal
from apps.engine.inputs.reader import MISSING
from apps.jobs.models import Job
from apps.jobs.queueing import enqueue
from apps.web.refusals import Refused
from apps.web.storage import fetch

from . import keys, notices
from .consent import Consent
from .doubts import reconsider_dependants
from .issuing import keep_signature, needs_seal
from .jobs import advance_documents
from .kinds import Kind
from .models import Document, Key, Signature


@dataclass(frozen=True)
class Box:
    """A place to sign. With no licence kind it is the utility's; with no signer it stays shut until `name_signer`."""

    name: str
    licence_kind: Licence.Kind | None = None
    signer: User | None = None


def draw_up(
    kind: Kind,
    boxes: Sequence[Box],
    *,
    firm: Organisation,
    utility: Organisation,
    project_id: UUID,
    series: str,
    number: str,
    subject: str,
    content: dict[str, Any],
    grounds: Iterable[Document] = (),
) -> Document:
    """For use inside another app's act, which then calls `sign` or `prepare`."""
    document = Document(kind=kind.name, firm=firm, utility=utility, project_id=project_id, series=series)
    document.number, document.subject, document.content = number, subject[:500], content
    document.is_demonstration = firm.is_demonstration or utility.is_demonstration
    document.reached_utility = any(box.licence_kind is None for box in boxes)
    document.save()
    document.grounds.add(*grounds)
    Signature.objects.bulk_create(
        Signature(document=document, position=at, box=box.name, licence_kind=box.licence_kind or "", signer=box.signer)
        for at, box in enumerate(boxes)
    )
    return document


def name_signer(document: Document, box: str, signer: User) -> None:
    document.signatures.filter(box=box, ordered_at=None).update(signer=signer)


@transaction.atomic
def prepare(user: User, documents: Sequence[Document], next_url: str = "") -> Job:
    """Start the job that renders these documents and makes the signatures that were ordered."""
    ids = [str(document.id) for document in documents]
    projects = {document.project_id for document in documents}
    project_id = projects.pop() if len(projects) == 1 else None
    job = enqueue(advance_documents, user, {"documents": ids}, project_id=project_id, next_url=next_url)
    Document.objects.filter(pk__in=ids).update(job=job)
    return job


@transaction.atomic
def sign(consent: Consent, documents: Sequence[Document], next_url: str = "") -> Job:
    """Order this person's signature on each, all or none. One who signs elsewhere uploads it later."""
    user = consent.user
    by_upload = keys.enrolled_key(user) is not None
    for document in _locked(user, documents):
        document.definition.require_grounds(document)
        for signature in _turn_of(user, document):
            _authorise(user, document, signature)
            signature.ordered_at = None if by_upload else timezone.now()
            signature.save()
    return prepare(user, documents, next_url)


def upload_signed(user: User, document: Document, copy: bytes) -> Document:
    key = keys.enrolled_key(user)
    if key is None:
        raise Refused(_("Enrol your certificate first, under Settings, My signature."), "not-enrolled")
    signature = _turn_of(user, document)[0]
    if document.needs_worker:
        raise Refused(_("The document is still being prepared. Try again in a moment."), "not-ready")
    _authorise(user, document, signature)
    try:
        signed = _accepted(document, signature, key, copy)
    except InputError:
        if needs_seal(document):  # Their program may have rewritten it, which it will not do to a sealed file.
            prepare(user, [document])
        raise
    if not keep_signature(document, signature, key, signed):
        raise Refused(_("Someone else acted on the document first. Look at it again."), "lost")
    return Document.objects.get(pk=document.pk)


def _accepted(document: Document, signature: Signature, key: Key, copy: bytes) -> bytes:
    from .pades.uploads import accept_signed_copy, require_start  # pyHanko is slow to import, and few requests need it.
    from .pades.verification import within_caps

    waiting = fetch(document.file)
    if signature.position == 0 and not copy.startswith(waiting):  # It may have been downloaded before it was sealed.
        waiting = fetch(document.unsigned_file)
    require_start(waiting, copy)
    roots = [root.certificate for root in keys.provider_roots()]
    others_follow = document.signatures.filter(position__gt=signature.position).exists()
    details = (signature.box, key.certificate, roots, timezone.now())
    return within_caps(partial(accept_signed_copy, waiting, copy, *details, others_follow=others_follow), len(waiting))


def enrol(consent: Consent, certificate: bytes) -> Key:
    """Enrol an outside certificate, and have the documents sealed that this person is the first to sign."""
    key = keys.enrol(consent, certificate)
    rendered = Document.objects.awaiting(consent.user).filter(file=F("unsigned_file")).exclude(file="")
    if waiting := list(rendered.defer("content")):
        prepare(consent.user, waiting)
    return key


def resume(user: User, document: Document) -> Job:
    """Try again after a job that failed."""
    if not document.needs_worker or (document.job and not document.job.finished_at):
        raise Refused(_("There is nothing to try again."))
    return prepare(user, [document], document.get_absolute_url())


@transaction.atomic
def discard(user: User, document: Document) -> None:
    if not user.has_role(*document.definition.drafters):
        raise PermissionDenied(_("You may not discard this document."))
    if not abandon(document):
        raise Refused(_("Only a document that awaits signatures can be discarded."))
    notices.discarded(user, document)


def abandon(document: Document) -> bool:
    """For another app's act that ends an unfinished document, such as rejecting a study."""
    return bool(Document.objects.unfinished().filter(pk=document.pk).update(state=Document.State.DISCARDED))


@transaction.atomic
def revoke(user: User, document: Document, reason: str) -> Document:
    user.require_role(*document.definition.revokers)
    if not reason.strip():
        raise refusal("missing", MISSING, "reason")
    (document,) = _locked(user, [document])
    if not document.is_valid:
        raise Refused(_("Only a document in force can be revoked."))
    document.state, document.revocation_reason = Document.State.REVOKED, reason.strip()
    document.revoked_at, document.revoked_by, document.revoked_for = timezone.now(), user, user.organisation
    document.save()
    notices.revoked(user, document)
    reconsider_dependants(document)
    return document


def erase_documents(project_id: UUID) -> None:
    """Remove a project's files and contents once its retention period is over. The public check still answers."""
    documents = Document.objects.filter(project_id=project_id)
    signatures = Signature.objects.filter(document__project_id=project_id)
    own = chain.from_iterable(documents.values_list("unsigned_file", "file"))
    names = {*own, *signatures.values_list("file", flat=True)} - {""}
    documents.unfinished().update(state=Document.State.DISCARDED)
    documents.update(file="", unsigned_file="", content={}, subject="", revocation_reason="", erased_at=timezone.now())
    signatures.update(file="")
    for name in names:
        transaction.on_commit(partial(default_storage.delete, name))


def _locked(user: User, documents: Sequence[Document]) -> list[Document]:
    """Projects first, as in every other act, and each in one order, so that no two acts wait for each other."""
    for project_id, kind in sorted({each.project_id: each.definition for each in documents}.items()):
        kind.lock(project_id)
    asked = {document.pk for document in documents}
    found = list(Document.objects.visible_to(user).filter(pk__in=asked).select_for_update().order_by("pk"))
    if len(found) != len(asked):
        raise PermissionDenied
    return found


def _turn_of(user: User, document: Document) -> list[Signature]:
    """The next box, which must be this person's, and any of theirs that follow it directly."""
    values: dict[str, object] = {"document": f"{document.title} ({document.subject})"}
    waiting = [signature for signature in document.signatures.all() if not signature.ordered_at]
    if not document.is_unfinished or not waiting:
        raise Refused(_("%(document)s needs no more signatures.") % values, "not-awaiting")
    if waiting[0].signer is None:
        raise Refused(_("%(document)s is signed next by the reviewer who approves it.") % values, "wrong-signer")
    if waiting[0].signer != user:
        raise Refused(_("%(document)s is signed next by %(name)s.") % (values | {"name": waiting[0]}), "wrong-signer")
    return list(takewhile(lambda signature: signature.signer_id == user.pk, waiting))


def _authorise(user: User, document: Document, signature: Signature) -> None:
    if signature.licence_kind:
        signature.licence = require_licence(user, Licence.Kind(signature.licence_kind), document.utility)
    else:
        user.require_role(Role.REVIEWER)
    signature.signed_as = user.name
