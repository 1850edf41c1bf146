"""A rule set as a JSON file or a workbook."""

from .files import ENDINGS, import_rule_set, write_rule_set

__all__ = ["ENDINGS", "import_rule_set", "write_rule_set"]
