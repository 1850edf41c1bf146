"""Draught and wall temperature of a chimney for one appliance, by the method of EN 13384-1 (second hand).

Every array has a row for each bore and a column for each load, so twenty bores cost little more than one.
T is in K, t in °C, c is the dry CO₂ in %, and the rest is SI.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from apps.engine.hydraulics.friction import Floats, friction_factor
from apps.engine.study.chimney import Chimney, Duct, Load

STANDARD_BORES_MM = (60, 80, 100, 110, 120, 130, 140, 150, 160, 180, 200, 225, 250, 300, 350, 400, 450, 500, 600, 700)
MAX_ROUGHNESS_RATIO = 3.0
"""Of ψ to ψ0. The formula for Nu holds below it."""
WALL_DOUBT_K = 3.0
"""These equations put the wall up to 1.7 K above a reference program's."""
MAX_ITERATIONS, TOLERANCE_K = 60, 1e-5

_G, _KELVIN, _R_AIR, _MIN_REYNOLDS = 9.81, 273.15, 288.0, 2300.0
_WARM_C, _COLD_C = 15.0, -15.0

Flags = NDArray[np.bool_]


class Fuel(NamedTuple):
    """The coefficients of the flue gas: its gas constant, heat capacity, water content and mass flow."""

    f_r: float
    f0: float
    f1: float
    f2: float
    f3: float
    f_w: float
    f_m1: float
    f_m2: float


FUELS = {
    "natural-gas-h": Fuel(0.0032, 23.0, 0.015, -7e-6, 0.0142, 57, 3.75, 0.053),
    "pellets": Fuel(-0.0010, 11.6, 0.015, -12e-6, 0.0091, 127, 6.66, 0.060),
}


@dataclass(frozen=True, slots=True)
class DuctState:
    """The flue gas in one duct, at its mean temperature."""

    mean_c: Floats
    exit_c: Floats
    density: Floats
    velocity: Floats
    reynolds: Floats
    friction: Floats
    roughness_ratio: Floats
    alpha_in: Floats
    k: Floats
    converged: Flags

    @property
    def dynamic_pa(self) -> Floats:
        return self.density * self.velocity**2 / 2


@dataclass(frozen=True, slots=True, eq=False)
class Solution:
    given: Chimney
    loads: tuple[Load, ...]
    air_density: float
    connector: DuctState
    stack: DuctState
    """These two are for the draught, in warm weather."""
    cold_stack: DuctState
    lift_pa: Floats
    loss_pa: Floats
    speeding_pa: Floats
    connector_lift_pa: Floats
    connector_loss_pa: Floats
    draught_pa: Floats
    needed_pa: Floats
    least_pa: Floats
    """`needed_pa`, or the air supply where that is more and no fan drives the gas."""
    wall_c: Floats
    dew_point_c: Floats
    least_wall_c: Floats
    converged: Flags
    in_range: Flags

    @property
    def ok(self) -> Flags:
        return self.converged & self.in_range & (self.draught_pa >= self.least_pa) & (self.wall_c >= self.least_wall_c)

    @property
    def rows(self) -> list[dict[str, Any]]:
        """The first bore's figures, load by load."""
        names = ("draught_pa", "needed_pa", "wall_c", "dew_point_c", "ok")
        return [
            {"mass_flow_g_s": load.mass_flow_g_s, "temperature_c": load.temperature_c}
            | {name: getattr(self, name)[0, index].item() for name in names}
            for index, load in enumerate(self.loads)
        ]


def estimated_flow_g_s(fuel: str, co2_percent: float, power_kw: float) -> float:
    return (FUELS[fuel].f_m1 / co2_percent + FUELS[fuel].f_m2) * power_kw


