"""Drawing up certificates. Their signers then sign them as any other document."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.licences import require_licence
from apps.accounts.log import record
from apps.accounts.models import Licence, Role, User
from apps.documents import acts as documents
from apps.documents.models import Document
from apps.engine.inputs import refusal
from apps.engine.text import Text
from apps.jobs.models import Job
from apps.projects.drafts import lock, require_writer
from apps.projects.models import Project
from apps.web.language import in_both
from apps.web.refusals import Refused

from . import contents
from .appliances import Commissioning, differences
from .building import Premises, require_building
from .kinds import KINDS
from .models import Certificate
from .testing import require_alike

OWN_MEASUREMENTS = Text("Each forced-draught burner has its own measurements, so choose one property.")


@dataclass(frozen=True)
class DrawnUp:
    documents: list[Document]
    job: Job


@transaction.atomic
def certify_tests(
    user: User,
    project: Project,
    properties: Sequence[UUID | str],
    engineer: User,
    installer: User,
    *,
    helpers: Sequence[User] = (),
    association_number: str = "",
    association_date: date | None = None,
) -> DrawnUp:
    """`helpers` did part of the work, and are listed beside whoever made the tests."""
    chosen = _begin(user, project, properties, Certificate.Kind.TEST)
    supervisor = _licence(engineer, Licence.Kind.ENGINEER, chosen[0])
    crew = [_licence(person, Licence.Kind.PIPE_INSTALLER, chosen[0]) for person in (installer, *helpers)]
    lodged = {"number": association_number, "lodged_on": association_date and association_date.isoformat()}
    drawn = []
    for premises in chosen:
        content = contents.of_tests(premises, crew) | {"association": lodged}
        drawn.append(_draw_up(Certificate.Kind.TEST, premises, project, supervisor, crew[0], content, []))
        drawn[-1].certificate.tests.add(*premises.standing_tests)
    return _finish(user, drawn, installer)


@transaction.atomic
def certify_completion(
    user: User,
    project: Project,
    properties: Sequence[UUID | str],
    engineer: User,
    installer: User,
    commissioning: Commissioning,
) -> DrawnUp:
    chosen = _begin(user, project, properties, Certificate.Kind.COMPLETION)
    require_alike(chosen)
    has_forced_draught = any(appliance.forced_draught for appliance in commissioning.appliances)
    if has_forced_draught and len(chosen) > 1:
        raise refusal("own-measurements", OWN_MEASUREMENTS, "properties")
    supervisor = _licence(engineer, Licence.Kind.ENGINEER, chosen[0])
    fitter = _licence(installer, Licence.Kind.BURNER_INSTALLER, chosen[0])
    drawn = []
    for premises in chosen:
        grounds = [premises.require_certificate(Certificate.Kind.TEST)]
        found = differences(commissioning, premises.network, premises.result)
        content = commissioning.to_dict() | {"differences": [{"el": each.el, "en": each.en} for each in found]}
        content["has_forced_draught"] = has_forced_draught
        drawn.append(_draw_up(Certificate.Kind.COMPLETION, premises, project, supervisor, fitter, content, grounds))
    return _finish(user, drawn, installer)


def _begin(user: User, project: Project, properties: Sequence[UUID | str], kind: Certificate.Kind) -> list[Premises]:
    user.require_role(Role.ENGINEER, Role.INSTALLER)
    lock(project)
    require_writer(user, project)
    chosen = require_building(project.pk).pick(properties)
    for premises in chosen:
        premises.require_tested()
        if premises.certificate(kind):
            wording = _("%(name)s already has this certificate. To correct it, first revoke or discard it.")
            raise Refused(wording % {"name": premises.name}, "exists")
    return chosen


def _licence(person: User, kind: Licence.Kind, premises: Premises) -> Licence:
    if person.membership is None or person.organisation.pk != premises.submission.firm_id:
        raise PermissionDenied
    try:
        return require_licence(person, kind, premises.submission.utility)
    except PermissionDenied:
        values = {"name": person.name, "kind": kind.label}
        raise Refused(_("%(name)s does not hold the role to sign as “%(kind)s”.") % values, "no-role") from None


def _draw_up(
    kind: Certificate.Kind,
    premises: Premises,
    project: Project,
    engineer: Licence,
    installer: Licence,
    content: dict[str, Any],
    grounds: list[Document],
) -> Document:
    submission = premises.submission
    for outdated in premises.all_certificates:
        if outdated.kind == kind:
            documents.abandon(outdated.document)
    boxes = [
        documents.Box(name, Licence.Kind(licence.kind), licence.member.user)
        for name, licence in (("installer", installer), ("engineer", engineer))
    ]
    document = documents.draw_up(
        KINDS[kind],
        boxes,
        firm=submission.firm,
        utility=submission.utility,
        project_id=project.pk,
        series=str(premises.id),
        number=submission.number,
        subject=f"{submission.name}: {premises.name}",
        content=contents.heading(premises, project, engineer, installer) | content,
        grounds=[submission.report, *grounds],
    )
    Certificate.objects.create(
        document=document, kind=kind, property=premises.row, submission=submission, fingerprint=premises.fingerprint
    )
    return document


def _finish(user: User, drawn: list[Document], first_signer: User) -> DrawnUp:
    first = drawn[0]
    text = in_both(_("Drew up: %(title)s × %(count)s."), title=in_both(first.definition.title), count=len(drawn))
    record(user, "certificate.drawn-up", text, first.firm, project_id=first.project_id)
    if len(drawn) == 1:
        after = first.get_absolute_url()
    elif user == first_signer:
        after = f"{reverse('documents:sign')}?project={first.project_id}"
    else:
        after = reverse("certificates:building", args=[first.project_id])
    return DrawnUp(drawn, documents.prepare(user, drawn, after))
