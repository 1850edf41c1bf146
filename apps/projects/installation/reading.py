"""The draft's result for the forms. They must open even when a stored fact is at fault, as it is mended there."""

from copy import deepcopy
from typing import Any

from apps.engine import Result, StudyError, calculate, parse_study
from apps.engine.inputs import Fault


def result_without_faulty_facts(document: dict[str, Any]) -> tuple[Result, tuple[Fault, ...]]:
    """Raises StudyError when the pipes themselves are unfinished."""
    try:
        return calculate(parse_study(document)), ()
    except StudyError as error:
        readable = deepcopy(document)
        for fault in error.faults:
            _drop_fact(readable, fault)
        return calculate(parse_study(readable)), error.faults


def _drop_fact(document: Any, fault: Fault) -> None:
    depth = next((at for at, step in enumerate(fault.path) if step in ("installation", "placement")), None)
    of_room = fault.path[2:] if fault.path[:1] == ("networks",) else fault.path
    if of_room[:1] == ("rooms",) and len(of_room) > 2 and of_room[2] != "name":
        owner = document if of_room is fault.path else document["networks"][fault.path[1]]
        owner["rooms"][of_room[1]].pop(of_room[2], None)
    elif depth is not None:
        for step in fault.path[:depth]:
            document = document[step]
        facts = document.get(fault.path[depth])
        if isinstance(facts, dict) and len(fault.path) > depth + 1:
            facts.pop(fault.path[depth + 1], None)
        else:
            document.pop(fault.path[depth], None)
