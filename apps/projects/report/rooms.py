"""The description's rooms, air and flues. What each rule needs stands beside what is given in a network's checks."""

from collections.abc import Iterator

from apps.engine import Result
from apps.engine.installation import flue_code, flue_type_of
from apps.engine.installation import room_rulebook as book
from apps.engine.installation.occupancy import Space
from apps.engine.results import NetworkResult
from apps.engine.rules.conditions import ROOM_USES
from apps.engine.study.rooms import FLUE_SYSTEMS, LEVELS, OUTSIDE, Flue, Opening, room_key
from apps.engine.text import Text

from . import phrases
from .blocks import Block, Column, Paragraph, Row, Table, Words, joined, number
from .naming import appliance_name, tags
from .record_words import facts_in_words

ROOM_COLUMNS = (
    Column(Text("Room"), 24),
    Column(Text("Volume"), 9, "num", "m³"),
    Column(Text("Power by type"), 13, "", "kW"),
    Column(Text("Permanent openings"), 24),
    Column(Text("Further facts"), 36),
)
FLUE_COLUMNS = (Column(Text("Appliance"), 28), Column(Text("Flue system"), 22), Column(Text("Further facts"), 56))

IN_CHECKS = Text("Each network's checks give what every rule needs, beside what the room has.")
OUTDOORS = Text("{kind}: stands outdoors, so it needs no room and no air supply.")
FLUELESS = Text("The type A appliances have no flue.")
BY_EXTRACTOR = Text("In “{room}” the fumes leave by the hood or the extractor.")
AS_STATED = Text("As stated by the designer, and not checked: “{statement}”.")
NONE, COMMON = Text("none", context="openings"), Text("common", context="room")
TO_OUTSIDE, TO_ROOM = Text("{area} cm² to the outside"), Text("{area} cm² to “{room}”")
_OF_MAKER, _ON_ROOF = ("bore_mm", "length_m", "max_length_m"), ("above_roof_m", "near_edge", "above_edge_m")
FLUE_FACTS = ("outlet", *_OF_MAKER, *_ON_ROOF, "condensing", "drain")
ROOM_FACTS = ("opens_outside", "extractor", "interlock", "lockout", "fan_supply", "fire_rating_min", "detector")


def air_sentences(network: NetworkResult) -> Iterator[Text]:
    outdoors = {at for each in network.inspection.checks if each.rule is book.OUTDOORS for at in each.appliances}
    for position, appliance in enumerate(network.network.appliances):
        if position in outdoors:
            yield OUTDOORS.format(kind=appliance_name(network, appliance))
        elif (flue := flue_type_of(appliance)) and flue[0].startswith("C") and flue[1]:
            yield phrases.AIR_SEALED.format(type=flue[0])
    yield from statements(network, "room", "ventilation")


def flueless_sentences(network: NetworkResult) -> Iterator[Text]:
    flueless = [each for each in network.network.appliances if flue_code(each).startswith("A")]
    if len(flueless) == 1:
        yield phrases.FLUELESS.format(kind=appliance_name(network, flueless[0]))
    elif flueless:
        yield FLUELESS
    for space in (each.space for each in network.inspection.of_rooms):
        if space.power_kw("A") and space.room.extractor and space.room.interlock:
            yield BY_EXTRACTOR.format(room=space.room.name)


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
    for position, network in enumerate(result.networks):
        for each in network.network.appliances:
            if each.placement and (flue := each.placement.flue) and flue_code(each).startswith(("B", "C")):
                name = joined([appliance_name(network, each), each.flue_type or ""], ", ")
                cells = (name, FLUE_SYSTEMS[flue.system] if flue.system else "?", _flue_facts(flue))
                alike.setdefault(cells, []).append(position)
    if alike:
        several = len(result.networks) > 1
        rows: list[Row] = [
            [joined([name, tags(sorted(set(where)))], " · ") if several else name, *cells]
            for (name, *cells), where in alike.items()
        ]
        yield Table(FLUE_COLUMNS, rows)


def _room_cells(space: Space) -> tuple[Words, ...]:
    room = space.room
    use = ROOM_USES[room.use] if room.use else None
    kinds = [*([use.lower()] if use and use.el != room.name != use.en else []), *([COMMON] if space.ref.common else [])]
    powers = [joined([letter, number(power)], ": ") for letter in "ABC" if (power := space.power_kw(letter))]
    openings = "–" if space.openings is None else joined([*map(_opening, space.openings)] or [NONE], " · ")
    volume = number(room.volume_m3) if room.volume_m3 else "–"
    return (
        joined([room.name, *kinds]),
        volume,
        joined(powers or ["–"], " · "),
        openings,
        facts_in_words(room, ROOM_FACTS),
    )


def _opening(opening: Opening) -> Text:
    wording = TO_OUTSIDE if room_key(opening.to) == room_key(OUTSIDE) else TO_ROOM
    level = [LEVELS[opening.level].lower()] if opening.level else []
    return joined([wording.format(area=opening.area_cm2, room=opening.to), *level])


def _flue_facts(flue: Flue) -> Text:
    """An answer that was given for another system or outlet is not of this flue."""
    idle = () if flue.system == "maker" else _OF_MAKER
    idle_too = () if flue.outlet == "roof" else _ON_ROOF
    return facts_in_words(flue, tuple(name for name in FLUE_FACTS if name not in (*idle, *idle_too)))
