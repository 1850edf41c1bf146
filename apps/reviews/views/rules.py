"""Rule sets: everyone reads them, and a utility's admin or a firm's owner writes them."""

from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import Organisation, User
from apps.engine.rules import GR_2003, STANDINGS, Definition, RuleSet, parse_rule_set, regulation_of, rule_set_doubts
from apps.engine.rules.additions import ADDITIONS
from apps.engine.rules.sources import MEANINGS
from apps.jobs.deferring import deferred_if
from apps.projects.exchange.sizes import is_large_file
from apps.projects.exchange.uploads import import_page
from apps.projects.models import PublishedRules
from apps.projects.rules import current_rules
from apps.reviews import rule_sets
from apps.reviews.jobs import latest_trial, try_rules
from apps.reviews.models import RulesDraft
from apps.reviews.rule_changes import rule_changes, tests_of, title_of
from apps.reviews.rule_editor.uploads import RuleFileForm, version_of
from apps.reviews.rule_words import entry_words, table_rows, value_words
from apps.reviews.rules_form import grouped_definitions
from apps.sheets import XLSX_TYPE
from apps.sheets.rule_sets import ENDINGS, import_rule_set, write_rule_set
from apps.web.language import current_language
from apps.web.storage import download

from .rule_editor import edit as edit


def find_rules(user: User, rules_id: int | None) -> PublishedRules | None:
    """None stands for `gr-2003`."""
    return None if rules_id is None else get_object_or_404(rule_sets.published_for(user), pk=rules_id)


def rules_of(published: PublishedRules | None) -> RuleSet:
    return parse_rule_set(published.content) if published else GR_2003


def file_of(rules: RuleSet, ending: str) -> HttpResponse:
    if f".{ending}" not in ENDINGS:
        raise Http404
    name = f"{rules.name}.{ending}"
    content = write_rule_set(rules, name, current_language())
    return download(content, name, XLSX_TYPE if ending == "xlsx" else "application/json")


@require_safe
def rule_set_list(request: MemberRequest) -> HttpResponse:
    user = request.user
    published = (
        rule_sets.published_for(user).select_related("utility", "published_by").defer("content", "utility__logo")
    )
    rows = list(published.order_by("utility__name", "utility", "-version"))
    latest = {row.utility_id: row for row in reversed(rows) if row.utility.kind == Organisation.Kind.UTILITY}
    may_edit = user.has_role(*rule_sets.EDITORS)
    context = {
        "rows": [(row, row.name, row in latest.values()) for row in rows],
        "may_edit": may_edit,
        "draft": may_edit and RulesDraft.objects.filter(utility=user.organisation).first(),
    }
    return render(request, "reviews/rules/list.html", context)


@require_safe
def rule_set_page(request: MemberRequest, rules_id: int | None = None) -> HttpResponse:
    published = find_rules(request.user, rules_id)
    rules = rules_of(published)
    procedures = dict.fromkeys((*rules.procedures, *(GR_2003.procedures if rules.extends else ())))
    context: dict[str, Any] = {
        "published": published,
        "rules": rules,
        "regulation": regulation_of(rules),
        "doubts": rule_set_doubts(rules),
        "groups": [(title, rows) for title, group in grouped_definitions() if (rows := list(_limits(rules, group)))],
        "procedures": [(title_of(each), tests_of(each), each.source) for each in procedures],
        "additions": [
            (each.title, [(code, entry_words(entry, ())) for code, entry in getattr(rules, part).items()])
            for part, each in ADDITIONS.items()
        ],
        "standings": [(STANDINGS[each], meaning) for each, meaning in MEANINGS.items()],
    }
    if published:
        earlier = PublishedRules.objects.filter(utility=published.utility, version__lt=published.version).first()
        before = rules_of(earlier)
        context |= {"before": before, "changes": list(rule_changes(before, rules))}
    return render(request, "reviews/rules/rule_set.html", context)


@require_POST
def copy(request: MemberRequest, rules_id: int | None = None) -> HttpResponse:
    rule_sets.copy_rules(request.user, find_rules(request.user, rules_id))
    return redirect("reviews:rules-draft")


