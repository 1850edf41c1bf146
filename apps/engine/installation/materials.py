"""Whether each pipe's material may be used where it is, and what buried pipe needs."""

import operator
from collections.abc import Sequence

from apps.engine.catalogue import CATALOGUE, EXISTING, LAYINGS, Material, size_like
from apps.engine.rules import Case
from apps.engine.rules.catalogue_figures import ALLOWED, BURIAL_DEPTH, DOUBTFUL_DEPTH
from apps.engine.study import Network
from apps.engine.study.cases import location_of
from apps.engine.study.facts import Installation
from apps.engine.study.rooms import OUTSIDE, Room, room_key
from apps.engine.text import Text

from . import rulebook
from .rulebook import Rule
from .survey import Survey

MATERIAL = Rule(
    "routing-material",
    Text("The material must be one that the rule set allows there: {detail}."),
    Text("Choose another material, or another route."),
    ALLOWED,
)
MATERIAL_UNKNOWN = Rule(
    "routing-material",
    Text("The rule set does not say whether this material may be used: {detail}."),
    Text("Choose another material, ask whoever keeps the rule set to allow it, or give your reason when you submit."),
    force="doubt",
)
MATERIAL_REPLACED = Rule(
    "routing-material-replaced",
    Text("The rule set has its own sizes and roughness for this material, in place of Aerio's: {detail}."),
    Text("Check that they are those of the pipe that will be used."),
    force="doubt",
)
LAYING = Rule("routing-laying", Text("This material may be laid only as: {detail}."), Text("Choose another material."))
LAYING_UNKNOWN = Rule(
    "routing-laying",
    Text("The study does not say how this pipe is laid. Its material may be laid only as: {detail}."),
    Text("Give the segment's laying."),
    force="doubt",
)
DEPTH = Rule(
    "routing-depth", Text("Buried pipe must lie at least {limit} m deep."), Text("Lay it deeper."), BURIAL_DEPTH, "m"
)
DEPTH_UNCHECKED = Rule(
    "routing-depth-unchecked",
    Text("The rule set gives no least depth for buried pipe, so the depth was not checked."),
    Text("Check it against the regulation."),
    force="doubt",
)
SHALLOW = Rule(
    "routing-depth-unchecked",
    Text("The rule set gives no least depth for buried pipe, and less than {limit} m is doubtful."),
    Text("Lay it deeper, or give your own check as the reason when you submit."),
    DOUBTFUL_DEPTH,
    "m",
    force="doubt",
    own_words=True,
)
WARNING_TAPE = Rule(
    "routing-tape",
    Text("Buried pipe needs a warning tape above it."),
    Text("Lay a warning tape in the trench."),
    standing="own",
)


def check_materials(survey: Survey, facts: Installation, network: Network, common_rooms: Sequence[Room] = ()) -> None:
    materials, rows = survey.rules.catalogue.materials, network.segments
    by_pipe: dict[str, list[int]] = {}
    for index, segment in enumerate(network.segments):
        by_pipe.setdefault(segment.pipe, []).append(index)
    unanswered = _check_by_table(survey, network, common_rooms)
    buried = False
    for pipe, segments in by_pipe.items():
        material = materials[pipe]
        if not material.allowed and (unknown := [index for index in segments if index in unanswered]):
            survey.record(MATERIAL_UNKNOWN, None, detail=material.label, segments=unknown)
        if material is not CATALOGUE.materials.get(pipe, material):
            survey.record(MATERIAL_REPLACED, False, detail=material.label)
        if len(material.layings) < len(LAYINGS):
            _check_laying(survey, facts, material, {index: network.segments[index].laying for index in segments})
        if len(material.joints) > 1 and (
            pipe in (facts.joints_by_pipe or ()) or facts.joints not in (None, *material.joints)
        ):
            survey.asked.append(f"joints_by_pipe.{pipe}")
        buried |= pipe != EXISTING and any(map(material.is_buried, {rows[index].laying for index in segments}))
    if buried:
        _check_burial(survey)


