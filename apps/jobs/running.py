"""Running one job. Any message may come twice, and any worker may die: only the latest attempt can finish it."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import ceil
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import Error as DatabaseError
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from apps.engine.inputs import InputError
from apps.web.logs import current_id
from apps.web.refusals import Refused, fault_messages
from apps.web.storage import PDF, StorageError, discard, safe_filename, store

from .models import Job
from .queueing import dispatch

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 12
_PROGRESS_SECONDS = 0.25


class Stopped(BaseException):
    """The job was cancelled, or given to another worker. No `except Exception` in its work may swallow that."""


class Run:
    """One attempt at a job, as its work sees it."""

    def __init__(self, job: Job) -> None:
        self.job, self.user, self.payload = job, job.user, job.payload
        self.finished = False
        self._reported = 0.0

    def held(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, state=Job.State.RUNNING, attempt=self.job.attempt)

    def progress(self, fraction: float) -> None:
        """Cheap enough to call in a loop. It is also where a cancelled job stops."""
        if time.monotonic() - self._reported >= _PROGRESS_SECONDS:
            self._reported = time.monotonic()
            if not self.held().update(progress=fraction):
                raise Stopped

    @contextmanager
    def finishing(self) -> Iterator[Job]:
        """What is written inside commits together with the job's end, exactly once. Do the slow work before it."""
        with transaction.atomic():
            if not self.held().update(state=Job.State.DONE, progress=1, finished_at=timezone.now()):
                raise Stopped
            yield self.job
            self.job.save(update_fields=["result", "file", "filename", "content_type", "next_url"])
        self.finished = True

    def finish(self, result: Any = None) -> None:
        with self.finishing() as job:
            job.result = result

    def finish_with_file(self, content: bytes, filename: str, content_type: str = PDF, result: Any = None) -> None:
        name = store("jobs", content)
        try:
            with self.finishing() as job:
                job.file, job.filename = name, safe_filename(filename)
                job.content_type, job.result = content_type, result
        except Stopped:
            discard(name)  # No row names it, so no erasure would ever find it.
            raise

    def fail(self, reason: str) -> None:
        self.held().update(state=Job.State.FAILED, error=reason, finished_at=timezone.now())


def run_job(job_id: str) -> None:
    with transaction.atomic():
        queued = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
        if not queued.update(state=Job.State.RUNNING, attempt=F("attempt") + 1, progress=0, seen_at=timezone.now()):
            return
        run = Run(Job.objects.select_related("user").get(pk=job_id))
    token = current_id.set(f"job {job_id}")
    try:
        with translation.override(run.job.language), _heartbeat(run), suppress(Stopped):
            _attempt(run)
    finally:
        current_id.reset(token)
    dispatch(run.job.organisation_id, run.job.queue)


def _attempt(run: Run) -> None:
    if run.job.attempt > MOST_ATTEMPTS:
        return run.fail(_("The job was interrupted too many times. Tell the site's operator."))
    try:
        run.job.definition.work(run)
        if not run.finished:
            run.finish()
    except InputError as error:
        run.fail("\n".join(fault_messages(error)))
    except (Refused, PermissionDenied) as error:
        run.fail(str(error))
    except (StorageError, OperationalError, InterfaceError):
        logger.exception("The database or the storage failed; the sweep will try the job again.")
    except Exception:
        logger.exception("The job failed.")
        run.fail(_("Something went wrong. Give the site's operator this code: %(code)s") % {"code": run.job.pk})


@contextmanager
def _heartbeat(run: Run) -> Iterator[None]:
    """It also fails a job at its time limit, which nothing in the work can then catch or put off."""
    ended, deadline = threading.Event(), time.monotonic() + settings.JOB_SECONDS
    overdue = _(
        "The job was stopped at its time limit of %(minutes)s min. Divide the work into smaller parts, or tell the "
        "site's operator."
    ) % {"minutes": ceil(settings.JOB_SECONDS / 60)}

    def beat() -> None:
        while not ended.wait(settings.JOB_STUCK_SECONDS / 5):
            with suppress(DatabaseError):
                if time.monotonic() > deadline:
                    run.fail(overdue)
                run.held().update(seen_at=timezone.now())
            connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
