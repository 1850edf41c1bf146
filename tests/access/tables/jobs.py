from apps.jobs.deferring import answer_request
from apps.jobs.queueing import enqueue
from apps.jobs.running import run_job
from apps.projects.drafts import result_of
from apps.projects.report.jobs import request_report
from apps.reviews.jobs import export_register
from tests.access.rows import ENGINEER, FIRM, PUBLIC, UTILITY, api, get, post


def firms_job(world):
    return request_report(world.engineer, world.draft, result_of(world.draft), "el")


def utilitys_file(world):
    job = export_register(world.reviewer, world.waiting.year)
    run_job(str(job.pk))
    return job


def engineers_answer(world):
    job = enqueue(answer_request, world.engineer, {})
    job.result = {"page": "<p>A preview</p>"}
    job.save()
    return job


ROWS = [
    get("jobs:answer", ENGINEER, engineers_answer, sees=ENGINEER),
    get("jobs:ready", PUBLIC, status=503),
    get("jobs:alive", PUBLIC),
    get("jobs:job", FIRM, firms_job),
    get("jobs:file", UTILITY, utilitys_file, sees=UTILITY),
    post("jobs:cancel", FIRM, firms_job),
    api("GET", "job", 200, FIRM, firms_job),
    api("GET", "job-file", 200, UTILITY, utilitys_file, sees=UTILITY),
    api("POST", "job-cancel", 200, FIRM, firms_job),
]
