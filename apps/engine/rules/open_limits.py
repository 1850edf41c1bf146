"""The finding for a limit that a table does not give."""

from apps.engine.findings import Finding
from apps.engine.inputs import Path
from apps.engine.inputs.records import description_of
from apps.engine.text import Text

from .baseline import BASELINE
from .conditions import When

NO_ROW = Text("{group}: {label}. The rule set has no value for this case, so it was not checked.")
LACKS = Text("{group}: {label}. The limit depends on what the study does not say: {facts}.")
ASK_UTILITY = Text(
    "Ask whoever keeps the rule set to add the case, or give your own check as the reason when you submit."
)
WHERE = Text("Where: {where}.")
GIVE_FACTS = Text("Give these facts in the study.")


def open_limit(rule: str, key: str, lacks: tuple[str, ...], where: str = "", path: Path = ()) -> Finding:
    definition = BASELINE[key]
    facts = Text.join([description_of(When, name).label for name in lacks])
    details = {"group": definition.group, "label": definition.label, "facts": facts}
    place = ("installation", "building_use") if "building_use" in lacks else path
    wording, remedy = (LACKS, GIVE_FACTS) if lacks else (NO_ROW, ASK_UTILITY)
    wording = Text.join([wording, WHERE], " ") if where else wording
    return Finding(rule, "open", wording, where, place, remedy=remedy, details=details)
