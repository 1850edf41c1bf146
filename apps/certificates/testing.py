"""Recording a pressure test."""

import dataclasses
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import partial
from typing import Any
from uuid import UUID, uuid4

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from msgspec import to_builtins
from msgspec.structs import replace

from apps.accounts.licences import require_licence
from apps.accounts.log import notify, record
from apps.accounts.models import Licence, Role, User
from apps.documents.doubts import reconsider
from apps.documents.models import Document
from apps.engine.inputs import refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.pressure_tests import STAGES, Judgement, Readings, Remark, StageName, judge
from apps.engine.rules import Stage
from apps.engine.text import Text
from apps.projects.drafts import lock, require_writer
from apps.projects.models import Project
from apps.reviews.models import Submission
from apps.reviews.reasons import is_reason
from apps.web.language import in_both
from apps.web.storage import storing

from .building import Building, Premises, require_building
from .gauges import require_calibrated
from .models import Gauge, PressureTest, PressureTestWords, sharing
from .photos import as_jpeg
from .timing import UNTIMED_ALLOWANCE, Timing, time_doubts

UNLIKE = Text("This can be entered for several properties at once only if they have the same network.")
NO_SEGMENT = Text("No segment of the network ends at “{node}”.")
OUT_OF_DATE = Text("The date must lie between {first} and today.")
ONE_ZONE = Text("Each pressure zone has its own tests. Name one by the node where it starts: {nodes}.")
TOO_MUCH_PIPE = Text("The rule set has no procedure for so much pipe at once. Test fewer properties together.")
WHAT_REPAIR = Text("{name} failed its last test. Say what was repaired, or why nothing had to be.")
IN_WORDS = Text("Say it in words.")


@dataclass(frozen=True)
class Circumstances:
    """How a test was made. What is left out prints as not recorded."""

    gauge: Gauge | None = None
    timing: Timing | None = None
    steps_followed: bool = False
    repair: str = ""
    """What was put right since a test failed."""
    high_pressure_reason: str = ""
    follows: Judgement | None = None
    """That of a strength test that was made right before it, with no time for a repair."""

    @property
    def is_bare(self) -> bool:
        """Readings alone, as programs have always sent them."""
        return self.gauge is None and self.timing is None

    @property
    def words(self) -> dict[str, str]:
        return {name: written for name in PressureTestWords.NAMES if (written := getattr(self, name).strip())}


def record_test(
    user: User,
    project: Project,
    properties: Sequence[UUID | str],
    stage: StageName,
    readings: Readings,
    *,
    part: Sequence[str] = (),
    tested_on: date | None = None,
    photo: bytes | None = None,
    entry: UUID | None = None,
    zone: str = "",
    circumstances: Circumstances | None = None,
) -> list[PressureTest]:
    """One test of each of these properties, with the same readings. It is recorded whatever its outcome."""
    user.require_role(Role.INSTALLER)
    picture, how = as_jpeg(photo) if photo else None, circumstances or Circumstances()
    if how.gauge:
        readings = replace(readings, resolution_mbar=max(readings.resolution_mbar, how.gauge.resolution_mbar))
    require_writer(user, project)
    own = PressureTest.objects.filter(property__project=project)
    with storing("photos", [picture] if picture else [], own, "photo") as photos, transaction.atomic():
        lock(project)
        require_writer(user, project)
        building = require_building(project.pk)
        chosen = building.pick(properties)
        nodes, span = _checked_part(part, zone, chosen), how.timing and how.timing.span(readings)
        sent_before = {
            test.property_id: test
            for premises in chosen
            for test in premises.all_tests
            if (test.entry, test.stage, test.part, test.readings) == (entry, stage, nodes, readings.to_dict())
        }
        if not (new := [premises for premises in chosen if premises.id not in sent_before]):
            return list(sent_before.values())
        day = _day(project, tested_on, span[1] if span else None)
        _check(how, building, day)
        shared = {
            "submission": building.submission,
            "stage": stage,
            "part": nodes,
            "readings": readings.to_dict(),
            "tested_on": day,
            "licence": require_licence(user, Licence.Kind.PIPE_INSTALLER, building.submission.utility),
            "entry": entry or uuid4(),
            "gauge": how.gauge,
            "began_at": span and span[0],
            "ended_at": span and span[1],
            "circumstances": _noted(how, readings) | {"shared": sharing([premises.name for premises in chosen])},
        }
        # Pipes on one gauge are one volume, and a rule set may ask more of a larger one.
        litres = sum(premises.zone_of(nodes).volume_l for premises in chosen)
        verdicts = [_judged(each, stage, readings, nodes, litres, day, how) for each in new]
        name = photos[0] if photos else ""
        tests = [
            PressureTest.objects.create(
                property=each.row, fingerprint=each.fingerprint, photo=name, **shared, **verdict
            )
            for each, verdict in zip(new, verdicts, strict=True)
        ]
        for premises, test in zip(new, tests, strict=True):
            if how.words:
                PressureTestWords.objects.create(test=test, **how.words)
            _announce(user, premises, test)
        reconsider_properties(project, new)
    return [*sent_before.values(), *tests]


