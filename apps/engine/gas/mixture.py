"""A composition as it was given, and the mixture of mole fractions that it means."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

import msgspec

from apps.engine.inputs import described, refusal
from apps.engine.text import Text

from .components import COMPONENTS, LABELS, Component, ComponentName

MOST_OFF = 0.02
# Far above the error of adding floats, far below the last digit of an analysis.
_ROUNDING = 1e-9

Composition = Annotated[
    dict[ComponentName, Annotated[float, msgspec.Meta(ge=0, le=102)]],
    described(
        Text("Composition"),
        "mol %",
        help=Text("Per cent that add up to 100, or mole fractions that add up to 1."),
        choices=LABELS,
    ),
]

DOES_NOT_ADD_UP = Text(
    "The composition adds up to {total:.6g}. It must add up to 100 (per cent) or to 1 (mole fractions), within 2 %."
)
NORMALISED = Text("The composition adds up to {percent:.9g} %, so it was scaled to 100 %.")


@dataclass(frozen=True, slots=True)
class Mixture:
    fractions: dict[str, float]
    given_total: float = 1.0

    def mean(self, quantity: Callable[[Component], float]) -> float:
        return math.fsum(fraction * quantity(COMPONENTS[name]) for name, fraction in self.fractions.items())

    def share(self, *names: str) -> float:
        return math.fsum(self.fractions.get(name, 0.0) for name in names)

    @property
    def burns(self) -> bool:
        return any(COMPONENTS[name].flammable_percent for name in self.fractions)

    @property
    def scaling_warning(self) -> Text | None:
        return NORMALISED.format(percent=100 * self.given_total) if abs(self.given_total - 1) > _ROUNDING else None


def mix(composition: Composition) -> Mixture:
    """Scale per cent or mole fractions to a sum of 1. A fault's path is ("composition",)."""
    total = math.fsum(composition.values())
    for whole in (1, 100):
        if abs(total / whole - 1) <= MOST_OFF + _ROUNDING:
            return Mixture({name: part / total for name, part in composition.items() if part}, total / whole)
    raise refusal("composition-total", DOES_NOT_ADD_UP.format(total=total), "composition")
