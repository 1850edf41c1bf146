from apps.engine.calculators import Axis, Calculator, Example, Guide, Outcome, Plot, Series, Verdict, Worksheet
from apps.engine.inputs import refusal
from apps.engine.rounding import Beside
from apps.engine.text import Text

from . import demands, terms
from .demands import Demand, Setting
from .heater_inputs import FITTED, HEATER, LIQUID_COEFFICIENT, Heater
from .nozzles import bore_of

CIRCUIT = Text("Heating circuit")
REASON = Text("The largest bore counts. Here it is that of: {scenario}.")
DERIVED_COEFFICIENT = Text(
    "No coefficient for liquid was given, so water is relieved with 0.35 α = {value:.4g}, never with α itself. "
    "The maker's own figure may allow a smaller valve."
)
NO_BOILING = Text(
    "0.16 V covers expansion, not boiling after a failed thermostat. Give the heating power to check that too."
)
LOADS_HEATER = Text("A burst coil loads the heater, which is at the lower pressure.")
LOADS_CIRCUIT = Text(
    "A burst coil loads the heating circuit, which is at the lower pressure. Its own valve, set at {set} barg, needs "
    "a bore of {bore:.1f} mm."
)
CIRCUIT_NOT_SIZED = Text(
    "A burst coil loads the heating circuit, which is at the lower pressure. Give its valve's setting to size that too."
)
CIRCUIT_SET_TOO_LOW = Text(
    "The circuit's valve is set below the heating pressure, {heating} barg, so it would always be open."
)
LARGE_ENOUGH = Text("The heater's valve, of {fitted} mm, is large enough: {needed:.2f} mm is needed.")
TOO_SMALL = Text("The heater's valve, of {fitted} mm, is too small: {needed:.2f} mm is needed.")

Sized = tuple[Demand, float]
"""A demand, and the bore in mm that meets it."""


def size_heater_valve(given: Heater) -> Outcome:
    terms.check_setting(given.setting.set_barg, given.allowed_barg)
    terms.check_back_pressure(given.outlet_barg, given.setting.set_barg, "outlet_barg")
    sheet = Worksheet()
    sheet.let({"α": given.alpha, "α_c": given.liquid_coefficient})
    if given.alpha_liquid is None:
        sheet.step(LIQUID_COEFFICIENT, "α_c = 0.35 · α", given.liquid_coefficient)
        sheet.remark("note", "derived-coefficient", DERIVED_COEFFICIENT.format(value=given.liquid_coefficient))
    standard = max(_standard_cases(sheet, given), key=lambda sized: sized[1])
    burst = _burst(sheet, given)
    boiling = _boiling(sheet, given)
    cases = [sized for sized in (standard, burst, boiling) if sized]
    governing, bore = max(cases, key=lambda sized: sized[1])

    sheet.figure("bore_mm", terms.BORE, bore, "mm", main=True)
    code = "expansion" if governing is standard[0] else "burst-coil" if burst and governing is burst[0] else "boiling"
    sheet.figure("governing", terms.GOVERNING, code, main=True, shown=governing.label)
    _figures(sheet, "required_kg_h", "expansion_bore_mm", standard[0].label, standard)
    _figures(sheet, "rupture_kg_h", "rupture_bore_mm", demands.BURST_COIL, burst)
    _figures(sheet, "boiling_kg_h", "boiling_bore_mm", demands.BOILING, boiling)
    _loaded_side(sheet, given, burst[0].need_kg_h if burst else 0)
    terms.warn_of_back_pressure(sheet, given.outlet_barg, given.setting.set_barg, 1)
    sheet.plot(_plot(cases, given.valve_bore_mm))
    verdict = None
    if fitted := given.valve_bore_mm:
        verdict = Verdict(
            fitted >= bore,
            (LARGE_ENOUGH if fitted >= bore else TOO_SMALL).format(fitted=fitted, needed=Beside(bore, fitted)),
        )
    return sheet.outcome(Text.same("PN-76/B-02440"), REASON.format(scenario=governing.label), verdict)


def _sized(sheet: Worksheet, given: Heater, demand: Demand) -> Sized:
    symbol, coefficient = ("α", given.alpha) if demand.service == "steam" else ("α_c", given.liquid_coefficient)
    bore = bore_of(demand.need_kg_h / (coefficient * demand.flux_kg_h_mm2))
    return demand, sheet.step(terms.BORE, f"d = √(4 · W / (π · {symbol} · q))", bore, "mm")


