"""What must hold between rooms, their openings, and an appliance's flue."""

from collections import Counter
from collections.abc import Iterator, Sequence

from apps.engine.inputs import Fault, Path, did_you_mean
from apps.engine.text import Text

from .chimney import chimney_faults
from .facts import Placement
from .model import Study
from .rooms import OUTSIDE, Room, room_key

MAX_ROOMS, MAX_JOINED, MAX_CHIMNEYS = 5000, 100, 200

NAME_TAKEN = Text("Another room, of this network or a common one, is called “{name}” too.")
NAME_RESERVED = Text("A room cannot be called “{name}”: for an opening, that word means the open air.")
NO_SUCH_ROOM = Text(
    "An opening of “{room}” leads to “{name}”, which is neither “outside” nor a room that it can reach.{hint}"
)
TO_ITSELF = Text("An opening of “{room}” leads back to the same room.")
TOO_MANY_ROOMS = Text("The study has {count} rooms; the limit is {limit}.")
TOO_MANY_JOINED = Text("More than {limit} openings lead to the room “{name}”.")
TOO_MANY_CHIMNEYS = Text("The study has {count} different chimneys; the limit is {limit}.")
NOT_GAS = Text("In a study the fuel is natural gas.")


def room_faults(study: Study) -> Iterator[Fault]:
    """A network's rooms may open to each other and to common ones; a common room, only to common ones."""
    if (count := len(study.rooms) + sum(len(network.rooms) for network in study.networks)) > MAX_ROOMS:
        yield Fault("too-large", ("rooms",), TOO_MANY_ROOMS.format(count=count, limit=MAX_ROOMS))
        return
    common = {room_key(room.name): room.name for room in study.rooms}
    leading_to: Counter[tuple[int | None, str]] = Counter()
    yield from _faults_of(study.rooms, {}, ())
    for index, network in enumerate(study.networks):
        if network.rooms:
            yield from _faults_of(network.rooms, common, ("networks", index))
    for owner, rooms in ((None, study.rooms), *enumerate(network.rooms for network in study.networks)):
        keys = (room_key(opening.to) for room in rooms for opening in room.openings or ())
        leading_to.update((None if key in common else owner, key) for key in keys if key != room_key(OUTSIDE))
    for (owner, key), count in leading_to.items():
        if count > MAX_JOINED:
            path = ("rooms",) if owner is None else ("networks", owner, "rooms")
            yield Fault("too-large", path, TOO_MANY_JOINED.format(limit=MAX_JOINED, name=common.get(key, key)))
    flues = (each.placement.flue for network in study.networks for each in network.appliances if each.placement)
    if (count := len({flue.chimney for flue in flues if flue and flue.chimney})) > MAX_CHIMNEYS:
        yield Fault("too-large", ("networks",), TOO_MANY_CHIMNEYS.format(count=count, limit=MAX_CHIMNEYS))


def flue_faults(placement: Placement) -> Iterator[Fault]:
    """With paths that start at the appliance."""
    if placement.flue and (chimney := placement.flue.chimney):
        path = ("placement", "flue", "chimney")
        if chimney.fuel != "natural-gas-h":
            yield Fault("unknown-choice", (*path, "fuel"), NOT_GAS)
        yield from (Fault(fault.code, path + fault.path, fault.cause) for fault in chimney_faults(chimney))


def _faults_of(rooms: Sequence[Room], common: dict[str, str], owner: Path) -> Iterator[Fault]:
    known, outside = dict(common), room_key(OUTSIDE)
    for index, room in enumerate(rooms):
        key, path = room_key(room.name), (*owner, "rooms", index, "name")
        if key == outside:
            yield Fault("not-unique", path, NAME_RESERVED.format(name=room.name))
        elif key in known:
            yield Fault("not-unique", path, NAME_TAKEN.format(name=room.name))
        known[key] = room.name
    for index, room in enumerate(rooms):
        for number, opening in enumerate(room.openings or ()):
            key, path = room_key(opening.to), (*owner, "rooms", index, "openings", number, "to")
            if key == room_key(room.name):
                yield Fault("unknown-room", path, TO_ITSELF.format(room=room.name))
            elif key != outside and key not in known:
                hint = did_you_mean(opening.to, [OUTSIDE, *known.values()])
                yield Fault("unknown-room", path, NO_SUCH_ROOM.format(room=room.name, name=opening.to, hint=hint))
