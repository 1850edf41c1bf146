from typing import Annotated

from apps.engine.inputs import Record, described
from apps.engine.text import Text

from .sources import REGULATION, Source


class Stage(Record, frozen=True):
    """One pressure test: strength or tightness."""

    pressure_mbar: Annotated[float, described(Text("Test pressure"), "mbar", gt=0, le=1e5)]
    settling_min: Annotated[float, described(Text("Settling time"), "min", ge=0, le=1e4)]
    duration_min: Annotated[float, described(Text("Duration"), "min", gt=0, le=1e4)]
    allowed_drop_mbar: Annotated[float, described(Text("Allowed drop"), "mbar", ge=0, le=1e3)] = 0.0
    resolution_mbar: Annotated[float, described(Text("Gauge resolution"), "mbar", gt=0, le=1e3)] | None = None


class Procedure(Record, frozen=True):
    """The pressure tests for supplies above one pressure and up to another."""

    above_mbar: Annotated[float, described(Text("Supply above"), "mbar", ge=0, le=1000)]
    up_to_mbar: Annotated[float, described(Text("Supply up to"), "mbar", gt=0, le=1000)]
    strength: Annotated[Stage, described(Text("Strength test"))]
    tightness: Annotated[Stage, described(Text("Tightness test"))]
    source: Source


GR_2003_PROCEDURES = (
    Procedure(
        above_mbar=0.0,
        up_to_mbar=100.0,
        strength=Stage(pressure_mbar=1000.0, settling_min=10.0, duration_min=10.0),
        tightness=Stage(pressure_mbar=110.0, settling_min=10.0, duration_min=10.0, resolution_mbar=0.1),
        source=REGULATION,
    ),
)
