"""A catalogue valve. What its maker does not state stays empty."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal

import msgspec
import numpy as np

from apps.engine.inputs import Fault, Path, Record, described
from apps.engine.text import Text

from . import terms
from .demands import LIQUID_SHARE_OF_ALPHA, Service, Setting
from .medium import PHASES
from .nozzles import area_of

MOST_VALVES = 20_000

MediumName = Literal["steam", "gas", "liquid"]
MEDIA_OF_SERVICE: dict[Service, MediumName] = {
    "steam": "steam",
    "gas": "gas",
    "liquid": "liquid",
    "heater-water": "liquid",
    "two-phase": "liquid",
}
STAND_INS: dict[Service, tuple[tuple[str, float], ...]] = {
    "steam": (("kd_steam", 1), ("kd_gas", 1)),
    "gas": (("kd_gas", 1),),
    "liquid": (("kd_liquid", 1),),
    "heater-water": (("kd_liquid", 1), ("kd_gas", LIQUID_SHARE_OF_ALPHA), ("kd_steam", LIQUID_SHARE_OF_ALPHA)),
    "two-phase": (("kd_two_phase", 1), ("kd_liquid", 1)),
}
"""For each service, the coefficients that may serve it, best first, each with the share of it that counts."""

NO_BORE = Text("Give the bore or the flow area.")
BORE_AND_AREA = Text("A bore of {bore} mm has {expected:.0f} mm², not {area} mm². Correct one, or leave it out.")
NO_COEFFICIENT = Text("Give a discharge coefficient for one phase at least.")
RANGE_REVERSED = Text("The highest setting is below the lowest.")
TABLE_DISORDERED = Text("The steam table needs one capacity for each setting, and both must rise.")
_LIST = Text("Values parted by |, such as 1|2|3.")
_Positive = Annotated[float, msgspec.Meta(gt=0, le=1e8)]


class Valve(Record, frozen=True, kw_only=True):
    maker: Annotated[str, described(Text("Maker"), max_length=80)] = ""
    model: Annotated[str, described(Text("Model"), max_length=80)]
    size: Annotated[str, described(Text("Size", context="valves"), max_length=40)] = ""
    bore_mm: Annotated[float, described(Text("Bore", context="valves"), "mm", ge=0.1, le=2000)] | None = None
    area_mm2: Annotated[float, described(terms.AREA, "mm²", ge=0.01, le=4e6)] | None = None
    kd_steam: Annotated[float, described(Text("Kd, steam"), ge=0.001, le=1)] | None = None
    kd_gas: Annotated[float, described(Text("Kd, gas"), ge=0.001, le=1)] | None = None
    kd_liquid: Annotated[float, described(Text("Kd, liquid"), ge=0.001, le=1)] | None = None
    kd_two_phase: Annotated[float, described(Text("Kd, two-phase"), ge=0.001, le=1)] | None = None
    media: Annotated[tuple[MediumName, ...], described(Text("Media"), choices=PHASES, max_length=3)] = ()
    min_set_barg: Annotated[float, described(Text("Lowest setting, gauge"), "barg", ge=0)] | None = None
    max_set_barg: Annotated[float, described(Text("Highest setting, gauge"), "barg", gt=0)] | None = None
    overpressure: Annotated[float, described(Text("Rated overpressure"), ge=0, le=0.5)] | None = None
    price: Annotated[float, described(Text("Price"), "€", ge=0, le=1e7)] | None = None
    table_barg: Annotated[
        tuple[_Positive, ...], described(Text("Steam table: settings, gauge"), "barg", help=_LIST, max_length=100)
    ] = ()
    table_kg_h: Annotated[
        tuple[_Positive, ...], described(Text("Steam table: capacities"), "kg/h", help=_LIST, max_length=100)
    ] = ()
    generic: Annotated[bool, described(Text("A standard's size"))] = False

    @property
    def name(self) -> str:
        return " ".join(filter(None, (self.maker, self.model, self.size)))

    @property
    def flow_area_mm2(self) -> float:
        """Where both are given they differ only by rounding, and the smaller counts."""
        from_bore = area_of(self.bore_mm) if self.bore_mm else None
        return min(filter(None, (self.area_mm2, from_bore)))

    def table_capacity_kg_h(self, set_barg: float) -> float:
        """Straight lines between the maker's rows; beyond them, in proportion to the absolute relieving pressure."""
        nearest = min(max(set_barg, self.table_barg[0]), self.table_barg[-1])
        wanted, known = (Setting(barg, self.overpressure or 0).relieving_bara for barg in (set_barg, nearest))
        return float(np.interp(nearest, self.table_barg, self.table_kg_h)) * (wanted / known)

    def faults(self, path: Path = ()) -> Iterator[Fault]:
        """What no single field shows."""
        if not (self.bore_mm or self.area_mm2):
            yield Fault("missing", (*path, "bore_mm"), NO_BORE)
        if self.bore_mm and self.area_mm2 and not 0.9 < area_of(self.bore_mm) / self.area_mm2 < 1.1:
            cause = BORE_AND_AREA.format(bore=self.bore_mm, expected=area_of(self.bore_mm), area=self.area_mm2)
            yield Fault("bore-and-area", (*path, "area_mm2"), cause)
        if not (self.kd_steam or self.kd_gas or self.kd_liquid or self.kd_two_phase):
            yield Fault("missing", (*path, "kd_gas"), NO_COEFFICIENT)
        if self.max_set_barg and self.max_set_barg < (self.min_set_barg or 0):
            yield Fault("range-reversed", (*path, "max_set_barg"), RANGE_REVERSED)
        rising = all(low < high for values in (self.table_barg, self.table_kg_h) for low, high in pairwise(values))
        if len(self.table_barg) != len(self.table_kg_h) or not rising:
            yield Fault("table-disordered", (*path, "table_kg_h"), TABLE_DISORDERED)
