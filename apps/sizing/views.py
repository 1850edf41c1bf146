from contextlib import suppress
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import User
from apps.drawing.plot import plot_svg
from apps.engine import StudyError
from apps.jobs.models import Job
from apps.projects.drafts import study_of
from apps.projects.models import Project, Standard
from apps.projects.views import find_project
from apps.web.forms import refusals_on
from apps.web.language import current_language

from . import acts
from .curve import curve_of
from .forms import SizingForm
from .jobs import propose_sizes
from .models import Proposal

_PROPOSALS_LISTED = 8


def find_proposal(user: User, project_id: UUID, proposal_id: UUID) -> Proposal:
    proposal: Proposal = get_object_or_404(Proposal.objects.visible_to(user), project_id=project_id, pk=proposal_id)
    return proposal


@require_http_methods(["GET", "POST"])
def sizing(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_project(request.user, project_id)
    posted = request.POST if request.method == "POST" else None
    initial = {"network": request.GET.get("network"), "margin_percent": Standard.of(project.firm_id).margin_percent}
    form = SizingForm(project, posted, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            return redirect(f"{request.path}?job={acts.start_sizing(request.user, project, **form.cleaned_data).pk}")
    job = _job_to_show(request, project)
    if job and job.leads_on:
        return redirect(job.next_url)
    proposals = project.proposals.select_related("created_by")[:_PROPOSALS_LISTED]
    context: dict[str, Any] = {"project": project, "form": form, "job": job, "proposals": proposals}
    try:
        study_of(project)
    except StudyError as error:
        context["faults"] = () if form.is_bound else error.faults
    return render(request, "sizing/sizing.html", context)


def _job_to_show(request: MemberRequest, project: Project) -> Job | None:
    """The job just started, or else one that is still at work."""
    jobs = Job.objects.visible_to(request.user).filter(kind=propose_sizes.name, project_id=project.pk)
    with suppress(ValueError):
        return jobs.filter(pk=UUID(request.GET.get("job", ""))).first()
    return jobs.unfinished().first()


@require_safe
def proposal_page(request: MemberRequest, project_id: UUID, proposal_id: UUID) -> HttpResponse:
    proposal = find_proposal(request.user, project_id, proposal_id)
    outcome, curve = proposal.outcome, curve_of(proposal)
    context = {
        "project": proposal.project,
        "proposal": proposal,
        "outcome": outcome,
        "stale": proposal.is_stale,
        "sized": [network for network in outcome["networks"] if network["ok"]],
        "unsized": [network for network in outcome["networks"] if not network["ok"]],
        "money": outcome["savings"] and abs(outcome["savings"]),
        "kilograms": outcome["savings_kg"] and abs(outcome["savings_kg"]),
        "curve": curve,
        "plot": curve and mark_safe(plot_svg(curve.plot(), current_language())),
        "spots": curve and curve.spots(current_language()),
    }
    return render(request, "sizing/proposal.html", context)


@require_POST
def accept(request: MemberRequest, project_id: UUID, proposal_id: UUID) -> HttpResponse:
    proposal = find_proposal(request.user, project_id, proposal_id)
    acts.accept(request.user, proposal)
    return redirect(proposal)


@require_POST
def undo(request: MemberRequest, project_id: UUID, proposal_id: UUID) -> HttpResponse:
    proposal = find_proposal(request.user, project_id, proposal_id)
    acts.undo(request.user, proposal)
    messages.success(request, _("The study has its earlier sizes again."))
    return redirect(proposal)
