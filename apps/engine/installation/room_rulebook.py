"""The rules of rooms, combustion air and flues in words. A demand in doubled braces is first filled with its case."""

from dataclasses import replace
from functools import partial
from typing import Any

from apps.engine.flues.doubts import ONLY_IF_FAVOURABLE
from apps.engine.text import Text

from .rulebook import Rule

_rule = partial(Rule, open_by_code=True, standing="own")


def filled(rule: Rule, **values: Any) -> Rule:
    numbers = {name: round(value, 2) if isinstance(value, float) else value for name, value in values.items()}
    return replace(rule, demand=rule.demand.format(**numbers))


FLOW_FITS_POWER = _rule(
    "appliance-flow",
    Text("The connection value implies {implied} kW, far more than the stated {power} kW."),
    Text("Copy both from the rating plate. The power is the heat input, not the output."),
    "appliance.flow-excess",
)

ROOM_KNOWN = _rule(
    "room-unknown",
    Text("An indoor appliance must stand in one of the study's rooms, or its room and air cannot be checked."),
    Text("Describe the room and put the appliance in it, or say that it stands outdoors."),
    own_words=True,
)
ROOM_OR_OUTDOORS = _rule(
    "room-unknown",
    Text("The appliance is said to stand outdoors, and also in one of the study's rooms."),
    Text("Outdoors means permanently open: a glazed balcony is a room. Correct one of the two."),
    own_words=True,
)
PIPE_INDOORS = _rule(
    "room-unknown",
    Text("The appliance is said to stand outdoors, but the segment that ends at it is marked as indoors."),
    Text(
        "Put it in its room. If the pipe does go outside, split the segment at the wall in the editor, "
        "and under “All columns” set the outer part's location to outdoors."
    ),
    force="doubt",
    own_words=True,
)
OUTDOORS = _rule("room-outdoors", Text("Outdoors, an appliance needs no room and no air supply."), Text.same(""))
ROOM_ALLOWED = _rule(
    "room-forbidden",
    Text("The appliance's type must be allowed in its room ({detail})."),
    Text("Move the appliance to another room, or choose another type."),
)
BOILER_ROOM = _rule(
    "room-boiler",
    Text("Types B and C of more than {limit} kW in one room need a boiler room."),
    Text("Put the appliances in a boiler room, or outdoors."),
    "room.boiler-above",
    "kW",
)
FIRE_RATING = _rule(
    "room-boiler",
    Text("The boiler room needs a fire rating of {limit} min."),
    Text("Build its walls, floors and door to that rating."),
    "room.fire-rating",
    "min",
)
BOILER_ROOM_CLOSED = _rule(
    "room-boiler",
    Text("A permanent opening to “{detail}” defeats the boiler room's fire rating, and lets gas and fumes through."),
    Text("Close the opening, and take the air from the outside."),
    force="doubt",
)
BOILER_ROOM_SMALL = _rule(
    "room-volume",
    Text("A boiler room of less than {limit} m³ is unusually small. No rule of its size was checked."),
    Text("Check the volume, and the clearances that the regulation and the boiler's maker ask for."),
    "room.boiler-volume",
    "m³",
    force="doubt",
)
ROOM_LARGE = _rule(
    "room-volume",
    Text("More than {limit} m³ is unusually large for this kind of room, and the combustion air rests on it."),
    Text("Check the volume: it is the floor area times the height, in metres."),
    unit="m³",
    force="doubt",
)
DETECTOR = _rule(
    "room-detector",
    Text("The room should have a gas detector, with a solenoid valve on the way to each appliance."),
    Text("Add the detector to the room, and the solenoid valve to the devices of a segment before it."),
    force="advice",
)
INTERLOCK_VALVE = _rule(
    "room-interlock",
    Text("The room has an interlock, but not every appliance has a solenoid valve on the way to it."),
    Text("Add the valve to the devices of a segment before the room, so that its loss counts."),
    force="doubt",
)

