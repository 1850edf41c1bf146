from collections.abc import Callable, Iterable
from typing import Any

from django import forms

from apps.engine.inputs import InputError, Path, Record
from apps.sheets import Column
from apps.sheets.records import put
from apps.web.forms import NumberField, refusals_on
from apps.web.language import Words, say

Section = tuple[Words, list[forms.BoundField]]


class RecordForm(forms.Form):
    """A field for each column of a Record. The Record's reader judges the values."""

    def __init__(self, data: Any, columns: Iterable[Column], document: dict[str, Any]) -> None:
        super().__init__(data)
        self._columns = {column.key: column for column in columns}
        for key, column in self._columns.items():
            label = say(column.short_label or column.label) + (f" ({column.unit})" if column.unit else "")
            kind = {"number": NumberField, "yes-no": forms.BooleanField, "text": forms.CharField}[column.kind]
            self.fields[key] = kind(label=label, help_text=say(column.help) if column.help else "", required=False)
            if column.choices:
                self.fields[key].widget = forms.Select(
                    choices=[(code, say(each)) for code, each in column.choices.items()]
                )
            self.initial[key] = _value_at(document, column.path)

    def saved_by(self, save: Callable[[dict[str, Any]], None]) -> bool:
        if not self.is_valid():
            return False
        document: dict[str, Any] = {}
        for key, value in self.cleaned_data.items():
            if value is not False and value not in (None, ""):
                put(document, self._columns[key].path, value)
        keys: dict[Path, str] = {column.path: key for key, column in self._columns.items()}
        with refusals_on(self):
            try:
                save(self.finished(document))
            except InputError as error:
                for fault in error.faults:
                    self.add_error(keys.get(self.path_in_form(fault.path)), say(fault.cause))
        return not self.errors

    def finished(self, document: dict[str, Any]) -> dict[str, Any]:
        """What is saved, from what the fields gave."""
        return document

    def path_in_form(self, path: Path) -> Path:
        return path

    def pick(self, *keys: str) -> list[forms.BoundField]:
        """These fields, or those nested in them."""
        return [self[name] for key in keys for name in self.fields if name.partition(".")[0] == key]


def _value_at(document: Any, path: Path) -> Any:
    for step in path:
        document = (document or {}).get(step)
    return document


def with_defaults(record: Record) -> dict[str, Any]:
    return {name: getattr(record, name) for name in record.__struct_fields__} | record.to_dict()
