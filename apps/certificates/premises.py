"""One property as the approved study has it, and how far it has come."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any
from uuid import UUID

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.documents.models import Document
from apps.engine.hydraulics.network import solve_network
from apps.engine.pressure_tests import STAGES, StageName, Trial, procedure_at, standing, untested
from apps.engine.rules import Procedure
from apps.engine.study import Network, Segment
from apps.engine.study.cases import case_of
from apps.projects.models import Property
from apps.reviews.approval import terms_of
from apps.reviews.models import Submission
from apps.web.refusals import Refused

from .models import Certificate, PressureTest


@dataclass(frozen=True)
class Progress:
    stage: StageName
    missing: list[Segment]
    last: PressureTest | None
    warned: bool

    @property
    def passed(self) -> bool:
        return not self.missing


@dataclass(eq=False)
class Premises:
    """One property. Tests and certificates count for as long as no approved revision changes its network."""

    row: Property
    name: str
    submission: Submission
    network: Network
    result: dict[str, Any]
    fingerprint: str
    all_tests: list[PressureTest] = field(default_factory=list)
    all_certificates: list[Certificate] = field(default_factory=list)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("certificates:property", args=[self.submission.project_id, self.id])

    @property
    def id(self) -> UUID:
        return self.row.pk

    @property
    def procedure(self) -> Procedure | None:
        study = self.submission.revision.study
        case = {
            **case_of(study, self.network),
            "pipe_volume_l": solve_network(study, self.network).pipe_volume_m3 * 1000,
        }
        return procedure_at(study.rules_in_force, self.network.supply_mbar, case)

    @cached_property
    def terms(self) -> dict[str, Any]:
        return terms_of(self.submission)

    def unchanged_since(self, fingerprint_then: str, then: datetime | None) -> bool:
        """A revision may bring an earlier network back, but a test of another shows that it was rebuilt in between."""
        if fingerprint_then != self.fingerprint:
            return False
        others = (test for test in self.all_tests if test.fingerprint != self.fingerprint)
        return then is None or all(test.recorded_at < then for test in others)

    @cached_property
    def tests(self) -> list[PressureTest]:
        return [test for test in self.all_tests if self.unchanged_since(test.fingerprint, test.recorded_at)]

    @cached_property
    def weak_tests(self) -> list[PressureTest]:
        """Recorded as passed under a procedure that asked for less than the supply pressure. They do not count."""
        return [test for test in self.tests if test.passed and test.readings["start_mbar"] < self.network.supply_mbar]

    @cached_property
    def _trials(self) -> list[Trial]:
        return [test.trial for test in self.tests if test not in self.weak_tests]

    @cached_property
    def standing_tests(self) -> list[PressureTest]:
        counting = standing(self.network, self._trials)
        trials = {trial for by_segment in counting.values() for trial in by_segment.values()}
        return [test for test in self.tests if test.trial in trials]

    @cached_property
    def progress(self) -> list[Progress]:
        missing = untested(self.network, self._trials)
        last = {test.stage: test for test in self.tests}
        warned = {test.stage for test in self.standing_tests if test.judgement.warnings}
        return [Progress(stage, missing[stage], last.get(stage), stage in warned) for stage in STAGES]

    @property
    def next_stage(self) -> StageName | None:
        return next((each.stage for each in self.progress if not each.passed), None)

    def current(self, document: Document, fingerprint_then: str) -> bool:
        """Whether it is in force or being signed, and is for the network as it is approved now."""
        alive = document.is_valid or document.is_unfinished
        return alive and self.unchanged_since(fingerprint_then, document.created_at)

    def certificate(self, kind: str) -> Document | None:
        own = (each for each in self.all_certificates if each.kind == kind)
        return next((each.document for each in own if self.current(each.document, each.fingerprint)), None)

    @property
    def test_certificate(self) -> Document | None:
        return self.certificate(Certificate.Kind.TEST)

    @property
    def completion_certificate(self) -> Document | None:
        return self.certificate(Certificate.Kind.COMPLETION)

    @property
    def next_certificate(self) -> Certificate.Kind | None:
        """The one that can be drawn up now."""
        if self.next_stage:
            return None
        if self.test_certificate is None:
            return Certificate.Kind.TEST
        return (
            Certificate.Kind.COMPLETION if self.test_certificate.is_valid and not self.completion_certificate else None
        )

    def require_procedure(self) -> Procedure:
        if self.procedure is None:
            wording = _(
                "%(name)s: the approved rule set has no test procedure for a supply of %(supply)g mbar. "
                "The utility must add one, and approve the study under it."
            )
            raise Refused(wording % {"name": self.name, "supply": self.network.supply_mbar}, "no-procedure")
        return self.procedure

    def require_tested(self) -> None:
        if self.submission.report.erased_at:
            raise Refused(_("The file was erased at the end of the utility's retention period."), "erased")
        if not self.submission.report.is_valid:
            raise Refused(_("The approved study's report is not in force: it is unsigned, or revoked."), "no-report")
        if self.next_stage:
            self.require_procedure()
            raise Refused(_("%(name)s: passed tests do not cover the whole network.") % {"name": self.name}, "untested")

    def require_certificate(self, kind: Certificate.Kind) -> Document:
        document = self.certificate(kind)
        if document is None or not document.is_valid:
            values = {"name": self.name, "certificate": kind.label}
            raise Refused(_("%(name)s: this needs the “%(certificate)s” in force.") % values, "no-certificate")
        return document
