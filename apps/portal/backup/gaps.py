"""What a restore cannot know, and the operator's steps that settle it."""

from datetime import datetime

from django.db import transaction
from django.db.models import Count, Max
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import record
from apps.accounts.models import Organisation
from apps.certificates.models import Certificate
from apps.documents.models import Gap
from apps.permits.models import Permit
from apps.reviews.models import Submission
from apps.web.language import in_both

from .archive import BackupError

UNKNOWN = """\
The site knows nothing of what happened after its backup:
  - protocol, certificate and permit numbers that were given out, and their documents;
  - documents that were revoked or replaced, and failed tests and defects that put one in doubt;
  - members who left, accounts that were shut, and passwords, tokens, licences, keys and links that were withdrawn;
  - consumers' details that were erased;
  - mail that was sent, which may be sent again;
  - utilities that were added: if you add one again, set its numbers before it is used."""


@transaction.atomic
def open_gaps(since: datetime) -> None:
    for utility in Organisation.objects.filter(kind=Organisation.Kind.UTILITY):
        gap = Gap.objects.create(utility=utility, since=since, until=timezone.now())
        wording = _("The site was restored from a backup. What was done from %(since)s to %(until)s is not on record.")
        record(None, "site.restored", in_both(wording, **gap.period), utility)


def last_numbers(utility: Organisation) -> dict[str, int]:
    """This year's last protocol and permit numbers, and a certificate's highest running number, used or skipped."""
    year = timezone.localdate().year
    counts = Certificate.objects.filter(submission__utility=utility).values("submission", "kind").annotate(n=Count("*"))
    last = {
        "protocol": Submission.objects.filter(utility=utility, year=year).aggregate(n=Max("serial", default=0))["n"],
        "permit": Permit.objects.filter(utility=utility, year=year).aggregate(n=Max("serial", default=0))["n"],
        "certificate": counts.order_by("-n").values_list("n", flat=True).first() or 0,
    }
    for gap in Gap.objects.filter(utility=utility):
        last["certificate"] += gap.certificate - 1
        if gap.year == year:
            last |= {"protocol": max(last["protocol"], gap.protocol - 1), "permit": max(last["permit"], gap.permit - 1)}
    return last


@transaction.atomic
def set_numbers(utility: Organisation, numbers: dict[str, int]) -> None:
    """The next number of each series of `last_numbers`. They can be raised again, but never lowered."""
    now, year, gaps = timezone.now(), timezone.localdate().year, Gap.objects.filter(utility=utility)
    for series, last in last_numbers(utility).items():
        if not last < numbers[series] <= 1_000_000:
            raise BackupError(
                f"The next {series} number must be above {last}, the last on record, and at most 1000000."
            )
    if not gaps.filter(year=None).update(year=year, **numbers):
        gaps.create(utility=utility, since=now, until=now, reviewed_at=now, year=year, **numbers)
    wording = _("The operator set the next numbers: protocol %(protocol)s, permit %(permit)s, certificate %(count)s.")
    text = in_both(wording, protocol=numbers["protocol"], permit=numbers["permit"], count=numbers["certificate"])
    record(None, "site.numbered", text, utility)


@transaction.atomic
def mark_reviewed(utility: Organisation) -> None:
    if Gap.objects.filter(utility=utility, reviewed_at=None).update(reviewed_at=timezone.now()):
        text = in_both(_("The operator confirmed that lost revocations and faults have been entered again."))
        record(None, "site.reviewed", text, utility)
