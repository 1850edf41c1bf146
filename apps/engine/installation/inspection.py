from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from apps.engine.hydraulics.flows import Flows
from apps.engine.rules import Standing
from apps.engine.study import Network, Study
from apps.engine.study.cases import case_of
from apps.engine.study.cases import facts_of as facts_of
from apps.engine.study.facts import Installation
from apps.engine.study.tree import METER
from apps.engine.study.zones import pipework_of, zones_of

from . import rulebook
from .appliances import survey_appliances
from .buried_route import check_buried_route
from .flues import doubt_chimney_heights
from .meter import check_meter_place, check_meter_size
from .occupancy import Occupancy, Space
from .pipework import SPACING_TABLE, check_pipework, counted_spacing_key, stated_spacing_m
from .questions import check_questions
from .rooms import RoomResult, survey_rooms
from .survey import Check, Survey
from .valves import check_valves


@dataclass(frozen=True, slots=True)
class Inspection:
    """Every rule that applies to one network, with its outcome."""

    facts: Installation
    peak_m3h: float
    meter_size: str | None
    """None when the meter is none of those that the rule set lists."""
    of_network: Survey
    of_appliances: list[Survey]
    of_rooms: Sequence[RoomResult] = ()
    """Those in which its appliances stand."""
    spaces: Sequence[Space] = field(default=(), compare=False)
    """Its own rooms, and then the common ones."""

    @property
    def surveys(self) -> list[Survey]:
        return [self.of_network, *self.of_appliances, *(room.survey for room in self.of_rooms)]

    @property
    def asked(self) -> list[str]:
        return self.of_network.asked

    @property
    def checks(self) -> list[Check]:
        return [check for survey in self.surveys for check in survey.checks]

    @property
    def standings(self) -> set[Standing]:
        return {check.standing for check in self.checks if check.state != "open"}

    @property
    def figures(self) -> list[str]:
        return list({key: 0 for survey in self.surveys for key in survey.figures})


def support_spacing_m(study: Study, network: Network, nominal: int, pipe: str | None = None) -> float:
    """The distance between supports that the study states, or specifies, or else the greatest that is allowed.

    For a pipe that sags the last two are steel's, and serve only to count its supports.
    """
    rules, facts = study.rules_in_force, facts_of(study, network)
    tabled = rules.limit(SPACING_TABLE, {**case_of(study, network), "pipe": pipe, "nominal": nominal})
    key = counted_spacing_key(rules, facts, nominal)
    return stated_spacing_m(facts, nominal) or (tabled and tabled.value) or rules[key]


def inspect(
    study: Study,
    network: Network,
    flows: Flows,
    pipe_volume_m3: float | None = None,
    zone_volumes_m3: Sequence[float] = (),
    occupancy: Occupancy | None = None,
) -> Inspection:
    rules, facts, case = study.rules_in_force, facts_of(study, network), case_of(study, network)
    litres = None if pipe_volume_m3 is None else pipe_volume_m3 * 1000
    survey = Survey(rules, facts, case={**case, "pipe_volume_l": litres})
    if "building_use" in rules.conditions or study.simultaneity == "table":
        survey.ask("building_use")
    leaving = (flow for flow, parent in zip(flows.peak_m3h, network.tree.parent, strict=True) if parent == METER)
    # Rounded, or 0.1 + 3.9 m³/h could need a larger meter than 4 m³/h does.
    peak = round(sum(leaving), 9)
    check_valves(survey, network, flows.fed)
    if examples := [index for index, each in enumerate(network.segments) if each.example_length]:
        survey.record(rulebook.REAL_LENGTHS, None, segments=examples)
    check_meter_place(survey)
    meter_size = check_meter_size(survey, facts, peak)
    _in_each_zone(survey, network, zone_volumes_m3, lambda own, part: check_pipework(own, facts, part, study.rooms))
    if "warning_tape" in survey.asked:  # Asked only where some pipe is buried.
        check_buried_route(survey, network)
    doubt_chimney_heights(survey, network)
    if network.appliances:
        survey.expect(rulebook.CE_MARK, "ce_marked")
        survey.expect(rulebook.RATING_PLATE, "rating_plates")
        survey.at_least(rulebook.EXTINGUISHERS, "extinguishers")
        if facts.extinguishers != 0:
            survey.at_least(rulebook.EXTINGUISHER_CHARGE, "extinguisher_kg")
    _in_each_zone(survey, network, zone_volumes_m3, lambda own, _: check_questions(own, facts))
    occupancy = occupancy or Occupancy(study)
    of_appliances = survey_appliances(network, rules, case, occupancy)
    of_rooms = survey_rooms(network, rules, case, occupancy, of_appliances)
    spaces = [*occupancy.own(network), *occupancy.common]
    return Inspection(facts, peak, meter_size, survey, of_appliances, of_rooms, spaces)


def _in_each_zone(
    survey: Survey, network: Network, volumes_m3: Sequence[float], check: Callable[[Survey, Network], None]
) -> None:
    """Applies the rules to each zone's pipes at that zone's pressure. An outcome that zones share is kept once."""
    if not network.regulators:
        check(survey, network)
        return
    for number, zone in enumerate(zones_of(network)):
        if not zone.segments:
            continue
        litres = volumes_m3[number] * 1000 if volumes_m3 else None
        case = {**survey.case, "supply_mbar": zone.supply_mbar, "pipe_volume_l": litres}
        own = Survey(survey.rules, survey.facts, case=case)
        check(own, pipework_of(network, zone))
        for each in own.checks:
            if each.segments:
                survey.checks.append(replace(each, segments=[zone.segments[index] for index in each.segments]))
            elif each not in survey.checks:
                survey.checks.append(each)
        survey.asked += [fact for fact in own.asked if fact not in survey.asked]
        survey.figures += own.figures
