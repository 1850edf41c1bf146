"""A level pipe, closed at its far end, with like nozzles evenly along it."""

import math
from dataclasses import dataclass

import numpy as np

from apps.engine.calculators.pipe_fields import COLEBROOK_CONSTANT, section_m2
from apps.engine.constants import GRAVITY_M_S2
from apps.engine.hydraulics.friction import Floats, friction_factor
from apps.engine.inputs import refusal
from apps.engine.text import Text

from .nozzle import Nozzle

_FIRST_FACTOR = 0.03
_MOST_ROUNDS = 60
_UNDAMPED_ROUNDS = 12
_CONVERGED = 1e-8
# A stretch of pipe right at Re 2320 can flip between the two friction laws for ever. Its effect is this small.
_CLOSE_ENOUGH = 2e-3
_MOST_HEAD_RATIO = 1e12

DRAWS_AIR = Text(
    "The holes are so large for this pipe that the first nozzles would have no head, and draw air. Use a wider pipe, "
    "or fewer nozzles on it."
)
RUNS_DRY = Text("Friction leaves next to no water for the far nozzles. Use a wider or a shorter pipe.")


@dataclass(frozen=True, slots=True)
class Spray:
    """From the inlet on: each nozzle's flow and head, and the velocity in the pipe that leads up to it."""

    inlet_head_m: float
    flows_m3h: Floats
    heads_m: Floats
    velocities_ms: Floats

    @property
    def flow_m3h(self) -> float:
        return float(self.flows_m3h.sum())

    @property
    def evenness(self) -> float:
        return float(self.flows_m3h.min() / self.flows_m3h.max())


@dataclass(frozen=True, slots=True)
class Manifold:
    """The first nozzle is one spacing from the inlet. `recovery` is 1 when slowing down follows Bernoulli."""

    nozzle: Nozzle
    count: int
    bore_mm: float
    spacing_m: float
    roughness_mm: float
    viscosity_m2_s: float
    recovery: float = 1.0

    @property
    def area_ratio(self) -> float:
        return self.count * self.nozzle.area_m2 / section_m2(self.bore_mm)

    def at_head(self, inlet_head_m: float) -> Spray:
        return self._solve(inlet_head_m, None)

    def at_flow(self, flow_m3h: float) -> Spray:
        return self._solve(None, flow_m3h / 3600 / section_m2(self.bore_mm))

    def _solve(self, inlet_head_m: float | None, inlet_ms: float | None) -> Spray:
        """With the friction factors held, every head goes as the flow squared, so one march can be scaled to fit.

        Only those factors need rounds, usually five or so, whatever the number of nozzles.
        """
        bore = self.bore_mm / 1000
        factors, previous, change = np.full(self.count, _FIRST_FACTOR), np.zeros(self.count), math.inf
        for number in range(_MOST_ROUNDS):
            head, heads, velocities = self._march(factors * self.spacing_m / bore)
            scale = inlet_ms / float(velocities[0]) if inlet_ms else math.sqrt((inlet_head_m or 0) / head)
            velocities *= scale
            change, previous = float(np.max(np.abs(previous / velocities - 1))), velocities
            if change < _CONVERGED:
                break
            reynolds = velocities * bore / self.viscosity_m2_s
            found = friction_factor(reynolds, self.roughness_mm / self.bore_mm, constant=COLEBROOK_CONSTANT)
            factors = found if number < _UNDAMPED_ROUNDS else (factors + found) / 2
        if not change < _CLOSE_ENOUGH:
            raise refusal("runs-dry", RUNS_DRY, "bore_mm")
        heads *= scale**2
        return Spray(head * scale**2, self.nozzle.flow_m3h(heads), heads, velocities)

    def _march(self, resistances: Floats) -> tuple[float, Floats, Floats]:
        """From the closed end, at a head of 1 m, back to the inlet.

        A nozzle takes the velocity u from the pipe, and is driven by the mean of the heads on its two sides:
        u² = r² (2 g h − k (2 v u + u²) / 2), with h and v after it, r = μ ω / ω_pipe and k the recovery.
        """
        two_g, recovery = 2 * GRAVITY_M_S2, self.recovery
        opening = (self.nozzle.mu * self.area_ratio / self.count) ** 2
        square, linear = 1 + recovery * opening / 2, recovery * opening
        head, velocity = 1.0, 0.0
        heads, velocities = [], []
        for resistance in reversed(resistances.tolist()):
            drive, drag = two_g * opening * head, linear * velocity
            taken = 2 * drive / (drag + math.sqrt(drag * drag + 4 * square * drive))
            regained = recovery * taken * (2 * velocity + taken) / two_g
            velocity += taken
            heads.append(head - regained / 2)
            velocities.append(velocity)
            head += resistance * velocity * velocity / two_g - regained
            if head <= 0:
                raise refusal("draws-air", DRAWS_AIR, "bore_mm")
            if head > _MOST_HEAD_RATIO:
                raise refusal("runs-dry", RUNS_DRY, "bore_mm")
        return head, np.array(heads[::-1]), np.array(velocities[::-1])
