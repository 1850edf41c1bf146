"""How a segment's pipe is joined."""

from apps.engine.catalogue import Catalogue

from .model import Segment


def joints_of(segment: Segment, usual: str | None, catalogue: Catalogue) -> str | None:
    """Its own joints; else the `usual` ones of its network, if its material allows them; else the only ones that do."""
    material = catalogue.materials.get(segment.pipe)
    allowed = material.joints if material else ()
    if segment.joints or usual in allowed:
        return segment.joints or usual
    return allowed[0] if len(allowed) == 1 else None
