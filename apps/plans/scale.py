"""A plan's scale, from a length that the engineer knows."""

import math
from typing import NamedTuple

from apps.editor.edits.plan.floors import TOO_CLOSE, require_plausible
from apps.engine.inputs import refusal
from apps.engine.text import Text

NO_SECOND = Text("A scan or a photo may be stretched. Measure a second known length, across the first.")
NOT_ACROSS = Text("The second length must lie across the first, at 60° or more.")
STRETCHED = Text(
    "By the first length, the second would be {measured:.2f} m, not {given} m. Check both. If they are right, the "
    "picture is stretched: send a flat scan, or the architect's file."
)
OUTSIDE = Text("The points must lie on the picture.")
STRETCH = 0.02


class Known(NamedTuple):
    """Two pixels of a picture, and the metres between them."""

    ends: tuple[float, float, float, float]
    metres: float

    @property
    def line(self) -> complex:
        return complex(*self.ends[2:]) - complex(*self.ends[:2])


def metres_per_pixel(size: tuple[int, int], first: Known, second: Known | None, scanned: bool) -> float:
    for known, field in ((first, "length"), (second, "second_length")):
        if known and not all(-1 <= at <= most + 1 for at, most in zip(known.ends, size * 2, strict=True)):
            raise refusal("out-of-range", OUTSIDE, field)
        # A click is a pixel or two off, which must stay within a percent or two.
        if known and abs(known.line) < max(size) / 20:
            raise refusal("too-close", TOO_CLOSE, field)
    scale = first.metres / abs(first.line)
    require_plausible(scale * size[0])
    if second is None:
        if scanned:
            raise refusal("missing", NO_SECOND, "second_length")
        return scale
    turn = second.line / first.line
    if scanned and abs(turn.real) / abs(turn) > math.cos(math.radians(60)):
        raise refusal("not-across", NOT_ACROSS, "second_length")
    if abs((measured := scale * abs(second.line)) / second.metres - 1) > STRETCH:
        raise refusal("stretched", STRETCHED.format(measured=measured, given=second.metres), "second_length")
    return (first.metres + second.metres) / (abs(first.line) + abs(second.line))
