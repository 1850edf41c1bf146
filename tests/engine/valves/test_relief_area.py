"""Expected values come from `fluids`, from API 520's worked examples, and from CoolProp's other equation for water."""

import math

import numpy as np
import pytest
from fluids import safety_valve as api_520
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.engine.calculators import Worksheet, find_calculator
from apps.engine.inputs import InputError
from apps.engine.valves.discharge import discharge
from apps.engine.valves.medium import Medium

relief = find_calculator("relief-area").run
leak = find_calculator("leak").run
quick = settings(max_examples=40, derandomize=True, deadline=None)

GAS = {"phase": "gas", "temperature_k": 348, "molar_mass": 51, "k": 1.11, "z": 0.9}
DUTY = {"flow_kg_h": 3600, "relieving_bara": 10, "kd": 1}
MEDIA = [
    GAS,
    {"phase": "steam"},
    {"phase": "steam", "temperature_k": 470},
    {"phase": "steam", "temperature_k": 700},
    {"phase": "steam", "quality": 0},
    {"phase": "liquid", "density_kg_m3": 900, "viscosity_pa_s": 0.8},
    {"phase": "two-phase", "density_kg_m3": 92.7, "density_90_kg_m3": 73},
    {"phase": "two-phase", "density_kg_m3": 500, "density_90_kg_m3": 490},
    {"phase": "flashing-liquid", "density_kg_m3": 917, "density_90_kg_m3": 224, "saturation_bara": 4.76},
    {"phase": "flashing-liquid", "density_kg_m3": 888, "density_90_kg_m3": 320, "saturation_bara": 9.9},
]


def water(output, *state):
    from CoolProp.CoolProp import PropsSI

    return PropsSI(output, *state, "HEOS::Water")


def integrated_flux(inlet_pa, entropy):
    """The greatest ρ √(2 ∫ v dp) on IAPWS-95, which the product does not use."""
    pressures = inlet_pa * (1 - 0.7 * np.linspace(0, 1, 400) ** 1.5)
    volumes = 1 / water("D", "P", pressures, "S", entropy)
    work = np.cumsum((volumes[1:] + volumes[:-1]) / 2 * -np.diff(pressures))
    return (np.sqrt(2 * work) / volumes[1:]).max()


@quick
@given(st.floats(1.02, 1.67), st.floats(2, 100), st.floats(0.05, 0.98), st.floats(220, 900), st.floats(2, 120))
def test_gas_agrees_with_api_520(k, inlet, back_share, temperature, molar_mass):
    gas = {"phase": "gas", "temperature_k": temperature, "molar_mass": molar_mass, "k": k, "z": 0.9}
    found = relief(gas | DUTY | {"relieving_bara": inlet, "back_bara": inlet * back_share, "kd": 0.975})
    expected = api_520.API520_A_g(1, temperature, 0.9, molar_mass, k, inlet * 1e5, inlet * back_share * 1e5)
    assert found["area_mm2"] == pytest.approx(expected * 1e6, rel=1e-3)
    assert found["choked"] == api_520.is_critical_flow(inlet, inlet * back_share, k)


@pytest.mark.parametrize(("inlet", "temperature"), [(3, None), (12, None), (50, None), (12, 600), (60, 750)])
def test_steam_agrees_with_api_520(inlet, temperature):
    found = relief(DUTY | {"phase": "steam", "relieving_bara": inlet, "temperature_k": temperature, "kd": 0.975})
    kelvin = temperature or water("T", "P", inlet * 1e5, "Q", 1)
    expected = api_520.API520_A_steam(1, kelvin, inlet * 1e5, edition="10E" if temperature else "7E")
    assert found["area_mm2"] == pytest.approx(expected * 1e6, rel=0.035)


