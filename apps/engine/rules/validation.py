import json
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from apps.engine.inputs import Fault, InputError, did_you_mean, load_json, read, refusal
from apps.engine.inputs.faults import at_most, excerpt
from apps.engine.inputs.reader import MISSING, UNKNOWN_CHOICE, UNKNOWN_FIELD
from apps.engine.text import Text

from .added_catalogue import code_doubts, code_faults
from .baseline import BASELINE, DEFINITIONS
from .conditions import OF_PIPEWORK
from .model import FORMAT, RuleSet
from .table_faults import OUT_OF_RANGE as OUT_OF_RANGE
from .table_faults import YES_OR_NO, Known, condition_faults, placed, range_fault, table_doubts, table_faults

MAX_ROWS_IN_ALL = 1000
MAX_EXAMPLE_CHARACTERS = 500_000
_ADDED = ("materials", "fittings", "kinds", "questions", "attachments", "checklist")
_CODE = re.compile(r"[a-z][a-z0-9]*(-[a-z0-9]+)*")

TOO_MANY_ROWS = Text("The tables have {count} rows; the limit is {limit}.")
TO_CHECK = Text("Values still to be checked against the regulation's text: {count}.")
LARGE_EXAMPLES = Text("The example studies together are larger than {limit} kB.")
LATER_FORMAT = Text("The file is in the later format “{format}”. This Aerio reads “{known}”: upgrade it.")
BAD_CODE = Text("A code has small Latin letters, digits and hyphens, such as “csst-2”.")
NO_BORE = Text("The wall leaves no bore.")
SIZE_TWICE = Text("Another size of this material has the same nominal size or the same dimensions.")
NO_LIMIT = Text("A question that asks for a number needs a lower limit, an upper one, or both in order.")
IDLE_LIMIT = Text("Only a question that asks for a number has limits.")
OVER_TOTAL = Text("The limits of mains and branch add up to {parts} mbar, more than the total of {total} mbar.")
HEAVY_GAS = Text("The gas is not lighter than air ({air} kg/m³). These rules are for natural gas, not for LPG.")
EMPTY_RANGE = Text("The range of supply pressures is empty.")
WEAK_TEST = Text("A strength test must be made above the highest supply that it covers, {supply} mbar.")
OVERLAP = Text("Two procedures cover the same supply pressure.")


def parse_rule_set(document: Any) -> RuleSet:
    _refuse_at_once(document)
    try:
        rules = read(RuleSet, document)
    except InputError as error:
        raise InputError(map(placed, error.faults)) from None
    if faults := check_rule_set(rules):
        raise InputError(faults)
    return rules


def load_rule_set(content: bytes) -> RuleSet:
    """Read a rule set from the bytes of a JSON file."""
    return parse_rule_set(load_json(content))


def check_rule_set(rules: RuleSet) -> list[Fault]:
    figures = list(_figure_faults(rules)) or _contradictions(rules)
    tables = map(placed, table_faults(rules.tables, known_choices(rules)))
    return at_most([*figures, *_procedure_faults(rules), *tables, *_addition_faults(rules)])


def rule_set_doubts(rules: RuleSet, only: str | None = None) -> list[Fault]:
    """The gaps and dead rows of its tables, or of `only` that one. They refuse nothing."""
    tables = {name: table for name, table in rules.tables.items() if only in (None, name)}
    return [*table_doubts(tables, known_choices(rules)), *(() if only else code_doubts(rules))]


def unfinished_faults(rules: RuleSet) -> Iterator[Fault]:
    """A starter is read and edited like any rule set, but is neither published nor used."""
    if rules.to_check:
        yield Fault("to-check", ("to_check",), TO_CHECK.format(count=len(rules.to_check)), Text.same(rules.name))


def known_choices(rules: RuleSet) -> Known:
    catalogue = rules.catalogue
    return {"pipe": {code: each.label for code, each in catalogue.materials.items()}, "kind": catalogue.kind_labels}


