"""How pipe is joined, and where one material meets another."""

from apps.engine.catalogue import EXISTING, Catalogue

from .facts import Installation
from .model import Segment


def usual_joints(facts: Installation | None, pipe: str) -> str | None:
    """What the study says of this material's joints, or else of all joints."""
    return (facts.joints_by_pipe or {}).get(pipe, facts.joints) if facts else None


def joints_of(segment: Segment, usual: str | None, catalogue: Catalogue) -> str | None:
    """Its own joints; else the `usual` ones, if its material allows them; else the only ones that it allows."""
    material = catalogue.materials.get(segment.pipe)
    allowed = material.joints if material else ()
    if segment.joints or usual in allowed:
        return segment.joints or usual
    return allowed[0] if len(allowed) == 1 else None


def needs_transition(feeder: Segment | None, segment: Segment, catalogue: Catalogue) -> bool:
    """Medium and heavy steel are one family. What existing pipework is made of is not known."""
    if feeder is None or feeder.pipe == segment.pipe or EXISTING in (feeder.pipe, segment.pipe):
        return False
    return catalogue.materials[feeder.pipe].family != catalogue.materials[segment.pipe].family
