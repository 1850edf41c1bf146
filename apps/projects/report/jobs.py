from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.engine import Result, calculate, parse_study
from apps.engine.text import Language
from apps.jobs.models import Job
from apps.jobs.queueing import enqueue
from apps.jobs.registry import job_kind
from apps.jobs.running import Run
from apps.projects.acts import PRICE_FIELDS
from apps.projects.models import Project
from apps.web.language import as_language
from apps.web.refusals import Refused
from apps.web.storage import StorageError, fetch

from .of_project import fingerprint, report_of
from .pdf import render_report


@job_kind("report", _("Study report"), "documents")
def make_report(run: Run) -> None:
    project = Project.objects.filter(pk=str(run.job.project_id), firm=run.job.organisation).first()
    if project is None:
        raise Refused(_("The project has been deleted."), "deleted")
    language = as_language(run.job.language)
    result = calculate(parse_study(run.payload["study"]))
    report = report_of(project, result, language)
    content = render_report(report, language, progress=run.progress, earlier=_earlier_file(run.job))
    title = gettext("Study")
    run.finish_with_file(content, f"{title} - {project.name}.pdf", result={"verdict": result.verdict})


def _earlier_file(job: Job) -> bytes | None:
    """The project's latest report in this language. Without it, the new one only takes longer."""
    same = Job.objects.filter(
        kind=job.kind, organisation=job.organisation, project_id=job.project_id, language=job.language
    )
    name = same.exclude(file="").order_by("-created_at").values_list("file", flat=True).first()
    try:
        return fetch(name) if name else None
    except StorageError:
        return None


def request_report(user: User, project: Project, result: Result, language: Language) -> Job:
    """The job that makes this report, or the one that made it already."""
    study = _printed(result)
    key = f"{language}:{fingerprint(project, study)}"
    return enqueue(make_report, user, {"study": study}, key=key, project_id=project.pk, language=language)


def current_jobs(user: User, project: Project, result: Result) -> dict[str, Job]:
    """By language, the latest job for the study as it stands."""
    jobs = Job.objects.visible_to(user).filter(kind=make_report.name, project_id=project.pk).defer("payload")
    same = jobs.filter(key__endswith=fingerprint(project, _printed(result))).exclude(state=Job.State.CANCELLED)
    return {job.language: job for job in same.order_by("created_at")}


def _printed(result: Result) -> dict[str, Any]:
    return {key: value for key, value in result.study.to_dict().items() if key not in PRICE_FIELDS}
