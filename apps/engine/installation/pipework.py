"""Routing, sleeves and supports."""

import operator
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from apps.engine.catalogue import Catalogue, size_like
from apps.engine.rules import Case, RuleSet
from apps.engine.rules.installation_figures import SUPPORT_SIZES
from apps.engine.study import Network, Segment
from apps.engine.study.cases import location_of, locations_of, stands_indoors
from apps.engine.study.facts import Installation
from apps.engine.study.rooms import Room

from . import rulebook
from .materials import check_materials
from .survey import Survey

SPACING_TABLE = "supports.spacing"


class Run(NamedTuple):
    """What the rules need to know of a segment. However long a network is, it has few different ones."""

    pipe: str
    nominal: int
    outer_mm: float
    laying: str | None
    sleeved: bool
    location: str | None = None

    @property
    def case(self) -> Case:
        return {"pipe": self.pipe, "nominal": self.nominal, "location": self.location}


def check_pipework(survey: Survey, facts: Installation, network: Network, common_rooms: Sequence[Room] = ()) -> None:
    kinds = {(s.pipe, s.size, s.bore_mm, s.laying, s.sleeves > 0, s.location, s.rooms): s for s in network.segments}
    runs = [_run(segment, survey.rules.catalogue) for segment in kinds.values()]
    _check_indoor_pressure(survey, network)
    materials = survey.rules.catalogue.materials
    metal = [run for run in runs if materials[run.pipe].metal]
    _check_neighbours(survey, facts)
    if metal:
        survey.ask("joints")
        survey.expect(rulebook.EARTHED, "earthed")
    _check_covering(survey, facts, [run for run in runs if not materials[run.pipe].only_buried], metal)
    check_materials(survey, facts, network, common_rooms)
    _check_sleeves(survey, facts, runs, enters=_enters_building(facts, network, runs))
    if carried := [run for run in runs if run.laying != "buried" and not materials[run.pipe].only_buried]:
        _check_supports(survey, facts, carried)


@cache
def spacing_key(nominal: int) -> str:
    return f"supports.DN{max((size for size in SUPPORT_SIZES if size <= nominal), default=SUPPORT_SIZES[0])}"


def stated_spacing_m(facts: Installation, nominal: int) -> float | None:
    return (facts.support_spacing_by_dn or {}).get(nominal, facts.support_spacing_m)


def specified_spacing_key(rules: RuleSet, nominal: int) -> str:
    """A report specifies no unconfirmed figure where a thinner pipe has a confirmed one that is no greater."""
    own = spacing_key(nominal)
    sure = (key for key in _confirmed_keys(rules, nominal) if rules[key] <= rules[own])
    return max(sure, key=rules.__getitem__, default=own)


def counted_spacing_key(rules: RuleSet, facts: Installation, nominal: int) -> str:
    """The figure by which supports are counted where no spacing is stated."""
    return specified_spacing_key(rules, nominal) if facts.supports_as_specified else spacing_key(nominal)


def _has_no_spacing(rules: RuleSet, case: Case) -> bool:
    """The figures by nominal size are those of steel, so a pipe that sags needs a row in the rule set's table."""
    return rules.catalogue.materials[str(case["pipe"])].sags and rules.limit(SPACING_TABLE, case) is None


def _run(segment: Segment, catalogue: Catalogue) -> Run:
    if segment.bore_mm is None:
        listed = catalogue.sizes[segment.pipe][segment.size or ""]
        nominal, outer = listed.nominal, listed.outer_mm
    else:
        like = size_like(segment.bore_mm)
        nominal, outer = like.nominal, segment.bore_mm + 2 * like.wall_mm
    return Run(segment.pipe, nominal, outer, segment.laying, segment.sleeves > 0, location_of(segment))


