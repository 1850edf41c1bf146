from dataclasses import replace
from typing import Any

from django.http import QueryDict

from apps.engine.inputs import Path
from apps.engine.rules import Definition, RuleSet
from apps.engine.rules.conditions import NUMBERS
from apps.engine.rules.tables import AMOUNTS, MAX_ROWS, Plus, Row, Table
from apps.engine.text import Text
from apps.sheets import columns_of

from .fields import Input, PartForm, condition_label

SPARE_ROWS = 3
_YES_NO = {"1": Text("Yes"), "0": Text("No")}


class TableForm(PartForm):
    """One limit's table. It starts from the baseline's, if there is one; with no rows left, the table is removed."""

    def __init__(self, saved: RuleSet, definition: Definition, posted: QueryDict | None = None) -> None:
        self.definition, self.path = definition, ("tables", definition.table_name)
        own = saved.tables.get(definition.table_name)
        start = own or definition.table
        stored = {"standing": "second-hand", "otherwise": "open", "source": saved.citation}
        # The baseline's rows must not pass for the regulation's unless someone says that they are.
        stored |= (start.to_dict() | {"source": own.source if own else ""}) if start else {}
        depends = [name for row in start.rows for name in row.when.given] if start else definition.conditions[:1]
        super().__init__(saved, stored | {"depends": depends}, posted)
        self.depends = [name for name in definition.conditions if name in self.typed.get("depends", ())]
        self._filled = [at for at in range(MAX_ROWS) if self._row(at)]
        self._kept = [at for at in self._filled if not self.text("rows", at, "remove")]
        # Below a last row that always holds, a new one would never be reached.
        last = len(start.rows) - 1 if start else -1
        if last in self._kept and "when" not in self._row(last):
            narrower = [at for at in self._kept if at > last and "when" in self._row(at)]
            self._kept.sort(key=lambda at: at >= last and at not in narrower)
        if (up := self.text("up")) in map(str, self._kept[1:]):
            at = self._kept.index(int(up))
            self._kept[at - 1], self._kept[at] = self._kept[at], self._kept[at - 1]

    def document(self) -> dict[str, Any]:
        document = self.saved.to_dict()
        tables = document.setdefault("tables", {})
        tables[self.path[1]] = self.read(columns_of(Table)) | {"rows": list(map(self._row, self._kept))}
        if not self._kept or "remove" in self.typed:
            del tables[self.path[1]]
        return document

    @property
    def head(self) -> list[Input]:
        return [self.input(column) for column in columns_of(Table)]

    @property
    def offered(self) -> list[tuple[str, str, bool]]:
        return [(name, condition_label(name), name in self.depends) for name in self.definition.conditions]

    @property
    def rows(self) -> list[dict[str, Any]]:
        spare = range(max(self._filled, default=-1) + 1, MAX_ROWS)[:SPARE_ROWS]
        return [self._inputs(at) for at in (*self._filled, *spare)]

    def _row(self, at: int) -> dict[str, Any]:
        plus = self.read(columns_of(Plus), "rows", at, "plus") if self.text("rows", at, "plus", "rate") else {}
        row = {
            "value": self.text("rows", at, "value"),
            "when": self.read_conditions(self.depends, "rows", at),
            "plus": plus,
        }
        return {key: part for key, part in row.items() if part}

    def _inputs(self, at: int) -> dict[str, Any]:
        definition = self.definition
        value = replace(columns_of(Row)[0], unit=definition.unit, choices=_YES_NO if definition.yes_no else {})
        amounts = {name: AMOUNTS[name] for name in NUMBERS if name in definition.conditions}
        plus = [replace(each, choices=amounts) if each.choices else each for each in columns_of(Plus)]
        return {
            "at": at,
            "new": at not in self._filled,
            "removed": bool(self.text("rows", at, "remove")),
            "value": self.input(value, "rows", at),
            "conditions": self.conditions(definition.conditions, "rows", at),
            "plus": [] if definition.yes_no else [self.input(each, "rows", at, "plus") for each in plus],
            "has_plus": "plus" in self._row(at),
        }

    def _typed_path(self, path: Path) -> Path:
        if len(path) > 1 and path[0] == "rows":
            path = ("rows", self._kept[int(path[1])], *path[2:])
        return super()._typed_path(path)
