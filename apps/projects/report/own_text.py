"""Saving the designer's own text in a draft, and as the firm's standard."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import record
from apps.accounts.models import Organisation, Role, User
from apps.engine.inputs import read, refusal
from apps.engine.study.own_text import SECTIONS, OwnTexts
from apps.engine.text import Text
from apps.projects.drafts import changing_draft
from apps.projects.models import Project
from apps.web.language import in_both

from .live_figures import FIGURES, unknown_names
from .models import StandardText

Sections = list[dict[str, str]]

UNKNOWN = Text("{section}: no figure is called {name}. The names are: {names}.")
TWICE = Text("{section}: this section is given twice.")


def checked(sections: Any) -> Sections:
    """Raises InputError."""
    kept: dict[str, dict[str, str]] = {}
    for each in read(OwnTexts, sections):
        title, text = SECTIONS[each.section], each.text.replace("\r\n", "\n")
        if each.section in kept:
            raise refusal("repeated", TWICE.format(section=title), each.section)
        if unknown := unknown_names(text):
            words = UNKNOWN.format(section=title, name=_braced(unknown[:1]), names=_braced(list(FIGURES)))
            raise refusal("unknown-figure", words, each.section)
        kept[each.section] = {"section": each.section, "text": text, "mode": each.mode}
    return list(kept.values())


def text_of(project: Project) -> Sections:
    """A draft may hold anything."""
    given = project.draft.document.get("own_text")
    return [each for each in given if isinstance(each, dict)] if isinstance(given, list) else []


def save_text(user: User, project: Project, sections: Any) -> None:
    kept = checked(sections)
    with changing_draft(user, project) as document:
        document.pop("own_text", None)
        if kept:
            document["own_text"] = kept


def standard_of(firm: Organisation) -> Sections:
    row = StandardText.objects.filter(firm=firm).first()
    return row.sections if row else []


@transaction.atomic
def save_standard(user: User, sections: Any) -> None:
    user.require_role(Role.ENGINEER)
    StandardText.objects.update_or_create(firm=user.organisation, defaults={"sections": checked(sections)})
    record(user, "report.standard-text", in_both(_("Changed the firm's standard text.")), user.organisation)


def start_with_standard(user: User, project: Project) -> None:
    if not text_of(project) and (standard := standard_of(project.firm)):
        save_text(user, project, standard)


def _braced(names: Sequence[str]) -> str:
    return ", ".join(f"{{{name}}}" for name in names)
