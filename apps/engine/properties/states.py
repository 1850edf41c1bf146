"""Water follows IAPWS-IF97, and each refrigerant CoolProp's reference equation. `field` names the input to blame."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import astuple, dataclass
from functools import cache
from typing import Any

from apps.engine.inputs import InputError, refusal
from apps.engine.text import Text

from .names import FLUIDS

ABOVE_CRITICAL = Text(
    "{pressure:.5g} bara is not below the critical pressure ({fluid}: {limit:.5g} bara), "
    "so liquid and vapour cannot exist together."
)
BELOW_TRIPLE = Text(
    "{pressure:.5g} bara is below the triple point ({fluid}: {limit:.5g} bara), where there is no liquid."
)
OFF_THE_TABLES = Text("This state lies outside the property tables ({fluid}).")


@dataclass(frozen=True, slots=True)
class State:
    temperature_k: float
    density_kg_m3: float
    enthalpy_j_kg: float
    entropy_j_kg_k: float


@dataclass(frozen=True, slots=True)
class Phase(State):
    viscosity_pa_s: float
    sound_speed_ms: float


@dataclass(frozen=True, slots=True)
class Saturation:
    pressure_pa: float
    liquid: Phase
    gas: Phase
    surface_tension_n_m: float

    @property
    def temperature_k(self) -> float:
        return self.liquid.temperature_k

    @property
    def latent_heat_j_kg(self) -> float:
        return self.gas.enthalpy_j_kg - self.liquid.enthalpy_j_kg


@cache
def pressure_limits_pa(fluid: str) -> tuple[float, float]:
    """The triple point and the critical point."""
    tables = _tables(fluid)
    return tables.trivial_keyed_output(_coolprop().iP_triple), tables.p_critical()


def saturation(fluid: str, pressure_pa: float, field: str = "pressure_bara") -> Saturation:
    triple, critical = pressure_limits_pa(fluid)
    if not triple <= pressure_pa < critical:
        code, cause, limit = (
            ("below-triple-point", BELOW_TRIPLE, triple)
            if pressure_pa < triple
            else ("above-critical-point", ABOVE_CRITICAL, critical)
        )
        raise refusal(code, cause.format(pressure=pressure_pa / 1e5, fluid=FLUIDS[fluid], limit=limit / 1e5), field)
    with _looking_up(fluid, field) as tables:
        tables.update(_coolprop().PQ_INPUTS, pressure_pa, 0)
        liquid, tension = _phase(tables), tables.surface_tension()
        tables.update(_coolprop().PQ_INPUTS, pressure_pa, 1)
        return Saturation(pressure_pa, liquid, _phase(tables), tension)


def saturation_pressure_pa(fluid: str, temperature_k: float, field: str = "temperature_k") -> float:
    with _looking_up(fluid, field) as tables:
        tables.update(_coolprop().QT_INPUTS, 0, temperature_k)
        return float(tables.p())


def state(
    fluid: str,
    pressure_pa: float,
    *,
    temperature_k: float | None = None,
    quality: float | None = None,
    entropy_j_kg_k: float | None = None,
    field: str = "pressure_bara",
) -> State:
    """The state at a pressure and one of the other three."""
    coolprop = _coolprop()
    pairs = {coolprop.PT_INPUTS: temperature_k, coolprop.PQ_INPUTS: quality, coolprop.PSmass_INPUTS: entropy_j_kg_k}
    ((pair, second),) = ((pair, second) for pair, second in pairs.items() if second is not None)
    with _looking_up(fluid, field) as tables:
        tables.update(pair, pressure_pa, second)
        return State(*_checked(tables.T(), tables.rhomass(), tables.hmass(), tables.smass()))


def isentropic_density(fluid: str, pressure_pa: float, entropy_j_kg_k: float, field: str = "pressure_bara") -> float:
    """For loops along an isentrope, which need nothing else: a whole state takes three times as long."""
    with _looking_up(fluid, field) as tables:
        tables.update(_coolprop().PSmass_INPUTS, pressure_pa, entropy_j_kg_k)
        return _checked(tables.rhomass())[0]


def _phase(tables: Any) -> Phase:
    found = Phase(
        tables.T(), tables.rhomass(), tables.hmass(), tables.smass(), tables.viscosity(), tables.speed_sound()
    )
    _checked(*astuple(found))
    return found


def _checked(*values: float) -> tuple[float, ...]:
    if not all(map(math.isfinite, values)):
        raise ValueError(values)
    return values


@contextmanager
def _looking_up(fluid: str, field: str) -> Iterator[Any]:
    try:
        yield _tables(fluid)
    except InputError:
        raise
    except (ValueError, IndexError, RuntimeError) as error:
        raise refusal("off-the-tables", OFF_THE_TABLES.format(fluid=FLUIDS[fluid]), field) from error


def _tables(fluid: str) -> Any:
    """A new one each time, since it holds the last state and threads must not share it."""
    return _coolprop().AbstractState("IF97", "Water") if fluid == "water" else _coolprop().AbstractState("HEOS", fluid)


@cache
def _coolprop() -> Any:
    from CoolProp import CoolProp

    return CoolProp
