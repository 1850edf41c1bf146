"""Regulators and devices. A rating that is None was not given."""

from typing import Annotated, Literal

import msgspec

from apps.engine.inputs import Record, described
from apps.engine.text import Text

DeviceKind = Literal[
    "solenoid-valve", "filter", "sub-meter", "excess-flow-valve", "seismic-valve", "other",
    "insulating-joint", "flexible-joint", "gauge", "union", "flange", "transition", "building-entry",
]  # fmt: skip

DEVICE_KINDS = {
    "solenoid-valve": Text("Solenoid valve"),
    "filter": Text("Filter", context="device"),
    "sub-meter": Text("Sub-meter"),
    "excess-flow-valve": Text("Excess flow valve"),
    "seismic-valve": Text("Seismic valve"),
    "other": Text("Other device"),
    "insulating-joint": Text("Insulating joint"),
    "flexible-joint": Text("Flexible joint"),
    "gauge": Text("Pressure gauge"),
    "union": Text("Union"),
    "flange": Text("Flange"),
    "transition": Text("Transition between materials"),
    "building-entry": Text("Entry into the building"),
}

WITH_LOSS = frozenset({"solenoid-valve", "filter", "sub-meter", "excess-flow-valve", "seismic-valve", "other"})
"""The kinds whose loss must be given. The others have none unless it is."""

RATED_POINT = ("rated_flow_m3h", "rated_dp_mbar", "rated_density_kg_m3")

Vent = Literal["outdoors", "none", "indoors"]
VENTS = {
    "outdoors": Text("To the open air"),
    "none": Text("Needs no vent, by its maker"),
    "indoors": Text("Into the building"),
}

RowId = Annotated[str, msgspec.Meta(min_length=1, max_length=200)]
Model = Annotated[str, described(Text("Maker and model"), min_length=1, max_length=200)]
MaxFlow = Annotated[float, described(Text("Greatest flow"), "m³/h", gt=0, le=1e5)]
MaxPressure = Annotated[float, described(Text("Highest pressure"), "mbar", gt=0, le=1e6)]


class Regulator(Record, frozen=True):
    """It starts a pressure zone at its node."""

    node: Annotated[str, described(Text("Node"), min_length=1, max_length=200)]
    outlet_mbar: Annotated[float, described(Text("Outlet pressure"), "mbar", gt=0, le=1e6)]
    min_inlet_mbar: Annotated[float, described(Text("Lowest inlet pressure"), "mbar", ge=0, le=1e6)] | None = None
    max_inlet_mbar: Annotated[float, described(Text("Highest inlet pressure"), "mbar", gt=0, le=1e6)] | None = None
    max_flow_m3h: MaxFlow | None = None
    name: Model | None = None
    vent: Annotated[Vent, described(Text("Vents"), choices=VENTS)] | None = None
    safety_shut_off: Annotated[bool, described(Text("Safety shut-off"))] | None = None
    id: RowId | None = None


class Device(Record, frozen=True):
    """Its loss follows from `kv`, or from one point of the maker's curve."""

    kind: Annotated[DeviceKind, described(Text("Kind"), choices=DEVICE_KINDS)]
    name: Model | None = None
    kv: Annotated[float, described(Text.same("Kv"), "m³/h", ge=1e-3, le=1e6)] | None = None
    rated_flow_m3h: Annotated[float, described(Text("Flow at the maker's point"), "m³/h", ge=1e-3, le=1e5)] | None = (
        None
    )
    rated_dp_mbar: Annotated[float, described(Text("Drop at the maker's point"), "mbar", gt=0, le=1e4)] | None = None
    rated_density_kg_m3: (
        Annotated[float, described(Text("Density at the maker's point"), "kg/m³", ge=0.05, le=10)] | None
    ) = None
    max_flow_m3h: MaxFlow | None = None
    max_mbar: MaxPressure | None = None
    id: RowId | None = None

    @property
    def resistance(self) -> float | None:
        """k in Δp = k ρ Q² / s, with Δp in mbar, ρ in kg/m³ and Q in m³/h. None if no loss is given.

        Kv is the flow of water that loses 1 bar, so k = 1 / Kv². From the maker's point, k = Δp / (ρ Q²).
        """
        if self.kv:
            return 1 / self.kv**2
        if self.rated_flow_m3h and self.rated_dp_mbar and self.rated_density_kg_m3:
            return self.rated_dp_mbar / (self.rated_density_kg_m3 * self.rated_flow_m3h**2)
        return None
