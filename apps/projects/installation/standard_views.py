"""The page on which a firm states how it builds."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role
from apps.engine.catalogue import CATALOGUE, KINDS
from apps.engine.inputs import InputError
from apps.engine.text import Text
from apps.projects.models import Standard
from apps.web.forms import typed_number

from .answers import Place
from .forms import FactsForm
from .questions import Question, by_subject, questions_of, shown
from .standard import WAYS, is_way, own_standard, state_standard

_MARGIN_HELP = Text("Kept free under each pressure limit by sizes that are “auto”.")


@require_http_methods(["GET", "POST"])
def standard_page(request: MemberRequest) -> HttpResponse:
    standard, posted = own_standard(request.user), request.POST
    form = _form(standard)
    margin = Question(Place(), "margin", "number", Text("Margin"), "%", _MARGIN_HELP)
    margin.value = posted.get(margin.name, typed_number(standard.margin_percent))
    if request.method == "POST" and not form.keep(posted, saved=False):
        dropped = dict.fromkeys(posted.getlist("forget"))
        try:
            state_standard(request.user, form.read(posted).get(Place()), margin.value, dropped)
        except InputError as error:
            margin.error = error.faults[0].cause
        else:
            messages.success(request, _("Saved."))
            return redirect("installation:standard")
    context = {
        "form": form,
        "margin": margin,
        "models": [(kind, KINDS.get(kind, kind), each["figures"]) for kind, each in standard.appliances.items()],
        "may_write": request.user.has_role(Role.OWNER, Role.ENGINEER),
    }
    return render(request, "installation/standard.html", context)


def _form(standard: Standard) -> FactsForm:
    asked = [*WAYS, *(f"joints_by_pipe.{code}" for code in CATALOGUE.materials)]
    groups = by_subject(questions_of(Place(), {}, asked, ()))
    for group in groups:
        group.questions = [question for question in group.questions if is_way(question.fact)]
        for question in group.questions:
            question.value, _error = shown(question, standard.facts.get(question.fact))
    return FactsForm([group for group in groups if group.questions], [])
