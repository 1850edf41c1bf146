"""The columns that the regulation's Sheet 1 has beyond a study's own, and the engineer's figures in them."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from apps.engine import Result
from apps.engine.text import Text

from ..columns import Column

TOLERANCE = 0.03
"""Printed tables of friction are read to about this share."""

DIFFERS = Text("Segment {segment}, {label}: the sheet has {theirs:.4g} {unit}, and Aerio {ours:.4g}.")


def _number(key: str, label: Text, unit: str, *aliases: str) -> Column:
    return Column(key, label, unit, "number", aliases=aliases)


SEGMENT = Column(
    "segment", Text("Segment"), aliases=("section", "τμήμα αγωγού", "τμήμα δικτύου", "από-προς", "from-to")
)
NOMINAL = Column("dn", Text("Nominal size"), aliases=("DN", "nominal diameter", "ονομ. διάμετρος", "διάμετρος DN"))
SUM_ZETA = _number(
    "sum_zeta", Text("Loss coefficients"), "", "Σζ", "sum of ζ", "άθροισμα ζ", "συντελεστές αντίστασης Σζ"
)
LOAD = _number("load_m3h", Text("Sum of connection values"), "m³/h", "ΣV", "ΣVΣ", "σύνολο τιμών σύνδεσης")
FACTOR = _number("factor", Text("Simultaneity factor"), "", "f", "fΤΣ")
OWN_FLOW = _number("own_flow", Text("Peak flow"), "m³/h", "Q", "VA", "segment flow", "παροχή τμήματος")
OWN_FITTINGS = _number("own_fittings", Text("Local losses"), "mbar", "ΔpZ", "ΔpΤ", "Z")
OWN_DROP = _number("own_dp", Text("Segment's drop"), "mbar", "Δp", "Δpολ", "ΔpΤΑ", "πτώση πίεσης", "pressure drop")

COMPARED = {
    OWN_FLOW: "flow_m3h",
    _number("own_velocity", Text("Velocity"), "m/s", "u", "ταχύτητα ροής"): "velocity_ms",
    _number("own_gradient", Text("Friction per metre"), "mbar/m", "R"): "gradient_mbar_m",
    _number("own_friction", Text("Friction"), "mbar", "R·L", "RL", "R×L", "l·R"): "dp_friction_mbar",
    SUM_ZETA: "zeta",
    OWN_FITTINGS: "dp_fittings_mbar",
    _number("own_rise", Text("Buoyancy"), "mbar", "ΔpH"): "dp_rise_mbar",
    OWN_DROP: "dp_mbar",
}
"""The engineer's own results, with the field of Aerio's that each stands beside."""

PASSED_OVER = (
    _number("own_sum", Text("Running sum and limit"), "mbar", "ΣΔp", "έλεγχος Δp"),
    _number("own_product", Text.same("3 × 4"), "m³/h", "3x4", "ΣV·f"),
    _number("own_limit", Text("Limit of (17)"), "mbar", "limit", "όριο"),
    Column("own_check", Text("Check"), aliases=("verdict", "αποτέλεσμα")),
    Column("own_number", Text("No.")),
    Column("own_worst", Text("Worst path ends at")),
    _number("own_volume", Text("Volume of the pipes"), "m³"),
)
"""Results that say nothing of the pipes."""

COLUMNS = (SEGMENT, NOMINAL, LOAD, FACTOR, *COMPARED, *PASSED_OVER)


@dataclass(frozen=True, slots=True)
class OwnFigure:
    network: str
    to: str
    column: Column
    value: float


@dataclass(frozen=True, slots=True)
class Comparison:
    network: str
    segment: str
    column: Column
    theirs: float
    ours: float

    @property
    def figure(self) -> str:
        return COMPARED[self.column]

    @property
    def differs(self) -> bool:
        """By more than the sheet's own rounding and TOLERANCE allow."""
        decimals = -int(Decimal(repr(self.theirs)).as_tuple().exponent)
        return abs(self.theirs - self.ours) > max(TOLERANCE * abs(self.ours), 0.5 * 10.0 ** -max(decimals, 2))

    @property
    def words(self) -> Text:
        figures = {"theirs": self.theirs, "ours": self.ours, "unit": self.column.unit}
        return DIFFERS.format(segment=self.segment, label=self.column.label, **figures)


def compare(figures: tuple[OwnFigure, ...], result: Result) -> Iterator[Comparison]:
    rows = {(each.name, row.to): row for each in result.networks for row in each.segments} if figures else {}
    for figure in figures:
        if row := rows.get((figure.network, figure.to)):
            ours = getattr(row, COMPARED[figure.column])
            yield Comparison(figure.network, f"{row.from_}-{row.to}", figure.column, figure.value, ours)
