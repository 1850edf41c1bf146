"""The working and the doubts for one valve that a selection tried."""

from apps.engine.calculators import Worksheet
from apps.engine.rounding import Beside
from apps.engine.text import Text

from . import terms
from .catalogue import STAND_INS, Valve
from .demands import Demand
from .selection import Selection, Trial
from .viscosity import correct_for_viscosity

BY_NOZZLE = Text("One valve, by the nozzle formula")
BY_TABLE = Text("One valve, by the maker's table")
TABLE_SHARE = Text("This flux over that of the table's dry steam, with no back pressure")
COEFFICIENT = Text("Discharge coefficient")
CHATTER = Text(
    "{valve} is far too large and may chatter: the governing need is {share:.2g} % of its capacity. "
    "The limit of {limit:.3g} % is a rule of thumb, unconfirmed."
)
GENERIC = Text(
    "{valve} is a standard's size with coefficients for a first sizing. Check the maker's valve before you order."
)
NO_RANGE = Text(
    "The catalogue gives no full pressure range for {valve}. Confirm with its maker that it can be set at {set} barg."
)
USUAL_OVERPRESSURE = 0.1
NO_OVERPRESSURE = Text(
    "The catalogue does not say at what overpressure {valve} opens fully. Most valves are rated at {usual:.3g} %: "
    "confirm with its maker that {given:.3g} % is enough."
)
BEYOND_TABLE = Text(
    "The maker's table runs from {low} to {high} barg. At {set} barg it was extended in proportion to the absolute "
    "pressure: confirm the capacity with the maker."
)
STOOD_IN = {
    "heater-water": Text("{valve} has no coefficient for liquid, so 0.35 of that for gas was used, by PN-76/B-02440."),
    "two-phase": Text("{valve} has no coefficient for two-phase flow, so that for liquid was used."),
    "steam": Text("{valve} has no coefficient for steam, so that for gas was used."),
}
STAGGER = Text(
    "Valves in parallel were all taken at the same setting. Ask the maker about staggering them, against chatter."
)
MISSES = {
    "medium": Text("the catalogue does not list it for this medium"),
    "coefficient": Text("it has no coefficient for “{scenario}”"),
    "setting": Text("{set} barg is outside its range"),
    "overpressure": Text("it needs {overpressure:.3g} % overpressure to open fully"),
    "capacity": Text("it passes {capacity:.0f} of the {need:.0f} kg/h of “{scenario}”"),
}


def why_it_missed(selection: Selection, trial: Trial) -> Text:
    demand, capacity = selection.demands[trial.governing], trial.capacities_kg_h[trial.governing]
    facts = {
        "scenario": demand.label,
        "set": selection.vessel.set_barg,
        "overpressure": 100 * (trial.valve.overpressure or 0),
        "capacity": Beside(capacity, demand.need_kg_h),
        "need": Beside(demand.need_kg_h, capacity),
    }
    return Text.join([MISSES[miss].format(**facts) for miss in trial.misses], ", ")


def show_trial(sheet: Worksheet, selection: Selection, index: int) -> None:
    trial = selection.trial(index)
    valve, vessel = trial.valve, selection.vessel
    sheet.let({"A": valve.flow_area_mm2, "n": trial.count, "K_b": vessel.kb})
    for demand, capacity in zip(selection.demands, trial.capacities_kg_h, strict=True):
        if capacity:
            sheet.part(Text.join([Text.same(trial.name), demand.label], " · "))
            _show_capacity(sheet, selection, index, demand, capacity)
    if trial.chatter:
        message = CHATTER.format(valve=trial.name, share=100 / trial.reserve, limit=100 * vessel.chatter_below)
        sheet.remark("warning", "chatter", message)
    if trial.count > 1:
        sheet.remark("note", "parallel", STAGGER)
    if valve.overpressure is None and vessel.overpressure < USUAL_OVERPRESSURE:
        percents = {"usual": 100 * USUAL_OVERPRESSURE, "given": 100 * vessel.overpressure}
        sheet.remark("warning", "no-overpressure", NO_OVERPRESSURE.format(valve=valve.name, **percents))
    if valve.generic:
        sheet.remark("warning", "generic", GENERIC.format(valve=valve.name))
    elif (valve.min_set_barg is None or valve.max_set_barg is None) and not _in_table(valve, vessel.set_barg):
        sheet.remark("warning", "no-range", NO_RANGE.format(valve=valve.name, set=vessel.set_barg))


def _show_capacity(sheet: Worksheet, selection: Selection, index: int, demand: Demand, capacity: float) -> None:
    valve, set_barg = selection.valves[index], selection.vessel.set_barg
    if getattr(valve, STAND_INS[demand.service][0][0]) is None:
        sheet.remark("note", "stand-in-coefficient", STOOD_IN[demand.service].format(valve=valve.name))
    sheet.let({"q": demand.flux_kg_h_mm2})
    sheet.step(COEFFICIENT, "K_d", selection.coefficients(demand.service)[index])
    nozzle = sheet.step(BY_NOZZLE, "W_n = K_d · K_b · A · q", selection.nozzle_capacities(demand)[index], "kg/h")
    equation = "W_v = n · W_n"
    if demand.viscosity_pa_s:
        correct_for_viscosity(sheet, nozzle, valve.flow_area_mm2, demand.viscosity_pa_s)
        equation += " · K_μ"
    elif demand.service == "steam" and valve.table_barg:
        sheet.step(BY_TABLE, "W_t", valve.table_capacity_kg_h(set_barg), "kg/h")
        equation = "W_v = n · min(W_n, K_b · W_t)"
        if (share := selection.table_share(demand)) < 1:
            sheet.step(TABLE_SHARE, "K_t", share)
            equation = "W_v = n · min(W_n, K_b · K_t · W_t)"
        if not _in_table(valve, set_barg):
            low, high = valve.table_barg[0], valve.table_barg[-1]
            sheet.remark("out-of-range", "beyond-table", BEYOND_TABLE.format(low=low, high=high, set=set_barg))
    sheet.step(terms.CAPACITY, equation, capacity, "kg/h")


def _in_table(valve: Valve, set_barg: float) -> bool:
    return bool(valve.table_barg) and valve.table_barg[0] <= set_barg <= valve.table_barg[-1]
