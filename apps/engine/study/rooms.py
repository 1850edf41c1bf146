"""Rooms, their openings, and flues. None means "not given", never "no"."""

from functools import lru_cache
from typing import Annotated, Literal

from apps.engine.inputs import Record, described
from apps.engine.rules.conditions import ROOM_USES, RoomUse
from apps.engine.text import Text, lookalike

from .chimney import Chimney
from .floors import Outline, Spot

OUTSIDE, THE_OUTSIDE = "outside", Text("The outside")

LEVELS = {"low": Text("Low", context="opening"), "high": Text("High", context="opening")}
FLUE_SYSTEMS = {
    "maker": Text("The maker's own flue"),
    "chimney": Text("Chimney"),
    "hood": Text("Hood"),
    "shared": Text("Shared chimney"),
    "none": Text("No flue"),
}
OUTLETS = {"wall": Text("In a wall"), "roof": Text("On the roof")}


@lru_cache(maxsize=4096)
def room_key(name: str) -> str:
    """A room is known by its name whatever the case and the accents."""
    return lookalike(name)


class Opening(Record, frozen=True):
    """A permanent one. `to` is OUTSIDE or the name of another room."""

    to: Annotated[str, described(Text("Leads to"), min_length=1, max_length=200)]
    area_cm2: Annotated[float, described(Text("Free area"), "cm²", ge=0, le=1e6)]
    level: Annotated[Literal["low", "high"], described(Text("Level", context="opening"), choices=LEVELS)] | None = None
    at: Spot | None = None
    """On the plan."""


class Room(Record, frozen=True):
    name: Annotated[str, described(Text("Name"), min_length=1, max_length=200)]
    use: Annotated[RoomUse, described(Text("Use of the room"), choices=ROOM_USES)] | None = None
    volume_m3: Annotated[float, described(Text("Volume"), "m³", gt=0, le=1e6)] | None = None
    opens_outside: Annotated[bool, described(Text("It has a door or an opening window to the outside"))] | None = None
    openings: Annotated[tuple[Opening, ...], described(Text("Permanent openings"), max_length=20)] | None = None
    """Empty means none."""
    extractor: Annotated[bool, described(Text("It has an extractor"))] | None = None
    interlock: Annotated[bool, described(Text("Gas flows only while the extractor runs"))] | None = None
    lockout: Annotated[bool, described(Text("An open-flued appliance and the extractor never run together"))] | None = (
        None
    )
    fan_supply: Annotated[bool, described(Text("A fan supplies the air"))] | None = None
    fire_rating_min: Annotated[float, described(Text("Fire rating"), "min", ge=0, le=1000)] | None = None
    detector: Annotated[bool, described(Text("It has a gas detector"))] | None = None
    outline: Outline | None = None


class Flue(Record, frozen=True):
    system: (
        Annotated[
            Literal["maker", "chimney", "hood", "shared", "none"], described(Text("Flue system"), choices=FLUE_SYSTEMS)
        ]
        | None
    ) = None
    outlet: Annotated[Literal["wall", "roof"], described(Text("Flue outlet"), choices=OUTLETS)] | None = None
    length_m: Annotated[float, described(Text("Equivalent length of the flue"), "m", ge=0, le=1000)] | None = None
    max_length_m: Annotated[float, described(Text("The maker's greatest length"), "m", gt=0, le=1000)] | None = None
    condensing: Annotated[bool, described(Text("The appliance condenses"))] | None = None
    drain: Annotated[bool, described(Text("It has a condensate drain"))] | None = None
    bore_mm: Annotated[float, described(Text("Diameter of the flue"), "mm", ge=30, le=3000)] | None = None
    """Of a maker's flue, for the drawing and the bill of materials. A chimney has its own."""
    above_roof_m: Annotated[float, described(Text("Height of the outlet above the roof"), "m", ge=0, le=100)] | None = (
        None
    )
    near_edge: Annotated[bool, described(Text("An edge of a building is near the outlet"))] | None = None
    above_edge_m: (
        Annotated[float, described(Text("Height of the outlet above that edge"), "m", ge=-100, le=100)] | None
    ) = None
    chimney: Annotated[Chimney, described(Text("Chimney calculation"))] | None = None
