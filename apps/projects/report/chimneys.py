"""Each chimney's data and working, and the formulas by which a reader can redo it."""

from collections.abc import Iterator

from apps.engine import Result
from apps.engine.flues import chimney_calculator as words
from apps.engine.flues.chimney import FUELS, Solution, check_chimney
from apps.engine.flues.doubts import passes_only_if_favourable
from apps.engine.hydraulics.friction import Floats
from apps.engine.inputs.records import description_of
from apps.engine.installation.flues import chimney_of
from apps.engine.study.chimney import Chimney, Load, Stack
from apps.engine.text import Text

from .blocks import Block, Cell, Column, Formula, Heading, Paragraph, Row, Table, Words, joined, number
from .naming import state_cell, tags
from .record_words import facts_in_words, value_in_words

DUCTS = (words.CONNECTOR, Text("Chimney"))
FACTS = ("altitude_m", "room_c", "wind_pa", "safety_factor", "wet", "rated_wet", "rated_pa")
CHIMNEY = Text("The chimney of {where}, by EN 13384-1 (second hand). {facts}.")
AT_NODE = Text("node {node} of network {tags}")
IN_WARM_WEATHER, IN_COLD_WEATHER = Text("Draught, with the air at 15 °C"), Text("Temperature, in cold weather")

METHOD = Text(
    "The connector (1) and then the chimney (2) are each solved for the mean temperature t of the flue gas, at which "
    "its properties are taken. m is its flow, c its CO₂ in %, z the altitude, S the safety factor, and x the share "
    "of the duct that is outdoors. T is in K, t in °C, and the rest is SI."
)
OF_THE_FUEL = (
    "R = 288·(1 + {f_r}·c)          h = 100 / (1 + {f_w} / c) + {water}",
    "cp = [1011 + {a}·t + {b}·t² + ({f0} + {f1}·t − {f2:.0f}·10⁻⁶·t²)·c] / (1 + {f3}·c)",
)
USUAL_FLOW = Text("An appliance of P kW gives about m = ({f_m1} / c + {f_m2})·P g/s.")
FORMULAS = (
    "λ = 0.0223 + 0.000065·t          μ = (15 + 0.047·t − 0.00002·t²)·10⁻⁶          Pr = μ·cp / λ",
    "p = 97000·exp[−9.81·z / (288·Ta)]          ρa = p / (288·Ta)          ρ = p / (R·T)          w = m / (ρ·π·D²/4)",
    "Re = max[2300; ρ·max(w; 0.5)·D / μ]          Nu = (ψ / ψ₀)^0.67·0.0214·(Re^0.8 − 100)·Pr^0.4·[1 + (D / L)^0.67]",
    "α = λ·Nu / D          1/k = 1/α + SH·[Rw + D / (Do·(8 + 15·x))]          K = π·D·k·L / (m·cp)",
    "t = tu + (tin − tu)·[1 − exp(−K)] / K          tout = tu + (tin − tu)·exp(−K)          q = ρ·w² / 2",
    "PH = 9.81·H·(ρa − ρ)          PR = S·(ψ·L / D + Σζ)·q          PG = max[S·(q₂ − q₁); q₂ − q₁]",
    "tw = tout − (tout − te) / [1 + α·(Rw + D / (23·Do))]          td = 4077.9 / [23.6448 − ln(p·h / 100)] − 236.67",
)
CONDITIONS = Text(
    "ψ is Colebrook's friction factor, and ψ₀ that of a smooth wall; Do is the outer diameter, and Rw the wall's "
    "thermal resistance. For the draught, the air (Ta) and the surroundings (tu) are at 15 °C, and SH = 0.5. The "
    "chimney draws PH₂ − PR₂ − PG, less the wind; it needs the appliance's draught and that of the air supply, plus "
    "PR₁ − PH₁. For the wall (tw) and the dew point (td), the air is at −15 °C and SH = 1; the air at the outlet "
    "(te) and the outdoor share are at 0 °C (−15 °C if the chimney is wet), unheated spaces at 0 °C, and the rest "
    "at the room's temperature."
)


