from dataclasses import dataclass

from apps.accounts.models import Organisation
from apps.engine import Result, Study, StudyError, calculate, parse_study
from apps.engine.inputs import Fault
from apps.engine.text import Text
from apps.projects.rules import current_rules, under_rules
from apps.sheets.studies import Imported

OTHER_RULES = Text("The file names the rule set {named}. The project is checked against its utility's, {used}.")


@dataclass(frozen=True)
class Preview:
    study: Study
    notes: tuple[Text, ...]
    result: Result | None
    lacks: tuple[Fault, ...] = ()
    """Why there is no result yet, such as sizes still to choose. It does not stop the import."""


def preview_of(imported: Imported, utility: Organisation | None) -> Preview:
    """What the project would show once the file is in it."""
    study, notes = imported.study, imported.notes
    document = under_rules(study.to_dict(), current_rules(utility.pk)) if utility else None
    if document and document["rules"] != study.rules:
        notes = (*notes, OTHER_RULES.format(named=study.rules, used=document["rules"]))
    try:
        return Preview(study, notes, calculate(parse_study(document) if document else study))
    except StudyError as error:
        return Preview(study, notes, None, error.faults)
