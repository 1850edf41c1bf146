from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from apps.jobs.models import Mail

MOST_LISTED = 50


class Command(BaseCommand):
    help = "Lists the mail that could not be delivered, and why. It exits with 1 if there is any."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        act = parser.add_mutually_exclusive_group()
        act.add_argument("--retry", action="store_true", help="try all of it again now, also what was set aside")
        act.add_argument("--drop", type=int, nargs="+", metavar="ID", help="delete these")

    def handle(self, *args: Any, retry: bool, drop: list[int] | None, **options: Any) -> None:
        stuck = Mail.objects.stuck().order_by("created_at")
        if retry:
            self.stdout.write(f"To be tried again: {stuck.update(set_aside_at=None, due_at=timezone.now())}.")
        elif drop:
            self.stdout.write(f"Deleted: {stuck.filter(pk__in=drop).delete()[0]}.")
        elif count := stuck.count():
            for mail in stuck[:MOST_LISTED]:
                since = f"{timezone.localtime(mail.created_at):%Y-%m-%d %H:%M}"
                state = "set aside" if mail.set_aside_at else "waiting"
                self.stdout.write(f"{mail.pk}  {since}  {state}  {', '.join(mail.recipients)}")
                self.stdout.write(f"    {mail.error or 'Not tried yet. Is the scheduler running?'}")
            raise CommandError(f"Mail not delivered: {count}. Fix the cause, and run `aerio mail --retry`.")
        else:
            self.stdout.write("No mail is stuck.")
