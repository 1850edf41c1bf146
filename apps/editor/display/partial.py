"""The figures that a bad cell leaves untouched. They carry no verdict, and whatever rests on that cell is blank."""

from typing import Any

from apps.editor.edits.rows import Row
from apps.engine.catalogue import USUAL_PIPE
from apps.engine.text import Language

from .assessment import Assessment, assess
from .rows import appliance_rows, segment_rows

_STAND_INS: dict[Any, tuple[tuple[str, ...], Row]] = {
    "segments": (("id", "from", "to"), {"length_m": 0, "pipe": USUAL_PIPE, "size": "DN100"}),
    "appliances": (("id", "node"), {"kind": "boiler", "flow_m3h": 1}),
}
"""What a row keeps, which is its place in the tree, and what replaces the rest."""
_OWN = ("velocity_ms", "dp_mbar")


def add_sound_figures(
    shown: dict[str, Any], study: Row, position: int, assessed: Assessment, language: Language
) -> None:
    """Fills in the rows of `shown`, unless the fault is in the shape of the network or in a setting."""
    network = study["networks"][position]
    bad: dict[Any, set[Any]] = {table: set() for table in _STAND_INS}
    for fault in assessed.faults:
        if len(fault.path) < 4 or fault.path[2] not in bad:
            return
        bad[fault.path[2]].add(fault.path[3])
    patched = network | {
        table: [
            {key: row[key] for key in kept if key in row} | rest if at in bad[table] else row
            for at, row in enumerate(network[table])
        ]
        for table, (kept, rest) in _STAND_INS.items()
    }
    networks = [patched if each is network else each for each in study["networks"]]
    if (result := assess(study | {"networks": networks}, position).result) is None:
        return
    tree = result.network.tree
    no_flow = {index for at in bad["appliances"] for index in tree.path_to(tree.feeder[at])}
    no_drop = no_flow | bad["segments"]
    no_sum = tree.sum_from_meter([index in no_drop for index in range(len(tree.parent))]) > 0
    for index, (row, worked) in enumerate(zip(shown["segments"], segment_rows(patched, result, language), strict=True)):
        known = [
            *(() if index in no_flow else ("flow_m3h",)),
            *(() if index in bad["segments"] else ("zeta_sum",)),
            *(() if index in no_drop else _OWN),
            *(() if no_sum[index] else ("dp_from_meter_mbar",)),
        ]
        _take(row, worked, known)
    for at, (row, worked) in enumerate(
        zip(shown["appliances"], appliance_rows(patched, result, language), strict=True)
    ):
        _take(row, worked, [] if no_sum[tree.feeder[at]] else ["dp_mbar", "pressure_mbar"])


def _take(row: Row, worked: Row, fields: list[str]) -> None:
    for part in ("cells", "marks"):
        row[part] |= {field: worked[part][field] for field in fields if field in worked[part]}
