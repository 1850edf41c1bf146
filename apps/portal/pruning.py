"""Deletes old files of jobs that no page offers and that one click makes anew. The job's row stays.

A quote and the data sheet of an unsaved calculation cannot be made again, so they are kept. Signed documents,
attachments and photos are no job's files.
"""

from datetime import timedelta

from django.core.files.storage import default_storage
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from apps.calculators.jobs import make_data_sheet
from apps.jobs.deferring import answer_request
from apps.jobs.models import Job
from apps.permits.jobs import export_due
from apps.plans.jobs import make_dxf, make_sheets
from apps.projects.models import Project
from apps.projects.report.jobs import make_report
from apps.reviews.jobs import write_register

KEPT_FOR = timedelta(days=30)
ANSWERS_KEPT_FOR = timedelta(days=1)


def prune_job_files() -> None:
    short_lived = [answer_request.name, export_due.name]  # They can name consumers of any project.
    old_answers = Q(kind__in=short_lived, finished_at__lt=timezone.now() - ANSWERS_KEPT_FOR)
    old = Job.objects.exclude(file="").filter(Q(_is_spare(), finished_at__lt=timezone.now() - KEPT_FOR) | old_answers)
    for job_id, name in list(old.values_list("pk", "file")):
        job = Job.objects.filter(pk=job_id)
        # In this order, a run that is cut short offers no missing file for reuse, and the next run completes it.
        job.update(key="")
        default_storage.delete(name)
        job.update(file="")
    Job.objects.filter(old_answers, result__isnull=False).update(result=None, payload={})


def _is_spare() -> Q:
    same = {name: OuterRef(name) for name in ("kind", "project_id", "language")}
    has_successor = Exists(Job.objects.filter(**same, created_at__gt=OuterRef("created_at")).exclude(file=""))
    has_project = Exists(Project.objects.filter(pk=OuterRef("project_id")))
    return (
        Q(has_successor | ~has_project, kind=make_report.name)
        | Q(kind=make_data_sheet.name, project_id__isnull=False)
        | Q(kind__in=[write_register.name, make_sheets.name, make_dxf.name])
    )
