"""The lines of a bill beside the pipes: devices, regulators, warning tape, flues, vents and detectors."""

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal

from apps.engine.catalogue import EXISTING, Catalogue, size_like
from apps.engine.prices.price_list import exact
from apps.engine.study import Appliance, Network, Segment, Study
from apps.engine.study.cases import facts_of
from apps.engine.study.joints import needs_transition
from apps.engine.study.rooms import OUTSIDE, Room, room_key
from apps.engine.text import Text

from .items import Item, Line

_ONE = Decimal(1)


def equipment_lines(study: Study, network: Network) -> Iterator[Line]:
    """For one property."""
    catalogue, feeders = study.catalogue, {segment.to: segment for segment in network.segments}
    tape = facts_of(study, network).warning_tape is not False
    unlisted = _unlisted_transitions(network, feeders, catalogue)
    for segment in network.segments:
        yield from _device_lines(segment, feeders.get(segment.from_), segment.to in unlisted, catalogue)
        if tape and segment.pipe != EXISTING and catalogue.materials[segment.pipe].is_buried(segment.laying):
            yield Line(Item("warning-tape"), exact(segment.length_m))
    for regulator in network.regulators:
        about = [Text.same("{mbar} mbar").format(mbar=regulator.outlet_mbar), *_named(regulator.name)]
        yield Line(Item("regulator", detail=Text.join(about), model=regulator.name or ""), _ONE)
    for appliance in network.appliances:
        yield from _flue_lines(appliance)
    yield from room_lines(network.rooms)
    yield from _older_vents(network.appliances, (*study.rooms, *network.rooms))


def room_lines(rooms: Iterable[Room]) -> Iterator[Line]:
    """An opening between two rooms is one vent, whether one of them lists it or both do."""
    vents: Counter[tuple[frozenset[str], float]] = Counter()
    for room in rooms:
        yield Line(Item("detector"), Decimal(bool(room.detector)))
        vents |= Counter(
            (frozenset(map(room_key, (room.name, each.to))), each.area_cm2) for each in room.openings or ()
        )
    for (ends, area), count in vents.items():
        if area:
            yield Line(_vent(area, room_key(OUTSIDE) in ends), Decimal(count))


def _older_vents(appliances: Iterable[Appliance], rooms: Iterable[Room]) -> Iterator[Line]:
    """A vent given with an appliance counts once for its room, unless the room lists its openings."""
    listed = {room_key(room.name) for room in rooms if room.openings is not None}
    largest: dict[str | int, float] = {}
    for index, placement in enumerate(each.placement for each in appliances):
        room = room_key(placement.room) if placement and placement.room else index
        if placement and placement.vent_cm2 and placement.location != "outdoors" and room not in listed:
            largest[room] = max(largest.get(room, 0), placement.vent_cm2)
    return (Line(_vent(area, True), _ONE) for area in largest.values())


def _vent(area_cm2: float, to_outside: bool) -> Item:
    area = Text.same("{area} cm²").format(area=area_cm2)
    return Item("vent", detail=area if to_outside else Text.join([area, Text("between rooms")]))


def _unlisted_transitions(network: Network, feeders: dict[str, Segment], catalogue: Catalogue) -> set[str]:
    """The end nodes of the segments that start with a change of material, for which neither side lists a piece."""
    changing = {each.to for each in network.segments if needs_transition(feeders.get(each.from_), each, catalogue)}
    listed = Counter(each.to for each in network.segments for device in each.devices if device.kind == "transition")
    spare, unlisted = listed - Counter(changing), set()
    for node in sorted(changing.difference(listed)):
        if spare[start := feeders[node].from_]:
            spare[start] -= 1
        else:
            unlisted.add(node)
    return unlisted


def _device_lines(segment: Segment, feeder: Segment | None, unlisted: bool, catalogue: Catalogue) -> Iterator[Line]:
    changes = needs_transition(feeder, segment, catalogue)
    if not (changes or segment.devices):
        return
    size = catalogue.sizes[segment.pipe][segment.size] if segment.size else size_like(segment.bore_mm or 0)
    # In the catalogue's order, since one part serves both directions of flow.
    pipes = {each.pipe for each in (feeder, segment) if each and changes}
    joined = [material.family for pipe, material in catalogue.materials.items() if pipe in pipes]
    devices = [(each.kind, each.name) for each in segment.devices]
    if unlisted:
        devices.append(("transition", None))
    for kind, name in devices:
        about = [*([Text.join(joined, " – ")] if joined and kind == "transition" else ()), *_named(name)]
        detail = Text.join(about) if about else None
        yield Line(Item(kind, size=f"DN{size.nominal}", detail=detail, model=name or ""), _ONE)


def _flue_lines(appliance: Appliance) -> Iterator[Line]:
    flue = appliance.placement.flue if appliance.placement else None
    if flue is None:
        return
    if flue.system == "maker":
        length = Text("equivalent length {metres} m").format(metres=flue.length_m) if flue.length_m else None
        yield Line(Item("flue-kit", size=f"Ø{flue.bore_mm:.0f}" if flue.bore_mm else "", detail=length), _ONE)
    if flue.system == "chimney" and flue.chimney:
        for code, duct in (("flue-connector", flue.chimney.connector), ("chimney", flue.chimney.chimney)):
            if duct:
                yield Line(Item(code, size=f"Ø{duct.bore_mm:.0f}"), exact(duct.length_m))
    yield Line(Item("condensate-drain"), Decimal(bool(flue.drain)))


def _named(name: str | None) -> list[Text]:
    return [Text.same(name)] if name else []
