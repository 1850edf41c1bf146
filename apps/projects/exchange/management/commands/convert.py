from typing import Any

from django.core.management.base import CommandParser

from apps.engine.inputs import refusal
from apps.engine.text import LANGUAGES, Text
from apps.projects.exchange.exports import export
from apps.sheets.dialogue import Dialogue, parse_answers
from apps.sheets.rule_sets import import_rule_set, write_rule_set
from apps.sheets.studies import ENDINGS, blank_workbook, ending_of
from apps.web.commands import FileCommand, read_file, write_file

_DRAWINGS = (".svg", ".dxf")

ONE_SOURCE = Text("Give either IN or --blank, and then OUT.")


class Command(FileCommand):
    help = "Converts a study by file ending: .json, .csv and .xlsx both ways; .svg and .dxf out."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", help="IN and OUT")
        parser.add_argument("--lang", choices=LANGUAGES, help="with none: English, and field names in a CSV table")
        self.add_study_arguments(parser)
        instead = parser.add_mutually_exclusive_group()
        instead.add_argument("--results", action="store_true", help="write the results to OUT.xlsx")
        instead.add_argument("--blank", action="store_true", help="write a workbook to fill in; give OUT.xlsx alone")
        instead.add_argument("--rule-set", action="store_true", help="IN is a rule set: .json and .xlsx both ways")

    def run(self, **options: Any) -> int:
        *sources, target = options["files"]
        language = options["lang"]
        if len(sources) != (0 if options["blank"] else 1):
            raise refusal("usage", ONE_SOURCE)
        if options["rule_set"]:
            dialogue = Dialogue(parse_answers(options["answer"]))
            rules, notes = import_rule_set(sources[0], read_file(sources[0]), options["decimal_mark"], dialogue)
            self.write_doubts(rules, notes, language or "en")
            write_file(target, write_rule_set(rules, target, language or "en"))
            return 0
        ending = ending_of(target, (".xlsx",) if options["results"] or options["blank"] else (*ENDINGS, *_DRAWINGS))
        if options["blank"]:
            write_file(target, blank_workbook(language or "en"))
            return 0
        imported = self.read_study(sources[0], options)
        kind = "results" if options["results"] else "drawing" if ending in _DRAWINGS else "study"
        write_file(target, export(imported.study, kind + ending, language))
        return 0