def _refuse_at_once(document: Any) -> None:
    if not isinstance(document, dict):
        return
    written, tables = document.get("format"), document.get("tables")
    if isinstance(written, str) and re.fullmatch(r"aerio-rules/([3-9]|[1-9][\d.]{1,8})", written):
        raise refusal("later-format", LATER_FORMAT.format(format=written, known=FORMAT), "format")
    listed = (
        [each.get("rows") for each in tables.values() if isinstance(each, dict)] if isinstance(tables, dict) else []
    )
    if (count := sum(len(rows) for rows in listed if isinstance(rows, list))) > MAX_ROWS_IN_ALL:
        raise refusal("too-large", TOO_MANY_ROWS.format(count=count, limit=MAX_ROWS_IN_ALL), "tables")
    # They are calculated while someone waits.
    if len(json.dumps(document.get("examples"), default=str, ensure_ascii=False)) > MAX_EXAMPLE_CHARACTERS:
        raise refusal("too-large", LARGE_EXAMPLES.format(limit=MAX_EXAMPLE_CHARACTERS // 1000), "examples")


def _figure_faults(rules: RuleSet) -> Iterator[Fault]:
    for key in [key for key in rules.figures if key not in BASELINE][:50]:
        cause = UNKNOWN_FIELD.format(value=excerpt(key), hint=did_you_mean(key, BASELINE))
        yield Fault("unknown-field", ("figures", excerpt(key)), cause)
    for key, definition in BASELINE.items():
        if key in rules.figures:
            path = ("figures", key, "value")
            if definition.yes_no and 0 < rules[key] < 1 and rules.format:
                yield Fault("out-of-range", path, YES_OR_NO)
            yield from range_fault(rules.figures[key].value, definition, path)
        elif rules.format is None and key in DEFINITIONS:
            yield Fault("missing", ("figures", key), MISSING)


def _addition_faults(rules: RuleSet) -> Iterator[Fault]:
    for part in _ADDED:
        yield from (Fault("code", (part, code), BAD_CODE) for code in getattr(rules, part) if not _CODE.fullmatch(code))
    yield from code_faults(rules)
    for code, material in rules.materials.items():
        seen: set[object] = set()
        for index, size in enumerate(material.sizes):
            path = ("materials", code, "sizes", index)
            if size.outer_mm - 2 * size.wall_mm < 1:
                yield Fault("out-of-range", (*path, "wall_mm"), NO_BORE)
            if not seen.isdisjoint(marks := {size.nominal, f"{size.outer_mm:g}x{size.wall_mm:g}"}):
                yield Fault("not-unique", (*path, "nominal"), SIZE_TWICE)
            seen |= marks
    known = known_choices(rules)
    for kind in (each for each in rules.simultaneity if each not in known["kind"]):
        cause = UNKNOWN_CHOICE.format(value=kind, hint=did_you_mean(kind, known["kind"]))
        yield Fault("unknown-choice", ("simultaneity", kind), cause)
    yield from _question_faults(rules, known)


def _question_faults(rules: RuleSet, known: Known) -> Iterator[Fault]:
    for code, question in rules.questions.items():
        yield from condition_faults(question.when, OF_PIPEWORK, known, ("questions", code, "when"))
        limits = [each for each in (question.at_least, question.up_to) if each is not None]
        if question.answer == "number" and (not limits or limits != sorted(limits)):
            yield Fault("missing", ("questions", code, "up_to"), NO_LIMIT)
        elif question.answer != "number" and limits:
            yield Fault("idle-limit", ("questions", code, "answer"), IDLE_LIMIT)


def _contradictions(rules: RuleSet) -> Iterator[Fault]:
    parts, total = rules["limit.drop-mains"] + rules["limit.drop-branch"], rules["limit.drop-total"]
    if round(parts, 9) > total and "drop-total" not in rules.tables:
        yield Fault("over-total", ("figures", "limit.drop-total", "value"), OVER_TOTAL.format(parts=parts, total=total))
    if rules["gas.density"] >= rules["gas.air-density"]:
        yield Fault("heavy-gas", ("figures", "gas.density", "value"), HEAVY_GAS.format(air=rules["gas.air-density"]))


def _procedure_faults(rules: RuleSet) -> Iterator[Fault]:
    for index, procedure in enumerate(rules.procedures):
        if procedure.above_mbar >= procedure.up_to_mbar:
            yield Fault("empty-range", ("procedures", index, "up_to_mbar"), EMPTY_RANGE)
        elif procedure.strength.pressure_mbar <= procedure.up_to_mbar:
            cause = WEAK_TEST.format(supply=procedure.up_to_mbar)
            yield Fault("weak-test", ("procedures", index, "strength", "pressure_mbar"), cause)
    for (_, lower), (index, higher) in pairwise(sorted(enumerate(rules.procedures), key=lambda p: p[1].above_mbar)):
        if higher.above_mbar < lower.up_to_mbar:
            yield Fault("overlap", ("procedures", index, "above_mbar"), OVERLAP)
