import json

from apps.engine.rules import RuleSet, load_rule_set
from apps.engine.text import Language, Text

from ..cells import DecimalMark
from ..dialogue import Dialogue
from ..studies.files import ending_of
from .reading import rule_set_from_tables
from .writing import rule_set_workbook

ENDINGS = (".json", ".xlsx")
_ALSO_READ = (".xlsm", ".xls", ".ods", ".csv")


def import_rule_set(
    name: str, content: bytes, decimal_mark: DecimalMark | None = None, dialogue: Dialogue | None = None
) -> tuple[RuleSet, tuple[Text, ...]]:
    """By the file's ending, with notes on what was left unread. Raises InputError."""
    if not name.lower().endswith(_ALSO_READ) and ending_of(name, ENDINGS) == ".json":
        return load_rule_set(content), ()
    return rule_set_from_tables(content, decimal_mark, dialogue)


def write_rule_set(rules: RuleSet, name: str, language: Language = "en") -> bytes:
    if ending_of(name, ENDINGS) == ".json":
        return (json.dumps(rules.to_dict(), ensure_ascii=False, indent=2) + "\n").encode()
    return rule_set_workbook(rules, language)
