import hashlib
from functools import partial
from pathlib import PurePosixPath
from typing import Any

import msgspec
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.drawing.plans.paper import MM_PER_UNIT
from apps.drawing.plans.scene import draw_study
from apps.drawing.plans.sheets import has_plans
from apps.engine import Result, calculate, parse_study
from apps.engine.inputs import InputError
from apps.engine.text import Language
from apps.jobs.models import Job
from apps.jobs.queueing import enqueue
from apps.jobs.registry import job_kind
from apps.jobs.running import Run
from apps.projects.acts import PRICE_FIELDS
from apps.projects.drafts import lock, require_writer, result_of
from apps.projects.models import Project
from apps.projects.report.chapters import Report
from apps.web.language import as_language
from apps.web.refusals import Refused
from apps.web.storage import fetch, storing

from . import acts
from .gas_layers import Placement, with_gas_layers
from .models import PlanFile
from .reading import Choice, read_plan
from .reading.files import capped
from .sheets import sheets_pdf


@job_kind("plan", _("Reading the plan"), "documents")
def read_file(run: Run) -> None:
    plan_file, choice = _plan_file(run), msgspec.convert(run.payload["choice"], Choice)
    try:
        reading = read_plan(fetch(plan_file.file), choice, run.progress)
    except InputError:
        PlanFile.objects.filter(pk=plan_file.pk, pictures=None).delete()  # A failed upload leaves nothing behind.
        raise
    with storing("plans", [reading.picture], plan_file.pictures.all()) as (file,), run.finishing() as job:
        lock(plan_file.project)
        picture = acts.keep_picture(_plan_file(run), choice, reading, file)
        job.result, job.next_url = {"plan": str(plan_file.pk), "picture": str(picture.pk)}, picture.get_absolute_url()


@job_kind("plan-sheets", _("Plan sheets"), "documents")
def make_sheets(run: Run) -> None:
    result, language = calculate(parse_study(run.payload["study"])), as_language(run.job.language)
    report = Report(result, timezone.localdate(), run.job.organisation, project_id=run.job.project_id)
    run.progress(0.2)
    content = sheets_pdf(report, language, run.payload["scale"], run.payload["paper"])
    run.finish_with_file(content, f"{gettext('Floor plans')} - {result.study.name}.pdf")


@job_kind("plan-dxf", _("The plan with the gas layers"), "documents")
def make_dxf(run: Run) -> None:
    plan_file, result = _plan_file(run), calculate(parse_study(run.payload["study"]))
    pictures = {each.sha256: each for each in plan_file.pictures.defer("snaps", "found")}
    placements: list[Placement] = []
    scenes = draw_study(result.study, result.networks, as_language(run.job.language), 1000 / 50 / MM_PER_UNIT)
    for number, scene in enumerate(scenes, 1):
        if scene.parts and scene.floor.plan and (picture := pictures.get(scene.floor.plan.picture)):
            is_shared = any(each.to_file == picture.to_file for each in placements)
            placements.append(
                Placement(scene, picture.to_file, (picture.width, picture.height), f"-{number}" if is_shared else "")
            )
    if not placements:
        raise Refused(_("No pipe is traced on this plan yet."))
    run.progress(0.2)
    content = capped(partial(with_gas_layers, fetch(plan_file.file), plan_file.format, placements))
    run.finish_with_file(content, f"{PurePosixPath(plan_file.name).stem} - GAS.dxf", "image/vnd.dxf")


@transaction.atomic
def request_reading(user: User, plan_file: PlanFile, choice: Choice) -> Job:
    lock(plan_file.project)
    require_writer(user, plan_file.project)
    if plan_file.pictures.count() >= acts.MAX_PICTURES:
        raise Refused(_("A plan may be read in up to %(most)s ways.") % {"most": acts.MAX_PICTURES}, "too-many")
    written = msgspec.json.encode({"plan": plan_file.pk, "choice": choice})
    key = hashlib.sha256(written).hexdigest()
    return enqueue(read_file, user, msgspec.json.decode(written), key=key, project_id=plan_file.project_id)


def request_sheets(user: User, project: Project, language: Language, scale: int | None, paper: str | None) -> Job:
    payload = {"study": _traced(result_of(project)), "scale": scale, "paper": paper}
    return enqueue(make_sheets, user, payload, project_id=project.pk, language=language)


def request_dxf(user: User, plan_file: PlanFile, language: Language) -> Job:
    if not plan_file.is_cad:
        raise Refused(_("Gas layers can be added only to a DXF or a DWG."), "not-cad")
    payload = {"plan": str(plan_file.pk), "study": _traced(result_of(plan_file.project))}
    return enqueue(make_dxf, user, payload, project_id=plan_file.project_id, language=language)


def _traced(result: Result) -> dict[str, Any]:
    if not has_plans(result):
        raise Refused(_("No network is on the plans yet. Place its meter in the editor."), "not-traced")
    return {key: value for key, value in result.study.to_dict().items() if key not in PRICE_FIELDS}


def _plan_file(run: Run) -> PlanFile:
    plan_file: PlanFile | None = PlanFile.objects.filter(pk=run.payload["plan"]).first()
    if plan_file is None:
        raise Refused(_("The plan has been removed."), "deleted")
    return plan_file
