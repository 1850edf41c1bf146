"""The meter's place and size."""

from apps.engine.rules.installation_figures import METER_SIZES
from apps.engine.study.facts import Installation

from . import rulebook
from .survey import Survey


def check_meter_place(survey: Survey) -> None:
    survey.ask("meter_place")
    outdoors = survey.ask("meter_outdoors")

    def applies(fact: str) -> bool:
        """A meter outdoors has no room to ask about, but an answer that was given is always checked."""
        return not outdoors or getattr(survey.facts, fact) is not None

    for rule, fact in ((rulebook.METER_DRY, "meter_dry"), (rulebook.METER_VENTILATED, "meter_ventilated")):
        if applies(fact):
            survey.expect(rule, fact)
    survey.expect(rulebook.METER_ACCESSIBLE, "meter_accessible")
    survey.expect(rulebook.METER_COOL, "meter_hot", False)
    if applies("meter_in_stairwell"):
        _check_stairwell(survey)
    survey.expect(rulebook.METER_ESCAPE, "meter_blocks_escape", False)
    survey.expect(rulebook.METER_FLAMMABLES, "meter_among_flammables", False)
    survey.at_least(rulebook.METER_CABINET, "meter_cabinet_min")


def _check_stairwell(survey: Survey) -> None:
    inside = survey.need(rulebook.METER_STAIRWELL, "meter_in_stairwell")
    if inside is False:
        survey.record(rulebook.METER_STAIRWELL, True, "meter_in_stairwell")
    elif inside:
        dwelling = survey.need(rulebook.METER_STAIRWELL, "dwelling")
        if dwelling is False:
            survey.record(rulebook.METER_STAIRWELL, False, "meter_in_stairwell")
        elif dwelling:
            survey.at_most(rulebook.STAIRWELL_HEIGHT, "building_height_m")
            survey.at_most(rulebook.STAIRWELL_AREA, "building_area_m2")


def check_meter_size(survey: Survey, facts: Installation, peak_m3h: float) -> str | None:
    """Gives the meter: the one that the study names, or else the smallest that carries the peak."""
    capacities = {size: survey.rules[f"meter.{size}"] for size in METER_SIZES}
    enough = [size for size, capacity in capacities.items() if capacity >= peak_m3h]
    size: str | None = survey.ask("meter_size")
    if size is None and facts.meter_capacity_m3h is None:
        size = min(enough, key=capacities.__getitem__, default=None)
    if size:
        key, holds = f"meter.{size}", peak_m3h <= capacities[size]
        survey.figures.append(key)
        survey.record(rulebook.METER_SIZE, holds, "meter_size", peak_m3h, figure=key, detail=f" {size}")
    if (size is None or facts.meter_capacity_m3h) and (
        own := survey.need(rulebook.METER_UNLISTED, "meter_capacity_m3h")
    ):
        survey.record(rulebook.METER_SIZE, peak_m3h <= own, "meter_capacity_m3h", peak_m3h, limit=own)
    return size
