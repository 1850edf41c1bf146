"""Which permits a later submission would disturb."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from apps.documents.models import Document
from apps.engine.pressure_tests.fingerprints import fingerprint, with_usual_joints
from apps.engine.study import Network
from apps.engine.study.cases import facts_of
from apps.projects.models import Revision
from apps.projects.property_rows import property_names
from apps.reviews.models import Submission

from .models import Permit

_NAMES_AND_DRAWING = {"id", "name", "copies", "properties", "tracing", "route", "outline", "at"}


@dataclass(frozen=True)
class AffectedPermit:
    permit: Permit
    change: str
    """`removed`; `network`, which needs new tests and a new permit; or `surroundings`: rooms, air, flues, facts."""


def affected_permits(submission: Submission) -> list[AffectedPermit]:
    """Those in force, from earlier submissions, whose property this one describes differently."""
    permits = Permit.objects.filter(
        property__project=submission.project_id,
        document__state=Document.State.VALID,
        submission__submitted_at__lt=submission.submitted_at,
    ).select_related("document", "submission")
    if not permits:
        return []
    earlier = Revision.objects.filter(pk__in={each.submission.revision_id for each in permits}).defer("result")
    now, then = dict(_networks(submission.revision)), {each.pk: dict(_networks(each)) for each in earlier}
    found = (
        AffectedPermit(each, _change(then[each.submission.revision_id][key], now.get(key)))
        for each in permits
        for key in [str(each.property_id)]
    )
    return [each for each in found if each.change]


def _networks(revision: Revision) -> Iterator[tuple[str, tuple[Network, Any]]]:
    ids = iter(revision.property_ids)
    # Written anew, so that a default which a later release spells out is no difference.
    study, whole = revision.study, revision.study.to_dict()
    for network, written in zip(study.networks, whole["networks"], strict=True):
        used = {each.placement.room for each in network.appliances if each.placement}
        used |= {name for each in network.segments for name in each.rooms}
        shared = [room.to_dict() for room in study.rooms if room.name in used]
        described = with_usual_joints(study, network), _facts([written, shared, facts_of(study, network).to_dict()])
        yield from ((next(ids), described) for _name in property_names(written))


def _change(before: tuple[Network, Any], after: tuple[Network, Any] | None) -> str:
    if after is None:
        return "removed"
    if fingerprint(before[0]) != fingerprint(after[0]):
        return "network"
    return "surroundings" if before[1] != after[1] else ""


def _facts(written: Any) -> Any:
    if isinstance(written, dict):
        return {key: _facts(value) for key, value in written.items() if key not in _NAMES_AND_DRAWING}
    return [_facts(each) for each in written] if isinstance(written, list | tuple) else written
