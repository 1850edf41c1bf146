"""The plot of cost against the allowed drop, and the points that an engineer can pick from it."""

from dataclasses import dataclass

from apps.drawing.plot import plot_positions
from apps.engine.calculators.plots import Axis, Plot, Series, Style
from apps.engine.text import Language, Text

from .models import Proposal

TITLE = Text("Least cost against the allowed drop")
ALLOWED = Text("Allowed drop", context="sizing")
SHARE = Text("Allowed drop, as a share of each limit")
COST = Text("Cost")
CHEAPEST = Text("Cheapest sizing")
THIS = Text("This proposal")


@dataclass(frozen=True)
class Point:
    margin_percent: float
    allowed: float
    cost: float
    extra: float
    """Over the cost of the proposal itself."""
    proposed: bool


@dataclass(frozen=True)
class Spot:
    """Where the plot draws a point."""

    point: Point
    x: int
    y: int


@dataclass(frozen=True)
class Curve:
    axis: Axis
    points: list[Point]

    def plot(self) -> Plot:
        series = [_series(CHEAPEST, self.points, "points")]
        if proposed := [point for point in self.points if point.proposed]:
            series.append(_series(THIS, proposed, "mark"))
        return Plot(TITLE, self.axis, Axis(COST, "€"), tuple(series))

    def spots(self, language: Language) -> list[Spot]:
        """The points that can be picked, from left to right."""
        places = zip(self.points, plot_positions(self.plot(), language)[0], strict=True)
        return [Spot(point, round(x), round(y)) for point, (x, y) in places if not point.proposed][::-1]


def curve_of(proposal: Proposal) -> Curve | None:
    outcome = proposal.outcome
    if len(proposal.curve) < 2:
        return None
    sized = [network for network in outcome["networks"] if network["ok"]]
    limits = {network["limit_mbar"] for network in sized}
    is_single = len(limits) == 1 and all(network.get("zones", 1) == 1 for network in sized)
    axis, whole = (Axis(ALLOWED, "mbar"), limits.pop()) if is_single else (Axis(SHARE, "%"), 100)
    costs = ((point["margin_percent"], point["cost"]) for point in proposal.curve)
    return Curve(
        axis,
        [
            Point(margin, whole * (1 - margin / 100), cost, cost - outcome["cost"], margin == outcome["margin_percent"])
            for margin, cost in costs
        ],
    )


def _series(label: Text, points: list[Point], style: Style) -> Series:
    return Series.of(label, (point.allowed for point in points), (point.cost for point in points), style)
