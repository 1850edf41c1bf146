"""The two things that read many submissions: the register, and what a draft rule set would change."""

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Role, User
from apps.engine.findings import VERDICTS
from apps.engine.rules import parse_rule_set
from apps.engine.text import Text
from apps.jobs.models import Job
from apps.jobs.queueing import enqueue
from apps.jobs.registry import job_kind
from apps.jobs.running import Run
from apps.sheets import XLSX_TYPE, Column, Sheet, write_workbook
from apps.sheets.sheet import Value
from apps.web.language import current_language

from .models import RulesDraft, Submission
from .rule_sets import draft_of, verdict_under

REGISTER = Text("Register {year}")
COLUMNS = (
    Column("number", Text("Protocol number")),
    Column("submitted", Text("Submitted", context="reviews")),
    Column("name", Text("Project")),
    Column("address", Text("Address")),
    Column("properties", Text("Properties"), kind="number"),
    Column("firm", Text("Firm")),
    Column("engineer", Text("Engineer")),
    Column("revision", Text("Revision"), kind="number"),
    Column("rules", Text("Rule set")),
    Column("verdict", Text("Verdict")),
    Column("state", Text("State")),
    Column("reviewer", Text("Reviewer")),
    Column("decided", Text("Decided or withdrawn")),
    Column("days", Text("Days waited"), kind="number"),
)


def export_register(user: User, year: int) -> Job:
    user.require_role(Role.ADMIN, Role.REVIEWER)
    return enqueue(write_register, user, {"year": year})


@job_kind("register", _("Register of submissions"), queue="documents")
def write_register(run: Run) -> None:
    year = run.payload["year"]
    found = Submission.objects.filter(utility=run.job.organisation, year=year).listed().order_by("serial")
    found = found.select_related("revision").defer("revision__document", "revision__result")
    rows, count = [], found.count()
    for done, submission in enumerate(found.iterator()):
        run.progress(0.5 * done / max(count, 1))
        rows.append(_entry(submission))
    workbook = write_workbook([Sheet(REGISTER.format(year=year), COLUMNS, rows)], current_language())
    run.finish_with_file(workbook, f"register-{year}.xlsx", XLSX_TYPE)


def _entry(each: Submission) -> list[Value]:
    return [
        each.number,
        timezone.localtime(each.submitted_at),
        each.name,
        each.address,
        each.property_count,
        each.firm.name,
        each.submitted_by.name,
        each.revision.number,
        each.revision.rules,
        VERDICTS[each.verdict],
        each.get_state_display(),
        each.assignee.name if each.assignee else None,
        timezone.localtime(each.decided_at) if each.decided_at else None,
        each.days_waited,
    ]


def try_rules(user: User) -> Job:
    """Start recalculating the undecided submissions under the draft. It changes none of them."""
    return enqueue(find_effect, user, {"rules": draft_of(user).content}, next_url=reverse("reviews:rules-effect"))


def latest_trial(user: User, draft: RulesDraft) -> Job | None:
    """None if the draft has changed since."""
    job: Job | None = Job.objects.visible_to(user).filter(kind=find_effect.name).order_by("-created_at").first()
    return job if job and job.payload["rules"] == draft.content else None


@job_kind("rules-effect", _("Effect of the rule set"), queue="calculations")
def find_effect(run: Run) -> None:
    rules = parse_rule_set(run.payload["rules"])
    waiting = Submission.objects.filter(utility=run.job.organisation).waiting().order_by("submitted_at")
    ids, changed = list(waiting.values_list("pk", flat=True)), []
    for done, pk in enumerate(ids):
        run.progress(done / len(ids))
        each = Submission.objects.select_related("revision").defer("revision__result").get(pk=pk)
        if (after := verdict_under(each.revision, rules)) != each.verdict:
            changed.append(
                {"id": str(pk), "number": each.number, "name": each.name, "before": each.verdict, "after": after}
            )
    run.finish({"checked": len(ids), "changed": changed})
