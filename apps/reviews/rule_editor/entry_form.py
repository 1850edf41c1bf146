from typing import Any

from django.http import QueryDict
from msgspec import structs

from apps.engine.inputs import Path, refusal
from apps.engine.inputs.reader import MISSING
from apps.engine.rules import RuleSet
from apps.engine.rules.additions import ADDITIONS, AddedSize
from apps.engine.rules.conditions import OF_PIPEWORK
from apps.engine.rules.validation import BAD_CODE, known_choices
from apps.engine.text import Text
from apps.sheets import Column, columns_of

from .fields import Condition, Input, PartForm

SPARE_SIZES = 4
_MAX_SIZES = 30
CODE_TAKEN = Text("Another entry has this code.")


class EntryForm(PartForm):
    """One material, fitting, question or other addition. With no `code`, a new one."""

    def __init__(self, saved: RuleSet, part: str, code: str = "", posted: QueryDict | None = None) -> None:
        self.part, self.code, self.record = part, code, ADDITIONS[part].record
        self.columns = [each for each in columns_of(self.record) if each.path[0] != "when"]
        defaults = {
            each.name: each.default for each in structs.fields(self.record) if isinstance(each.default, str | bool)
        }
        stored = getattr(saved, part)[code].to_dict() if code else {"source": saved.citation}
        super().__init__(saved, defaults | stored | {"code": code}, posted)
        self.path = (part, self.text("code"))
        self._sizes = [at for at in range(_MAX_SIZES) if self._size(at)]

    def document(self) -> dict[str, Any]:
        document, code = self.saved.to_dict(), self.text("code")
        entries = document.get(self.part, {})
        if "remove" in self.typed:
            return document | {self.part: {key: each for key, each in entries.items() if key != self.code}}
        if not code or (code != self.code and code in entries):
            raise refusal("code", CODE_TAKEN if code else MISSING, *self.path)
        entry = self.read(self.columns)
        entry |= {"when": self.read_conditions(OF_PIPEWORK)} if self.has("when") else {}
        entry |= {"sizes": list(map(self._size, self._sizes))} if self.has("sizes") else {}
        renamed = {code if key == self.code else key: each for key, each in entries.items()}
        return document | {self.part: renamed | {code: entry}}

    def has(self, field: str) -> bool:
        return field in self.record.__struct_fields__

    @property
    def inputs(self) -> list[Input]:
        if self.part == "simultaneity":
            code = Column("code", Text("Kind of appliance"), choices=known_choices(self.saved)["kind"], path=("code",))
        else:
            code = Column("code", Text("Code", context="rules"), help=BAD_CODE, path=("code",))
        return [self.input(column) for column in (code, *self.columns)]

    @property
    def when(self) -> list[Condition]:
        return self.conditions(OF_PIPEWORK) if self.has("when") else []

    @property
    def sizes(self) -> list[list[Input]]:
        spare = range(max(self._sizes, default=-1) + 1, _MAX_SIZES)[:SPARE_SIZES] if self.has("sizes") else ()
        return [[self.input(each, "sizes", at) for each in columns_of(AddedSize)] for at in (*self._sizes, *spare)]

    def _size(self, at: int) -> dict[str, Any]:
        return self.read(columns_of(AddedSize), "sizes", at)

    def _typed_path(self, path: Path) -> Path:
        if path[:1] == ("sizes",):
            return ("sizes", self._sizes[int(path[1])], *path[2:]) if path[1:] else ("sizes", 0, "nominal")
        return super()._typed_path(path) if path else ("code",)
