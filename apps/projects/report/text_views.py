"""The page on which the engineer adds to the description, or rewrites it."""

from contextlib import suppress
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from apps.accounts.access import MemberRequest
from apps.engine import StudyError
from apps.engine.study.own_text import MAX_LENGTH, MODES, SECTIONS
from apps.engine.text import Text
from apps.projects.drafts import result_of
from apps.projects.models import Project
from apps.projects.views import find_project
from apps.web.forms import refusals_on
from apps.web.language import current_language

from .blocks import Paragraph
from .description import figures_of, standard_sections
from .live_figures import FIGURES
from .own_text import Sections, save_standard, save_text, standard_of, text_of


class TextForm(forms.Form):
    def __init__(self, sections: Sections, data: Any = None) -> None:
        super().__init__(data)
        language, given = current_language(), {str(each.get("section")): each for each in sections}
        for name, title in SECTIONS.items():
            own = given.get(name, {})
            self.fields[name] = forms.CharField(
                label=f"{_('Your text')}: {title[language]}",
                max_length=MAX_LENGTH,
                required=False,
                initial=own.get("text"),
                widget=forms.Textarea(attrs={"rows": 3}),
            )
            self.fields[f"{name}-mode"] = forms.ChoiceField(
                label=_("Where it goes"),
                choices=[(mode, label[language]) for mode, label in MODES.items()],
                required=False,
                initial=own.get("mode", "add"),
            )

    def sections(self) -> Sections:
        sent = self.cleaned_data
        return [
            {"section": name, "text": sent[name].replace("\r\n", "\n"), "mode": sent[f"{name}-mode"] or "add"}
            for name in SECTIONS
            if sent[name]
        ]


@require_http_methods(["GET", "POST"])
def text_page(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_project(request.user, project_id)
    standard = standard_of(project.firm)
    shown = standard if "standard" in request.GET else text_of(project)
    form = TextForm(shown, request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_on(form), transaction.atomic():
            save_text(request.user, project, form.sections())
            if "keep" in request.POST:
                save_standard(request.user, form.sections())
            messages.success(request, _("Saved."))
            return redirect("report:text", project.pk)
    texts, values = _today(project)
    context = {
        "project": project,
        "form": form,
        "has_standard": bool(standard),
        "sections": [(title, texts.get(name), form[name], form[f"{name}-mode"]) for name, title in SECTIONS.items()],
        "figures": [(f"{{{name}}}", label, values.get(name)) for name, label in FIGURES.items()],
    }
    return render(request, "report/text.html", context)


def _today(project: Project) -> tuple[dict[str, list[Any]], dict[str, Text]]:
    """The standard paragraphs of each section, and the figures. An unfinished draft has neither."""
    with suppress(StudyError):
        result = result_of(project)
        sections = standard_sections(result, project.full_address, current_language())
        texts = {
            name: [each.words for each in blocks if isinstance(each, Paragraph) and not each.small]
            for name, blocks in sections.items()
        }
        return texts, figures_of(result, project.full_address)
    return {}, {}
