"""Each rule in words: what it demands, and how to mend a breach. Its limit is in the rule set."""

from dataclasses import dataclass
from typing import Literal

from apps.engine.rules import Standing
from apps.engine.rules.installation_figures import CLEARANCES
from apps.engine.text import Text

SUBJECTS = {
    "valves": Text("Shut-off valves"),
    "meter": Text("Meter"),
    "appliance": Text("Appliances"),
    "room": Text("Rooms"),
    "ventilation": Text("Combustion air"),
    "flue": Text("Flues"),
    "hose": Text("Hoses"),
    "routing": Text("Routing"),
    "sleeves": Text("Sleeves"),
    "supports": Text("Supports"),
    "fire": Text("Fire protection"),
    "question": Text("The rule set's own questions"),
}


@dataclass(frozen=True, slots=True)
class Rule:
    code: str
    """Begins with its subject."""
    demand: Text
    """May use {limit} and {detail}; so may `remedy`."""
    remedy: Text
    figure: str = ""
    """The key of its limit in the rule set."""
    unit: str = ""
    force: Literal["must", "advice", "doubt"] = "must"
    """A doubt demands nothing: it says what was not checked."""
    standing: Standing = "second-hand"
    """Of a rule with no figure. One with a figure has that figure's."""
    borrowed: bool = False
    """Its figure is meant for another type of appliance, unless the rule set has a table for this one."""
    open_by_code: bool = False
    """What it lacks is a finding under its own code, and not part of the one for its subject."""
    own_words: bool = False
    """When it is open, its fact is in doubt, and need not be blank."""

    @property
    def subject(self) -> str:
        return self.code.partition("-")[0]


METER_VALVE = Rule(
    "valves-meter",
    Text("A shut-off valve must follow the meter directly."),
    Text("Add a valve to the fittings of the first segment."),
)
APPLIANCE_VALVE = Rule(
    "valves-appliance",
    Text("A shut-off valve must precede each appliance."),
    Text("Add a valve to the fittings of the appliance's own branch."),
)
VALVE_NOT_COUNTED = Rule(
    "valves-not-counted",
    Text("A declared valve is not among the fittings, so its loss may be missing from the calculation."),
    Text("Add the valve to the fittings of its segment."),
    force="doubt",
)

_MOVE_METER = Text("Move the meter to a place that suits it.")
_LEAVE_STAIRWELL = Text("Move the meter out of the stairwell.")
METER_DRY = Rule("meter-dry", Text("The meter's place must be dry."), _MOVE_METER)
METER_VENTILATED = Rule(
    "meter-ventilated", Text("The meter's place must be ventilated."), Text("Ventilate the place, or move the meter.")
)
METER_ACCESSIBLE = Rule("meter-accessible", Text("The meter must be easy to reach."), _MOVE_METER)
METER_COOL = Rule("meter-heat", Text("The meter must not be exposed to heat."), _MOVE_METER)
METER_STAIRWELL = Rule(
    "meter-stairwell", Text("The meter must not be in a stairwell, but for a small dwelling."), _LEAVE_STAIRWELL
)
STAIRWELL_HEIGHT = Rule(
    "meter-stairwell-height",
    Text("With its meter in the stairwell, a dwelling may be at most {limit} m high."),
    _LEAVE_STAIRWELL,
    "meter.stairwell-height",
    "m",
)
STAIRWELL_AREA = Rule(
    "meter-stairwell-area",
    Text("With its meter in the stairwell, a dwelling may have at most {limit} m²."),
    _LEAVE_STAIRWELL,
    "meter.stairwell-area",
    "m²",
)
METER_ESCAPE = Rule("meter-escape", Text("The meter must not obstruct an escape route."), _MOVE_METER)
METER_FLAMMABLES = Rule(
    "meter-flammables", Text("No flammables may be stored by the meter."), Text("Remove the stores, or move the meter.")
)
METER_CABINET = Rule(
    "meter-cabinet",
    Text("A non-combustible cabinet rated {limit} min is advised."),
    Text("Put the meter in such a cabinet."),
    "meter.cabinet",
    "min",
    "advice",
)
METER_SIZE = Rule(
    "meter-size",
    Text("The peak flow must not exceed the {limit} m³/h of the meter{detail}."),
    Text("Choose a larger meter."),
    unit="m³/h",
)
METER_UNLISTED = Rule(
    "meter-size-unlisted",
    Text("No listed meter carries the peak flow, so the meter's own greatest flow is needed."),
    Text("Agree the meter with the utility."),
)

_OTHER_APPLIANCE = Text("Choose appliances that have it.")
CE_MARK = Rule("appliance-ce", Text("Every appliance must have the CE mark."), _OTHER_APPLIANCE)
RATING_PLATE = Rule("appliance-plate", Text("Every appliance must have a rating plate."), _OTHER_APPLIANCE)
FLUE_TYPE = Rule(
    "appliance-type",
    Text("The flue type, such as C12 or B11, decides which rules apply."),
    Text("Copy it from the rating plate."),
)
C12_POWER = Rule(
    "appliance-power",
    Text("A type C12 appliance may have at most {limit} kW."),
    Text("Choose a smaller appliance, or another flue type."),
    "appliance.c12-power",
    "kW",
)

