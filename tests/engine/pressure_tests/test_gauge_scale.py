"""The starter's figures for gauges: steps of 1 % of the scale, and preferably a test at 60 % of it."""

import pytest

from apps.engine.pressure_tests.readings import Readings
from apps.engine.pressure_tests.verdict import judge
from apps.engine.rules import GR_2003, Stage
from apps.engine.rules.starter import starter

STAGE = Stage(pressure_mbar=1000, settling_min=10, duration_min=10)


@pytest.mark.parametrize(
    ("scale", "step", "outcome", "warned"),
    [(1600, 16, "passed", []), (1600, 20, "inconclusive", []), (2500, 20, "passed", ["low-on-scale"])],
)
def test_a_rule_set_can_ask_for_a_share_of_the_scale(scale, step, outcome, warned):
    times = {"settling_min": 10, "duration_min": 10}
    readings = Readings(medium="air", start_mbar=1000, end_mbar=1000, resolution_mbar=step, **times)
    judged = judge(readings, STAGE, starter(), gauge_range_mbar=scale)
    assert (judged.outcome, [each.code for each in judged.warnings]) == (outcome, warned)
    plain = judge(readings, STAGE, GR_2003, gauge_range_mbar=scale)
    assert (plain.outcome, plain.warnings) == ("passed", ())
