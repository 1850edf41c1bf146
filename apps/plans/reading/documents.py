"""Opens a DXF or a DWG as an ezdxf document, and refuses one that would take too long to draw."""

import os
import re
import tempfile
from io import BytesIO
from pathlib import Path
from typing import Any

from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader

from apps.engine.inputs import refusal
from apps.engine.text import Text

from . import limits

NO_DWG = Text("This site cannot read DWG files. Send a DXF or a PDF of the plan.")
BAD_DWG = Text("The DWG file is damaged, locked, or of a version that cannot be read. Send a DXF or a PDF of the plan.")
ENDLESS = Text(
    "The block “{name}” holds itself, or blocks more than {limit} deep. Explode it, or send a PDF of the plan."
)


def open_drawing(content: bytes, kind: str) -> Any:
    if kind == "dwg":
        content = _as_dxf(content)
    if content.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(content))
    # `recover` would read half a file without a word, and half a plan looks like a whole one.
    if not re.search(rb"\n *EOF\b", content[-4096:]):
        raise limits.damaged(kind)
    if len(re.findall(rb"\n *0\r?\n(?=[A-Z3])", content)) > limits.MAX_ENTITIES:
        raise limits.too_many()
    return recover.read(BytesIO(content.removeprefix(b"\xef\xbb\xbf").lstrip()))[0]


def count_entities(space: Any) -> int:
    """With every block counted as often as it is placed. Raises InputError past the limits."""
    counts: dict[str, int] = {}

    def within(layout: Any, depth: int) -> int:
        total = len(layout)
        for entity in layout:
            is_insert = entity.dxftype() == "INSERT"
            name = entity.dxf.name if is_insert else entity.dxftype() == "DIMENSION" and entity.dxf.geometry
            if name and name not in counts:
                if depth >= limits.MAX_NESTING:
                    raise refusal("endless", ENDLESS.format(name=name[:60], limit=limits.MAX_NESTING))
                counts[name] = within(space.doc.blocks.get(name) or (), depth + 1)
            if name:
                total += max(counts[name], 1) * (entity.mcount if is_insert else 1)
            if total > limits.MAX_ENTITIES:
                raise limits.too_many()
        return total

    return within(space, 0)


def _as_dxf(dwg: bytes) -> bytes:
    os.environ.setdefault("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1")  # Or else it needs the system's ICU.
    try:
        from acadsharp import native

        runtime = native.load()
    except (ImportError, OSError, RuntimeError):
        raise refusal("no-dwg", NO_DWG) from None
    with runtime, tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "plan.dwg"), Path(folder, "plan.dxf")
        source.write_bytes(dwg)
        try:
            runtime.write(runtime.read(source), target)
        except native.NativeError:
            raise refusal("damaged", BAD_DWG) from None
        return target.read_bytes()
