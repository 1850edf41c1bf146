from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import transaction
from django.db.models import Q

from apps.accounts.models import Organisation
from apps.documents.models import Gap
from apps.portal.backup import BackupError
from apps.portal.backup.gaps import last_numbers, mark_reviewed, set_numbers

SERIES = ("protocol", "permit", "certificate")


class Command(BaseCommand):
    help = "After a restore: sets a utility's next numbers, and ends its documents' warning. Alone, it lists both."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("utility", nargs="?", help="its name or id")
        parser.add_argument("--protocol", type=int, help="this year's next protocol number")
        parser.add_argument("--permit", type=int, help="this year's next permit number")
        parser.add_argument("--certificate", type=int, help="above the running number of every study's certificates")
        parser.add_argument("--reviewed", action="store_true", help="lost revocations and faults are entered again")

    @transaction.atomic
    def handle(self, *args: Any, utility: str | None, reviewed: bool, **options: Any) -> None:
        numbers = {series: options[series] for series in SERIES if options[series] is not None}
        if numbers and len(numbers) < len(SERIES):
            raise CommandError("Give all three: --protocol, --permit and --certificate.")
        if numbers:
            try:
                set_numbers(_utility(utility), numbers)
            except BackupError as error:
                raise CommandError(str(error)) from None
        if reviewed:
            mark_reviewed(_utility(utility))
        self._list()

    def _list(self) -> None:
        gaps = Gap.objects.filter(Q(year=None) | Q(reviewed_at=None)).select_related("utility")
        for gap in gaps:
            self.stdout.write(f"\n{gap.utility.name}: no record from {gap.period['since']} to {gap.period['until']}.")
            if gap.year is None:
                last = ", ".join(f"{series} {number}" for series, number in last_numbers(gap.utility).items())
                self.stdout.write(
                    f"  It gets no number until you set the next ones. The last on record: {last}.\n"
                    f"    aerio resume {gap.utility_id} --protocol N --permit N --certificate N"
                )
            if not gap.reviewed_at:
                self.stdout.write(
                    "  Its documents carry a warning. Once lost revocations and faults are entered again:\n"
                    f"    aerio resume {gap.utility_id} --reviewed"
                )
        if not gaps:
            self.stdout.write("No restore waits for you.")


def _utility(named: str | None) -> Organisation:
    utilities = Organisation.objects.filter(kind=Organisation.Kind.UTILITY).defer("logo")
    found = [each for each in utilities if named in (each.name, str(each.pk))]
    if len(found) != 1:
        raise CommandError("Name one utility:" + "".join(f"\n  {each.pk}  {each.name}" for each in utilities))
    return found[0]