def loads_of(given: Chimney) -> tuple[Load, ...]:
    """Each with its flow, and the estimated lowest load if that was asked for."""
    loads = [
        replace(load, mass_flow_g_s=estimated_flow_g_s(given.fuel, load.co2_percent, given.power_kw or 0))
        if load.mass_flow_g_s is None
        else load
        for load in given.loads
    ]
    if given.estimate_lowest:
        full = full_load(loads)
        loads.append(
            replace(full, mass_flow_g_s=(full.mass_flow_g_s or 0) / 3, temperature_c=full.temperature_c * 2 / 3)
        )
    return tuple(loads)


def full_load(loads: Sequence[Load]) -> Load:
    return max(loads, key=lambda load: load.mass_flow_g_s or 0)


def with_bore(given: Chimney, bore_mm: float) -> Chimney:
    """The walls keep their thickness. A connector as wide as the chimney stays so; any other keeps its own bore."""
    old = given.chimney.bore_mm
    stack = replace(given.chimney, bore_mm=bore_mm, outer_mm=given.chimney.outer_mm + bore_mm - old)
    connector = given.connector
    if connector.bore_mm == old:
        connector = replace(connector, bore_mm=bore_mm, outer_mm=connector.outer_mm + bore_mm - old)
    return replace(given, chimney=stack, connector=connector)


def smallest_bore_mm(standard: Solution) -> int | None:
    """Of a solution for STANDARD_BORES_MM."""
    return next((bore for bore, ok in zip(STANDARD_BORES_MM, standard.ok, strict=True) if ok.all()), None)


@lru_cache(maxsize=512)
def check_chimney(given: Chimney) -> Solution:
    return solve(given, [given.chimney.bore_mm])


@lru_cache(maxsize=512)
def proposed_bore_mm(given: Chimney) -> int | None:
    """The smallest standard bore that passes at every load."""
    return smallest_bore_mm(solve(given, STANDARD_BORES_MM))


def solve(given: Chimney, bores_mm: Sequence[float]) -> Solution:
    """What cannot be worked out is NaN, and has not `converged`."""
    with np.errstate(all="ignore"):
        return _solve(given, np.array(bores_mm, dtype=np.float64)[:, None] / 1000)


def _solve(given: Chimney, bore: Floats) -> Solution:
    loads, fuel, pipe, stack = loads_of(given), FUELS[given.fuel], given.connector, given.chimney
    grams, inlet_c, co2, appliance_pa, supply_pa = np.array(
        [
            (each.mass_flow_g_s, each.temperature_c, each.co2_percent, each.draught_pa, each.air_supply_pa)
            for each in loads
        ]
    ).T
    pipe_bore = bore if pipe.bore_mm == stack.bore_mm else np.full_like(bore, pipe.bore_mm / 1000)
    outdoors, unheated = stack.outdoors_percent / 100, stack.unheated_percent / 100

    warm = _Gas(fuel, grams / 1000, co2, _air_pressure_pa(given.altitude_m, _WARM_C), 0.5)
    first = warm.through(pipe, pipe_bore, inlet_c, _WARM_C, 0)
    second = warm.through(stack, bore, first.exit_c, _WARM_C, outdoors)
    air, safety = warm.pressure_pa / (_R_AIR * (_WARM_C + _KELVIN)), given.safety_factor
    pipe_lift, lift = (_G * duct.rise_m * (air - state.density) for duct, state in ((pipe, first), (stack, second)))
    pipe_loss, loss = (
        safety * (state.friction * duct.length_m / diameter + duct.zeta) * state.dynamic_pa
        for duct, state, diameter in ((pipe, first, pipe_bore), (stack, second, bore))
    )
    change = second.dynamic_pa - first.dynamic_pa
    speeding = np.where(change > 0, safety * change, change)
    draught = lift - loss - speeding - given.wind_pa
    needed = appliance_pa + supply_pa + pipe_loss - pipe_lift

    cold = _Gas(fuel, grams / 1000, co2, _air_pressure_pa(given.altitude_m, _COLD_C), 1.0)
    outlet_c = _COLD_C if given.wet else 0.0
    around_c = outdoors * outlet_c + (1 - outdoors - unheated) * given.room_c
    cold_first = cold.through(pipe, pipe_bore, inlet_c, given.room_c, 0)
    top = cold.through(stack, bore, cold_first.exit_c, around_c, outdoors)
    k_outlet = 1 / (1 / top.alpha_in + stack.wall_m2k_w + bore / (23 * _outer(stack, bore)))
    wall = top.exit_c - k_outlet / top.alpha_in * (top.exit_c - outlet_c)
    water_percent = 100 / (1 + fuel.f_w / co2) + 1.1
    dew = np.broadcast_to(4077.9 / (23.6448 - np.log(cold.pressure_pa * water_percent / 100)) - 236.67, wall.shape)

    states = (first, second, cold_first, top)
    return Solution(
        given, loads, air, first, second, top, lift, loss, speeding, pipe_lift, pipe_loss, draught, needed,
        least_pa=np.where(appliance_pa < 0, needed, np.maximum(needed, supply_pa)),
        wall_c=wall,
        dew_point_c=dew,
        least_wall_c=np.zeros_like(wall) if given.wet else dew,
        converged=np.logical_and.reduce([state.converged for state in states]),
        in_range=np.logical_and.reduce([state.roughness_ratio < MAX_ROUGHNESS_RATIO for state in states]),
    )  # fmt: skip


