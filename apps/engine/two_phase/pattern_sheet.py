"""The flow pattern of a calculator's own point, its warnings, and the map around it."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from apps.engine.calculators import Axis, Plot, Region, Series, Worksheet
from apps.engine.constants import GRAVITY_M_S2
from apps.engine.hydraulics.friction import Floats
from apps.engine.rounding import Beside
from apps.engine.text import Text

from .boundaries import Classifier, TracedMap
from .flow import Flow
from .friction import MARTINELLI_LAMINAR_BELOW
from .patterns import LATER_SLUG_LEVEL, MAP_TOLERANCE_DEG, Patterns, horizontal, vertical

PATTERNS = {
    "liquid": Text("Liquid only"),
    "gas": Text("Gas only"),
    "stratified-smooth": Text("Stratified"),
    "stratified-wavy": Text("Wavy"),
    "slug": Text("Slug"),
    "churn": Text("Churn"),
    "annular": Text("Annular"),
    "bubbly": Text("Bubbly"),
    "dispersed-bubble": Text("Dispersed bubbles"),
}
THIS_CASE = Text("This case")
GAS_VELOCITY = Text("Superficial gas velocity")
LIQUID_VELOCITY = Text("Superficial liquid velocity")
HORIZONTAL_MAP = Text("Flow pattern map, horizontal (Taitel–Dukler)")
VERTICAL_MAP = Text("Flow pattern map, upward (Taitel–Barnea–Dukler)")

SLUGS = Text(
    "Slug flow: plugs of liquid hammer on bends, valves and supports. Change the bore or the flow to avoid it."
)
CHURNS = Text("Churn flow surges, and in a longer pipe it settles into slug flow, which hammers.")
NEAR_SLUGS = Text(
    "Slug or churn flow lies near these velocities, and a map's borders are not sharp. Allow for hammering."
)
NO_MAP = Text(
    "Neither map covers a pipe that falls by more than 10°, so no flow pattern is given. Slug flow is not ruled out."
)
BETWEEN_MAPS = Text(
    "Neither map covers a slope of {slope}°. The one for vertical pipes was used, so the flow pattern is rough."
)
TOO_NARROW = Text(
    "Below a bore of {least:.2g} mm surface tension shapes this flow, which the maps do not allow for. Slug flow is "
    "not ruled out."
)
LAMINAR_BUBBLES = Text(
    "The map has turbulence disperse the gas, but this flow is laminar (Re = {reynolds:.0f}). Slug flow is not ruled "
    "out."
)

HAMMERING = ("slug", "churn")


def patterns_along(flow: Flow, qualities: Floats, length_m: float) -> Patterns | None:
    """At qualities between 0 and 1. None for a falling pipe, which no map covers."""
    chosen = _map_for(flow, length_m)
    gas_ms, liquid_ms = flow.superficial_velocities(qualities)
    return chosen.classify(gas_ms, liquid_ms) if chosen else None


def add_pattern(sheet: Worksheet, key: str, label: Text, flow: Flow, quality: float, length_m: float) -> str | None:
    pattern: str | None = None
    if quality in (0, 1):
        pattern = "gas" if quality else "liquid"
    elif chosen := _map_for(flow, length_m):
        gas_ms, liquid_ms = flow.superficial_velocities(quality)
        pattern = str(chosen.classify(np.array([gas_ms]), np.array([liquid_ms]))[0])
        _warn_of_hammering(sheet, chosen, pattern, gas_ms, liquid_ms)
        _check_range(sheet, flow, pattern, gas_ms + liquid_ms)
        _draw(sheet, chosen, gas_ms, liquid_ms)
    else:
        sheet.remark("out-of-range", "no-pattern-map", NO_MAP)
    sheet.figure(key, label, pattern, main=True, shown=PATTERNS[pattern] if pattern else None)
    return pattern


@dataclass(frozen=True)
class _Map:
    title: Text
    classify: Classifier
    cautious: Classifier
    """The form of the map that finds the most slug flow."""


def _map_for(flow: Flow, length_m: float) -> _Map | None:
    if flow.inclination_deg < -MAP_TOLERANCE_DEG:
        return None
    if flow.inclination_deg <= MAP_TOLERANCE_DEG:
        return _Map(HORIZONTAL_MAP, partial(horizontal, flow), partial(horizontal, flow, slug_level=LATER_SLUG_LEVEL))
    upward = partial(vertical, flow, length_m=length_m)
    return _Map(VERTICAL_MAP, upward, upward)


def _warn_of_hammering(sheet: Worksheet, chosen: _Map, pattern: str, gas_ms: float, liquid_ms: float) -> None:
    gas, liquid = (shares.ravel() for shares in np.meshgrid([0.7, 1, 1.3], [0.7, 1, 1.3]))
    if pattern == "slug":
        sheet.remark("warning", "slug-flow", SLUGS)
    elif pattern == "churn":
        sheet.remark("warning", "churn-flow", CHURNS)
    elif np.isin(chosen.cautious(gas_ms * gas, liquid_ms * liquid), HAMMERING).any():
        sheet.remark("warning", "near-slug-flow", NEAR_SLUGS)


def _check_range(sheet: Worksheet, flow: Flow, pattern: str, mixture_ms: float) -> None:
    if MAP_TOLERANCE_DEG < flow.inclination_deg < 90 - MAP_TOLERANCE_DEG:
        sheet.remark("out-of-range", "between-pattern-maps", BETWEEN_MAPS.format(slope=flow.inclination_deg))
    least_bore = 2 * math.sqrt(flow.surface_tension / (GRAVITY_M_S2 * flow.density_gap))
    if flow.bore < least_bore:
        least = Beside(1000 * least_bore, 1000 * flow.bore)
        sheet.remark("out-of-range", "narrow-for-maps", TOO_NARROW.format(least=least))
    reynolds = mixture_ms * flow.bore * flow.liquid.density / flow.liquid.viscosity
    if pattern == "dispersed-bubble" and reynolds < MARTINELLI_LAMINAR_BELOW:
        sheet.remark("out-of-range", "laminar-bubbles", LAMINAR_BUBBLES.format(reynolds=reynolds))


def _draw(sheet: Worksheet, chosen: _Map, gas_ms: float, liquid_ms: float) -> None:
    title = chosen.title
    low, high = (min(0.01, gas_ms / 3), min(0.001, liquid_ms / 3)), (max(100, 3 * gas_ms), max(30, 3 * liquid_ms))
    traced = TracedMap(chosen.classify, low, high)
    borders = (Series.of(title, (x for x, _ in line), (y for _, y in line), "boundary") for line in traced.borders())
    sheet.plot(
        Plot(
            title,
            Axis(GAS_VELOCITY, "m/s", log=True, low=low[0], high=high[0]),
            Axis(LIQUID_VELOCITY, "m/s", log=True, low=low[1], high=high[1]),
            (*borders, Series.of(THIS_CASE, [gas_ms], [liquid_ms], "mark")),
            regions=tuple(Region(PATTERNS[name], *centre) for name, centre in traced.centres().items()),
        )
    )
