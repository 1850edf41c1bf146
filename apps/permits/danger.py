"""A dangerous defect puts all of a property's documents in doubt, until a later inspection passes."""

from collections.abc import Collection
from uuid import UUID

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext_lazy as _

from apps.certificates.kinds import FURTHER_DOUBTS
from apps.documents.models import Document
from apps.documents.public_facts import SOURCES, PublicFacts
from apps.engine.text import Text, fold
from apps.web.language import Words

from .models import Defect, Duty, Visit

DANGER = _("An inspection found a dangerous defect, and none has passed since.")
_ALARMING = Text("leak, danger, smell, monoxide", context="stems of the words that make a defect dangerous")


def sounds_dangerous(text: str) -> bool:
    """For a defect that came with no severity. It errs on the safe side: “no leak” counts too."""
    return any(fold(stem) in fold(text) for stem in f"{_ALARMING.en}, {_ALARMING.el}".split(", "))


def in_danger(properties: Collection[UUID]) -> set[UUID]:
    passed_since = Visit.objects.filter(
        property=OuterRef("visit__property"), passed=True, recorded_at__gt=OuterRef("visit__recorded_at")
    )
    found = Defect.objects.filter(
        ~Exists(passed_since), visit__property__in=properties, severity=Defect.Severity.DANGEROUS
    )
    return set(found.values_list("visit__property", flat=True))


def danger_doubts(properties: Collection[UUID]) -> dict[UUID, Words]:
    return dict.fromkeys(in_danger(properties), DANGER)


def _tell_the_public(document: Document, facts: PublicFacts) -> None:
    paper = getattr(document, "certificate", None) or getattr(document, "permit", None)
    if paper:
        facts.danger = bool(in_danger([paper.property_id]))
        duties = Duty.objects.in_force().filter(permit__property=paper.property_id)
        facts.next_checks = {duty.get_kind_display(): duty.due_on for duty in duties}


FURTHER_DOUBTS.append(danger_doubts)
SOURCES.append(_tell_the_public)
