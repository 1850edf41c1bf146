import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.engine.gas import pipe_gas
from apps.engine.gas.components import COMPONENTS
from apps.engine.gas.gas_calculator import CALCULATOR
from apps.engine.inputs import InputError

METHANE = {"methane": 100}
PIPELINE = {"methane": 95.2, "ethane": 2.4, "propane": 0.7, "n-butane": 0.2, "nitrogen": 1.2, "carbon-dioxide": 0.3}
LNG = {"methane": 90.5, "ethane": 6.5, "propane": 1.6, "n-butane": 0.3, "i-butane": 0.3, "nitrogen": 0.8}
COOLPROP_NAMES = {
    "i-butane": "IsoButane",
    "i-pentane": "Isopentane",
    "hydrogen-sulphide": "HydrogenSulfide",
    "n-butane": "n-Butane",
    "n-pentane": "n-Pentane",
    "n-hexane": "n-Hexane",
}


def run(composition, **more):
    return CALCULATOR.run({"composition": composition, **more})


def codes(outcome):
    return {remark.code for remark in outcome.remarks}


def refused(composition, **more):
    with pytest.raises(InputError) as error:
        run(composition, **more)
    return [(fault.code, fault.path) for fault in error.value.faults]


def coolprop(composition, kelvin, pascal=101_325):
    from CoolProp import CoolProp

    names = (COOLPROP_NAMES.get(name) or name.title().replace("-", "") for name in composition)
    state = CoolProp.AbstractState("HEOS", "&".join(names))
    state.set_mole_fractions([part / sum(composition.values()) for part in composition.values()])
    state.specify_phase(CoolProp.iphase_gas)
    state.update(CoolProp.PT_INPUTS, pascal, kelvin)
    return state


@pytest.mark.parametrize("metering_c", [0, 15, 20])
@pytest.mark.parametrize("composition", [METHANE, PIPELINE, LNG, {"methane": 80, "nitrogen": 14, "carbon-dioxide": 6}])
def test_density_and_viscosity_agree_with_coolprop_mixtures(composition, metering_c):
    gas, peer = run(composition, metering_c=metering_c), coolprop(composition, 273.15 + metering_c)
    assert gas["molar_mass"] == pytest.approx(1000 * peer.molar_mass(), rel=5e-5)
    assert gas["compression_factor"] == pytest.approx(peer.compressibility_factor(), abs=2e-4)
    assert gas["density_kg_m3"] == pytest.approx(peer.rhomass(), rel=2e-4)
    # CoolProp mixes viscosities by a plain logarithmic mean, which parts from Wilke's rule as the inerts grow.
    tolerance = 0.01 if composition["methane"] > 90 else 0.04
    assert gas["viscosity_pa_s"] == pytest.approx(peer.viscosity(), rel=tolerance)
    assert gas["viscosity_m2_s"] == pytest.approx(peer.viscosity() / peer.rhomass(), rel=tolerance)


@pytest.mark.parametrize("name", sorted(COMPONENTS.keys() - {"neopentane", "carbon-monoxide"}))
def test_each_component_follows_coolprop_when_warm(name):
    gas, peer = run({name: 1}, temperature_c=60), coolprop({name: 1}, 333.15, pascal=100)
    assert gas["viscosity_pa_s"] == pytest.approx(peer.viscosity(), rel=0.01)
    assert gas["molar_mass"] == pytest.approx(1000 * peer.molar_mass(), rel=1e-4)


def test_wilke_by_hand_for_half_hydrogen():
    # Φ is 0.3250 for methane in hydrogen and 2.113 for hydrogen in methane.
    expected = 10.239 / (1 + 0.3250) + 8.366 / (1 + 2.113)
    assert run({"methane": 50, "hydrogen": 50})["viscosity_pa_s"] == pytest.approx(expected * 1e-6, rel=2e-3)


@pytest.mark.parametrize(
    ("composition", "lower_wobbe", "net", "wobbe", "gross", "relative"),
    [
        ({"methane": 77, "hydrogen": 23}, 42.87, 28.53, 47.87, 31.86, 0.443),
        ({"methane": 92.5, "nitrogen": 7.5}, 41.11, 31.46, 45.66, 34.95, 0.586),
    ],
    ids=["G222", "G23"],
)
def test_the_test_gases_of_en_437(composition, lower_wobbe, net, wobbe, gross, relative):
    gas = run(composition, combustion_c=15, metering_c=15)
    found = [gas[key] for key in ("lower_wobbe_mj_m3", "net_mj_m3", "wobbe_mj_m3", "gross_mj_m3", "relative_density")]
    assert found == pytest.approx([lower_wobbe, net, wobbe, gross, relative], rel=1.5e-3)
    assert gas["family"] == "natural-gas-h"


