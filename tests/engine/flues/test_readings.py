import pytest

from apps.engine.calculators import find_calculator
from apps.engine.flues.readings import Readings, judge_readings
from apps.engine.inputs import InputError
from apps.engine.rules import parse_rule_set

GOOD = {"flue_c": 120, "air_c": 20, "co_ppm": 30, "o2_percent": 3}


def run(**changes):
    return find_calculator("flue-gas").run(GOOD | changes).to_dict()


def warnings(result):
    return [each["code"] for each in result["warnings"] if each["kind"] == "warning"]


def test_the_worked_example():
    result = run(flue_c=195, air_c=22, o2_percent=None, co2_percent=10.8)
    assert result["loss_percent"] == pytest.approx(7.48, abs=0.005)
    assert result["co_ppm_at_3_o2"] == pytest.approx(30 * 18 / (21 * 10.8 / 11.8))
    assert result["ok"]


@pytest.mark.parametrize(
    ("within", "beyond"),
    [
        ({"co_ppm": 90}, {"co_ppm": 90.1}),
        ({"co_ppm": 45, "o2_percent": 12}, {"co_ppm": 46, "o2_percent": 12}),
        ({"flue_c": 220, "o2_percent": 11}, {"flue_c": 220.1, "o2_percent": 11}),
    ],
)
def test_each_limit_on_both_sides(within, beyond):
    assert run(**within)["ok"]
    assert not run(**beyond)["ok"]


def test_a_sample_that_is_mostly_air_warns():
    assert [warnings(run(flue_c=25, co_ppm=0, o2_percent=o2)) for o2 in (18, 18.1)] == [[], ["flue-gas-diluted"]]


def test_nox_only_warns():
    assert not warnings(run(nox_ppm=125))
    assert (warnings(run(nox_ppm=126)), run(nox_ppm=126)["ok"]) == (["flue-gas-nox"], True)


@pytest.mark.parametrize(
    ("name", "agrees", "contradicts"),
    [
        ("efficiency_percent", 95, 104),
        ("efficiency_percent", 94, 80),
        ("excess_air_percent", 17, 60),
        ("co2_percent", 10, 6),
    ],
)
def test_a_reading_that_contradicts_the_others_warns(name, agrees, contradicts):
    assert not warnings(run(**{name: agrees}))
    assert warnings(run(**{name: contradicts})) == ["flue-gas-contradiction"]


def test_of_two_measurements_the_worse_counts():
    assert not run(co_ppm=80, co2_percent=6)["ok"]


@pytest.mark.parametrize(
    ("changes", "field"),
    [({"o2_percent": None}, "o2_percent"), ({"o2_percent": 21}, "o2_percent"), ({"flue_c": 15}, "flue_c")],
)
def test_refusals_name_the_field(changes, field):
    with pytest.raises(InputError) as refused:
        run(**changes)
    assert refused.value.faults[0].path == (field,)


def test_a_rule_set_overrides_a_limit_and_a_gap_is_no_pass():
    table = {"source": "made up", "rows": [{"when": {"power_kw": {"up_to": 50}}, "value": 20}]}
    rules = parse_rule_set(
        {"format": "aerio-rules/2", "name": "x", "extends": "gr-2003", "tables": {"flue-gas.co": table}}
    )
    severities = [
        [each.severity for each in judge_readings(Readings(**GOOD), rules, {"power_kw": power}).findings]
        for power in (24, 100)
    ]
    assert severities == [["error"], ["open"]]
