"""The architect's drawing with the gas layers added. It loads no Django, since it runs in a child process."""

import io
from collections.abc import Sequence
from typing import NamedTuple

from apps.drawing.dxf import zoom_to
from apps.drawing.geometry import Box
from apps.drawing.plans.dxf_layers import add_floor
from apps.drawing.plans.scene import FloorScene

from .reading.files import as_damaged


class Placement(NamedTuple):
    scene: FloorScene
    to_file: Sequence[float]
    size: tuple[int, int]
    suffix: str


def with_gas_layers(content: bytes, kind: str, placements: Sequence[Placement]) -> bytes:
    """A DWG comes back as a DXF."""
    from .reading.documents import open_drawing  # It loads ezdxf, which no web worker needs.

    with as_damaged(kind):
        document = open_drawing(content, kind)
        corners = [corner for each in placements for corner in add_floor(document, *each)]
        zoom_to(document, Box.enclosing((*corner, *corner) for corner in corners))
        stream = io.StringIO()
        document.write(stream)
        return bytes(document.encode(stream.getvalue()))
