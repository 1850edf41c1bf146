"""After a restore, the record's last number may not be the last that was given out. The operator sets the next."""

from datetime import datetime
from typing import Literal

from django.utils.translation import gettext as _

from apps.accounts.models import Organisation
from apps.web.refusals import Refused

from .models import Gap


def next_serial(series: Literal["protocol", "permit"], utility: Organisation, year: int, last: int) -> int:
    """`last` is the highest on record."""
    return max([last + 1, *(getattr(gap, series) for gap in _numbered_gaps(utility) if gap.year == year)])


def next_in_study(utility: Organisation, submitted_at: datetime, count: int) -> int:
    """A certificate's running number, after `count` of its kind on record."""
    return count + 1 + sum(gap.certificate - 1 for gap in _numbered_gaps(utility) if submitted_at < gap.until)


def _numbered_gaps(utility: Organisation) -> list[Gap]:
    gaps = list(Gap.objects.filter(utility=utility))
    if any(gap.year is None for gap in gaps):
        message = _(
            "The site was restored from a backup. It gives out no protocol, certificate or permit number until its "
            "operator has set the next ones. Try again after that."
        )
        raise Refused(message, "restored")
    return gaps
