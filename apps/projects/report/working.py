"""Each segment's working, and each path as a sum: with Sheet 1 and the method, enough to redo any figure."""

from collections.abc import Iterator

from apps.engine import Study
from apps.engine.hydraulics.friction import LAMINAR_BELOW
from apps.engine.hydraulics.network import section_of
from apps.engine.results import NetworkResult
from apps.engine.text import Text

from .blocks import Block, Cell, Column, Heading, Paragraph, Row, Table, Words, joined, number
from .summary import against_limit

MOST_TERMS = 12
LAMINAR, TURBULENT = Text("laminar", context="working"), Text("turbulent", context="working")
COLUMNS = (
    Column("d", 6, "num", "mm"),
    Column("u", 6, "num", "m/s"),
    Column("Re", 7, "num"),
    Column(Text("Flow", context="working"), 9, "mid"),
    Column("k/d", 8.5, "num"),
    Column("λ", 7.5, "num"),
    Column("pd", 8, "num", "mbar"),
    Column("λ·(L/d)·pd", 10, "num", "mbar"),
    Column("Σζ·pd", 8, "num", "mbar"),
    Column("ΔpH", 8, "num", "mbar"),
)
DEVICES, TOTAL = Column(Text("Devices"), 9, "num", "mbar"), Column("Δp", 8, "num", "mbar")
PATH_COLUMNS = (
    Column(Text("Path", context="working"), 22),
    Column(Text("Sum of its segments' drops"), 62, "", "mbar"),
    Column(Text("Drop and limit"), 16, "num", "mbar"),
)
SO_FAR = Text("A figure in brackets is the sum of the segments before that node.")


def working(study: Study, result: NetworkResult) -> Iterator[Block]:
    devices = any(each.dp_devices_mbar for each in result.segments)
    rows: list[Row] = []
    for index, (segment, each) in enumerate(zip(result.network.segments, result.segments, strict=True)):
        *_, roughness_mm = section_of(segment, study.rules_in_force, study.pipe_roughness_mm)
        medium = result.hydraulics.zone_of(index).medium
        dynamic_mbar = medium.compression * medium.density_kg_m3 * each.velocity_ms**2 / 200
        parts = [each.dp_friction_mbar, each.dp_fittings_mbar, each.dp_rise_mbar]
        parts += [each.dp_devices_mbar] if devices else []
        regime: Words = "–" if not each.reynolds else LAMINAR if each.reynolds < LAMINAR_BELOW else TURBULENT
        rows.append(
            [
                segment.name,
                number(round(each.bore_mm, 3)),
                number(each.velocity_ms, 3),
                number(each.reynolds, 0, LAMINAR_BELOW),
                regime,
                number(roughness_mm / each.bore_mm, 6),
                number(each.friction_factor, 5),
                number(dynamic_mbar, 5),
                *(number(part, 4) for part in (*parts, each.dp_mbar)),
            ]
        )
    longest = max(len(segment.name) for segment in result.network.segments)
    first = Column(Text("Segment"), min(max(7, longest), 16))
    yield Heading(Text("Each segment's working"))
    yield Table([first, *COLUMNS, *([DEVICES] if devices else []), TOTAL], rows, "sheet")
    yield from _paths(result)


def _paths(result: NetworkResult) -> Iterator[Block]:
    """To each appliance and regulator, from the start of its zone. A long path begins with the sum so far."""
    network, hydraulics = result.network, result.hydraulics
    places = [("appliances", at) for at in range(len(network.appliances))]
    places += [("regulators", at) for at in range(len(network.regulators))]
    rows: dict[int, Row] = {}
    shortened = False
    for end, place in enumerate(places):
        last = int(hydraulics.zoning.end_segment[end])
        if last in rows or not (path := result.path_to(place)):
            continue
        shown = path[-MOST_TERMS:]
        nodes = [network.segments[shown[0]].from_, *(network.segments[at].to for at in shown)]
        terms = [_term(result.segments[at].dp_mbar, first=at == path[0]) for at in shown]
        if shown != path:
            before, shortened = result.segments[path[-MOST_TERMS - 1]].dp_from_meter_mbar, True
            nodes, terms = ["…", *nodes], [joined(["[", number(before, 4), "]"], ""), *terms]
        total, limit = result.segments[last].dp_from_meter_mbar, hydraulics.zone_at(end).limits.of("drop-total")
        path_cell = Cell(" – ".join(nodes), "strong" if end == hydraulics.worst_end else "")
        rows[last] = [path_cell, joined(terms, " "), against_limit(total, limit, 3)]
    if rows:
        yield Table(PATH_COLUMNS, list(rows.values()))
    if shortened:
        yield Paragraph(SO_FAR, small=True)


def _term(value: float, *, first: bool) -> Text:
    sign = "−" if round(value, 4) < 0 else "" if first else "+"
    return joined([sign, number(abs(value), 4)], "" if first else "\u00a0")
