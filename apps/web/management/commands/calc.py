import json
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from apps.engine import Result, calculate
from apps.engine.findings import SEVERITIES, VERDICTS
from apps.engine.rules import regulation_of
from apps.engine.rules.sources import rests_on
from apps.engine.standard_sheets import Sheet, sheet_1
from apps.engine.text import LANGUAGES, Language, Text
from apps.sheets.studies.sheet_one import compare
from apps.web.commands import RULE_BROKEN, FileCommand

VERDICT = Text("Verdict: {verdict} (rule set {rules})")
REGULATION = Text("Regulation: {regulation}")
_WORD_COLUMNS = (0, 1, 7)


class Command(FileCommand):
    help = "Calculate a study: print Sheet 1 and the findings of each network, or the result as JSON."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("study", metavar="STUDY", help="a .json or .csv file, or a workbook")
        parser.add_argument("--json", action="store_true", help="print the result as JSON")
        parser.add_argument("--strict", action="store_true", help="exit with 1 also when a fact is open")
        self.add_rules_argument(parser)
        self.add_study_arguments(parser)
        parser.add_argument("--lang", choices=LANGUAGES, default="en")

    def run(self, **options: Any) -> int:
        rules, language = self.read_rules(options), options["lang"]
        imported = self.read_study(options["study"], options, rules)
        result = calculate(imported.study)
        for difference in (each for each in compare(imported.own_figures, result) if each.differs):
            self.stderr.write(difference.words[language])
        if options["json"]:
            self.stdout.write(json.dumps(result.to_dict(language), ensure_ascii=False, indent=2))
        else:
            self.stdout.write("\n".join(_lines(result, language)))
        return 0 if result.verdict == "pass" or (result.ok and not options["strict"]) else RULE_BROKEN


def _lines(result: Result, language: Language) -> Iterator[str]:
    for network in result.networks:
        sheet, copies = sheet_1(network), network.network.copies
        yield f"{network.name}{f' × {copies}' if copies > 1 else ''}: {VERDICTS[network.verdict][language]}"
        yield from (line[language] for line in sheet.head)
        yield from ("", *_table(sheet, language), "")
        for severity, word in SEVERITIES.items():
            for finding in network.findings:
                if finding.severity == severity:
                    words = f"{finding.message(language)} {finding.advice(language)}".rstrip()
                    yield f"{word[language]} [{finding.rule}] {words}"
        yield ""
    yield REGULATION.format(regulation=regulation_of(result.study.rules_in_force))[language]
    yield rests_on(result.standings)[language]
    # Programs read this line, so it keeps the label.
    yield VERDICT.format(verdict=VERDICTS[result.verdict], rules=result.study.rules)[language]


def _table(sheet: Sheet, language: Language) -> Iterator[str]:
    rows = [
        [column.symbol or column.heading[language] for column in sheet.columns],
        [column.unit for column in sheet.columns],
        *([" ".join(cell.written(language).split()) for cell in row] for row in sheet.rows),
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(widths[at]) if at in _WORD_COLUMNS else cell.rjust(widths[at]) for at, cell in enumerate(row)
        )
        yield "  ".join(cells).rstrip()
