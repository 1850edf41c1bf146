"""Drawing up certificates. Their signers then sign them as any other document."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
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
from apps.documents.numbering import next_in_study
from apps.engine.inputs import refusal
from apps.engine.text import Text
from apps.jobs.models import Job
from apps.projects.drafts import lock, require_writer
from apps.projects.models import Project
from apps.web.language import in_both
from apps.web.refusals import Refused

from . import contents
from .appliances import Commissioning
from .building import Premises, require_building
from .fitting import OWN_MEASUREMENTS as OWN_MEASUREMENTS
from .fitting import Uncertifiable, assess_each, record_fitted
from .kinds import KINDS
from .models import Certificate
from .papers import PAPERS

OWN_DAYS = Text("Give the days of work of the installer who signs.")
_FROM_COMPLETION = ("appliances", "particulars", "has_forced_draught", "has_readings")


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
        content = contents.heading(premises, project, supervisor, crew[0]) | contents.of_tests(premises, crew)
        signers = {"installer": crew[0], "engineer": supervisor}
        drawn.append(_draw_up(Certificate.Kind.TEST, premises, signers, content | {"association": lodged}, []))
        drawn[-1].certificate.tests.add(*premises.standing_tests)
    return _finish(user, drawn, installer)


def certify_completion(
    user: User,
    project: Project,
    properties: Sequence[UUID | str],
    engineer: User,
    installer: User,
    commissioning: Commissioning,
) -> DrawnUp:
    """Appliances that cannot be certified are kept on record, for the next signer to see and to start a revision."""
    try:
        return _certify_completion(user, project, properties, engineer, installer, commissioning)
    except Uncertifiable as refused:
        refused.record = record_fitted(user, project, properties, commissioning)[0]
        raise


@transaction.atomic
def _certify_completion(
    user: User,
    project: Project,
    properties: Sequence[UUID | str],
    engineer: User,
    installer: User,
    commissioning: Commissioning,
) -> DrawnUp:
    chosen = _begin(user, project, properties, Certificate.Kind.COMPLETION)
    assessments = assess_each(chosen, commissioning)
    supervisor = _licence(engineer, Licence.Kind.ENGINEER, chosen[0])
    fitter = _licence(installer, Licence.Kind.BURNER_INSTALLER, chosen[0])
    drawn = []
    for premises, assessment in zip(chosen, assessments, strict=True):
        grounds = [premises.require_certificate(Certificate.Kind.TEST)]
        if assessment.obstacles:
            raise Uncertifiable(assessment)
        content = contents.heading(premises, project, supervisor, fitter)
        content |= contents.of_appliances(premises, commissioning, assessment)
        signers = {"installer": fitter, "engineer": supervisor}
        drawn.append(_draw_up(Certificate.Kind.COMPLETION, premises, signers, content, grounds))
    return _finish(user, drawn, installer)


@dataclass(frozen=True)
class Particulars:
    """What a declaration of good execution says that Aerio does not know."""

    address: str
    phone: str
    tax_number: str
    owner: str
    description: str
    warranty: str
    insurance: str
    invoice: str


@transaction.atomic
def declare(
    user: User,
    project: Project,
    properties: Sequence[UUID | str],
    kind: Certificate.Kind,
    installer: User,
    particulars: Particulars,
    crew: Mapping[User, int],
) -> DrawnUp:
    """The declaration of good execution, which the installer alone signs. `crew` gives each one's days of work."""
    paper = PAPERS[kind]
    assert paper.follows is not None
    chosen = _begin(user, project, properties, kind)
    if installer not in crew:
        raise refusal("missing", OWN_DAYS, "crew")
    licences = {person: _licence(person, paper.installer, chosen[0]) for person in crew}
    drawn = []
    for premises in chosen:
        ground = premises.require_certificate(paper.follows)
        content = contents.of_property(premises, project) | {
            **{name: ground.content[name] for name in _FROM_COMPLETION if name in ground.content},
            "declared": asdict(particulars),
            "installer": contents.holder(licences[installer]),
            "designer": premises.submission.submitted_by.name,
            "certificate": ground.number,
            "crew": [contents.holder(licence) | {"days": crew[person]} for person, licence in licences.items()],
        }
        drawn.append(_draw_up(kind, premises, {"installer": licences[installer]}, content, [ground]))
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
    signers: Mapping[str, Licence],
    content: dict[str, Any],
    grounds: list[Document],
) -> Document:
    submission = premises.submission
    for outdated in premises.all_certificates:
        if outdated.kind == kind:
            documents.abandon(outdated.document)
    boxes = [documents.Box(name, Licence.Kind(licence.kind), licence.member.user) for name, licence in signers.items()]
    before = Certificate.objects.filter(submission=submission, kind=kind).count()
    count = next_in_study(submission.utility, submission.submitted_at, before)
    document = documents.draw_up(
        KINDS[kind],
        boxes,
        firm=submission.firm,
        utility=submission.utility,
        project_id=submission.project_id,
        series=str(premises.id),
        number=PAPERS[kind].number.format(study=submission.number, count=str(count)).el,
        subject=f"{submission.name}: {premises.name}",
        content=content,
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
