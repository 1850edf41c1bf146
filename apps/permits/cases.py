"""Where each property stands between its completion certificate and its permit."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Literal

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.certificates.building import Premises
from apps.certificates.models import Certificate
from apps.certificates.papers import NEEDED_FOR_PERMIT
from apps.documents.models import Document
from apps.web.refusals import Refused

from .models import Booking, Defect, Permit, Visit


@dataclass
class Case:
    premises: Premises
    visits: list[Visit] = field(default_factory=list)
    permits: list[Permit] = field(default_factory=list)
    booking: Booking | None = None

    @property
    def mark(self) -> str:
        """It changes with each inspection and each completion certificate."""
        certificate = self.premises.completion_certificate
        return hashlib.sha256(f"{certificate and certificate.pk} {len(self.visits)}".encode()).hexdigest()[:10]

    @property
    def is_completed(self) -> bool:
        certificate = self.premises.completion_certificate
        return certificate is not None and certificate.is_valid

    @property
    def last_issued(self) -> Document | None:
        """The latest certificate on which gas may have been let in, whatever has become of it."""
        own = (each for each in reversed(self.premises.all_certificates) if each.kind in NEEDED_FOR_PERMIT)
        return next((each.document for each in own if each.document.issued_at and not each.document.erased_at), None)

    @property
    def open_defects(self) -> list[Defect]:
        return [defect for visit in self.visits for defect in visit.defects.all() if not defect.mended_at]

    @property
    def in_danger(self) -> bool:
        since_last_pass = takewhile(lambda visit: not visit.passed, reversed(self.visits))
        defects = (defect for visit in since_last_pass for defect in visit.defects.all())
        return any(defect.severity == Defect.Severity.DANGEROUS for defect in defects)

    @property
    def passed_visit(self) -> Visit | None:
        """The last visit, if it passed this network with these appliances. A corrected name needs no new one."""
        last, certificate = self.visits[-1] if self.visits else None, self.premises.completion_certificate
        if not (last and last.passed and certificate):
            return None
        unchanged = self.premises.unchanged_since(last.certificate.fingerprint, last.recorded_at)
        return last if unchanged and same_appliances(last.certificate.document, certificate) else None

    @property
    def permit(self) -> Document | None:
        own = (each for each in self.permits if self.premises.current(each.document, each.fingerprint))
        return next((each.document for each in own), None)

    @property
    def step(self) -> Literal["certify", "doubt", "inspect", "mend", "permit", "done"]:
        certificate = self.premises.completion_certificate
        if self.open_defects:
            return "mend"
        if not (certificate and certificate.is_valid):
            return "certify"
        # Only another inspection ends the doubt that a dangerous defect raised.
        if certificate.is_in_doubt and not self.in_danger:
            return "doubt"
        if self.passed_visit is None:
            return "inspect"
        return "done" if self.permit else "permit"

    def require_certified(self) -> list[Document]:
        return self.premises.require_for_permit()

    def require_passed(self) -> Visit:
        if self.passed_visit is None:
            wording = _("%(name)s has not passed an inspection as it is now.")
            raise Refused(wording % {"name": self.premises.name}, "not-inspected")
        return self.passed_visit


def same_appliances(one: Document, other: Document) -> bool:
    """Of two completion certificates."""
    return all(one.content.get(key) == other.content.get(key) for key in ("appliances", "flue"))


def cases_of(properties: Sequence[Premises]) -> list[Case]:
    cases = {premises.id: Case(premises) for premises in properties}
    visits = Visit.objects.filter(property__in=cases).select_related("inspector", "certificate__document")
    for visit in visits.prefetch_related("defects"):
        cases[visit.property_id].visits.append(visit)
    for permit in Permit.objects.filter(property__in=cases).select_related("document"):
        cases[permit.property_id].permits.append(permit)
    for booking in Booking.objects.open().filter(property__in=cases).select_related("inspector"):
        cases[booking.property_id].booking = booking
    return list(cases.values())


def awaiting_permit(user: User) -> QuerySet:
    """Across all buildings, the completion certificates of properties that have defects or need a permit.

    One that is in doubt leads to no permit, and a permit that is in doubt does not meet the need.
    """
    permits = Permit.objects.filter(
        property=OuterRef("property"), fingerprint=OuterRef("fingerprint"), document__state=Document.State.VALID
    )
    defects = Defect.objects.filter(visit__property=OuterRef("property"), mended_at=None)
    completed = Certificate.objects.visible_to(user).filter(
        kind=Certificate.Kind.COMPLETION, document__state=Document.State.VALID, document__erased_at=None
    )
    sound = ~Q(document__doubted=True)
    passed_since = Visit.objects.filter(
        property=OuterRef("property"), passed=True, recorded_at__gt=OuterRef("recorded_at")
    )
    dangers = Visit.objects.filter(
        ~Exists(passed_since), property=OuterRef("property"), defects__severity=Defect.Severity.DANGEROUS
    )
    needs_permit = (sound & ~Exists(permits.filter(sound))) | Exists(dangers)
    return completed.annotate(has_defects=Exists(defects)).filter(needs_permit | Exists(defects))  # type: ignore[no-any-return]
