"""Where each correlation stops holding."""

from collections.abc import Container

from apps.engine.calculators import Worksheet
from apps.engine.text import Text

from .advice import FRIEDEL_VISCOSITY_RATIO
from .flow import Flow
from .friction import chisholm_applies

FRIEDEL_LEAST_BORE_M = 0.004

SCATTER = Text(
    "These correlations are empirical: Friedel's misses measurements by about 40 % on average. The spread between "
    "the methods shows the doubt."
)
SMOOTH_ONLY = Text("Lockhart–Martinelli is for smooth pipe, and leaves the roughness out.")
BEYOND_FRIEDEL = Text(
    "Friedel's correlation is for bores from 4 mm, level or upward flow, and a liquid less than 1000 times as viscous "
    "as its gas. This flow lies outside that."
)
BEYOND_CHISHOLM = Text(
    "Chisholm's B method gives no result here: the liquid alone has more friction than the gas alone."
)
DOWNWARD_VOID = Text(
    "In downward flow the gas lags, so there is more void than this and less pressure is regained from the fall."
)


def check_ranges(sheet: Worksheet, flow: Flow, quality: float, advised: str, shown: Container[str]) -> None:
    """A method outside its range puts the whole result there only if it is the advised one."""
    mixed = 0 < quality < 1
    viscous = flow.liquid.viscosity >= FRIEDEL_VISCOSITY_RATIO * flow.gas.viscosity
    for method, outside, message in (
        ("lockhart-martinelli", flow.roughness > 0, SMOOTH_ONLY),
        ("friedel", mixed and (viscous or flow.bore < FRIEDEL_LEAST_BORE_M or flow.rise < 0), BEYOND_FRIEDEL),
        ("chisholm", mixed and not chisholm_applies(flow), BEYOND_CHISHOLM),
    ):
        if outside and method in shown:
            sheet.remark("out-of-range" if method == advised else "note", f"beyond-{method}", message)
    if mixed and flow.rise < 0:
        sheet.remark("warning", "downward-void", DOWNWARD_VOID)
    if mixed:
        sheet.remark("note", "scatter", SCATTER)
