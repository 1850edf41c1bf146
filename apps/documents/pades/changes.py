"""Judges an update to a signed PDF: it may add one signature and validation data, and nothing else.

The document before and after is compared by value, from its catalogue down. So it does not matter how a program
numbers, packs or rewrites objects, which is what pyHanko's own rules go by.
"""

from dataclasses import dataclass
from typing import Any

from pyhanko.pdf_utils.generic import ByteStringObject, IndirectObject, StreamObject, TextStringObject
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import DiffPolicy, DiffResult, ModificationLevel, SuspiciousModification
from pyhanko.sign.fields import FieldMDPSpec

from .boxes import SEAL, Field, fields_of, open_boxes
from .revisions import Revision, Revisions, items

# No page shows these, so they may change. Each set belongs to the dictionary under that key.
_UNSEEN = {
    "/Root": {"/DSS", "/Extensions", "/Metadata", "/Version"},
    "/AcroForm": {"/SigFlags", "/DA", "/DR"},
}
# All that a signed field may have. It has no action, and no optional content that could hide it.
_FIELD_KEYS = {
    "/Type", "/Subtype", "/FT", "/T", "/TU", "/V", "/Ff", "/Lock", "/P", "/Rect", "/F", "/M", "/NM",
    "/AP", "/AS", "/DA", "/DR", "/MK", "/Q", "/H", "/Border", "/BS",
}  # fmt: skip
_LEAVES_ITS_PLACE = 8 | 16  # The flags NoZoom and NoRotate.
_SLACK_POINTS = 1


@dataclass(frozen=True)
class Update:
    field: Field | None
    """The field that it signed or time-stamped."""
    box: str | None
    """The box that this signature is for."""
    adds_validation_data: bool


def review(old: Revision, new: Revision) -> Update:
    """Raises SuspiciousModification if the update does anything else."""
    signed_before = {field.idnum for field in fields_of(old) if field.is_signed}
    filled = [field for field in fields_of(new) if field.is_signed and field.idnum not in signed_before]
    if len(filled) > 1:
        raise SuspiciousModification("One update has two signatures.")
    field = filled[0] if filled else None
    comparison = _Comparison(old, new, field.idnum if field else None)
    if not comparison.same(old.root, new.root, "/Root"):
        raise SuspiciousModification("The document was changed.")
    box = _box_of(field, old) if field else None
    if field:
        _require_in_place(field, box, new, comparison.pages_with_field)
    before, after = old.get(old.root, "/DSS"), new.get(new.root, "/DSS")
    stored = after is not None and not _Comparison(old, new, None).same(before, after, "/DSS")
    return Update(field, box.name if box else None, stored or bool(field and field.is_time_stamp))


class SignaturesOnly(DiffPolicy):
    """`review` as pyHanko asks for it. Every signature of a file asks about the same updates, so they are kept."""

    def apply(self, old: Any, new: Any, field_mdp_spec: FieldMDPSpec | None = None, doc_mdp: Any = None) -> DiffResult:
        return self._judge(new.reader, range(old.revision + 1, new.revision + 1), field_mdp_spec)

    def review_file(
        self, reader: PdfFileReader, base_revision: Any, field_mdp_spec: FieldMDPSpec | None = None, doc_mdp: Any = None
    ) -> DiffResult | SuspiciousModification:
        first = getattr(base_revision, "revision", base_revision) + 1
        try:
            return self._judge(reader, range(first, reader.xrefs.total_revisions), field_mdp_spec)
        except SuspiciousModification as change:
            return change

    def _judge(self, reader: PdfFileReader, numbers: range, lock: FieldMDPSpec | None) -> DiffResult:
        boxes = {update.box for number in numbers if (update := update_in(reader, number)).box}
        if lock and any(map(lock.is_locked, boxes)):
            raise SuspiciousModification("A locked box was signed.")
        return DiffResult(ModificationLevel.FORM_FILLING if boxes else ModificationLevel.LTA_UPDATES, boxes)


def update_in(reader: PdfFileReader, number: int) -> Update:
    revisions, updates = vars(reader).setdefault("aerio_reviews", (Revisions(reader), {}))
    if number not in updates:
        updates[number] = review(revisions[number - 1], revisions[number])
    update: Update = updates[number]
    return update


