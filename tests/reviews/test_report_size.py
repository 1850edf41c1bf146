import pytest

from apps.documents.models import Document
from apps.jobs.models import Job
from apps.projects.acts import create_project
from apps.reviews.models import Submission
from apps.web.refusals import Refused
from benchmarks.report import more_networks
from tests.access.world import shop
from tests.people import run_jobs
from tests.submissions import submitted


def test_a_study_whose_report_could_not_be_checked_is_not_submitted(engineer, utility):
    with pytest.raises(Refused, match="40 MB"):
        submitted(create_project(engineer, more_networks(160), utility), engineer)
    assert not Submission.objects.exists()


def test_a_report_that_turns_out_too_large_is_never_signed(engineer, utility, monkeypatch):
    submitted(create_project(engineer, shop(), utility), engineer)
    monkeypatch.setattr("apps.reviews.report.render_report", lambda *_, **__: b"")
    monkeypatch.setattr("apps.documents.pades.boxes.add_boxes", lambda *_: bytes(41 * 2**20))
    run_jobs()
    assert "41 MB" in Job.objects.get().error
    assert Document.objects.get().file == ""
