"""The public check of a copy. The site knows each file that it made by its hash, so it never parses a stranger's."""

import hashlib
import re
from dataclasses import dataclass
from itertools import islice

from django.utils.translation import gettext as _

from apps.web.language import current_language

from .models import Document, Signature
from .pades.reasons import reason, require_pdf

_END_OF_UPDATE = re.compile(rb"%%EOF")
_MAX_UPDATES = 50


@dataclass(frozen=True)
class CopyCheck:
    document: Document | None
    """The document of which the file is an exact copy, as issued."""
    reasons: list[str]


def check_copy(content: bytes, expected: Document | None = None) -> CopyCheck:
    require_pdf(content)
    sha256 = hashlib.sha256(content).hexdigest()
    found = Document.objects.issued().filter(sha256=sha256).first()
    if found and expected in (None, found):
        found.examine()
        return CopyCheck(found, [])
    if found:
        return CopyCheck(None, [_("The file is another document of this site, not the one with this code.")])
    reasons = [_("The file is not a document as this site issued it.")]
    if unfinished := Signature.objects.filter(sha256=sha256).first():
        following = unfinished.document.signatures.filter(position__gt=unfinished.position)
        reasons += [reason("incomplete", box=each.box).message(current_language()) for each in following]
    elif start := Signature.objects.filter(sha256__in=_hashes_of_starts(content)).order_by("position").last():
        reasons.append(reason("added", signer=start.signed_as).message(current_language()))
    return CopyCheck(None, reasons)


def _hashes_of_starts(content: bytes) -> list[str]:
    """Of the file up to each place where it could once have ended, with a line end of any length. One pass."""
    running, done, hashes = hashlib.sha256(), 0, []
    for mark in islice(_END_OF_UPDATE.finditer(content), _MAX_UPDATES):
        for end in range(mark.end(), mark.end() + 3):
            running.update(content[done:end])
            done = end
            hashes.append(running.hexdigest())
    return hashes
