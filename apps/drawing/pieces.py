"""Cuts a network at its nodes into drawings that each fit a page, and says at each cut where the pipe goes on."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import accumulate

from apps.engine.results import NetworkResult
from apps.engine.study import Network
from apps.engine.text import Language, Text

from .geometry import Box
from .scene import Drawing, Piece, Scene

FROM = Text("from part {part}")
TO = Text("to part {parts}")
TO_SEVERAL = Text("to parts {parts}")


def draw_in_pieces(result: NetworkResult, language: Language, fits: Callable[[Box], bool]) -> list[Drawing]:
    """One drawing if that fits. A single segment is never cut. Raises InputError as `draw` does."""
    network, scene = result.network, Scene(result.network, language, result)
    whole = scene.draw()
    if fits(whole.bounds) or len(network.segments) == 1:
        return [whole]
    pending, pieces = list(_halves(network, Piece(network.meter_node, network.tree.order))), []
    while pending:
        piece = pending.pop()
        if len(piece.segments) == 1 or fits(scene.draw(piece).bounds):
            pieces.append(piece)
        else:
            pending += _halves(network, piece)
    rank = {index: position for position, index in enumerate(network.tree.order)}
    pieces.sort(key=lambda piece: rank[piece.segments[0]])
    return [scene.draw(piece) for piece in _signposted(network, pieces, language)]


def _halves(network: Network, piece: Piece) -> tuple[Piece, Piece]:
    """Takes some arms of one node off the piece, as near to half of it as may be."""
    parent, size = network.tree.parent, dict.fromkeys(piece.segments, 1)
    arms_at: defaultdict[str, list[int]] = defaultdict(list)
    for index in reversed(piece.segments):
        arms_at[network.segments[index].from_].append(index)
        if parent[index] in size:
            size[parent[index]] += size[index]
    cuts: list[tuple[int, str, slice]] = []
    for node, arms in arms_at.items():
        arms.sort(key=size.__getitem__)
        cuts += [(size[arm], node, slice(at, at + 1)) for at, arm in enumerate(arms)]
        cuts += [(count, node, slice(end)) for end, count in enumerate(accumulate(map(size.__getitem__, arms)), 1)]
    _, node, which = min(cuts, key=lambda cut: abs(2 * cut[0] - len(size)))
    taken = set(arms_at[node][which])
    for index in piece.segments:
        if parent[index] in taken:
            taken.add(index)
    kept = [index for index in piece.segments if index not in taken]
    return replace(piece, segments=kept), Piece(
        node, [index for index in piece.segments if index in taken], has_meter=False
    )


def _signposted(network: Network, pieces: list[Piece], language: Language) -> Iterator[Piece]:
    """A node is at home in the piece that feeds it, and the meter in the first."""
    home = {network.segments[index].to: number for number, piece in enumerate(pieces, 1) for index in piece.segments}
    home[network.meter_node] = 1
    onward: defaultdict[str, list[str]] = defaultdict(list)
    for number, piece in enumerate(pieces[1:], 2):
        onward[piece.start].append(str(number))
    for number, piece in enumerate(pieces, 1):
        notes = {
            node: (TO_SEVERAL if len(parts) > 1 else TO).format(parts=", ".join(parts))[language]
            for node, parts in onward.items()
            if home[node] == number
        }
        if number > 1:
            notes[piece.start] = FROM.format(part=home[piece.start])[language]
        yield replace(piece, notes=notes, has_meter=number == 1)
