"""What a page or a program may ask for. Rows and networks are named by id, and the sender names new ones."""

from typing import Annotated, Any, Literal

import msgspec

from apps.engine.inputs import refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.routes import Direction
from apps.engine.text import Text

from .plan.commands import PlanEdit

MAX_BYTES, MOST_COMMANDS = 2 * 2**20, 20
TOO_LARGE = Text("A batch may have up to {megabytes} MB, and up to {commands} edits besides typing.")
UNREADABLE = Text("The edit cannot be read: {reason}.")

Id = Annotated[str, msgspec.Meta(min_length=1, max_length=200)]
Typed = Annotated[str, msgspec.Meta(max_length=20_000)]
Ids = Annotated[list[Id], msgspec.Meta(max_length=5000)]
Table = Literal["segments", "appliances", "regulators", "devices"]
Starter = Literal["blank", "shop", "flat-boiler", "flat-three", "flat-two"]


class Command(msgspec.Struct, tag_field="do", forbid_unknown_fields=True, kw_only=True):
    pass


class Type(Command, tag="type"):
    """Type into a field of a row, of a network, or with neither of the study. `was` is what the field showed."""

    field: Id
    text: Typed
    network: Id | None = None
    table: Table = "segments"
    row: Id | None = None
    was: Typed | None = None


class AddRow(Command, tag="add-row"):
    """A row at the end of the segment `after`, at `node`, or else at the likeliest node.

    A device goes into that segment, or into the one that ends at `node`.
    """

    network: Id
    table: Table
    row: Id
    after: Id | None = None
    node: Typed = ""


class Draw(Command, tag="draw"):
    """Add a straight run to the route of a segment."""

    network: Id
    row: Id
    direction: Direction
    length: Typed


class Split(Command, tag="split"):
    """Cut a segment at a corner of its route, or else half way. The far part gets the id `new`."""

    network: Id
    row: Id
    new: Id
    corner: int | None = None


class Remove(Command, tag="remove"):
    """Remove rows. A segment takes with it all that it feeds."""

    network: Id
    table: Table
    rows: Ids


class Propose(Command, tag="propose"):
    """Give segments back the length, rise and fittings that follow from the routes and the shape."""

    network: Id
    rows: Ids


class Resize(Command, tag="resize"):
    """Take segments one size up or down."""

    network: Id
    rows: Ids
    by: Literal[-1, 1]


class Paste(Command, tag="paste"):
    """Cells from a spreadsheet, from `row` downward or else as new rows. Headings, if any, overrule `fields`."""

    network: Id
    table: Table
    text: Annotated[str, msgspec.Meta(max_length=1_000_000)]
    fields: Ids = []
    row: Id | None = None


class AddNetwork(Command, tag="add-network"):
    network: Id
    template: Starter = "blank"


class CopyNetwork(Command, tag="copy-network"):
    network: Id
    new: Id


class RemoveNetwork(Command, tag="remove-network"):
    network: Id


class Change(msgspec.Struct, forbid_unknown_fields=True):
    """`at` is a path of keys and ids. A value that is left out is absent from the document."""

    at: Annotated[list[str], msgspec.Meta(min_length=1, max_length=8)]
    was: Any = msgspec.UNSET
    now: Any = msgspec.UNSET
    index: Annotated[int, msgspec.Meta(ge=0, le=10**6)] = 0


class Restore(Command, tag="restore"):
    """Undo or redo: the `undo` of an earlier answer. It is refused if any of its values has changed since."""

    changes: list[Change]


Edit = (
    Type
    | AddRow
    | Draw
    | Split
    | Remove
    | Propose
    | Resize
    | Paste
    | AddNetwork
    | CopyNetwork
    | RemoveNetwork
    | Restore
    | PlanEdit
)


class Batch(msgspec.Struct, forbid_unknown_fields=True):
    """Edits that are made all or not at all, and undone as one."""

    version: Annotated[int, msgspec.Meta(ge=0, description="The version of the draft that the sender last saw.")]
    edits: Annotated[list[Edit], msgspec.Meta(max_length=5000)]
    key: Annotated[str, msgspec.Meta(pattern=r"^[A-Za-z0-9_-]{0,64}$", description="Makes a resend harmless.")] = ""


def read_batch(data: Any) -> Batch:
    try:
        size, batch = len(msgspec.json.encode(data)), msgspec.convert(data, Batch)
    except (msgspec.ValidationError, UnicodeError, RecursionError) as error:
        reason = " - ".join(map(excerpt, str(error).split(" - ")))
        raise refusal("edit", UNREADABLE.format(reason=reason)) from None
    is_undo = all(isinstance(edit, Restore) for edit in batch.edits)
    if (size > MAX_BYTES and not is_undo) or sum(not isinstance(edit, Type) for edit in batch.edits) > MOST_COMMANDS:
        raise refusal("too-large", TOO_LARGE.format(megabytes=MAX_BYTES // 2**20, commands=MOST_COMMANDS))
    return batch
