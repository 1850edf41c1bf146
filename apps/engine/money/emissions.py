"""What gas emits less than oil."""

from dataclasses import dataclass
from decimal import Decimal

from apps.engine.text import Text

OILS = {"heating-oil": Text("Heating oil"), "heavy-oil": Text("Heavy oil")}
BASIS = Text(
    "Emissions follow from the fuel's energy and from general factors, which we have at second hand. "
    "They are an indication, not a measurement."
)

# In mg for each MJ of fuel.
_FACTORS: dict[str, tuple[Text, dict[str, str]]] = {
    "so2": (Text.same("SO₂"), {"heating-oil": "220", "heavy-oil": "1400", "gas": "0.3"}),
    "nox": (Text.same("NOx"), {"heating-oil": "100", "heavy-oil": "170", "gas": "100"}),
    "co": (Text.same("CO"), {"heating-oil": "16", "heavy-oil": "14", "gas": "7"}),
    "particles": (Text("Particles"), {"heating-oil": "6", "heavy-oil": "96", "gas": "4"}),
    "hydrocarbons": (Text("Hydrocarbons"), {"heating-oil": "3", "heavy-oil": "3", "gas": "1"}),
}
_KG_PER_KWH = Decimal("3.6e-6")
"""Of a factor of 1 mg/MJ."""


@dataclass(frozen=True, slots=True)
class Emission:
    """In a year."""

    code: str
    label: Text
    oil_kg: Decimal
    gas_kg: Decimal

    @property
    def avoided_kg(self) -> Decimal:
        return self.oil_kg - self.gas_kg


def emissions_of(oil: str, oil_kwh: Decimal, gas_kwh: Decimal) -> tuple[Emission, ...]:
    return tuple(
        Emission(code, label, oil_kwh * Decimal(mg[oil]) * _KG_PER_KWH, gas_kwh * Decimal(mg["gas"]) * _KG_PER_KWH)
        for code, (label, mg) in _FACTORS.items()
    )
