"""Names the place of a fault as its author knows it: the network, the segment and the field."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from apps.engine.inputs import Fault, InputError, Path
from apps.engine.inputs.faults import at_most, excerpt, write_path
from apps.engine.text import Text

NETWORK = Text("Network {name}")
SEGMENT = Text("segment {name}")
APPLIANCE = Text("appliance {name}")
REGULATOR = Text("regulator {name}")
QUOTED = Text("“{name}”")
AT_NODE = Text("at node {name}")
NUMBERED = Text("no. {number}")


class StudyError(InputError):
    """A study was refused. `faults` lists every reason."""


def refuse_study(document: Any, faults: Iterable[Fault]) -> StudyError:
    return StudyError(replace(fault, place=place_in(document, fault.path)) for fault in at_most(faults))


def place_in(document: Any, path: Path) -> Text | None:
    if len(path) < 2 or path[0] != "networks" or not isinstance(path[1], int):
        return None
    network = document["networks"][path[1]]
    parts, rest = [NETWORK.format(name=_name(network, path[1], QUOTED, "name"))], path[2:]
    if len(rest) > 1 and isinstance(rest[1], int) and rest[0] in ("segments", "appliances", "regulators"):
        row = network[rest[0]][rest[1]]
        if rest[0] == "segments":
            parts.append(SEGMENT.format(name=_name(row, rest[1], Text.same("{name}"), "from", "to")))
        else:
            wording = APPLIANCE if rest[0] == "appliances" else REGULATOR
            parts.append(wording.format(name=_name(row, rest[1], AT_NODE, "node")))
        rest = rest[2:]
    return Text.join([*parts, Text.same(write_path(rest))] if rest else parts)


def _name(row: Any, index: int, wording: Text, *keys: str) -> Text:
    names = [row.get(key) if isinstance(row, dict) else None for key in keys]
    if all(isinstance(name, str | int) and str(name).strip() for name in names):
        return wording.format(name="-".join(map(excerpt, names)))
    return NUMBERED.format(number=index + 1)
