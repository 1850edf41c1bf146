"""The terms of an approval: its conditions, and each broken rule that it accepts. The reviewer signs them."""

from collections.abc import Mapping
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.documents import acts as documents
from apps.documents.codes import check_mark
from apps.documents.kinds import Kind, register
from apps.documents.models import Document
from apps.documents.public_facts import SOURCES, PublicFacts
from apps.documents.rendering import render_pdf
from apps.engine.inputs import Fault, InputError, refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.rules import regulation_of
from apps.engine.text import Text

from .models import Submission
from .reasons import is_reason
from .turns import lock_project

WHY_APPROVE = Text("The study breaks a rule. Say why you approve it all the same.")
WHY_ACCEPT = Text("Say in words why you accept that this rule is broken.")
NOT_BROKEN = Text("The study does not break a rule named “{rule}”.")


def broken_rules(submission: Submission) -> dict[str, list[dict[str, Any]]]:
    """The errors with the engineer's reasons, by rule."""
    found: dict[str, list[dict[str, Any]]] = {}
    for each in submission.reasons:
        if each["severity"] == "error":
            found.setdefault(each["rule"], []).append(each)
    return found


def checked_reasons(submission: Submission, note: str, accepted: Mapping[str, str]) -> dict[str, str]:
    """The reviewer's reason for each broken rule. Where only one is broken, the note may give it."""
    broken = broken_rules(submission)
    if unknown := sorted(set(accepted) - set(broken)):
        raise refusal("unknown-choice", NOT_BROKEN.format(rule=excerpt(unknown[0])), "accepted")
    given = {rule: accepted.get(rule, "").strip() for rule in broken}
    if submission.verdict == "fail" and not any(given.values()) and not is_reason(note):
        raise refusal("missing", WHY_APPROVE, "note")
    if len(given) == 1:
        given = {rule: reason or note.strip() for rule, reason in given.items()}
    if lacking := [rule for rule, reason in given.items() if not is_reason(reason)]:
        raise InputError(
            Fault("no-reason", ("accepted", rule), WHY_ACCEPT, Text(**broken[rule][0]["message"])) for rule in lacking
        )
    return given


def draw_up_terms(reviewer: User, submission: Submission, note: str, accepted: Mapping[str, str]) -> list[Document]:
    """None for a plain approval, unless the terms of an earlier one must be replaced."""
    terms = _terms(submission, note.strip(), accepted)
    earlier = Document.objects.filter(kind=TERMS.name, series=str(submission.project_id))
    if not (terms["conditions"] or terms["deviations"] or earlier.exists()):
        return []
    content = {
        "terms": terms,
        "name": submission.name,
        "address": submission.address,
        "regulation": regulation_of(submission.revision.study.rules_in_force).el,
        "report_code": submission.report.printed_code,
        "day": f"{timezone.localdate():%d/%m/%Y}",
    }
    document = documents.draw_up(
        TERMS,
        [documents.Box("utility", signer=reviewer)],
        firm=submission.firm,
        utility=submission.utility,
        project_id=submission.project_id,
        series=str(submission.project_id),
        number=submission.number,
        subject=submission.name,
        content=content,
        grounds=[submission.report],
    )
    return [document]


def terms_document(submission: Submission) -> Document | None:
    return Document.objects.filter(kind=TERMS.name, grounds=submission.report_id).first()


def terms_of(submission: Submission) -> dict[str, Any]:
    """For an approval from before terms were signed, the note stands for every reason."""
    document = terms_document(submission)
    return (document and document.content.get("terms")) or _terms(submission, submission.decision_note, {})


def _terms(submission: Submission, conditions: str, accepted: Mapping[str, str]) -> dict[str, Any]:
    deviations = [
        {
            "rule": rule,
            "accepted": accepted.get(rule, ""),
            "findings": [{name: each[name] for name in ("network", "message", "reason")} for each in findings],
        }
        for rule, findings in broken_rules(submission).items()
    ]
    open_checks = sum(each["severity"] == "open" for each in submission.reasons)
    return {"conditions": conditions, "deviations": deviations, "open_checks": open_checks}


def _render(document: Document) -> bytes:
    context = {**document.content, "document": document, "check": check_mark(document)}
    return render_pdf("reviews/terms_pdf.html", context, "el")


def _tell_the_public(document: Document, facts: PublicFacts) -> None:
    """Of the approval that the document rests on."""
    reports = [document.pk, *document.grounds.values_list("pk", flat=True)]
    submission = Submission.objects.filter(report__in=reports, state=Submission.State.APPROVED).first()
    if submission:
        facts.conditions, facts.deviations = bool(submission.decision_note), len(broken_rules(submission))
        facts.open_checks = sum(each["severity"] == "open" for each in submission.reasons)


TERMS = register(Kind("approval-terms", _("Terms of approval"), _render, lock=lock_project))
SOURCES.append(_tell_the_public)
