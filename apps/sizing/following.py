"""Sizes that are "auto" follow each edit. The draft always holds real sizes, so every verdict rests on those."""

from typing import Any

from msgspec.structs import replace

from apps.editor.edits.following import proposals
from apps.editor.edits.outline import counts_of
from apps.engine import StudyError, parse_study
from apps.engine.catalogue import EXISTING
from apps.engine.prices import PriceList
from apps.engine.sizing import Options
from apps.engine.sizing.search import TooHardError
from apps.engine.sizing.sizer import cheapest_network
from apps.engine.study import Study
from apps.engine.text import Text
from apps.projects.models import Project, Standard
from apps.projects.rules import rules_for, under_rules
from apps.quotes.prices import firm_prices

Row = dict[str, Any]

MAX_SEGMENTS = 100
"""In all the networks that one edit changes. More is work for the job."""
MAX_POINTS = 500_000
_ROUNDS = 3
_SETTINGS = ("simultaneity", "gas", "fitting_zeta", "pipe_roughness_mm")

TOO_LARGE = Text("“{name}” is too large to be sized as you type, so its sizes stay. Use “Cheapest sizes”.")
NONE_PASSES = Text("No automatic sizes pass in “{name}”, so they stay as they were. “Cheapest sizes” says why.")
NO_MARGIN = Text("The automatic sizes of “{name}” pass, but cannot keep the firm's margin of {margin} %.")


def follow_sizes(project: Project, before: Row, after: Row) -> list[Text]:
    """Changes `after`, and gives what the user should be told."""
    same_settings = all(before.get(key) == after.get(key) for key in _SETTINGS)
    untouched = {network["id"]: network for network in before["networks"] if same_settings}
    changed = [each for each in after["networks"] if each != untouched.get(each["id"]) and _has_auto(each)]
    if not changed:
        return []
    rules, prices = rules_for(project), firm_prices(project.firm)
    margin, notes, left = Standard.of(project.firm_id).margin_percent, [], MAX_SEGMENTS
    for network in changed:
        note: Text | None = TOO_LARGE
        if len(network["segments"]) <= left:
            left -= len(network["segments"])
            alone = after | {"networks": [network]}
            try:
                note = _settle(network, under_rules(alone, rules) if rules else alone, prices, margin)
            except StudyError:
                note = None  # The editor shows what it lacks.
            except TooHardError:
                pass
        if note:
            notes.append(note.format(name=str(network.get("name", ""))[:60], margin=margin))
    return notes[:3]


def _has_auto(network: Row) -> bool:
    return any(row.get("auto_size") is True for row in network["segments"])


def _settle(network: Row, document: Row, prices: PriceList, margin: float) -> Text | None:
    """New sizes bring reducers and take them away, which changes the drops, so the search may have to run again."""
    for _ in range(_ROUNDS):
        was, moved = proposals(network), False
        note = _resize(network, parse_study(document | {"networks": [network]}), prices, margin)
        now = proposals(network)
        for row in network["segments"]:
            counts, before, wanted = counts_of(row), was[row["id"]].get("reducer"), now[row["id"]].get("reducer")
            if counts.get("reducer") == before != wanted:
                row["fittings"], moved = (
                    {name: count for name, count in (counts | {"reducer": wanted}).items() if count},
                    True,
                )
        if not moved:
            break
    return note


def _resize(rows: Row, study: Study, prices: PriceList, margin: float) -> Text | None:
    network = study.networks[0]
    segments = tuple(replace(each, locked=each.locked or not each.auto_size) for each in network.segments)
    if not network.appliances or any(each.locked and not each.size and each.pipe != EXISTING for each in segments):
        return None
    for kept in dict.fromkeys((margin, 0.0)):
        if sized := cheapest_network(study, replace(network, segments=segments), prices, Options(kept), MAX_POINTS):
            for row, segment in zip(rows["segments"], sized.segments, strict=True):
                if segment.size and not segment.locked:
                    row["size"] = segment.size
            return None if kept == margin else NO_MARGIN
    return NONE_PASSES
