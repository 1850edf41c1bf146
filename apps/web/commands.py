from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from apps.engine.inputs import InputError, refusal
from apps.engine.inputs.decoding import MAX_BYTES
from apps.engine.text import Text

RULE_BROKEN = 1
BAD_INPUT = 2


class FileCommand(BaseCommand):
    """A command that works on files alone. Bad input goes to standard error, with no traceback, and exits with 2."""

    requires_system_checks = []
    suppressed_base_arguments = {
        "--version", "--verbosity", "--settings", "--pythonpath", "--traceback", "--no-color", "--force-color",
    }  # fmt: skip

    def run(self, **options: Any) -> int:
        """Do the work, and give the exit status."""
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            status = self.run(**options)
        except InputError as error:
            for fault in error.faults:
                self.stderr.write(fault.message(options.get("lang") or "en"))
            status = BAD_INPUT
        if status:
            raise SystemExit(status)


def read_file(path: str | Path, limit: int = MAX_BYTES) -> bytes:
    """At most one byte past the limit, which is enough for a parser to refuse the file."""
    try:
        with Path(path).open("rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        cause = Text("Cannot read {path}: {reason}.")
        raise refusal("unreadable", cause.format(path=str(path), reason=error.strerror)) from None


def write_file(path: str | Path, content: bytes) -> None:
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        cause = Text("Cannot write {path}: {reason}.")
        raise refusal("unwritable", cause.format(path=str(path), reason=error.strerror)) from None