def _air_pressure_pa(altitude_m: float, air_c: float) -> float:
    return float(97000 * np.exp(-_G * altitude_m / (_R_AIR * (air_c + _KELVIN))))


def _outer(duct: Duct, bore: Floats) -> Floats:
    return bore + (duct.outer_mm - duct.bore_mm) / 1000


@dataclass(frozen=True, slots=True)
class _Gas:
    fuel: Fuel
    kg_s: Floats
    co2: Floats
    pressure_pa: float
    unsteadiness: float
    """S_H: 0.5 for the draught, when the wall has not yet warmed through, and 1 for the temperature."""

    def through(self, duct: Duct, bore: Floats, inlet_c: Floats, around_c: float, outdoors: float) -> DuctState:
        """All properties are taken at the mean temperature, which depends on them, so it is found by iteration."""
        fuel, c, length = self.fuel, self.co2, duct.length_m
        area, gas_constant = np.pi / 4 * bore**2, _R_AIR * (1 + fuel.f_r * c)
        roughness = np.stack([duct.roughness_mm / 1000 / bore, 0 * bore])
        outer_resistance = duct.wall_m2k_w + bore / (_outer(duct, bore) * (8 + 15 * outdoors))
        t = inlet_c + 0 * bore
        for _ in range(MAX_ITERATIONS):
            cp = (1011 + 0.05 * t + 0.0003 * t**2 + (fuel.f0 + fuel.f1 * t + fuel.f2 * t**2) * c) / (1 + fuel.f3 * c)
            conductivity, viscosity = 0.0223 + 0.000065 * t, 15e-6 + 47e-9 * t - 20e-12 * t**2
            density = self.pressure_pa / (gas_constant * (t + _KELVIN))
            velocity = self.kg_s / (density * area)
            reynolds = np.maximum(_MIN_REYNOLDS, density * np.maximum(velocity, 0.5) * bore / viscosity)
            rough, smooth = friction_factor(reynolds, roughness, laminar_below=_MIN_REYNOLDS)
            nusselt = (rough / smooth) ** 0.67 * 0.0214 * (reynolds**0.8 - 100) * (viscosity * cp / conductivity) ** 0.4
            alpha = conductivity * nusselt * (1 + (bore / length) ** 0.67) / bore
            k = 1 / (1 / alpha + self.unsteadiness * outer_resistance)
            cooling = np.pi * bore * k * length / (self.kg_s * cp)
            before, t = t, around_c - (inlet_c - around_c) * np.expm1(-cooling) / cooling
            if (converged := np.abs(t - before) < TOLERANCE_K).all():
                break
        exit_c = around_c + (inlet_c - around_c) * np.exp(-cooling)
        return DuctState(t, exit_c, density, velocity, reynolds, rough, rough / smooth, alpha, k, converged)
