"""What changed between two revisions. It walks the study's own fields, so that a new one cannot be missed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from apps.engine.catalogue import FITTINGS, Catalogue
from apps.engine.inputs import Description, Record
from apps.engine.routes.geometry import paths_of
from apps.engine.study import Network, Segment, Study
from apps.engine.study.equipment import DEVICE_KINDS
from apps.engine.study.facts import description_of
from apps.engine.study.rooms import LEVELS, OUTSIDE, THE_OUTSIDE, Opening
from apps.engine.text import Text
from apps.sheets.cells import NO, YES

from .moves import NOTHING as NOTHING
from .moves import Difference as Difference
from .moves import floor_differences, mark_differences, moved, outline_differences
from .places import WHOLE, WHOLE_STUDY, Part, Place, name_of, place_of

Row = TypeVar("Row", bound=Record)

ADDED, REMOVED = Text("Added"), Text("Removed")
WHOLE_NETWORK = Text("The network")
SIZE_OF_NETWORK = Text("Segments: {segments}, appliances: {appliances}")

_NOT_COMPARED = {"id", "format", "networks", "segments", "appliances", "rule_set", "prices", "fitting_prices"}
"""The three lists are matched row by row, `rules` names the rule set by its content, and a revision has no price."""
_NOT_COMPARED |= {"floors", "tracing", "outline", "at"}  # `moves` compares these.


@dataclass(frozen=True)
class Change:
    place: Place
    network: str
    subject: Text
    label: Text
    before: Text
    after: Text


def changes_between(old: Study, new: Study) -> list[Change]:
    on_plans = [*floor_differences(old.floors, new.floors), *outline_differences(old.rooms, new.rooms)]
    changes = [Change(WHOLE_STUDY, "", WHOLE, *each) for each in (*differences(old, new), *on_plans)]
    for before, after in _matched(old.networks, new.networks, lambda network: network.name):
        if before and after:
            changes += _in_network(before, after, new.catalogue)
        elif network := before or after:
            counts = SIZE_OF_NETWORK.format(segments=len(network.segments), appliances=len(network.appliances))
            changes.append(Change(place_of(network), network.name, WHOLE_NETWORK, *_came_or_went(bool(after), counts)))
    return changes


def differences(old: Record | None, new: Record | None) -> Iterator[Difference]:
    """Of two records of one kind. One that is missing counts as having nothing filled in."""
    record = old or new
    if record is None or old == new:
        return
    for field in (name for name in record.__struct_fields__ if name not in _NOT_COMPARED):
        before, after = getattr(old, field, None), getattr(new, field, None)
        if before != after:
            yield from _in_field(description_of(type(record), field), before, after)


def _in_field(field: Description, before: Any, after: Any) -> Iterator[Difference]:
    if isinstance(before, Record) or isinstance(after, Record):
        for label, was, now in differences(before, after):
            yield Text.join([field.label, label], ": "), was, now
    elif any(isinstance(each, Record) for rows in (before, after) if isinstance(rows, tuple) for each in rows):
        yield from _in_list(field, before or (), after or ())
    elif isinstance(before, dict) or isinstance(after, dict):
        before, after = before or {}, after or {}
        for key in (key for key in before | after if before.get(key) != after.get(key)):
            name = field.choices.get(key) or FITTINGS.get(key) or Text.same(str(key))
            yield (
                Text.join([field.label, name], ": "),
                _written(before.get(key), field),
                _written(after.get(key), field),
            )
    elif _written(before, field) != _written(after, field):
        yield field.label, _written(before, field), _written(after, field)


def _in_list(field: Description, old: Sequence[Record], new: Sequence[Record]) -> Iterator[Difference]:
    """Regulators, devices, rooms and the like. A row goes by its first field: its node, its kind or its name."""
    for before, after in _matched(old, new, lambda row: getattr(row, row.__struct_fields__[0])):
        if row := after or before:
            name = Text.join([field.label, *_known_by(row)], " · ")
            found = differences(before, after) if before and after else [_came_or_went(bool(after), _in_full(row))]
            yield from ((Text.join([name, label], ": "), was, now) for label, was, now in found)


def _known_by(row: Record) -> Iterator[Text]:
    first = row.__struct_fields__[0]
    yield _written(getattr(row, first), description_of(type(row), first))
    if isinstance(row, Opening) and row.level:
        yield LEVELS[row.level]


def _in_full(row: Record) -> Text:
    return Text.join([Text.join([label, now], ": ") for label, _, now in differences(None, row)], " · ")


def _written(value: Any, field: Description) -> Text:
    if value is None or value in ("", ()):
        return NOTHING
    if isinstance(value, bool):
        return YES if value else NO
    if isinstance(value, tuple):
        return Text.join([_written(each, field) for each in value])
    if isinstance(value, str):
        named = {OUTSIDE: THE_OUTSIDE} if field == description_of(Opening, "to") else field.choices
        return named.get(value) or Text.same(value)
    return Text.same("{value:.15g}{unit}").format(value=value, unit=f" {field.unit}".rstrip())


def _in_network(old: Network, new: Network, catalogue: Catalogue) -> Iterator[Change]:
    of_whole = [*differences(old, new), *mark_differences(old, new)]
    yield from (Change(place_of(new), new.name, WHOLE_NETWORK, *each) for each in of_whole)
    was, now = ({each.segments[at].to: path for at, path in paths_of(each).items()} for each in (old, new))
    pairs: list[tuple[Part | None, Part | None]] = [
        *_matched(old.segments, new.segments, lambda segment: (segment.from_, segment.to)),
        *_matched(old.appliances, new.appliances, lambda appliance: (appliance.node, appliance.kind)),
    ]
    for before, after in pairs:
        if part := after or before:
            found = differences(before, after) if before and after else [_came_or_went(bool(after), _summary(part))]
            if isinstance(before, Segment) and isinstance(after, Segment):
                found = [*found, *moved(was.get(before.to), now.get(after.to))]
            yield from (Change(place_of(new, part), new.name, name_of(part, catalogue), *each) for each in found)


def _came_or_went(came: bool, summary: Text) -> Difference:
    return (ADDED, NOTHING, summary) if came else (REMOVED, summary, NOTHING)


def _summary(part: Part) -> Text:
    fields = ("length_m", "pipe", "size", "bore_mm") if isinstance(part, Segment) else ("power_kw", "flow_m3h", "name")
    values = (_written(getattr(part, field), description_of(type(part), field)) for field in fields)
    devices = [DEVICE_KINDS[each.kind] for each in part.devices] if isinstance(part, Segment) else []
    return Text.join([*(value for value in values if value != NOTHING), *devices], " · ")


def _matched(
    old: Sequence[Row], new: Sequence[Row], name: Callable[[Row], object]
) -> Iterator[tuple[Row | None, Row | None]]:
    """By id; then by name, since a study that went through a spreadsheet may have lost its ids."""
    kept = {_id(row) for row in new} - {None}
    by_id = {_id(row): row for row in old if _id(row) in kept}
    unclaimed: dict[object, list[Row]] = {}
    for row in old:
        if _id(row) not in kept:
            unclaimed.setdefault(name(row), []).append(row)
    for row in new:
        namesakes = unclaimed.get(name(row))
        yield by_id.get(_id(row)) or (namesakes.pop(0) if namesakes else None), row
    yield from ((row, None) for rows in unclaimed.values() for row in rows)


def _id(row: Record) -> str | None:
    return getattr(row, "id", None)
