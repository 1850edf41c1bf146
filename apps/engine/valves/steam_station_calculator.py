from typing import Annotated, Any

from apps.engine.calculators import (
    Axis,
    Calculator,
    Column,
    Example,
    Guide,
    Outcome,
    Plot,
    Series,
    Verdict,
    Worksheet,
    heading,
)
from apps.engine.inputs import Record, described
from apps.engine.text import Text

from . import demands, terms
from .selection import Selection
from .shipped import SV615
from .trial_sheet import BY_NOZZLE, BY_TABLE, show_trial, why_it_missed
from .vessel import Vessel

FAULT_FLOW = Text("Flow through the failed reducer")
METHOD = Text("Flow of the fully open reducer, from its Kv")
REASON = Text(
    "The safety valve must pass all that the reducer can. Of the nozzle formula and the maker's "
    "table, the lower counts."
)
PASSES = Text("{valve} passes {capacity:.0f} kg/h, and {need:.0f} kg/h is needed.")
NONE_PASSES = Text(
    "No single SV615 passes. The nearest is {valve}: {why}. Valve selection tries other catalogues, and "
    "valves in parallel."
)
CLOSE_TO_WORKING = Text(
    "The setting is less than 10 % above the working pressure, {working} barg. The valve may weep, or "
    "fail to close again."
)


class SteamStation(Record, frozen=True, kw_only=True):
    kv: Annotated[terms.ReducerKv, heading(Text("Reducing valve"))]
    upstream_set_barg: terms.UpstreamSetting
    upstream_overpressure: terms.UpstreamOverpressure = 0.0
    set_barg: Annotated[terms.SetPressure, heading(Text("Safety valve after it"))]
    overpressure: terms.Overpressure = 0.05
    working_barg: Annotated[float, described(Text("Working pressure, gauge"), "barg", ge=0)] | None = None
    allowed_barg: terms.AllowedPressure | None = None

    def for_selection(self) -> dict[str, Any]:
        """The same case, as the input of valve selection."""
        given = {"overpressure": self.overpressure} | self.to_dict()
        vessel = {key: given[key] for key in ("allowed_barg", "set_barg", "overpressure") if key in given}
        reducer = {key: given[key] for key in ("kv", "upstream_set_barg", "upstream_overpressure") if key in given}
        return vessel | {"scenarios": [{"kind": "failed-reducer"} | reducer]}


def size_steam_station(given: SteamStation) -> Outcome:
    sheet = Worksheet()
    vessel = Vessel(
        allowed_barg=given.allowed_barg or given.set_barg,
        set_barg=given.set_barg,
        overpressure=given.overpressure,
        scenarios=(),
        most_in_parallel=1,
    )
    _check_pressures(sheet, given, vessel.setting.relieving_barg)
    sheet.part(demands.FAILED_REDUCER)
    demand = demands.failed_reducer(
        sheet, vessel.setting, given.kv, given.upstream_set_barg, given.upstream_overpressure
    )
    selection = Selection(vessel, [demand], SV615)
    index = (selection.ranked or selection.missed)[0]
    show_trial(sheet, selection, index)
    trial = selection.trial(index)
    (capacity,) = trial.capacities_kg_h
    sheet.figure("fault_kg_h", FAULT_FLOW, demand.need_kg_h, "kg/h", main=True)
    sheet.figure("valve", terms.VALVE, None if trial.misses else trial.name, main=True)
    sheet.figure("capacity_kg_h", terms.CAPACITY, None if trial.misses else capacity, "kg/h")
    sheet.figure("nearest", Text("Nearest valve"), trial.name if trial.misses else None)
    sheet.figure("relieving_bara", terms.RELIEVING, vessel.setting.relieving_bara, "bara")
    _compare_sizes(sheet, selection)
    if trial.misses:
        verdict = Verdict(False, NONE_PASSES.format(valve=trial.name, why=why_it_missed(selection, trial)))
    else:
        verdict = Verdict(True, PASSES.format(valve=trial.name, capacity=capacity, need=demand.need_kg_h))
    return sheet.outcome(METHOD, REASON, verdict)


def _check_pressures(sheet: Worksheet, given: SteamStation, relieving_barg: float) -> None:
    if given.allowed_barg is not None:
        terms.check_setting(given.set_barg, given.allowed_barg)
        terms.warn_above_allowed(sheet, relieving_barg, given.allowed_barg)
    if given.working_barg is not None and given.set_barg < round(1.1 * given.working_barg, 9):
        sheet.remark("warning", "close-to-working", CLOSE_TO_WORKING.format(working=given.working_barg))


def _compare_sizes(sheet: Worksheet, selection: Selection) -> None:
    (demand,) = selection.demands
    trials = [selection.trial(index) for index in range(len(SV615))]
    sheet.table(
        "sizes",
        Text("The SV615 range"),
        (
            Column("size", Text("Size", context="valves")),
            Column("area_mm2", terms.AREA, "mm²"),
            Column("nozzle_kg_h", BY_NOZZLE, "kg/h"),
            Column("table_kg_h", BY_TABLE, "kg/h"),
            Column("passes", Text("Passes")),
        ),
        (
            (valve.size, valve.area_mm2, nozzle, valve.table_capacity_kg_h(selection.vessel.set_barg), not trial.misses)
            for valve, nozzle, trial in zip(SV615, selection.nozzle_capacities(demand), trials, strict=True)
        ),
    )
    sheet.plot(
        Plot(
            Text("Capacity of each size against the need"),
            Axis(
                Text.same("SV615"), "DN", categories=tuple(Text.same(valve.size.removeprefix("DN")) for valve in SV615)
            ),
            Axis(terms.FLOW, "kg/h"),
            (Series.of(terms.CAPACITY, range(len(trials)), (trial.capacities_kg_h[0] for trial in trials), "bars"),),
            (Guide(Text("Need"), y=demand.need_kg_h),),
        )
    )


CALCULATOR = Calculator(
    name="steam-station",
    title=Text("Valve after a steam reducer"),
    summary=Text("The steam that a failed reducing valve lets through, and the safety valve that passes it."),
    subject=terms.SUBJECT,
    order=11,
    inputs=SteamStation,
    solve=size_steam_station,
    examples=(
        Example(
            Text("Kv 6.3, from 11.6 to 4 bar"),
            {"kv": 6.3, "upstream_set_barg": 11.6, "set_barg": 4, "working_barg": 3.5, "allowed_barg": 4.5},
        ),
    ),
    sources=(Text("The maker's capacity table for the SV615."), terms.IF97),
)