@pytest.mark.parametrize(
    ("composition", "family"),
    [
        ({"methane": 26, "hydrogen": 50, "nitrogen": 24}, "town-gas"),
        ({"methane": 86, "nitrogen": 14}, "natural-gas-l"),
        ({"methane": 91.8, "nitrogen": 8.2}, "natural-gas-e"),
        ({"propane": 100}, "lpg"),
        ({"n-butane": 100}, "lpg"),
        ({"methane": 70, "carbon-dioxide": 30}, None),
    ],
)
def test_family_is_named_and_marked_unconfirmed(composition, family):
    gas = run(composition)
    assert gas["family"] == family
    assert "unlike-its-family" not in codes(gas)
    assert "unconfirmed" in {remark.kind for remark in gas.remarks}
    assert (gas["compressibility_ratio"] is not None) == ("natural" in str(family))


def test_wobbe_indices_and_pressure():
    gas = run(METHANE, supply_mbar=25)
    assert (gas["relative_wobbe"], gas["extended_wobbe"]) == pytest.approx((1, 5 * gas["wobbe_mj_m3"]))
    assert run(METHANE, supply_mbar=46_586.75, russian=True)["compressibility_ratio"] == pytest.approx(0.9)
    real = coolprop(PIPELINE, 285.15, 41e5).compressibility_factor() / run(PIPELINE)["compression_factor"]
    assert run(PIPELINE, supply_mbar=40_000)["compressibility_ratio"] == pytest.approx(real, rel=0.01)
    halves = run({"methane": 0.5, "ethane": 0.5})
    assert (halves["pseudo_critical_k"], halves["pseudo_critical_bara"]) == pytest.approx((247.94, 47.36), abs=0.01)


@pytest.mark.parametrize(("air_ratio", "dew_point"), [(1, 59.2), (1.5, 51.4)])
def test_dew_point_of_methane_in_dry_air(air_ratio, dew_point):
    gas = run(METHANE, air_ratio=air_ratio)
    assert gas["dew_point_c"] == pytest.approx(dew_point, abs=0.06)
    assert ("little-air" in codes(gas)) == (air_ratio < 1.15)


def test_methane_burns_as_its_equation_says():
    gas = run(METHANE, air_ratio=1.05).to_dict()
    assert (gas["oxygen_m3_m3"], gas["air_m3_m3"], gas["flue_wet_m3_m3"], gas["flue_dry_m3_m3"]) == pytest.approx(
        (2, 10, 11, 9)
    )
    assert {row["component"]: row["m3_m3"] for row in gas["flue_gas"]} == pytest.approx(
        {"CO₂": 1, "H₂O": 2, "N₂": 7.9, "O₂": 0.1}
    )


def test_humid_air_adds_its_water():
    # Saturated air at 20 °C holds 2339 Pa of vapour.
    gas = run(METHANE, air_ratio=1.05, air_humidity_percent=100)
    assert gas["flue_wet_m3_m3"] == pytest.approx(11 + 10 * 2339 / (101_325 - 2339), abs=1e-3)


def test_oxygen_needed_by_the_other_fuels():
    gas = run({"hydrogen": 50, "carbon-monoxide": 20, "propane": 10, "hydrogen-sulphide": 2, "oxygen": 3, "water": 15})
    assert gas["oxygen_m3_m3"] == pytest.approx(0.25 + 0.1 + 0.5 + 0.03 - 0.03)
    assert {"acid-dew-point", "condenses", "diluted", "not-covered"} <= codes(gas)
    assert not gas.in_range


def test_air_ratio_from_readings():
    gas = run(METHANE, measured_o2_percent=100 * 0.1 / 9, measured_co2_percent=100 / 9)
    assert (gas["air_ratio_from_o2"], gas["air_ratio_from_co2"], gas["air_ratio"]) == pytest.approx((1.05,) * 3)
    assert "readings-disagree" not in codes(gas)
    assert "readings-disagree" in codes(run(METHANE, measured_o2_percent=3, measured_co2_percent=6))


def test_flammability_by_le_chatelier():
    gas = run({"methane": 80, "ethane": 15, "propane": 5})
    assert gas["flammable_from_percent"] == pytest.approx(100 / (80 / 5 + 15 / 3 + 5 / 2.1))
    assert gas["flammable_to_percent"] == pytest.approx(100 / (80 / 15 + 15 / 12.5 + 5 / 9.5))
    assert run({"methane": 3, "nitrogen": 97})["flammable_from_percent"] is None


