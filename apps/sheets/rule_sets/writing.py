import json
from collections.abc import Iterator
from typing import Any

from apps.engine.inputs import write_number
from apps.engine.rules import BASELINE, RuleSet
from apps.engine.rules.baseline import table_definition
from apps.engine.text import Language, Text

from ..cells import LIST_SEPARATOR
from ..columns import Column
from ..sheet import Sheet, Value
from ..workbook_writer import write_workbook
from . import layout
from .layout import Part

_PIECE = 30_000
"""A cell holds 32,767 characters, so a longer study goes on in the next rows."""


def rule_set_workbook(rules: RuleSet, language: Language) -> bytes:
    document = rules.to_dict()
    sheets = [
        Sheet(
            part.title,
            [part.key, *part.columns],
            [[key, *(_cell(entry, each, language) for each in part.columns)] for key, entry in _rows(part, document)],
            to_fill_in=True,
        )
        for part in layout.PARTS
        if part is not layout.TO_CHECK or rules.to_check
    ]
    return write_workbook(sheets, language)


def _rows(part: Part, document: dict[str, Any]) -> Iterator[tuple[Value, dict[str, Any]]]:
    given = document.get(part.name, {})
    if part is layout.HEAD:
        yield document["name"], document
    elif part is layout.FIGURES:
        yield from ((key, figure | _about(key)) for key, figure in given.items())
    elif part is layout.TABLES:
        for name, table in given.items():
            yield from ((name, row if at else row | table | _about(name)) for at, row in enumerate(table["rows"]))
    elif part is layout.PROCEDURES:
        yield from ((each["above_mbar"], each) for each in given)
    elif part is layout.SIZES:
        yield from ((code, size) for code, each in document.get("materials", {}).items() for size in each["sizes"])
    elif part is layout.EXAMPLES:
        for each in given:
            # Escaped, since a cell loses the spaces at its ends.
            study = json.dumps(each["study"], separators=(",", ":")).replace(" ", "\\u0020")
            for start in range(0, len(study), _PIECE):
                yield each["name"], {"verdict": None if start else each["verdict"], "study": study[start:][:_PIECE]}
    elif part is layout.TO_CHECK:
        yield from ((key, _about(key)) for key in given)
    else:
        yield from given.items()


def _about(key: str) -> dict[str, Text]:
    definition = BASELINE.get(key) or table_definition(key)
    if definition is None:
        return {}
    return {
        "about": Text.join([definition.title, *([Text.same(f"({definition.unit})")] if definition.unit else [])], " ")
    }


def _cell(entry: Any, column: Column, language: Language) -> Value:
    for step in column.path or (column.key,):
        entry = entry.get(step) if isinstance(entry, dict) else None
    if not isinstance(entry, list):
        value: Value = entry
        return value
    words = (
        column.word_for(each, language) if isinstance(each, str) else write_number(each, language) for each in entry
    )
    return f" {LIST_SEPARATOR} ".join(words)
