"""The description's rooms, air and flues. What each rule needs stands beside what is given in a network's checks."""

from collections.abc import Iterator

from apps.engine import Result
from apps.engine.flues.chimney import check_chimney
from apps.engine.flues.chimney_calculator import COLUMNS as LOAD_COLUMNS
from apps.engine.inputs import Record
from apps.engine.inputs.records import description_of
from apps.engine.installation import flue_code, flue_type_of
from apps.engine.installation.flues import chimney_of
from apps.engine.installation.occupancy import Space
from apps.engine.results import NetworkResult
from apps.engine.rules.conditions import ROOM_USES
from apps.engine.study.chimney import Chimney, Load, Stack
from apps.engine.study.rooms import FLUE_SYSTEMS, LEVELS, OUTSIDE, Flue, Opening, room_key
from apps.engine.text import Text

from . import phrases
from .blocks import Block, Column, Paragraph, Row, Table, Words, joined, number
from .naming import state_cell, tags

ROOM_COLUMNS = (
    Column(Text("Room"), 24),
    Column(Text("Volume"), 9, "num", "m³"),
    Column(Text("Power by type"), 13, "", "kW"),
    Column(Text("Permanent openings"), 24),
    Column(Text("Further facts"), 36),
)
FLUE_COLUMNS = (Column(Text("Appliance"), 28), Column(Text("Flue system"), 22), Column(Text("Further facts"), 56))
DUCT_COLUMNS = (Column("", 40), Column(Text("Connector"), 20, "num"), Column(Text("Chimney"), 20, "num"))

IN_CHECKS = Text("Each network's checks give what every rule needs, beside what the room has.")
OUTDOORS = Text("{kind}: stands outdoors, so it needs no room and no air supply.")
AS_STATED = Text("As stated by the designer, and not checked: “{statement}”.")
NONE, COMMON = Text("none", context="openings"), Text("common", context="room")
TO_OUTSIDE, TO_ROOM = Text("{area} cm² to the outside"), Text("{area} cm² to “{room}”")
FLUE_FACTS = ("outlet", "bore_mm", "length_m", "max_length_m", "above_roof_m", "above_edge_m", "condensing", "drain")
ROOM_FACTS = ("opens_outside", "extractor", "interlock", "lockout", "fan_supply", "fire_rating_min", "detector")
CHIMNEY_FACTS = ("altitude_m", "room_c", "wind_pa", "safety_factor", "wet", "rated_wet", "rated_pa")
CHIMNEY = Text("The chimney of {where}, by EN 13384-1 (second hand). {facts}.")
AT_NODE = Text("node {node} of network {tags}")
YES, NO = Text("yes"), Text("no")


def air_sentences(network: NetworkResult) -> Iterator[Text]:
    for appliance in network.network.appliances:
        if appliance.placement and appliance.placement.location == "outdoors":
            yield OUTDOORS.format(kind=network.catalogue.kind_labels[appliance.kind])
        elif (flue := flue_type_of(appliance)) and flue[0].startswith("C") and flue[1]:
            yield phrases.AIR_SEALED.format(type=flue[0])
    yield from statements(network, "room", "ventilation")


def statements(network: NetworkResult, *subjects: str) -> Iterator[Text]:
    reasons = (each.reason for each in network.findings if each.reason and each.rule.startswith(subjects))
    return (AS_STATED.format(statement=reason.rstrip(".")) for reason in dict.fromkeys(reasons))


def room_table(result: Result) -> Iterator[Block]:
    """Rooms that are alike in several networks share a row. A neighbour that a rule relied on is listed too."""
    alike: dict[tuple[Words, ...], list[int]] = {}
    for position, network in enumerate(result.networks):
        used = [room.space for room in network.inspection.of_rooms]
        for space in dict.fromkeys([*used, *(other for each in used for other in each.joined if other.asked)]):
            alike.setdefault(_room_cells(space), []).append(position)
    several = len(result.networks) > 1
    rows: list[Row] = [
        [joined([name, tags(where)], " · ") if several else name, *cells] for (name, *cells), where in alike.items()
    ]
    if rows:
        yield Table(ROOM_COLUMNS, rows)
        yield Paragraph(IN_CHECKS, small=True)


