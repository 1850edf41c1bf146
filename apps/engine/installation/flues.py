"""One appliance's flue: its system, its outlet and its condensate."""

import math
import operator
from dataclasses import replace
from typing import Any

from apps.engine.flues.chimney import Solution, check_chimney, estimated_flow_g_s, full_load, proposed_bore_mm
from apps.engine.flues.doubts import FALLING, NOT_CONVERGED, OUT_OF_RANGE, doubts, passes_only_if_favourable
from apps.engine.study import Appliance, Network
from apps.engine.study.chimney import Chimney
from apps.engine.study.facts import Placement
from apps.engine.study.rooms import Flue

from . import room_rulebook as book
from . import rulebook
from .flue_types import flue_code, gives_pressure, has_fan
from .occupancy import Space, is_cooking
from .room_rulebook import filled
from .room_survey import Truth, judge, limits
from .rulebook import Rule
from .survey import Survey

NOTHING_GIVEN, NO_FLUE = Placement(), Flue()
_BORROWED = {letter: replace(rule, borrowed=True) for letter, rule in rulebook.TERMINAL.items()}
_APPLIANCE_HEIGHT_M = 3
"""An appliance that stands on the roof lifts its flue by up to this."""
_BASEMENTS_AND_STACK_M = 10
_FASTEST_MS, _USUAL_CO2_PERCENT, _FLUE_GAS_KG_M3 = 20, 9, 1.0
"""Our own. A 24 kW boiler's flue gas runs at about 4 m/s in its 60 mm flue."""


def has_wall_terminal(appliance: Appliance) -> bool:
    """Until the outlet is given, a C12 is taken to end in a wall, and so is any flue whose distances are given."""
    code, placement = flue_code(appliance), appliance.placement or NOTHING_GIVEN
    flue = placement.flue or NO_FLUE
    if not code.startswith(("B", "C")) or flue.system == "none":
        return False
    return flue.outlet == "wall" or (flue.outlet is None and (code == "C12" or bool(placement.terminal_m)))


def chimney_of(appliance: Appliance) -> Chimney | None:
    """The one that is in use."""
    flue = appliance.placement and appliance.placement.flue
    return flue.chimney if flue and flue.system == "chimney" and flue_code(appliance).startswith(("B", "C")) else None


def chimneys_of(network: Network) -> list[dict[str, Any]]:
    """For the result: each chimney's loads, as `aerio tool chimney` gives them."""
    solved = ((each, check_chimney(chimney)) for each in network.appliances if (chimney := chimney_of(each)))
    return [
        {"id": each.id, "node": each.node, "ok": bool(solution.ok.all())}
        | {"loads": solution.rows if solution.converged.all() else []}
        for each, solution in solved
    ]


def check_flue(survey: Survey, appliance: Appliance, space: Space | None, power_kw: float) -> None:
    code, placement = flue_code(appliance), appliance.placement or NOTHING_GIVEN
    flue = placement.flue or NO_FLUE
    system = survey.need(book.HAS_FLUE, "flue.system")
    if system == "none":
        survey.record(book.HAS_FLUE, False, "flue.system")
        return
    if system == "maker":
        _check_makers(survey, code)
        _doubt_makers(survey, code, flue, power_kw)
    elif system == "hood":
        _check_hood(survey, code, placement, space)
        if not is_cooking(appliance.kind, survey.rules):
            survey.record(book.HOOD_NOT_COOKING, False, "flue.system")
    elif system == "shared":
        survey.ask("flue_provision")
        survey.record(rulebook.FLUE_NOT_CHECKED, None)
    elif system == "chimney" and (chimney := survey.need(book.CALCULATED, "flue.chimney")):
        _check_chimney(survey, chimney, power_kw, concentric=code.startswith("C"))
        _check_ducts(survey, chimney, flue, code)
    if system == "chimney" and code.startswith("C1"):
        survey.record(filled(book.OWN_TERMINAL, code=code), None, "flue.system")
    if system:
        _check_outlet(survey, flue)
        _check_drain(survey, flue)
    if has_wall_terminal(appliance):
        _check_terminal(survey, placement, rulebook.TERMINAL if code == "C12" else _BORROWED)
        _doubt_wall_outlet(survey, code, flue, power_kw)
    elif any(_falls_short(survey, *each) for each in placement.terminal_m.items()):
        survey.ask("terminal_m")
        survey.record(book.ROOF_OR_WALL, None)