def day_since(day: date | None, first: date, field: str) -> date:
    """The given day, or today; never one before `first` or in the future."""
    today = timezone.localdate()
    if day and not first <= day <= today:
        raise refusal("out-of-range", OUT_OF_DATE.format(first=f"{first:%d/%m/%Y}"), field)
    return day or today


def reconsider_properties(project: Project, changed: Iterable[Premises]) -> None:
    """For the end of an act that may raise or settle a doubt about their documents."""
    reconsider(Document.objects.filter(project_id=project.pk, series__in=[str(premises.id) for premises in changed]))


def require_alike(chosen: Sequence[Premises]) -> None:
    if len({premises.fingerprint for premises in chosen}) > 1:
        raise refusal("unlike", UNLIKE, "properties")


def _day(project: Project, tested_on: date | None, ended_at: datetime | None) -> date:
    if ended_at:  # Times that cannot be make the test inconclusive, and are no reason to lose it.
        return timezone.localdate(min(ended_at, timezone.now()))
    first = Submission.objects.filter(project=project, state=Submission.State.APPROVED).earliest("decided_at")
    return day_since(tested_on, timezone.localdate(first.decided_at), "tested_on")


def _check(how: Circumstances, building: Building, day: date) -> None:
    if how.gauge:
        if how.gauge.firm_id != building.submission.firm_id:
            raise PermissionDenied
        require_calibrated(how.gauge, building.properties[0].rules, day)
    for name, written in how.words.items():
        if not is_reason(written):
            raise refusal("no-reason", IN_WORDS, name)


def _noted(how: Circumstances, readings: Readings) -> dict[str, Any]:
    noted = {
        "gauge": how.gauge and how.gauge.details(),
        "times": how.timing and ("timer" if how.timing.by_timer(readings) else "typed"),
        "steps_followed": how.steps_followed,
        **dict.fromkeys(how.words, True),
    }
    return {name: value for name, value in noted.items() if value}


def _checked_part(part: Sequence[str], start: str, chosen: Sequence[Premises]) -> list[str]:
    """The end nodes of the tested segments, which lie in one zone. None stands for the whole network."""
    if not (part or start) and all(len(premises.zones) == 1 for premises in chosen):
        return []
    require_alike(chosen)
    premises, asked = chosen[0], set(part)
    nodes = [segment.to for segment in premises.network.segments]
    if unknown := sorted(asked - set(nodes)):
        raise refusal("unknown-choice", NO_SEGMENT.format(node=excerpt(unknown[0])), "part")
    zones = [zone for zone in premises.zones if start in ("", zone.node) and asked <= set(zone.nodes)]
    if len(zones) != 1:
        raise refusal("one-zone", ONE_ZONE.format(nodes=", ".join(zone.node for zone in premises.zones)), "zone")
    tested = [node for node in zones[0].nodes if not asked or node in asked]
    return [] if len(tested) == len(nodes) else tested


def _judged(
    premises: Premises,
    stage: StageName,
    readings: Readings,
    part: list[str],
    litres: float,
    day: date,
    how: Circumstances,
) -> dict[str, object]:
    premises.require_procedure()
    if (procedure := premises.procedure_for(premises.zone_of(part).supply_mbar, litres)) is None:
        raise refusal("no-procedure", TOO_MUCH_PIPE, "properties")
    asked: Stage = getattr(procedure, stage)
    judgement = judge(
        readings,
        asked,
        premises.rules,
        high_pressure_meant=bool(how.high_pressure_reason.strip()),
        gauge_range_mbar=how.gauge.range_mbar if how.gauge else None,
    )
    times = partial(time_doubts, premises, premises.tests_of(part), readings, how.timing or Timing(), day, how.gauge)
    doubts, warnings = list(times(timedelta())), []
    if doubts and how.is_bare and not list(times(UNTIMED_ALLOWANCE)):
        doubts, warnings = [], [Remark("early", 0)]
    if how.follows and how.follows.leaked:
        doubts.append(Remark("unrepaired", 0))
    elif premises.awaits_repair(part) and not (how.repair.strip() or how.follows or judgement.failures):
        if not how.is_bare:
            raise refusal("no-repair", WHAT_REPAIR.format(name=premises.name), "repair")
        if any(each.document.issued_at for each in premises.all_certificates):
            doubts.append(Remark("unrepaired", 0))
    judgement = dataclasses.replace(
        judgement, doubts=(*judgement.doubts, *doubts), warnings=(*judgement.warnings, *warnings)
    )
    return {"procedure": asked.to_dict(), "passed": judgement.passed, "judged": to_builtins(judgement)}


def _announce(user: User, premises: Premises, test: PressureTest) -> None:
    submission = premises.submission
    wording = {
        "passed": _("%(test)s of %(name)s, %(number)s: passed."),
        "failed": _("%(test)s of %(name)s, %(number)s: failed."),
        "inconclusive": _("%(test)s of %(name)s, %(number)s: inconclusive."),
    }[test.judgement.outcome]
    text = in_both(wording, test=STAGES[test.trial.stage], name=premises.name, number=submission.number)
    record(user, "test.recorded", text, submission.firm, submission.utility, project_id=submission.project_id)
    if test.failed:
        people = submission.firm.people(Role.ENGINEER)
        if premises.test_certificate and premises.test_certificate.is_valid:
            people += submission.utility.people(Role.REVIEWER)
        notify([person for person in people if person != user], text, premises.get_absolute_url())