@pytest.mark.parametrize(
    ("inlet", "state"), [(2, ("Q", 0)), (2, ("Q", 1)), (150, ("Q", 1)), (10, ("Q", 0.92)), (40, ("T", 700))]
)
def test_steam_agrees_with_integration(inlet, state):
    steam = {"phase": "steam", "quality" if state[0] == "Q" else "temperature_k": state[1]}
    found = relief(DUTY | steam | {"relieving_bara": inlet})
    expected = integrated_flux(inlet * 1e5, water("S", "P", inlet * 1e5, *state))
    assert found["mass_flux_kg_m2_s"] == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("viscosity", [None, 0.001, 0.388])
def test_liquid_agrees_with_api_520(viscosity):
    liquid = {"phase": "liquid", "density_kg_m3": 899, "viscosity_pa_s": viscosity, "flow_kg_h": 360_000}
    found = relief(liquid | {"relieving_bara": 20, "back_bara": 4.5, "kd": 0.65, "kb": 0.97})
    expected = api_520.API520_A_l(100, 899, 20e5, 4.5e5, 0.1, Kw=0.97, mu=viscosity, Kv=None if viscosity else 1)
    assert found["area_mm2"] == pytest.approx(expected * 1e6, rel=5e-4)
    assert found["choked"] is False


def test_a_liquid_too_thick_for_the_correction_is_said_to_be_out_of_range():
    assert not relief(DUTY | {"phase": "liquid", "density_kg_m3": 900, "viscosity_pa_s": 50}).in_range


def test_the_two_phase_example_of_api_520():
    mixture = {"phase": "two-phase", "density_kg_m3": 1 / 0.01945, "density_90_kg_m3": 1 / 0.02265}
    found = relief(mixture | {"flow_kg_h": 216_560, "relieving_bara": 5.564, "back_bara": 2.045, "kd": 0.85})
    assert (found["area_mm2"], found["throat_bara"]) == pytest.approx((24_500, 3.65), rel=3e-3)


def test_the_subcooled_example_of_api_520():
    propane = {"phase": "flashing-liquid", "density_kg_m3": 511.3, "density_90_kg_m3": 262.7, "saturation_bara": 7.419}
    found = relief(
        propane | {"flow_kg_h": 378.5 * 0.06 * 511.3, "relieving_bara": 20.733, "back_bara": 1.703, "kd": 0.65}
    )
    assert (found["area_mm2"], found["throat_bara"]) == pytest.approx((135, 7.419), rel=4e-3)


@pytest.mark.parametrize(("inlet", "quality"), [(5, 0), (10, 0.05), (10, 0.5), (60, 0.2), (20, 0.95)])
def test_omega_agrees_with_integration_on_the_steam_tables(inlet, quality):
    entropy = water("S", "P", inlet * 1e5, "Q", quality)
    mixture = {
        "phase": "two-phase",
        "density_kg_m3": water("D", "P", inlet * 1e5, "Q", quality),
        "density_90_kg_m3": water("D", "P", inlet * 0.9e5, "S", entropy),
    }
    found = relief(DUTY | mixture | {"relieving_bara": inlet})
    assert found["mass_flux_kg_m2_s"] == pytest.approx(integrated_flux(inlet * 1e5, entropy), rel=0.02)


@pytest.mark.parametrize(
    ("saturation", "branch"), [(5, "high-subcooling"), (9, "high-subcooling"), (9.9, "low-subcooling")]
)
def test_both_subcooled_branches_agree_with_integration(saturation, branch):
    entropy = water("S", "P", saturation * 1e5, "Q", 0)
    liquid = {
        "phase": "flashing-liquid",
        "saturation_bara": saturation,
        "density_kg_m3": water("D", "P", 10e5, "S", entropy),
        "density_90_kg_m3": water("D", "P", saturation * 0.9e5, "S", entropy),
    }
    found = relief(DUTY | liquid)
    assert branch in [remark.code for remark in found.remarks]
    assert found["mass_flux_kg_m2_s"] == pytest.approx(integrated_flux(10e5, entropy), rel=0.02)


