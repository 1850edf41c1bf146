"""The pressure along the worst path, as plots."""

from itertools import accumulate, groupby

from apps.engine.calculators.plots import Axis, Guide, Plot, Region, Series
from apps.engine.text import Text

from .checks import minimums_mbar
from .network import Hydraulics

TITLE = Text("Pressure along the worst path")
IN_ZONE = Text("Pressure along the worst path, in the zone of {supply} mbar")
DISTANCE = Text("Distance from the meter")
PRESSURE = Text("Pressure")
ALLOWED = Text("Allowed drop: {limit} mbar")
MINIMUM = Text("Minimum at node {node}: {least} mbar")

_MOST_NAMED = 12
_LONGEST_NAME = 12


def pressure_plots(hydraulics: Hydraulics) -> list[Plot]:
    """One for each zone on the way: on a single scale, the step at a regulator would flatten every drop."""
    end = _last_end(hydraulics)
    path = [] if end is None else hydraulics.path_to_end(end)
    lengths = (hydraulics.network.segments[index].length_m for index in path)
    reached = dict(zip(path, accumulate(lengths), strict=True))
    return [_plot(hydraulics, list(rows), reached) for _, rows in groupby(path, hydraulics.zoning.of_segment.item)]


def _last_end(hydraulics: Hydraulics) -> int | None:
    """Where the worst end is a regulator, the path goes on to the worst end after it."""
    end, count = hydraulics.worst_end, len(hydraulics.network.appliances)
    while end is not None and end >= count:
        zone = hydraulics.zones[end - count + 1].zone
        onward = [count + index for index in zone.regulators if hydraulics.zones[index + 1].fed]
        end = hydraulics.worst_of([*zone.appliances, *onward])
    return end


def _plot(hydraulics: Hydraulics, path: list[int], reached: dict[int, float]) -> Plot:
    segments, zone = hydraulics.network.segments, hydraulics.zone_of(path[0])
    supply, last = zone.supply_mbar, segments[path[-1]].to
    x = [reached[path[0]] - segments[path[0]].length_m, *map(reached.__getitem__, path)]
    y = [supply, *(supply - hydraulics.sums.total[path]).clip(0).tolist()]
    levels = []
    if (limit := zone.limits.of("drop-total")) is not None:
        levels.append((supply - limit, ALLOWED.format(limit=limit)))
    ends = hydraulics.zoning.end_segment
    least = max((each for end, each in minimums_mbar(hydraulics.network).items() if ends[end] == path[-1]), default=0)
    # A minimum far below the limit decides nothing, and would flatten the line.
    if least > supply - 2 * zone.limits.total_mbar:
        levels.append((least, MINIMUM.format(node=last[:_LONGEST_NAME], least=least)))
    shown = [*y, *(level for level, _ in levels)]
    room = (max(shown) - min(shown) or 1.0) / 10
    names = [zone.zone.node, *(segments[index].to for index in path)]
    named = _apart(x)
    return Plot(
        IN_ZONE.format(supply=supply) if len(hydraulics.zones) > 1 else TITLE,
        Axis(DISTANCE, "m"),
        Axis(PRESSURE, "mbar", low=max(min(shown) - room, 0), high=max(shown) + room),
        (
            Series.of(PRESSURE, x, y),
            Series.of(Text.same(""), [x[at] for at in named], [y[at] for at in named], "points"),
        ),
        tuple(Guide(label, y=level) for level, label in levels),
        tuple(Region(Text.same(names[at][:_LONGEST_NAME]), x[at], y[at] + room / 2) for at in named),
    )


def _apart(distances: list[float]) -> list[int]:
    """The nodes that are far enough apart to be named, from the last backward."""
    gap, named = (distances[-1] - distances[0]) / _MOST_NAMED, [len(distances) - 1]
    for at in reversed(range(len(distances) - 1)):
        if distances[named[-1]] - distances[at] > gap:
            named.append(at)
    return named
