"""Every reason why a network's segments are no tree from its meter."""

from collections.abc import Iterator, Sequence

from apps.engine.inputs import Fault
from apps.engine.inputs.reader import DID_YOU_MEAN
from apps.engine.text import Text, lookalike

FED_TWICE = Text(
    "Node “{node}” is fed twice, from “{first}” and from “{second}”. A network must be a tree, with no loop."
)
FEEDS_METER = Text("The segment leads into the meter's node “{node}”: it is reversed, or it closes a loop.")
LOOP = Text("The segments form a loop at node “{node}”.")
CUT_OFF = Text("Node “{node}” is cut off from the meter: no segment leads to it.{hint}")
METER_ALONE = Text("No segment starts at the meter's node “{node}”.{hint}")
NO_SUCH_NODE = Text("No segment ends at node “{node}”.{hint}")
AT_METER = Text("An appliance cannot sit at the meter's node “{node}”.")
LOOKS_ALIKE = Text(" The two differ in case, in accents, or in Greek and Latin letters.")


def shape_faults(meter: str, ends: Sequence[tuple[str, str]], appliance_nodes: Sequence[str]) -> Iterator[Fault]:
    ending_at: dict[str, int] = {}
    for index, (start, end) in enumerate(ends):
        first = ending_at.setdefault(end, index)
        if end == start:
            yield Fault("loop", ("segments", index, "to"), LOOP.format(node=end))
        elif end == meter:
            yield Fault("loop", ("segments", index, "to"), FEEDS_METER.format(node=end))
        elif first != index:
            cause = FED_TWICE.format(node=end, first=ends[first][0], second=start)
            yield Fault("fed-twice", ("segments", index, "to"), cause)
    starts = {start for start, _ in ends}
    if meter not in starts:
        hint = _hint(meter, {lookalike(start): start for start in starts})
        yield Fault("cut-off", ("meter_node",), METER_ALONE.format(node=meter, hint=hint))
    looks = {lookalike(node): node for node in (meter, *ending_at)}
    for index, (start, _) in enumerate(ends):
        if start != meter and start not in ending_at:
            yield Fault("cut-off", ("segments", index, "from"), CUT_OFF.format(node=start, hint=_hint(start, looks)))
    yield from _detached_loops(meter, ends, ending_at)
    for index, node in enumerate(appliance_nodes):
        if node == meter:
            yield Fault("at-meter", ("appliances", index, "node"), AT_METER.format(node=node))
        elif node not in ending_at:
            cause = NO_SUCH_NODE.format(node=node, hint=_hint(node, looks))
            yield Fault("no-such-node", ("appliances", index, "node"), cause)


def _detached_loops(meter: str, ends: Sequence[tuple[str, str]], ending_at: dict[str, int]) -> Iterator[Fault]:
    """Walks upstream from each node; a walk that meets itself has found a loop."""
    walk_of = {meter: -1}
    for walk, node in enumerate(ending_at):
        while node in ending_at and node not in walk_of:
            walk_of[node] = walk
            node = ends[ending_at[node]][0]
        if walk_of.get(node) == walk and ends[ending_at[node]][0] != node:
            yield Fault("loop", ("segments", ending_at[node], "to"), LOOP.format(node=node))


def _hint(node: str, looks: dict[str, str]) -> Text:
    twin = looks.get(lookalike(node))
    return Text.join([DID_YOU_MEAN.format(guess=twin), LOOKS_ALIKE], "") if twin else Text.same("")
