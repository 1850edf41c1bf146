"""What the public check says beyond a document's state. Higher apps know it; none of it may name a person."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

from .models import Document


@dataclass
class PublicFacts:
    property: str = ""
    """Its label in the study."""
    conditions: bool = False
    deviations: int = 0
    """Broken rules that the approval accepts."""
    open_checks: int = 0
    next_checks: dict[str, date] = field(default_factory=dict)
    """By their names."""
    danger: bool = False
    emergency_phone: str = ""


SOURCES: list[Callable[[Document, PublicFacts], None]] = []
"""Each fills in what its app knows."""


def public_facts(document: Document) -> PublicFacts:
    facts = PublicFacts(document.content.get("property", ""), emergency_phone=document.utility.emergency_phone)
    for fill_in in SOURCES:
        fill_in(document, facts)
    return facts
