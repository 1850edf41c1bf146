"""The draft of a rule set, a subject at a time."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from apps.accounts.access import MemberRequest
from apps.engine.inputs import InputError
from apps.engine.rule_examples import example_faults
from apps.engine.rules import RuleSet, parse_rule_set, rule_set_doubts
from apps.engine.rules.additions import ADDITIONS
from apps.engine.rules.baseline import table_definition
from apps.engine.rules.starter import starter
from apps.reviews import rule_sets
from apps.reviews.jobs import try_rules
from apps.reviews.models import RulesDraft
from apps.reviews.rule_editor.entry_form import EntryForm
from apps.reviews.rule_editor.subjects import PROCEDURES, find_additions, find_definitions, subjects_of
from apps.reviews.rule_editor.table_form import TableForm
from apps.reviews.rule_editor.uploads import ExampleForm, version_of
from apps.reviews.rule_words import entry_words, table_rows
from apps.reviews.rules_form import RulesForm
from apps.web.forms import refusals_on
from apps.web.refusals import Refused

_PAGE = require_http_methods(["GET", "POST"])


@_PAGE
def edit(request: MemberRequest) -> HttpResponse:
    """The title, or with `subject` or `q` those figures. It saves whichever fields are sent."""
    draft, rules = _draft(request)
    typed, slug = request.GET.get("q", "").strip(), request.GET.get("subject")
    subject = next((each for each in subjects_of(rules) if each.slug == slug), None)
    shown = find_definitions(typed) if typed else subject.definitions if subject else []
    form = RulesForm(rules, request.POST or None, shown)
    context: dict[str, Any] = {"q": typed, "subject": subject, "found": find_additions(rules, typed) if typed else []}
    context |= {"procedures": slug == PROCEDURES or form.has_posted_procedures, "start": not (typed or subject)}
    if context["start"]:
        context["doubts"] = rule_set_doubts(rules)
    return _saved(request, form, request.get_full_path()) or _render(request, "edit", draft, rules, form, context)


@_PAGE
def table(request: MemberRequest, name: str) -> HttpResponse:
    draft, rules = _draft(request)
    if (definition := table_definition(name)) is None:
        raise Http404
    form = TableForm(rules, definition, request.POST or None)
    context = {
        "definition": definition,
        "subject": next(each for each in subjects_of(rules) if definition in each.definitions),
        "own": name in rules.tables,
        "figure": rules.figure(definition.key),
        "baseline": table_rows(rules, definition, definition.table) if definition.table else None,
        "doubts": rule_set_doubts(rules, only=name),
    }
    return _saved(request, form, request.path) or _render(request, "table", draft, rules, form, context)


@_PAGE
def additions(request: MemberRequest, part: str) -> HttpResponse:
    draft, rules = _draft(request)
    code = request.GET.get("code", "")
    if part not in ADDITIONS or (code and code not in getattr(rules, part)):
        raise Http404
    form = EntryForm(rules, part, code, request.POST or None)
    entries = [
        (key, getattr(each, "label", key), entry_words(each, ("name", "name_en", "source")))
        for key, each in getattr(rules, part).items()
    ]
    context = {"part": part, "title": ADDITIONS[part].title, "entries": entries}
    # A material's page comes back, with more empty rows for its sizes.
    stays = form.has("sizes") and "remove" not in request.POST
    back = f"{request.path}?{urlencode({'code': form.text('code')})}" if stays else request.path
    return _saved(request, form, back) or _render(request, "additions", draft, rules, form, context)


@_PAGE
def examples(request: MemberRequest) -> HttpResponse:
    draft, rules = _draft(request)
    form = ExampleForm(request.POST or None, request.FILES or None)
    if "remove" in request.POST:
        kept = [each.to_dict() for at, each in enumerate(rules.examples) if str(at) != request.POST["remove"]]
        rule_sets.save_rules(request.user, draft.content | {"examples": kept}, version_of(request))
        return redirect(request.path)
    if form.is_valid():
        with refusals_on(form):
            added = [*draft.content.get("examples", ()), form.example(rules)]
            rule_sets.save_rules(request.user, draft.content | {"examples": added}, version_of(request))
            return redirect(request.path)
    faults = {fault.path[1]: fault for fault in example_faults(rules)}
    context = {"examples": [(each, faults.get(at)) for at, each in enumerate(rules.examples)], "part": "examples"}
    return _render(request, "examples", draft, rules, form, context)


def _draft(request: MemberRequest) -> tuple[RulesDraft, RuleSet]:
    draft = rule_sets.draft_of(request.user)
    return draft, parse_rule_set(draft.content)


def _saved(request: MemberRequest, form: RulesForm | TableForm | EntryForm, back: str) -> HttpResponse | None:
    """Where to go once the form is saved. If it is not, the form has its faults."""
    if request.method != "POST":
        return None
    try:
        rule_sets.save_rules(request.user, form.document(), version_of(request))
    except InputError as error:
        form.show(error.faults)
    except Refused as refusal:
        form.messages.append(("", str(refusal.message)))
    else:
        if "effect" in request.POST:
            try_rules(request.user)
            return redirect("reviews:rules-effect")
        messages.success(request, _("Saved."))
        return redirect(back)
    return None


def _render(
    request: MemberRequest, page: str, draft: RulesDraft, rules: RuleSet, form: Any, context: dict[str, Any]
) -> HttpResponse:
    shared = {
        "form": form,
        "rules": rules,
        # A refused form keeps its version, or a second try would overwrite a colleague's work.
        "version": version_of(request) if request.method == "POST" else draft.version,
        "subjects": subjects_of(rules),
        "parts": [(name, each.title, len(getattr(rules, name))) for name, each in ADDITIONS.items()],
    }
    if rules.to_check:
        total = max(len(starter().to_check), len(rules.to_check))
        shared["progress"] = {"done": total - len(rules.to_check), "total": total}
    return render(request, f"reviews/rules/{page}.html", shared | context)