VENT = Rule(
    "ventilation-vent",
    Text("Indoors, a type C without the “x” mark needs a vent of {limit} cm²."),
    Text("Enlarge the vent, put the appliance outdoors, or choose one with the “x” mark."),
    "ventilation.vent",
    "cm²",
)
_ENGINEER_CHECKS = Text("Check it against the regulation and the maker's instructions.")
_OWN_CHECK = Text("Check it yourself, and give your check as the reason when you submit.")
AIR_NOT_CHECKED = Rule(
    "ventilation-flueless",
    Text("The air of a type A appliance was not checked: the only rule is for cooking in a kitchen."),
    _OWN_CHECK,
    force="doubt",
    open_by_code=True,
)
FLUE_NOT_CHECKED = Rule(
    "flue-not-checked",
    Text("A shared chimney was not checked: Aerio lacks its method, EN 13384-2."),
    _OWN_CHECK,
    force="doubt",
    open_by_code=True,
)
_MOVE_TERMINAL = Text("Move the terminal, or choose another way to remove the flue gas.")
TERMINALS = Rule(
    "flue-terminal", Text("A terminal in a wall must keep the least distances on the façade."), _MOVE_TERMINAL
)
TERMINAL = {
    letter: Rule(
        f"flue-terminal-{letter}",
        Text("Distance {letter} of the flue terminal ({label}) must be at least {{limit}} m.").format(
            letter=letter, label=label.lower()
        ),
        _MOVE_TERMINAL,
        f"terminal.{letter}",
        "m",
    )
    for letter, label in CLEARANCES.items()
}

HOSE_KIND = Rule(
    "hose-kind",
    Text("A hose may join only the kinds of appliance that the rule set allows."),
    Text("Join the appliance with rigid pipe."),
)
HOSE_POWER = Rule(
    "hose-power",
    Text("A hose is unusual above {limit} kW. Its loss counts only if it is among its segment's devices."),
    Text("Join the appliance with rigid pipe, or make sure that the hose is made for this flow."),
    unit="kW",
    force="doubt",
    standing="own",
)
HOSE_LENGTH = Rule(
    "hose-length",
    Text("A hose may be at most {limit} m long."),
    Text("Bring the rigid pipe closer to the appliance."),
    "hose.length",
    "m",
)

_REROUTE = Text("Change the route of the pipe.")
WATER = Rule("routing-water", Text("Gas pipes must keep {limit} cm from water pipes."), _REROUTE, "routing.water", "cm")
ELECTRIC = Rule(
    "routing-electric", Text("Gas pipes must keep {limit} cm from electric lines."), _REROUTE, "routing.electric", "cm"
)
EARTHED = Rule("routing-earthed", Text("The pipes must be earthed."), Text("Bond the pipes to the building's earth."))
WET_ROOMS = Rule(
    "routing-wet-rooms",
    Text("Pipe must not be embedded in a wet room."),
    Text("Lay that part visibly, or outside the room."),
)
CORROSION = Rule(
    "routing-corrosion",
    Text("Embedded or buried metal pipe must be protected against corrosion."),
    Text("Wrap or coat that pipe."),
)
YELLOW = Rule("routing-yellow", Text("Visible pipe must be yellow (RAL 1012)."), Text("Paint the visible pipe."))
PE_BURIED = Rule("routing-pe", Text("PE pipe must be buried."), Text("Use steel or copper above the ground."))
INDOOR_PRESSURE = Rule(
    "routing-indoor-pressure",
    Text("Indoors, the pressure may be at most {limit} mbar."),
    Text("Lower the pressure before the pipe enters the building."),
    "limit.indoor-pressure",
    "mbar",
)
HIGH_INDOORS = Rule(
    "routing-indoor-pressure",
    Text("Pipe above {limit} mbar is not known to be outdoors, and the rule set gives no highest pressure indoors."),
    Text("Mark it as outdoors if it is. If not, put a regulator outside, or give your own check when you submit."),
    "indoors.doubtful-pressure",
    "mbar",
    force="doubt",
)

SLEEVED = Rule(
    "sleeves-present", Text("Every crossing of a wall or floor needs a sleeve."), Text("Add the missing sleeves.")
)
SLEEVE_JOINTS = Rule(
    "sleeves-joint", Text("No joint may lie inside a sleeve."), Text("Move the joint out of the sleeve.")
)
_WIDER_SLEEVE = Text("Choose a wider sleeve.")
SLEEVE_GAP = Rule(
    "sleeves-gap", Text("The gap in a sleeve must be at least {limit} mm."), _WIDER_SLEEVE, "sleeves.gap", "mm"
)
LARGE_SLEEVE_GAP = Rule(
    "sleeves-large-gap",
    Text("Around a pipe above {detail} mm, the gap must be at least {limit} mm."),
    _WIDER_SLEEVE,
    "sleeves.large-gap",
    "mm",
)

REAL_LENGTHS = Rule(
    "routing-lengths",
    Text("A length from a template or from another building has not been confirmed for this one."),
    Text("Type the real route or length, or confirm the lengths among the open questions."),
    standing="own",
)

SUPPORTS_RESIST_FIRE = Rule(
    "supports-fire", Text("The supports must be fire-resistant."), Text("Use metal supports and anchors.")
)
SUPPORT_SPACING = Rule(
    "supports-spacing",
    Text("The supports of {detail} may be at most {limit} m apart."),
    Text("Add supports."),
    unit="m",
)
MAKERS_SPACING = Rule(
    "supports-maker",
    Text("{detail}: the supports must be no further apart than its maker and the regulation allow."),
    Text("Add supports."),
    standing="own",
)
COPPER_SUPPORTS = Rule(
    "supports-copper",
    Text("The distance between supports was checked by nominal size alone. {detail} may need them closer."),
    _ENGINEER_CHECKS,
    force="doubt",
)

EXTINGUISHERS = Rule(
    "fire-extinguishers",
    Text("Every room that uses gas needs {limit} dry-powder extinguishers."),
    Text("Add extinguishers."),
    "fire.extinguishers",
)
EXTINGUISHER_CHARGE = Rule(
    "fire-charge",
    Text("Each extinguisher must hold at least {limit} kg."),
    Text("Choose larger extinguishers."),
    "fire.charge",
    "kg",
)
