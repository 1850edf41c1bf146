"""Accepts a copy that a signer signed with their own tool, if their signature is all that it adds."""

from collections.abc import Sequence
from datetime import datetime

from cryptography import x509
from pyhanko.sign.diff_analysis import SuspiciousModification
from pyhanko.sign.fields import MDPPerm
from pyhanko.sign.validation import EmbeddedPdfSignature

from apps.engine.inputs import InputError

from . import MAX_SIGNATURE_BYTES
from .changes import MisplacedSignature, update_in
from .reasons import reason, require_pdf
from .revisions import Revisions, SignedFile
from .verification import check_signature


def accept_signed_copy(
    waiting: bytes,
    copy: bytes,
    box: str,
    enrolled: x509.Certificate,
    roots: Sequence[x509.Certificate],
    now: datetime,
    *,
    others_follow: bool,
) -> bytes:
    """The file to keep in place of `waiting`, with its validation data, or InputError with the reason."""
    require_start(waiting, copy)
    try:
        before, reader = SignedFile(waiting), SignedFile(copy)
        signature = _new_signature(before, reader, box)
        locks = signature.docmdp_level == MDPPerm.NO_CHANGES or signature.fieldmdp is not None
        if "/Perms" in reader.root or (locks and others_follow):
            raise _refused("locked")
        _require_only_a_signature(before, signature, box, len(waiting))
        checked = check_signature(signature, roots, last=True, at=now)
    except (InputError, MemoryError):
        raise
    except Exception:  # A damaged file can fail anywhere in the PDF and ASN.1 parsers, with any error.
        raise _refused("damaged") from None
    if checked.fault:
        raise InputError([checked.fault])
    if checked.certificate != enrolled:
        raise _refused("wrong-signer", signer=checked.signer)
    return copy


def require_start(waiting: bytes, copy: bytes) -> None:
    """What can be told without parsing the copy."""
    require_pdf(copy)
    if not copy.startswith(waiting):
        raise _refused("other-document")
    if len(copy) - len(waiting) > MAX_SIGNATURE_BYTES:
        raise _refused("adds-too-much", limit=MAX_SIGNATURE_BYTES // 2**20)


def _new_signature(before: SignedFile, reader: SignedFile, box: str) -> EmbeddedPdfSignature:
    earlier = {signature.field_name for signature in before.embedded_regular_signatures}
    new: list[EmbeddedPdfSignature] = [
        each for each in reader.embedded_regular_signatures if each.field_name not in earlier
    ]
    if not new:
        raise _refused("no-new-signature")
    if len(new) > 1:
        raise _refused("wrong-box", box=box)
    return new[0]


def _require_only_a_signature(before: SignedFile, signature: EmbeddedPdfSignature, box: str, size: int) -> None:
    """From the waiting file up to the signature. What follows it is judged with the signature."""
    reader, count = signature.reader, before.xrefs.total_revisions
    tables = [[each.xrefs.get_startxref_for_revision(n) for n in range(count)] for each in (before, reader)]
    try:
        if tables[0] != tables[1] or not Revisions(reader).is_unambiguous(since=size):
            raise _refused("content-changed")
        updates = [update_in(reader, number) for number in range(count, signature.signed_revision + 1)]
    except MisplacedSignature:
        raise _refused("misplaced", box=box) from None
    except SuspiciousModification:
        raise _refused("content-changed") from None
    if [(each.box, each.field.name) for each in updates if each.field and each.box] != [(box, signature.field_name)]:
        raise _refused("wrong-box", box=box)


def _refused(code: str, **values: object) -> InputError:
    return InputError([reason(code, **values)])
