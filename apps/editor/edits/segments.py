"""Edits of one network's rows."""

from apps.engine.catalogue import EXISTING, USUAL_PIPE, Size
from apps.engine.routes import Leg, Route, parse_route, route_or_none
from apps.engine.text import Language, Text, fold
from apps.projects.makers_figures import forget_flue_limit, is_another_model
from apps.sheets.columns import Column

from .cells import store
from .commands import AddRow, Draw, Propose, Remove, Resize, Split
from .devices import add_device, move_device, named_segment, remove_devices
from .following import measures, proposals
from .in_use import current_catalogue
from .outline import counts_of
from .rows import Row, fed_by, find, insert, next_node, number, rows_of, words

FIRST_PIPE = {"pipe": USUAL_PIPE, "size": "DN25"}
_OF_BOTH_PARTS = ("locked", "riser", "rooms", "example_length")
_ALONG_THE_PIPE = ("pipe", "size", "bore_mm", "roughness_mm", "laying", "location", "joints", "auto_size")
AUTO = Text("auto", context="size")
_AT_NODES = ("appliances", "regulators")
_VALVES = ("ball-valve", "ball-valve-angle", "cone-valve", "cone-valve-angle", "gate-valve")


def set_cell(row: Row, column: Column, typed: str) -> None:
    """A size gets its listed name, and a new kind of pipe keeps the nominal size."""
    size = _size_of(row)
    if column.key == "size" and _means_auto(typed) and (sizes := current_catalogue().sizes.get(words(row, "pipe"))):
        # Until the network can be calculated, any listed size will do.
        row.update(size=size.name if size else next(iter(sizes)), auto_size=True)
        row.pop("locked", None)
        return
    if column.key == "size":
        row.pop("auto_size", None)
    store(row, column, typed)
    pipe, catalogue = words(row, "pipe"), current_catalogue()
    if column.key == "pipe" and (material := catalogue.materials.get(pipe)):
        if material.joints and row.get("joints") not in material.joints:
            row.pop("joints", None)
        for field in ("size", "auto_size") if pipe == EXISTING else ("bore_mm", "roughness_mm"):
            row.pop(field, None)
        if size and (same := [each for each in material.sizes.values() if each.nominal == size.nominal]):
            row["size"] = same[0].name
    if column.key in ("pipe", "size") and (listed := _size_of(row)):
        row["size"] = listed.name


def _means_auto(typed: str) -> bool:
    return len(word := fold(typed)) >= 4 and any(each.startswith(word) for each in ("automatic", fold(AUTO.el)))


def type_cell(network: Row, row: Row, column: Column, typed: str) -> None:
    if column.key == "segment":
        move_device(network, row, typed)
        return
    if column.key == "name" and is_another_model(words(row, "name"), typed):
        forget_flue_limit(row)  # The maker's other figures are cells of the row, and in sight.
    set_cell(row, column, typed)


def rename_node(network: Row, old: str, new: str) -> None:
    """What hung from the old name hangs from the new one, unless the old one is still fed."""
    segments = rows_of(network, "segments")
    if not old or not new or old in {words(network, "meter_node"), *(words(row, "to") for row in segments)}:
        return
    for rows, field in ((segments, "from"), *((rows_of(network, table), "node") for table in _AT_NODES)):
        for row in rows:
            if words(row, field) == old:
                row[field] = new


def add_row(network: Row, edit: AddRow) -> Row:
    if edit.table == "devices":
        segment = find(network, "segments", edit.after) if edit.after else named_segment(network, edit.node)
        return add_device(network, segment, edit.row)
    node = words(find(network, "segments", edit.after), "to") if edit.after else edit.node.strip()
    return insert(network, edit.table, {"id": edit.row} | next_row(network, edit.table, node))


def next_row(network: Row, table: str, node: str = "") -> Row:
    """What a new row starts with: a segment goes on like its feeder, and an appliance takes the first free end."""
    segments = rows_of(network, "segments")
    if table == "regulators":
        return {"node": node} if node else {}
    if table == "appliances":
        taken = {words(row, "from") for row in segments} | {words(row, "node") for row in rows_of(network, table)}
        node = node or next((words(row, "to") for row in segments if words(row, "to") not in taken), "")
        return {"node": node} if node else {}
    node = node or (words(segments[-1], "to") if segments else words(network, "meter_node"))
    like = next((row for row in segments if words(row, "to") == node), segments[0] if segments else FIRST_PIPE)
    return {"from": node, "to": next_node(network), **_pipe_of(like)}


