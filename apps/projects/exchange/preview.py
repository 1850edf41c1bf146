from dataclasses import dataclass

from apps.accounts.models import Organisation
from apps.engine import Result, Study, StudyError, calculate, parse_study
from apps.engine.inputs import Fault
from apps.engine.rules import RuleSet
from apps.engine.text import Text
from apps.projects.models import Project
from apps.projects.rules import current_rules, rules_for, under_rules
from apps.sheets import Column, DecimalMark, Dialogue
from apps.sheets.studies import Imported, import_study
from apps.sheets.studies.sheet_one import COMPARED, Comparison, compare

MAX_COMPARED = 100

OTHER_RULES = Text("The file names the rule set {named}. The project is checked against {used}.")


@dataclass(frozen=True)
class Preview:
    study: Study
    notes: tuple[Text, ...]
    result: Result | None
    lacks: tuple[Fault, ...] = ()
    """Why there is no result yet, such as sizes still to choose. It does not stop the import."""
    comparison: tuple[Comparison, ...] = ()

    @property
    def compared(self) -> list[Column]:
        given = {each.column for each in self.comparison}
        return [column for column in COMPARED if column in given]

    @property
    def comparison_rows(self) -> list[tuple[str, str, list[Comparison | None]]]:
        """A segment to a row. Those that differ come first, since only so many are shown."""
        rows: dict[tuple[str, str], dict[Column, Comparison]] = {}
        for each in self.comparison:
            rows.setdefault((each.network, each.segment), {})[each.column] = each
        listed, columns = list(rows.items()), self.compared
        if len(listed) > MAX_COMPARED:
            listed.sort(key=lambda row: not any(each.differs for each in row[1].values()))
        return [(*names, [row.get(column) for column in columns]) for names, row in listed[:MAX_COMPARED]]

    @property
    def differences(self) -> int:
        return sum(each.differs for each in self.comparison)


def _rules_of(target: Organisation | Project | None) -> RuleSet | None:
    """Of the project that a file goes into, or of a new project's utility."""
    if isinstance(target, Project):
        return rules_for(target)
    return current_rules(target.pk) if target else None


def read_for(
    utility: Organisation | Project | None,
    name: str,
    content: bytes,
    decimal_mark: DecimalMark | None,
    dialogue: Dialogue,
) -> Imported:
    """A file may use the materials and kinds that its project's rule set adds."""
    rules = _rules_of(utility)
    adds = rules and (rules.materials or rules.kinds or rules.fittings)
    return import_study(name, content, decimal_mark, rules=rules if adds else None, dialogue=dialogue)


def preview_of(imported: Imported, utility: Organisation | Project | None) -> Preview:
    """What the project would show once the file is in it."""
    study, notes = imported.study, imported.notes
    rules = _rules_of(utility)
    document = under_rules(study.to_dict(), rules) if rules else None
    if document and document["rules"] != study.rules:
        notes = (*notes, OTHER_RULES.format(named=study.rules, used=document["rules"]))
    try:
        result = calculate(parse_study(document) if document else study)
        return Preview(study, notes, result, comparison=tuple(compare(imported.own_figures, result)))
    except StudyError as error:
        return Preview(study, notes, None, error.faults)
