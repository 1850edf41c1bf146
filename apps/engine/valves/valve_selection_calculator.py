from collections.abc import Sequence
from dataclasses import dataclass

from apps.engine.calculators import Axis, Calculator, Column, Example, Outcome, Plot, Series, Verdict, Worksheet
from apps.engine.calculators.calculator import finite, refusing_overflow
from apps.engine.calculators.conditions import keep_what_applies
from apps.engine.inputs import refusal
from apps.engine.text import Text

from . import terms
from .catalogue import Valve
from .selection import Selection, Trial
from .shipped import SHIPPED
from .trial_sheet import show_trial, why_it_missed
from .vessel import Progress, Vessel, demands_of

MOST_RANKED, MOST_MISSED = 20, 5

METHOD = Text("Every valve against every scenario")
REASON = Text(
    "Valves tried: {tried}, each alone and up to {most} in parallel. First come those that do not "
    "chatter, then makers' "
    "valves before a standard's sizes, then the cheaper, the fewer and the smaller."
)
CHOSEN = Text("The engineer chose this valve from those that pass.")
PASSES = Text("{valve} passes every scenario.")
NONE_PASSES = Text("No valve passes. The nearest is {valve}: {why}.")
NO_VALVES = Text("Choose a catalogue with one valve at least.")
RANKED = Text("Valves that pass, best first")
BEST_OF = Text("The best {shown} of the {all} valves that pass")
RESERVE = Text("Capacity over need")
PRICE = Text("Price")


@dataclass(frozen=True)
class Shortlist:
    """`ranked` holds the trials behind the rows of the outcome's table `ranked`."""

    outcome: Outcome
    ranked: tuple[Trial, ...]


def select_valves(vessel: Vessel, valves: Sequence[Valve] = SHIPPED, progress: Progress | None = None) -> Shortlist:
    if not valves:
        raise refusal("no-valves", NO_VALVES)
    vessel, sheet = _begin(vessel)
    with refusing_overflow():
        selection = Selection(vessel, demands_of(sheet, vessel, progress), valves)
        best = (selection.ranked or selection.missed)[0]
        verdict = _describe(sheet, selection, best)
        sheet.figure("price", PRICE, selection.trial(best).price, "€")
        sheet.figure("passing", Text("Valves that pass"), len(selection.ranked))
        ranked = tuple(map(selection.trial, selection.ranked[:MOST_RANKED]))
        _rankings(sheet, selection, ranked)
        reason = REASON.format(tried=len(valves), most=vessel.most_in_parallel)
        return Shortlist(finite(sheet.outcome(METHOD, reason, verdict)), ranked)


def check_valve(vessel: Vessel, valve: Valve) -> Outcome:
    """The data sheet of one chosen valve. It has no price, since the utility reads it in the report."""
    vessel, sheet = _begin(vessel)
    with refusing_overflow():
        verdict = _describe(sheet, Selection(vessel, demands_of(sheet, vessel), [valve]), 0)
        return finite(sheet.outcome(METHOD, CHOSEN, verdict))


def check_vessel(vessel: Vessel) -> None:
    """Raise the InputError that a selection would."""
    vessel, sheet = _begin(vessel)
    with refusing_overflow():
        demands_of(sheet, vessel)


def _begin(vessel: Vessel) -> tuple[Vessel, Worksheet]:
    vessel, unused = keep_what_applies(vessel)
    sheet = Worksheet()
    for remark in unused:
        sheet.remark(remark.kind, remark.code, remark.message)
    return vessel, sheet