@pytest.mark.parametrize(
    ("composition", "russian", "algerian"),
    [
        (PIPELINE, True, False),
        (LNG, True, True),
        ({"methane": 93, "ethane": 7}, True, False),
        ({"methane": 92.4, "ethane": 7.1, "nitrogen": 0.5}, False, True),
        ({"methane": 97.8, "n-butane": 1.1, "i-butane": 1.1}, False, False),
    ],
)
def test_supply_ranges(composition, russian, algerian):
    gas = run(composition)
    assert gas.to_dict()["within_supply"] == {"russian": russian, "algerian": algerian}
    assert ("outside-supply" in codes(gas)) == (not russian and not algerian)


def test_fractions_per_cent_and_decimal_commas_give_one_result():
    fractions = {name: part / 100 for name, part in PIPELINE.items()}
    typed = {name: f" {part} ".replace(".", ",") for name, part in PIPELINE.items()} | {"helium": ""}
    for written in (fractions, typed):
        assert run(written)["wobbe_mj_m3"] == pytest.approx(run(PIPELINE)["wobbe_mj_m3"], rel=1e-12)
        assert "normalised" not in codes(run(written))


@pytest.mark.parametrize("total", [98, 99.9, 102, 0.98, 1.02])
def test_a_total_within_two_per_cent_is_scaled_with_a_warning(total):
    gas = run({"methane": total})
    assert gas["molar_mass"] == 16.04246
    assert "normalised" in codes(gas)


@pytest.mark.parametrize(
    ("composition", "more", "fault"),
    [
        ({"methane": 97.9}, {}, ("composition-total", ("composition",))),
        ({"methane": 1.021}, {}, ("composition-total", ("composition",))),
        ({}, {}, ("composition-total", ("composition",))),
        ({"methane": 101, "ethane": -1}, {}, ("out-of-range", ("composition", "ethane"))),
        ({"methan": 100}, {}, ("unknown-choice", ("composition", "methan"))),
        (METHANE, {"metering_c": 25}, ("unknown-choice", ("metering_c",))),
        (METHANE, {"air_ratio": 0.9}, ("out-of-range", ("air_ratio",))),
        (METHANE, {"measured_co2_percent": 12}, ("too-much-co2", ("measured_co2_percent",))),
        (METHANE, {"air_ratio": 1.2, "measured_o2_percent": 3}, ("given-twice", ("air_ratio",))),
    ],
)
def test_refused_beside_its_field(composition, more, fault):
    assert refused(composition, **more) == [fault]


@pytest.mark.parametrize(
    ("composition", "code"),
    [
        ({"nitrogen": 100}, "no-fuel"),
        ({"hydrogen": 100}, "unlike-its-family"),
        ({"methane": 60, "carbon-dioxide": 40}, "unlike-its-family"),
        ({"hydrogen": 60, "oxygen": 40}, "needs-no-air"),
        ({"carbon-monoxide": 100}, "no-dew-point"),
        ({"n-hexane": 100}, "far-from-ideal"),
    ],
)
def test_odd_gases_are_explained(composition, code):
    assert code in codes(run(composition))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.dictionaries(st.sampled_from(sorted(COMPONENTS)), st.floats(1e-6, 1), min_size=1))
def test_any_mixture_has_ordered_finite_figures(parts):
    gas = run({name: part / sum(parts.values()) for name, part in parts.items()})
    assert 0 <= gas["net_mj_m3"] <= gas["gross_mj_m3"]
    assert 5e-6 < gas["viscosity_pa_s"] < 25e-6


def test_a_study_takes_the_normal_state():
    gas, peer = pipe_gas(PIPELINE), coolprop(PIPELINE, 273.15)
    assert gas.density_kg_m3 == pytest.approx(peer.rhomass(), rel=2e-4)
    assert gas.viscosity_m2_s == pytest.approx(peer.viscosity() / peer.rhomass(), rel=0.02)
    assert not gas.warnings
    assert "99 %" in pipe_gas({"methane": 99}).warnings[0].el
    with pytest.raises(InputError, match="burns"):
        pipe_gas({"nitrogen": 100})


def test_a_study_pays_for_no_heavy_import():
    script = (
        "import sys, apps.engine.gas as g; g.pipe_gas({'methane': 1}); print({'CoolProp', 'scipy'} & {*sys.modules})"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "set()\n"
    )


@pytest.mark.parametrize(
    ("h2s_percent", "more", "within"),
    [(2, {}, False), (0.00034, {}, False), (0.00032, {}, True), (0, {"mercaptans_mg_m3": 15.1}, False)],
)
def test_sulphur_takes_a_gas_out_of_the_russian_range(h2s_percent, more, within):
    """5 mg/m³ of H₂S is 3.29 ppm."""
    gas = run({"methane": 100 - h2s_percent, "hydrogen-sulphide": h2s_percent}, **more)
    assert gas["within_supply.russian"] is within
