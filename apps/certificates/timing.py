"""Whether a test's times can be true."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from django.utils import timezone

from apps.engine.pressure_tests import Readings, Remark, fingerprint
from apps.reviews.models import Submission

from .models import Gauge, PressureTest
from .premises import Premises

# The timer rounds down to a tenth of a minute, and a phone's clock is known to a few seconds.
_ROUNDING_MIN = 0.1
_SLACK = timedelta(seconds=15)
UNTIMED_ALLOWANCE = timedelta(hours=1)
"""A request that names no gauge and no time of day says only on which day its test was made."""
_TIME_DOUBTS = {"before-approval", "overlap", "too-long"}


@dataclass(frozen=True)
class Timing:
    began_at: datetime | None = None
    """When the settling began."""
    ended_at: datetime | None = None
    timer_settling_min: float | None = None
    timer_duration_min: float | None = None
    ended_by: datetime | None = None
    """For a test with no time of day: when it was written down."""

    def span(self, readings: Readings) -> tuple[datetime, datetime] | None:
        """Either end gives the other."""
        length = length_of(readings)
        if self.began_at:
            return self.began_at, self.ended_at or self.began_at + length
        return (self.ended_at - length, self.ended_at) if self.ended_at else None

    def by_timer(self, readings: Readings) -> bool:
        return all(timed is not None and typed <= timed + _ROUNDING_MIN for typed, timed in self.pairs(readings))

    def pairs(self, readings: Readings) -> list[tuple[float, float | None]]:
        settling = self.timer_settling_min if readings.settling_min else 0.0
        return [(readings.settling_min, settling), (readings.duration_min, self.timer_duration_min)]


def length_of(readings: Readings) -> timedelta:
    return timedelta(minutes=readings.settling_min + readings.duration_min)


def latest_end(timing: Timing, day: date) -> datetime:
    midnight = timezone.make_aware(datetime.combine(day + timedelta(days=1), time.min))
    return min(timing.ended_by or timezone.now(), midnight)


def time_doubts(
    premises: Premises,
    earlier: Sequence[PressureTest],
    readings: Readings,
    timing: Timing,
    day: date,
    gauge: Gauge | None,
    allowance: timedelta,
) -> Iterator[Remark]:
    """`earlier` are the recorded tests of the same pipes."""
    length, span = length_of(readings), timing.span(readings)
    for typed, timed in timing.pairs(readings):
        if timed is not None and typed > timed + _ROUNDING_MIN:
            yield Remark("typed-over", typed, timed)
    began, ended = span or (latest_end(timing, day) - length, latest_end(timing, day))
    room = min(ended, timezone.now()) - began
    if length > room + _SLACK:
        yield Remark("too-long", _minutes(length), _minutes(room))
    approved = approved_by(premises, began)
    if began + allowance + _SLACK < approved:
        yield Remark("before-approval", _minutes(approved - began))
    elif gauge and _gauge_was_busy(gauge, premises, day, span, ended - approved - length):
        yield Remark("overlap", 0)
    # It cannot show that a repair worked if it began before the failure ended.
    if any(test.failed and test.ended_at and began + _SLACK < test.ended_at for test in earlier):
        yield Remark("before-failure", 0)


def approved_by(premises: Premises, moment: datetime) -> datetime:
    """When this network was first approved as it is now. Earlier revisions are read only as far back as `moment`."""
    since = premises.submission.decided_at
    assert since is not None
    approvals = Submission.objects.filter(project=premises.submission.project_id, state=Submission.State.APPROVED)
    for earlier in approvals.filter(decided_at__lt=since).order_by("-decided_at") if moment < since else ():
        revision = earlier.revision
        owners = (network for network in revision.study.networks for _copy in range(network.copies))
        network = dict(zip(revision.property_ids, owners, strict=True)).get(str(premises.id))
        if network is None or fingerprint(network) != premises.fingerprint or since <= moment:
            break
        since = earlier.decided_at or since
    return since


def _gauge_was_busy(
    gauge: Gauge, premises: Premises, day: date, span: tuple[datetime, datetime] | None, spare: timedelta
) -> bool:
    """With no time of day, the gauge's tests of that day must at least fit one after another."""
    tests = PressureTest.objects.filter(gauge=gauge)
    if span:
        others = tests.filter(began_at__lt=span[1] - _SLACK, ended_at__gt=span[0] + _SLACK)
        return any(_took_place(test) for test in others)
    same_day = tests.filter(tested_on=day, submission=premises.submission)
    runs = {(test.entry, test.stage): length_of(test.read) for test in same_day if _took_place(test)}
    return bool(runs) and sum(runs.values(), timedelta()) > min(spare, timedelta(days=1)) + _SLACK


def _took_place(test: PressureTest) -> bool:
    return not any(doubt.code in _TIME_DOUBTS for doubt in test.judgement.doubts)


def _minutes(length: timedelta) -> float:
    return round(length.total_seconds() / 60, 1)