ADD_VENT = Text("Add a permanent opening to the outside, of {missing} cm² free area.")
AIR_BY_OPENINGS = _rule(
    "ventilation-air",
    Text("For {power} kW of types A and B, the room needs openings of {{limit}} cm² to the outside."),
    ADD_VENT,
    unit="cm²",
)
AIR_BY_EITHER = replace(
    AIR_BY_OPENINGS,
    demand=Text(
        "For {power} kW of types A and B, the room needs {needed} m³ that open outside (it can draw on {volume}), "
        "or openings of {{limit}} cm² to the outside."
    ),
)
AIR_BY_VOLUME = replace(
    AIR_BY_OPENINGS,
    demand=Text(
        "For {power} kW of types A and B with no vent to rely on, the room needs {{limit}} m³ that open outside."
    ),
    unit="m³",
)
AIRTIGHT = _rule(
    "ventilation-air",
    Text("The combustion air leaks in around doors and windows. Airtight ones would cut it off."),
    Text("A permanent opening to the outside is safer."),
    force="doubt",
    standing="borrowed",
)
SPILLAGE_BY_VOLUME = _rule(
    "ventilation-spillage",
    Text(
        "For {power} kW of types B1x and B4x, the room needs openings of {area} cm² to the outside both high and low, "
        "or a volume of {{limit}} m³."
    ),
    Text("Add permanent openings to the outside, high and low."),
    unit="m³",
)
SPILLAGE_BY_OPENINGS = replace(
    SPILLAGE_BY_VOLUME,
    demand=Text(
        "In place of volume, a type B1x or B4x needs openings of {limit} cm² to the outside both high and low."
    ),
    unit="cm²",
)
LOCKOUT = _rule(
    "ventilation-extractor",
    Text("A type B must never run together with an extractor in its room, or in one joined to it."),
    Text("Fit a lockout between the appliance and the extractor, or choose a type C."),
)
HOOD_INTERLOCK = _rule(
    "ventilation-extractor",
    Text("A type B1x under a hood may get gas only while the extractor runs."),
    Text("Interlock a solenoid valve with the extractor."),
    standing="borrowed",
)
KITCHEN_BY_VOLUME = _rule(
    "ventilation-flueless",
    Text("Without an interlocked extractor and its air supply, flueless cooking needs {limit} m³ that open outside."),
    Text("Fit an extractor with an interlock, and a vent or a fan for its air."),
    unit="m³",
)
KITCHEN_OPENS = replace(
    KITCHEN_BY_VOLUME,
    demand=Text(
        "Without an interlocked extractor and its air supply, flueless cooking needs a door or a window to the outside."
    ),
)
KITCHEN_BY_VENT = _rule(
    "ventilation-flueless",
    Text("Without a fan for the supply, the interlocked extractor needs openings of {limit} cm² to the outside."),
    ADD_VENT,
    unit="cm²",
)
KITCHEN_BY_FAN = replace(
    KITCHEN_BY_VENT, demand=Text("Flueless cooking has an interlocked extractor, and a fan for its air."), unit=""
)
INTERLOCK = _rule(
    "ventilation-flueless",
    Text("With {power} kW of type A, which is above {above} kW, the room needs an interlocked extractor."),
    HOOD_INTERLOCK.remedy,
)
FAN_SUPPLY = _rule(
    "ventilation-flueless",
    Text("With {power} kW of type A, which is above {above} kW, a fan must supply the air."),
    Text("Fit a fan that supplies air from the outside."),
)

FLUELESS = _rule("flue-flueless", Text("A type A appliance needs no flue."), Text.same(""))
FLUELESS_WITH_FLUE = _rule(
    "flue-system",
    Text("A type A appliance has no flue, but one is described for it, which nothing has checked."),
    Text("Correct the type from the rating plate, or choose “No flue”."),
)
FLUELESS_BOILER = _rule(
    "flue-system",
    Text("A boiler is hardly ever of type A, which has no flue, so no flue or terminal was checked."),
    Text("Correct the type from the rating plate, or give your own check as the reason when you submit."),
    force="doubt",
)
HAS_FLUE = _rule(
    "flue-missing",
    Text("A type B or C appliance needs a flue."),
    Text("Describe its flue: the maker's own, or a chimney."),
)
_A_CHIMNEY = Text("Join the appliance to a chimney.")
NO_MAKERS_FLUE = _rule("flue-system", Text("A type B11 needs a chimney, and not a maker's flue."), _A_CHIMNEY)
ENDS_IN_CHIMNEY = _rule(
    "flue-not-checked",
    Text("A type {code} is made to join a chimney of the building, which a maker's flue length does not check."),
    Text("Calculate the chimney, or give your own check as the reason when you submit."),
    force="doubt",
)
NO_OWN_FLUE = _rule(
    "flue-system",
    Text("A type {code} is usually approved without a whole flue of its own."),
    Text("Make sure that its maker approves this flue as far as the outlet. If it joins a chimney, choose that."),
    force="doubt",
)
HOOD = _rule("flue-system", Text("A hood may serve only a type B1x, in a commercial kitchen."), _A_CHIMNEY)
HOOD_NOT_COOKING = _rule(
    "flue-system",
    Text("A hood is meant for cooking appliances. This one will get gas only while the kitchen's extractor runs."),
    _A_CHIMNEY,
    force="doubt",
)
FLUE_LENGTH = _rule(
    "flue-length",
    Text("The flue's equivalent length may be at most the maker's {limit} m."),
    Text("Shorten the flue, take out bends, or choose a wider system of the same maker."),
    unit="m",
)
HAS_LENGTH = _rule(
    "flue-length",
    Text("A flue's equivalent length must be more than zero."),
    Text("Add up its pipes and bends, by the maker's table."),
)
NARROW_FLUE = _rule(
    "flue-bore",
    Text("At {power} kW the flue gas would be unusually fast in a flue narrower than {{limit:.0f}} mm."),
    Text("Check the diameter, and that the maker's greatest length is for that diameter."),
    unit="mm",
    force="doubt",
)
OUTLET = _rule("flue-outlet", Text("The flue's outlet is in a wall or on the roof."), Text.same(""))
ROOF_OR_WALL = _rule(
    "flue-outlet",
    Text("The outlet is said to be on the roof, but it has distances of a terminal in a wall, which fall short."),
    Text("Correct the outlet, or clear those distances."),
    force="doubt",
)
WALL_WITHOUT_FAN = _rule(
    "flue-outlet",
    Text("A chimney, or the flue of a type B with no fan, ends in a wall, where wind can drive the fumes back in."),
    Text("Lead it above the roof, or choose a type with a fan and its maker's flue."),
    force="doubt",
    own_words=True,
)
LARGE_IN_WALL = _rule(
    "flue-wall-power",
    Text(
        "The terminal's distances are those for a C12 of up to {limit} kW. For a greater power they may be too small."
    ),
    Text("Check them against the regulation and the maker's instructions."),
    unit="kW",
    force="doubt",
)
HIGHER_THAN_FLUE = _rule(
    "flue-outlet",
    Text("The outlet is said to stand higher above the roof, or an edge, than its flue can reach."),
    Text("Check the height: it is in metres."),
    unit="m",
    force="doubt",
    own_words=True,
)
LEVEL_TERMINAL = _rule(
    "flue-roof-terminal",
    Text("A type {code} has a horizontal terminal, but its outlet is on the roof, so no wall distance was checked."),
    Text("Correct the outlet, or the type: with a vertical terminal it is a C3x."),
    force="doubt",
)
TALL_CHIMNEY = _rule(
    "flue-height",
    Text("The draught at node {{detail}} rests on a chimney {rise} m high, far more than the building's {height} m."),
    Text("Check both heights."),
    unit="m",
    force="doubt",
)
OWN_TERMINAL = _rule(
    "flue-system",
    Text("A type {code} is made for its maker's own terminal. On a chimney, nothing shows how its air arrives."),
    Text("Correct the type from the rating plate, or choose the maker's flue."),
    force="doubt",
    own_words=True,
)
_RAISE = Text("Raise the outlet.")
ABOVE_ROOF = _rule(
    "flue-outlet", Text("The outlet must stand {limit} m above the roof."), _RAISE, "flue.above-roof", "m"
)
ABOVE_EDGE = _rule(
    "flue-outlet",
    Text("The outlet must stand {limit} m above any edge within {detail} m."),
    _RAISE,
    "flue.above-edge",
    "m",
)
DRAIN = _rule(
    "flue-drain",
    Text("A condensing appliance, or a wet chimney, needs a condensate drain."),
    Text("Lead the condensate to a drain, through a trap."),
)

