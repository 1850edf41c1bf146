"""Inputs that every calculator with a pipe in it asks for in the same words."""

import math
from typing import Annotated, TypeVar

from apps.engine.inputs import described, refusal
from apps.engine.text import Text

T = TypeVar("T")

# Colebrook's own, where the gas regulation has 3.71.
COLEBROOK_CONSTANT = 3.7
# Colebrook's data end at a tenth of the radius.
MOST_RELATIVE_ROUGHNESS = 0.05

Bore = Annotated[float, described(Text("Inside diameter"), "mm", ge=0.1, le=20_000)]
Length = Annotated[float, described(Text("Length"), "m", ge=0.001, le=1e6)]
Roughness = Annotated[float, described(Text("Roughness"), "mm", ge=0)]
Density = Annotated[float, described(Text("Density"), "kg/m³", ge=1e-4, le=25_000)]

TOO_ROUGH = Text("The roughness is more than 5 % of the bore, beyond Colebrook's equation. Both are in millimetres.")


def needed(value: T | None) -> T:
    """A field that `only_when(…, needed=True)` has already shown to be there."""
    assert value is not None
    return value


def section_m2(bore_mm: float) -> float:
    return math.pi / 4 * (bore_mm / 1000) ** 2


def check_roughness(roughness_mm: float, bore_mm: float) -> None:
    if roughness_mm > MOST_RELATIVE_ROUGHNESS * bore_mm:
        raise refusal("too-rough", TOO_ROUGH, "roughness_mm")
