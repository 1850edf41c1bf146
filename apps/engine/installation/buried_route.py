"""Where buried pipe runs. The regulation as we have it is silent on this, so each rule is a doubt."""

from apps.engine.catalogue import EXISTING
from apps.engine.routes import route_or_none
from apps.engine.study import Network, Segment
from apps.engine.study.cases import locations_of
from apps.engine.study.equipment import DEVICE_KINDS
from apps.engine.text import Text

from .rulebook import Rule
from .survey import Survey

BURIED_INDOORS = Rule(
    "routing-buried-indoors",
    Text("Buried pipe runs under the building or into it, where a leak could gather. No rule has checked this."),
    Text("End the buried pipe outside, and enter the building above the ground with a segment of metal pipe."),
    force="doubt",
)
BURIED_RISER = Rule(
    "routing-buried-riser",
    Text("This pipe is said to be buried, but it climbs or falls steeply by more than 2 m."),
    Text("Make the part above the ground a segment of its own, in metal pipe."),
    force="doubt",
)
NO_INSULATING_JOINT = Rule(
    "routing-insulating-joint",
    Text("Buried metal pipe has no insulating joint to part it from the building's earthing."),
    Text("Add one to the devices of the segment that leaves the ground."),
    force="doubt",
    standing="own",
)
BURIED_DEVICE = Rule(
    "routing-buried-device",
    Text("A device that must stay dry and within reach is on buried pipe: {detail}."),
    Text("Move it to a segment above the ground."),
    force="doubt",
    standing="own",
)

_ABOVE_GROUND = ("solenoid-valve", "filter", "sub-meter", "seismic-valve", "gauge")
_DEEPEST_TRENCH_M = 2
_SINE_OF_45 = 0.71


def check_buried_route(survey: Survey, network: Network) -> None:
    rows, locations, materials = network.segments, locations_of(network), survey.rules.catalogue.materials
    buried = [
        at for at, each in enumerate(rows) if each.pipe != EXISTING and materials[each.pipe].is_buried(each.laying)
    ]
    if inside := [index for index in buried if locations[index] == "indoors"]:
        survey.record(BURIED_INDOORS, None, segments=inside)
    if steep := [index for index in buried if _is_steep(rows[index])]:
        survey.record(BURIED_RISER, None, segments=steep)
    for kind in _ABOVE_GROUND:
        if fitted := [index for index in buried if any(each.kind == kind for each in rows[index].devices)]:
            survey.record(BURIED_DEVICE, False, detail=DEVICE_KINDS[kind], segments=fitted)
    metal = [index for index in buried if materials[rows[index].pipe].metal]
    if metal and not any(device.kind == "insulating-joint" for each in rows for device in each.devices):
        survey.record(NO_INSULATING_JOINT, False, segments=metal)


def _is_steep(segment: Segment) -> bool:
    """A slope has a rise, but no vertical run."""
    route = route_or_none(segment.route)
    if route and any(abs(leg.vector[2]) > _DEEPEST_TRENCH_M for leg in route.legs):
        return True
    return abs(segment.rise_m) > max(_DEEPEST_TRENCH_M, _SINE_OF_45 * segment.length_m)
