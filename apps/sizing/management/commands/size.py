import json
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from apps.engine import Sizing, size
from apps.engine.inputs import load_json, read
from apps.engine.prices import EXAMPLE_NOTICE
from apps.engine.rounding import Beside
from apps.engine.rule_examples import under_given_rules
from apps.engine.sizing import NetworkSizing, Options
from apps.engine.text import LANGUAGES, Language, Text
from apps.sheets.studies import ending_of, write_study
from apps.web.commands import RULE_BROKEN, FileCommand, read_file, write_file

WORST = Text("worst path {drop:.3f} of {limit} mbar")
NONE_PASSES = Text("no sizing passes, so it is left as it was")
COST = Text("Cost: {cost:.2f} €")
WEIGHT = Text("Weight: {weight:.1f} kg")
CHANGE = Text.same(" ({change:+.2f})")


class Command(FileCommand):
    help = "Write the study with the cheapest sizes that pass. A network that no sizing can save is left as it was."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("study", metavar="STUDY", help="a .json, .csv or .xlsx file")
        parser.add_argument("-o", "--output", metavar="OUT", required=True, help="a .json, .csv or .xlsx file")
        parser.add_argument("--margin", metavar="PERCENT", help="kept free under each pressure limit (default: 0)")
        parser.add_argument("--min-dn", metavar="N", help="the smallest nominal size to use")
        parser.add_argument("--json", action="store_true", help="print the outcome as JSON")
        self.add_rules_argument(parser)
        self.add_study_arguments(parser)
        parser.add_argument("--lang", choices=LANGUAGES, default="en")

    def run(self, **options: Any) -> int:
        source, target, language = options["study"], options["output"], options["lang"]
        ending, content = ending_of(target), read_file(source)
        asked = read(Options, {"margin_percent": options["margin"], "min_dn": options["min_dn"]})
        rules = self.read_rules(options)
        imported = self.read_study(source, options, rules)
        sizing = size(imported.study, asked.margin_percent, asked.min_dn)
        if ending == ".json" and source.lower().endswith(".json"):
            document = under_given_rules(load_json(content), rules)
            written = json.dumps(sizing.applied_to(document), ensure_ascii=False, indent=2) + "\n"
            write_file(target, written.encode())
        else:
            write_file(target, write_study(sizing.study, target))
        if options["json"]:
            self.stdout.write(json.dumps(sizing.to_dict(language), ensure_ascii=False, indent=2))
        else:
            self.stdout.write("\n".join(_summary(sizing, language)))
        for network in sizing.networks:
            for line in _obstacles(network, language):
                self.stderr.write(line)
        return 0 if sizing.ok else RULE_BROKEN


def _summary(sizing: Sizing, language: Language) -> Iterator[str]:
    for network in sizing.sized:
        drop = network.after.to_dict()["worst_dp_mbar"] or 0.0
        worst = WORST.format(drop=Beside(drop, network.limit_mbar), limit=network.limit_mbar)
        yield f"{network.name}: {worst[language]}"
        yield from (f"  {old.name}: {old.size or '–'} → {new.size}" for _, old, new in network.changes)
        yield from (f"  ! {caution.message(language)}" for caution in network.cautions)
    if sizing.sized:
        totals = {
            COST.format(cost=sizing.cost): sizing.savings,
            WEIGHT.format(weight=sizing.weight_kg): sizing.savings_kg,
        }
        for total, saved in totals.items():
            yield total[language] + (CHANGE.format(change=-saved)[language] if saved else "")
        if sizing.study.prices is None:
            yield EXAMPLE_NOTICE[language]


def _obstacles(network: NetworkSizing, language: Language) -> Iterator[str]:
    if not network.ok:
        yield f"{network.name}: {NONE_PASSES[language]}"
        yield from (f"  {obstacle.message(language)}" for obstacle in network.obstacles)
        yield from (f"  → {remedy[language]}" for remedy in network.remedies)