def chimneys_in(result: Result) -> dict[Chimney, list[Words]]:
    found: dict[Chimney, list[Words]] = {}
    for position, network in enumerate(result.study.networks):
        for each in network.appliances:
            if chimney := chimney_of(each):
                found.setdefault(chimney, []).append(AT_NODE.format(node=each.node, tags=tags([position])))
    return found


def chimney_blocks(result: Result) -> Iterator[Block]:
    for chimney, places in chimneys_in(result).items():
        yield Paragraph(CHIMNEY.format(where=joined(places), facts=facts_in_words(chimney, FACTS)))
        ducts = (chimney.connector, chimney.chimney)
        rows: list[Row] = [
            [
                description_of(Stack, name).label,
                *(value_in_words(duct, name) if hasattr(duct, name) else "–" for duct in ducts),
            ]
            for name in Stack.__struct_fields__
        ]
        yield Table([Column("", 40), *(Column(name, 20, "num") for name in DUCTS)], rows)
        if (solution := check_chimney(chimney)).converged.all():
            loads = (Column(str(at + 1), 20, "num") for at in range(len(solution.loads)))
            yield Table([Column(Text("Loads"), 40), *loads], list(_working(solution)))


def chimney_method(result: Result) -> Iterator[Block]:
    if fuels := dict.fromkeys(FUELS[each.fuel] for each in chimneys_in(result)):
        yield Heading(DUCTS[1])
        yield Paragraph(METHOD)
        for fuel in fuels:
            values = fuel._asdict() | {"f2": -fuel.f2 * 1e6, "water": 1.1, "a": 0.05, "b": 0.0003}
            yield from (Formula(Text.same(each).format(**values)) for each in OF_THE_FUEL)
        yield from (Formula(Text(each.replace(";", ","), each.replace(".", ","))) for each in FORMULAS)
        yield Paragraph(joined([CONDITIONS, *(USUAL_FLOW.format(**fuel._asdict()) for fuel in fuels)], " "))


def _working(solution: Solution) -> Iterator[Row]:
    def row(label: Words, symbol: str, values: Floats, unit: str, decimals: int = 2) -> Row:
        figures = (joined([number(each, decimals), unit], "\u00a0") for each in values[0].tolist())
        return [joined([label, symbol], " "), *figures]

    span = len(solution.loads) + 1
    for name in ("mass_flow_g_s", "temperature_c", "co2_percent", "draught_pa", "air_supply_pa"):
        yield [description_of(Load, name).label, *(value_in_words(load, name) for load in solution.loads)]
    yield [Cell(IN_WARM_WEATHER, "group", span=span)]
    for duct, at, state, lift, loss in (
        (DUCTS[0], "₁", solution.connector, solution.connector_lift_pa, solution.connector_loss_pa),
        (DUCTS[1], "₂", solution.stack, solution.lift_pa, solution.loss_pa),
    ):
        for label, symbol, values, unit, decimals in (
            (Text("mean temperature"), "t", state.mean_c, "°C", 1),
            (Text("density"), "ρ", state.density, "kg/m³", 4),
            (Text("velocity"), "w", state.velocity, "m/s", 3),
            (Text("friction factor"), "ψ", state.friction, "", 4),
            (Text("lift", context="chimney"), "PH", lift, "Pa", 2),
            (Text("loss", context="chimney"), "PR", loss, "Pa", 2),
        ):
            yield row(joined([duct, label], ": "), symbol + at, values, unit, decimals)
    yield row(Text("Loss by the change of speed"), "PG", solution.speeding_pa, "Pa")
    yield row(words.DRAUGHT, "", solution.draught_pa, "Pa")
    yield row(words.NEEDED, "", solution.needed_pa, "Pa")
    yield [Cell(IN_COLD_WEATHER, "group", span=span)]
    yield row(Text("Flue gas at the outlet, in cold weather"), "tout", solution.cold_stack.exit_c, "°C", 1)
    yield row(Text("Inner heat transfer coefficient"), "α", solution.cold_stack.alpha_in, "W/m²K")
    yield row(words.WALL, "tw", solution.wall_c, "°C", 1)
    yield row(words.DEW_POINT, "td", solution.dew_point_c, "°C", 1)
    met = "open" if passes_only_if_favourable(solution) else "pass"
    yield [Text("Outcome"), *(state_cell(met if ok else "error") for ok in solution.ok[0])]