def _check_makers(survey: Survey, code: str) -> None:
    if code in ("B1", "B11"):
        survey.record(book.NO_MAKERS_FLUE, False, "flue.system")
        return
    # The type says what the flue is made to end in. The maker's greatest length covers only the maker's own parts.
    if code.startswith(("C2", "C4", "C8")) or code in ("B2", "B21"):
        survey.ask("flue_provision")
        survey.record(filled(book.ENDS_IN_CHIMNEY, code=code), None)
    elif code.startswith(("B3", "C6")):
        survey.record(filled(book.NO_OWN_FLUE, code=code), False, "flue.system")
    length, greatest = (survey.need(book.FLUE_LENGTH, fact) for fact in ("flue.length_m", "flue.max_length_m"))
    survey.ask("flue.bore_mm")
    if length == 0:
        survey.record(book.HAS_LENGTH, False, "flue.length_m")
    elif length is not None and greatest is not None:
        survey.record(book.FLUE_LENGTH, length <= greatest, "flue.length_m", length, limit=greatest)


def _doubt_makers(survey: Survey, code: str, flue: Flue, power_kw: float) -> None:
    flow_m3_s = estimated_flow_g_s("natural-gas-h", _USUAL_CO2_PERCENT, power_kw) / 1000 / _FLUE_GAS_KG_M3
    least_mm = math.ceil(1000 * math.sqrt(4 / math.pi * flow_m3_s / _FASTEST_MS))
    if flue.bore_mm and flue.bore_mm < least_mm:
        survey.record(filled(book.NARROW_FLUE, power=power_kw), False, "flue.bore_mm", flue.bore_mm, limit=least_mm)
    if code.startswith("C1") and flue.outlet == "roof":
        survey.record(filled(book.LEVEL_TERMINAL, code=code), False, "flue.outlet")


def doubt_chimney_heights(survey: Survey, network: Network) -> None:
    """A slip in a chimney's height gives it draught that it does not have."""
    for each in network.appliances:
        if (chimney := chimney_of(each)) and (building := survey.ask("building_height_m")):
            rise = round(chimney.connector.rise_m + chimney.chimney.rise_m, 9)
            if rise > building + _BASEMENTS_AND_STACK_M:
                rule = filled(book.TALL_CHIMNEY, rise=rise, height=building)
                survey.record(rule, False, "building_height_m", detail=each.node)


def _check_hood(survey: Survey, code: str, placement: Placement, space: Space | None) -> None:
    """The room's own check has the interlock. Where the room or its use is not known, that is open already."""
    if not code.startswith("B1") or placement.location == "outdoors":
        survey.record(book.HOOD, False, "flue.system")
    elif space and space.room.use:
        survey.record(book.HOOD, space.room.use == "commercial-kitchen", "flue.system")


def _check_outlet(survey: Survey, flue: Flue) -> None:
    if survey.need(book.OUTLET, "flue.outlet") != "roof":
        return
    _check_height(survey, flue, book.ABOVE_ROOF, "flue.above_roof_m")
    if found := limits(survey, book.OUTLET, "flue.edge-within"):
        # A height that was given is always checked, whatever else the study says.
        near = survey.ask("flue.near_edge")
        if near or flue.above_edge_m is not None:
            _check_height(survey, flue, book.ABOVE_EDGE, "flue.above_edge_m", found[0][0])
        else:
            survey.record(book.ABOVE_EDGE, None if near is None else True, "flue.near_edge", detail=found[0][0])


def _check_height(survey: Survey, flue: Flue, rule: Rule, fact: str, detail: str | float = "") -> None:
    # Centimetres typed as metres would meet any least height.
    if (height := survey.ask(fact)) and height > _greatest_rise_m(flue) + _APPLIANCE_HEIGHT_M:
        survey.record(book.HIGHER_THAN_FLUE, None, fact, height)
    else:
        survey.at_least(rule, fact, detail)


def _greatest_rise_m(flue: Flue) -> float:
    if flue.system == "chimney" and flue.chimney:
        return flue.chimney.connector.rise_m + flue.chimney.chimney.rise_m
    return flue.length_m if flue.system == "maker" and flue.length_m is not None else math.inf


def _doubt_wall_outlet(survey: Survey, code: str, flue: Flue, power_kw: float) -> None:
    """The distances come from a small appliance with a fan, and say nothing of others."""
    most = survey.rules[rulebook.C12_POWER.figure]
    # A rule set's table may have the distances for a greater power.
    tabled = any(survey.rules.tabled(rule.figure, survey.case) for rule in rulebook.TERMINAL.values())
    if flue.system == "chimney" or (code.startswith("B") and not has_fan(code) and flue.system != "hood"):
        survey.record(book.WALL_WITHOUT_FAN, None, "flue.outlet")
    elif code != "C12" and power_kw > most and not tabled:
        survey.record(book.LARGE_IN_WALL, False, "flue.outlet", power_kw, limit=most)


