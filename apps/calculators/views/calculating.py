"""The index, and the one page that serves every calculator."""

import json
from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.calculators import acts, jobs
from apps.calculators.controls import CalculatorForm
from apps.calculators.models import Catalogue
from apps.calculators.typed import Typed, document_from, typed_from, with_group_added, with_group_removed
from apps.engine.calculators import Calculator, every_calculator, fields_of
from apps.engine.flues.chimney import with_bore
from apps.engine.flues.chimney_calculator import CALCULATOR as CHIMNEY
from apps.engine.inputs import Fault, InputError, load_json, refusal
from apps.engine.study.room_faults import NOT_GAS
from apps.engine.valves.valve_selection_calculator import CALCULATOR as SELECTION
from apps.jobs.views import job_page_after
from apps.projects.installation.answers import state_facts

from .destination import Destination
from .finders import calculator_or_404, find_selection

_BLANK_CHIMNEY = {"fuel": "natural-gas-h", "loads": [{}, {}]}
"""The form asks for the full load and the lowest."""


@require_safe
def index(request: MemberRequest) -> HttpResponse:
    context = {"calculators": every_calculator(), "destination": Destination.of(request)}
    return render(request, "calculators/index.html", context)


@require_http_methods(["GET", "POST"])
def calculator_page(request: MemberRequest, name: str) -> HttpResponse:
    calculator, destination = calculator_or_404(name), Destination.of(request, name)
    fields = fields_of(calculator.inputs)
    if request.method != "POST":
        document = _starting_document(request, calculator, destination)
        typed = typed_from(fields, document or (_BLANK_CHIMNEY if calculator is CHIMNEY else None))
        if document is None or calculator is SELECTION:
            return _page(destination, calculator, typed)
    else:
        typed = {key: value for key, value in request.POST.items() if isinstance(value, str)}
        if edited := _edited(request, typed):
            return _page(destination, calculator, edited)
    try:
        if calculator is CHIMNEY and "take-bore" in typed:
            typed = typed_from(fields, _with_proposed_bore(_shown_input(request)))
        return _calculate(destination, calculator, typed)
    except InputError as error:
        return _page(destination, calculator, typed, error.faults)


@require_POST
def data_sheet(request: MemberRequest, name: str) -> HttpResponse:
    return job_page_after(request, jobs.start_data_sheet(request.user, calculator_or_404(name), _shown_input(request)))


@require_POST
def save(request: MemberRequest, name: str) -> HttpResponse:
    calculator, destination = calculator_or_404(name), Destination.of(request, name)
    if destination.project and destination.place:
        return_to, chimney = destination.installation_url, _shown_input(request)
        calculator.run(chimney)
        if (given := calculator.read(chimney)).fuel != "natural-gas-h":
            raise refusal("unknown-choice", NOT_GAS, "fuel")
        facts = {"flue.system": "chimney", "flue.chimney": given.to_dict()}
        state_facts(request.user, destination.project, {destination.place: facts})
        messages.success(request, _("Saved. The chimney is now part of the study."))
        return redirect(return_to)
    posted = destination.posted()
    run = acts.save_run(request.user, calculator=calculator, document=_shown_input(request), **posted)
    messages.success(request, _("Saved. It is now part of the project's report."))
    return redirect(run)


@require_POST
def go_on_to_selection(request: MemberRequest, name: str) -> HttpResponse:
    """Valve selection, filled in from the calculation that was on the page."""
    given = calculator_or_404(name).read(_shown_input(request))
    if not hasattr(given, "for_selection"):
        raise Http404
    return _page(Destination.of(request), SELECTION, typed_from(fields_of(SELECTION.inputs), given.for_selection()))


@require_safe
def selection_page(request: MemberRequest, job_id: UUID) -> HttpResponse:
    job = find_selection(request.user, job_id)
    typed = typed_from(fields_of(SELECTION.inputs), job.payload["vessel"])
    outcome = job.result and jobs.selection_outcome(job)
    destination = Destination.of(request, SELECTION.name)
    return _page(destination, SELECTION, typed, job=job, outcome=outcome, ticked=job.payload["catalogues"])


@require_POST
def selection_data_sheet(request: MemberRequest, job_id: UUID) -> HttpResponse:
    job = find_selection(request.user, job_id)
    sheet = jobs.start_data_sheet(request.user, SELECTION, job.payload["vessel"], jobs.selection_outcome(job))
    return job_page_after(request, sheet)


@require_POST
def choose_valve(request: MemberRequest, job_id: UUID) -> HttpResponse:
    job, where = find_selection(request.user, job_id), Destination.of(request, SELECTION.name).posted()
    rank = request.POST.get("rank", "")[:4]
    run = acts.choose_valve(request.user, job=job, rank=int(rank) if rank.isdecimal() else 0, **where)
    messages.success(request, _("Saved. The valve is now in the project's report and bill of materials."))
    return redirect(run)


def _starting_document(request: MemberRequest, calculator: Calculator[Any], destination: Destination) -> Any:
    examples = {str(number): example.document for number, example in enumerate(calculator.examples, 1)}
    saved = destination.run.inputs if destination.run else destination.chimney
    return examples.get(request.GET.get("example", "")) or saved


def _with_proposed_bore(document: Any) -> Any:
    bore, given = CHIMNEY.run(document)["proposed_bore_mm"], CHIMNEY.read(document)
    return (with_bore(given, float(bore)) if bore else given).to_dict()


def _edited(request: MemberRequest, typed: Typed) -> Typed | None:
    if "add-group" in request.POST:
        return with_group_added(typed, typed["add-group"])
    return with_group_removed(typed, typed["remove-group"]) if "remove-group" in request.POST else None


def _calculate(destination: Destination, calculator: Calculator[Any], typed: Typed) -> HttpResponse:
    request, document = destination.request, document_from(fields_of(calculator.inputs), typed)
    if calculator is SELECTION:
        job = jobs.start_selection(request.user, document, request.POST.getlist("catalogues"), destination.query)
        return redirect(f"{job.next_url}#result")
    outcome, given = calculator.run(document), calculator.read(document)
    shown_input, leads_on = json.dumps(given.to_dict()), hasattr(given, "for_selection")
    more: dict[str, Any] = {"outcome": outcome, "shown_input": shown_input, "leads_to_selection": leads_on}
    if calculator is CHIMNEY and outcome["proposed_bore_mm"] != given.chimney.bore_mm:
        more["proposed_bore"] = outcome["proposed_bore_mm"]
    return _page(destination, calculator, typed, **more)


def _shown_input(request: MemberRequest) -> Any:
    """The input of the result on the page, whatever has been typed in the form since."""
    return load_json(request.POST.get("shown-input", "").encode(errors="replace"))


def _page(
    destination: Destination, calculator: Calculator[Any], typed: Typed, faults: Sequence[Fault] = (), **more: Any
) -> HttpResponse:
    request = destination.request
    form = CalculatorForm(fields_of(calculator.inputs), typed, faults)
    context = {"calculator": calculator, "form": form, "destination": destination}
    if calculator is not SELECTION:
        return render(request, "calculators/calculator.html", context | more)
    catalogues = list(Catalogue.objects.visible_to(request.user))
    everything = [jobs.SHIPPED_ID, *(str(catalogue.pk) for catalogue in catalogues)]
    ticked = request.POST.getlist("catalogues") if "set_barg" in request.POST else everything
    return render(request, "calculators/selection.html", context | {"catalogues": catalogues, "ticked": ticked} | more)
