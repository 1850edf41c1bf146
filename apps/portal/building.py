"""All that the record holds of one building: as a zip, and its erasure."""

import json
from collections.abc import Iterator
from functools import partial
from tempfile import SpooledTemporaryFile
from typing import IO, Any
from uuid import UUID
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from apps.accounts.models import User
from apps.certificates.building import building_of
from apps.certificates.models import FittedAppliances, PressureTest, PressureTestWords
from apps.certificates.serializers import PressureTestSerializer
from apps.connections.erasure import erase_connections
from apps.connections.models import Connection
from apps.documents.acts import erase_documents
from apps.documents.keys import roots_pem
from apps.documents.models import Document
from apps.engine.text import Text
from apps.permits.models import Defect, Duty, Permit, Visit, VisitPhoto
from apps.permits.serializers import VisitSerializer
from apps.plans.models import Picture, PlanFile, plans_in
from apps.projects.models import Project
from apps.reviews.models import Submission
from apps.sheets import Column, Sheet, write_csv
from apps.web.language import current_language
from apps.web.storage import fetch, safe_filename

from .models import ConsumerLink

Entry = tuple[str, bytes]

_IN_MEMORY_BYTES = 20 * 2**20
_INDEX = [
    Column("file", Text("File")),
    Column("title", Text("Document")),
    Column("number", Text("Number")),
    Column("state", Text("State")),
    Column("issued", Text("Issued")),
    Column("code", Text("Check code")),
    Column("sha256", Text.same("SHA-256")),
]


def whole_file(user: User, project_id: UUID) -> IO[bytes]:
    """A zip of what this person may see of the building."""
    submissions = Submission.objects.visible_to(user).filter(project=project_id)
    if not submissions.exists():
        raise Http404
    output = SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115 (the response closes it)
    with ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for entries in (
            _studies(submissions),
            _plans(submissions, project_id),
            _documents(user, project_id),
            _works(user, project_id),
        ):
            for name, content in entries:
                archive.writestr(name, content)
    output.seek(0)
    return output


def erase(project: Project) -> None:
    """Inside the erasing act's transaction: removes whatever may tell of a consumer or their home."""
    erase_documents(project.pk)
    PlanFile.objects.filter(project=project).delete()
    ConsumerLink.objects.filter(property__project=project).delete()
    Visit.objects.filter(property__project=project).update(note="")
    Defect.objects.filter(visit__property__project=project).update(text="", answer="")
    Duty.objects.filter(permit__property__project=project).update(note="")
    FittedAppliances.objects.filter(property__project=project).delete()
    PressureTestWords.objects.filter(test__property__project=project).delete()
    photos = set(PressureTest.objects.filter(property__project=project).values_list("photo", flat=True)) - {""}
    Permit.objects.filter(property__project=project).update(search_text="")
    erase_connections(Connection.objects.filter(property__project=project))
    of_visits = VisitPhoto.objects.filter(visit__property__project=project)
    photos |= set(of_visits.values_list("file", flat=True))
    of_visits.delete()
    for name in photos:
        transaction.on_commit(partial(default_storage.delete, name))


def _studies(submissions: QuerySet[Submission]) -> Iterator[Entry]:
    written = set()
    for submission in submissions.select_related("revision").prefetch_related("attachments"):
        folder = _study_folder(submission.number)
        yield f"{folder}/study.json", _as_json(submission.revision.document)
        yield f"{folder}/result.json", _as_json(submission.revision.result)
        for attachment in submission.attachments.all():
            name = f"attachments/{attachment.sha256[:8]}-{safe_filename(attachment.name)}"
            if attachment.file and name not in written:
                written.add(name)
                yield name, fetch(attachment.file)


def _plans(submissions: QuerySet[Submission], project_id: UUID) -> Iterator[Entry]:
    """Those that were submitted, each under the start of the hash by which its study names it."""
    plans = plans_in(submissions.values_list("revision__document", flat=True))
    for each in PlanFile.objects.filter(project=project_id, sha256__in=[plan["file"] for plan in plans]):
        yield f"plans/{each.sha256[:8]}-{safe_filename(each.name)}", fetch(each.file)
    for picture in Picture.objects.of_project(project_id).filter(sha256__in=[plan["picture"] for plan in plans]):
        yield f"plans/{picture.sha256[:8]}.{picture.content_type.removeprefix('image/')}", fetch(picture.file)


def _documents(user: User, project_id: UUID) -> Iterator[Entry]:
    documents = Document.objects.visible_to(user).filter(project_id=project_id).exclude(file="")
    kept = [each for each in documents.order_by("created_at") if each.issued_at or each.kind == "report"]
    rows = []
    for document in kept:
        place = document.content.get("property")
        folder = f"properties/{safe_filename(place)}" if place else _study_folder(document.number)
        mark = "" if document.standing == Document.State.VALID else f"{document.standing.upper()}-"
        name = f"{folder}/{mark}{document.filename}"
        issued = document.issued_at and timezone.localdate(document.issued_at)
        state = document.get_state_display()
        rows.append([name, document.title, document.number, state, issued, document.printed_code, document.sha256])
        yield name, fetch(document.file)
    yield "index.csv", write_csv(Sheet(Text("Documents"), _INDEX, rows), current_language())
    yield "root.pem", roots_pem(any(document.is_demonstration for document in kept))


def _works(user: User, project_id: UUID) -> Iterator[Entry]:
    tests = PressureTest.objects.visible_to(user).filter(property__project=project_id)
    visits = Visit.objects.visible_to(user).filter(property__project=project_id)
    building = building_of(project_id)
    names = {premises.id: premises.name for premises in building.properties} if building else {}
    for name, shape, rows in (
        ("pressure-tests.json", PressureTestSerializer, tests.select_related("licence__member__user")),
        ("inspections.json", VisitSerializer, visits.select_related("inspector").prefetch_related("defects", "photos")),
    ):
        yield name, _as_json([{"name": names.get(row.property_id, ""), **shape(row).data} for row in rows])
    for test in tests.exclude(photo=""):
        if default_storage.exists(test.photo):
            yield f"photos/{test.pk}.jpg", fetch(test.photo)
    for photo in {each.file: each for each in VisitPhoto.objects.filter(visit__in=visits)}.values():
        yield f"photos/{photo.pk}.jpg", fetch(photo.file)


def _study_folder(number: str) -> str:
    return f"studies/{safe_filename(number)}"


def _as_json(document: Any) -> bytes:
    return json.dumps(document, ensure_ascii=False, indent=1, default=str).encode()
