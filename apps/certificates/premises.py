"""One property as the approved study has it, and how far it has come."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.documents.models import Document
from apps.engine.pressure_tests import STAGES, StageName, Trial, procedure_at, standing, untested
from apps.engine.rules import Procedure, RuleSet
from apps.engine.study import Network, Segment
from apps.engine.study.cases import case_of
from apps.engine.study.zones import zones_of
from apps.projects.models import Property
from apps.reviews.approval import terms_of
from apps.reviews.models import Submission
from apps.web.refusals import Refused

from .models import Certificate, FittedAppliances, PressureTest
from .papers import DECLARATIONS, NEEDED_FOR_PERMIT, PAPERS


@dataclass(frozen=True)
class Progress:
    stage: StageName
    missing: list[Segment]
    last: PressureTest | None
    warned: bool

    @property
    def passed(self) -> bool:
        return not self.missing


@dataclass(frozen=True)
class PressureZone:
    """Pipes at one supply pressure, which have their own procedure and their own tests."""

    node: str
    """Where it starts: at the meter, or at a regulator."""
    supply_mbar: float
    segments: list[Segment]
    volume_l: float
    procedure: Procedure | None
    tests_url: str

    @property
    def nodes(self) -> list[str]:
        return [segment.to for segment in self.segments]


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
    last_fitted: FittedAppliances | None = None

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("certificates:property", args=[self.submission.project_id, self.id])

    @property
    def id(self) -> UUID:
        return self.row.pk

    @property
    def rules(self) -> RuleSet:
        return self.submission.revision.study.rules_in_force

    @cached_property
    def zones(self) -> list[PressureZone]:
        """Those that have pipes."""
        found: list[PressureZone] = []
        page = reverse("certificates:tests", args=[self.submission.project_id])
        for zone in zones_of(self.network):
            if segments := [self.network.segments[index] for index in zone.segments]:
                bores = (self.result["segments"][index]["bore_mm"] for index in zone.segments)
                litres = sum(
                    math.pi / 4e3 * bore**2 * each.length_m for bore, each in zip(bores, segments, strict=True)
                )
                procedure = self.procedure_for(zone.supply_mbar, litres)
                query = urlencode({"property": self.id} | ({"zone": zone.node} if found else {}))
                found.append(PressureZone(zone.node, zone.supply_mbar, segments, litres, procedure, f"{page}?{query}"))
        return found

    def procedure_for(self, supply_mbar: float, volume_l: float) -> Procedure | None:
        case = {**case_of(self.submission.revision.study, self.network, supply_mbar), "pipe_volume_l": volume_l}
        return procedure_at(self.rules, supply_mbar, case)

    def zone_of(self, part: Collection[str]) -> PressureZone:
        return next((zone for zone in self.zones if set(part) & set(zone.nodes)), self.zones[0])

    @property
    def zone_without_procedure(self) -> PressureZone | None:
        return next((zone for zone in self.zones if zone.procedure is None), None)

    @property
    def procedure(self) -> Procedure | None:
        """That of the meter's zone; none while any zone lacks one."""
        return None if self.zone_without_procedure else self.zones[0].procedure

    @property
    def next_zone(self) -> PressureZone:
        """The first that still lacks a test."""
        return self.zone_of([segment.to for each in self.progress for segment in each.missing])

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
        passed = (test for test in self.tests if test.passed)
        return [test for test in passed if test.readings["start_mbar"] < self.zone_of(test.part).supply_mbar]

    def tests_of(self, part: Collection[str]) -> list[PressureTest]:
        """Those that touch any of these segments. An empty part is the whole network."""
        return [test for test in self.tests if not (part and test.part) or set(part) & set(test.part)]

    def awaits_repair(self, part: Collection[str] = ()) -> bool:
        everything = [segment.to for segment in self.network.segments]
        broken: set[str] = set()
        for test in self.tests:
            if test.failed:
                broken |= set(test.part or everything)
            elif test.passed or test.circumstances.get("repair"):
                broken -= set(test.part or everything)
        return bool(broken & set(part or everything))

    @cached_property
    def failed_at(self) -> datetime | None:
        """When the last failure was recorded. A certificate from before it never counts again.

        Tests with no stored judgement are from when a later pass put a failure right, and such a one stays so.
        """
        older = [test.trial for test in self.tests if not test.judged]
        put_right = bool(older) and not any(untested(self.network, older).values())
        failures = (test for test in self.tests if test.failed and (test.judged or not put_right))
        return max((test.recorded_at for test in failures), default=None)

    def failed_since(self, then: datetime | None) -> bool:
        return bool(then and self.failed_at and then < self.failed_at)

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
        return next((each for each in self._current(kind) if not self._is_void(each)), None)

    def _current(self, kind: str) -> list[Document]:
        own = (each for each in self.all_certificates if each.kind == kind)
        return [each.document for each in own if self.current(each.document, each.fingerprint)]

    def _is_void(self, document: Document) -> bool:
        """An issued completion certificate outlives a failed test, once a new test certificate bears it out."""
        outlives = document.is_valid and document.kind != Certificate.Kind.TEST
        return self.failed_since(document.created_at) and not outlives

    def contradicts(self, document: Document | None) -> bool:
        """Whether the appliances were last recorded after this completion certificate, and could not be certified."""
        last = self.last_fitted
        if not (document and last and document.kind == Certificate.Kind.COMPLETION):
            return False
        obstacles = last.assessment["flue_gas_failures"] or last.assessment["needs_revision"]
        return bool(obstacles) and last.recorded_at > document.created_at

    def require_uncontradicted(self, document: Document) -> None:
        if self.contradicts(document):
            wording = _("%(name)s: the appliances that were recorded after this certificate cannot be certified.")
            raise Refused(wording % {"name": self.name}, "contradicted")

    @property
    def void_certificate(self) -> Document | None:
        """The issued test certificate, if a test has failed since."""
        return next(
            (each for each in self._current(Certificate.Kind.TEST) if each.is_valid and self._is_void(each)), None
        )

    @property
    def declarations(self) -> list[tuple[Certificate.Kind, Document | None, Document]]:
        """Each that its certificate allows by now: its kind, the declaration if there is one, and the certificate."""
        grounds = ((kind, self.certificate(PAPERS[kind].follows or "")) for kind in DECLARATIONS)
        return [(kind, self.certificate(kind), ground) for kind, ground in grounds if ground and ground.is_valid]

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
            supply = (self.zone_without_procedure or self.zones[0]).supply_mbar
            wording = _(
                "%(name)s: the approved rule set has no test procedure for a supply of %(supply)g mbar. "
                "The utility must add one, and approve the study under it."
            )
            raise Refused(wording % {"name": self.name, "supply": supply}, "no-procedure")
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
        self.require_uncontradicted(document)
        return document

    def require_for_permit(self) -> list[Document]:
        self.require_tested()
        return [self.require_certificate(kind) for kind in NEEDED_FOR_PERMIT]
