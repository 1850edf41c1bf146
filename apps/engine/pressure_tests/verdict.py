from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from apps.engine.constants import ATMOSPHERE_MBAR, ZERO_C_IN_K
from apps.engine.inputs import refusal
from apps.engine.rules import GR_2003, RuleSet, Stage
from apps.engine.text import Text

from .readings import Readings

ONE_TEMPERATURE = Text("Give both temperatures, or neither.")
_WORDING = {
    "drop": Text("The pressure fell by {value} mbar; the procedure allows {limit} mbar."),
    "low-pressure": Text("The test pressure was {value} mbar; it must be at least {limit} mbar."),
    "short-settling": Text("The settling time was {value} min; it must be at least {limit} min."),
    "short-duration": Text("The test lasted {value} min; it must last at least {limit} min."),
    "coarse-gauge": Text("The gauge shows steps of {value} mbar; it must show {limit} mbar."),
    "blind-gauge": Text("A gauge with steps of {value} mbar cannot show a drop in a test at {limit} mbar."),
    "warming": Text(
        "Warming should have raised the pressure by {value:.2f} mbar, so it could hide a leak of {limit:.2f} mbar. "
        "Repeat the test when the temperature is steady."
    ),
    "cooling": Text(
        "Cooling explains a fall of {value:.2f} mbar, but a drop never passes. "
        "Repeat the test when the temperature is steady."
    ),
    "unexplained-rise": Text(
        "The pressure rose by {value} mbar, which the temperatures given do not explain. "
        "Warming or a pump left connected could hide a leak."
    ),
    "high-pressure": Text(
        "It began at {value} mbar, where the procedure asks for {limit} mbar. "
        "So high a pressure counts only with a reason."
    ),
    "over-range": Text("The reading of {value} mbar is beyond the gauge's range of {limit} mbar."),
    "low-on-scale": Text("The test was at {value:.0f} % of the gauge's scale; at least {limit} % is advised."),
    "typed-over": Text("{value} min was typed where the timer showed {limit} min."),
    "too-long": Text("Its {value} min do not fit in the {limit} min between its start and its end."),
    "before-approval": Text("By its times, it began at least {value} min before the study was approved."),
    "early": Text("It gives no time of day, and is longer than the time from the approval to its recording."),
    "overlap": Text("The gauge was on another test at that time. Properties on one gauge are recorded together."),
    "before-failure": Text("It began before an earlier test of these pipes had failed."),
    "unrepaired": Text("An earlier test failed, and no repair has been recorded since."),
}

Outcome = Literal["passed", "failed", "inconclusive"]


@dataclass(frozen=True, slots=True)
class Remark:
    code: str
    value: float
    limit: float = 0.0

    @property
    def message(self) -> Text:
        return _WORDING[self.code].format(value=self.value, limit=self.limit)


@dataclass(frozen=True, slots=True)
class Judgement:
    drop_mbar: float
    thermal_change_mbar: float | None
    failures: tuple[Remark, ...]
    warnings: tuple[Remark, ...]
    doubts: tuple[Remark, ...] = ()
    """Why it shows nothing. Such a test counts for nothing and voids nothing, unless it also fails."""

    @property
    def outcome(self) -> Outcome:
        return "failed" if self.failures else "inconclusive" if self.doubts else "passed"

    @property
    def passed(self) -> bool:
        return self.outcome == "passed"

    @property
    def leaked(self) -> bool:
        return any(failure.code == "drop" for failure in self.failures)


def judge(
    readings: Readings,
    stage: Stage,
    rules: RuleSet = GR_2003,
    *,
    high_pressure_meant: bool = False,
    gauge_range_mbar: float | None = None,
) -> Judgement:
    """Temperatures never turn a drop into a pass. The range is given for a gauge that the firm has listed."""
    plain = judge_by_procedure(readings, stage)
    doubts = list(_doubts(readings, stage, rules, plain, high_pressure_meant))
    failures, advice = plain.failures, []
    if gauge_range_mbar is not None:
        # Picking the wrong gauge from a list says nothing about the pipes.
        doubts += [each for each in failures if each.code == "coarse-gauge"]
        failures = tuple(each for each in failures if not each.code.endswith("-gauge"))
        if (highest := max(readings.start_mbar, readings.end_mbar)) > gauge_range_mbar:
            doubts.append(Remark("over-range", highest, gauge_range_mbar))
        step, least = rules.figure("test.step_of_scale"), rules.figure("test.share_of_scale")
        if step and step.value and readings.resolution_mbar > (coarsest := gauge_range_mbar * step.value / 100):
            doubts.append(Remark("coarse-gauge", readings.resolution_mbar, coarsest))
        if least and least.value and (share := 100 * readings.start_mbar / gauge_range_mbar) < least.value:
            advice.append(Remark("low-on-scale", share, least.value))
    warnings = tuple(each for each in plain.warnings if each.code not in {doubt.code for doubt in doubts})
    return Judgement(plain.drop_mbar, plain.thermal_change_mbar, failures, (*warnings, *advice), tuple(doubts))


