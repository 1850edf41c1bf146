from statistics import fmean
from typing import Annotated

import numpy as np

from apps.engine.calculators import (
    GIVEN,
    Axis,
    Calculator,
    Column,
    Example,
    Outcome,
    Plot,
    Series,
    Worksheet,
    heading,
    only_when,
)
from apps.engine.calculators.pipe_fields import Density
from apps.engine.constants import ATMOSPHERE_BAR, GRAVITY_M_S2, PA_PER_BAR
from apps.engine.inputs import Record, described, refusal
from apps.engine.rounding import Beside
from apps.engine.surge.pump_curve import FLOW, OPERATING_POINT
from apps.engine.text import Text

from .nozzle import (
    HEAD,
    HOLE_AREA,
    MU,
    SOURCE,
    SUBJECT,
    WATER_KG_M3,
    Coefficient,
    Holes,
    HoleSize,
    Nozzle,
    add_hole_area,
    check_pressure,
)

READINGS = Text("Bench readings")
FITTED = Text("μ fitted to the readings")

METHOD = Text("Discharge through an orifice, Q = μ ω √(2 g H)")
GIVEN_MU = Text("The coefficient μ was given.")
FITTED_MU = Text("No μ was given, so it is the mean over the readings that are possible, {count} of {total}.")
NEEDS_MU = Text("Give μ, or bench readings to fit it to.")
NEEDS_HEAD = Text("Give the head, or the pressures on both sides.")
BACKWARDS = Text("The pressure after the nozzle must be below the one before it.")
IMPOSSIBLE = Text(
    "Reading {row} ({head} m, {flow} m³/h) implies μ = {mu:.3f}. Above 1 is impossible, so it is left out of the fit."
)
ALL_IMPOSSIBLE = Text(
    "Every reading implies μ above 1. Check the holes, the units, and that the head is in the first column."
)
BEYOND_READINGS = Text("The head lies outside the readings, {low} to {high} m, so μ is extrapolated.")
INTO_VACUUM = Text(
    "This holds for water that is colder than its boiling point at the pressure after the nozzle. Hotter water "
    "flashes, and less of it passes."
)

Head = Annotated[float, described(HEAD, "m", ge=0, le=1e4)]
Upstream = Annotated[
    float, described(Text("Pressure before the nozzle, absolute"), "Pa", gt=0, le=1e8), only_when("head_m", None)
]
Downstream = Annotated[
    float,
    described(Text("Pressure after the nozzle, absolute"), "Pa", ge=0),
    only_when("upstream_pa", GIVEN, needed=True),
]


class Reading(Record, frozen=True):
    head_m: Annotated[float, described(HEAD, "m", gt=0, le=1e4)]
    flow_m3h: Annotated[float, described(FLOW, "m³/h", gt=0, le=1e6)]


class NozzleInput(Record, frozen=True):
    holes: Holes
    hole_mm: HoleSize
    mu: Coefficient | None = None
    head_m: Annotated[Head, heading(Text("Head, or pressures"))] | None = None
    upstream_pa: Upstream | None = None
    downstream_pa: Downstream | None = None
    density_kg_m3: Density = WATER_KG_M3
    readings: Annotated[tuple[Reading, ...], described(READINGS, max_length=200)] = ()


def solve(given: NozzleInput) -> Outcome:
    sheet = Worksheet()
    ideal = Nozzle(given.holes, given.hole_mm)
    add_hole_area(sheet, ideal)
    head = _head(sheet, given)
    implied = {row: each.flow_m3h / float(ideal.flow_m3h(each.head_m)) for row, each in enumerate(given.readings)}
    fitted = _fit(sheet, given, implied) if implied else None
    if (mu := given.mu or fitted) is None:
        raise refusal("missing", NEEDS_MU, "mu")
    nozzle, flow = Nozzle(given.holes, given.hole_mm, mu), None
    if head is not None:
        sheet.let({"μ": mu, "H": head})
        flow = sheet.step(FLOW, "Q = 3600 · μ · ω · √(2 · 9.81 · H)", float(nozzle.flow_m3h(head)), "m³/h")
        check_pressure(sheet, head, given.density_kg_m3)
        heads = [each.head_m for each in given.readings]
        if not given.mu and not min(heads) <= head <= max(heads):
            sheet.remark("warning", "beyond-readings", BEYOND_READINGS.format(low=min(heads), high=max(heads)))
    sheet.figure("flow_m3h", FLOW, flow, "m³/h", main=flow is not None)
    sheet.figure("head_m", HEAD, head, "m", main=head is not None)
    sheet.figure("mu", MU, mu, main=True)
    sheet.figure("area_mm2", HOLE_AREA, nozzle.area_m2 * 1e6, "mm²")
    sheet.plot(_plot(given, nozzle, head, implied, fitted))
    possible = sum(each <= 1 for each in implied.values())
    return sheet.outcome(METHOD, GIVEN_MU if given.mu else FITTED_MU.format(count=possible, total=len(implied)))


