"""A study's own gas: two figures, or a composition that gives them."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from apps.engine.gas import pipe_gas
from apps.engine.gas.for_study import PipeGas
from apps.engine.inputs import Fault, InputError
from apps.engine.rules import RuleSet
from apps.engine.rules.validation import HEAVY_GAS
from apps.engine.text import Text

from .model import Gas, Study

BOTH_WAYS = Text("Give the composition, or the density and the viscosity, but not both.")
HALF_GIVEN = Text("Give both the density and the viscosity, or else the composition.")


def gas_of(study: Study) -> PipeGas:
    if study.gas is None:
        return PipeGas(study.rules_in_force["gas.density"], study.rules_in_force["gas.viscosity"], ())
    return _own_gas(study.gas)


def gas_faults(gas: Gas, rules: RuleSet) -> Iterator[Fault]:
    absent = [field for field in ("density_kg_m3", "viscosity_m2_s") if getattr(gas, field) is None]
    if gas.composition is None and absent:
        yield from (Fault("missing", (field,), HALF_GIVEN) for field in absent)
    elif gas.composition is not None and len(absent) < 2:
        yield Fault("gas-twice", ("composition",), BOTH_WAYS)
        return
    try:
        density = gas.density_kg_m3 if gas.composition is None else _own_gas(gas).density_kg_m3
    except InputError as error:
        yield from error.faults
        return
    if density is not None and density >= rules["gas.air-density"]:
        field = "density_kg_m3" if gas.composition is None else "composition"
        yield Fault("heavy-gas", (field,), HEAVY_GAS.format(air=rules["gas.air-density"]))


def _own_gas(gas: Gas) -> PipeGas:
    if gas.density_kg_m3 is not None and gas.viscosity_m2_s is not None:
        return PipeGas(gas.density_kg_m3, gas.viscosity_m2_s, ())
    return _of_composition(tuple((gas.composition or {}).items()))


@lru_cache(maxsize=32)
def _of_composition(parts: tuple[tuple[Any, float], ...]) -> PipeGas:
    return pipe_gas(dict(parts))
