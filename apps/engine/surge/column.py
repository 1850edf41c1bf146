"""A rigid column of liquid that a pump sets moving from rest: inertia · dv/dt = pump − static − drag · v²."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from apps.engine.hydraulics.friction import Floats

# The velocity only ever nears its steady value, so a start counts as over at this share of it.
SETTLED = 0.99


@dataclass(frozen=True, slots=True)
class Column:
    """In SI units: `inertia` is ρ L, `static` the pressure needed at rest, and `drag` ρ (λ L / D + Σζ) / 2."""

    inertia: float
    static: float
    drag: float

    def needed_pa(self, velocity: Floats) -> Floats:
        return self.static + self.drag * velocity**2


@dataclass(frozen=True, slots=True)
class LinearStart:
    """The closed form for a pump with ΔP = shutoff − slope · v. It needs shutoff > static."""

    column: Column
    shutoff: float
    slope: float

    @property
    def _push(self) -> float:
        return self.shutoff - self.column.static

    @property
    def _root(self) -> float:
        """√(B² + 4AC), before it is made dimensionless."""
        return math.sqrt(self.slope**2 + 4 * self._push * self.column.drag)

    @property
    def steady_ms(self) -> float:
        return 2 * self._push / (self._root + self.slope)

    def pump_pa(self, velocity: Floats) -> Floats:
        return self.shutoff - self.slope * velocity

    def velocity_ms(self, time: Floats) -> Floats:
        """v = 2 P (1 − e) / (R + s + (R − s) e), in m/s at a time t in s from rest.

        P = shutoff − static, s is the slope, R = √(s² + 4 P drag) and e = exp(−R t / inertia).
        """
        left = np.exp(-self._root * time / self.column.inertia)
        return np.asarray(2 * self._push * (1 - left) / (self._root + self.slope + (self._root - self.slope) * left))

    def time_s(self, velocity: float) -> float:
        """To reach a velocity below the steady one."""
        gained = math.log1p(velocity * (self._root - self.slope) / (2 * self._push))
        return self.column.inertia / self._root * (gained - math.log1p(-velocity / self.steady_ms))


@dataclass(frozen=True, slots=True)
class MeasuredStart:
    """The same motion for any pump curve, integrated as t = ∫ inertia / (pump − needed) dv."""

    column: Column
    pump_pa: Callable[[Floats], Floats]
    steady_ms: float

    def velocity_ms(self, time: Floats) -> Floats:
        return np.asarray(np.interp(time, *self._history(self.steady_ms * (1 - 1e-5))))

    def time_s(self, velocity: float) -> float:
        return float(self._history(velocity)[0][-1])

    def _history(self, last_ms: float) -> tuple[Floats, Floats]:
        # Steps that shrink towards the steady velocity, where the acceleration dies away.
        velocity = self.steady_ms - np.geomspace(self.steady_ms, self.steady_ms - last_ms, 2001)
        middle = (velocity[1:] + velocity[:-1]) / 2
        steps = self.column.inertia * np.diff(velocity) / (self.pump_pa(middle) - self.column.needed_pa(middle))
        return np.concatenate([[0.0], np.cumsum(steps)]), velocity
