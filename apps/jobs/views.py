from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from apps.accounts.access import MemberRequest, public
from apps.accounts.models import User
from apps.web.refusals import Refused
from apps.web.storage import download_stored

from . import queueing
from .health import readiness
from .models import REQUEST, Job


def find_job(user: User, job_id: UUID) -> Job:
    job: Job = get_object_or_404(Job.objects.visible_to(user).defer("payload"), pk=job_id)
    return job


def file_of(job: Job) -> HttpResponseBase:
    if job.is_pruned:
        raise Refused(_("This file is no longer kept. Make a new one."), "pruned")
    if not job.file:
        raise Http404
    return download_stored(job.file, job.filename, job.content_type)


@require_safe
def job_page(request: MemberRequest, job_id: UUID) -> HttpResponse:
    job = find_job(request.user, job_id)
    if job.leads_on:
        return HttpResponse(headers={"HX-Redirect": job.next_url}) if request.htmx else redirect(job.next_url)
    return render(request, "jobs/status.html" if request.htmx else "jobs/job.html", {"job": job})


@require_safe
def job_file(request: MemberRequest, job_id: UUID) -> HttpResponseBase:
    return file_of(find_job(request.user, job_id))


@require_safe
def job_answer(request: MemberRequest, job_id: UUID) -> HttpResponse:
    """The page, or the part of one, that a worker made in answer to this person's own request."""
    job = find_job(request.user, job_id)
    if job.kind != REQUEST:
        raise Http404
    if page := (job.result or {}).get("page"):
        return HttpResponse(page, headers={"Cache-Control": "private, no-store"})
    if request.htmx and job.state != Job.State.DONE:
        return render(request, "jobs/answer.html", {"job": job})
    if job.next_url == request.path:
        raise Refused(_("This file is no longer kept. Make a new one."), "pruned")
    return HttpResponse(headers={"HX-Redirect": job.get_absolute_url()}) if request.htmx else redirect(job)


@require_POST
def cancel(request: MemberRequest, job_id: UUID) -> HttpResponse:
    job = find_job(request.user, job_id)
    queueing.cancel(job)
    return job_page_after(request, job)


def job_page_after(request: MemberRequest, job: Job) -> HttpResponse:
    """The answer to a request that started or stopped a job: its status in place for htmx, or else its page."""
    if request.htmx and not job.leads_on:
        return render(request, "jobs/status.html", {"job": job})
    return redirect(job)


@public
@require_safe
def ready(request: HttpRequest) -> HttpResponse:
    checks = readiness()
    response = JsonResponse(checks, status=200 if all(checks.values()) else 503)
    response._has_been_logged = True  # type: ignore[attr-defined]  # "Not yet" is an answer, not a fault to log.
    return response


@public
@require_safe
def alive(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"web": True})
