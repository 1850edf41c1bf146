"""How a test was made, in words: for its page, its signers and its certificate."""

from datetime import date

from django.utils import timezone

from apps.engine.text import Text

from .models import PressureTest
from .premises import Premises

STEPS = (
    Text("The joints are still uncovered."),
    Text("Every opening is shut with a metal plug."),
    Text("Nothing links the pipes to a live one."),
    Text("No meter or fitting is connected that is not rated for the test pressure."),
    Text("The pressure is let in at the narrowest end."),
    Text("Under pressure, the pipes are tapped with a soft hammer."),
)
_TIMES = {
    "timer": Text("Times from the timer"),
    "typed": Text("Times typed in"),
    "": Text("Times: source not recorded"),
}


def notes_of(test: PressureTest) -> list[Text]:
    noted, readings = test.circumstances, test.read
    if gauge := noted.get("gauge"):
        day = f"{date.fromisoformat(gauge['calibrated_on']):%d/%m/%Y}"
        named = Text("Gauge {serial}, steps of {step} mbar, calibrated on {day}")
        notes = [named.format(serial=gauge["serial"], step=readings.resolution_mbar, day=day)]
    else:
        notes = [Text("Gauge: not recorded, steps of {step} mbar").format(step=readings.resolution_mbar)]
    times = [_TIMES[noted.get("times", "")]]
    if test.began_at and test.ended_at:
        times.append(Text.same(f"{timezone.localtime(test.began_at):%H:%M}–{timezone.localtime(test.ended_at):%H:%M}"))
    notes.append(Text.join(times))
    if readings.start_c is None:
        notes.append(Text("Temperatures not taken"))
    else:
        notes.append(Text("From {start} to {end} °C").format(start=readings.start_c, end=readings.end_c))
    steps = Text("Preparation steps confirmed") if noted.get("steps_followed") else Text("Preparation: not recorded")
    return [*notes, steps]


def flags_of(test: PressureTest, premises: Premises) -> list[Text]:
    """What whoever relies on the test must not miss."""
    flags, noted = [], test.noted
    if (count := test.shared["count"]) > 1:
        names = ", ".join(test.shared["names"]) + ("…" if count > len(test.shared["names"]) else "")
        flags.append(Text("One set of readings for {count} properties: {names}.").format(count=count, names=names))
    if reason := noted.get("high_pressure_reason"):
        flags.append(Text("Reason for the higher pressure: {reason}").format(reason=reason))
    if test.passed:
        earlier = [each for each in premises.tests_of(test.part) if each.recorded_at <= test.recorded_at]
        if failures := [each for each in earlier if each.failed]:
            since = (each for each in reversed(earlier) if each.recorded_at > failures[-1].recorded_at)
            repair = next(filter(None, (each.noted.get("repair") for each in since)), Text("not recorded"))
            after = Text("A test failed on {day}. Repair: {repair}")
            return [*flags, after.format(day=f"{failures[-1].tested_on:%d/%m/%Y}", repair=repair)]
    return [*flags, Text("Repair: {repair}").format(repair=noted["repair"])] if "repair" in noted else flags