def _check_by_table(survey: Survey, network: Network, common_rooms: Sequence[Room]) -> Sequence[int] | set[int]:
    """Applies the rule set's own word on materials, and gives the segments of which it says nothing."""
    if ALLOWED not in survey.rules.tables and ALLOWED not in survey.rules.figures:
        return range(len(network.segments))
    unanswered: set[int] = set()
    for (pipe, nominal, location, use), segments in _places(survey, network, common_rooms).items():
        case: Case = {**survey.case, "pipe": pipe, "nominal": nominal, "location": location, "room_use": use}
        label = survey.rules.catalogue.materials[pipe].label
        if (found := survey.rules.limit(ALLOWED, case)) is None:
            unanswered.update(segments)
        elif found.value is None:
            survey.leave_open(MATERIAL, ALLOWED, found.lacks, detail=label, segments=segments)
        else:
            survey.record(MATERIAL, found.value == 1, found=found, detail=label, segments=segments)
    return unanswered


def _places(
    survey: Survey, network: Network, common_rooms: Sequence[Room]
) -> dict[tuple[str, int, str | None, str | None], list[int]]:
    """The segments of each material, nominal size, location and use of room. One may run through several rooms."""
    uses = {room_key(room.name): room.use for room in (*common_rooms, *network.rooms)}
    # Whatever the study says of it, the pipe to an appliance comes into that appliance's room.
    reached: dict[int, list[str]] = {}
    for index, appliance in zip(network.tree.feeder, network.appliances, strict=True):
        if (placement := appliance.placement) and placement.location != "outdoors" and placement.room:
            reached.setdefault(index, []).append(placement.room)
    places: dict[tuple[str, int, str | None, str | None], list[int]] = {}
    for index, segment in enumerate(network.segments):
        sizes, location = survey.rules.catalogue.sizes[segment.pipe], location_of(segment)
        size = sizes[segment.size] if segment.size else size_like(segment.bore_mm or 0)
        spots: list[tuple[str | None, str | None]] = [
            ("indoors", uses.get(room_key(name))) for name in (*segment.rooms, *reached.get(index, ()))
        ]
        if location == "outdoors":
            spots.append((location, OUTSIDE))
        elif not segment.rooms:
            spots.append((location, None))
        for spot in dict.fromkeys(spots):
            places.setdefault((segment.pipe, size.nominal, *spot), []).append(index)
    return places


def _check_laying(survey: Survey, facts: Installation, material: Material, layings: dict[int, str | None]) -> None:
    wrong = [index for index, laying in layings.items() if laying not in (*material.layings, None)]
    unknown = [index for index, laying in layings.items() if laying is None]
    if fact := material.laying_fact:
        if wrong:
            survey.record(rulebook.PE_BURIED, False, "laying", segments=wrong)
        if unknown or getattr(facts, fact) is False:
            survey.record(rulebook.PE_BURIED, survey.ask(fact), fact, segments=unknown)
        elif not wrong:
            survey.record(rulebook.PE_BURIED, True)
        return
    allowed = Text.join([LAYINGS[each] for each in material.layings])
    if unknown:
        survey.record(LAYING_UNKNOWN, None, detail=allowed, segments=unknown)
    if wrong or not unknown:
        survey.record(LAYING, not wrong, detail=allowed, segments=wrong)


def _check_burial(survey: Survey) -> None:
    survey.expect(WARNING_TAPE, "warning_tape")
    depth = survey.ask("burial_depth_m")
    if survey.rules.limit(BURIAL_DEPTH, survey.case):
        survey.compare(DEPTH, depth, operator.ge, "burial_depth_m")
    elif depth is not None and depth < survey.rules[DOUBTFUL_DEPTH]:
        survey.record(SHALLOW, None, "burial_depth_m", depth)
    else:
        survey.record(DEPTH_UNCHECKED, None if depth is None else False, "burial_depth_m")
