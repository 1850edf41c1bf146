"""Each appliance's power, room, air, flue and connection."""

import operator
from dataclasses import replace

import msgspec

from apps.engine.rules import Case, RuleSet
from apps.engine.rules.conditions import LOCATIONS, ROOM_USES
from apps.engine.study import Appliance, Network, Study
from apps.engine.study.facts import Placement
from apps.engine.study.zones import zoning_of

from . import room_rulebook as book
from . import rulebook
from .flue_types import FLUELESS as FLUELESS
from .flue_types import flue_code as flue_code
from .flue_types import flue_type_of as flue_type_of
from .flues import NOTHING_GIVEN as NOTHING_GIVEN
from .flues import check_flue
from .occupancy import Occupancy, Space, heat_input_kw, implied_power_kw
from .room_survey import missing_vent
from .survey import Survey

_BORROWED_VENT = replace(rulebook.VENT, borrowed=True)
_ALLOWED = ("room.allowed", "room.allowed-bedroom")
_MOST_ON_A_HOSE_KW = 50
"""Our own. Household hoses are narrow, and Aerio counts no loss for them."""
_SMALL_KW = 28
"""Up to this, no hose, wall terminal or maker's flue is doubted for its power."""
_encode = msgspec.msgpack.Encoder().encode


def survey_appliances(
    network: Network, rules: RuleSet, case: Case | None = None, occupancy: Occupancy | None = None
) -> list[Survey]:
    """Appliances that no rule can tell apart are surveyed once. A placement holds a dict, so it goes by its bytes."""
    occupancy = occupancy or Occupancy(Study("aerio-study/1", (network,), rule_set=rules))
    alike: dict[tuple, list[int]] = {}
    zoning, by_power = zoning_of(network), "power_kw" in rules.conditions or "room_power_kw" in rules.conditions
    small_kw = min(_SMALL_KW, rules[rulebook.C12_POWER.figure])
    for index, (each, zone) in enumerate(zip(network.appliances, zoning.of_end.tolist(), strict=False)):
        placement = each.placement
        flow_matters = each.power_kw or by_power or (placement and _goes_by_power(each, placement, rules, small_kw))
        flow = each.flow_m3h if flow_matters else None
        piped_indoors = network.segments[network.tree.feeder[index]].location == "indoors"
        key = (zone, piped_indoors, each.kind, each.flue_type, each.power_kw, flow, placement and _encode(placement))
        alike.setdefault(key, []).append(index)
    cases = [{**(case or {}), "supply_mbar": supply} for supply in zoning.supply_mbar]
    surveys = []
    for (zone, piped_indoors, *_), rows in alike.items():
        first = network.appliances[rows[0]]
        named = occupancy.named(network, first.placement)
        surveys.append(_survey(first, rows, rules, cases[zone], named, piped_indoors))
    return surveys


def _goes_by_power(appliance: Appliance, placement: Placement, rules: RuleSet, small_kw: float) -> bool:
    return bool(placement.flue and placement.flue.chimney) or heat_input_kw(appliance, rules) > small_kw


def _survey(
    appliance: Appliance, positions: list[int], rules: RuleSet, of_zone: Case, named: Space | None, piped_indoors: bool
) -> Survey:
    placement, flue = appliance.placement or NOTHING_GIVEN, flue_type_of(appliance)
    power, outdoors = heat_input_kw(appliance, rules), placement.location == "outdoors"
    space = None if outdoors else named
    # Outdoors there is no room, so a row for a kind of room does not hold.
    of_room: Case = {"room_use": "", "room_power_kw": power} if outdoors else space.case if space else {}
    case: Case = {
        **of_zone,
        **of_room,
        "kind": appliance.kind,
        "flue_type": flue and flue[0] + ("x" if flue[1] else ""),
        "power_kw": power,
        "location": "indoors" if space else placement.location,
    }
    survey = Survey(rules, placement, positions, case=case)
    _check_flow(survey, appliance)
    _check_room(survey, placement, named, piped_indoors)
    _check_hose(survey, appliance, placement, power)
    if flue is None:
        survey.record(rulebook.FLUE_TYPE, None, "flue_type")
        return survey
    code, sealed = flue
    if code.startswith("C"):
        _check_vent(survey, rulebook.VENT if code in ("C12", "C13") else _BORROWED_VENT, sealed, space)
    if code == "C12":
        survey.compare(rulebook.C12_POWER, appliance.power_kw, operator.le, "power_kw")
    if code.startswith(FLUELESS):
        _check_flueless(survey, appliance.kind, placement)
    else:
        check_flue(survey, appliance, space, power)
    return survey


