"""Answers about rooms and flues that excuse a study from a rule, and figures that only just meet one."""

from collections.abc import Iterator
from typing import NamedTuple

from apps.engine.installation import flue_code, flue_type_of
from apps.engine.installation.flues import chimney_of
from apps.engine.results import NetworkResult
from apps.engine.study import Appliance
from apps.engine.text import Text

from .places import name_of

OUTDOORS = Text("{part}: a type {type} that is said to stand outdoors, so no rule of rooms or air was applied.")
LARGE_OUTDOORS = Text("{part}: {power} kW that are said to stand outdoors, so no boiler room was required.")
SEALED = Text("{part}: it has no vent to check, by its “x” mark.")
MAKERS_FLUE = Text("{part}: a flue of {length} m, on the designer's word that its maker allows {greatest} m.")
CHIMNEY = Text("{part}: the chimney is calculated from the designer's figures, with {wind} Pa of wind.")
ONE_STAGE = Text("{part}: the chimney's loads have the same flow, which holds only for a burner with one stage.")
LOCKOUT = Text("Room “{room}”: an open-flued appliance and an extractor are kept apart only by a lockout.")
NEAR = Text("{place}: {demand} In the study: {given}.")
ROOM = Text("Room “{room}”")


class Note(NamedTuple):
    kind: str
    code: str
    words: Text
    appliance: Appliance | None = None


def room_notes(result: NetworkResult, near: float) -> Iterator[Note]:
    """`near` is the share of a limit from which a figure is pointed out."""
    for appliance in result.network.appliances:
        part = name_of(appliance, result.catalogue)
        for code, wording in _choices(appliance, result.inspection.of_network.rules["room.boiler-above"]):
            yield Note("choice", code, wording.format(part=part), appliance)
    for room in result.inspection.of_rooms:
        space = room.space
        if space.open_flued and any(each.room.extractor and each.room.lockout for each in (space, *space.joined)):
            yield Note("choice", "lockout", LOCKOUT.format(room=space.ref.name))
    for check in result.inspection.checks:
        value, limit, code = check.value, check.limit, check.rule.code
        if check.state != "pass" or not (value and limit and check.given) or check.fact == "fire_rating_min":
            continue
        if code in _WATCHED and near <= min(value / limit, limit / value):
            appliance = result.network.appliances[check.appliances[0]]
            place = ROOM.format(room=check.room.name) if check.room else name_of(appliance, result.catalogue)
            yield Note("near-limit", code, NEAR.format(place=place, demand=check.demand, given=check.given), appliance)


_WATCHED = frozenset(
    {"room-boiler", "ventilation-air", "ventilation-spillage", "ventilation-flueless"}
    | {"flue-length", "flue-draught", "flue-condensation"}
)


def _choices(appliance: Appliance, boiler_room_above_kw: float) -> Iterator[tuple[str, Text]]:
    """Each still has {part} to fill."""
    placement, code, kept = appliance.placement, flue_code(appliance), {"part": "{part}"}
    if placement is None or not code:
        return
    if placement.location != "outdoors":
        if code.startswith("C") and flue_type_of(appliance) == (code, True):
            yield "sealed", SEALED
    elif not code.startswith("C"):
        yield "outdoors", OUTDOORS.format(type=code, **kept)
    elif (appliance.power_kw or 0) > boiler_room_above_kw:
        yield "outdoors", LARGE_OUTDOORS.format(power=appliance.power_kw, **kept)
    flue = placement.flue
    if flue and flue.system == "maker" and flue.outlet == "roof" and flue.length_m and flue.max_length_m:
        yield "makers-flue", MAKERS_FLUE.format(length=flue.length_m, greatest=flue.max_length_m, **kept)
    if chimney := chimney_of(appliance):
        yield "chimney", CHIMNEY.format(wind=chimney.wind_pa, **kept)
        flows = [load.mass_flow_g_s for load in chimney.loads]
        if len(flows) > 1 and len(set(flows)) == 1 and not chimney.estimate_lowest:
            yield "chimney", ONE_STAGE
