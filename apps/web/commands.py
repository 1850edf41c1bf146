import shlex
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from apps.engine.inputs import Fault, InputError, refusal
from apps.engine.inputs.decoding import MAX_BYTES
from apps.engine.rules import RuleSet, rule_set_doubts
from apps.engine.rules.validation import unfinished_faults
from apps.engine.text import Language, Text
from apps.sheets import CellFault
from apps.sheets.dialogue import Dialogue, Question, parse_answers
from apps.sheets.rule_sets import import_rule_set
from apps.sheets.studies import Imported, import_study

ANSWER_WITH = Text("Answer with: {flag}")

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

    def add_rules_argument(self, parser: ArgumentParser) -> None:
        parser.add_argument("--rules", metavar="FILE", help="a rule set (.json or .xlsx) in place of the study's own")

    def add_study_arguments(self, parser: ArgumentParser) -> None:
        """What a table may leave to be asked."""
        parser.add_argument("--decimal-mark", choices=[",", "."], help="settles numbers such as 1.250 in a table")
        parser.add_argument(
            "--answer", action="append", default=[], metavar="KEY=VALUE", help="answers a question about a table"
        )

    def read_study(self, path: str, options: dict[str, Any], rules: RuleSet | None = None) -> Imported:
        """What was assumed or left out goes to standard error."""
        dialogue = Dialogue(parse_answers(options.get("answer") or ()))
        imported = import_study(path, read_file(path), options.get("decimal_mark"), rules=rules, dialogue=dialogue)
        for note in imported.notes:
            self.stderr.write(note[options["lang"] or "en"])
        return imported

    def read_rules(self, options: dict[str, Any]) -> RuleSet | None:
        """The rule set of `--rules`. Its gaps and dead rows go to standard error."""
        if options.get("rules") is None:
            return None
        path = options["rules"]
        language: Language = options["lang"] or "en"
        rules, notes = import_rule_set(path, read_file(path))
        if faults := list(unfinished_faults(rules)):
            raise InputError(faults)
        self.write_doubts(rules, notes, language)
        return rules

    def write_doubts(self, rules: RuleSet, notes: tuple[Text, ...], language: Language) -> None:
        for note in notes:
            self.stderr.write(note[language])
        for doubt in rule_set_doubts(rules):
            self.stderr.write(doubt.message(language))

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            status = self.run(**options)
        except InputError as error:
            for fault in error.faults:
                language: Language = options.get("lang") or "en"
                self.stderr.write(f"{fault.message(language)} {_flag_for(fault)[language]}".rstrip())
            status = BAD_INPUT
        if status:
            raise SystemExit(status)


def _flag_for(fault: Fault) -> Text:
    if fault.code == "ambiguous-number":
        return ANSWER_WITH.format(flag="--decimal-mark , | .") if isinstance(fault, CellFault) else Text.same("")
    if not isinstance(fault, Question):
        return Text.same("")
    values = [value for value, _ in fault.choices]
    values = values if len(values) <= 25 else [values[0], "FIELD"]
    return ANSWER_WITH.format(flag=f"--answer {shlex.quote(fault.key + '=' + '|'.join(values))}")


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