def _check_drain(survey: Survey, flue: Flue) -> None:
    wet = flue.system == "chimney" and flue.chimney is not None and flue.chimney.wet
    condensing = survey.ask("flue.condensing") if wet else survey.need(book.DRAIN, "flue.condensing")
    if (wet or condensing) and (found := limits(survey, book.DRAIN, "flue.drain")) and found[0][0]:
        survey.expect(replace(book.DRAIN, standing=found[0][1].standing), "flue.drain")


def _check_terminal(survey: Survey, placement: Placement, rules: dict[str, Rule]) -> None:
    distances: dict = placement.terminal_m
    survey.ask("terminal_m")
    if not distances and not placement.terminal_absent:
        survey.record(rulebook.TERMINALS, None, "terminal_m")
        return
    for letter, rule in rules.items():
        if (distance := distances.get(letter)) is not None:
            survey.compare(rule, distance, operator.ge, f"terminal_m.{letter}")
        elif letter not in placement.terminal_absent:
            survey.record(rule, None, f"terminal_m.{letter}")


def _falls_short(survey: Survey, letter: str, distance_m: float) -> bool:
    least = survey.rules.limit(rulebook.TERMINAL[letter].figure, survey.case)
    return least is not None and distance_m < (least.value or 0)


def _check_chimney(survey: Survey, chimney: Chimney, power_kw: float, *, concentric: bool) -> None:
    solution = check_chimney(chimney)
    _check_flow(survey, solution, power_kw)
    if not chimney.has_both_loads:
        survey.record(book.BOTH_LOADS, None)
    if not (solution.converged & solution.in_range).all():
        cause = OUT_OF_RANGE if solution.converged.all() else NOT_CONVERGED
        survey.record(replace(book.CALCULATED, demand=cause, remedy=rulebook.FLUE_NOT_CHECKED.remedy), None)
        return
    if passes_only_if_favourable(solution):
        survey.record(book.ONLY_IF_MILD, None, "flue.chimney")
    else:
        _check_loads(survey, solution)
    for code, doubt in doubts(solution, concentric=concentric):
        # With no fan, a flue that falls can spill into the room, so a warning is too little.
        holds = None if doubt is FALLING and not chimney.fan_pa else False
        survey.record(Rule(f"flue-{code}", doubt, book.ASK_MAKER, force="doubt", own_words=True), holds, "flue.chimney")


def _check_loads(survey: Survey, solution: Solution) -> None:
    chimney = solution.given
    bore = None if solution.ok.all() else proposed_bore_mm(chimney)
    remedy = book.TRY_BORE.format(bore=bore) if bore else book.REDESIGN
    for index, load in enumerate(solution.loads):
        for rule, values, leasts in (
            (book.DRAUGHT, solution.draught_pa, solution.least_pa),
            (book.WET_WALL if chimney.wet else book.DRY_WALL, solution.wall_c, solution.least_wall_c),
        ):
            value, least = values[0, index].item(), leasts[0, index].item()
            worded = replace(filled(rule, flow=load.mass_flow_g_s), remedy=remedy)
            survey.record(worded, value >= least, "flue.chimney", value, limit=least)


def _check_flow(survey: Survey, solution: Solution, power_kw: float) -> None:
    """Too small a flow hides friction, and too great a one hides condensation."""
    if found := limits(survey, book.CALCULATED, "flue.flow-tolerance"):
        full, (share, limit) = full_load(solution.loads), found[0]
        expected, flow = estimated_flow_g_s(solution.given.fuel, full.co2_percent, power_kw), full.mass_flow_g_s or 0
        fits = Truth(round(abs(flow / expected - 1) * 100, 9) <= share)
        rule = filled(book.CHIMNEY_FLOW, share=share, power=power_kw)
        judge(survey, rule, fits, "flue.chimney", limit, value=flow, limit=expected)


def _check_ducts(survey: Survey, chimney: Chimney, flue: Flue, code: str) -> None:
    if pressure := chimney.fan_pa:
        survey.record(book.NEEDS_FAN, gives_pressure(code), "flue.chimney")
        holds = None if chimney.rated_pa is None else chimney.rated_pa >= pressure
        survey.record(book.RATED_PRESSURE, holds, "flue.chimney.rated_pa", chimney.rated_pa, limit=pressure)
    if chimney.wet:
        survey.record(book.RATED_WET, chimney.rated_wet, "flue.chimney.rated_wet")
    elif flue.condensing:
        survey.record(book.WORKS_WET, False, "flue.chimney")
