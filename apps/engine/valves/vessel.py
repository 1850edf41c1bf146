"""One vessel and all its scenarios, as valve selection takes them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Annotated, Literal

from apps.engine.calculators import Worksheet, heading, only_when
from apps.engine.inputs import Fault, InputError, Record, described
from apps.engine.text import Text

from . import demands, terms
from .demands import Demand, Setting
from .medium import FLUID, Medium

MOST_IN_PARALLEL = 4
MOST_SCENARIOS = 30

Progress = Callable[[int, int], None]
"""Told how many steps are done, and of how many. It may raise to stop the work."""

KINDS = {
    "expansion": demands.EXPANSION,
    "burst-coil": demands.BURST_COIL,
    "boiling": demands.BOILING,
    "failed-reducer": demands.FAILED_REDUCER,
    "given-flow": demands.GIVEN_FLOW,
}
LOADS_CIRCUIT = Text(
    "A burst coil loads the heating circuit, which is at the lower pressure. Size that circuit's own valve too."
)
NO_BOILING = Text(
    "Expansion does not cover boiling after a failed thermostat. Add that scenario, with the heating power."
)
NOTHING_FLOWS = Text("No scenario has a flow to relieve: the heating pressure equals the setting. Add the expansion.")

_BURST, _REDUCER = only_when("kind", "burst-coil"), only_when("kind", "failed-reducer")


class Scenario(Record, frozen=True, kw_only=True):
    kind: Annotated[
        Literal["expansion", "burst-coil", "boiling", "failed-reducer", "given-flow"],
        described(Text("Kind"), choices=KINDS),
    ]
    name: Annotated[str, described(Text("Name"), max_length=60)] = ""
    volume_l: Annotated[terms.Volume, only_when("kind", "expansion", needed=True)] | None = None
    density_kg_m3: Annotated[terms.WaterDensity, only_when("kind", "expansion", "burst-coil", needed=True)] | None = (
        None
    )
    heating: Annotated[
        Literal["water", "steam"],
        described(terms.HEATED_BY, choices={name: terms.HEATING[name] for name in ("water", "steam")}),
        _BURST,
    ] = "water"
    coil_area_mm2: Annotated[terms.CoilArea, only_when("kind", "burst-coil", needed=True)] | None = None
    heating_barg: Annotated[terms.HeatingPressure, only_when("kind", "burst-coil", needed=True)] | None = None
    heating_density_kg_m3: Annotated[terms.HeatingDensity, _BURST] | None = None
    b: Annotated[terms.CoilFactor, _BURST] | None = None
    power_kw: Annotated[terms.Power, only_when("kind", "boiling", needed=True)] | None = None
    kv: Annotated[terms.ReducerKv, only_when("kind", "failed-reducer", needed=True)] | None = None
    upstream_set_barg: Annotated[terms.UpstreamSetting, only_when("kind", "failed-reducer", needed=True)] | None = None
    upstream_overpressure: Annotated[terms.UpstreamOverpressure, _REDUCER] = 0.0
    flow_kg_h: (
        Annotated[float, described(terms.NEED, "kg/h", gt=0), only_when("kind", "given-flow", needed=True)] | None
    ) = None
    medium: Annotated[Medium, described(FLUID), only_when("kind", "given-flow", needed=True)] | None = None


class Vessel(Record, frozen=True, kw_only=True):
    allowed_barg: Annotated[terms.AllowedPressure, heading(terms.PRESSURES)]
    set_barg: terms.SetPressure
    overpressure: terms.Overpressure = 0.1
    back_barg: Annotated[float, described(Text("Back pressure, gauge"), "barg", ge=0)] = 0.0
    kb: terms.BackPressureFactor = 1.0
    scenarios: Annotated[tuple[Scenario, ...], described(Text("Scenarios"), min_length=1, max_length=MOST_SCENARIOS)]
    most_in_parallel: Annotated[
        int, described(Text("Most valves in parallel"), ge=1, le=MOST_IN_PARALLEL), heading(Text("Search"))
    ] = MOST_IN_PARALLEL
    chatter_below: Annotated[
        float,
        described(
            Text("Chatter limit (unconfirmed)"),
            help=Text("Warn when the governing need is less than this fraction of the capacity."),
            ge=0,
            le=1,
        ),
    ] = 0.25

    @property
    def setting(self) -> Setting:
        return Setting(self.set_barg, self.overpressure, self.back_barg)


def demands_of(sheet: Worksheet, vessel: Vessel, progress: Progress | None = None) -> list[Demand]:
    """Every demand of the vessel's scenarios, or InputError with the faults of them all."""
    terms.check_setting(vessel.set_barg, vessel.allowed_barg)
    terms.check_back_pressure(vessel.back_barg, vessel.set_barg, "back_barg")
    found: list[Demand] = []
    faults: list[Fault] = []
    for index, scenario in enumerate(vessel.scenarios):
        if progress:
            progress(index, len(vessel.scenarios))
        try:
            found += _demands(sheet, vessel.setting, scenario, index + 1)
        except InputError as error:
            faults += [replace(fault, path=_place(fault, scenario, index)) for fault in error.faults]
    found = [demand for demand in found if demand.need_kg_h]
    if faults or not found:
        raise InputError(dict.fromkeys(faults) or [Fault("nothing-flows", ("scenarios",), NOTHING_FLOWS)])
    kinds = {scenario.kind for scenario in vessel.scenarios}
    if "expansion" in kinds and "boiling" not in kinds:
        sheet.remark("warning", "boiling-not-checked", NO_BOILING)
    terms.warn_above_allowed(sheet, vessel.setting.relieving_barg, vessel.allowed_barg)
    terms.warn_of_back_pressure(sheet, vessel.back_barg, vessel.set_barg, vessel.kb)
    return found


