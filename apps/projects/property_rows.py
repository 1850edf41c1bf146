"""Keeps one Property row for each copy of each network in the draft."""

from collections import defaultdict
from operator import itemgetter
from typing import Any

from apps.engine.inputs import InputError, read, refusal
from apps.engine.text import Text

from .models import Project, Property

MOST_PROPERTIES = 2000
MOST_COPIES = 1000

TOO_MANY = Text("A project can have up to {limit} properties; this one has {count}.")

Places = dict[tuple[str, int], str]
"""Each property's name, by its network's id and its copy."""


def places_in(document: dict[str, Any]) -> Places:
    if (count := sum(map(_copies, document["networks"]))) > MOST_PROPERTIES:
        raise refusal("too-many", TOO_MANY.format(limit=MOST_PROPERTIES, count=count), "networks")
    return {(each["id"], copy): name for each in document["networks"] for copy, name in enumerate(property_names(each))}


def property_names(network: dict[str, Any]) -> list[str]:
    """The names that the network gives, and its own name with a number for the rest."""
    copies, name = _copies(network), str(network.get("name") or "").strip()[:190]
    given = network["properties"] if isinstance(network.get("properties"), list) else []
    names = [str(each or "").strip()[:200] for each in given] + [""] * copies
    return [names[copy] or (f"{name} ({copy + 1})" if copies > 1 else name) for copy in range(copies)]


def match_properties(project: Project, places: Places) -> None:
    # Those that were in the draft come first, so that a row from long ago never takes a present one's place.
    rows = sorted(project.properties.all(), key=lambda row: row.order is None)
    paired, before = _pair(rows, places), {row: _standing(row) for row in rows}
    new = [Property(project=project) for _ in range(len(places) - len(paired))]
    spare = iter(new)
    for row in rows:
        row.order = None
    for order, (place, name) in enumerate(places.items()):
        row = paired.get(place) or next(spare)
        row.network_id, row.copy, row.order, row.name = *place, order, name
    Property.objects.bulk_create(new)
    changed = [row for row in rows if _standing(row) != before[row]]
    Property.objects.bulk_update(changed, ["network_id", "copy", "order", "name"], batch_size=200)


def _standing(row: Property) -> tuple[object, ...]:
    return row.network_id, row.copy, row.order, row.name


def _pair(rows: list[Property], places: Places) -> dict[tuple[str, int], Property]:
    """A consumer follows their property's name when it moves, and its place when it is renamed."""
    present = [row for row in rows if row.order is not None]
    # Each pass compares some of (network, copy, name). A row that had left the draft returns only by name.
    passes = (
        (rows, itemgetter(0, 1, 2)),
        (rows, itemgetter(0, 2)),
        (present, itemgetter(2)),
        (present, itemgetter(0, 1)),
    )
    paired: dict[tuple[str, int], Property] = {}
    for candidates, key in passes:
        taken, free = set(paired.values()), defaultdict(list)
        for row in candidates:
            if row not in taken:
                free[key((row.network_id, row.copy, row.name))].append(row)
        for place, name in places.items():
            if place not in paired and (alike := free[key((*place, name))]):
                paired[place] = alike.pop(0)
    return paired


def _copies(network: dict[str, Any]) -> int:
    """One, while what was typed is no number of copies: the study's own checks say so."""
    typed = network.get("copies", 1)
    try:
        copies = typed if type(typed) is int else read(int, typed)
    except InputError:
        return 1
    return copies if 1 <= copies <= MOST_COPIES else 1
