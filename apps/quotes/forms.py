from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.engine.catalogue import CATALOGUE, Catalogue
from apps.engine.inputs import InputError
from apps.engine.money import SavingsInput, Tariff
from apps.engine.money.items import BY_THE_METRE, by_size
from apps.engine.money.price_rows import price_of
from apps.engine.money.savings import AGAINST
from apps.engine.money.tariff import key_of, unsized
from apps.engine.text import Text
from apps.projects.exchange.uploads import UploadForm
from apps.sheets import columns_of
from apps.web.forms import NumberField
from apps.web.language import say

from .record_form import RecordForm as RecordForm
from .record_form import Section as Section
from .record_form import with_defaults
from .terms_form import TermsForm as TermsForm


class SavingsForm(RecordForm):
    def __init__(self, data: Any, given: SavingsInput | None) -> None:
        super().__init__(data, columns_of(SavingsInput), with_defaults(given or SavingsInput()))

    def finished(self, document: dict[str, Any]) -> dict[str, Any]:
        """The kind of oil is always sent, so it alone makes no comparison."""
        return {key: value for key, value in document.items() if key != "oil" or value.keys() - {"fuel"}}

    def comparisons(self) -> Iterator[tuple[Text, list[forms.BoundField], bool]]:
        order = ["fuel", "present_use", "gas_m3", "oil_eur_l", "other_eur_kwh", "gas_eur_kwh", "other_efficiency"]
        for against, label in AGAINST.items():
            fields = [self[key] for name in (*order, "gas_efficiency") if (key := f"{against}.{name}") in self.fields]
            yield label, fields, any(each.value() not in (None, "") for each in fields if each.name != "oil.fuel")

    def assumptions(self) -> list[forms.BoundField]:
        return self.pick("investment", "standing_charge", "gas_kwh_m3", "oil_kwh_l", "years")


class PriceField(NumberField):
    def __init__(self, key: str, label: str, tariff: Tariff) -> None:
        price = tariff.get(key)
        # What the page showed comes back with it, so that only real edits are saved over a colleague's.
        super().__init__(required=False, initial=price and price.amount, show_hidden_initial=True)
        self.key, self.is_example = key, bool(price and price.basis == "example")
        self.widget.attrs |= {"aria-label": label, "class": "num example" if self.is_example else "num"}

    def clean(self, value: Any) -> Decimal | None:
        try:
            return price_of(self.key.partition("/")[0], super().clean(value))
        except InputError as error:
            raise forms.ValidationError(say(error.faults[0].cause), code="invalid") from None


class PricesForm(forms.Form):
    """One table of the list: a kind of pipe by size, or with no pipe, all that has one price."""

    adopt = forms.BooleanField(label=_("The examples left in this table are our real prices too"), required=False)

    def __init__(self, data: Any, tariff: Tariff, pipe: str, catalogue: Catalogue = CATALOGUE) -> None:
        super().__init__(data)
        self.sizes = list(catalogue.sizes[pipe]) if pipe else [""]
        self._prices: dict[str, PriceField] = {}
        self.rows: list[tuple[str, list[forms.BoundField]]] = []
        for code, label in (by_size(catalogue) if pipe else unsized(catalogue)).items():
            name = say(label) + (" (€/m)" if code in BY_THE_METRE else "")
            keys = {key_of(code, pipe, size): f"{name} {size}" for size in self.sizes}
            self._prices |= {key: PriceField(key, label, tariff) for key, label in keys.items()}
            self.fields |= {key: self._prices[key] for key in keys}
            self.rows.append((name, [self[key] for key in keys]))

    @property
    def has_examples(self) -> bool:
        return any(field.is_example for field in self._prices.values())

    def changes(self) -> dict[str, Decimal | None]:
        adopted = [key for key, field in self._prices.items() if field.is_example and self.cleaned_data["adopt"]]
        return {key: self.cleaned_data[key] for key in (*self.changed_data, *adopted) if key in self._prices}


class PriceFileForm(UploadForm):
    replace = forms.BooleanField(label=_("Strike out every price that the file does not give"), required=False)
