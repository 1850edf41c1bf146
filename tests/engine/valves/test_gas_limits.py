import math

import pytest

from apps.engine.calculators import find_calculator

HYDROGEN = {"phase": "gas", "temperature_k": 300, "molar_mass": 2.016, "k": 1.4, "hole_mm": 1}


def test_k_of_1_is_the_isothermal_limit():
    flux = 10e5 * math.sqrt(2.016 / (8314.462618 * 300)) * math.exp(-0.5)
    leak = find_calculator("leak").run(HYDROGEN | {"k": 1, "relieving_bara": 10})
    assert leak["flow_kg_h"] == pytest.approx(flux * math.pi / 4 * 1e-6 * 3600)


@pytest.mark.parametrize(("bara", "z", "warned"), [(700, 1, True), (700, 1.45, False), (20, 1, False)])
def test_z_is_asked_for_at_a_high_pressure(bara, z, warned):
    leak = find_calculator("leak").run(HYDROGEN | {"z": z, "relieving_bara": bara})
    assert ("z-needed" in [remark.code for remark in leak.remarks]) == warned
