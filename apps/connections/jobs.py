from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.core.files.storage import default_storage
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import record
from apps.accounts.models import Role, User
from apps.engine.inputs import InputError, refusal
from apps.engine.inputs.decoding import MAX_BYTES, TOO_LARGE
from apps.events.feed import set_subject
from apps.jobs.models import Job
from apps.jobs.queueing import enqueue
from apps.jobs.registry import chore, job_kind
from apps.jobs.running import Run
from apps.sheets import Dialogue
from apps.web.language import current_language, in_both, say
from apps.web.refusals import Refused
from apps.web.storage import fetch, store

from .imported_checks import send_reminders
from .importing import add_installations, plan_import
from .models import Connection

UPLOAD_KEPT_FOR = timedelta(days=1)
_READING_SHARE = 0.25


def start_import(user: User, content: bytes, answers: Mapping[str, str], preview: bool = False) -> Job:
    user.require_role(Role.ADMIN)
    if len(content) > MAX_BYTES:
        raise refusal("too-large", TOO_LARGE.format(limit=MAX_BYTES // 2**20), "file")
    Dialogue(answers)  # It refuses too many.
    payload = {"file": store("imports", content), "answers": dict(answers), "preview": preview}
    return enqueue(import_installations, user, payload, next_url=f"{reverse('connections:import')}{{job}}/")


def upload_of(job: Job) -> bytes:
    if "file" not in job.payload:
        raise Refused(_("The file is no longer kept. Choose it again."), "pruned")
    return fetch(job.payload["file"])


@job_kind("import-installations", _("Import of existing installations"), queue="calculations", cancellable=False)
def import_installations(run: Run) -> None:
    run.user.require_role(Role.ADMIN)
    utility, dialogue, language = run.job.organisation, Dialogue(run.payload["answers"]), current_language()
    result: dict[str, Any] = {"imported": False, "added": 0, "known": 0, "notes": [], "faults": []}
    try:
        plan = plan_import(utility, upload_of(run.job), dialogue)
    except InputError as error:
        return run.finish(result | {"faults": [fault.to_dict(language) for fault in error.faults]})
    own = Connection.objects.filter(utility=utility, import_job=run.job.pk)
    earlier = own.count() if run.job.attempt > 1 else 0
    result |= {"added": len(plan.new) + earlier, "known": plan.known - earlier, "notes": list(map(say, plan.notes))}
    if not result["added"]:
        raise Refused(_("Every installation of this file is here already, so nothing was changed."), "exists")
    if run.payload["preview"]:
        return run.finish(result)
    add_installations(
        utility, plan.new, run.job.pk, lambda share: run.progress(_READING_SHARE + (1 - _READING_SHARE) * share)
    )
    with run.finishing() as job:
        job.result = result | {"imported": True}
        text = in_both(_("Imported existing installations: %(count)s."), count=result["added"])
        set_subject(record(run.user, "installations.imported", text, utility), job=job.pk)


@chore(every_seconds=3600)
def forget_uploads() -> None:
    """A file and its faults name consumers, and are kept only while their questions can be answered."""
    old = Job.objects.filter(kind=import_installations.name, finished_at__lt=timezone.now() - UPLOAD_KEPT_FOR)
    for job in old.filter(payload__has_key="file"):
        default_storage.delete(job.payload["file"])
        result = job.result and job.result | {"notes": [], "faults": []}
        Job.objects.filter(pk=job.pk).update(payload={}, result=result)


chore(every_seconds=6 * 3600)(send_reminders)
