"""The firm's gauges. A test keeps a copy of its gauge's details, so a later calibration changes no record."""

import calendar
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import record
from apps.accounts.models import Organisation, Role, User
from apps.engine.inputs import refusal
from apps.engine.rules import RuleSet
from apps.engine.text import Text
from apps.web.language import in_both
from apps.web.refusals import Refused

from .models import Gauge

MOST_GAUGES = 200
KEEPERS = (Role.OWNER, Role.ENGINEER, Role.INSTALLER)

EXPIRED = Text("The calibration of gauge {serial} ended on {day}. Use another, or enter its new calibration.")


def months_after(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def calibration_ends(gauge: Gauge, rules: RuleSet) -> date:
    return gauge.valid_until or months_after(gauge.calibrated_on, int(rules["test.calibration_months"]))


def require_calibrated(gauge: Gauge, rules: RuleSet, day: date) -> None:
    if (last := calibration_ends(gauge, rules)) < day:
        raise refusal("calibration-expired", EXPIRED.format(serial=gauge.serial, day=f"{last:%d/%m/%Y}"), "gauge")


@transaction.atomic
def save_gauge(user: User, gauge: Gauge | None = None, **details: Any) -> Gauge:
    """Adds one, or changes the given one."""
    user.require_role(*KEEPERS)
    gauge = gauge or Gauge(firm=user.organisation)
    if gauge.firm_id != user.organisation.pk:
        raise PermissionDenied
    Organisation.objects.select_for_update(no_key=True).get(pk=gauge.firm_id)
    for name, value in details.items():
        setattr(gauge, name, value)
    others = Gauge.objects.visible_to(user).exclude(pk=gauge.pk)
    if others.count() >= MOST_GAUGES:
        raise Refused(_("A firm can list up to %(most)s gauges.") % {"most": MOST_GAUGES}, "too-many")
    faults = (
        ("serial", others.filter(serial__iexact=gauge.serial).exists(), _("This gauge is listed already.")),
        ("resolution_mbar", gauge.resolution_mbar >= gauge.range_mbar, _("It must be less than the range.")),
        ("calibrated_on", gauge.calibrated_on > timezone.localdate(), _("This date is in the future.")),
        ("valid_until", (gauge.valid_until or date.max) < gauge.calibrated_on, _("It is before the calibration.")),
    )
    if found := {name: reason for name, broken, reason in faults if broken}:
        raise ValidationError(found)
    gauge.save()
    values = {"serial": gauge.serial, "day": f"{gauge.calibrated_on:%d/%m/%Y}"}
    record(user, "gauge.saved", in_both(_("Listed gauge %(serial)s, calibrated on %(day)s."), **values), gauge.firm)
    return gauge
