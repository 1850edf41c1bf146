import json
from argparse import ArgumentParser
from typing import Any

from apps.engine.calculators import Calculator, Outcome, calculator_names, find_calculator
from apps.engine.inputs import load_json, read, refusal
from apps.engine.text import LANGUAGES, Language, Text
from apps.engine.valves import valve_selection_calculator as selection
from apps.engine.valves.catalogue import Valve
from apps.web.commands import RULE_BROKEN, FileCommand, read_file

INPUT_OR_EXAMPLE = Text("Give either an input file, or --example to see one.")
ONLY_FOR_SELECTION = Text("--catalogue is for valve-selection.")


class Command(FileCommand):
    help = "Runs a calculator on a JSON file, and prints its result as JSON."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME", help=", ".join(calculator_names()))
        parser.add_argument("input", metavar="INPUT.json", nargs="?")
        parser.add_argument("--example", action="store_true", help="print an input to start from")
        parser.add_argument(
            "--catalogue",
            action="append",
            metavar="FILE",
            help="for valve-selection: an .xlsx or .csv catalogue in place of the shipped valves; may be repeated",
        )
        parser.add_argument("--strict", action="store_true", help="exit with 1 if a check fails or a range is left")
        parser.add_argument("--lang", choices=LANGUAGES, default="en")

    def run(self, **options: Any) -> int:
        calculator = find_calculator(options["name"])
        if options["example"] == bool(options["input"]):
            raise refusal("arguments", INPUT_OR_EXAMPLE)
        if options["example"]:
            self._print(calculator.examples[0].document)
            return 0
        document = load_json(read_file(options["input"]))
        if options["catalogue"]:
            outcome = self._select(calculator, document, options["catalogue"], options["lang"])
        else:
            outcome = calculator.run(document)
        result = outcome.to_dict(options["lang"])
        self._print(result)
        return RULE_BROKEN if options["strict"] and not (result["ok"] and result["in_range"]) else 0

    def _select(self, calculator: Calculator[Any], document: Any, files: list[str], language: Language) -> Outcome:
        from apps.calculators.catalogue_files import read_catalogue  # It loads openpyxl, which no other run needs.

        if calculator is not selection.CALCULATOR:
            raise refusal("arguments", ONLY_FOR_SELECTION)
        valves: list[Valve] = []
        for file in files:
            found, notes = read_catalogue(read_file(file))
            valves += found
            for note in notes:
                self.stderr.write(note[language])
        return selection.select_valves(read(calculator.inputs, document), valves).outcome

    def _print(self, document: Any) -> None:
        escaped = str(getattr(self.stdout, "encoding", "")).lower() != "utf-8"
        self.stdout.write(json.dumps(document, ensure_ascii=escaped, indent=2, allow_nan=False))
