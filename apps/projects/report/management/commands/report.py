from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from apps.engine import calculate
from apps.engine.inputs import refusal
from apps.engine.text import LANGUAGES, Text
from apps.projects.report.chapters import Report
from apps.projects.report.pdf import render_report
from apps.projects.report.standing import VERDICT_TITLES
from apps.web.commands import RULE_BROKEN, FileCommand, write_file

NOT_PDF = Text("The report is a PDF, so {path} must end in .pdf.")


class Command(FileCommand):
    help = "Write a study's report as a PDF. A study that breaks a rule gets its report too, and exit status 1."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("study", help="a .json, .csv or .xlsx file")
        parser.add_argument("-o", "--output", required=True, metavar="OUT.pdf")
        self.add_rules_argument(parser)
        self.add_study_arguments(parser)
        parser.add_argument("--lang", choices=LANGUAGES, help="the report's language (default: el)")
        parser.add_argument("--designer", default="", metavar="NAME", help="for the cover")
        parser.add_argument("--licence", default="", metavar="TEXT", help="the designer's licence, for the cover")

    def run(self, **options: Any) -> int:
        # This also keeps a slip of the hand from overwriting the study.
        if Path(options["output"]).suffix.lower() != ".pdf":
            raise refusal("not-pdf", NOT_PDF.format(path=options["output"]))
        imported = self.read_study(options["study"], options, self.read_rules(options))
        result = calculate(imported.study)
        report = Report(result, timezone.localdate(), designer=options["designer"], licence=options["licence"])
        write_file(options["output"], render_report(report, options["lang"] or "el"))
        verdict = [] if result.verdict == "pass" else [VERDICT_TITLES[result.verdict]]
        for note in verdict:
            self.stderr.write(note[options["lang"] or "en"])
        return 0 if result.ok else RULE_BROKEN
