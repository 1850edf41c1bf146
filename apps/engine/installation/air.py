"""The combustion air of the appliances of types A and B in one room."""

import math
from typing import NamedTuple

from apps.engine.rules import Case, RuleSet
from apps.engine.study.rooms import OUTSIDE, Opening

from . import room_rulebook as book
from . import rulebook
from .flue_types import WITH_DIVERTER
from .occupancy import Space, is_cooking
from .room_rulebook import filled
from .room_survey import Lack, Truth, has_vent, has_volume, judge, limits, missing_vent, says
from .survey import Survey

KITCHENS = ("kitchen", "commercial-kitchen")

_OPENINGS = ("ventilation.air", "ventilation.air-above", "ventilation.air-rate")
_VOLUME = ("ventilation.volume", "ventilation.volume-up-to", "ventilation.joined")


def needed_vent_cm2(power_kw: float, least: float, above_kw: float, rate: float) -> float:
    return least if power_kw <= above_kw else least + rate * (math.ceil(power_kw) - above_kw)


class Draw(NamedTuple):
    """What a room with too small a vent takes from the volume of rooms."""

    needed_m3: float
    sources: list[Space]


class Volumes:
    """Shares out the volume on which several rooms draw. Each first uses what it alone can reach."""

    def __init__(self, rules: RuleSet, case: Case) -> None:
        self._rules, self._case = rules, case
        self._draws: dict[Space, Draw | None] = {}
        self._drawers: dict[Space, list[Space]] = {}
        self._rests: dict[Space, float] = {}

    def balance(self, space: Space) -> tuple[float, float, list[Lack]]:
        """What is needed, with the others' share; what is known to be there; and the facts that could add to it."""
        draw = self._draw(space)
        assert draw
        needed, sources = draw.needed_m3, list(draw.sources)
        if self._rest(space) > 0:
            others: dict[Space, int] = {}
            for source in (each for each in draw.sources if _known_m3(each)):
                for other in self._drawing_on(source):
                    count = other.copies if source.ref.common or space.ref.common else 1
                    others[other] = max(others.get(other, 0), count - (other is space))
            needed += sum(count * self._rest(other) for other, count in others.items())
            sources += [each for other in others if self._rest(other) for each in self._sources(other)]
        lacks = [lack for source in dict.fromkeys(sources) for lack in _lacks(source)]
        return round(needed, 9), round(sum(map(_known_m3, draw.sources)), 9), lacks

    def _sources(self, space: Space) -> list[Space]:
        draw = self._draw(space)
        return draw.sources if draw else []

    def _draw(self, space: Space) -> Draw | None:
        if space not in self._draws:
            self._draws[space] = self._find_draw(space) if space.power_kw("B") else None
        return self._draws[space]

    def _find_draw(self, space: Space) -> Draw | None:
        found = [self._rules.limit(key, {**self._case, **space.case}) for key in (*_OPENINGS, *_VOLUME)]
        values = [each.value for each in found if each and each.value is not None]
        power = space.power_kw("A", "B")
        # Where a table cannot tell, that room's own check is open.
        if len(values) < len(found) or (space.vent_cm2 or 0) >= needed_vent_cm2(power, *values[:3]):
            return None
        rate, _, joined = values[3:]
        return Draw(rate * power, [space, *(other for other, area in space.joined.items() if area >= joined)])

    def _drawing_on(self, source: Space) -> list[Space]:
        if source not in self._drawers:
            self._drawers[source] = [each for each in (source, *source.joined) if source in self._sources(each)]
        return self._drawers[source]

    def _rest(self, space: Space) -> float:
        if space not in self._rests and (draw := self._draw(space)):
            alone = (each for each in draw.sources if len(self._drawing_on(each)) == 1)
            own = sum(_known_m3(each) for each in alone if space.copies == 1 or not each.ref.common)
            self._rests[space] = max(0.0, round(draw.needed_m3 - own, 9))
        return self._rests.get(space, 0.0)


def _known_m3(space: Space) -> float:
    return (space.room.volume_m3 or 0) if space.room.opens_outside else 0


def _lacks(space: Space) -> list[Lack]:
    if space.ask("opens_outside") is False:
        return []
    return [(space, fact) for fact in ("volume_m3", "opens_outside") if space.ask(fact) is None]


def check_air(survey: Survey, space: Space, volumes: Volumes) -> None:
    if space.power_kw("B"):
        _check_supply(survey, space, volumes)
        _check_extractors(survey, space)
    if space.power_kw(*WITH_DIVERTER):
        _check_spillage(survey, space)
    if space.power_kw("A"):
        _check_flueless(survey, space)


def _check_supply(survey: Survey, space: Space, volumes: Volumes) -> None:
    power = space.power_kw("A", "B")
    rule = filled(book.AIR_BY_OPENINGS, power=power)
    if not (found := limits(survey, rule, *_OPENINGS, *_VOLUME)):
        return
    area = needed_vent_cm2(power, *(value for value, _ in found[:3]))
    truth = has_vent(space, area)
    if not truth.holds and power <= found[4][0]:
        needed, volume, lacks = volumes.balance(space)
        if volume >= needed:
            by_volume = filled(book.AIR_BY_VOLUME, power=power)
            judge(survey, by_volume, Truth(True), "volume_m3", found[3][1], value=volume, limit=needed)
            judge(survey, book.AIRTIGHT, Truth(False), "openings", proposed=missing_vent(space, area))
            return
        rule = filled(book.AIR_BY_EITHER, power=power, needed=needed, volume=volume)
        truth |= Truth(None if lacks else False, tuple(lacks))
    proposed = missing_vent(space, area)
    judge(survey, rule, truth, "openings", found[0][1], value=space.vent_cm2, limit=area, proposed=proposed)


