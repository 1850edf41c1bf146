"""The demonstration after approval: made-up readings, and documents that are really signed."""

from datetime import timedelta
from pathlib import Path
from typing import Any

from django.db.models import F
from django.utils import timezone

from apps.certificates import certifying
from apps.certificates.appliances import Commissioning, as_planned
from apps.certificates.building import Premises, require_building
from apps.certificates.gauges import save_gauge
from apps.certificates.models import Gauge
from apps.certificates.testing import Circumstances, record_test
from apps.certificates.timing import Timing
from apps.documents import acts, issuing, keys
from apps.documents.consent import Consent
from apps.documents.models import Document
from apps.engine.inputs import read
from apps.engine.pressure_tests import Readings, StageName
from apps.engine.text import Text
from apps.permits import inspecting, permitting
from apps.reviews.models import Submission
from apps.web.storage import fetch

from .people import Cast

_GAUGES: dict[StageName, tuple[float, float]] = {"strength": (1050, 10), "tightness": (112.4, 0.1)}


def add_works(cast: Cast, finished: Submission, leaking: Submission) -> None:
    """One building goes all the way to its permit; the other has just failed its tightness test."""
    take_to_permit(cast, finished)
    add_test(cast, leaking, "strength", how=_timed(cast, "strength", hours_ago=3))
    add_test(cast, leaking, "tightness", drop_mbar=0.6, how=_timed(cast, "tightness", hours_ago=2))


def take_to_permit(cast: Cast, finished: Submission) -> None:
    project, properties = finished.project, require_building(finished.project_id).properties
    ids = [premises.id for premises in properties]
    issuing.advance(finished.report_id)
    # Yesterday, since no test can begin before its study's approval.
    approved = Submission.objects.filter(firm=finished.firm, state=Submission.State.APPROVED)
    approved.update(submitted_at=F("submitted_at") - timedelta(days=1), decided_at=F("decided_at") - timedelta(days=1))
    for hours_ago, stage in zip((5, 4), _GAUGES, strict=True):
        add_test(cast, finished, stage, how=_timed(cast, stage, hours_ago))
    sign_all(cast, certifying.certify_tests(cast.installer, project, ids, cast.engineer, cast.installer).documents)
    for premises in properties:
        sign_all(cast, draw_up_completion(cast, [premises]))
    for visit in inspecting.record_visit(
        cast.reviewer, project, ids, defects=[Text("The sleeve in the wall is missing.").el]
    ):
        inspecting.report_mended(cast.installer, visit.defects.get(), Text("A sleeve was fitted.").el)
    inspecting.record_visit(cast.reviewer, project, ids)
    for permit in permitting.issue_permits(Consent(cast.reviewer), project, ids).documents:
        issuing.advance(permit.pk)


def _timed(cast: Cast, stage: StageName, hours_ago: int) -> Circumstances:
    scale = {"strength": 4000, "tightness": 1000}[stage]
    details: dict[str, Any] = {
        "range_mbar": scale,
        "resolution_mbar": _GAUGES[stage][1],
        "calibrated_on": timezone.localdate(),
    }
    listed = Gauge.objects.visible_to(cast.installer).filter(range_mbar=scale).first()
    gauge = listed or save_gauge(cast.installer, serial=f"DEMO-{scale}", name=Text("A made-up gauge").el, **details)
    return Circumstances(gauge, Timing(timezone.now() - timedelta(hours=hours_ago), None, 10, 10), steps_followed=True)


def add_test(
    cast: Cast, submission: Submission, stage: StageName, drop_mbar: float = 0, how: Circumstances | None = None
) -> None:
    pressure, step = _GAUGES[stage]
    readings = Readings("air", step, 10.0, pressure, 10.0, round(pressure - drop_mbar, 1), 19.5, 19.5)
    ids = [premises.id for premises in require_building(submission.project_id).properties]
    record_test(cast.installer, submission.project, ids, stage, readings, circumstances=how)


def draw_up_completion(cast: Cast, alike: list[Premises]) -> list[Document]:
    fitted = [
        each
        | {
            "maker": each["maker"] or Text("A made-up appliance").el,
            "power_kw": each["power_kw"] or round(each["flow_m3h"] * 9),
        }
        for each in as_planned(alike[0].network, alike[0].result)
    ]
    commissioning = read(
        Commissioning, {"appliances": fitted, "flue": Text("A concentric flue with its terminal on the façade.").el}
    )
    project, ids = alike[0].submission.project, [premises.id for premises in alike]
    drawn = certifying.certify_completion(cast.installer, project, ids, cast.engineer, cast.installer, commissioning)
    return drawn.documents


def sign_all(cast: Cast, documents: list[Document]) -> None:
    """Here and now, as no worker may be running yet."""
    for signer in (cast.installer, cast.engineer):
        acts.sign(Consent(signer), documents)
    for document in documents:
        issuing.advance(document.pk)


def write_documents(folder: Path) -> list[Path]:
    """The made-up documents in force, and the root that vouches for them."""
    made_up = Document.objects.filter(firm__is_demonstration=True, state=Document.State.VALID, erased_at=None)
    files = {document.filename: fetch(document.file) for document in made_up.order_by("issued_at")}
    files["root.pem"] = keys.roots_pem(demonstration=True)
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return [folder / name for name in files]