@require_POST
def start_2012(request: MemberRequest) -> HttpResponse:
    rule_sets.start_2012(request.user)
    return redirect("reviews:rules-draft")


@require_http_methods(["GET", "POST"])
@deferred_if(is_large_file)
def import_file(request: MemberRequest) -> HttpResponse:
    user, form = request.user, RuleFileForm(request.POST or None, request.FILES or None)
    user.require_role(*rule_sets.EDITORS)
    draft = RulesDraft.objects.filter(utility=user.organisation).first()
    context: dict[str, Any] = {"form": form, "draft": draft, "preview_template": "reviews/rules/import_preview.html"}
    if form.is_valid():
        with form.showing_faults():
            rules, notes = import_rule_set(form.cleaned_data["file"].name, form.content, form.mark, form.ask_as(user))
            if form.confirmed:
                rule_sets.import_rules(user, rules, form.cleaned_data["version"])
                form.keep(user)
                messages.success(request, _("The file was read into the draft."))
                return redirect("reviews:rules-draft")
            before = current_rules(user.organisation.pk)
            changes = list(rule_changes(before, rules))
            context["preview"] = {
                "notes": notes,
                "doubts": rule_set_doubts(rules),
                "before": before,
                "changes": changes,
            }
    return import_page(request, "reviews/rules/import.html", context)


@require_safe
def export(request: MemberRequest, ending: str, rules_id: int | None = None) -> HttpResponse:
    return file_of(rules_of(find_rules(request.user, rules_id)), ending)


@require_safe
def export_draft(request: MemberRequest, ending: str) -> HttpResponse:
    return file_of(parse_rule_set(rule_sets.draft_of(request.user).content), ending)


@require_POST
def start_trial(request: MemberRequest) -> HttpResponse:
    try_rules(request.user)
    return redirect("reviews:rules-effect")


@require_safe
def effect(request: MemberRequest) -> HttpResponse:
    draft = rule_sets.draft_of(request.user)
    before, rules = current_rules(draft.utility_id), parse_rule_set(draft.content)
    context = {"draft": draft, "before": before, "changes": list(rule_changes(before, rules))}
    context |= {"faults": rule_sets.publishing_faults(rules), "doubts": rule_set_doubts(rules)}
    return render(request, "reviews/rules/effect.html", context | {"job": latest_trial(request.user, draft)})


@require_POST
def publish(request: MemberRequest) -> HttpResponse:
    request.user.require_role(*rule_sets.EDITORS)
    published = rule_sets.publish_rules(request.user, version_of(request))
    if request.user.in_firm:
        messages.success(request, _("Published. Choose it in the details of a project that has no utility."))
    else:
        messages.success(request, _("Published. Every study is checked against it from now on."))
    return redirect("reviews:rule-set", published.pk)


@require_POST
def discard(request: MemberRequest) -> HttpResponse:
    rule_sets.discard_rules(request.user)
    return redirect("reviews:rule-sets")


def _limits(rules: RuleSet, definitions: list[Definition]) -> Iterator[dict[str, Any]]:
    """What holds for each, in the order in which it is looked up: the table first."""
    drops = rules.tables.get("drop-total")
    for each in definitions:
        if each.key == "limit.drop-share" and drops and drops.otherwise == "open":
            continue  # The table gives the drop at every supply.
        own = rules.tables.get(each.table_name)
        table, figure = own or (None if each.key in rules.figures else each.table), rules.figure(each.key)
        if table:
            cited = {"source": own.source if own else each.source, "standing": STANDINGS[table.standing]}
            yield {"label": each.label, "rows": table_rows(rules, each, table), **cited}
        if figure and (not table or table.otherwise == "inherit"):
            cited = {"source": figure.source, "standing": STANDINGS[figure.standing]}
            yield {
                "label": each.label,
                "value": value_words(each, figure.value or 0),
                "doubt": not figure.confirmed,
                **cited,
            }