@pytest.mark.parametrize("medium", MEDIA)
def test_the_flux_is_continuous_where_it_chokes_and_never_rises_with_back_pressure(medium):
    nozzle = discharge(Worksheet(), Medium(**medium), 10, 1).nozzle
    fluxes = np.array([nozzle.flux(back) for back in np.linspace(0, 10e5, 1001)])
    assert (np.diff(fluxes) <= 0).all()
    assert fluxes[-1] == 0
    assert nozzle.flux(nozzle.critical_pa + 0.01) == pytest.approx(nozzle.flux(nozzle.critical_pa - 0.01), rel=1e-6)


@quick
@given(st.floats(0.01, 0.999), st.floats(0.05, 1))
def test_omega_chokes_at_its_greatest_flux(flashed_share, saturation_share):
    liquid = Medium(
        phase="flashing-liquid",
        density_kg_m3=900,
        density_90_kg_m3=900 * flashed_share,
        saturation_bara=10 * saturation_share,
    )
    nozzle = discharge(Worksheet(), liquid, 10, 0).nozzle
    assert max(map(nozzle.flux_at, np.linspace(100, 10e5, 300))) <= nozzle.flux(0) * (1 + 1e-9)


@pytest.mark.parametrize("medium", MEDIA)
def test_a_leak_through_the_relief_area_passes_the_relieved_flow(medium):
    hole = relief(medium | DUTY | {"kd": 0.7})["bore_mm"]
    found = leak(
        medium | {"hole_mm": hole, "relieving_bara": 10, "kd": 0.7, "hours_per_year": 2000, "price_per_kg": 0.05}
    )
    assert (found["flow_kg_h"], found["cost_per_year"]) == pytest.approx((3600, 360_000))


def test_a_leak_of_air_matches_fliegners_formula():
    air = {"phase": "gas", "temperature_k": 293.15, "molar_mass": 28.96, "k": 1.4, "hole_mm": 2, "relieving_bara": 7}
    assert leak(air)["flow_kg_h"] == pytest.approx(3600 * 0.04042 * 7e5 * math.pi * 1e-6 / math.sqrt(293.15), rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "code", "field"),
    [
        (GAS | {"back_bara": 10}, "back-pressure", "back_bara"),
        (GAS | {"kd": 1.01}, "out-of-range", "kd"),
        (GAS | {"kb": 1.01}, "out-of-range", "kb"),
        (GAS | {"k": 0.99}, "out-of-range", "k"),
        (GAS | {"temperature_k": None}, "missing", "temperature_k"),
        ({"phase": "liquid"}, "missing", "density_kg_m3"),
        ({"phase": "steam", "temperature_k": 452}, "not-steam", "temperature_k"),
        ({"phase": "steam", "temperature_k": 2000}, "off-the-tables", "temperature_k"),
        ({"phase": "steam", "temperature_k": 500, "quality": 1}, "temperature-and-quality", "quality"),
        ({"phase": "steam", "relieving_bara": 250}, "above-critical-point", "relieving_bara"),
        (MEDIA[6] | {"density_90_kg_m3": 100}, "no-expansion", "density_90_kg_m3"),
        (MEDIA[8] | {"saturation_bara": 11}, "already-boiling", "saturation_bara"),
    ],
)
def test_bad_input_is_refused_by_name(changes, code, field):
    with pytest.raises(InputError) as refused:
        relief(DUTY | changes)
    assert [(fault.code, fault.path) for fault in refused.value.faults] == [(code, (field,))]


@pytest.mark.parametrize(("back_bara", "warned"), [(0, True), (0.5, True), (1, False), (None, False)])
def test_a_back_pressure_that_looks_like_gauge_is_doubted(back_bara, warned):
    found = relief(GAS | DUTY | {"back_bara": back_bara})
    assert ("into-vacuum" in [remark.code for remark in found.remarks]) == warned
