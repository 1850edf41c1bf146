"""The rooms in which a network's appliances stand."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from apps.engine.catalogue import COMMERCIAL
from apps.engine.rules import Case, RuleSet
from apps.engine.study import Network
from apps.engine.study.rooms import OUTSIDE, Opening

from . import room_rulebook as book
from .air import Volumes, check_air
from .occupancy import Occupancy, Space
from .room_survey import Truth, judge, limits, says
from .survey import Check, Survey

_LARGEST_M3 = {"kitchen": 150, "utility": 150, "bathroom": 150, "bedroom": 150, "living": 300}
"""Our own, for the rooms of a home."""


@dataclass(frozen=True, slots=True)
class RoomResult:
    space: Space = field(compare=False)
    survey: Survey
    checks: list[Check]
    """The survey's, and those of its appliances that rest on the room."""

    @property
    def proposed(self) -> list[Opening]:
        """The openings to add, so that every rule of this room that wants a vent is met."""
        if self.space.openings is None:
            # Adding one would also say that the room has no other, such as to a kitchen with an extractor.
            return []
        wanted = [each for check in self.checks for each in check.proposed]
        placed = list(dict.fromkeys(each for each in wanted if each.level))
        largest = max((each.area_cm2 for each in wanted if not each.level), default=0)
        rest = round(largest - sum(each.area_cm2 for each in placed), 9)
        return [*placed, Opening(OUTSIDE, rest)] if rest > 0 else placed

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.space.ref.name,
            "common": self.space.ref.common,
            "power_kw": self.space.power_kw(),
            "checks": [
                {"rule": each.rule.code, "state": each.state, "needed": each.limit, "given": each.value}
                | {"unit": each.rule.unit}
                for each in self.checks
            ],
            "proposed_openings": [each.to_dict() for each in self.proposed],
        }


def survey_rooms(
    network: Network, rules: RuleSet, case: Case, occupancy: Occupancy, of_appliances: Sequence[Survey]
) -> list[RoomResult]:
    within: dict[Space, list[Survey]] = {}
    for each in of_appliances:
        placement = network.appliances[each.appliances[0]].placement
        if placement and placement.location != "outdoors" and (space := occupancy.named(network, placement)):
            within.setdefault(space, []).append(each)
    if not within:
        return []
    volumes, results = Volumes(rules, case), []
    solenoids = [any(device.kind == "solenoid-valve" for device in each.devices) for each in network.segments]
    guarded = network.tree.sum_from_meter(solenoids)[network.tree.feeder] > 0
    for space, surveys in within.items():
        positions = sorted(position for each in surveys for position in each.appliances)
        # Appliances in one room can be in several zones: the highest pressure stands for the room.
        supply = max(float(each.case.get("supply_mbar") or 0) for each in surveys)
        survey = Survey(
            rules, space.room, positions, case={**case, **space.case, "supply_mbar": supply}, room=space.ref
        )
        if _check_boiler_room(survey, space) or space.room.use == "commercial-kitchen" or COMMERCIAL in space.kinds:
            _check_detector(survey, space, bool(guarded[positions].all()))
        if space.room.interlock and not guarded[positions].all():
            survey.record(book.INTERLOCK_VALVE, False)
        check_air(survey, space, volumes)
        _doubt_volume(survey, space)
        borrowed = [check for each in surveys for check in each.checks if check.room == space.ref]
        results.append(RoomResult(space, survey, [*borrowed, *survey.checks]))
    return results


def _check_boiler_room(survey: Survey, space: Space) -> bool:
    """Says whether one is needed."""
    power = space.power_kw("B", "C")
    if not power or not (found := limits(survey, book.BOILER_ROOM, "room.boiler-above")):
        return False
    use, (above, limit) = space.ask("use"), found[0]
    if power <= above:
        judge(survey, book.BOILER_ROOM, Truth(True), "use", limit, value=power, limit=above)
        return False
    truth = Truth(None, ((space, "use"),)) if use is None else Truth(use == "boiler-room")
    judge(survey, book.BOILER_ROOM, truth, "use", limit, value=power, limit=above)
    if truth.holds is not False:
        space.ask("fire_rating_min")
        survey.at_least(book.FIRE_RATING, "fire_rating_min")
        _doubt_boiler_room(survey, space)
    return True


def _doubt_boiler_room(survey: Survey, space: Space) -> None:
    """Either fact may stay blank, but what is given must fit a boiler room."""
    for other in space.joined:
        space.ask("openings")
        survey.record(book.BOILER_ROOM_CLOSED, None, detail=other.ref.name)
    volume = space.ask("volume_m3")
    if volume and (least := survey.look_up(book.BOILER_ROOM_SMALL)) and volume < (least.value or 0):
        survey.record(book.BOILER_ROOM_SMALL, False, "volume_m3", volume, found=least)


def _doubt_volume(survey: Survey, space: Space) -> None:
    """A slip of the decimal point would meet any least volume."""
    if any(each.fact == "volume_m3" and each.state == "pass" for each in survey.checks):
        for each in (each for each in (space, *space.joined) if "volume_m3" in each.asked):
            volume, most = each.room.volume_m3 or 0, _LARGEST_M3.get(each.room.use or "", math.inf)
            if volume > most:
                survey.record(book.ROOM_LARGE, False, "volume_m3", volume, limit=most, room=each.ref)


def _check_detector(survey: Survey, space: Space, has_solenoid: bool) -> None:
    if (found := limits(survey, book.DETECTOR, "room.detector")) and found[0][0]:
        detector = says(space, "detector")
        judge(
            survey,
            book.DETECTOR,
            detector if detector.holds is None else detector & Truth(has_solenoid),
            "detector",
            found[0][1],
        )