def _distinct(survey: Survey, key: str, runs: list[Run]) -> list[Case]:
    """One case for each that the limit can tell apart."""
    if not (names := survey.rules.conditions_of(key)):
        return [run.case for run in runs[:1]]
    return list({tuple(map(run.case.get, names)): run.case for run in runs}.values())


def _check_indoor_pressure(survey: Survey, network: Network) -> None:
    rule, supply = rulebook.INDOOR_PRESSURE, network.supply_mbar
    if survey.rules.limit(rule.figure, survey.case) is None:
        if supply > survey.rules[rulebook.HIGH_INDOORS.figure] and (
            doubtful := [index for index, location in enumerate(locations_of(network)) if location != "outdoors"]
        ):
            survey.record(rulebook.HIGH_INDOORS, None, value=supply, segments=doubtful)
        return
    alike: dict[tuple[str, int, str | None], list[int]] = {}
    for index, (segment, location) in enumerate(zip(network.segments, locations_of(network), strict=True)):
        run = _run(segment, survey.rules.catalogue)
        alike.setdefault((run.pipe, run.nominal, location), []).append(index)
    for (pipe, nominal, location), segments in alike.items():
        case: Case = {"pipe": pipe, "nominal": nominal}
        if location != "outdoors" and (found := survey.look_up(rule, case=case, segments=segments)):
            if (holds := supply <= (found.value or 0)) or location:
                survey.record(rule, holds, "", supply, found=found, segments=segments)
            else:
                survey.leave_open(rule, rule.figure, ("location",), segments=segments)


def _check_neighbours(survey: Survey, facts: Installation) -> None:
    for rule, near, distance in (
        (rulebook.WATER, "near_water", "water_distance_cm"),
        (rulebook.ELECTRIC, "near_electric", "electric_distance_cm"),
    ):
        # A distance that was given is always checked, whatever else the study says.
        if getattr(facts, distance) is not None:
            survey.ask(near)
            survey.at_least(rule, distance)
        elif survey.need(rule, near):
            survey.at_least(rule, distance)


def _check_covering(survey: Survey, facts: Installation, runs: list[Run], metal: list[Run]) -> None:
    """`runs` are those that may be above the ground."""
    if not (runs or metal):
        return
    layings, materials = {run.laying for run in runs}, survey.rules.catalogue.materials
    embedded = "embedded" in layings
    if facts.embedded or facts.embedded_in_wet_rooms:
        survey.ask("embedded")
        embedded = True
    if embedded or (None in layings and survey.need(rulebook.WET_ROOMS, "embedded")):
        survey.expect(rulebook.WET_ROOMS, "embedded_in_wet_rooms", False)
        embedded = True
    if metal and (embedded or any(run.laying == "buried" or materials[run.pipe].only_buried for run in metal)):
        survey.expect(rulebook.CORROSION, "corrosion_protected")
    if layings & {"visible", None}:
        survey.expect(rulebook.YELLOW, "painted_yellow")


def _enters_building(facts: Installation, network: Network, runs: list[Run]) -> bool:
    """Then it crosses a wall or a floor, whatever the study says of that."""
    places = {run.location for run in runs}
    indoors = "indoors" in places or any(map(stands_indoors, network.appliances))
    return indoors and (bool(facts.meter_outdoors) or "outdoors" in places)


def _check_sleeves(survey: Survey, facts: Installation, runs: list[Run], *, enters: bool) -> None:
    if facts.joints_in_sleeves:
        survey.ask("crosses_walls")
    elif not (enters or any(run.sleeved for run in runs)) and not survey.need(rulebook.SLEEVED, "crosses_walls"):
        return
    survey.expect(rulebook.SLEEVED, "sleeved")
    survey.expect(rulebook.SLEEVE_JOINTS, "joints_in_sleeves", False)
    large_above = survey.rules["sleeves.large-above"]
    survey.figures.append("sleeves.large-above")
    for case in _distinct(survey, "sleeves.gap", [run for run in runs if run.outer_mm <= large_above]):
        survey.at_least(rulebook.SLEEVE_GAP, "sleeve_gap_mm", case=case)
    for case in _distinct(survey, "sleeves.large-gap", [run for run in runs if run.outer_mm > large_above]):
        survey.at_least(rulebook.LARGE_SLEEVE_GAP, "large_sleeve_gap_mm", large_above, case)