def _describe(sheet: Worksheet, selection: Selection, index: int) -> Verdict:
    trial, demands = selection.trial(index), selection.demands
    show_trial(sheet, selection, index)
    sheet.figure("valve", terms.VALVE, None if trial.misses else trial.name, main=True)
    sheet.figure("nearest", Text("Nearest valve"), trial.name if trial.misses else None)
    sheet.figure("governing", terms.GOVERNING, demands[trial.governing].label, main=True)
    sheet.figure("reserve", RESERVE, trial.reserve, main=True)
    sheet.figure("count", Text("Valves in parallel"), trial.count)
    sheet.figure("area_mm2", Text("Flow area of each"), trial.valve.flow_area_mm2, "mm²")
    needs = [demand.need_kg_h for demand in demands]
    sheet.table(
        "scenarios",
        Text("{valve} in each scenario").format(valve=trial.name),
        (
            Column("scenario", terms.SCENARIO),
            Column("need_kg_h", terms.NEED, "kg/h"),
            Column("capacity_kg_h", terms.CAPACITY, "kg/h"),
            Column("reserve", RESERVE),
        ),
        (
            (demand.label, demand.need_kg_h, capacity or None, capacity / demand.need_kg_h or None)
            for demand, capacity in zip(demands, trial.capacities_kg_h, strict=True)
        ),
    )
    sheet.plot(
        Plot(
            Text("{valve}: capacity against need").format(valve=trial.name),
            Axis(terms.SCENARIO, categories=tuple(demand.label for demand in demands)),
            Axis(terms.FLOW, "kg/h", log=max(*needs, *trial.capacities_kg_h) > 30 * min(needs)),
            (
                Series.of(terms.CAPACITY, range(len(needs)), trial.capacities_kg_h, "bars"),
                Series.of(terms.NEED, range(len(needs)), needs, "bars"),
            ),
        )
    )
    if trial.misses:
        return Verdict(False, NONE_PASSES.format(valve=trial.name, why=why_it_missed(selection, trial)))
    return Verdict(True, PASSES.format(valve=trial.name))


def _rankings(sheet: Worksheet, selection: Selection, ranked: Sequence[Trial]) -> None:
    sheet.table(
        "ranked",
        RANKED
        if len(ranked) == len(selection.ranked)
        else BEST_OF.format(shown=len(ranked), all=len(selection.ranked)),
        (
            Column("valve", terms.VALVE),
            Column("governing", terms.GOVERNING),
            Column("reserve", RESERVE),
            Column("price", PRICE, "€"),
            Column("chatter", Text("May chatter (limit unconfirmed)")),
        ),
        (
            (trial.name, selection.demands[trial.governing].label, trial.reserve, trial.price, trial.chatter)
            for trial in ranked
        ),
    )
    sheet.table(
        "near_misses",
        Text("The nearest that fail"),
        (Column("valve", terms.VALVE), Column("why", Text("Why"))),
        (
            (trial.name, why_it_missed(selection, trial))
            for trial in map(selection.trial, selection.missed[:MOST_MISSED])
        ),
    )


CALCULATOR = Calculator(
    name="valve-selection",
    title=Text("Valve selection"),
    summary=Text("Tries every catalogue valve against all the scenarios of one vessel, and ranks those that pass."),
    subject=terms.SUBJECT,
    order=13,
    inputs=Vessel,
    solve=lambda vessel: select_valves(vessel).outcome,
    examples=(
        Example(
            Text("A 500 l heater with a coil"),
            {
                "allowed_barg": 10,
                "set_barg": 6,
                "scenarios": [
                    {"kind": "expansion", "volume_l": 500, "density_kg_m3": 977.7},
                    {"kind": "burst-coil", "coil_area_mm2": 490, "heating_barg": 4, "density_kg_m3": 977.7},
                    {"kind": "boiling", "power_kw": 60},
                ],
            },
        ),
        Example(
            Text("A steam vessel after a reducer"),
            {
                "allowed_barg": 4.5,
                "set_barg": 4,
                "overpressure": 0.05,
                "scenarios": [
                    {"kind": "failed-reducer", "kv": 6.3, "upstream_set_barg": 11.6},
                    {"kind": "given-flow", "flow_kg_h": 600, "medium": {"phase": "steam"}},
                ],
            },
        ),
    ),
    sources=(terms.PN_76, terms.API_520, terms.IF97),
)
