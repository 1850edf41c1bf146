"""What the description says of joints and of buried pipe."""

from collections.abc import Iterator

from apps.engine.catalogue import EXISTING, JOINTS
from apps.engine.installation import materials
from apps.engine.installation.buried_route import BURIED_INDOORS, BURIED_RISER
from apps.engine.results import NetworkResult
from apps.engine.study.joints import joints_of, needs_transition, usual_joints
from apps.engine.text import Text

from . import phrases

MOST_NAMED = 12

OF_MATERIAL = Text.same("{material}: {sentence}")
IN_SEGMENTS = Text("{material}, in {segments}: {sentence}")
ONE_OF = Text("Joints are of a kind that this pipe allows ({joints}).")
TRANSITIONS = Text("Where the material changes, a transition piece joins the two.")
DEPTH = Text("Buried pipe lies at least {depth} m deep.")
TAPE = Text("A warning tape is laid above it.")


def joint_sentences(result: NetworkResult) -> Iterator[Text]:
    catalogue, facts, segments = result.catalogue, result.inspection.facts, result.network.segments
    used: dict[str, dict[str | None, list[str]]] = {}
    for segment in (each for each in segments if each.pipe != EXISTING):
        joints = joints_of(segment, usual_joints(facts, segment.pipe), catalogue)
        used.setdefault(segment.pipe, {}).setdefault(joints, []).append(segment.name)
    threaded = False
    for pipe, by_joints in used.items():
        material = catalogue.materials[pipe]
        # The commonest kind stands for the material, and the others name their segments.
        for place, (joints, names) in enumerate(sorted(by_joints.items(), key=lambda each: -len(each[1]))):
            may_be_threaded = joints == "threaded" or (joints is None and "threaded" in material.joints)
            threaded |= may_be_threaded and material.in_gr_2003
            if joints or may_be_threaded:
                sentence = phrases.JOINTS[joints]
            elif material.joints:
                sentence = ONE_OF.format(joints=Text.join([JOINTS[each].lower() for each in material.joints]))
            else:
                continue
            if place:
                named = ", ".join(names[:MOST_NAMED]) + (", …" if len(names) > MOST_NAMED else "")
                yield IN_SEGMENTS.format(material=material.label, segments=named, sentence=sentence)
            else:
                yield OF_MATERIAL.format(material=material.label, sentence=sentence) if len(used) > 1 else sentence
    if threaded:
        yield phrases.STEEL_FITTINGS
    feeders = {segment.to: segment for segment in segments}
    changes = sum(needs_transition(feeders.get(each.from_), each, catalogue) for each in segments)
    # One that is listed among the devices has a sentence of its own.
    if changes > sum(device.kind == "transition" for each in segments for device in each.devices):
        yield TRANSITIONS


def stays_underground(result: NetworkResult) -> bool:
    return not any(each.rule is BURIED_INDOORS or each.rule is BURIED_RISER for each in result.inspection.checks)


def burial_sentences(result: NetworkResult) -> Iterator[Text]:
    facts = result.inspection.facts
    states = {check.rule: check.state for check in result.inspection.of_network.checks}
    if states.get(materials.DEPTH) == "pass" or states.get(materials.DEPTH_UNCHECKED) == "warning":
        yield DEPTH.format(depth=facts.burial_depth_m)
        if states.get(materials.WARNING_TAPE) == "pass":
            yield TAPE