def _place(fault: Fault, scenario: Scenario, index: int) -> tuple[str | int, ...]:
    if fault.path == ("set_barg",):
        return fault.path
    return ("scenarios", index, *(("medium",) if scenario.medium else ()), *fault.path)


def _demands(sheet: Worksheet, setting: Setting, case: Scenario, number: int) -> Iterator[Demand]:
    """The fields that a kind needs are there: `keep_what_applies` has seen to that, and emptied the others."""
    label = Text("{n}. {name}").format(n=number, name=case.name or KINDS[case.kind])
    sheet.part(label)
    if case.volume_l and case.density_kg_m3:
        demand = demands.expansion(sheet, setting, case.volume_l, case.density_kg_m3)
    elif case.coil_area_mm2 and case.density_kg_m3 and case.heating_barg is not None:
        demand = demands.burst_coil(sheet, setting, case.coil_area_mm2, case.heating_barg, case.density_kg_m3)
    elif case.power_kw:
        demand = demands.boiling(sheet, setting, case.power_kw)
    elif case.kv and case.upstream_set_barg:
        demand = demands.failed_reducer(sheet, setting, case.kv, case.upstream_set_barg, case.upstream_overpressure)
    else:
        assert case.flow_kg_h
        assert case.medium
        demand = demands.given_flow(sheet, setting, case.flow_kg_h, case.medium)
    yield replace(demand, label=label)
    if case.kind == "burst-coil":
        yield from _inflow(sheet, setting, case, label)


def _inflow(sheet: Worksheet, setting: Setting, case: Scenario, burst: Text) -> Iterator[Demand]:
    """Beside the burst itself, PN-76/B-02440 has its own flow for what the coil can drive into the heater."""
    coil, heating, density = case.coil_area_mm2, case.heating_barg, case.density_kg_m3
    assert coil
    assert density
    assert heating is not None
    if heating < setting.set_barg:
        sheet.remark("warning", "loads-circuit", LOADS_CIRCUIT)
    label = Text.join([burst, demands.STEAM_INFLOW if case.heating == "steam" else demands.INFLOW], ": ")
    sheet.part(label)
    if case.heating == "steam":
        yield replace(demands.steam_inflow(sheet, setting, coil, heating), label=label)
    elif heating > setting.set_barg:
        inflow = demands.water_inflow(sheet, setting, coil, heating, density, case.heating_density_kg_m3, case.b)
        yield replace(inflow, label=label)
