from collections.abc import Iterable
from typing import Any

from django import forms

from apps.engine.catalogue import CATALOGUE
from apps.sheets import Column
from apps.sheets.cells import NO, YES
from apps.web.forms import NumberField
from apps.web.language import current_language, say

from .listings import APPLIANCES


class EntryForm(forms.Form):
    """One entry of the firm's catalogue. Its Record's reader judges the values."""

    def __init__(self, *args: Any, columns: Iterable[Column] = (), **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for column in columns or APPLIANCES.columns(CATALOGUE):
            about: dict[str, Any] = {"label": column.heading(current_language()), "required": column.required}
            field: forms.Field
            if column.kind == "yes-no":
                field = forms.ChoiceField(choices=[("", "–"), ("True", say(YES)), ("False", say(NO))], **about)
            elif column.choices:
                field = forms.ChoiceField(choices=[(code, say(each)) for code, each in column.choices.items()], **about)
            else:
                field = NumberField(**about) if column.kind == "number" else forms.CharField(max_length=200, **about)
            self.fields[column.key] = field


ApplianceForm = EntryForm
