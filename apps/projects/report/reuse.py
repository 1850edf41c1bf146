"""A draft's PDF lists what each group of its pages was made from, so that the next one can take the unchanged ones."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from typing import TYPE_CHECKING

from django.conf import settings

if TYPE_CHECKING:
    from pypdf import PageObject, PdfWriter

_INDEX = "/AerioPageGroups"
_STYLES = ("css/tokens.css", "css/print.css", "report/report.css", "report/drawing-sheets.css")


@dataclass(frozen=True)
class Printed:
    key: str
    first: int
    """The number that its first page bears."""
    pages: Sequence["PageObject"]
    anchors: dict[str, tuple[int, float, float]]
    """Each one's page within the group, and its left and top in points."""


def key_of(*markup: str) -> str:
    return hashlib.sha256("\0".join((_styles(), *markup)).encode()).hexdigest()


def remember(writer: "PdfWriter", body: Sequence[Printed]) -> None:
    from pypdf.generic import NameObject, StreamObject

    index = StreamObject()  # PDF/A limits the length of a string.
    index.set_data(json.dumps([(each.key, each.first, len(each.pages), each.anchors) for each in body]).encode())
    writer.root_object[NameObject(_INDEX)] = writer._add_object(index)


def printed_in(content: bytes) -> dict[str, Printed]:
    """Only for a file that Aerio itself made and stored."""
    from pypdf import PdfReader

    reader = PdfReader(BytesIO(content))
    index = reader.root_object.get(_INDEX)
    groups = json.loads(index.get_object().get_data()) if index else []
    return {
        key: Printed(key, first, reader.pages[first - 1 : first - 1 + count], anchors)
        for key, first, count, anchors in groups
    }


@cache
def _styles() -> str:
    return "".join((settings.ASSETS_DIR / "static" / name).read_text("utf-8") for name in _STYLES)
