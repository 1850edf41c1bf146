"""Turns checks into findings: one for each breach, and one for all that a subject still lacks."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from msgspec.structs import replace

from apps.engine.findings import Finding
from apps.engine.hydraulics.checks import unconfirmed
from apps.engine.inputs import Path
from apps.engine.rules import RuleSet
from apps.engine.rules.open_limits import open_limit
from apps.engine.study import Appliance, Network, Study
from apps.engine.study.facts import Installation, Placement, description_of
from apps.engine.text import Text

from .inspection import Inspection
from .rulebook import SUBJECTS, Rule
from .survey import Check

MOST_NAMED = 8

AT_NODE = Text("Node {where}: ")
AT_NODES = Text("Nodes {where}: ")
IN_SEGMENTS = Text("Segment {where}: ")
GIVEN = Text(" In the study: {value:.4g}{unit}.")
NOT_MET = Text(" The study does not meet this.")
LACKS = Text("{subject}. Not given: {facts}.")
NODE_LACKS = Text("{subject}, node {where}. Not given: {facts}.")
NODES_LACK = Text("{subject}, nodes {where}. Not given: {facts}.")
ANSWER = Text("Fill in the installation facts.")
ANSWER_IN_STUDY = Text(
    "Fill it in on the appliance's row, from its rating plate. The flue type is a single one, such as C12 or B11."
)
ANSWER_OR_LIST = Text("Add the valves to the segments' fittings, or declare them in the installation facts.")

_NOTHING = Text.same("")
_OF_APPLIANCE = frozenset(Appliance.__struct_fields__)
_OF_PLACEMENT = frozenset(Placement.__struct_fields__)


def installation_findings(study: Study, network: Network, inspection: Inspection) -> Iterator[Finding]:
    rules = study.rules_in_force
    lacking: dict[tuple[str, bool], list[Check]] = {}
    for check in inspection.checks:
        if check.open_table:
            where, path = (
                name_places(network, check.appliances, check.segments),
                _path("", check.appliances, check.segments),
            )
            yield open_limit(check.rule.code, check.open_table, check.lacks, where, path)
        elif check.state == "open" and check.rule.force == "doubt" and not check.fact:
            # No fact of the installation would settle it, so it has words of its own.
            yield replace(_breach(network, check, check.appliances, check.segments), severity="open")
        elif check.state == "open":
            lacking.setdefault((check.rule.subject, check.fact in _OF_APPLIANCE), []).append(check)
        elif check.state != "pass":
            yield from _breaches(network, check)
    for (subject, _), checks in lacking.items():
        yield _open(network, subject, checks, rules)
    yield from (unconfirmed(key, rules[key]) for key in inspection.figures if key in rules.unconfirmed)


def name_places(network: Network, appliances: Sequence[int], segments: Sequence[int] = ()) -> str:
    names = [network.appliances[index].node for index in appliances[:MOST_NAMED]]
    names += [network.segments[index].name for index in segments[:MOST_NAMED]]
    more = len(appliances) + len(segments) - len(names)
    return ", ".join(dict.fromkeys(names)) + (f" (+{more})" if more else "")


def several_nodes(network: Network, appliances: Sequence[int]) -> bool:
    return any(network.appliances[index].node != network.appliances[appliances[0]].node for index in appliances)


def label_under(rules: RuleSet, fact: str) -> Text:
    """Of any fact, the rule set's own questions included."""
    field, _, code = fact.partition(".")
    return rules.questions[code].label if field in ("answers", "amounts") else label_of_fact(fact)


@cache
def label_of_fact(fact: str) -> Text:
    field, _, key = fact.partition(".")
    record = Appliance if field in _OF_APPLIANCE else Placement if field in _OF_PLACEMENT else Installation
    description = description_of(record, field)
    return Text.join([Text.same(key), description.choices[key]], " – ") if key else description.label


def _breaches(network: Network, check: Check) -> Iterator[Finding]:
    if check.state == "error" and (check.appliances or check.segments):
        yield from (_breach(network, check, [index], ()) for index in check.appliances)
        yield from (_breach(network, check, (), [index]) for index in check.segments)
    else:
        yield _breach(network, check, check.appliances, check.segments)


def _breach(network: Network, check: Check, appliances: Sequence[int], segments: Sequence[int]) -> Finding:
    rule = check.rule
    place = (
        AT_NODES
        if several_nodes(network, appliances)
        else AT_NODE
        if appliances
        else IN_SEGMENTS
        if segments
        else _NOTHING
    )
    return Finding(
        rule.code,
        "error" if check.state == "error" else "warning",
        _wording(rule, place, "" if check.value is None else check.digits),
        name_places(network, appliances, segments),
        _path(check.fact, appliances, segments),
        check.value,
        check.limit,
        rule.remedy,
        {"detail": check.detail, "unit": f" {rule.unit}".rstrip()},
    )


@lru_cache(maxsize=2048)
def _wording(rule: Rule, place: Text, digits: str) -> Text:
    given = Text(*(words.replace(".4g", digits) for words in (GIVEN.en, GIVEN.el)))
    return Text.join([place, rule.demand, given if digits else _NOTHING if rule.force == "doubt" else NOT_MET], "")


def _open(network: Network, subject: str, checks: list[Check], rules: RuleSet) -> Finding:
    facts = tuple({check.fact: 0 for check in checks})
    appliances = sorted({index for check in checks for index in check.appliances})
    in_study = facts[0] in _OF_APPLIANCE
    return Finding(
        "appliance-data" if in_study else subject,
        "open",
        NODES_LACK if several_nodes(network, appliances) else NODE_LACKS if appliances else LACKS,
        name_places(network, appliances),
        _path(facts[0], checks[0].appliances, ()),
        remedy=ANSWER_IN_STUDY if in_study else ANSWER_OR_LIST if subject == "valves" else ANSWER,
        details={"subject": SUBJECTS[subject], "facts": _listed(tuple(label_under(rules, fact) for fact in facts))},
    )


@lru_cache(maxsize=512)
def _listed(labels: tuple[Text, ...]) -> Text:
    return Text.join([Text("“{label}”").format(label=label) for label in labels])


def _path(fact: str, appliances: Sequence[int], segments: Sequence[int]) -> Path:
    steps = tuple(fact.split(".")) if fact else ()
    if appliances:
        if steps and steps[0] in _OF_PLACEMENT:
            return ("appliances", appliances[0], "placement", *steps)
        return ("appliances", appliances[0], *(steps if fact in _OF_APPLIANCE else ()))
    return ("segments", segments[0]) if segments else ("installation", *steps)
