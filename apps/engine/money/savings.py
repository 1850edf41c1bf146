"""What gas saves in a year against oil or electricity, for the same useful energy, and when it has paid for itself.

    useful = gas m³ × kWh/m³ × efficiency of the gas appliance
    saving = useful / efficiency of the other × its price − gas m³ × kWh/m³ × price of gas

An efficiency may be a COP. The payback is simple: prices stay as they are, and money bears no interest.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any, Literal

import msgspec

from apps.engine.calculators.plots import Axis, Guide, Plot, Series
from apps.engine.inputs import Fault, InputError, Record, described, refusal
from apps.engine.inputs.reader import MISSING
from apps.engine.prices.price_list import exact
from apps.engine.text import Language, Text

from .emissions import BASIS, OILS, Emission, emissions_of
from .tariff import cents

AGAINST = {"oil": Text("Heating oil"), "electricity": Text("Electricity"), "cooling": Text("Electric air conditioning")}
GAS = Text("Natural gas")
INVESTMENT = Text("Investment")
METHOD = Text(
    "Each comparison is for the same useful energy. Prices are taken to stay as they are, and money bears no interest."
)
NOTHING = Text("Fill in at least one comparison.")
ONE_OF = Text("Give one of the two: {first}, or {second}.")
NEEDS_COP = Text("Air conditioners differ widely: give the COP.")

_GAS_USE = Text("Gas in a year")
_PRESENT_USE = Text("Present use in a year")
_PER_KWH = Text("Present price per kWh")
_PER_LITRE = Text("Present price per litre")
_A_RATIO = Text("A ratio, such as 0.9. Left blank, 1.")

Amount = Annotated[float, msgspec.Meta(ge=0.001, le=1e8)]
UnitPrice = Annotated[float, msgspec.Meta(ge=0, le=10)]
Efficiency = Annotated[float, msgspec.Meta(ge=0.1, le=10)]


class Comparison(Record, frozen=True):
    gas_eur_kwh: Annotated[UnitPrice, described(Text("Price of gas"), "€/kWh")]
    gas_m3: Annotated[Amount, described(_GAS_USE, "m³")] | None = None
    present_use: Annotated[Amount, described(_PRESENT_USE, "kWh")] | None = None
    other_eur_kwh: Annotated[UnitPrice, described(_PER_KWH, "€/kWh")] | None = None
    gas_efficiency: Annotated[Efficiency, described(Text("Efficiency or COP with gas"), help=_A_RATIO)] | None = None
    other_efficiency: Annotated[Efficiency, described(Text("Present efficiency or COP"), help=_A_RATIO)] | None = None


class OilComparison(Comparison, frozen=True):
    present_use: Annotated[Amount, described(_PRESENT_USE, "l")] | None = None
    oil_eur_l: Annotated[UnitPrice, described(_PER_LITRE, "€/l")] | None = None
    fuel: Annotated[Literal["heating-oil", "heavy-oil"], described(Text("Kind of oil"), choices=OILS)] = "heating-oil"


class SavingsInput(Record, frozen=True):
    oil: Annotated[OilComparison, described(AGAINST["oil"])] | None = None
    electricity: Annotated[Comparison, described(AGAINST["electricity"])] | None = None
    cooling: Annotated[Comparison, described(AGAINST["cooling"])] | None = None
    investment: (
        Annotated[
            float, described(INVESTMENT, "€", ge=0, le=1e9, help=Text("Left blank, the quote's two totals with VAT."))
        ]
        | None
    ) = None
    standing_charge: Annotated[float, described(Text("Standing charge for gas in a year"), "€", ge=0, le=1e6)] = 0.0
    gas_kwh_m3: Annotated[float, described(Text("Calorific value of gas"), "kWh/m³", ge=3, le=15)] = 11.5
    oil_kwh_l: Annotated[float, described(Text("Calorific value of oil"), "kWh/l", ge=8, le=13)] = 10.53
    years: Annotated[int, described(Text("Years in the chart"), ge=1, le=50)] = 15


@dataclass(frozen=True, slots=True)
class Saving:
    against: str
    gas_m3: Decimal
    useful_kwh: Decimal
    gas_cost: Decimal
    other_cost: Decimal
    emissions: tuple[Emission, ...] = ()
    """Against oil only."""
    fuel: str = ""

    @property
    def label(self) -> Text:
        return OILS.get(self.fuel) or AGAINST[self.against]

    @property
    def amount(self) -> Decimal:
        return self.other_cost - self.gas_cost


@dataclass(frozen=True, slots=True)
class Payback:
    label: Text
    investment: Decimal
    years: Decimal | None
    """None when gas saves nothing."""


@dataclass(frozen=True)
class Savings:
    given: SavingsInput
    savings: tuple[Saving, ...]
    standing_charge: Decimal
    yearly: Decimal
    paybacks: tuple[Payback, ...]

    @property
    def emissions(self) -> list[Emission]:
        return [emission for each in self.savings for emission in each.emissions]

    def balance(self, payback: Payback, year: int) -> Decimal:
        return self.yearly * year - payback.investment

    @property
    def plots(self) -> list[Plot]:
        positions, years = range(len(self.savings)), range(self.given.years + 1)
        costs = Plot(
            Text("Cost in a year"),
            Axis(Text("Against"), categories=tuple(each.label for each in self.savings)),
            Axis(Text("Cost"), "€", low=0),
            (
                Series.of(Text("Today"), positions, (each.other_cost for each in self.savings), "bars"),
                Series.of(GAS, positions, (each.gas_cost for each in self.savings), "bars"),
            ),
        )
        balance = Plot(
            Text("Savings less the investment"),
            Axis(Text("Years"), low=0, high=self.given.years),
            Axis(Text("Balance"), "€"),
            tuple(
                Series.of(
                    each.label, years, (self.balance(each, year) for year in years), "dashed" if index else "line"
                )
                for index, each in enumerate(self.paybacks)
            ),
            (Guide(Text("Paid back"), y=0),),
        )
        return [costs, balance] if self.paybacks else [costs]

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return {
            "comparisons": [
                {
                    "against": each.against,
                    "label": each.label[language],
                    "gas_m3": float(each.gas_m3),
                    "useful_kwh": float(each.useful_kwh),
                    "gas_cost": str(each.gas_cost),
                    "other_cost": str(each.other_cost),
                    "saving": str(each.amount),
                }
                for each in self.savings
            ],
            "standing_charge": str(self.standing_charge),
            "yearly_saving": str(self.yearly),
            "paybacks": [
                {
                    "label": each.label[language],
                    "investment": str(each.investment),
                    "years": None if each.years is None else float(each.years),
                }
                for each in self.paybacks
            ],
            "method": METHOD[language],
            "emissions": [
                {"code": each.code, "label": each.label[language]}
                | {name: float(getattr(each, name)) for name in ("oil_kg", "gas_kg", "avoided_kg")}
                for each in self.emissions
            ],
            "emissions_basis": BASIS[language],
        }


def yearly_savings(given: SavingsInput, quoted: Sequence[tuple[Text, Decimal]] = ()) -> Savings:
    """`quoted` names the sums to pay back, unless the input has its own investment."""
    comparisons = {against: each for against in AGAINST if (each := getattr(given, against))}
    if not comparisons:
        raise refusal("missing", NOTHING)
    if faults := [fault for against, each in comparisons.items() for fault in _faults(against, each)]:
        raise InputError(faults)
    savings = tuple(_saving(given, against, each) for against, each in comparisons.items())
    standing_charge = cents(exact(given.standing_charge))
    yearly = sum((each.amount for each in savings), -standing_charge)
    investments = quoted if given.investment is None else [(INVESTMENT, cents(exact(given.investment)))]
    paybacks = tuple(Payback(label, amount, amount / yearly if yearly > 0 else None) for label, amount in investments)
    return Savings(given, savings, standing_charge, yearly, paybacks)


def _faults(against: str, each: Comparison) -> Iterator[Fault]:
    if (each.gas_m3 is None) == (each.present_use is None):
        yield Fault("one-of", (against, "gas_m3"), ONE_OF.format(first=_GAS_USE, second=_PRESENT_USE))
    if isinstance(each, OilComparison):
        if (each.other_eur_kwh is None) == (each.oil_eur_l is None):
            yield Fault("one-of", (against, "oil_eur_l"), ONE_OF.format(first=_PER_LITRE, second=_PER_KWH))
    elif each.other_eur_kwh is None:
        yield Fault("missing", (against, "other_eur_kwh"), MISSING)
    if against == "cooling":
        unstated = (name for name in ("gas_efficiency", "other_efficiency") if getattr(each, name) is None)
        yield from (Fault("missing", (against, name), NEEDS_COP) for name in unstated)


def _saving(given: SavingsInput, against: str, each: Comparison) -> Saving:
    gas_efficiency, other_efficiency = exact(each.gas_efficiency or 1), exact(each.other_efficiency or 1)
    kwh_per_unit = exact(given.oil_kwh_l if against == "oil" else 1)
    if each.gas_m3 is not None:
        useful = exact(each.gas_m3) * exact(given.gas_kwh_m3) * gas_efficiency
    else:
        useful = exact(each.present_use or 0) * kwh_per_unit * other_efficiency
    gas_kwh, other_kwh = useful / gas_efficiency, useful / other_efficiency
    if isinstance(each, OilComparison) and each.oil_eur_l is not None:
        other_cost = other_kwh / kwh_per_unit * exact(each.oil_eur_l)
    else:
        other_cost = other_kwh * exact(each.other_eur_kwh or 0)
    gas_cost = gas_kwh * exact(each.gas_eur_kwh)
    fuel = each.fuel if isinstance(each, OilComparison) else ""
    emissions = emissions_of(fuel, other_kwh, gas_kwh) if fuel else ()
    gas_m3 = gas_kwh / exact(given.gas_kwh_m3)
    return Saving(against, gas_m3, useful, cents(gas_cost), cents(other_cost), emissions, fuel)