def _check_spillage(survey: Survey, space: Space) -> None:
    keys = ("ventilation.spillage-volume", "ventilation.spillage-vent")
    if not (found := limits(survey, book.SPILLAGE_BY_OPENINGS, *keys)):
        return
    (rate, of_volume), (area, of_vent) = found
    power = space.power_kw(*WITH_DIVERTER)
    given = {level: sum(each.area_cm2 for each in space.vents if each.level == level) for level in ("low", "high")}
    short = [Opening(OUTSIDE, area - has, level) for level, has in given.items() if has < area]  # type: ignore[arg-type]
    if not short:
        space.ask("openings")
        judge(
            survey, book.SPILLAGE_BY_OPENINGS, Truth(True), "openings", of_vent, value=min(given.values()), limit=area
        )
        return
    unplaced = [each.area_cm2 for each in space.vents if each.level is None]
    could_do = len(unplaced) >= len(short) and sum(unplaced) >= sum(each.area_cm2 for each in short)
    needed = round(rate * power, 9)
    if not (truth := has_volume(space, needed)).holds and (space.ask("openings") is None or could_do):
        truth |= Truth(None, ((space, "openings.level" if could_do else "openings"),))
    rule = filled(book.SPILLAGE_BY_VOLUME, power=power, area=area)
    judge(survey, rule, truth, "volume_m3", of_volume, value=space.room.volume_m3, limit=needed, proposed=short)


def _check_extractors(survey: Survey, space: Space) -> None:
    if space.under_hood:
        judge(survey, book.HOOD_INTERLOCK, _interlocked(space), "interlock")
    if not (found := limits(survey, book.LOCKOUT, "ventilation.lockout")) or not found[0][0]:
        return
    truth = Truth(True)
    if space.open_flued and not (truth := says(space, "extractor", False)).holds:
        truth |= says(space, "lockout")
    # A lockout in a room with no extractor of its own can only be for its neighbours'.
    if not (space.room.lockout and space.room.extractor is False):
        if space.ask("openings") is None:
            truth &= Truth(None, ((space, "openings"),))
        for other in space.joined:
            if not (safe := says(other, "extractor", False)).holds:
                locked = says(other, "lockout")
                safe |= Truth(False) if locked.holds is None and space.room.lockout is False else locked
            truth &= safe
    judge(survey, book.LOCKOUT, truth, "lockout" if "lockout" in space.asked else "extractor", found[0][1])


def _interlocked(space: Space) -> Truth:
    extractor = says(space, "extractor")
    return extractor if extractor.holds is False else extractor & says(space, "interlock")


def _check_flueless(survey: Survey, space: Space) -> None:
    power, use = space.power_kw("A"), space.ask("use")
    cooking = {kind for kind in space.kinds if is_cooking(kind, survey.rules)}
    if use is None:
        survey.record(book.KITCHEN_OPENS, None, "use")
    elif use in KITCHENS and cooking:
        _check_kitchen(survey, space)
    if use and (use not in KITCHENS or space.kinds - cooking):
        survey.record(rulebook.AIR_NOT_CHECKED, None)
    for rule, key in ((book.INTERLOCK, "ventilation.interlock-above"), (book.FAN_SUPPLY, "ventilation.fan-above")):
        if (found := limits(survey, rulebook.AIR_NOT_CHECKED, key)) and power > found[0][0]:
            truth = _interlocked(space) if rule is book.INTERLOCK else says(space, "fan_supply")
            fact = "fan_supply" if rule is book.FAN_SUPPLY else "interlock" if space.room.extractor else "extractor"
            judge(survey, filled(rule, power=power, above=found[0][0]), truth, fact, found[0][1])


def _check_kitchen(survey: Survey, space: Space) -> None:
    keys = ("ventilation.kitchen-volume", "ventilation.kitchen-vent")
    if not (found := limits(survey, book.KITCHEN_OPENS, *keys)):
        return
    (volume, of_volume), (area, of_vent) = found
    room = space.room
    interlocked = room.extractor and room.interlock
    if interlocked and (room.fan_supply or (space.vent_cm2 or 0) >= area):
        space.asked |= {"extractor", "interlock", "fan_supply" if room.fan_supply else "openings"}
        if room.fan_supply:
            judge(survey, book.KITCHEN_BY_FAN, Truth(True), "fan_supply", of_vent)
        else:
            judge(survey, book.KITCHEN_BY_VENT, Truth(True), "openings", of_vent, value=space.vent_cm2, limit=area)
        return
    truth = has_volume(space, volume) & says(space, "opens_outside")
    if not truth.holds and (extracted := _interlocked(space)).holds is not False:
        truth |= extracted & (has_vent(space, area) | says(space, "fan_supply"))
    if interlocked and not truth.holds:
        proposed = missing_vent(space, area)
        judge(
            survey,
            book.KITCHEN_BY_VENT,
            truth,
            "openings",
            of_vent,
            value=space.vent_cm2,
            limit=area,
            proposed=proposed,
        )
    elif room.opens_outside is False:
        judge(survey, book.KITCHEN_OPENS, truth, "opens_outside", of_volume)
    else:
        judge(survey, book.KITCHEN_BY_VOLUME, truth, "volume_m3", of_volume, value=room.volume_m3, limit=volume)
