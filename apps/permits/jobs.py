from collections.abc import Mapping

from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.engine.text import Text
from apps.jobs.models import Job
from apps.jobs.queueing import enqueue
from apps.jobs.registry import chore, job_kind
from apps.jobs.running import Run
from apps.sheets import CSV_TYPE, Column, Sheet, write_csv
from apps.sheets.sheet import Value
from apps.web.language import current_language
from apps.web.refusals import Refused

from .due import DueList
from .duties import send_reminders
from .forms import DueFilterForm

MAX_EXPORTED = 250_000

_PARTICULARS = {"connection_code": Text("Connection code"), "consumer": Text("Consumer"), "address": Text("Address")}
_COLUMNS = [
    Column("due_on", Text("Due on")),
    Column("kind", Text("Periodic check")),
    Column("overdue", Text("Overdue")),
    Column("since", Text("Counted from")),
    Column("subject", Text("Installation")),
    *(Column(key, label) for key, label in _PARTICULARS.items()),
    Column("permit", Text("Use permit")),
    Column("imported", Text("Imported, not checked by Aerio")),
]

chore(every_seconds=3600)(send_reminders)


def start_export(user: User, query: Mapping[str, str]) -> Job:
    """`query` is what `DueFilterForm` reads."""
    form = DueFilterForm(query)
    form.filters()
    return enqueue(export_due, user, {name: query[name] for name in form.fields if name in query})


@job_kind("due-list", _("List of what falls due"), queue="documents")
def export_due(run: Run) -> None:
    checks = DueList(run.user, **DueFilterForm(run.payload).filters())
    if (count := checks.count(MAX_EXPORTED)) > MAX_EXPORTED:
        wording = _("One file holds up to %(limit)s checks. Narrow the list with its filters.")
        raise Refused(wording % {"limit": MAX_EXPORTED}, "too-large")
    rows: list[list[Value]] = []
    for check in checks:
        run.progress(0.8 * len(rows) / max(count, len(rows) + 1))
        about = check.particulars
        first: list[Value] = [check.due_on, check.get_kind_display(), check.is_overdue, check.since, check.subject]
        rows.append(first + [about.get(key, "") for key in (*_PARTICULARS, "permit_number")] + [check.is_imported])
    run.finish_with_file(
        write_csv(Sheet(Text("Periodic checks"), _COLUMNS, rows), current_language()),
        "due.csv",
        CSV_TYPE,
        {"rows": len(rows)},
    )
