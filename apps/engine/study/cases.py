"""What holds in one network: its facts, and the case by which its limits are looked up."""

import msgspec

from apps.engine.rules import Case

from .facts import Installation
from .model import Appliance, Network, Segment, Study

_NO_FACTS = Installation()


def facts_of(study: Study, network: Network) -> Installation:
    """The study's facts, with the network's own in their place."""
    shared, own = study.installation, network.installation
    if shared is None or own is None:
        return own or shared or _NO_FACTS
    given = {name: value for name, value in msgspec.structs.asdict(own).items() if value is not None}
    if own.support_spacing_m is None:
        given["support_spacing_by_dn"] = (shared.support_spacing_by_dn or {}) | (own.support_spacing_by_dn or {})
    else:
        given["support_spacing_by_dn"] = own.support_spacing_by_dn
    for name in ("answers", "amounts", "joints_by_pipe"):
        given[name] = (getattr(shared, name) or {}) | (getattr(own, name) or {}) or None
    if own.meter_size or own.meter_capacity_m3h:
        # The two describe one meter, so neither is inherited from another.
        given |= {"meter_size": own.meter_size, "meter_capacity_m3h": own.meter_capacity_m3h}
    return msgspec.structs.replace(shared, **given)


def case_of(study: Study, network: Network, supply_mbar: float | None = None) -> Case:
    """`supply_mbar` is the pressure of a zone after a regulator."""
    uses = (facts.building_use for facts in (network.installation, study.installation) if facts)
    return {"supply_mbar": supply_mbar or network.supply_mbar, "building_use": next(filter(None, uses), None)}


def location_of(segment: Segment) -> str | None:
    """Pipe in a room is indoors. Unless the study says otherwise, so is pipe in a wall, and buried pipe is not."""
    if segment.rooms:
        return "indoors"
    return segment.location or {"embedded": "indoors", "buried": "outdoors"}.get(segment.laying or "")


def locations_of(network: Network) -> list[str | None]:
    """Of each segment. Whatever the study says of it, the pipe to an appliance that stands indoors comes indoors."""
    locations = list(map(location_of, network.segments))
    for index, appliance in zip(network.tree.feeder, network.appliances, strict=True):
        if stands_indoors(appliance):
            locations[index] = "indoors"
    return locations


def stands_indoors(appliance: Appliance) -> bool:
    placement = appliance.placement
    return placement is not None and (placement.location or (placement.room and "indoors")) == "indoors"
