import re
from collections.abc import Iterator
from itertools import chain
from typing import Any, TypeVar

from msgspec.structs import replace

from apps.engine.catalogue import USUAL_PIPE, Catalogue
from apps.engine.inputs import Fault, InputError, load_json
from apps.engine.inputs.faults import at_most
from apps.engine.inputs.reader import read_what_fits
from apps.engine.rules import GR_2003, RuleSet
from apps.engine.text import Text

from .checks import (
    appliance_faults,
    head_faults,
    network_faults,
    network_head_faults,
    repeats,
    route_faults,
    segment_faults,
    study_faults,
    under,
    usable_rules,
)
from .codes import unknown_code, unknown_keys, unknown_size, with_listed_size, with_listed_sizes
from .model import FORMAT, Appliance, Name, Network, Segment, Study
from .places import StudyError, refuse_study
from .shape_faults import shape_faults

T = TypeVar("T")

MAX_SEGMENTS = 50_000
_SOME_SEGMENT: dict[str, Any] = {"from": "1", "to": "2", "length_m": 1, "pipe": USUAL_PIPE}
_SOME_NETWORK = {"name": "-", "meter_node": "1", "segments": [_SOME_SEGMENT], "appliances": []}

TOO_LARGE = Text("The study has {count} segments or appliances; the limit is {limit}.")
LATER_FORMAT = Text("The file is in the later format “{format}”. This Aerio reads “{known}”: upgrade it.")


def parse_study(data: Any) -> Study:
    """Read a study from a dict. Raises StudyError with every fault."""
    if faults := list(limit_faults(data)):
        raise refuse_study(data, faults)
    study, faults = read_what_fits(Study, data)
    if study is None:
        raise refuse_study(data, chain(faults, _faults_in_readable_parts(data, faults)))
    catalogue = (study.rule_set or GR_2003).catalogue
    study = replace(study, networks=tuple(with_listed_sizes(each, catalogue) for each in study.networks))
    if study.rule_set and study.rule_set.examples:
        # They judge the rule set alone, and would be copied into every revision.
        study = replace(study, rule_set=replace(study.rule_set, examples=()))
    if faults := at_most(chain(faults, study_faults(study))):
        raise refuse_study(data, faults)
    return study


def load_study(content: bytes) -> Study:
    """Read a study from the bytes of a JSON file. Raises StudyError with every fault."""
    try:
        return parse_study(load_json(content))
    except InputError as error:
        raise StudyError(error.faults) from None


def limit_faults(data: Any) -> Iterator[Fault]:
    """What is refused before anything else is read."""
    written = data.get("format") if isinstance(data, dict) else None
    if isinstance(written, str) and re.fullmatch(r"aerio-study/([2-9]|[1-9][\d.]{1,8})", written):
        yield Fault("later-format", ("format",), LATER_FORMAT.format(format=written, known=FORMAT))
    networks = _rows(data, "networks")
    count = len(networks)  # Each needs a segment.
    if count <= MAX_SEGMENTS:
        count = max(sum(len(_rows(network, key)) for network in networks) for key in ("segments", "appliances"))
    if count > MAX_SEGMENTS:
        yield Fault("too-large", ("networks",), TOO_LARGE.format(count=count, limit=MAX_SEGMENTS))


def _rows(parent: Any, key: str) -> list[Any] | tuple[Any, ...]:
    rows = parent.get(key) if isinstance(parent, dict) else None
    return rows if isinstance(rows, list | tuple) else ()


def _faults_in_readable_parts(data: Any, refused: list[Fault]) -> Iterator[Fault]:
    """One mistyped field must not hide a loop, or a fault in the next field or row."""
    rules, networks = GR_2003, _rows(data, "networks")
    if head := _readable(Study, data, {"format": FORMAT, "networks": [_SOME_NETWORK]}):
        yield from head_faults(head)
        rules = usable_rules(head)
    for field in ("name", "id"):
        yield from repeats("networks", field, [_words(row, field) or None for row in networks])
    at_fault = {fault.path[1] for fault in refused if len(fault.path) > 1 and fault.path[0] == "networks"}
    for index, row in enumerate(networks):
        network = None if index in at_fault else read_what_fits(Network, row)[0]
        network = network and with_listed_sizes(network, rules.catalogue)
        faults = network_faults(network, rules) if network else _faults_in_network(row, rules)
        yield from under(("networks", index), faults)


def _faults_in_network(network: Any, rules: RuleSet) -> Iterator[Fault]:
    if head := _readable(Network, network, _SOME_NETWORK):
        yield from network_head_faults(head, rules)
    segments, appliances = _rows(network, "segments"), _rows(network, "appliances")
    for index, row in enumerate(segments):
        yield from under(("segments", index), _faults_in_segment(row, rules.catalogue))
    for index, row in enumerate(appliances):
        if appliance := read_what_fits(Appliance, row)[0]:
            yield from under(("appliances", index), appliance_faults(appliance, rules.catalogue))
        elif (kind := _words(row, "kind")) and kind not in rules.catalogue.kinds:
            yield unknown_code(kind, rules.catalogue.kinds, ("appliances", index, "kind"))
    yield from repeats("segments", "id", [_words(row, "id") or None for row in segments])
    yield from repeats("appliances", "id", [_words(row, "id") or None for row in appliances])
    meter, nodes = _words(network, "meter_node"), [_words(row, "node") for row in appliances]
    ends = [(_words(row, "from"), _words(row, "to")) for row in segments]
    if meter and ends and all(map(all, ends)):
        # An appliance with no readable node stands at a sound one, so that the others keep their positions.
        faults = shape_faults(meter, ends, [node or ends[0][1] for node in nodes])
        yield from (fault for fault in faults if fault.path[0] != "appliances" or nodes[int(fault.path[1])])


def _faults_in_segment(row: Any, catalogue: Catalogue) -> list[Fault]:
    if segment := read_what_fits(Segment, row)[0]:
        return segment_faults(with_listed_size(segment, catalogue), catalogue)
    pipe, size, faults = _words(row, "pipe"), _words(row, "size"), []
    if pipe and pipe not in catalogue.materials:
        faults.append(unknown_code(pipe, catalogue.materials, ("pipe",)))
    elif size and catalogue.sizes.get(pipe) and not catalogue.find_size(pipe, size):
        faults.append(unknown_size(pipe, size, ("size",), catalogue))
    if isinstance(row, dict) and isinstance(row.get("fittings"), dict):
        named = filter(None, (read_what_fits(Name, key)[0] for key in row["fittings"]))
        faults += at_most(unknown_keys(named, catalogue.fittings, ("fittings",)))
    stand_in = _SOME_SEGMENT | {"route": row.get("route") if isinstance(row, dict) else None}
    routed = read_what_fits(Segment, stand_in)[0]
    return [*faults, *route_faults(routed.route)] if routed and routed.route else faults


def _readable(kind: type[T], row: Any, stand_ins: dict[str, Any]) -> T | None:
    """The record with stand-ins for its rows, which are checked one by one."""
    return read_what_fits(kind, row | stand_ins)[0] if isinstance(row, dict) else None


def _words(row: Any, key: str) -> str:
    value = row.get(key) if isinstance(row, dict) else None
    return "" if value is None else read_what_fits(Name, value)[0] or ""
