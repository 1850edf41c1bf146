import numpy as np
from msgspec.structs import replace

from apps.engine.calculators import Axis, Calculator, Column, Example, Guide, Outcome, Plot, Series, Verdict, Worksheet
from apps.engine.inputs import InputError
from apps.engine.study.chimney import Chimney, chimney_faults
from apps.engine.text import Text

from .chimney import STANDARD_BORES_MM, Solution, check_chimney, smallest_bore_mm, solve
from .doubts import NOT_CONVERGED, ONLY_IF_FAVOURABLE, OUT_OF_RANGE, doubts, passes_only_if_favourable

METHOD = Text("EN 13384-1, for one appliance")
REASON = Text("The method is second hand: it comes from three programs that agree, and not from the standard's text.")
DRAUGHT, NEEDED = Text("Draught of the chimney"), Text("Draught needed")
WALL, DEW_POINT = Text("Wall at the outlet"), Text("Dew point")
DRAUGHT_MARGIN, WALL_MARGIN = Text("Margin of draught"), Text("Margin of wall temperature")
CONNECTOR = Text("Connector")
BORE, LOAD = Text("Bore"), Text("Load {number}: {flow:.4g} g/s at {temperature:.4g} °C")
COLUMNS = (
    Column("mass_flow_g_s", Text("Flue gas flow"), "g/s"),
    Column("temperature_c", Text("Flue temperature"), "°C"),
    Column("draught_pa", DRAUGHT, "Pa"),
    Column("needed_pa", NEEDED, "Pa"),
    Column("wall_c", WALL, "°C"),
    Column("dew_point_c", DEW_POINT, "°C"),
    Column("ok", Text("Passes")),
)

PASSES = Text("At each load, the chimney draws enough and its wall is warm enough.")
WEAK = Text("At load {number} the chimney draws {value:.1f} Pa, but {limit:.1f} Pa are needed.")
CONDENSES = Text("At load {number} the wall is at {value:.1f} °C, below the dew point of {limit:.1f} °C.")
FREEZES = Text("At load {number} the wall is at {value:.1f} °C, so the outlet can freeze.")
OVER_RATING = Text("The fan gives {value} Pa, but the ducts are rated for {limit} Pa.")
NOT_RATED_WET = Text("The ducts are not rated for wet use.")
NEEDS_RATING = Text("This holds only for ducts rated for {value} Pa, which was not checked.")
NEEDS_WET = Text("A wet chimney needs ducts rated for wet use, and a drain.")
ONE_LOAD = Text("Only one load was checked. The estimated lowest load would pass too.")
ONE_LOAD_FAILS = Text("Only one load was checked. At the estimated lowest load, this chimney would fail.")
NO_BORE = Text("No standard bore passes at every load. Change the height, the insulation or the way it works.")


def rate_chimney(given: Chimney) -> Outcome:
    if faults := list(chimney_faults(given)):
        raise InputError(faults)
    solution, standard, sheet = check_chimney(given), solve(given, STANDARD_BORES_MM), Worksheet()
    proposed = smallest_bore_mm(standard)
    for index in range(len(solution.loads)):
        _show_working(sheet, solution, index)
    sheet.figure("draught_margin_pa", DRAUGHT_MARGIN, (solution.draught_pa - solution.least_pa).min(), "Pa", main=True)
    sheet.figure("wall_margin_k", WALL_MARGIN, (solution.wall_c - solution.least_wall_c).min(), "K", main=True)
    sheet.figure("proposed_bore_mm", Text("Smallest standard bore that passes"), proposed, "mm", main=True)
    sheet.table("loads", Text("Loads"), COLUMNS, ([row[column.key] for column in COLUMNS] for row in solution.rows))
    _plot_margins(sheet, solution, standard)
    for code, message in doubts(solution):
        sheet.remark("warning", code, message)
    if not given.has_both_loads:
        passes = check_chimney(replace(given, estimate_lowest=True)).ok[0, -1]
        sheet.remark("warning", "one-load", ONE_LOAD if passes else ONE_LOAD_FAILS)
    if proposed is None:
        sheet.remark("note", "no-bore", NO_BORE)
    if given.wet:
        sheet.remark("note", "wet", NEEDS_WET)
    if not solution.converged.all():
        sheet.remark("out-of-range", "not-converged", NOT_CONVERGED)
    elif not solution.in_range.all():
        sheet.remark("out-of-range", "too-rough", OUT_OF_RANGE)
    failures = _failures(solution)
    conclusion = failures or [ONLY_IF_FAVOURABLE if passes_only_if_favourable(solution) else PASSES]
    if given.fan_pa and given.rated_pa is None:
        conclusion = [*conclusion, NEEDS_RATING.format(value=given.fan_pa)]
        sheet.remark("warning", "rated-pressure", conclusion[-1])
    return sheet.outcome(METHOD, REASON, Verdict(not failures, Text.join(conclusion, " ")))


def _failures(solution: Solution) -> list[Text]:
    given, failures = solution.given, []
    if not solution.converged.all():
        return [NOT_CONVERGED]
    if not solution.in_range.all():
        return [OUT_OF_RANGE]
    for wording, values, limits in (
        (WEAK, solution.draught_pa, solution.least_pa),
        (FREEZES if given.wet else CONDENSES, solution.wall_c, solution.least_wall_c),
    ):
        pairs = enumerate(zip(values[0].tolist(), limits[0].tolist(), strict=True), 1)
        failures += [
            wording.format(number=at, value=value, limit=limit) for at, (value, limit) in pairs if value < limit
        ]
    if given.rated_pa is not None and given.fan_pa > given.rated_pa:
        failures.append(OVER_RATING.format(value=given.fan_pa, limit=given.rated_pa))
    if given.wet and given.rated_wet is False:
        failures.append(NOT_RATED_WET)
    return failures


