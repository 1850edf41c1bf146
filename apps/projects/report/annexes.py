"""Sections that higher apps add to a project's report. An app registers its annex in `AppConfig.ready`."""

from bisect import insort
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from apps.engine.text import Language

from .blocks import Section


@dataclass(frozen=True)
class Annex:
    name: str
    order: int
    stamp: Callable[[Any], str]
    """From the project. Cheap, and different whenever the sections would be: a stored report is reused by it."""
    sections: Callable[[Any, Language], Iterable[Section]]


ANNEXES: list[Annex] = []


def add_annex(annex: Annex) -> None:
    insort(ANNEXES, annex, key=lambda each: each.order)


DRAWINGS: list[Callable[[Any, Language], Iterable[Section]]] = []
"""Chapters that are made from a Report's own study, which may be a frozen one. They close the report."""
