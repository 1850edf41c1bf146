"""What an inspection and a maintenance visit go through."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from apps.certificates.building import Premises
from apps.engine.inputs import Fault, InputError, refusal
from apps.engine.text import Text

from .models import Answer, PeriodicCheck

UNANSWERED = Text("“{item}” has no answer.")
NO_SUCH_ITEM = Text("The checklist has no such item. It has: {codes}.")
ALWAYS_APPLIES = Text("“{item}” applies to every installation.")
NOTHING_CHECKED = Text("At least one item must have been checked.")
FIX_FIRST = Text("“{item}” has a defect. Maintenance is done once that is fixed; if it is dangerous, call the utility.")


@dataclass(frozen=True)
class Item:
    label: Text
    may_not_apply: bool = True


Checklist = Mapping[str, Item]

BASELINE: Checklist = {
    "pipes": Item(Text("Pipes as in the study"), may_not_apply=False),
    "valves": Item(Text("Valves and safety devices"), may_not_apply=False),
    "vents": Item(Text("Vents and fans")),
    "flue": Item(Text("Flue and chimney")),
    "appliances": Item(Text("Appliances and their settings"), may_not_apply=False),
    "extinguishers": Item(Text("Fire extinguishers")),
}
CONDITIONS = Item(Text("Conditions of the approval"), may_not_apply=False)
MAINTENANCE: Checklist = {
    "pipes": Item(Text("Pipes, supports and joints"), may_not_apply=False),
    "devices": Item(Text("Valves and safety devices"), may_not_apply=False),
    "appliances": Item(Text("Appliances and their settings"), may_not_apply=False),
    "flues": Item(Text("Flue and chimney")),
}


def inspection_checklist(premises: Premises) -> Checklist:
    """The approved rule set's, or else the baseline's. An approval's conditions are always on it."""
    own = {code: Item(each.label) for code, each in premises.rules.checklist.items()}
    has_terms = premises.terms.get("conditions") or premises.terms.get("deviations")
    return {**(own or BASELINE), **({"conditions": CONDITIONS} if has_terms else {})}


def answered(checklist: Checklist, answers: Mapping[str, str], *, whole: bool) -> list[dict[str, Any]]:
    """As it is stored, with each item's words. A pass needs the `whole` list; a visit that found defects does not."""
    unknown = NO_SUCH_ITEM.format(codes=", ".join(checklist))
    faults = [Fault("unknown-field", ("checklist", code[:50]), unknown) for code in answers if code not in checklist]
    for code, item in checklist.items():
        if whole and not answers.get(code):
            faults.append(Fault("missing", ("checklist", code), UNANSWERED.format(item=item.label)))
        elif answers.get(code) == Answer.NOT_APPLICABLE and not item.may_not_apply:
            faults.append(Fault("invalid", ("checklist", code), ALWAYS_APPLIES.format(item=item.label)))
    if faults:
        raise InputError(faults)
    if whole and not any(answer != Answer.NOT_APPLICABLE for code, answer in answers.items() if code != "conditions"):
        raise refusal("missing", NOTHING_CHECKED, "checklist")
    return [
        {"item": code, "en": item.label.en, "el": item.label.el, "answer": answers.get(code, "")}
        for code, item in checklist.items()
    ]


def maintenance_answers(check: PeriodicCheck, answers: Mapping[str, str] | None) -> list[dict[str, Any]] | None:
    """None where no list was given, which shows as “not recorded”."""
    if answers is None or check.kind != check.Kind.MAINTENANCE:
        return None
    stored = answered(MAINTENANCE, answers, whole=True)
    if faulty := next((code for code, answer in answers.items() if answer == Answer.DEFECT), None):
        raise refusal("defect", FIX_FIRST.format(item=MAINTENANCE[faulty].label), "checklist", faulty)
    return stored
