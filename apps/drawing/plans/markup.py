"""A floor's scene as SVG."""

from collections.abc import Mapping, Sequence
from html import escape

from apps.engine.routes.geometry import XYZ

from .. import svg
from ..geometry import Box
from ..scene import Drawing
from .scene import FloorScene

ROOM = "#0f5c8c"


def parts(scene: FloorScene, marks: Mapping[str, str] | None = None) -> list[str]:
    """One element for each. They belong in a group that has the attributes of PEN."""
    rooms = [
        f'<path class="outline" d="M{"L".join(f"{x:.1f} {y:.1f}" for x, y in room)}Z" stroke="{ROOM}" '
        f'stroke-dasharray="8 3 2 3" fill="{ROOM}" fill-opacity=".05"/>'
        for room in scene.rooms
    ]
    flues = [
        f'<g class="flue"><path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{svg.INK}" stroke-width="6"/>'
        f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{svg.PAPER}" stroke-width="3.6"/></g>'
        for (x1, y1), (x2, y2) in scene.flues
    ]
    # The architect's lines pass under the labels, which are placed with no knowledge of them.
    boxes = (part.label.box for part in scene.parts if part.label)
    backing = "".join(
        f"M{box.left:.0f} {box.top:.0f}h{box.width:.0f}v{box.height:.0f}H{box.left:.0f}Z" for box in boxes
    )
    cleared = [f'<path class="backing" d="{backing}" fill="{svg.PAPER}" fill-opacity=".85"/>'] if backing else []
    # A later pipe's halo would cut into an earlier one's riser, so what has no run comes last.
    ordered = sorted(scene.parts, key=lambda part: (part.run is None, part.kind != "node"))
    return [*rooms, *cleared, *flues, *svg.parts(Drawing("", "en", ordered, Box(0, 0, 0, 0)), marks)]


def underlay(scene: FloorScene, address: str | None, within: Box) -> str:
    """The plan's picture, or else a grid of metres."""
    if address and (box := scene.plan_box):
        return (
            f'<image x="{box.left:.2f}" y="{box.top:.2f}" width="{box.width:.2f}" height="{box.height:.2f}" '
            f'preserveAspectRatio="none" href="{escape(address)}"/>'
        )
    step = scene.scale * (1 + int(max(within.width, within.height) / scene.scale) // 200)
    across = (
        f"M{at * step:.1f} {within.top:.1f}V{within.bottom:.1f}" for at in _steps(within.left, within.right, step)
    )
    down = (f"M{within.left:.1f} {at * step:.1f}H{within.right:.1f}" for at in _steps(within.top, within.bottom, step))
    return f'<path d="{"".join([*across, *down])}" fill="none" stroke="#dde2e8" stroke-width=".8"/>'


def floor_svg(
    scene: FloorScene, address: str | None, marks: Mapping[str, str], earlier: Sequence[Sequence[XYZ]]
) -> str:
    """For a page: the pipes, and as much of the plan as surrounds them. `earlier` is where moved pipes were."""
    assert scene.bounds
    lines = [[scene.at(at) for at in line] for line in earlier]
    box = Box.enclosing([scene.bounds, *((*at, *at) for line in lines for at in line)], 2 * scene.scale)
    path = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line) for line in lines)
    was = f'<path class="earlier" d="{path}" stroke="{ROOM}" stroke-width="3" stroke-dasharray="2 4"/>' if path else ""
    content = f"{underlay(scene, address, box)}<g {svg.PEN}>{''.join(parts(scene, marks))}{was}</g>"
    return svg.frame(box, scene.floor.name, content)


def _steps(start: float, end: float, step: float) -> range:
    return range(-int(-start // step), int(end // step) + 1)