def draw(network: Row, edit: Draw, language: Language) -> None:
    row = find(network, "segments", edit.row)
    (leg,) = parse_route(f"{edit.length} {edit.direction}").legs[:1]
    legs = list(parse_route(words(row, "route")).legs) if row.get("route") else []
    if legs and legs[-1].direction == leg.direction:
        leg = Leg(leg.direction, Route((legs.pop(), leg)).length_m)
    row["route"] = Route((*legs, leg)).write(language)


def split(network: Row, edit: Split, language: Language) -> None:
    """The two parts add up to the whole, so no result changes."""
    near = find(network, "segments", edit.row)
    counts, proposed = counts_of(near), proposals(network)[edit.row]
    node = next_node(network)
    far = {"id": edit.new, "from": node, "to": near.get("to"), **_pipe_of(near, *_OF_BOTH_PARTS)}
    near["to"] = node
    whole, parts = measures(near), {}
    if route := route_or_none(near.get("route")):
        near["route"], far["route"] = (part.write(language) for part in route.split(edit.corner))
        parts = measures(near)
    share = parts["length_m"] / whole["length_m"] if whole else 0.5
    overruled = any(number(near, field) != whole.get(field) for field in ("length_m", "rise_m"))
    for field in ("length_m", "rise_m"):
        if (value := number(near, field)) is not None:
            near[field] = round(value * share, 9) if overruled else parts[field]
            far[field] = round(value - near[field], 9)
    insert(network, "segments", far, after=near)
    if counts == proposed:
        proposed_now = proposals(network)
        near["fittings"], far["fittings"] = proposed_now[edit.row], proposed_now[edit.new]
    else:
        _share_fittings(network, near, far, counts)


def _share_fittings(network: Row, near: Row, far: Row, counts: dict[str, int]) -> None:
    """Typed fittings stay on the near part, but for the far part's elbows and its appliance's valve."""
    counts = dict(counts)
    wanted, far["fittings"] = proposals(network)[far["id"]], {}
    valve = next((name for name in _VALVES if name in counts), "")
    for name, count in (("elbow", wanted.get("elbow", 0)), (valve, wanted.get("ball-valve", 0))):
        if type(counts.get(name)) is int and (moved := min(count, counts[name])) > 0:
            far["fittings"][name], counts[name] = moved, counts[name] - moved
    if far["fittings"]:
        near["fittings"] = {name: count for name, count in counts.items() if count}


def remove(network: Row, edit: Remove) -> None:
    ids = set(edit.rows)
    if edit.table == "devices":
        remove_devices(network, ids)
        return
    if edit.table == "segments":
        segments = rows_of(network, "segments")
        # A node that another segment feeds too keeps what hangs from it.
        still_fed = {words(network, "meter_node"), *(words(row, "to") for row in segments if row["id"] not in ids)}
        cut = [words(row, "to") for row in segments if row["id"] in ids and words(row, "to") not in still_fed]
        below = fed_by(network, cut)
        nodes = {*cut, *(words(row, "to") for row in below)} - {""}
        ids.update(row["id"] for row in below)
        for table in (table for table in _AT_NODES if table in network):
            network[table] = [row for row in rows_of(network, table) if words(row, "node") not in nodes]
    network[edit.table] = [row for row in rows_of(network, edit.table) if row["id"] not in ids]
    if network.get("regulators") == []:
        del network["regulators"]


def propose(network: Row, edit: Propose) -> None:
    proposed = proposals(network)
    for row in (find(network, "segments", row_id) for row_id in edit.rows):
        row.update(measures(row), fittings=proposed[row["id"]])


def resize(network: Row, edit: Resize) -> None:
    for row in (find(network, "segments", row_id) for row_id in edit.rows):
        if size := _size_of(row):
            row.pop("auto_size", None)
            names = list(current_catalogue().sizes[words(row, "pipe")])
            row["size"] = names[min(max(names.index(size.name) + edit.by, 0), len(names) - 1)]


def _size_of(row: Row) -> Size | None:
    return current_catalogue().find_size(words(row, "pipe"), words(row, "size"))


def _pipe_of(row: Row, *more: str) -> Row:
    return {field: row[field] for field in (*_ALONG_THE_PIPE, *more) if field in row}
