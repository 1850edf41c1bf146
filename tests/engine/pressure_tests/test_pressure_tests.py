import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.engine.inputs import InputError, read
from apps.engine.pressure_tests import Readings, Trial, fingerprint, judge, thermal_change_mbar, untested
from apps.engine.rules import GR_2003, Stage
from apps.engine.study import Network

TIGHTNESS = GR_2003.procedure_for(20).tightness
GOOD = {"medium": "air", "resolution_mbar": "0,1", "settling_min": 10, "duration_min": 10}
GOOD |= {"start_mbar": "110,0", "end_mbar": 110}
FLAT = {
    "name": "Flat",
    "meter_node": "M",
    "segments": [
        {"from": "M", "to": "A", "length_m": 4, "pipe": "copper", "size": "22"},
        {"from": "A", "to": "B", "length_m": 2, "pipe": "copper", "size": "18"},
    ],
    "appliances": [{"node": "B", "kind": "boiler", "power_kw": 24}],
}


def judged(stage=TIGHTNESS, **changes):
    return judge(read(Readings, GOOD | changes), stage)


def codes(remarks):
    return [remark.code for remark in remarks]


def test_readings_just_at_every_limit_pass():
    assert judged().passed
    assert judged().warnings == ()


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"end_mbar": 109.9}, "drop"),
        ({"start_mbar": 109.9, "end_mbar": 109.9}, "low-pressure"),
        ({"settling_min": 9.9}, "short-settling"),
        ({"duration_min": 9.9}, "short-duration"),
        ({"resolution_mbar": 0.2}, "coarse-gauge"),
    ],
)
def test_each_shortfall_fails_alone(changes, code):
    assert codes(judged(**changes).failures) == [code]


def test_a_utilitys_own_procedure_decides_and_its_limit_is_exact():
    own = Stage(pressure_mbar=50, settling_min=6, duration_min=3.5, allowed_drop_mbar=0.1)
    assert judged(own, start_mbar=50.2, end_mbar=50.1, settling_min=6, duration_min=3.5).passed
    (failure,) = judged(own, start_mbar=50.2, end_mbar=50).failures
    assert failure.message.el == "Η πίεση έπεσε κατά 0,2 mbar· η διαδικασία επιτρέπει 0,1 mbar."


def test_oxygen_and_a_single_temperature_are_refused():
    with pytest.raises(InputError, match="air, inert"):
        judged(medium="oxygen")
    with pytest.raises(InputError, match="end_c: Give both"):
        judged(start_c=20)


def test_one_kelvin_is_3_8_mbar_at_110():
    assert thermal_change_mbar(110, 20, 21) == pytest.approx(3.8, abs=0.05)


@pytest.mark.parametrize(
    ("changes", "passed", "warnings"),
    [
        ({"start_c": 20, "end_c": 20}, True, []),
        ({"start_c": 20, "end_c": 20.1}, True, ["warming"]),
        ({"start_c": 20, "end_c": 21, "end_mbar": 113.8}, True, []),
        ({"start_c": 20, "end_c": 21, "end_mbar": 112}, True, ["warming"]),
        ({"start_c": 20, "end_c": 19, "end_mbar": 106.2}, False, ["cooling"]),
        ({"end_mbar": 111}, True, ["unexplained-rise"]),
    ],
)
def test_temperatures_warn(changes, passed, warnings):
    judgement = judged(**changes)
    assert (judgement.passed, codes(judgement.warnings)) == (passed, warnings)
    assert all("mbar" in warning.message.el for warning in judgement.warnings)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.floats(100, 120), st.floats(-40, 80), st.floats(-40, 80))
def test_a_drop_always_fails_and_nothing_else_that_temperatures_do(end_mbar, start_c, end_c):
    assert (judged(end_mbar=end_mbar, start_c=start_c, end_c=end_c).outcome == "failed") == (end_mbar < 110)


STRENGTH = GR_2003.procedure_for(20).strength
AT_1000 = {"start_mbar": 1000, "end_mbar": 1000}


