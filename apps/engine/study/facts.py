"""What a study says beyond its pipe sizes. Every field is optional: None means "not given", never "no"."""

from typing import Annotated, Literal

import msgspec

from apps.engine.catalogue import JOINTS as JOINTS
from apps.engine.catalogue import LAYINGS as LAYINGS
from apps.engine.catalogue import Joints as Joints
from apps.engine.catalogue import Laying as Laying
from apps.engine.inputs import Record, described
from apps.engine.inputs.records import description_of as description_of
from apps.engine.rules.conditions import BUILDING_USES, BuildingUse, Code, Location
from apps.engine.rules.conditions import LOCATIONS as LOCATIONS
from apps.engine.rules.installation_figures import CLEARANCES, METER_SIZES
from apps.engine.text import Text

from .rooms import Flue

MeterSize = Literal["G1.6", "G2.5", "G4", "G6", "G10", "G16", "G25", "G40", "G65", "G100"]
Letter = Literal["A", "B", "C", "D", "E", "F", "G", "H", "I", "L", "M", "N", "O"]

CONNECTIONS = {"rigid": Text("Rigid pipe"), "hose": Text("Flexible hose")}

Avoidable = Literal["A", "B", "C", "D", "E", "F", "G", "H", "I", "M", "N", "O"]
"""Every façade stands on the ground, so L always has a distance."""

Distance = Annotated[float, msgspec.Meta(ge=0, le=1000)]
Spacing = Annotated[float, msgspec.Meta(gt=0, le=100)]
Amount = Annotated[float, msgspec.Meta(ge=-1e9, le=1e9)]
Words = Annotated[str, msgspec.Meta(max_length=200)]
Statement = Annotated[str, msgspec.Meta(max_length=1000)]


