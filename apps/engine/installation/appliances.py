"""Each appliance's power, air, flue and connection."""

import operator
import re
from functools import lru_cache

from apps.engine.rules import Case, RuleSet
from apps.engine.study import Appliance, Network
from apps.engine.study.facts import Placement
from apps.engine.study.zones import zoning_of
from apps.engine.text import lookalike

from . import rulebook
from .survey import Survey

NOTHING_GIVEN = Placement()
FLUELESS = "A"

_FLUE_TYPE = re.compile(r"(A\d?|B\d\d?|C\d\d)(X|AS|BS|CS|P|D)?")


@lru_cache(maxsize=256)
def _read_flue_type(typed: str) -> tuple[str, bool] | None:
    match = _FLUE_TYPE.fullmatch(re.sub(r"[\s()._-]", "", lookalike(typed)))
    return (match[1], match[2] == "X") if match else None


def flue_type_of(appliance: Appliance) -> tuple[str, bool] | None:
    """The type, such as "C12", and whether it has the "x" mark. None when it is missing or is no single type."""
    if appliance.flue_type is None:
        return (FLUELESS, False) if appliance.kind == "cooker" else None
    return _read_flue_type(appliance.flue_type)


def flue_code(appliance: Appliance) -> str:
    """The type alone, or blank."""
    return (flue_type_of(appliance) or ("",))[0]


def survey_appliances(network: Network, rules: RuleSet, case: Case | None = None) -> list[Survey]:
    """Appliances that no rule can tell apart are surveyed once. A placement holds a dict, so it goes by its id."""
    alike: dict[tuple, list[int]] = {}
    zoning = zoning_of(network)
    for index, (each, zone) in enumerate(zip(network.appliances, zoning.of_end.tolist(), strict=False)):
        alike.setdefault((zone, each.kind, each.flue_type, each.power_kw, id(each.placement)), []).append(index)
    cases = [{**(case or {}), "supply_mbar": supply} for supply in zoning.supply_mbar]
    return [_survey(network.appliances[rows[0]], rows, rules, cases[zone]) for (zone, *_), rows in alike.items()]


def _survey(appliance: Appliance, positions: list[int], rules: RuleSet, of_network: Case) -> Survey:
    placement = appliance.placement or NOTHING_GIVEN
    flue = flue_type_of(appliance)
    case = {
        **of_network,
        "kind": appliance.kind,
        "flue_type": flue and flue[0] + ("x" if flue[1] else ""),
        "power_kw": appliance.power_kw,
        "location": placement.location,
    }
    survey = Survey(rules, placement, positions, case=case)
    survey.ask("room")
    _check_hose(survey, appliance, placement)
    if flue is None:
        survey.record(rulebook.FLUE_TYPE, None, "flue_type")
        return survey
    flue_type, sealed = flue
    _check_air(survey, flue_type, sealed)
    if flue_type == "C12":
        survey.compare(rulebook.C12_POWER, appliance.power_kw, operator.le, "power_kw")
        _check_terminal(survey, placement)
    elif flue_type.startswith(FLUELESS) and appliance.kind == "cooker":
        return survey
    elif survey.need(rulebook.FLUE_NOT_CHECKED, "flue_provision"):
        survey.record(rulebook.FLUE_NOT_CHECKED, False, "flue_provision")
    return survey


def _check_hose(survey: Survey, appliance: Appliance, placement: Placement) -> None:
    if placement.hose_m is not None:
        survey.ask("connection")
    elif survey.need(rulebook.HOSE_KIND, "connection") != "hose":
        return
    key = f"hose.{appliance.kind}"
    if (found := survey.look_up(rulebook.HOSE_KIND, key)) is None:
        return
    allowed = found.value == 1
    survey.figures.append(key)
    survey.record(rulebook.HOSE_KIND, allowed, "connection")
    if allowed or placement.hose_m is not None:
        survey.at_most(rulebook.HOSE_LENGTH, "hose_m")


def _check_air(survey: Survey, flue_type: str, sealed: bool) -> None:
    if flue_type not in ("C12", "C13"):
        if survey.need(rulebook.AIR_NOT_CHECKED, "air_provision"):
            survey.record(rulebook.AIR_NOT_CHECKED, False, "air_provision")
    elif sealed:
        survey.record(rulebook.VENT, True)
    elif (location := survey.need(rulebook.VENT, "location")) == "indoors":
        survey.at_least(rulebook.VENT, "vent_cm2")
    elif location == "outdoors":
        survey.record(rulebook.VENT, True, "location")


def _check_terminal(survey: Survey, placement: Placement) -> None:
    distances: dict = placement.terminal_m
    survey.ask("terminal_m")
    if not distances and not placement.terminal_absent:
        survey.record(rulebook.TERMINALS, None, "terminal_m")
        return
    for letter, rule in rulebook.TERMINAL.items():
        if (distance := distances.get(letter)) is not None:
            survey.compare(rule, distance, operator.ge, f"terminal_m.{letter}")
        elif letter not in placement.terminal_absent:
            survey.record(rule, None, f"terminal_m.{letter}")
