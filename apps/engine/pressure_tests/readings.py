from typing import Annotated, Literal

import msgspec

from apps.engine.inputs import Record, described
from apps.engine.text import Text

StageName = Literal["strength", "tightness"]

STAGES: dict[StageName, Text] = {"strength": Text("Strength test"), "tightness": Text("Tightness test")}
MEDIA = {"air": Text("Air"), "inert": Text("Inert gas")}
_NEVER_OXYGEN = Text("Never oxygen.")
_RESOLUTION = Text("The smallest change that the gauge shows.")

Pressure = Annotated[float, msgspec.Meta(ge=0, le=1e5)]
Minutes = Annotated[float, msgspec.Meta(ge=0, le=1e4)]
Temperature = Annotated[float, msgspec.Meta(ge=-40, le=80)]


class Readings(Record, frozen=True):
    """What the installer read. Pressures are gauge pressures, and the start is the end of the settling time."""

    medium: Annotated[Literal["air", "inert"], described(Text("Test medium"), choices=MEDIA, help=_NEVER_OXYGEN)]
    resolution_mbar: Annotated[float, described(Text("Gauge resolution"), "mbar", help=_RESOLUTION, gt=0, le=1e4)]
    settling_min: Annotated[Minutes, described(Text("Settling time"), "min")]
    start_mbar: Annotated[Pressure, described(Text("Pressure at the start"), "mbar")]
    duration_min: Annotated[Minutes, described(Text("Duration"), "min")]
    end_mbar: Annotated[Pressure, described(Text("Pressure at the end"), "mbar")]
    start_c: Annotated[Temperature, described(Text("Temperature at the start"), "°C")] | None = None
    end_c: Annotated[Temperature, described(Text("Temperature at the end"), "°C")] | None = None
