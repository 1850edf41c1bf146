"""Turns checks into findings: one for each breach, and one for all that a subject still lacks."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from operator import attrgetter

from msgspec.structs import replace

from apps.engine.findings import Finding
from apps.engine.hydraulics.checks import unconfirmed
from apps.engine.inputs import Path
from apps.engine.rules import RuleSet
from apps.engine.rules.open_limits import open_limit
from apps.engine.study import Appliance, Network, Study
from apps.engine.study.chimney import Chimney
from apps.engine.study.facts import Installation, Placement, description_of
from apps.engine.study.rooms import Flue, Room
from apps.engine.text import Text

from .inspection import Inspection
from .rulebook import SUBJECTS, VENT, Rule
from .survey import Check

MOST_NAMED = 8

AT_NODE = Text("Node {where}: ")
AT_NODES = Text("Nodes {where}: ")
IN_SEGMENTS = Text("Segment {where}: ")
IN_ROOM = Text("Room “{where}”: ")
ROOM_LACKS = Text("{subject}, room “{where}”. Not given: {facts}.")
LEVELS_LACK = Text("The level of each opening")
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

_STATEMENTS = {"room": "air_provision", "ventilation": "air_provision", "flue": "flue_provision"}
_PLACEMENT = attrgetter("placement")
_NOTHING = Text.same("")
_OF_APPLIANCE = frozenset(Appliance.__struct_fields__)
_OF_PLACEMENT = frozenset(Placement.__struct_fields__)


def installation_findings(study: Study, network: Network, inspection: Inspection) -> Iterator[Finding]:
    rules = study.rules_in_force
    lacking: dict[tuple, list[Check]] = {}
    unchecked: dict[tuple, list[Check]] = {}
    # Most studies have no free text, and then no check needs to look for it.
    stated = any(
        each.air_provision or each.flue_provision for each in filter(None, map(_PLACEMENT, network.appliances))
    )
    for check in (each for each in inspection.checks if each.state != "pass"):
        reason = _reason(network, check) if stated else ""
        if check.open_table:
            where, path = (
                name_places(network, check.appliances, check.segments),
                _path("", check.appliances, check.segments),
            )
            yield open_limit(check.rule.code, check.open_table, check.lacks, where, path)
        elif check.is_unchecked:
            unchecked.setdefault((check.rule, check.detail, check.room, reason), []).append(check)
        elif check.state == "open":
            code = check.rule.code if check.rule.open_by_code else check.rule.subject
            key = (code, check.room, check.fact in _OF_APPLIANCE, reason)
            lacking.setdefault(key, []).append(check)
        else:
            yield from _breaches(network, check)
    for (code, *_, reason), checks in lacking.items():
        yield _open(network, code, checks, rules, reason)
    for (*_, reason), checks in unchecked.items():
        appliances = sorted(index for check in checks for index in check.appliances)
        segments = sorted(index for check in checks for index in check.segments)
        yield replace(_breach(network, checks[0], appliances, segments), reason=reason)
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
    if field == "flue" and key:
        name, _, inner = key.partition(".")
        return description_of(Chimney, inner).label if inner else description_of(Flue, name).label
    if field in Room.__struct_fields__ and field not in _OF_APPLIANCE:
        return LEVELS_LACK if key else description_of(Room, field).label
    record = Appliance if field in _OF_APPLIANCE else Placement if field in _OF_PLACEMENT else Installation
    description = description_of(record, field)
    return Text.join([Text.same(key), description.choices[key]], " – ") if key else description.label


def _reason(network: Network, check: Check) -> str:
    """Free text checks nothing. It is kept, to be offered as the reason for what stays open."""
    field = _STATEMENTS.get(check.rule.subject)
    placements = (network.appliances[index].placement for index in check.appliances) if field else ()
    return " ".join(dict.fromkeys(filter(None, (getattr(each, field or "", None) for each in placements))))


def _is_of_room(check: Check) -> bool:
    """A type C's vent is in its room, but each appliance has its own limit."""
    return check.room is not None and check.rule.code != VENT.code


def _breaches(network: Network, check: Check) -> Iterator[Finding]:
    if check.state == "error" and not _is_of_room(check) and (check.appliances or check.segments):
        yield from (_breach(network, check, [index], ()) for index in check.appliances)
        yield from (_breach(network, check, (), [index]) for index in check.segments)
    else:
        yield _breach(network, check, check.appliances, check.segments)


def _breach(network: Network, check: Check, appliances: Sequence[int], segments: Sequence[int]) -> Finding:
    rule, where = check.rule, name_places(network, appliances, segments)
    if check.room and _is_of_room(check):
        place, where = IN_ROOM, check.room.name
    elif appliances:
        place = AT_NODES if several_nodes(network, appliances) else AT_NODE
    else:
        place = IN_SEGMENTS if segments else _NOTHING
    assert check.state != "pass"
    return Finding(
        rule.code,
        check.state,
        _wording(rule, place, "" if check.value is None else check.digits, check.state == "open"),
        where,
        _path_of(check, appliances, segments),
        check.value,
        check.limit,
        rule.remedy,
        {"detail": check.detail, "unit": f" {rule.unit}".rstrip(), "missing": check.missing_cm2},
    )


@lru_cache(maxsize=2048)
def _wording(rule: Rule, place: Text, digits: str, is_open: bool) -> Text:
    given = Text(*(words.replace(".4g", digits) for words in (GIVEN.en, GIVEN.el)))
    ending = given if digits else _NOTHING if is_open or rule.force == "doubt" else NOT_MET
    return Text.join([place, rule.demand, ending], "")


def _open(network: Network, code: str, checks: list[Check], rules: RuleSet, reason: str) -> Finding:
    facts, room, subject = tuple({check.fact: 0 for check in checks}), checks[0].room, checks[0].rule.subject
    appliances = sorted(set().union(*[check.appliances for check in checks]))
    labels = _listed(label_under(rules, fact) for fact in facts) if rules.questions else _listed_facts(facts)
    in_study = facts[0] in _OF_APPLIANCE
    at_nodes = NODES_LACK if several_nodes(network, appliances) else NODE_LACKS if appliances else LACKS
    return Finding(
        "appliance-data" if in_study else code,
        "open",
        ROOM_LACKS if room else at_nodes,
        room.name if room else name_places(network, appliances),
        _path_of(checks[0], checks[0].appliances, ()),
        remedy=ANSWER_IN_STUDY if in_study else ANSWER_OR_LIST if subject == "valves" else ANSWER,
        details={"subject": SUBJECTS[subject], "facts": labels},
        reason=reason,
    )


def _path_of(check: Check, appliances: Sequence[int], segments: Sequence[int]) -> Path:
    if check.room:
        return (*check.room.path, *filter(None, check.fact.split(".")[:1]))
    return _path(check.fact, appliances, segments)


@lru_cache(maxsize=512)
def _listed_facts(facts: tuple[str, ...]) -> Text:
    return _listed(map(label_of_fact, facts))


def _listed(labels: Iterable[Text]) -> Text:
    return Text.join([Text("“{label}”").format(label=label) for label in labels])


def _path(fact: str, appliances: Sequence[int], segments: Sequence[int]) -> Path:
    steps = tuple(fact.split(".")) if fact else ()
    if appliances:
        if steps and steps[0] in _OF_PLACEMENT:
            return ("appliances", appliances[0], "placement", *steps)
        return ("appliances", appliances[0], *(steps if fact in _OF_APPLIANCE else ()))
    return ("segments", segments[0]) if segments else ("installation", *steps)