def flue_tables(result: Result) -> Iterator[Block]:
    alike: dict[tuple[Words, ...], list[int]] = {}
    chimneys: dict[Chimney, list[Words]] = {}
    for position, network in enumerate(result.networks):
        for each in network.network.appliances:
            if each.placement and (flue := each.placement.flue) and flue_code(each).startswith(("B", "C")):
                name = joined([network.catalogue.kind_labels[each.kind], each.flue_type or ""], " ")
                cells = (name, FLUE_SYSTEMS[flue.system] if flue.system else "?", _flue_facts(flue))
                alike.setdefault(cells, []).append(position)
            if chimney := chimney_of(each):
                chimneys.setdefault(chimney, []).append(AT_NODE.format(node=each.node, tags=tags([position])))
    if alike:
        several = len(result.networks) > 1
        rows: list[Row] = [
            [joined([name, tags(sorted(set(where)))], " · ") if several else name, *cells]
            for (name, *cells), where in alike.items()
        ]
        yield Table(FLUE_COLUMNS, rows)
    for chimney, places in chimneys.items():
        yield from _chimney(chimney, joined(places))


def _room_cells(space: Space) -> tuple[Words, ...]:
    room = space.room
    use = ROOM_USES[room.use] if room.use else None
    kinds = [*([use.lower()] if use and use.el != room.name != use.en else []), *([COMMON] if space.ref.common else [])]
    powers = [joined([letter, number(power)], ": ") for letter in "ABC" if (power := space.power_kw(letter))]
    openings = "–" if space.openings is None else joined([*map(_opening, space.openings)] or [NONE], " · ")
    volume = number(room.volume_m3) if room.volume_m3 else "–"
    return joined([room.name, *kinds]), volume, joined(powers or ["–"], " · "), openings, _facts(room, ROOM_FACTS)


def _opening(opening: Opening) -> Text:
    wording = TO_OUTSIDE if room_key(opening.to) == room_key(OUTSIDE) else TO_ROOM
    level = [LEVELS[opening.level].lower()] if opening.level else []
    return joined([wording.format(area=opening.area_cm2, room=opening.to), *level])


def _flue_facts(flue: Flue) -> Text:
    """An answer that was given for another system or outlet is not of this flue."""
    idle = () if flue.system == "maker" else ("bore_mm", "length_m", "max_length_m")
    idle_too = () if flue.outlet == "roof" else ("above_roof_m", "above_edge_m")
    return _facts(flue, tuple(name for name in FLUE_FACTS if name not in (*idle, *idle_too)))


def _facts(record: Record, names: tuple[str, ...]) -> Text:
    given = (name for name in names if getattr(record, name) is not None)
    pairs = [joined([description_of(type(record), name).label, _value(record, name)], ": ") for name in given]
    return joined(pairs or ["–"], ". ")


def _value(record: Record, name: str) -> Text:
    value, about = getattr(record, name), description_of(type(record), name)
    if isinstance(value, bool):
        return YES if value else NO
    return (
        about.choices[value].lower()
        if about.choices
        else joined([number(value), *filter(None, [about.unit])], "\u00a0")
    )


def _chimney(chimney: Chimney, where: Text) -> Iterator[Block]:
    yield Paragraph(CHIMNEY.format(where=where, facts=_facts(chimney, CHIMNEY_FACTS)))
    ducts = (chimney.connector, chimney.chimney)
    rows: list[Row] = [
        [description_of(Stack, name).label, *(_value(duct, name) if hasattr(duct, name) else "–" for duct in ducts)]
        for name in Stack.__struct_fields__
    ]
    yield Table(DUCT_COLUMNS, rows)
    solution = check_chimney(chimney)
    if not solution.converged.all():
        return
    loads, found = solution.loads, solution.rows
    rows = [[each.label, *(_figure(row[each.key], each.unit) for row in found)] for each in LOAD_COLUMNS[:-1]]
    stated = ("co2_percent", "draught_pa", "air_supply_pa")
    rows[2:2] = [[description_of(Load, name).label, *(_value(load, name) for load in loads)] for name in stated]
    rows.append([Text("Outcome"), *(state_cell("pass" if row["ok"] else "error") for row in found)])
    yield Table([Column(Text("Loads"), 40), *(Column(str(at + 1), 20, "num") for at in range(len(loads)))], rows)


def _figure(value: float, unit: str) -> Text:
    return joined([number(value, 1), unit], "\u00a0")
