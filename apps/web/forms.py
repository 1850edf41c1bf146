from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext_lazy as _

from apps.engine.inputs import InputError, parse_number, write_number

from .language import current_language, say
from .refusals import Refused


class Renderer(TemplatesSetting):
    form_template_name = "web/form.html"
    field_template_name = "web/field.html"


class SharedRowForm(forms.ModelForm):
    """For a row that colleagues edit too. What the page showed comes back with it, so only real edits are saved."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.show_hidden_initial = name in self.initial and not isinstance(field, forms.FileField)

    def edits(self) -> dict[str, Any]:
        """A field that came without its earlier value counts as edited."""
        return {
            name: value
            for name, value in self.cleaned_data.items()
            if name in self.changed_data or self[name].html_initial_name not in self.data
        }


class NumberField(forms.FloatField):
    """Takes `2,5` and `2.5` in either language, with or without the unit that ends its label, as in `Fee (€)`."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off", "class": "num"})

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        try:
            return parse_number(self._without_unit(value)) if isinstance(value, str) else float(value)
        except InputError as error:
            raise forms.ValidationError(say(error.faults[0].cause), code="invalid") from None

    def _without_unit(self, typed: str) -> str:
        unit = str(self.label).rpartition(" (")[2].removesuffix(")")
        return typed.strip().removesuffix(unit).removeprefix("€" if unit == "€" else "") or typed

    def prepare_value(self, value: Any) -> Any:
        return typed_number(value) if isinstance(value, float | Decimal) else value


class DateInput(forms.DateInput):
    """A text field, because a browser's own date field puts the month first wherever its language does."""

    def __init__(self) -> None:
        super().__init__({"placeholder": _("dd/mm/yyyy"), "autocomplete": "off"}, format="%d/%m/%Y")


def typed_number(value: float | Decimal) -> str:
    """A number for a field, written so that it reads back as itself: 1,125 alone could be a thousand and more."""
    return write_number(value, current_language())


@contextmanager
def refusals_on(form: forms.BaseForm) -> Iterator[None]:
    """Shows an act's refusal on the form, beside its field where it has one, so that nothing typed is lost."""
    try:
        yield
    except Refused as refusal:
        form.add_error(None, str(refusal.message))
    except forms.ValidationError as error:
        form.add_error(None, error)
    except InputError as error:
        for fault in error.faults:
            if len(fault.path) == 1 and fault.path[0] in form.fields:
                form.add_error(str(fault.path[0]), say(fault.cause))
            else:
                form.add_error(None, fault.message(current_language()))
