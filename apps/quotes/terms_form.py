"""The form of a quote's terms: the building's, each kind of property's, each appliance's, and the free lines."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.engine.inputs import Path
from apps.engine.money import PACKAGES, QuoteTerms
from apps.engine.money.appliance_prices import rating_of
from apps.engine.money.terms import MOST_FREE_LINES, FreeLine, PartTerms, Supply, entry_for
from apps.engine.study import Appliance, Network
from apps.engine.text import Text
from apps.sheets import Column, columns_of
from apps.web.forms import typed_number
from apps.web.language import say

from .offers import Costing
from .record_form import RecordForm, Section, with_defaults

MOST_ROWS = 150
"""Of networks and appliances. The terms of any further ones are kept as they are, and set through the API."""
BLANK_LINES = 2


@dataclass
class PartFields:
    network: Network
    fees: list[forms.BoundField]
    appliances: list[tuple[Text, list[forms.BoundField]]] = field(default_factory=list)

    @property
    def is_filled(self) -> bool:
        fields = [*self.fees, *(each for _label, row in self.appliances for each in row)]
        return any(each.errors or each.value() not in (None, "", False) for each in fields)


class TermsForm(RecordForm):
    def __init__(self, data: Any, costing: Costing) -> None:
        self._costing, terms = costing, costing.terms
        self._networks = list(_within_limit(costing.networks))
        self._lines = range(min(len(terms.free_lines) + BLANK_LINES, MOST_FREE_LINES))
        document = with_defaults(terms) | {
            "parts": {_key(each): _by_ids(terms, each) for each in self._networks},
            "free_lines": {at: self._charged_by_id(line) for at, line in enumerate(terms.free_lines)},
        }
        super().__init__(data, [*self._own_columns(), *self._part_columns(), *self._line_columns()], document)
        one = _("One property: %(network)s")
        choices = [(network.name, one % {"network": network.name}) for network in costing.networks]
        self.fields["network"].widget = forms.Select(choices=[("", _("The whole building")), *choices])
        self.fields["network"].help_text = ""
        self.fields["remarks"].widget = forms.Textarea(attrs={"rows": 3})
        for each in self.pick(*PACKAGES):
            package, kind = each.name.split(".")
            listed = costing.tariff.get(f"{kind}-{package}")
            each.field.widget.attrs["placeholder"] = typed_number(listed.amount) if listed else ""
            each.help_text = each.field.help_text = ""

    def sections(self) -> list[Section]:
        labour = ("markup_percent", "labour_per_metre", "labour_per_appliance")
        fees = self.pick("study_fee", "connection_fee", *labour, "construction", "safety_valves")
        return [(_("For whom"), self.pick("client", "network", "one_package")), (_("Fees and construction"), fees)]

    def parts(self) -> Iterator[PartFields]:
        labels = self._costing.materials.catalogue.kind_labels
        for network in self._networks:
            part = PartFields(network, self._under(("parts", _key(network))))
            for each in network.appliances:
                about = [labels[each.kind], rating_of(each), *(Text.same(name) for name in [each.name] if name)]
                part.appliances.append((Text.join(about), self._under(_path_of(network, each))))
            yield part

    def by_kind(self) -> list[Section]:
        return [(say(label), self.pick(package)) for package, label in PACKAGES.items()]

    def has_kind_prices(self) -> bool:
        return any(each.errors or each.value() not in (None, "") for each in self.pick(*PACKAGES))

    def free_lines(self) -> list[list[forms.BoundField]]:
        return [self._under(("free_lines", at)) for at in self._lines]

    def closing(self) -> list[forms.BoundField]:
        return self.pick("discount_percent", "discount", "vat_percent", "valid_days", "remarks")

    def finished(self, document: dict[str, Any]) -> dict[str, Any]:
        lines = {at: line for at, line in document.pop("free_lines", {}).items() if line.keys() - {"network"}}
        self._line_rows = list(lines)
        terms, unshown = self._costing.terms, self._costing.networks[len(self._networks) :]
        kept = {_key(each): own for each in unshown if (own := _by_ids(terms, each))}
        return document | {"free_lines": list(lines.values()), "parts": kept | document.get("parts", {})}

    def path_in_form(self, path: Path) -> Path:
        """Blank free lines are not saved, so the others move up."""
        return (path[0], self._line_rows[int(path[1])], *path[2:]) if path[:1] == ("free_lines",) and path[1:] else path

    def _under(self, path: Path) -> list[forms.BoundField]:
        return [self[_name(path, key)] for key in self._children.get(path, ())]

    def _own_columns(self) -> Iterator[Column]:
        costing = self._costing
        used = {appliance.kind for network in costing.networks for appliance in network.appliances}
        kinds = {kind: label for kind, label in costing.materials.catalogue.kind_labels.items() if kind in used}
        self._children: dict[Path, list[str]] = {}
        for column in columns_of(QuoteTerms):
            wanted = column.key != "safety_valves" or costing.materials.building.total("safety-valves")
            if wanted and column.path[0] not in PACKAGES:
                yield column
        for package in PACKAGES:
            for kind, label in kinds.items():
                yield Column(f"{package}.{kind}", label, "€", "number", path=(package, kind))

    def _nested(self, record: type, path: Path, **choices: dict[str, Text]) -> Iterator[Column]:
        for column in columns_of(record):
            self._children.setdefault(path, []).append(column.key)
            place: Any = (*path, column.key)
            yield replace(column, key=_name(path, column.key), path=place, choices=choices.get(column.key, {}))

    def _part_columns(self) -> Iterator[Column]:
        for network in self._networks:
            yield from self._nested(PartTerms, ("parts", _key(network)))
            own = entry_for(self._costing.terms.parts, network.id, network.name) or PartTerms()
            for appliance in network.appliances:
                supply = entry_for(own.appliances, appliance.id, appliance.node) or Supply()
                models = self._models(appliance, supply)
                yield from self._nested(Supply, _path_of(network, appliance), plain=models, dearer=models)

    def _models(self, appliance: Appliance, supply: Supply) -> dict[str, Text]:
        """The firm's priced models of its kind. One that was chosen stays, though it has left the catalogue."""
        listed = self._costing.tariff.models.get("appliances", ())
        wording = Text.same("{name} · {price} €")
        models = {name: Text.same(name) for name in (supply.plain, supply.dearer) if name} | {
            each.name: wording.format(name=each.name, price=each.price)
            for each in listed
            if each.kind == appliance.kind and each.price is not None
        }
        return {"": Text.same("–"), **models} if models else {}

    def _line_columns(self) -> Iterator[Column]:
        each = Text("Each property: {name}")
        places = {"": Text("The building"), **{_key(one): each.format(name=one.name) for one in self._costing.networks}}
        for at in self._lines:
            yield from self._nested(FreeLine, ("free_lines", at), network=places)

    def _charged_by_id(self, line: FreeLine) -> dict[str, Any]:
        ids = {each.name: _key(each) for each in self._costing.networks}
        return line.to_dict() | {"network": ids.get(line.network, line.network)}


def _within_limit(networks: tuple[Network, ...]) -> Iterator[Network]:
    rows = 0
    for network in networks:
        if (rows := rows + 1 + len(network.appliances)) > MOST_ROWS:
            return
        yield network


def _key(network: Network) -> str:
    return network.id or network.name


def _path_of(network: Network, appliance: Appliance) -> Path:
    return "parts", _key(network), "appliances", appliance.id or appliance.node


def _name(path: Path, key: str) -> str:
    """An id may be any text, so a field knows its place by a hash."""
    return (
        f"line{path[1]}-{key}"
        if path[0] == "free_lines"
        else f"p{hashlib.sha256(repr(path).encode()).hexdigest()[:10]}-{key}"
    )


def _by_ids(terms: QuoteTerms, network: Network) -> dict[str, Any]:
    own = entry_for(terms.parts, network.id, network.name)
    if own is None:
        return {}
    supplies = ((each, entry_for(own.appliances, each.id, each.node)) for each in network.appliances)
    return own.to_dict() | {
        "appliances": {each.id or each.node: supply.to_dict() for each, supply in supplies if supply}
    }
