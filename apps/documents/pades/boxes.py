"""Signature fields, placed where the template left room for them.

A template marks a box with an empty block of 80 × 20 mm whose id is `signature-NAME`. WeasyPrint writes
each id as a named destination at the block's top left corner.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from typing import Any

from pyhanko.pdf_utils.generic import DictionaryObject
from pyhanko.sign.fields import SigFieldSpec, append_signature_field

from .revisions import Revision, items, open_for_update

SEAL = "aerio-seal"
"""The unseen field of the site's own seal. It is no box."""

_POINTS_PER_MM = 72 / 25.4
_WIDTH = round(80 * _POINTS_PER_MM)
_HEIGHT = round(20 * _POINTS_PER_MM)


@dataclass(frozen=True)
class Field:
    idnum: int
    name: str
    entries: dict[str, Any]
    rectangle: tuple[float, float, float, float]
    page: int | None
    is_signed: bool
    is_time_stamp: bool


def add_boxes(pdf: bytes, names: Sequence[str]) -> bytes:
    """Add an empty field for each name, in the order of signing."""
    writer = open_for_update(pdf)
    listed = writer.root["/Names"]["/Dests"]["/Names"] if "/Names" in writer.root else []
    destinations = {str(listed[index]): listed[index + 1] for index in range(0, len(listed), 2)}
    pages = _page_ids(writer.root["/Pages"])
    for name in names:
        if f"signature-{name}" not in destinations:
            raise ValueError(f'The document has no element with id="signature-{name}".')
        place = destinations[f"signature-{name}"]
        left, top = round(place[2]), round(place[3])
        page = pages.index(place.raw_get(0).idnum)
        append_signature_field(writer, SigFieldSpec(name, page, (left, top - _HEIGHT, left + _WIDTH, top)))
    output = BytesIO()
    writer.write(output)
    return output.getvalue()


def fields_of(revision: Revision) -> list[Field]:
    """The signature fields, in the order in which they were added."""
    fields = []
    for reference in items(revision.get(revision.root, "/AcroForm", "/Fields")):
        entries = revision.resolve(reference)
        if revision.get(entries, "/FT") == "/Sig":
            corners = [float(revision.resolve(each)) for each in items(revision.get(entries, "/Rect"))] or [0.0] * 4
            (left, right), (bottom, top) = sorted(corners[::2]), sorted(corners[1::2])
            name, page = str(revision.get(entries, "/T")), getattr(dict.get(entries, "/P"), "idnum", None)
            is_signed = revision.get(entries, "/V") is not None
            is_stamp = revision.get(entries, "/V", "/Type") == "/DocTimeStamp"
            fields.append(Field(reference.idnum, name, entries, (left, bottom, right, top), page, is_signed, is_stamp))
    return fields


def box_names(revision: Revision) -> set[str]:
    """Those that Aerio's template made room for. Another program's PDF has none."""
    names = map(str, items(revision.get(revision.root, "/Names", "/Dests", "/Names"))[::2])
    return {name.removeprefix("signature-") for name in names if name.startswith("signature-")}


def stand_ins(revision: Revision) -> dict[str, str]:
    """For each field that a signer's program made for itself, the box that it left empty. Signers sign in turn."""
    fields, boxes = fields_of(revision), box_names(revision)
    own = [each.name for each in fields if each.is_signed and not each.is_time_stamp]
    empty = [each.name for each in fields if not each.is_signed and each.name in boxes]
    return dict(zip((name for name in own if name not in {*boxes, SEAL}), empty, strict=False))


def open_boxes(revision: Revision) -> list[Field]:
    taken = stand_ins(revision).values()
    return [each for each in fields_of(revision) if not each.is_signed and each.name not in taken]


def _page_ids(tree: DictionaryObject) -> list[int]:
    pages: list[int] = []
    for kid in tree["/Kids"]:
        node = kid.get_object()
        pages += _page_ids(node) if node["/Type"] == "/Pages" else [kid.idnum]
    return pages