def _check_supports(survey: Survey, facts: Installation, runs: list[Run]) -> None:
    survey.expect(rulebook.SUPPORTS_RESIST_FIRE, "supports_fire_resistant")
    specified = survey.ask("supports_as_specified")
    stated = {run.nominal for run in runs if not specified or stated_spacing_m(facts, run.nominal)}
    if stated:
        survey.ask("support_spacing_m")
    sagging = [run for run in runs if _has_no_spacing(survey.rules, {**survey.case, **run.case})]
    _specify_spacings(survey, [run for run in runs if run.nominal not in stated and run not in sagging])
    for nominal in sorted(stated):
        survey.asked.append(f"support_spacing_by_dn.{nominal}")
        fact = survey.asked[-1] if nominal in (facts.support_spacing_by_dn or ()) else "support_spacing_m"
        spacing, key = stated_spacing_m(facts, nominal), spacing_key(nominal)
        about: dict[str, Any] = {"fact": fact, "detail": f"DN{nominal}"}
        for case in _distinct(survey, SPACING_TABLE, [run for run in runs if run.nominal == nominal]):
            if survey.rules.limit(SPACING_TABLE, {**survey.case, **case}):
                survey.compare(rulebook.SUPPORT_SPACING, spacing, operator.le, figure=SPACING_TABLE, case=case, **about)
                continue
            survey.compare(rulebook.SUPPORT_SPACING, spacing, operator.le, figure=key, **about)
            if spacing is not None and not (
                spacing <= survey.rules[key] and _surely_close_enough(survey.rules, nominal, spacing)
            ):
                survey.figures.append(key)
    materials = survey.rules.catalogue.materials
    for pipe in dict.fromkeys(run.pipe for run in sagging if run.nominal not in stated):
        survey.record(rulebook.MAKERS_SPACING, True, "supports_as_specified", detail=materials[pipe].label)
    for pipe in dict.fromkeys(run.pipe for run in sagging if stated_spacing_m(facts, run.nominal)):
        survey.record(replace(rulebook.COPPER_SUPPORTS, code=f"supports-{pipe}"), False, detail=materials[pipe].label)


def _specify_spacings(survey: Survey, runs: list[Run]) -> None:
    """Each size gets the greatest spacing that is known to be allowed."""
    rule, rules = rulebook.SUPPORT_SPACING, survey.rules
    for nominal in sorted({run.nominal for run in runs}):
        for case in _distinct(survey, SPACING_TABLE, [run for run in runs if run.nominal == nominal]):
            key = SPACING_TABLE if rules.limit(SPACING_TABLE, {**survey.case, **case}) else spacing_key(nominal)
            if found := survey.look_up(rule, key, case, detail=f"DN{nominal}"):
                spacing = found.value
                if key != SPACING_TABLE:
                    survey.figures.append(specified_spacing_key(rules, nominal))
                    spacing = rules[survey.figures[-1]]
                survey.record(rule, True, "supports_as_specified", spacing, found=found, detail=f"DN{nominal}")


def _surely_close_enough(rules: RuleSet, nominal: int, spacing_m: float) -> bool:
    """A spacing that a thinner pipe is known to allow does not rest on this size's own figure."""
    return any(spacing_m <= rules[key] for key in _confirmed_keys(rules, nominal))


def _confirmed_keys(rules: RuleSet, nominal: int) -> list[str]:
    """Of this size and the thinner ones, thickest first."""
    keys = (f"supports.DN{size}" for size in reversed(SUPPORT_SIZES) if size <= nominal)
    return [key for key in keys if key not in rules.unconfirmed]
