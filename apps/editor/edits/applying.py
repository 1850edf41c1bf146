from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import count, groupby
from typing import get_args

from apps.engine.inputs import did_you_mean, refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.inputs.reader import UNKNOWN_FIELD
from apps.engine.text import Language, Text
from apps.projects.draft_shape import storable
from apps.sheets.columns import Column

from . import commands, segments
from .cells import fields_of, shown
from .changes import difference, restore
from .following import follow
from .pasting import paste
from .plan import commands as on_plan
from .plan.applying import apply_on_plan
from .plan.following import follow_plan
from .rows import (
    Conflict,
    Row,
    copy_of,
    find,
    insert,
    new_id,
    node_names,
    refuse_too_many,
    rows_of,
    segment_name,
    table_rows,
    words,
)
from .starters import from_template

TYPED_ELSEWHERE = Text("{field}: you typed “{mine}”, but it has been changed elsewhere to “{theirs}”.")
CHANGED_ELSEWHERE = Text(
    "The study has been changed elsewhere, and this edit could overwrite that. Look at it as it is now, then choose."
)
NETWORK_REMOVED = Text("The network “{name}” was deleted. Undo brings it back, until you leave this page.")
_OVERWRITING = (
    commands.Remove,
    commands.Propose,
    commands.Resize,
    commands.RemoveNetwork,
    on_plan.Rescale,
    on_plan.MovePlan,
    on_plan.RemoveFloor,
)
_EXACT = (commands.Restore, commands.Split, commands.AddNetwork, commands.CopyNetwork, on_plan.OnPlan)
"""These set every value themselves. After the others, proposed values follow."""


@dataclass
class Outcome:
    document: Row
    undo: list[commands.Change] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)


def apply_edits(
    document: Row,
    edits: list[commands.Edit],
    language: Language,
    stale: bool = False,
    followers: Sequence[Callable[[Row, Row], list[Text]]] = (),
) -> Outcome:
    """Leaves `document` as it is. If the sender's view is `stale`, an edit that could overwrite raises Conflict."""
    outcome = Outcome(copy_of(document))
    if stale:
        for edit in edits:
            _refuse_overwriting(document, edit, language)
    for position, (is_exact, run) in enumerate(groupby(edits, lambda edit: isinstance(edit, _EXACT))):
        before = copy_of(outcome.document) if position else document
        for edit in run:
            _apply(outcome, edit, language)
        if not is_exact:
            _follow_all(before, outcome.document)
    # Undo and redo put back the very values that there were.
    if not all(isinstance(edit, commands.Restore) for edit in edits):
        outcome.notes += [note for each in followers for note in each(document, outcome.document)]
    outcome.undo = list(difference(outcome.document, document))
    return outcome


def _follow_all(before: Row, after: Row) -> None:
    earlier = {network["id"]: network for network in before["networks"]}
    for network in after["networks"]:
        if network != earlier[network["id"]]:
            follow(earlier[network["id"]], network)
    follow_plan(before, after)


def _apply(outcome: Outcome, edit: commands.Edit, language: Language) -> None:
    study = outcome.document
    match edit:
        case commands.Type():
            _type(study, edit)
        case commands.Restore():
            restore(study, edit.changes)
            outcome.document = storable(study)
        case commands.AddNetwork():
            network = from_template(edit.template, language)
            insert(study, "networks", network | {"id": edit.network, "name": _free_name(study, network["name"])})
        case commands.CopyNetwork():
            _copy_network(study, find(study, "networks", edit.network), edit.new)
        case on_plan.OnPlan():
            outcome.notes += apply_on_plan(study, edit, language, partial(_copy_network, study))
        case commands.Split() if study.get("floors"):
            before = copy_of(study)
            segments.split(_editable(study, edit.network), edit, language)
            follow_plan(before, study)
        case commands.RemoveNetwork():
            network = find(study, "networks", edit.network)
            study["networks"].remove(network)
            outcome.notes.append(NETWORK_REMOVED.format(name=excerpt(words(network, "name"))))
        case commands.Paste():
            outcome.notes += paste(_editable(study, edit.network), edit)
        case _:
            _apply_to_rows(_editable(study, edit.network), edit, language)