def _show_working(sheet: Worksheet, solution: Solution, index: int) -> None:
    given, load, at = solution.given, solution.loads[index], (0, index)
    sheet.part(LOAD.format(number=index + 1, flow=load.mass_flow_g_s, temperature=load.temperature_c))
    sheet.let({"S": given.safety_factor, "P_wind": given.wind_pa, "P_W": load.draught_pa, "P_B": load.air_supply_pa})
    sheet.step(Text("Density of the air at 15 °C"), "ρ_air", solution.air_density, "kg/m³")
    for name, mark, duct, state, lift, loss in (
        (CONNECTOR, "1", given.connector, solution.connector, solution.connector_lift_pa, solution.connector_loss_pa),
        (Text("Chimney"), "2", given.chimney, solution.stack, solution.lift_pa, solution.loss_pa),
    ):  # fmt: skip
        sizes = {"H": duct.rise_m, "L": duct.length_m, "D": duct.bore_mm / 1000, "Σζ": duct.zeta}
        sheet.let({f"{symbol}_{mark}": value for symbol, value in sizes.items()})
        for label, equation, values, unit in (
            (Text("mean temperature"), "t_#", state.mean_c, "°C"),
            (Text("density"), "ρ_#", state.density, "kg/m³"),
            (Text("velocity"), "w_#", state.velocity, "m/s"),
            (Text("friction factor"), "ψ_#", state.friction, ""),
            (Text("lift", context="chimney"), "P_H# = 9.81 · H_# · (ρ_air − ρ_#)", lift, "Pa"),
            (Text("loss", context="chimney"), "P_R# = S · (ψ_# · L_# / D_# + Σζ_#) · ρ_# · w_#² / 2", loss, "Pa"),
        ):
            sheet.step(Text.join([name, label], ": "), equation.replace("#", mark), values[at], unit)
    sheet.step(Text("Loss by the change of speed"), "P_G", solution.speeding_pa[at], "Pa")
    sheet.step(DRAUGHT, "P_Z = P_H2 − P_R2 − P_G − P_wind", solution.draught_pa[at], "Pa")
    sheet.step(NEEDED, "P_Ze = P_W + P_B + P_R1 − P_H1", solution.needed_pa[at], "Pa")
    sheet.step(Text("Flue gas at the outlet, in cold weather"), "t_o", solution.cold_stack.exit_c[at], "°C")
    sheet.step(Text("Inner heat transfer coefficient"), "α_i", solution.cold_stack.alpha_in[at], "W/m²K")
    sheet.step(WALL, "t_wall", solution.wall_c[at], "°C")
    sheet.step(DEW_POINT, "t_dew", solution.dew_point_c[at], "°C")


def _plot_margins(sheet: Worksheet, solution: Solution, standard: Solution) -> None:
    bore = solution.given.chimney.bore_mm
    usable = (standard.converged & standard.in_range).all(axis=1)
    for label, unit, margins, own in (
        (DRAUGHT_MARGIN, "Pa", standard.draught_pa - standard.least_pa, solution.draught_pa - solution.least_pa),
        (WALL_MARGIN, "K", standard.wall_c - standard.least_wall_c, solution.wall_c - solution.least_wall_c),
    ):
        bores = np.array(STANDARD_BORES_MM)[usable].tolist()
        lines = [
            Series.of(
                LOAD.format(number=at + 1, flow=load.mass_flow_g_s, temperature=load.temperature_c), bores, column
            )
            for at, (load, column) in enumerate(zip(solution.loads, margins[usable].T, strict=True))
            if bores
        ]
        mark = Series.of(Text("This chimney"), [bore] * len(solution.loads), own[0], "mark")
        # A narrow bore loses thousands of Pa, which would flatten all that matters.
        floor = min(-abs(float(margins[usable].max(initial=10))), 1.2 * float(own.min()))
        axis = Axis(label, unit, low=floor if margins[usable].min(initial=0) < floor else None)
        sheet.plot(Plot(label, Axis(BORE, "mm"), axis, (*lines, mark), (Guide(Text("Limit"), y=0),)))


_DUCT = {"bore_mm": 250, "outer_mm": 310, "roughness_mm": 1, "wall_m2k_w": 0.4}
_FULL = {"mass_flow_g_s": 85, "temperature_c": 180, "co2_percent": 10, "draught_pa": 15}
_BOILER_ROOM = {
    "fuel": "natural-gas-h",
    "altitude_m": 100,
    "wet": False,
    "rated_wet": False,
    "connector": _DUCT | {"length_m": 2, "rise_m": 0.3, "zeta": 1.5},
    "chimney": _DUCT | {"length_m": 16, "rise_m": 16, "zeta": 1.2, "outdoors_percent": 100},
}

CALCULATOR = Calculator(
    name="chimney",
    title=Text("Chimney"),
    summary=Text("The draught and the wall temperature of a chimney for one appliance, and the bore that it needs."),
    subject=Text("Gas"),
    order=6,
    inputs=Chimney,
    solve=rate_chimney,
    examples=(
        Example(
            Text("A 180 kW boiler with two stages, by made-up maker's data"),
            _BOILER_ROOM | {"loads": [_FULL, _FULL | {"mass_flow_g_s": 55, "temperature_c": 145, "draught_pa": 8}]},
        ),
        Example(
            Text("The same boiler with no maker's data: it condenses"),
            _BOILER_ROOM
            | {"power_kw": 180, "estimate_lowest": True}
            | {"loads": [{"temperature_c": 180, "co2_percent": 10, "draught_pa": 15}]},
        ),
    ),
    sources=(Text("EN 13384-1, second hand"),),
)
