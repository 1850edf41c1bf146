from dataclasses import replace
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy

from apps.engine import Sizing, Study, parse_study, size
from apps.engine.inputs import refusal
from apps.engine.money.tariff import Tariff, key_of
from apps.engine.sizing import cost_curve
from apps.engine.text import LANGUAGES, Text
from apps.jobs.registry import job_kind
from apps.jobs.running import Run
from apps.projects.drafts import lock, study_document
from apps.projects.models import Project
from apps.quotes.prices import firm_prices, firm_tariff
from apps.web.language import current_language
from apps.web.refusals import Refused

from .models import Proposal, fingerprint_of

PROPOSALS_KEPT = 20

NO_SUCH_NETWORK = Text("The study has no such network.")


def part_to_size(document: dict[str, Any], network: str) -> tuple[Study, int]:
    """The study to size, and its first network's position in the draft. One network needs no other to be finished."""
    if not network:
        return parse_study(document), 0
    for position, row in enumerate(document["networks"]):
        if row["id"] == network:
            return parse_study({**document, "networks": [row]}), position
    raise refusal("no-such-network", NO_SUCH_NETWORK, "network")


@job_kind("sizing", gettext_lazy("Automatic sizing"), queue="calculations")
def propose_sizes(run: Run) -> None:
    project = Project.objects.visible_to(run.user).filter(pk=run.job.project_id).first()
    if project is None:
        raise Refused(gettext("The project has been deleted."), "deleted")
    document, tariff = study_document(project), firm_tariff(project.firm)
    study, first = part_to_size(document, run.payload["network"])
    sizing = size(
        study, **run.payload["options"], prices=tariff.for_sizing, progress=lambda share: run.progress(share / 2)
    )
    curve = cost_curve(sizing, lambda share: run.progress((1 + share) / 2))
    sizing = replace(sizing, networks=tuple(replace(each, position=first + each.position) for each in sizing.networks))
    proposal = Proposal(
        id=run.job.pk,
        project=project,
        network=run.payload["network"],
        fingerprint=fingerprint_of(document),
        outcomes={language: sizing.to_dict(language) for language in LANGUAGES},
        curve=[{"margin_percent": point.margin_percent, "cost": float(point.cost)} for point in curve],
        example_prices=_rests_on_examples(sizing, tariff.for_study(study)),
        created_by=run.user,
    )
    with run.finishing() as job:
        lock(project)
        proposal.save()
        old = project.proposals.filter(accepted_at=None).values_list("pk", flat=True)[PROPOSALS_KEPT:]
        project.proposals.filter(pk__in=list(old)).delete()
        job.result = {"proposal_url": reverse("api:sizing-proposal", args=[project.pk, proposal.pk])}


def _rests_on_examples(sizing: Sizing, tariff: Tariff) -> bool:
    segments = (segment for network in sizing.sized for segment in network.after.network.segments)
    keys = {key_of(code, each.pipe, each.size) for each in segments if each.size for code in ("pipe", *each.fittings)}
    return any(price and price.basis == "example" for price in map(tariff.get, keys))


@job_kind("sizing-of-study", gettext_lazy("Automatic sizing"), queue="calculations")
def size_study(run: Run) -> None:
    document, prices = run.payload["study"], firm_prices(run.job.organisation)
    sizing = size(parse_study(document), **run.payload["options"], prices=prices, progress=run.progress)
    run.finish({**sizing.to_dict(current_language()), "study": sizing.applied_to(document)})