def _standard_cases(sheet: Worksheet, given: Heater) -> list[Sized]:
    """The water expands whatever else flows in, so expansion is always among them."""
    setting, coil, heating = given.setting, given.coil_area_mm2, given.heating_barg
    sheet.part(demands.EXPANSION)
    cases = [_sized(sheet, given, demands.expansion(sheet, setting, given.volume_l, given.density_kg_m3))]
    if coil is None or heating is None:
        return cases
    if given.heating == "steam":
        sheet.part(demands.STEAM_INFLOW)
        inflow = demands.steam_inflow(sheet, setting, coil, heating, given.steam_temperature_k, given.psi)
    elif heating > setting.set_barg:
        sheet.part(demands.INFLOW)
        inflow = demands.water_inflow(
            sheet, setting, coil, heating, given.density_kg_m3, given.heating_density_kg_m3, given.b
        )
    else:
        return cases
    return [*cases, _sized(sheet, given, inflow)]


def _burst(sheet: Worksheet, given: Heater) -> Sized | None:
    if given.coil_area_mm2 is None or given.heating_barg is None:
        return None
    sheet.part(demands.BURST_COIL)
    demand = demands.burst_coil(sheet, given.setting, given.coil_area_mm2, given.heating_barg, given.density_kg_m3)
    return _sized(sheet, given, demand)


def _boiling(sheet: Worksheet, given: Heater) -> Sized | None:
    if given.power_kw is None:
        sheet.remark("warning", "boiling-not-checked", NO_BOILING)
        return None
    sheet.part(demands.BOILING)
    return _sized(sheet, given, demands.boiling(sheet, given.setting, given.power_kw))


def _loaded_side(sheet: Worksheet, given: Heater, burst_kg_h: float) -> None:
    heating, side, bore = given.heating_barg or 0, None, None
    circuit_set = given.circuit_set_barg or heating
    if circuit_set < heating:
        raise refusal("circuit-set-too-low", CIRCUIT_SET_TOO_LOW.format(heating=heating), "circuit_set_barg")
    if burst_kg_h:
        side = "heater" if heating > given.setting.set_barg else "heating-circuit"
    if side == "heater":
        sheet.remark("note", "loads-heater", LOADS_HEATER)
    elif side and circuit_set <= given.outlet_barg:
        sheet.remark("warning", "loads-circuit", CIRCUIT_NOT_SIZED)
    elif side:
        sheet.part(Text("The heating circuit's valve"))
        setting = Setting(circuit_set, 0, given.outlet_barg)
        _, bore = _sized(sheet, given, demands.burst_relief(sheet, setting, burst_kg_h, given.density_kg_m3, "p_h"))
        sheet.remark("warning", "loads-circuit", LOADS_CIRCUIT.format(set=circuit_set, bore=bore))
    loaded = Text("Side that a burst coil loads")
    sheet.figure("loaded_side", loaded, side, shown=(HEATER if side == "heater" else CIRCUIT) if side else None)
    sheet.figure("circuit_bore_mm", Text("Bore of the circuit's valve"), bore, "mm")


def _figures(sheet: Worksheet, flow_key: str, bore_key: str, label: Text, sized: Sized | None) -> None:
    flow, bore = (sized[0].need_kg_h, sized[1]) if sized else (None, None)
    sheet.figure(flow_key, Text("{case}: flow").format(case=label), flow, "kg/h")
    sheet.figure(bore_key, Text("{case}: bore").format(case=label), bore, "mm")


def _plot(cases: list[Sized], fitted_mm: float | None) -> Plot:
    return Plot(
        Text("The bore that each scenario needs"),
        Axis(terms.SCENARIO, categories=tuple(demand.label for demand, _ in cases)),
        Axis(terms.BORE, "mm"),
        (Series.of(terms.BORE, range(len(cases)), (bore for _, bore in cases), "bars"),),
        (Guide(FITTED, y=fitted_mm),) if fitted_mm else (),
    )


_EXAMPLE = {"volume_l": 500, "density_kg_m3": 977.7, "allowed_barg": 10, "alpha": 0.53}

CALCULATOR = Calculator(
    name="heater-valve",
    title=Text("Valve of a hot-water heater"),
    summary=Text("The least bore for expansion, a burst coil and boiling, by PN-76/B-02440."),
    subject=terms.SUBJECT,
    order=10,
    inputs=Heater,
    solve=size_heater_valve,
    examples=(
        Example(
            Text("500 l with a coil, set at 6 bar"), _EXAMPLE | {"coil_area_mm2": 490, "heating_barg": 4, "set_barg": 6}
        ),
        Example(
            Text("Electric, 24 kW"),
            _EXAMPLE | {"heating": "electric", "power_kw": 24, "set_barg": 6, "valve_bore_mm": 35},
        ),
        Example(
            Text("Heated by steam"),
            _EXAMPLE | {"heating": "steam", "coil_area_mm2": 200, "heating_barg": 3, "set_barg": 6},
        ),
    ),
    sources=(terms.PN_76, terms.IF97),
)