def _check_flueless(survey: Survey, kind: str, placement: Placement) -> None:
    """A boiler that is typed as A by mistake would pass with its flue unchecked."""
    if placement.flue and placement.flue.system in ("maker", "chimney", "shared"):
        survey.ask("flue.system")
        survey.record(book.FLUELESS_WITH_FLUE, None)
    elif kind == "boiler":
        survey.record(book.FLUELESS_BOILER, None)
    else:
        survey.record(book.FLUELESS, True)


def _check_flow(survey: Survey, appliance: Appliance) -> None:
    """Rooms go by the power and pipes by the flow, so a power that is typed too low would pass a small room."""
    if appliance.power_kw and appliance.flow_m3h:
        implied, excess = implied_power_kw(appliance, survey.rules), survey.rules[book.FLOW_FITS_POWER.figure]
        if round(implied / appliance.power_kw * 100 - 100, 9) > excess:
            survey.record(book.filled(book.FLOW_FITS_POWER, implied=implied, power=appliance.power_kw), None)


def _check_room(survey: Survey, placement: Placement, space: Space | None, piped_indoors: bool) -> None:
    survey.ask("room")
    if survey.ask("location") != "outdoors":
        if space:
            _check_allowed(survey, space)
        else:
            survey.record(book.ROOM_KNOWN, None, "room")
    elif space:
        survey.record(book.ROOM_OR_OUTDOORS, None, "location")
    elif (own := survey.rules.tabled(_ALLOWED[0], survey.case)) and own.value == 0:
        survey.record(book.ROOM_ALLOWED, False, "location", found=own, detail=LOCATIONS["outdoors"])
    elif piped_indoors:
        survey.record(book.PIPE_INDOORS, None, "location")
    else:
        survey.record(book.OUTDOORS, True, "location")


def _check_allowed(survey: Survey, space: Space) -> None:
    if (use := space.ask("use")) is None:
        survey.record(book.ROOM_ALLOWED, None, "use", room=space.ref, detail="…")
        return
    # A rule set's own table replaces both of the baseline's.
    keys = _ALLOWED[:1] if survey.rules.tabled(_ALLOWED[0], survey.case) else _ALLOWED
    found = [survey.look_up(book.ROOM_ALLOWED, key, detail=ROOM_USES[use]) for key in keys]
    decisive = min(filter(None, found), key=lambda limit: limit.value or 0, default=None)
    if decisive and (not decisive.value or all(found)):
        rule = replace(book.ROOM_ALLOWED, standing=decisive.standing)
        survey.record(rule, bool(decisive.value), "room", detail=ROOM_USES[use])


def _check_vent(survey: Survey, rule: rulebook.Rule, sealed: bool, space: Space | None) -> None:
    if sealed:
        survey.record(rule, True)
    elif space:
        if found := survey.look_up(rule):
            least = found.value or 0
            area = 0 if space.ask("openings") is None and not least else space.vent_cm2
            holds, proposed = None if area is None else area >= least, missing_vent(space, least)
            rule = replace(rule, open_by_code=True, remedy=book.ADD_VENT)
            survey.record(rule, holds, "openings", area, found=found, room=space.ref, proposed=proposed)
    elif (location := survey.case["location"]) == "outdoors":
        survey.record(rule, True, "location")
    elif location and getattr(survey.facts, "vent_cm2", None) is not None:
        # With no room the study is open already, but a vent that is too small is an error.
        survey.at_least(rule, "vent_cm2")


def _check_hose(survey: Survey, appliance: Appliance, placement: Placement, power_kw: float) -> None:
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
    if allowed and placement.hose_m and power_kw > _MOST_ON_A_HOSE_KW:
        survey.record(rulebook.HOSE_POWER, False, "connection", power_kw, limit=_MOST_ON_A_HOSE_KW)
