"""From a file's tables to a study: first the engineer's ways of laying it out are undone, then it is built."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from apps.engine.catalogue import CATALOGUE
from apps.engine.inputs import Fault, InputError, refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.rule_examples import under_given_rules
from apps.engine.rules import RuleSet
from apps.engine.study import Study, parse_study
from apps.engine.study.parsing import MAX_SEGMENTS, TOO_LARGE
from apps.engine.text import LANGUAGES, Text, lookalike

from ..cells import DecimalMark, as_text
from ..columns import plain
from ..dialogue import Dialogue
from ..places import Place
from ..records import NO_ROWS
from ..tables import SHEET_SKIPPED, Tables
from ..vocabulary import with_trade_words
from . import blocks, layout, loads, outside, pipes, sheet_one
from .building import CONFLICT, METER_FOUND, NO_FIELD, NO_METER, NO_NETWORK, NO_SEGMENTS, OWNERS, UNNAMED, Builder
from .layout import FIELD, KIND, NETWORK, PIPE, TO
from .results import FINDINGS, SHEET_NAME
from .sheet_one import OwnFigure

__all__ = [
    "CONFLICT", "METER_FOUND", "NO_FIELD", "NO_METER", "NO_NETWORK", "NO_SEGMENTS", "UNNAMED", "Imported",
    "study_from_tables",
]  # fmt: skip

SAME_NETWORK = Text(
    "The networks “{first}” and “{second}” differ only in case, in accents, or in Greek and Latin letters. "
    "Are they one?"
)
SAME_CHOICES = {"same": Text("One network"), "different": Text("Two networks")}

_COLUMNS = (*layout.ALL_COLUMNS, *sheet_one.COLUMNS)
_TABLE_SHEETS = (layout.STUDY_SHEET, layout.NETWORKS_SHEET, layout.SEGMENTS_SHEET, layout.APPLIANCES_SHEET)
_SHEET_2 = SHEET_NAME.format(network=r"\d+", sheet=2)
_OF_RESULTS = re.compile(rf"({_SHEET_2.en}|{_SHEET_2.el})( \(\d+\))?|{FINDINGS.en}|{FINDINGS.el}")
_CARRIED = re.compile(r"rule_set/(materials|kinds)/([^/]+)/")


@dataclass(frozen=True)
class Imported:
    study: Study
    notes: tuple[Text, ...] = ()
    own_figures: tuple[OwnFigure, ...] = ()
    """The results that the sheet has of its own, for `sheet_one.compare`."""


def study_from_tables(
    content: bytes,
    decimal_mark: DecimalMark | None = None,
    *,
    rules: RuleSet | None = None,
    dialogue: Dialogue | None = None,
) -> Imported:
    tables = Tables(content, _COLUMNS, decimal_mark, dialogue=dialogue, passed_over=_is_ours)
    _widen_choices(tables, rules)
    outside.set_remarks_aside(tables)
    blocks.split_segments(tables)
    _check_sheets(tables)
    outside.name_networks(tables)
    _ask_of_lookalike_networks(tables)
    blocks.keep_node_spellings(tables.lines)
    blocks.join_blocks(tables)
    pipes.settle_pipes(tables, rules.catalogue if rules else CATALOGUE, outside.read_settings(tables))
    pipes.settle_zeta(tables)
    loads.find_appliances(tables)
    builder = Builder(tables)
    document = builder.document()
    try:
        study = parse_study(under_given_rules(document, rules))
    except InputError as error:
        tables.add_faults(builder.locate(fault, document) for fault in error.faults if not builder.is_echo(fault))
    tables.raise_faults()
    return Imported(study, tables.closing_notes(), tuple(_own_figures(tables, builder, study)))


def _is_ours(sheet: str) -> bool:
    """Aerio's own guide, findings and Sheet 2 say nothing that its other sheets do not."""
    return sheet in (layout.GUIDE_SHEET.en, layout.GUIDE_SHEET.el) or bool(_OF_RESULTS.fullmatch(sheet))


def _widen_choices(tables: Tables, rules: RuleSet | None) -> None:
    """To the materials and kinds of the given rule set, or of the one that the file carries."""
    fields = (_CARRIED.match(as_text(line.cells[FIELD])) for line in tables.lines if FIELD in line.cells)
    carried = {found.groups() for found in fields if found}
    for column, part in ((PIPE, "materials"), (KIND, "kinds")):
        widened = with_trade_words(column, rules.catalogue) if rules else column
        added = {code: Text.same(code) for name, code in sorted(carried) if name == part}
        tables.widened[column] = replace(widened, choices={**widened.choices, **added}) if added else widened


def _check_sheets(tables: Tables) -> None:
    for name in tables.skipped_sheets:
        if any(plain(name) == plain(sheet[language]) for sheet in _TABLE_SHEETS for language in LANGUAGES):
            tables.add_faults([Place(name, 1).fault("no-headings", SHEET_SKIPPED.format(name=excerpt(name)))])
    counts = Counter(owner for line in tables.lines for owner in set(map(OWNERS.get, line.cells)) if owner)
    if (count := max(counts.values(), default=0)) > MAX_SEGMENTS:
        raise refusal("too-large", TOO_LARGE.format(count=count, limit=MAX_SEGMENTS))
    if any(not each.answer and each.key.startswith("column:") for each in tables.dialogue.questions.values()):
        # What a column is decides what the rows lack.
        tables.raise_faults()
    if not counts["segments"]:
        head = next((line for line in tables.headings if layout.FROM in line.positions), None)
        cause = Text.join([layout.SEGMENTS_SHEET, NO_ROWS], ": ")
        tables.add_faults([head.place().fault("empty", cause) if head else Fault("empty", (), cause)])
        tables.raise_faults()


def _ask_of_lookalike_networks(tables: Tables) -> None:
    """Unless each has a row of its own, which nobody writes by a slip."""
    named = [(as_text(line.cells[NETWORK]), line) for line in tables.lines if NETWORK in line.cells]
    listed = {name for name, line in named if FIELD not in line.cells and not any(map(OWNERS.get, line.cells))}
    firsts: dict[str, str] = {}
    looks = {name: firsts.setdefault(lookalike(name), name) for name in dict(named)}
    for name, line in named:
        if (first := looks[name]) != name and not {name, first} <= listed:
            cause = SAME_NETWORK.format(first=excerpt(first), second=excerpt(name))
            key, place = f"network:{excerpt(name)}", line.place(NETWORK)
            if tables.ask(key, "lookalike", cause, SAME_CHOICES, place) != "different":
                line.cells[NETWORK] = first


def _own_figures(tables: Tables, builder: Builder, study: Study) -> Iterator[OwnFigure]:
    if all(sheet_one.COMPARED.keys().isdisjoint(head.positions) for head in tables.headings):
        return
    for (_, position, rows, index), line in builder.lines_of_rows():
        network = study.networks[int(position)]
        for column in sheet_one.COMPARED if rows == "segments" and TO in line.cells else ():
            if (value := tables.figure(line, column)) is not None:
                yield OwnFigure(network.name, network.segments[int(index)].to, column, value)