class Installation(Record, frozen=True):
    """A study's facts hold for all its networks. A network's own replace them, field by field."""

    meter_valve: Annotated[bool, described(Text("A shut-off valve follows the meter"))] | None = None
    appliance_valves: Annotated[bool, described(Text("A shut-off valve precedes each appliance"))] | None = None

    meter_place: Annotated[Words, described(Text("Place of the meter"))] | None = None
    meter_dry: Annotated[bool, described(Text("The place is dry"))] | None = None
    meter_ventilated: Annotated[bool, described(Text("The place is ventilated"))] | None = None
    meter_accessible: Annotated[bool, described(Text("The meter is easy to reach"))] | None = None
    meter_hot: Annotated[bool, described(Text("The meter is exposed to heat"))] | None = None
    meter_in_stairwell: Annotated[bool, described(Text("The meter is in a stairwell"))] | None = None
    dwelling: Annotated[bool, described(Text("The building is a dwelling"))] | None = None
    building_height_m: Annotated[float, described(Text("Height of the building"), "m", gt=0, le=1000)] | None = None
    building_area_m2: Annotated[float, described(Text("Floor area of the building"), "m²", gt=0, le=1e6)] | None = None
    meter_blocks_escape: Annotated[bool, described(Text("The meter obstructs an escape route"))] | None = None
    meter_among_flammables: Annotated[bool, described(Text("Flammables are stored by the meter"))] | None = None
    meter_cabinet_min: (
        Annotated[
            float,
            described(
                Text("Fire rating of the non-combustible cabinet"),
                "min",
                ge=0,
                le=1000,
                help=Text("0 if there is none."),
            ),
        ]
        | None
    ) = None
    meter_size: (
        Annotated[
            MeterSize,
            described(
                Text("Meter size"),
                choices={size: Text.same(size) for size in METER_SIZES},
                help=Text("Left blank, the smallest that suffices."),
            ),
        ]
        | None
    ) = None
    meter_capacity_m3h: (
        Annotated[
            float,
            described(
                Text("Greatest flow of the meter"),
                "m³/h",
                gt=0,
                le=1e7,
                help=Text("For a meter larger than those listed."),
            ),
        ]
        | None
    ) = None

    ce_marked: Annotated[bool, described(Text("Every appliance has the CE mark"))] | None = None
    rating_plates: Annotated[bool, described(Text("Every appliance has a rating plate"))] | None = None

    joints: Annotated[Joints, described(Text("Pipe joints"), choices=JOINTS)] | None = None
    near_water: Annotated[bool, described(Text("The pipes run by water pipes"))] | None = None
    water_distance_cm: (
        Annotated[float, described(Text("Least distance from water pipes"), "cm", ge=0, le=1e4)] | None
    ) = None
    near_electric: Annotated[bool, described(Text("The pipes run by electric lines"))] | None = None
    electric_distance_cm: (
        Annotated[float, described(Text("Least distance from electric lines"), "cm", ge=0, le=1e4)] | None
    ) = None
    earthed: Annotated[bool, described(Text("The pipes are earthed"))] | None = None
    embedded: Annotated[bool, described(Text("Some pipe is embedded"))] | None = None
    embedded_in_wet_rooms: Annotated[bool, described(Text("Pipe is embedded in a wet room"))] | None = None
    corrosion_protected: (
        Annotated[bool, described(Text("Embedded or buried pipe is protected against corrosion"))] | None
    ) = None
    painted_yellow: Annotated[bool, described(Text("Visible pipe is yellow (RAL 1012)"))] | None = None
    pe_buried: Annotated[bool, described(Text("All PE pipe is buried"))] | None = None

    crosses_walls: Annotated[bool, described(Text("The pipes cross walls or floors"))] | None = None
    sleeved: Annotated[bool, described(Text("Every crossing has a sleeve"))] | None = None
    joints_in_sleeves: Annotated[bool, described(Text("A joint lies inside a sleeve"))] | None = None
    sleeve_gap_mm: Annotated[float, described(Text("Gap between pipe and sleeve"), "mm", ge=0, le=500)] | None = None
    large_sleeve_gap_mm: Annotated[float, described(Text("Gap around large pipes"), "mm", ge=0, le=500)] | None = None

    supports_fire_resistant: Annotated[bool, described(Text("The supports are fire-resistant"))] | None = None
    support_spacing_m: Annotated[Spacing, described(Text("Greatest distance between supports"), "m")] | None = None
    support_spacing_by_dn: (
        Annotated[
            dict[Annotated[int, msgspec.Meta(gt=0, le=1000)], Spacing],
            described(Text("Distance between supports, where a size differs"), "m", max_length=30),
        ]
        | None
    ) = None

    extinguishers: (
        Annotated[int, described(Text("Dry-powder extinguishers in each room that uses gas"), ge=0, le=1000)] | None
    ) = None
    extinguisher_kg: Annotated[float, described(Text("Charge of each extinguisher"), "kg", gt=0, le=1000)] | None = None

    building_use: Annotated[BuildingUse, described(Text("Use of the building"), choices=BUILDING_USES)] | None = None
    answers: (
        Annotated[dict[Code, bool], described(Text("Answers to the rule set's questions"), max_length=200)] | None
    ) = None
    amounts: (
        Annotated[dict[Code, Amount], described(Text("Figures that the rule set asks for"), max_length=200)] | None
    ) = None

    joints_by_pipe: (
        Annotated[
            dict[Code, Annotated[Joints, described(Text("Joints"), choices=JOINTS)]],
            described(Text("Joints, where a material differs"), max_length=30),
        ]
        | None
    ) = None
    burial_depth_m: Annotated[float, described(Text("Least depth of buried pipe"), "m", gt=0, le=10)] | None = None
    warning_tape: Annotated[bool, described(Text("Buried pipe has a warning tape"))] | None = None

    meter_outdoors: Annotated[bool, described(Text("The meter is outdoors"))] | None = None
    supports_as_specified: (
        Annotated[bool, described(Text("The supports are spaced as the report specifies for each size"))] | None
    ) = None


class Placement(Record, frozen=True):
    """Where one appliance stands and how it is joined. For identical units, the least distances among them."""

    room: Annotated[Words, described(Text("Room"))] | None = None
    location: Annotated[Location, described(Text("Location"), choices=LOCATIONS)] | None = None
    vent_cm2: Annotated[float, described(Text("Free area of the vent"), "cm²", ge=0, le=1e6)] | None = None
    air_provision: Annotated[Statement, described(Text("Provision of combustion air"))] | None = None
    flue_provision: Annotated[Statement, described(Text("Removal of the flue gas"))] | None = None
    connection: Annotated[Literal["rigid", "hose"], described(Text("Connection"), choices=CONNECTIONS)] | None = None
    hose_m: Annotated[float, described(Text("Length of the hose"), "m", gt=0, le=100)] | None = None
    terminal_m: Annotated[
        dict[Letter, Distance], described(Text("Distances of the flue terminal"), "m", choices=CLEARANCES)
    ] = {}
    terminal_absent: Annotated[
        tuple[Avoidable, ...], described(Text("Not on this façade"), choices=CLEARANCES, max_length=13)
    ] = ()
    flue: Annotated[Flue, described(Text("Flue"))] | None = None
