"""The plan sheets with their stored pictures: as a chapter of the report, and as a PDF of their own."""

import base64
from collections.abc import Iterator
from functools import cache

from apps.documents.rendering import render_pdf
from apps.drawing.plans.paper import MAX_NOTES, Sheet, TitleBlock
from apps.drawing.plans.sheets import doubts_of, has_plans, plan_sheets
from apps.engine.findings import VERDICTS
from apps.engine.inputs import InputError
from apps.engine.study.floors import Plan
from apps.engine.text import Language, Text
from apps.projects.report.blocks import Block, Bullets, Figure, Note, Section, Turn
from apps.projects.report.chapters import Report
from apps.web.storage import fetch

from .models import Picture

TITLE = Text("Floor plans and riser diagram")
DRAFT, REVISION = Text("Draft"), Text("Revision {number}")


def report_chapter(report: Report, language: Language) -> Iterator[Section]:
    if not has_plans(report.result):
        return
    blocks: list[Block] = []
    try:
        for paper, markup in _pages(report, language):
            blocks += [Turn(paper), Figure(markup)]
    except InputError as error:
        blocks = [Note("warning", error.faults[0].cause)]
    if len(doubts := doubts_of(report.result)) >= MAX_NOTES:
        blocks += [Turn("portrait"), Bullets(doubts)]  # The sheets have room for only the first few.
    yield Section(TITLE, blocks)


def sheets_pdf(report: Report, language: Language, ratio: int | None = None, paper: str | None = None) -> bytes:
    context = {
        "pages": _pages(report, language, ratio, paper),
        "title": f"{TITLE[language]}: {report.result.study.name}",
    }
    return render_pdf("plans/sheets.html", context, language)


def _pages(
    report: Report, language: Language, ratio: int | None = None, paper: str | None = None
) -> list[tuple[str, str]]:
    """Each sheet's class in sheets.css, and its SVG."""

    @cache
    def picture(sha256: str) -> str | None:
        row = Picture.objects.of_project(report.project_id).filter(sha256=sha256).first()
        return row and f"data:{row.content_type};base64,{base64.b64encode(fetch(row.file)).decode()}"

    def address(plan: Plan) -> str | None:
        return picture(plan.picture) if report.project_id else None  # A study from a file has no database.

    sheets, block = plan_sheets(report.result, language, address, ratio, paper), _title_block(report, language)
    return [(_class_of(each), each.paper.markup(each, block, at, len(sheets))) for at, each in enumerate(sheets, 1)]


def _class_of(sheet: Sheet) -> str:
    return f"drawing-{sheet.paper.name.lower()}-{'portrait' if sheet.paper.upright else 'landscape'}"


def _title_block(report: Report, language: Language) -> TitleBlock:
    result = report.result
    edition = [
        REVISION.format(number=report.revision) if report.revision else DRAFT,
        Text.same(f"{report.day:%d/%m/%Y}"),
    ]
    edition += [] if result.verdict == "pass" else [VERDICTS[result.verdict]]
    author = " · ".join(filter(None, [report.firm.name if report.firm else "", report.designer]))
    return TitleBlock(result.study.name, report.address, author, Text.join(edition, " · ")[language])
