"""What the site holds afterwards, against what it accepted."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from django.db.models import QuerySet

from apps.accounts.models import LogEntry
from apps.certificates.models import PressureTest
from apps.certificates.papers import NEEDED_FOR_PERMIT
from apps.documents.keys import site_roots
from apps.documents.models import Document, Signature
from apps.documents.pades.verification import verify
from apps.jobs.models import Job
from apps.permits.models import Permit, Visit
from apps.projects.models import Draft
from apps.reviews.models import Submission
from apps.sizing.models import Proposal
from apps.web.storage import StorageError, fetch

from .crew import AcceptedWorks
from .work import Accepted

Promise = tuple[str, int, int]


def audit(accepted: Accepted) -> Iterator[Promise]:
    """Each promise, how many cases it was checked on, and how many of them break it."""
    yield from _of_studies(accepted)
    yield from _of_works(accepted.works)
    yield _promise("while the broker hangs, a job is accepted", accepted.without_broker)
    yield _promise("while storage hangs, an upload is refused and a save is answered", accepted.without_storage)
    yield _promise("no document is half issued, or issued twice", map(_whole, Document.objects.with_signers()))
    yield _promise("every job ended well", (job.state == Job.State.DONE for job in Job.objects.only("state")))


def _of_studies(accepted: Accepted) -> Iterator[Promise]:
    drafts = {str(draft.pk): draft.document["networks"][0]["segments"] for draft in Draft.objects.all()}
    kept = {(project, segment["id"]) for project, segments in drafts.items() for segment in segments}
    yield _promise("every accepted save is there", (save in kept for save in accepted.saves))

    proposals = Counter(str(each) for each in Proposal.objects.values_list("pk", flat=True))
    yield _promise("every accepted sizing has one proposal", (proposals[job] == 1 for job in accepted.sizings))

    numbers = {str(each.pk): each.number for each in Submission.objects.all()}
    yield _promise("every accepted submission keeps its number", _unchanged(accepted.submissions, numbers))
    yield _promise("protocol numbers have no gap or repeat", _consecutive(Submission.objects.all()))
    issued = {str(each.pk) for each in Submission.objects.filter(report__state=Document.State.VALID)}
    yield _promise("every accepted approval is issued", (key in issued for key in accepted.approvals))


def _of_works(accepted: AcceptedWorks) -> Iterator[Promise]:
    def recorded_once(key: tuple[str, str]) -> bool:
        stored = PressureTest.objects.filter(property_id=key[0], entry=key[1]).values_list("readings", flat=True)
        return [accepted.tests[key].items() <= readings.items() for readings in stored] == [True]

    yield _promise("every accepted pressure test is there once", map(recorded_once, accepted.tests))

    made = Signature.objects.exclude(signed_at=None).values_list("document", "box")
    signed = {(str(document), box) for document, box in made}
    yield _promise("every accepted signature is made", (each in signed for each in accepted.signatures))

    numbers = {str(each.pk): each.document.number for each in Permit.objects.select_related("document")}
    yield _promise("every accepted permit keeps its number", _unchanged(accepted.permits, numbers))
    yield _promise("permit numbers have no gap or repeat", _consecutive(Permit.objects.all()))
    yield _promise("each property has its certificates, visit and permit once", map(_finished, accepted.properties))


def _promise(words: str, kept: Iterable[bool]) -> Promise:
    cases = list(kept)
    return words, len(cases), cases.count(False)


def _unchanged(given: dict[str, str], held: dict[str, str]) -> Iterator[bool]:
    return (held.get(key) == number for key, number in given.items())


def _consecutive(rows: QuerySet) -> Iterator[bool]:
    years = groupby(rows.order_by("year", "serial"), lambda each: each.year)
    return (each.serial == due for _, year in years for due, each in enumerate(year, 1))


def _finished(row: str) -> bool:
    documents = Document.objects.filter(series=row)
    return (
        sorted(each.kind for each in documents) == sorted([*NEEDED_FOR_PERMIT, "use-permit"])
        and all(each.is_valid for each in documents)
        and Visit.objects.filter(property_id=row).count() == 1
    )


def _whole(document: Document) -> bool:
    """Its file has each signature that was ordered and no other, and it is in force just if none is lacking."""
    try:
        content = fetch(document.file) if document.file else b""
    except StorageError:
        return False
    if not content or hashlib.sha256(content).hexdigest() != document.sha256:
        return False
    checked = verify(content, [root.certificate for root in site_roots(demonstration=True)])
    ordered = [each.box for each in document.signatures.all() if each.ordered_at]
    complete = len(ordered) == len(document.signatures.all())
    log = LogEntry.objects.filter(project_id=document.project_id, text_en__contains=f"({document.code[:5]})")
    acts = Counter(log.values_list("act", flat=True))
    return (
        Document.objects.filter(kind=document.kind, series=document.series).count() == 1
        and [signature.box for signature in checked.signatures if not signature.fault] == ordered
        and checked.ok == document.is_valid == complete
        and (acts["document.signed"], acts["document.issued"]) == (len(ordered), complete)
    )