_chimney = partial(_rule, standing="second-hand")
TRY_BORE = Text("A bore of {bore} mm passes at every load.")
REDESIGN = Text("No standard bore passes at every load. Change the height, the insulation or the way it works.")
ASK_MAKER = Text("Confirm the chimney with the maker of the appliance or of the duct.")
CALCULATED = _chimney("flue-draught", Text("A chimney must be calculated."), Text("Enter the chimney's data."))
BOTH_LOADS = _chimney(
    "flue-condensation",
    Text("The chimney was calculated at one load. It must pass at the full load and at the lowest."),
    Text("Add the lowest load, or have it estimated. For a burner with one stage, give the same load twice."),
)
ONLY_IF_MILD = _rule(
    "flue-draught",
    ONLY_IF_FAVOURABLE,
    Text("Correct those values, or give their source as the reason when you submit."),
    force="doubt",
    own_words=True,
)
DRAUGHT = _chimney(
    "flue-draught", Text("At {flow} g/s, the chimney must draw at least {{limit:.4g}} Pa."), REDESIGN, unit="Pa"
)
DRY_WALL = _chimney(
    "flue-condensation",
    Text("At {flow} g/s, the chimney's wall must stay at or above the dew point of {{limit:.4g}} °C."),
    REDESIGN,
    unit="°C",
)
WET_WALL = replace(
    DRY_WALL, demand=Text("At {flow} g/s, the wall of a wet chimney must stay at or above {{limit}} °C.")
)
CHIMNEY_FLOW = _rule(
    "flue-flow",
    Text("The chimney's full load must be within {share} % of the {{limit:.4g}} g/s that {power} kW give."),
    Text("Calculate the chimney for this appliance."),
    unit="g/s",
)
NEEDS_FAN = _chimney(
    "flue-pressure",
    Text("Only a type with a fan may give pressure into its flue."),
    Text("Enter the draught that the appliance needs, as a positive figure."),
)
RATED_PRESSURE = _chimney(
    "flue-pressure",
    Text("The ducts must be rated for the {limit} Pa that the fan gives."),
    Text("Choose ducts that are rated for it."),
    unit="Pa",
)
WORKS_WET = _rule(
    "flue-wet",
    Text("The chimney of a condensing appliance must be calculated as wet."),
    Text("Calculate it as wet, with ducts that are rated for it."),
)
RATED_WET = _chimney("flue-wet", Text("A wet chimney needs ducts that are rated for wet use."), RATED_PRESSURE.remedy)
