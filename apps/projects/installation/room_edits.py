"""Changing the rooms of a draft. A room is known by its name, so whatever names it follows a change."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.engine.inputs import read
from apps.engine.inputs.reader import is_blank
from apps.engine.study.rooms import OUTSIDE, Opening, Room, room_key
from apps.web.refusals import Refused

Row = dict[str, Any]

NO_OPENINGS = "openings.none"
"""The fact that says that the list is empty. A cell of the list is such as `openings.0.area_cm2`."""

_CELL = re.compile(r"openings\.[0-9]{1,2}\.(to|area_cm2|level)")


def checked_fact(fact: str, typed: Any) -> Any:
    """The value as the study stores it, or None for a blank. Raises InputError."""
    if fact == NO_OPENINGS:
        return None if is_blank(typed) else read(bool, typed) or None
    if match := _CELL.fullmatch(fact):
        cell = match[1]
        return None if is_blank(typed) else read(Opening, {"to": OUTSIDE, "area_cm2": 0, cell: typed}).to_dict()[cell]
    return read(Room, {"name": "-", fact: typed}).to_dict().get(fact)


class RoomEditor:
    """The rooms of one network, or with none the common ones."""

    def __init__(self, document: Row, network: Row | None) -> None:
        self.document, self.network = document, network
        self.owner = document if network is None else network

    def find(self, name: str) -> Row | None:
        return next((room for room in _rows(self.owner, "rooms") if _same(room.get("name"), name)), None)

    def add(self, name: str) -> Row:
        name = checked_fact("name", name)
        self._require_free(name)
        room = {"name": name}
        self.owner["rooms"] = [*_rows(self.owner, "rooms"), room]
        return room

    def remove(self, room: Row) -> None:
        self.owner["rooms"] = [each for each in _rows(self.owner, "rooms") if each is not room]
        for other in self._rooms_in_reach():
            if isinstance(other.get("openings"), list):
                other["openings"] = [
                    each for each in _rows(other, "openings") if not _same(each.get("to"), room["name"])
                ]
        if not self.owner["rooms"]:
            del self.owner["rooms"]

    def make_common(self, room: Row) -> None:
        if any(self.find(str(opening.get("to"))) for opening in _rows(room, "openings")):
            raise Refused(_("A common room can open only to the outside, or to another common room."))
        self.owner["rooms"] = [each for each in _rows(self.owner, "rooms") if each is not room]
        RoomEditor(self.document, None).add(room["name"]).update(room)

    def write(self, room: Row, values: Mapping[str, Any]) -> None:
        """`values` are checked. What they do not name stays, such as the outline on a plan."""
        for fact, value in values.items():
            if fact == "name":
                self._rename(room, value)
            elif value is None:
                room.pop(fact, None)
            elif not fact.startswith("openings."):
                room[fact] = value
        if cells := {fact: value for fact, value in values.items() if fact.startswith("openings.")}:
            self._write_openings(room, cells)

    def add_openings(self, room: Row, openings: list[Opening]) -> None:
        listed = [*self.openings_of(room), *(each.to_dict() for each in openings)]
        checked_fact("openings", listed)
        room["openings"] = listed

    def openings_of(self, room: Row) -> list[Row]:
        """Until they are listed, the largest older `vent_cm2` stands for them."""
        if isinstance(room.get("openings"), list):
            return _rows(room, "openings")
        areas = [each.get("vent_cm2") for each in self._occupants(room) if each.get("location") != "outdoors"]
        largest = max((area for area in areas if isinstance(area, int | float)), default=None)
        return [] if largest is None else [{"to": OUTSIDE, "area_cm2": largest}]

    def add_room_of(self, placement: Row) -> None:
        name = placement.get("room")
        if placement.get("location") == "indoors" and isinstance(name, str) and self._is_free(name):
            self.add(name)

    def drop_if_unused(self, name: Any) -> None:
        """A room that has only a name goes when its last appliance leaves, so a slip of the pen leaves none behind."""
        room = self.find(name) if isinstance(name, str) else None
        if room and len(room) == 1 and all(each.get("location") == "outdoors" for each in self._occupants(room)):
            openings = (each for other in self._rooms_in_reach() for each in _rows(other, "openings"))
            if not any(_same(each.get("to"), name) for each in openings):
                self.remove(room)

    def _write_openings(self, room: Row, cells: Mapping[str, Any]) -> None:
        before = self.openings_of(room)
        rows = dict(enumerate(dict(each) for each in before))
        for fact, value in cells.items():
            if fact != NO_OPENINGS:
                _list, position, cell = fact.split(".")
                rows.setdefault(int(position), {"to": OUTSIDE})[cell] = value
        kept = [{key: value for key, value in row.items() if value is not None} for row in rows.values()]
        kept = [{"to": OUTSIDE} | row for row in kept if "area_cm2" in row]
        if any(
            self._is_free(row["to"]) or _same(row["to"], room["name"]) for row in kept if isinstance(row["to"], str)
        ):
            raise Refused(_("An opening must lead to the outside, or to another room."))
        if kept != before or isinstance(room.get("openings"), list):
            room["openings"] = kept
        if not kept and NO_OPENINGS in cells and not before:
            room.pop("openings", None)
            room.update({"openings": []} if cells[NO_OPENINGS] else {})

    def _rename(self, room: Row, name: str) -> None:
        old = room["name"]
        if not _same(name, old):
            self._require_free(name)
        for placement in list(self._occupants(room)):
            placement["room"] = name
        for opening in (each for other in self._rooms_in_reach() for each in _rows(other, "openings")):
            if _same(opening.get("to"), old):
                opening["to"] = name
        for segment in (each for network in self._networks() for each in _rows(network, "segments")):
            if isinstance(segment.get("rooms"), list):
                segment["rooms"] = [name if _same(each, old) else each for each in segment["rooms"]]
        room["name"] = name

    def _networks(self) -> list[Row]:
        return _rows(self.document, "networks") if self.network is None else [self.network]

    def _rooms_in_reach(self) -> list[Row]:
        return [room for owner in (self.document, *self._networks()) for room in _rows(owner, "rooms")]

    def _occupants(self, room: Row) -> Iterator[Row]:
        placements = (each.get("placement") for network in self._networks() for each in _rows(network, "appliances"))
        return (each for each in placements if isinstance(each, dict) and _same(each.get("room"), room["name"]))

    def _is_free(self, name: str) -> bool:
        return not _same(OUTSIDE, name) and not any(_same(room.get("name"), name) for room in self._rooms_in_reach())

    def _require_free(self, name: str) -> None:
        if not self._is_free(name):
            raise Refused(_("The name “%(name)s” is taken. Give this room another.") % {"name": name})


def _rows(owner: Row, key: str) -> list[Row]:
    """A draft may hold anything."""
    rows = owner.get(key)
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []


def _same(stored: Any, name: str) -> bool:
    return isinstance(stored, str) and room_key(stored) == room_key(name)