def _apply_to_rows(network: Row, edit: commands.Edit, language: Language) -> None:
    match edit:
        case commands.AddRow():
            segments.add_row(network, edit)
        case commands.Draw():
            segments.draw(network, edit, language)
        case commands.Split():
            segments.split(network, edit, language)
        case commands.Remove():
            segments.remove(network, edit)
        case commands.Propose():
            segments.propose(network, edit)
        case commands.Resize():
            segments.resize(network, edit)


def _editable(study: Row, network_id: str) -> Row:
    network = find(study, "networks", network_id)
    refuse_too_many(network)
    return network


def _target(study: Row, edit: commands.Type) -> tuple[Row, Row, str]:
    """The network, the record that is typed into, and which kind of record that is."""
    network = find(study, "networks", edit.network) if edit.network else {}
    if edit.row:
        refuse_too_many(network)
    kind = edit.table if edit.row else "network" if edit.network else "study"
    if edit.field not in fields_of(kind):
        cause = UNKNOWN_FIELD.format(value=excerpt(edit.field), hint=did_you_mean(edit.field, fields_of(kind)))
        raise refusal("unknown-field", cause, "field")
    return network, find(network, edit.table, edit.row) if edit.row else network or study, kind


def _type(study: Row, edit: commands.Type) -> None:
    network, row, kind = _target(study, edit)
    renames = edit.field in ("to", "meter_node") and edit.text.strip() not in node_names(network)
    old = words(row, edit.field)
    segments.type_cell(network, row, fields_of(kind)[edit.field], edit.text)
    if edit.field == "properties" and row.get("properties"):
        row["copies"] = len(row["properties"])
    if renames:
        segments.rename_node(network, old, words(row, edit.field))


def _refuse_overwriting(study: Row, edit: commands.Edit, language: Language) -> None:
    if isinstance(edit, _OVERWRITING) or (isinstance(edit, commands.Paste) and edit.row):
        raise Conflict(CHANGED_ELSEWHERE, can_insist=True)
    if not isinstance(edit, commands.Type):
        return
    try:
        _, row, kind = _target(study, edit)
    except Conflict:
        return  # The same batch may add the row. If it does not, applying says that it is gone.
    column = fields_of(kind)[edit.field]
    theirs = shown(row, column, language)
    if theirs and theirs not in (_as_stored(row, column, text, language) for text in (edit.was or "", edit.text)):
        place = segment_name(row) if kind == "segments" else words(row, "node")
        label = Text.join([Text.same(place), column.label]) if place else column.label
        raise Conflict(TYPED_ELSEWHERE.format(field=label, mine=edit.text, theirs=theirs), can_insist=True)


def _as_stored(row: Row, column: Column, typed: str, language: Language) -> str:
    """So that `2.5` and `2,5` count as the same."""
    trial = copy_of({key: row[key] for key in ("pipe", column.path[0]) if key in row})
    segments.set_cell(trial, column, typed)
    return shown(trial, column, language)


def _copy_network(study: Row, original: Row, network_id: str, name: str = "") -> Row:
    network = {key: value for key, value in copy_of(original).items() if key not in ("copies", "properties")}
    ids = {}
    for table in get_args(commands.Table):
        for row in table_rows(network, table):
            ids[table, words(row, "id")] = row["id"] = new_id()
    tracing = network["tracing"] if isinstance(network.get("tracing"), dict) else {}
    for mark in (mark for mark in rows_of(tracing, "marks") if "appliance" in mark):
        mark["appliance"] = ids.get(("appliances", words(mark, "appliance")))
    named = {"id": network_id, "name": _free_name(study, name or words(original, "name"))}
    return insert(study, "networks", network | named, original)


def _free_name(study: Row, wanted: str) -> str:
    taken = {words(network, "name") for network in rows_of(study, "networks")}
    names = (wanted if number == 1 else f"{wanted[:190]} ({number})" for number in count(1))
    return next(name for name in names if name not in taken)
