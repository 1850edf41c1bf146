import os
import sys
from argparse import ArgumentParser
from getpass import getpass
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import Error as DatabaseError
from django.utils import timezone

from apps.portal.backup import BackupError, open_backup, restore
from apps.portal.backup.gaps import UNKNOWN


class Command(BaseCommand):
    help = "Restores a backup into an empty site, on SQLite or PostgreSQL. It asks for the keys' secret."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--nothing-lost", action="store_true", help="for a move: the old site was stopped before this backup"
        )

    def handle(self, *args: Any, file: Path, nothing_lost: bool = False, **options: Any) -> None:
        given = os.environ.get("AERIO_KEYS_SECRET")
        held_a_site = any(path.exists() for path in (settings.DATA_DIR / "aerio.sqlite3", Path(settings.MEDIA_ROOT)))
        try:
            archive, manifest = open_backup(file)
            secret = given or _ask_secret()
            settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
            with archive:
                restore(
                    archive,
                    manifest,
                    secret,
                    lambda: None if given else _keep_secret(secret, held_a_site),
                    nothing_lost,
                )
        except (BackupError, OSError, DatabaseError) as error:
            raise CommandError(str(error)) from None
        self.stdout.write(
            f"Restored {sum(manifest.rows.values())} rows and {manifest.files} files, of {manifest.made_at[:19]} UTC."
        )
        if given:
            self.stdout.write("Run the site with this same AERIO_KEYS_SECRET, or it cannot sign.")
        if not nothing_lost:
            self.stdout.write(f"\n{UNKNOWN}")
            call_command("resume", stdout=self.stdout)


def _keep_secret(secret: str, held_a_site: bool) -> None:
    """Another site's secret in this folder may be its only copy, so it is set aside and not overwritten."""
    path = settings.KEYS_SECRET_FILE
    if path.read_text().strip() == secret:
        return
    if held_a_site:
        aside = path.with_name(f"{path.name}.until-{timezone.now():%Y%m%d-%H%M%S}")
        aside.hardlink_to(path)
        print(f"The keys' secret that was in this data folder is now in {aside}.", file=sys.stderr)
    with NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
        draft.write(secret)
        draft.flush()
        os.fsync(draft.fileno())
    Path(draft.name).replace(path)


def _ask_secret() -> str:
    if sys.stdin.isatty():
        return getpass("The keys' secret (the old site's AERIO_KEYS_SECRET, or its file keys-secret): ").strip()
    if secret := sys.stdin.readline().strip():
        return secret
    raise BackupError("A restore needs the keys' secret. Give it on standard input, or as AERIO_KEYS_SECRET.")
