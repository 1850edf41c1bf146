"""The Greek of a finding that was stored in English, and that today's checks no longer word in the same way."""

import re
import string
from functools import cache

from apps.engine.hydraulics import checks
from apps.engine.installation import findings, rulebook
from apps.engine.text import Text
from apps.engine.translation import greek

RETIRED = (
    Text("Indoors, a C12 or C13 without the “x” mark needs a vent of {limit} cm²."),
    Text("The combustion air was not checked: the rule set has no rule for this type of appliance."),
    Text("The flue was not checked: the rule set has distances for type C12 alone."),
    Text("The terminal of a C12 must keep the least distances on the façade."),
    Text("The distance between supports was checked by nominal size alone. Copper pipe may need them closer."),
    Text("Where gas is used, {limit} dry-powder extinguishers are needed."),
    Text("Dry-powder extinguishers in each property"),
    Text("Check it against the regulation and the maker's instructions."),
)
"""Released wordings that nothing else uses now. When you reword a finding, add its old wording here."""

_REST = Text.same("{rest}")
_FIGURE = re.compile(r"[-+\d.e]+( \S+)?")


def in_both(english: str) -> Text:
    """What cannot be recognised stays in English."""
    return Text(english, _in_greek(english))


def _in_greek(english: str) -> str:
    if (known := greek(english)) != english:
        return known
    for pattern, wording in _wordings():
        if found := pattern.fullmatch(english):
            parts = {name: _part(name, words) for name, words in found.groupdict().items()}
            return re.sub(r"\{(\w+)[^}]*\}", lambda field: parts[field[1]], wording)  # noqa: B023
    return english


def _part(name: str, words: str) -> str:
    if name == "where":
        return words
    if name == "facts":
        return re.sub("“(.+?)”(?=, |$)", lambda fact: f"«{' – '.join(map(greek, fact[1].split(' – ')))}»", words)
    return words.replace(".", ",") if _FIGURE.fullmatch(words) else _in_greek(words)


@cache
def _wordings() -> list[tuple[re.Pattern[str], str]]:
    """A place, then what follows a demand, and only then the demands, so that each frame comes off whole."""
    places = [Text.join([each, _REST], "") for each in (findings.AT_NODE, findings.AT_NODES, findings.IN_SEGMENTS)]
    endings = [Text.join([_REST, each], "") for each in (findings.GIVEN, findings.NOT_MET)]
    lacks = [findings.NODES_LACK, findings.NODE_LACKS, findings.LACKS]
    demands = [each.demand for each in vars(rulebook).values() if isinstance(each, rulebook.Rule)]
    hydraulic = [each for each in vars(checks).values() if isinstance(each, Text)]
    texts = (*places, *endings, *lacks, *RETIRED, *demands, *hydraulic)
    return [(_pattern(each.en), each.el) for each in texts if "{" in each.en and " " in each.en]


def _pattern(wording: str) -> re.Pattern[str]:
    pattern = ""
    for literal, name, _, _ in string.Formatter().parse(wording.replace("{unit}", "")):
        field = f"(?P={name})" if f"<{name}>" in pattern else f"(?P<{name}>.+?)"
        pattern += re.escape(literal) + (field if name else "")
    return re.compile(pattern + ("(?P<unit>)" if "{unit}" in wording else ""))
