"""Where in a study a point is pinned."""

import json
from collections.abc import Iterator
from dataclasses import astuple, dataclass

from apps.engine.catalogue import CATALOGUE, Catalogue
from apps.engine.inputs import Path, refusal
from apps.engine.study import Appliance, Network, Segment, Study
from apps.engine.text import Text

WHOLE = Text("The whole study")
SEGMENT = Text("Segment {name}")
APPLIANCE = Text("{kind} at node {node}")
NO_SUCH_PLACE = Text("The submitted study has no such place.")

Part = Segment | Appliance


@dataclass(frozen=True)
class Place:
    network_id: str = ""
    segment_id: str = ""
    appliance_id: str = ""

    @property
    def key(self) -> str:
        """As one value of a form's field. An id may hold any character."""
        return json.dumps(astuple(self))


WHOLE_STUDY = Place()


def name_of(part: Part, catalogue: Catalogue = CATALOGUE) -> Text:
    if isinstance(part, Segment):
        return SEGMENT.format(name=part.name)
    return APPLIANCE.format(kind=catalogue.kind_labels.get(part.kind, part.kind), node=part.node)


def place_of(network: Network, part: Part | None = None) -> Place:
    if isinstance(part, Segment):
        return Place(network.id or "", segment_id=part.id or "")
    return Place(network.id or "", appliance_id=part.id or "" if part else "")


def part_at(network: Network, path: Path) -> Part | None:
    """The segment or appliance that a finding's path leads into."""
    match path:
        case ("segments", int(index), *_):
            return network.segments[index]
        case ("appliances", int(index), *_):
            return network.appliances[index]
    return None


def parts_of(network: Network, catalogue: Catalogue = CATALOGUE) -> Iterator[tuple[Place, Text]]:
    parts: tuple[Part, ...] = (*network.segments, *network.appliances)
    return ((place_of(network, part), name_of(part, catalogue)) for part in parts)


def describe(study: Study, place: Place) -> Text:
    if place == WHOLE_STUDY:
        return WHOLE
    for network in (each for each in study.networks if each.id == place.network_id):
        if place == place_of(network):
            return Text.same(network.name)
        if name := dict(parts_of(network, study.catalogue)).get(place):
            return Text.join([Text.same(network.name), name], " · ")
    raise refusal("no-such-place", NO_SUCH_PLACE, "place")
