"""A pump's measured curve: straight lines between its points, and nothing beyond the last."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from apps.engine.hydraulics.friction import Floats
from apps.engine.inputs import Record, described, refusal
from apps.engine.text import Text

FLOW = Text("Flow")
HEAD = Text("Head", context="surge")
PUMP = Text("Pump")
SYSTEM = Text("System")
OPERATING_POINT = Text("Operating point")
CROSSING = Text("The pump's curve and the system's")

REPEATED_FLOW = Text("The flow {flow} m³/h is on the curve twice.")
NO_SHUTOFF = Text("The curve needs at least two points, and one of them is the head at zero flow.")
ENDS_EARLY = Text(
    "The curve ends at {flow} m³/h, where the pump still gives {head} m and the system needs only {needed:.3g} m. "
    "Add points at higher flows, or throttle the pump."
)
CANNOT_LIFT = Text(
    "The pump cannot start the flow: at shut-off it gives {head:.4g} m, and the lift and back pressure need "
    "{needed:.4g} m."
)


class CurvePoint(Record, frozen=True):
    flow_m3h: Annotated[float, described(FLOW, "m³/h", ge=0, le=1e6)]
    head_m: Annotated[float, described(HEAD, "m", ge=0, le=1e4)]


CurvePoints = Annotated[
    tuple[CurvePoint, ...],
    described(Text("Pump curve"), help=Text("From zero flow to beyond the operating point."), max_length=200),
]


@dataclass(frozen=True, slots=True)
class PumpCurve:
    flows_m3h: tuple[float, ...]
    heads_m: tuple[float, ...]

    @staticmethod
    def through(points: Sequence[CurvePoint]) -> "PumpCurve":
        """The points may come in any order. Faults are placed at the field `pump_curve`."""
        order = sorted(range(len(points)), key=lambda row: points[row].flow_m3h)
        for before, row in pairwise(order):
            if points[before].flow_m3h == points[row].flow_m3h:
                cause = REPEATED_FLOW.format(flow=points[row].flow_m3h)
                raise refusal("repeated-flow", cause, "pump_curve", row, "flow_m3h")
        if len(points) < 2 or points[order[0]].flow_m3h:
            raise refusal("no-shutoff", NO_SHUTOFF, "pump_curve")
        return PumpCurve(tuple(points[row].flow_m3h for row in order), tuple(points[row].head_m for row in order))

    def head_m(self, flow_m3h: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(flow_m3h, dtype=np.float64), self.flows_m3h, self.heads_m))

    def operating_flow_m3h(self, system_head_m: Callable[[float], float]) -> float:
        """The first crossing, which is the one that a start from rest reaches.

        A system's curve bends upward, so it cannot cross a straight piece and come back between two points.
        """
        from scipy.optimize import brentq

        def surplus(flow: float) -> float:
            return float(self.head_m(flow)) - system_head_m(flow)

        if surplus(0) <= 0:
            raise refusal(
                "cannot-lift", CANNOT_LIFT.format(head=self.heads_m[0], needed=system_head_m(0)), "pump_curve"
            )
        for low, high in pairwise(self.flows_m3h):
            if surplus(high) <= 0:
                return float(brentq(surplus, low, high, xtol=1e-14, rtol=1e-12, disp=False))
        flow, head = self.flows_m3h[-1], self.heads_m[-1]
        raise refusal("curve-ends", ENDS_EARLY.format(flow=flow, head=head, needed=system_head_m(flow)), "pump_curve")
