"""A rule set in words, and how one differs from another."""

from collections.abc import Iterator
from dataclasses import dataclass

from apps.engine.rules import DEFINITIONS, Figure, Procedure, RuleSet, Stage
from apps.engine.study.facts import description_of
from apps.engine.text import Text

from .comparison import NOTHING

PROCEDURE = Text("Pressure tests for supplies above {above} and up to {up_to} mbar")
STAGE = Text(
    "{name}: {pressure} mbar, settling {settling} min, duration {duration} min, allowed drop {drop} mbar{gauge}."
)
GAUGE = Text(", on a gauge that shows {step} mbar")
UNCONFIRMED = Text(" (unconfirmed)")


@dataclass(frozen=True)
class RuleChange:
    label: Text
    before: Text
    after: Text
    source: str


def rule_changes(old: RuleSet, new: RuleSet) -> Iterator[RuleChange]:
    for key, definition in DEFINITIONS.items():
        before, after = old.figures[key], new.figures[key]
        if before != after:
            label = Text.join([definition.group, definition.label], ": ")
            yield RuleChange(label, _figure(before, definition.unit), _figure(after, definition.unit), after.source)
    earlier, later = ({title_of(each): each for each in rules.procedures} for rules in (old, new))
    for title in earlier | later:
        was, now = earlier.get(title), later.get(title)
        if was != now:
            yield RuleChange(title, _tests(was), _tests(now), now.source if now else "")


def title_of(procedure: Procedure) -> Text:
    return PROCEDURE.format(above=procedure.above_mbar, up_to=procedure.up_to_mbar)


def tests_of(procedure: Procedure) -> list[Text]:
    return [_stage(name, getattr(procedure, name)) for name in ("strength", "tightness")]


def _tests(procedure: Procedure | None) -> Text:
    return Text.join(tests_of(procedure), " ") if procedure else NOTHING


def _stage(name: str, stage: Stage) -> Text:
    return STAGE.format(
        name=description_of(Procedure, name).label,
        pressure=stage.pressure_mbar,
        settling=stage.settling_min,
        duration=stage.duration_min,
        drop=stage.allowed_drop_mbar,
        gauge=GAUGE.format(step=stage.resolution_mbar) if stage.resolution_mbar else "",
    )


def _figure(figure: Figure, unit: str) -> Text:
    doubt = "" if figure.confirmed else UNCONFIRMED
    return Text.same("{value}{unit}{doubt}").format(value=figure.value, unit=f" {unit}".rstrip(), doubt=doubt)
