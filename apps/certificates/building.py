"""A building as its approved study has it, and how far each of its properties has come."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from uuid import UUID

from django.db.models import Exists
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.documents.views import NONE_CHOSEN
from apps.engine.inputs import refusal
from apps.engine.pressure_tests.fingerprints import fingerprint, with_usual_joints
from apps.projects.models import Project, Property
from apps.projects.property_rows import property_names
from apps.reviews.models import Submission, approved_submission
from apps.web.language import Words
from apps.web.refusals import Refused

from .models import Certificate, FittedAppliances, PressureTest
from .premises import Premises as Premises
from .premises import Progress as Progress


@dataclass(frozen=True)
class Building:
    submission: Submission
    properties: list[Premises]

    def pick(self, ids: Iterable[UUID | str]) -> list[Premises]:
        wanted = {str(each) for each in ids}
        if not wanted:
            raise refusal("missing", NONE_CHOSEN, "properties")
        chosen = [premises for premises in self.properties if str(premises.id) in wanted]
        if len(chosen) != len(wanted):
            raise Refused(_("The approved study has no such property."), "no-property")
        return chosen


def find_site(user: User, project_id: UUID) -> Project:
    """A project, for its firm, or for the utility that approved it. Show a utility only what its submission holds."""
    approved = Submission.objects.visible_to(user).filter(project=project_id, state=Submission.State.APPROVED)
    sites = Project.objects.visible_to(user) if user.in_firm else Project.objects.filter(Exists(approved))
    project: Project = get_object_or_404(sites, pk=project_id)
    return project


def find_premises(user: User, project_id: UUID, property_id: UUID) -> Premises:
    building = building_of(find_site(user, project_id).pk, only=property_id)
    if building is None or not building.properties:
        raise Http404
    return building.properties[0]


def require_building(project_id: UUID, only: UUID | None = None) -> Building:
    if (building := building_of(project_id, only)) is None:
        raise Refused(_("The utility has not approved the study yet."), "not-approved")
    return building


def premises_as_approved(row: Property, fingerprint_then: str, then: datetime | None = None) -> Premises:
    """The property of a document that awaits signatures, unless its network has changed since."""
    for premises in require_building(row.project_id, only=row.pk).properties:
        if premises.unchanged_since(fingerprint_then, then):
            return premises
    raise Refused(_("A later revision changed the network of %(name)s. Discard this document.") % {"name": row.name})


def premises_by_id(project_id: UUID, wanted: Collection[UUID]) -> dict[UUID, Premises]:
    """At least the wanted ones, but for those that the approved study no longer has."""
    building = building_of(project_id, only=next(iter(wanted)) if len(wanted) == 1 else None)
    return {premises.id: premises for premises in building.properties} if building else {}


def doubts_about(row: Property, fingerprint_then: str) -> list[Words]:
    return network_doubts(premises_by_id(row.project_id, [row.pk]).get(row.pk), fingerprint_then, None)


def network_doubts(premises: Premises | None, fingerprint_then: str, then: datetime | None) -> list[Words]:
    """What speaks against a document that was drawn up `then`."""
    if premises is None or not premises.unchanged_since(fingerprint_then, then):
        return [_("A later revision changed this network, so it needs new tests and certificates.")]
    if (completion := premises.completion_certificate) and completion.is_valid and premises.contradicts(completion):
        return [_("Appliances or flue gas readings that were recorded later cannot be certified.")]
    if not premises.next_stage:
        renewed = premises.test_certificate and premises.test_certificate.is_valid
        if premises.failed_since(then) and not renewed:
            return [_("The network has since failed a pressure test, and no new test certificate has been signed.")]
        return []
    if premises.weak_tests:
        return [_("The network's tightness was tested below its supply pressure.")]
    return [_("The network has since failed a pressure test.")]


def building_of(project_id: UUID, only: UUID | None = None) -> Building | None:
    if (submission := approved_submission(project_id)) is None:
        return None
    revision = submission.revision
    rows = Property.objects.filter(project=project_id, **({"pk": only} if only else {}))
    by_id, ids = {str(row.pk): row for row in rows}, iter(revision.property_ids)
    found: dict[UUID, Premises] = {}
    for network, written, result in zip(
        revision.study.networks, revision.document["networks"], revision.result["networks"], strict=True
    ):
        built = fingerprint(with_usual_joints(revision.study, network))
        for name in property_names(written):
            if row := by_id.get(next(ids)):
                found[row.pk] = Premises(row, name, submission, network, result, built)
    for test in PressureTest.objects.filter(property__in=found).select_related("licence__member__user", "words"):
        found[test.property_id].all_tests.append(test)
    _keep_earlier_fingerprints(found.values())
    for certificate in Certificate.objects.filter(property__in=found).select_related("document"):
        found[certificate.property_id].all_certificates.append(certificate)
    for fitted in FittedAppliances.objects.filter(property__in=found):
        if fitted.fingerprint == found[fitted.property_id].fingerprint:
            found[fitted.property_id].last_fitted = fitted
    return Building(submission, list(found.values()))


def _keep_earlier_fingerprints(properties: Iterable[Premises]) -> None:
    """Up to 0.2.0 a fingerprint left out the joints. It stays, while they are those of the revision that was tested."""

    @cache
    def built_in(submission_id: UUID) -> set[str]:
        study = Submission.objects.select_related("revision").get(pk=submission_id).revision.study
        return {fingerprint(with_usual_joints(study, network)) for network in study.networks}

    for premises in properties:
        if others := [test for test in premises.all_tests if test.fingerprint != premises.fingerprint]:
            earlier = fingerprint(premises.network)
            if any(
                each.fingerprint == earlier and premises.fingerprint in built_in(each.submission_id) for each in others
            ):
                premises.fingerprint = earlier
