from functools import partial
from itertools import groupby
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.drawing.plot import plot_svg
from apps.engine import StudyError
from apps.engine.inputs import InputError
from apps.engine.money import GROUPS, doubts_about
from apps.jobs.deferring import deferred_if
from apps.jobs.views import job_page_after
from apps.projects.exchange.sizes import is_huge_project, is_large_project
from apps.projects.views import find_project
from apps.web.language import current_language

from . import offers
from .forms import SavingsForm, TermsForm
from .jobs import start_quote_pdf
from .offers import Costing
from .workbooks import download_costs


def _page(request: MemberRequest, name: str, costing: Costing, **context: Any) -> HttpResponse:
    return render(request, f"quotes/{name}.html", {"project": costing.project, "costing": costing, **context})


@require_safe
@deferred_if(is_huge_project)
def materials(request: MemberRequest, project_id: UUID) -> HttpResponse:
    costing = Costing(find_project(request.user, project_id))
    try:
        network = next((each for each in costing.networks if each.name == request.GET.get("network")), None)
    except StudyError as error:
        return _page(request, "unfinished", costing, faults=error.faults, here="materials")
    costs = costing.costs(network.name if network else "")
    groups = [(GROUPS[group], list(lines)) for group, lines in groupby(costs.lines, lambda each: each.line.item.group)]
    context = {"costs": costs, "groups": groups, "doubts": doubts_about(costs.bases), "network": network}
    return _page(request, "materials", costing, here="materials", **context)


@require_http_methods(["GET", "POST"])
def quote(request: MemberRequest, project_id: UUID) -> HttpResponse:
    costing = Costing(find_project(request.user, project_id))
    try:
        form = TermsForm(request.POST or None, costing)
    except StudyError as error:
        return _page(request, "unfinished", costing, faults=error.faults, here="quote")
    if form.saved_by(partial(offers.save_terms, request.user, costing.project)):
        if "pdf" in request.POST:
            return job_page_after(request, start_quote_pdf(request.user, costing.project, current_language()))
        messages.success(request, _("Saved."))
        return redirect(request.path)
    try:
        return _page(
            request, "quote", costing, here="quote", form=form, quote=costing.quote.to_dict(current_language())
        )
    except InputError as error:
        return _page(request, "quote", costing, here="quote", form=form, faults=error.faults)


@require_http_methods(["GET", "POST"])
def savings(request: MemberRequest, project_id: UUID) -> HttpResponse:
    costing, language = Costing(find_project(request.user, project_id)), current_language()
    form = SavingsForm(request.POST or None, costing.savings_input)
    if form.saved_by(partial(offers.save_savings, request.user, costing.project)):
        return redirect(request.path)
    if not costing.savings:
        return _page(request, "savings", costing, here="savings", form=form)
    plots = [(plot.title, plot_svg(plot, language)) for plot in costing.savings.plots]
    shown = costing.savings.to_dict(language)
    rests_on_quote = costing.savings.paybacks and costing.savings.given.investment is None
    doubts = costing.quote.doubts if rests_on_quote else ()
    return _page(request, "savings", costing, here="savings", form=form, savings=shown, plots=plots, doubts=doubts)


@require_POST
def clear_savings(request: MemberRequest, project_id: UUID) -> HttpResponse:
    offers.clear_savings(request.user, find_project(request.user, project_id))
    return redirect("quotes:savings", project_id)


@require_safe
@deferred_if(is_large_project)
def workbook(request: MemberRequest, project_id: UUID) -> HttpResponse:
    return download_costs(Costing(find_project(request.user, project_id)), current_language())
