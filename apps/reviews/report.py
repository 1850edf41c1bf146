"""The report that the engineer signs on submitting, and the utility on approving."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from apps.documents.codes import check_mark
from apps.documents.kinds import Kind, register
from apps.documents.models import Document
from apps.engine.text import Text
from apps.projects.report.blocks import Block, Cell, Column, Heading, Paragraph, Row, Section, Table, joined
from apps.projects.report.of_project import revision_report
from apps.projects.report.pdf import render_report

from .models import Submission
from .turns import lock_project

NUMBER = Text("Protocol number")
SUBMISSION = Text("Submitted with the study")
REASONS = Text("The engineer's reasons")
ATTACHMENTS = Text("Attachments")
NETWORK, FINDING, REASON = Text("Network"), Text("Finding"), Text("Reason")
BY_HASH = Text("Each file is known by its SHA-256 hash, which the signatures cover.")


def render(document: Document) -> bytes:
    submission = Submission.objects.get(report=document)
    report = revision_report(submission.revision, "el")
    attached = list(_attachments(submission))
    report = replace(
        report,
        particulars=[(NUMBER, submission.number), *report.particulars],
        annexes=[*report.annexes, *([Section(SUBMISSION, attached)] if attached else [])],
        reasons=list(_reasons(submission)),
    )
    return render_report(report, "el", check=check_mark(document))


def _reasons(submission: Submission) -> Iterator[Block]:
    if submission.reasons:
        yield Heading(REASONS)
        by_network: dict[str, list[Row]] = {}
        for each in submission.reasons:
            finding = Cell(Text(**each["message"]), "fail" if each["severity"] == "error" else "")
            by_network.setdefault(each["network"], []).append([finding, each["reason"]])
        rows: list[Row] = []
        for name, own in by_network.items():
            rows += [[Cell(joined([NETWORK, name], ": "), "group", span=2)], *own]
        yield Table([Column(FINDING, 3), Column(REASON, 2)], rows)


def _attachments(submission: Submission) -> Iterator[Block]:
    if attachments := list(submission.attachments.all()):
        yield Heading(ATTACHMENTS)
        yield Paragraph(BY_HASH, small=True)
        columns = [Column(Text("File")), Column("SHA-256", 2)]
        yield Table(columns, [[each.name, each.sha256] for each in attachments])


REPORT = register(Kind("report", _("Study report"), render, always_rendered=True, lock=lock_project))
