"""A chimney for one appliance: the input of `aerio tool chimney`, and of a flue whose system is a chimney."""

from collections.abc import Iterator
from typing import Annotated, Literal

from apps.engine.calculators.fields import AS_GROUPS, heading
from apps.engine.inputs import Fault, Record, described
from apps.engine.rounding import Beside
from apps.engine.text import Text

FUELS = {"natural-gas-h": Text("Natural gas H"), "pellets": Text("Wood pellets")}
MAX_CO2_PERCENT = {"natural-gas-h": 12.0, "pellets": 20.5}

ROUGHNESS = Text("Steel and plastic 1, clay 1.5, concrete 3, masonry 5.")
ZETA = Text("A sharp bend of 45° 0.4, and of 90° 1.6; a round one 0.3; a rain cap 1.0 to 1.5.")
WIND = Text("Where a ridge or a building overshadows the outlet: 25, or 40 within 20 km of the sea.")
LOADS = Text("The full load and the lowest, from the maker's data. The draught is negative where a fan gives pressure.")
POWER = Text("With no maker's data: a flow that is left blank is estimated from it.")
LOWEST = Text("With no maker's data: a third of the flow, at two thirds of the temperature in °C.")

RISES_TOO_FAR = Text("It rises {rise} m, which is more than its length of {length} m.")
NO_WALL = Text("The outer diameter is less than the bore.")
TOO_ROUGH = Text("The roughness is more than a quarter of the bore.")
OVER_THE_WHOLE = Text("The shares outdoors and in unheated rooms add up to more than 100 %.")
NO_FLOW = Text("Give the flue gas flow, or the heat input from which to estimate it.")
TOO_MUCH_CO2 = Text("This fuel gives at most {limit} % of CO₂.")


class Load(Record, frozen=True, kw_only=True):
    mass_flow_g_s: Annotated[float, described(Text("Flue gas flow"), "g/s", ge=0.01, le=1e5)] | None = None
    temperature_c: Annotated[float, described(Text("Flue temperature"), "°C", ge=20, le=700)]
    co2_percent: Annotated[float, described(Text.same("CO₂"), "%", ge=0.5, le=21)]
    draught_pa: Annotated[float, described(Text("Draught that the appliance needs"), "Pa", ge=-5000, le=1000)]
    air_supply_pa: Annotated[float, described(Text("Draught for the air supply"), "Pa", ge=0, le=1000)] = 4.0


class Duct(Record, frozen=True):
    bore_mm: Annotated[float, described(Text("Bore of the duct"), "mm", ge=30, le=3000)]
    outer_mm: Annotated[float, described(Text("Outer diameter"), "mm", ge=30, le=5000)]
    length_m: Annotated[float, described(Text("Length of the duct"), "m", ge=0.01, le=300)]
    rise_m: Annotated[float, described(Text("Rise of the duct"), "m", ge=-300, le=300)]
    roughness_mm: Annotated[float, described(Text("Roughness of the duct"), "mm", ge=0, le=50, help=ROUGHNESS)]
    wall_m2k_w: Annotated[float, described(Text("Thermal resistance of the wall"), "m²K/W", ge=0, le=10)]
    zeta: Annotated[float, described(Text("Σζ of the duct"), ge=0, le=100, help=ZETA)]


class Stack(Duct, frozen=True):
    outdoors_percent: Annotated[float, described(Text("Share outdoors"), "%", ge=0, le=100)] = 0.0
    unheated_percent: Annotated[float, described(Text("Share in unheated rooms"), "%", ge=0, le=100)] = 0.0


class Chimney(Record, frozen=True, kw_only=True):
    fuel: Annotated[Literal["natural-gas-h", "pellets"], described(Text("Fuel"), choices=FUELS)]
    loads: Annotated[tuple[Load, ...], described(Text("Loads"), min_length=1, max_length=4, help=LOADS), AS_GROUPS]
    power_kw: Annotated[float, described(Text("Heat input"), "kW", ge=0.1, le=1e5, help=POWER)] | None = None
    estimate_lowest: Annotated[bool, described(Text("Add an estimated lowest load"), help=LOWEST)] = False
    altitude_m: Annotated[float, described(Text("Altitude"), "m", ge=-100, le=4000), heading(Text("Surroundings"))]
    room_c: Annotated[float, described(Text("Temperature of the room"), "°C", ge=-15, le=50)] = 15.0
    wind_pa: Annotated[float, described(Text("Wind pressure"), "Pa", ge=0, le=500, help=WIND)] = 0.0
    safety_factor: Annotated[float, described(Text("Safety factor on the losses"), ge=1, le=5)] = 1.5
    wet: Annotated[bool, described(Text("The chimney works wet, with condensate")), heading(Text("The ducts"))]
    rated_wet: Annotated[bool, described(Text("The ducts are rated for wet use"))] | None = None
    rated_pa: Annotated[float, described(Text("Pressure for which the ducts are rated"), "Pa", ge=0, le=1e4)] | None = (
        None
    )
    connector: Annotated[Duct, described(Text("Connector"))]
    chimney: Annotated[Stack, described(Text("Chimney"))]

    @property
    def fan_pa(self) -> float:
        """The greatest pressure that the appliance gives; 0 if it needs draught."""
        return max(0.0, *(-load.draught_pa for load in self.loads))

    @property
    def has_both_loads(self) -> bool:
        return self.estimate_lowest or len(self.loads) > 1


def chimney_faults(given: Chimney) -> Iterator[Fault]:
    for name, duct in (("connector", given.connector), ("chimney", given.chimney)):
        if abs(duct.rise_m) > duct.length_m:
            cause = RISES_TOO_FAR.format(rise=Beside(abs(duct.rise_m), duct.length_m), length=duct.length_m)
            yield Fault("too-steep", (name, "rise_m"), cause)
        if duct.outer_mm < duct.bore_mm:
            yield Fault("out-of-range", (name, "outer_mm"), NO_WALL)
        if duct.roughness_mm > duct.bore_mm / 4:
            yield Fault("out-of-range", (name, "roughness_mm"), TOO_ROUGH)
    if given.chimney.outdoors_percent + given.chimney.unheated_percent > 100:
        yield Fault("out-of-range", ("chimney", "unheated_percent"), OVER_THE_WHOLE)
    for index, load in enumerate(given.loads):
        if load.mass_flow_g_s is None and given.power_kw is None:
            yield Fault("missing", ("loads", index, "mass_flow_g_s"), NO_FLOW)
        if load.co2_percent > (limit := MAX_CO2_PERCENT[given.fuel]):
            yield Fault("out-of-range", ("loads", index, "co2_percent"), TOO_MUCH_CO2.format(limit=limit))
