from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from apps.jobs.health import readiness
from apps.jobs.models import Mail


class Command(BaseCommand):
    help = "What /healthz checks, for a process with no web server. It exits with 1 if a part is down."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("parts", nargs="*", help="such as worker:documents; all unless named")

    def handle(self, *args: Any, parts: list[str], **options: Any) -> None:
        checks = readiness()
        if down := [part for part in parts or checks if not checks.get(part)]:
            raise CommandError(f"Not ready: {', '.join(down)}")
        self.stdout.write("Ready.")
        if checks["database"] and (stuck := Mail.objects.stuck().count()):
            self.stderr.write(f"Mail not delivered: {stuck}. `aerio mail` says why.")
