from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role
from apps.engine.text import Text
from apps.jobs.models import Job
from apps.projects.exchange.uploads import ANSWER
from apps.sheets import XLSX_TYPE, Sheet, columns_of, write_workbook
from apps.web.forms import refusals_on
from apps.web.language import current_language
from apps.web.storage import download
from apps.web.uploads import content_of

from .forms import ImportForm
from .importing import MAX_INSTALLATIONS, Installation
from .jobs import import_installations, start_import, upload_of


@require_http_methods(["GET", "POST"])
def choose_file(request: MemberRequest) -> HttpResponse:
    request.user.require_role(Role.ADMIN)
    form = ImportForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        with refusals_on(form):
            return redirect(start_import(request.user, content_of(form.cleaned_data["file"]), {}, preview=True))
    return render(request, "connections/import.html", {"form": form, "limit": MAX_INSTALLATIONS})


@require_http_methods(["GET", "POST"])
def outcome(request: MemberRequest, job_id: UUID) -> HttpResponse:
    """What a reading found. Answering its questions, or confirming it, reads the kept file again."""
    job = get_object_or_404(Job.objects.visible_to(request.user), pk=job_id, kind=import_installations.name)
    request.user.require_role(Role.ADMIN)
    if job.state != Job.State.DONE:
        return redirect(job)
    if request.method == "POST":
        given = {key.removeprefix(ANSWER): str(value) for key, value in request.POST.items() if key.startswith(ANSWER)}
        answers = job.payload.get("answers", {}) | {key: value for key, value in given.items() if value}
        return redirect(start_import(request.user, upload_of(job), answers, preview="confirm" not in request.POST))
    faults = job.result["faults"]
    questions = list({each["question"]["key"]: each for each in faults if "question" in each}.values())
    context = {
        "result": job.result,
        "questions": questions,
        "faults": [each for each in faults if "question" not in each],
    }
    return render(request, "connections/imported.html", context | {"is_kept": "file" in job.payload})


@require_safe
def blank_sheet(request: MemberRequest) -> HttpResponse:
    sheet = Sheet(Text("Installations"), columns_of(Installation), [], to_fill_in=True)
    return download(write_workbook([sheet], current_language()), "installations.xlsx", XLSX_TYPE)