def _head(sheet: Worksheet, given: NozzleInput) -> float | None:
    """None when there are only readings to fit."""
    if given.upstream_pa is None or given.downstream_pa is None:
        if given.head_m is None and not given.readings:
            raise refusal("missing", NEEDS_HEAD, "head_m")
        return given.head_m
    if given.downstream_pa >= given.upstream_pa:
        raise refusal("backwards", BACKWARDS, "downstream_pa")
    if given.downstream_pa < 0.9 * ATMOSPHERE_BAR * PA_PER_BAR:
        sheet.remark("note", "into-vacuum", INTO_VACUUM)
    sheet.let({"p₁": given.upstream_pa, "p₂": given.downstream_pa, "ρ": given.density_kg_m3})
    head = (given.upstream_pa - given.downstream_pa) / (given.density_kg_m3 * GRAVITY_M_S2)
    return sheet.step(HEAD, "H = (p₁ − p₂) / (ρ · 9.81)", head, "m")


def _fit(sheet: Worksheet, given: NozzleInput, implied: dict[int, float]) -> float:
    possible = [mu for mu in implied.values() if mu <= 1]
    if not possible:
        raise refusal("impossible-readings", ALL_IMPOSSIBLE, "readings")
    for row, reading in enumerate(given.readings):
        if implied[row] > 1:
            facts = {"row": row + 1, "head": reading.head_m, "flow": reading.flow_m3h, "mu": Beside(implied[row], 1)}
            sheet.remark("warning", "impossible-reading", IMPOSSIBLE.format(**facts))
    fitted = sheet.step(FITTED, "μ_fit", fmean(possible))
    sheet.figure("fitted_mu", FITTED, fitted)
    sheet.figure("mean_mu", Text("Mean μ of all readings"), fmean(implied.values()))
    sheet.table(
        "readings",
        READINGS,
        (
            Column("head_m", HEAD, "m"),
            Column("flow_m3h", FLOW, "m³/h"),
            Column("mu", MU),
            Column("possible", Text("Possible")),
        ),
        ((each.head_m, each.flow_m3h, implied[row], implied[row] <= 1) for row, each in enumerate(given.readings)),
    )
    return fitted


def _plot(
    given: NozzleInput, nozzle: Nozzle, head: float | None, implied: dict[int, float], fitted: float | None
) -> Plot:
    heads = 1.15 * (max([head or 0, *(each.head_m for each in given.readings)]) or 1) * np.linspace(0, 1, 50) ** 2

    def curve(label: Text, mu: float) -> Series:
        flows = Nozzle(given.holes, given.hole_mm, mu).flow_m3h(heads)
        return Series.of(label.format(mu=mu), heads, flows, "line" if mu == nozzle.mu else "dashed")

    series = [curve(Text.same("μ = {mu:.3f}"), given.mu)] if given.mu else []
    if fitted:
        series.append(curve(Text("Fit, μ = {mu:.3f}"), fitted))
        series.append(curve(Text("Limit, μ = 1"), 1))
    for label, wanted in ((READINGS, True), (Text("Impossible readings"), False)):
        if points := [given.readings[row] for row, mu in implied.items() if (mu <= 1) == wanted]:
            series.append(Series.of(label, (p.head_m for p in points), (p.flow_m3h for p in points), "points"))
    if head is not None:
        series.append(Series.of(OPERATING_POINT, [head], nozzle.flow_m3h([head]), "mark"))
    title = Text("Flow against head")
    return Plot(title, Axis(HEAD, "m", low=0), Axis(FLOW, "m³/h", low=0), tuple(series))


def _bench(*pairs: tuple[float, float]) -> list[dict[str, float]]:
    return [{"head_m": head, "flow_m3h": flow} for head, flow in pairs]


CALCULATOR = Calculator(
    name="nozzle",
    title=Text("Spray nozzle"),
    summary=Text("A nozzle's flow from its head, and its discharge coefficient from bench readings."),
    subject=SUBJECT,
    order=40,
    inputs=NozzleInput,
    solve=solve,
    examples=(
        Example(
            Text("Bench readings, 2 × 15 mm"),
            {
                "holes": 2,
                "hole_mm": 15,
                "head_m": 1.2,
                "readings": _bench((0.15, 2), (0.3, 3.13), (0.5, 3.43), (0.7, 4), (1, 5.33), (1.3, 6), (1.48, 6.47)),
            },
        ),
        Example(
            Text("Bench readings, 2 × 13 mm"),
            {
                "holes": 2,
                "hole_mm": 13,
                "readings": _bench((0.5, 2.7), (1, 4), (1.5, 4.5), (2, 5.14), (2.5, 5.76), (3.2, 6.55)),
            },
        ),
        Example(
            Text("Into a condenser's vacuum"),
            {"holes": 2, "hole_mm": 13, "mu": 0.85, "upstream_pa": 62_847, "downstream_pa": 9807, "density_kg_m3": 996},
        ),
    ),
    sources=(SOURCE,),
)