def judge_by_procedure(readings: Readings, stage: Stage) -> Judgement:
    """The procedure alone, without the baseline. Tests that were stored with no judgement were judged so."""
    start_c, end_c = readings.start_c, readings.end_c
    if (start_c is None) != (end_c is None):
        raise refusal("one-temperature", ONE_TEMPERATURE, "start_c" if start_c is None else "end_c")
    # In binary, 110.2 − 110.1 is a little over 0.1, which would fail a test that is just within its limit.
    drop = float(Decimal(repr(readings.start_mbar)) - Decimal(repr(readings.end_mbar)))
    thermal = None if start_c is None or end_c is None else thermal_change_mbar(readings.start_mbar, start_c, end_c)
    failures = tuple(_failures(readings, stage, drop))
    return Judgement(drop, thermal, failures, tuple(_warnings(readings, stage, drop, thermal or 0.0)))


def thermal_change_mbar(gauge_mbar: float, start_c: float, end_c: float) -> float:
    """Δp = p_abs · ΔT / T, for an ideal gas in a closed pipe: about 3.8 mbar per kelvin at 110 mbar and 20 °C."""
    return (gauge_mbar + ATMOSPHERE_MBAR) * (end_c - start_c) / (start_c + ZERO_C_IN_K)


def _failures(readings: Readings, stage: Stage, drop: float) -> Iterator[Remark]:
    if drop > stage.allowed_drop_mbar:
        yield Remark("drop", drop, stage.allowed_drop_mbar)
    if readings.start_mbar < stage.pressure_mbar:
        yield Remark("low-pressure", readings.start_mbar, stage.pressure_mbar)
    if readings.settling_min < stage.settling_min:
        yield Remark("short-settling", readings.settling_min, stage.settling_min)
    if readings.duration_min < stage.duration_min:
        yield Remark("short-duration", readings.duration_min, stage.duration_min)
    if stage.resolution_mbar is not None and readings.resolution_mbar > stage.resolution_mbar:
        yield Remark("coarse-gauge", readings.resolution_mbar, stage.resolution_mbar)
    elif readings.resolution_mbar >= stage.pressure_mbar:
        yield Remark("blind-gauge", readings.resolution_mbar, stage.pressure_mbar)


def _doubts(
    readings: Readings, stage: Stage, rules: RuleSet, plain: Judgement, high_pressure_meant: bool
) -> Iterator[Remark]:
    # Both shares are of the procedure's pressure, so that pumping higher does not excuse a coarser gauge.
    coarsest = stage.pressure_mbar * rules["test.coarsest_gauge"] / 100
    if stage.resolution_mbar is None and readings.resolution_mbar > coarsest:
        yield Remark("coarse-gauge", readings.resolution_mbar, coarsest)
    if readings.start_mbar > stage.pressure_mbar * rules["test.highest_pressure"] / 100 and not high_pressure_meant:
        yield Remark("high-pressure", readings.start_mbar, stage.pressure_mbar)
    drop, thermal = plain.drop_mbar, plain.thermal_change_mbar or 0.0
    lost = round(drop + thermal, 9)
    tolerated = round(stage.allowed_drop_mbar + readings.resolution_mbar + rules["test.unexplained"], 9)
    if thermal > 0 and lost > tolerated:
        yield Remark("warming", thermal, lost)
    if drop < 0 and -lost > tolerated:
        yield Remark("unexplained-rise", -drop)


def _warnings(readings: Readings, stage: Stage, drop: float, thermal: float) -> Iterator[Remark]:
    lost = drop + thermal
    # A gauge rounds to its nearest step, so half a step is all that a reading can leave unexplained.
    unseen = min(readings.resolution_mbar, stage.resolution_mbar or readings.resolution_mbar) / 2
    if thermal > 0 and lost > stage.allowed_drop_mbar + unseen:
        yield Remark("warming", thermal, lost)
    if thermal < 0 and drop > stage.allowed_drop_mbar:
        yield Remark("cooling", -thermal)
    if drop < 0 and lost < -unseen:
        yield Remark("unexplained-rise", -drop)