def _box_of(field: Field, old: Revision) -> Field | None:
    """A signature in a new field stands for the box whose turn it is."""
    earlier, waiting = fields_of(old), open_boxes(old)
    if any(field.idnum == each.idnum or field.name == each.name for each in earlier):
        box = next((each for each in waiting if (each.idnum, each.name) == (field.idnum, field.name)), None)
        if box and not field.is_time_stamp:
            return box
    elif field.is_time_stamp:
        return None
    elif waiting and field.name != SEAL:
        return waiting[0]
    raise SuspiciousModification("No box waits for this signature.")


def _require_in_place(field: Field, box: Field | None, new: Revision, pages: set[int | None]) -> None:
    """A signature shows nothing, or shows only inside its box."""
    if field.entries.keys() - _FIELD_KEYS or new.get(field.entries, "/Subtype") not in (None, "/Widget"):
        raise SuspiciousModification("The field is more than a signature.")
    left, bottom, right, top = field.rectangle
    if (left, bottom) == (right, top):
        return
    if box is None or pages - {box.page} or (new.get(field.entries, "/F") or 0) & _LEAVES_ITS_PLACE:
        raise MisplacedSignature
    margins = (left - box.rectangle[0], bottom - box.rectangle[1], box.rectangle[2] - right, box.rectangle[3] - top)
    if min(margins) < -_SLACK_POINTS:
        raise MisplacedSignature


class MisplacedSignature(SuspiciousModification):
    """It is drawn on the page, outside its box."""


class _Comparison:
    """Compares all but the field that is being signed, and notes the pages that list it."""

    def __init__(self, old: Revision, new: Revision, field: int | None) -> None:
        self.old, self.new, self.field = old, new, field
        self.pages_with_field: set[int | None] = set()

    def same(self, before: Any, after: Any, key: str) -> bool:
        pending, seen = [(before, after, key)], set()
        while pending:  # Not by recursion: bookmarks form a chain as long as the report.
            before, after, key = pending.pop()
            idnum = after.idnum if isinstance(after, IndirectObject) else None
            before, after = self.old.resolve(before), self.new.resolve(after)
            if not isinstance(before, dict | list):
                if _plain(before) != _plain(after):
                    return False
            elif (id(before), id(after)) not in seen:
                seen.add((id(before), id(after)))
                parts = self._parts(before, after, key, idnum)
                if parts is None:
                    return False
                pending += parts
        return True

    def _parts(self, before: Any, after: Any, key: str, idnum: int | None) -> list[tuple[Any, Any, str]] | None:
        """The pairs that must be the same in turn, or None if the two differ already."""
        if isinstance(before, list):
            return _paired(items(before), items(after)) if isinstance(after, list) else None
        if not isinstance(after, dict) or _stream_of(before) != _stream_of(after):
            return None
        parts: list[tuple[Any, Any, str]] = []
        for name in (before.keys() | after.keys()) - _UNSEEN.get(key, set()):
            one, other = dict.get(before, name), dict.get(after, name)
            if name in ("/Annots", "/Fields"):
                listed = items(self.new.resolve(other))
                others = self._without_field(listed)
                if name == "/Annots" and len(others) < len(listed):
                    self.pages_with_field.add(idnum)
                pairs = _paired(self._without_field(items(self.old.resolve(one))), others)
                if pairs is None:
                    return None
                parts += pairs
            else:
                parts.append((one, other, name))
        return parts

    def _without_field(self, entries: list[Any]) -> list[Any]:
        return [each for each in entries if not (isinstance(each, IndirectObject) and each.idnum == self.field)]


def _paired(before: list[Any], after: list[Any]) -> list[tuple[Any, Any, str]] | None:
    return [(one, other, "") for one, other in zip(before, after, strict=True)] if len(before) == len(after) else None


def _stream_of(value: Any) -> bytes | None:
    return value.encoded_data if isinstance(value, StreamObject) else None


def _plain(value: Any) -> Any:
    """A string is its bytes, so that it never equals the name of the same letters."""
    return value.original_bytes if isinstance(value, TextStringObject | ByteStringObject) else value
