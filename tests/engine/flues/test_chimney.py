"""The expected figures are the specification's: by its equations, and by a reference program for the pellet stove."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.engine.calculators import find_calculator
from apps.engine.flues import chimney as method
from apps.engine.inputs import InputError

DUCT = {"bore_mm": 250, "outer_mm": 310, "roughness_mm": 1, "wall_m2k_w": 0.4}
FULL = {"mass_flow_g_s": 85, "temperature_c": 180, "co2_percent": 10, "draught_pa": 15}
LOWEST = {"mass_flow_g_s": 28, "temperature_c": 120, "co2_percent": 10, "draught_pa": 5}
SECOND_STAGE = FULL | {"mass_flow_g_s": 55, "temperature_c": 145}


def chimney(*loads, stack=None, connector=None, **changes):
    return {
        "fuel": "natural-gas-h",
        "altitude_m": 100,
        "wet": False,
        "loads": list(loads or [FULL]),
        "connector": DUCT | {"length_m": 2, "rise_m": 0.3, "zeta": 1.5} | (connector or {}),
        "chimney": DUCT | {"length_m": 16, "rise_m": 16, "zeta": 1.2, "outdoors_percent": 100} | (stack or {}),
    } | changes


def run(document):
    return find_calculator("chimney").run(document).to_dict()


def figures(load):
    return load["draught_pa"], load["needed_pa"], load["wall_c"]


def codes(result):
    return {each["code"] for each in result["warnings"]}


def test_the_boiler_room_passes_at_full_load_and_condenses_at_the_lowest():
    result = run(chimney(FULL, LOWEST))
    full, lowest = result["loads"]
    assert figures(full)[:2] + figures(lowest)[:2] == pytest.approx((50.86, 23.24, 38.26, 8.58), abs=0.006)
    assert (full["wall_c"], full["dew_point_c"], lowest["wall_c"]) == pytest.approx((108.1, 54.5, 37.6), abs=0.06)
    assert (full["ok"], lowest["ok"], result["ok"]) == (True, False, False)


def test_the_published_pellet_stove():
    pipe = {"bore_mm": 100, "roughness_mm": 1}
    full, lowest = run(
        chimney(
            {"mass_flow_g_s": 5.7, "temperature_c": 168.9, "co2_percent": 12.5, "draught_pa": 0, "air_supply_pa": 30.7},
            {"mass_flow_g_s": 1.9, "temperature_c": 112.6, "co2_percent": 8, "draught_pa": 0, "air_supply_pa": 3.7},
            connector=pipe | {"outer_mm": 102, "length_m": 2.18, "rise_m": 2.1, "wall_m2k_w": 0, "zeta": 2.4},
            stack=pipe
            | {"outer_mm": 161.6, "length_m": 2.93, "rise_m": 2.93, "wall_m2k_w": 0.45, "zeta": 1.5}
            | {"outdoors_percent": 38},
            fuel="pellets",
            altitude_m=540,
            wet=True,
            room_c=20,
        )
    )["loads"]
    assert figures(full) + figures(lowest) == pytest.approx((5.85, 25.75, 65.6, 2.72, -0.29, 17.4), abs=0.06)
    assert figures(full) + figures(lowest) == pytest.approx((5.3, 24.6, 65.1, 2.8, -0.4, 16.7), abs=1.2)
    assert not lowest["ok"], "its draught is above what is needed, but below the air supply"


def test_draught_on_both_sides_of_what_is_needed():
    assert [run(chimney(wind_pa=wind))["ok"] for wind in (27.6, 27.7)] == [True, False]


def test_one_load_says_what_the_lowest_would_do():
    result = run(chimney())
    assert (result["ok"], len(result["loads"])) == (True, 1)
    assert "would fail" in next(each["message"] for each in result["warnings"] if each["code"] == "one-load")


def test_with_no_makers_data_both_loads_are_estimated():
    loads = run(chimney(FULL | {"mass_flow_g_s": None}, power_kw=180, estimate_lowest=True))["loads"]
    flows = [(each["mass_flow_g_s"], each["temperature_c"]) for each in loads]
    assert flows == [(pytest.approx(77.04), 180), (pytest.approx(25.68), 120)]


def test_the_proposed_bore_is_the_smallest_that_passes():
    def at(bore):
        size = {"bore_mm": bore, "outer_mm": bore + 60}
        return run(chimney(FULL, SECOND_STAGE, stack=size, connector=size))

    proposed = at(100)["proposed_bore_mm"]
    passing = [bore for bore in (150, 160, 180, 200, 225, 250) if at(bore)["ok"]]
    assert proposed == passing[0] > 150


def test_a_fan_needs_no_draught_but_a_duct_rated_for_its_pressure():
    narrow = {"stack": {"bore_mm": 160}, "connector": {"bore_mm": 160}}
    pushed = FULL | {"draught_pa": -200}
    result = run(chimney(pushed, **narrow))
    assert result["loads"][0]["draught_pa"] < 0
    assert {"unverified", "rated-pressure"} <= codes(result)
    assert [run(chimney(pushed, rated_pa=rating, **narrow))["ok"] for rating in (200, 199)] == [True, False]


def test_a_wall_just_above_its_limit_warns():
    results = [run(chimney(FULL | {"temperature_c": each})) for each in (90, 93, 100)]
    assert [(each["ok"], "close-wall" in codes(each)) for each in results] == [
        (False, False),
        (True, True),
        (True, False),
    ]


def test_a_wall_too_rough_for_the_method_is_no_pass():
    result = run(chimney(stack={"roughness_mm": 30}))
    assert (result["ok"], result["in_range"]) == (False, False)


def test_what_does_not_converge_is_no_pass(monkeypatch):
    monkeypatch.setattr(method, "MAX_ITERATIONS", 1)
    result = run(chimney(altitude_m=101.5))
    assert (result["ok"], result["loads"][0]["ok"], result["proposed_bore_mm"]) == (False, False, None)
    assert "did not converge" in result["conclusion"]


@pytest.mark.parametrize(
    ("document", "path"),
    [
        (chimney(stack={"rise_m": 16.1}), ("chimney", "rise_m")),
        (chimney(connector={"outer_mm": 249}), ("connector", "outer_mm")),
        (chimney(stack={"unheated_percent": 1}), ("chimney", "unheated_percent")),
        (chimney(FULL | {"mass_flow_g_s": None}), ("loads", 0, "mass_flow_g_s")),
        (chimney(FULL | {"co2_percent": 13}), ("loads", 0, "co2_percent")),
    ],
)
def test_refusals_name_the_field(document, path):
    with pytest.raises(InputError) as refused:
        run(document)
    assert [fault.path for fault in refused.value.faults] == [path]


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.floats(2, 500), st.floats(40, 400), st.floats(60, 600), st.floats(1, 40))
def test_insulation_never_cools_the_wall_and_the_wall_is_cooler_than_the_gas(flow, temperature, bore, height):
    load = FULL | {"mass_flow_g_s": flow, "temperature_c": temperature}
    stack = {"bore_mm": bore, "outer_mm": bore + 60, "length_m": height, "rise_m": height}
    bare, lagged = (run(chimney(load, stack=stack | {"wall_m2k_w": each}))["loads"][0]["wall_c"] for each in (0, 0.6))
    assert 0 <= bare <= lagged < temperature


def test_the_conclusion_says_when_only_favourable_values_pass():
    def conclusion(wind):
        return find_calculator("chimney").run(chimney(wind_pa=wind, safety_factor=1)).verdict.message.en

    # At the usual safety factor the example has 27.6 Pa to spare.
    assert ["more favourable" in conclusion(wind) for wind in (27, 28)] == [False, True]
