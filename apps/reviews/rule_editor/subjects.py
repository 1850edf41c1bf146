"""The editor's subjects, which are the groups of the baseline, and its search."""

from dataclasses import dataclass

from django.utils.text import slugify

from apps.engine.rules import BASELINE, Definition, RuleSet
from apps.engine.rules.additions import ADDITIONS
from apps.engine.rules.starter import PROCEDURES
from apps.engine.text import Text, fold

__all__ = ["PROCEDURES", "Subject", "find_additions", "find_definitions", "grouped_definitions", "subjects_of"]


@dataclass(frozen=True)
class Subject:
    slug: str
    title: Text
    definitions: list[Definition]
    to_check: int


def grouped_definitions() -> list[tuple[Text, list[Definition]]]:
    groups: dict[Text, list[Definition]] = {}
    for definition in BASELINE.values():
        groups.setdefault(definition.group, []).append(definition)
    return list(groups.items())


def subjects_of(rules: RuleSet) -> list[Subject]:
    pending = set(rules.to_check)
    listed = [
        Subject(slugify(title.en), title, definitions, sum(each.key in pending for each in definitions))
        for title, definitions in grouped_definitions()
    ]
    return [*listed, Subject(PROCEDURES, Text("Test procedures"), [], int(PROCEDURES in pending))]


def find_definitions(typed: str) -> list[Definition]:
    return [each for each in BASELINE.values() if _matches(typed, each.key, each.title)]


def find_additions(rules: RuleSet, typed: str) -> list[tuple[str, str, Text]]:
    """The part, code and words of each addition that matches. A part itself has no code."""
    found = [(part, "", each.title) for part, each in ADDITIONS.items()]
    found += [
        (part, code, Text.join([each.title, getattr(entry, "label", Text.same(code))], ": "))
        for part, each in ADDITIONS.items()
        for code, entry in getattr(rules, part).items()
    ]
    return [(part, code, words) for part, code, words in found if _matches(typed, code, words)]


def _matches(typed: str, key: str, words: Text) -> bool:
    searched = fold(f"{key} {words.en} {words.el}")
    return all(word in searched for word in fold(typed[:200]).split())
