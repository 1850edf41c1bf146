"""Files that go with a submission, such as floor plans."""

import hashlib
import re
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import record
from apps.accounts.models import User
from apps.engine.inputs import refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.inputs.reader import UNKNOWN_CHOICE
from apps.engine.text import Text
from apps.projects.drafts import lock, require_writer
from apps.projects.models import Project
from apps.web.language import in_both
from apps.web.refusals import Refused
from apps.web.storage import PDF, discard, safe_filename, storing
from apps.web.uploads import content_of

from .models import Attachment
from .submitting import refuse_while_waiting
from .wanted import wanted_attachments

MOST_BYTES = 20 * 2**20
MOST_FILES = 20

_JPEG = ("image/jpeg", rb"\xff\xd8\xff")
TYPES = {
    ".pdf": (PDF, rb"(\xef\xbb\xbf)?\s*%PDF-"),
    ".png": ("image/png", rb"\x89PNG\r\n\x1a\n"),
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".dwg": ("image/vnd.dwg", rb"AC1\d{3}"),
    ".dxf": ("image/vnd.dxf", rb"AutoCAD Binary DXF|(\xef\xbb\xbf)?( *999\r?\n[^\n]*\n)*\s*0\s+SECTION"),
}
"""By ending: the media type, and how such a file begins."""

TOO_LARGE = Text("“{name}” is larger than {limit} MB.")
WRONG_TYPE = Text("“{name}” cannot be attached. Send a PDF, a PNG or JPEG picture, or a DWG or DXF drawing.")
NOT_AS_NAMED = Text("“{name}” is not the {kind} file that its name says. Save it again as one.")


def attach(user: User, project: Project, upload: UploadedFile, purpose: str = "") -> Attachment:
    """`purpose` says which of the attachments that the rule set lists this is."""
    require_writer(user, project)
    refuse_while_waiting(project)
    if purpose and purpose not in [each.code for each in wanted_attachments(project)]:
        raise refusal("unknown-choice", UNKNOWN_CHOICE.format(value=excerpt(purpose), hint=""), "purpose")
    name, content = safe_filename(upload.name or ""), content_of(upload, MOST_BYTES)
    content_type, sha256 = _type_of(name, content), hashlib.sha256(content).hexdigest()
    new = Attachment(project=project, name=name, content_type=content_type, size=len(content), sha256=sha256)
    with storing("attachments", [content], project.attachments.all()) as (file,):
        new.file, new.added_by, new.purpose = file, user, purpose
        return _add(user, project, new)


@transaction.atomic
def _add(user: User, project: Project, new: Attachment) -> Attachment:
    _enter(user, project)
    current = Attachment.objects.current().filter(project=project)
    same: Attachment | None = current.filter(sha256=new.sha256).first()
    if same:
        if new.purpose and not same.purpose and not same.submissions.exists():
            same.purpose = new.purpose
            same.save(update_fields=["purpose"])
            return same
        raise Refused(_("This file is attached already, as “%(name)s”.") % {"name": same.name}, "attached")
    if current.count() >= MOST_FILES:
        raise Refused(_("A study may have up to %(most)s attachments.") % {"most": MOST_FILES}, "too-many")
    record(user, "attachment.added", in_both(_("Attached a file.")), project.firm, project_id=project.pk)
    new.save(force_insert=True)
    return new


@transaction.atomic
def detach(user: User, attachment: Attachment) -> None:
    """Leave it out of the next submission. Earlier ones keep it."""
    project = attachment.project
    _enter(user, project)
    if not Attachment.objects.current().filter(pk=attachment.pk).update(removed_at=timezone.now()):
        raise Refused(_("That has been done already."))
    if not attachment.submissions.exists():
        attachment.delete()
    record(user, "attachment.removed", in_both(_("Removed an attachment.")), project.firm, project_id=project.pk)


def _enter(user: User, project: Project) -> None:
    lock(project)
    require_writer(user, project)
    refuse_while_waiting(project)


def _type_of(name: str, content: bytes) -> str:
    ending = PurePosixPath(name).suffix.lower()
    if len(content) > MOST_BYTES:
        raise refusal("too-large", TOO_LARGE.format(name=excerpt(name), limit=MOST_BYTES // 2**20), "file")
    if ending not in TYPES:
        raise refusal("wrong-type", WRONG_TYPE.format(name=excerpt(name)), "file")
    content_type, beginning = TYPES[ending]
    if not re.match(beginning, content[:2048]):
        raise refusal("wrong-type", NOT_AS_NAMED.format(name=excerpt(name), kind=ending[1:].upper()), "file")
    return content_type


@receiver(post_delete, sender=Attachment)
def _delete_file(instance: Attachment, **signal: Any) -> None:
    """A signal, because deleting a draft project deletes its attachments too."""
    transaction.on_commit(partial(discard, instance.file), robust=True)