@pytest.mark.parametrize(
    ("stage", "within", "beyond", "code"),
    [
        (STRENGTH, AT_1000 | {"resolution_mbar": 100}, AT_1000 | {"resolution_mbar": 101}, "coarse-gauge"),
        (TIGHTNESS, {"start_mbar": 220, "end_mbar": 220}, {"start_mbar": 220.1, "end_mbar": 220.1}, "high-pressure"),
        (TIGHTNESS, {"end_mbar": 112.1}, {"end_mbar": 112.2}, "unexplained-rise"),
        # 3.83 mbar a kelvin, against 0 + 0.1 + 2 mbar.
        (TIGHTNESS, {"start_c": 20, "end_c": 20.5}, {"start_c": 20, "end_c": 20.6}, "warming"),
    ],
)
def test_each_limit_of_the_baseline_makes_a_test_inconclusive(stage, within, beyond, code):
    assert judged(stage, **within).outcome == "passed"
    assert (judged(stage, **beyond).outcome, codes(judged(stage, **beyond).doubts)) == ("inconclusive", [code])


PASS, LEAK, HASTY = judged(), judged(end_mbar=100), judged(duration_min=1)
UNCLEAR = judged(start_c=10, end_c=20)


@pytest.mark.parametrize(
    ("trials", "strength", "tightness"),
    [
        ([], "AB", "AB"),
        ([("strength", "", UNCLEAR), ("tightness", "", PASS), ("tightness", "", UNCLEAR)], "AB", ""),
        ([("strength", "", PASS), ("tightness", "A", PASS)], "", "B"),
        ([("strength", "A", PASS), ("strength", "B", PASS), ("tightness", "", PASS)], "", ""),
        ([("strength", "", PASS), ("tightness", "", LEAK), ("tightness", "", PASS)], "", ""),
        ([("strength", "", PASS), ("tightness", "", PASS), ("tightness", "B", LEAK)], "", "B"),
        ([("tightness", "", PASS), ("strength", "A", LEAK), ("strength", "", PASS)], "", "A"),
        ([("tightness", "", PASS), ("strength", "", HASTY), ("strength", "", PASS)], "", ""),
    ],
)
def test_parts_must_cover_the_network_and_the_latest_test_decides(trials, strength, tightness):
    left = untested(read(Network, FLAT), [Trial(stage, list(part), judgement) for stage, part, judgement in trials])
    assert ["".join(segment.to for segment in segments) for segments in left.values()] == [strength, tightness]


@pytest.mark.parametrize(
    ("edit", "same"),
    [
        (lambda flat: flat.update(name="Other", copies=3, id="n1"), True),
        (lambda flat: flat["segments"].reverse(), True),
        (lambda flat: flat["segments"][0].update(locked=True, fittings={"elbow": 0}), True),
        (lambda flat: flat.update(supply_mbar=25), False),
        (lambda flat: flat["segments"][0].update(size="28"), False),
        (lambda flat: flat["segments"][0].update(fittings={"elbow": 1}), False),
        (lambda flat: flat["appliances"][0].update(power_kw=28), False),
        (lambda flat: flat["segments"][0].update(location="indoors", devices=[]), True),
        (lambda flat: flat["segments"][0].update(joints="pressed"), False),
        (lambda flat: flat["segments"][0].update(pipe="stainless"), False),
        (lambda flat: flat["segments"][0].update(devices=[{"kind": "filter"}]), False),
        (lambda flat: flat.update(regulators=[{"node": "A", "outlet_mbar": 18}]), False),
    ],
)
def test_only_what_is_built_changes_the_fingerprint(edit, same):
    edited = copy.deepcopy(FLAT)
    edit(edited)
    assert (fingerprint(read(Network, edited)) == fingerprint(read(Network, FLAT))) == same


def test_a_gauge_whose_step_is_the_whole_test_pressure_proves_nothing():
    strength, readings = GR_2003.procedure_for(20).strength, {"start_mbar": 1000, "end_mbar": 1000}
    assert codes(judged(strength, resolution_mbar=1000, **readings).failures) == ["blind-gauge"]
    assert judged(strength, resolution_mbar=100, **readings).passed
