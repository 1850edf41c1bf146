"""A report becomes a PDF: its parts first, then the cover and contents that refer to them, and then all are joined."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import TYPE_CHECKING, Any

from apps.documents.rendering import lay_out, write_pdf
from apps.engine import ENGINE_VERSION
from apps.engine.text import Language, Text

from .blocks import Table, as_text
from .chapters import Report, chapters
from .parts import Run, Title, parts_of, runs_of, titles_of
from .standing import standing_of
from .tables import table_markup

if TYPE_CHECKING:
    from weasyprint import Document

_POINTS_PER_PIXEL = 0.75
SIGNATURES = Text("Signatures")


def render_report(
    report: Report, language: Language, *, check: Any = None, progress: Callable[[float], None] = lambda share: None
) -> bytes:
    """`check` is the mark by which a signed copy can be checked; a draft has none."""
    runs = runs_of(chapters(report, language))
    titles = titles_of(runs)
    titles.append(Title(str(int(runs[-1].chapter.number) + 1), SIGNATURES, 1))
    context = _context(report) | {"check": check, "closing": titles[-1]}

    def frame(pages: dict[str, int]) -> "Document":
        contents = [(title, pages.get(title.anchor, 0)) for title in titles if title.in_contents]
        last = pages.get(titles[-1].anchor, 1)
        return lay_out("report/frame.html", context | {"contents": contents, "last_page": last}, language)

    front = len(frame({}).pages) - 1
    pages: dict[str, int] = {}
    bodies: list[bytes] = []
    first, done, total = front + 1, 0, sum(run.weight for run in runs)
    for part in parts_of(runs):
        progress(0.05 + 0.85 * done / total)
        with _collecting_afterwards():
            content, anchors = _render_part(part, context | {"first_page": first}, language)
        pages |= {anchor: first + offset for offset, names in enumerate(anchors) for anchor in names}
        bodies.append(content)
        first, done = first + len(anchors), done + sum(run.weight for run in part)
    progress(0.9)
    pages[titles[-1].anchor] = first
    return _join(frame(pages), bodies, [(title, pages[title.anchor] - 1) for title in titles], language)


@contextmanager
def _collecting_afterwards() -> Iterator[None]:
    """A part's boxes all live until it is written, so collecting sooner only costs time, and later only memory."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.collect(0)
        if was_enabled:
            gc.enable()


def _context(report: Report) -> dict[str, Any]:
    result = report.result
    return {
        "report": report,
        "study": result.study,
        "standing": standing_of(result, report.annexes, with_reasons=bool(report.reasons)),
        "properties": sum(network.copies for network in result.study.networks),
        "engine": ENGINE_VERSION,
    }


def _render_part(part: list[Run], context: dict[str, Any], language: Language) -> tuple[bytes, list[list[str]]]:
    runs = [
        (run, [(each, table_markup(each, language) if isinstance(each, Table) else "") for each in run.blocks])
        for run in part
    ]
    document = lay_out("report/part.html", context | {"runs": runs}, language)
    return write_pdf(document), [list(page.anchors) for page in document.pages]


def _join(frame: "Document", bodies: list[bytes], titles: list[tuple[Title, int]], language: Language) -> bytes:
    """The parts go in before the frame's last page, so its metadata and signature boxes stay as written."""
    from pypdf import PdfReader, PdfWriter
    from pypdf.annotations import Link
    from pypdf.constants import AnnotationFlag

    writer = PdfWriter(clone_from=BytesIO(write_pdf(frame)), keep_initial_header=True)
    for body in bodies:
        for page in PdfReader(BytesIO(body)).pages:
            writer.insert_page(page, len(writer.pages) - 1)
    chapter = None
    for title, index in titles:
        name = f"{title.number} {as_text(title.words)[language]}"
        parent = chapter if title.level > 1 else None
        item = writer.add_outline_item(title=name, page_number=index, parent=parent, is_open=False)
        chapter = chapter if title.level > 1 else item
    targets = {f"to-{title.anchor}": index for title, index in titles}
    for number, laid_out in enumerate(frame.pages):
        for anchor in targets.keys() & laid_out.anchors.keys():
            left, top, right, bottom = (edge * _POINTS_PER_PIXEL for edge in laid_out.anchors[anchor])
            height = laid_out.height * _POINTS_PER_PIXEL
            link = Link(rect=(left, height - bottom, right, height - top), target_page_index=targets[anchor])
            link.flags = AnnotationFlag.PRINT
            writer.add_annotation(number, link)
    output = BytesIO()
    writer.write(output)
    return output.getvalue()
