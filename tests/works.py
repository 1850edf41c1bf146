"""A small building, and its way from approval to the permit through the API."""

from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cache

import pytest
from django.utils import timezone

from apps.certificates.gauges import save_gauge
from apps.documents import kinds
from apps.documents.models import Document
from apps.projects.acts import create_project, update_properties
from apps.reviews.models import Submission
from tests.people import PASSWORD, api_client, run_jobs
from tests.submissions import approved

GAUGES = {"strength": (1000, 10), "tightness": (110, 0.1)}
BOILER = {
    "node": "Λ",
    "kind": "boiler",
    "maker": "Δοκιμαστική Α24",
    "power_kw": 24,
    "flow_m3h": 2.5,
    "flue_type": "C12",
}


def small_study(**flat):
    def network(name, length_m):
        return {
            "name": name,
            "meter_node": "Μ",
            "segments": [
                {"from": "Μ", "to": "Α", "length_m": length_m, "pipe": "copper", "size": "28"},
                {"from": "Α", "to": "Λ", "length_m": 2, "pipe": "steel-medium", "size": "DN20"},
            ],
            "appliances": [{"node": "Λ", "kind": "boiler", "power_kw": 24, "flow_m3h": 2.5, "flue_type": "C12"}],
        }

    return {
        "format": "aerio-study/1",
        "name": "Μικρή πολυκατοικία",
        "building": {"address": "Οδός Δοκιμής 1", "postcode": "10000", "city": "Αθήνα"},
        "networks": [
            network("Διαμέρισμα", 10) | {"copies": 2, "properties": ["Α1", "Α2"]} | flat,
            network("Κατάστημα", 4),
        ],
    }


@cache
def _boxes_alone(*names):
    from weasyprint import HTML

    return HTML(string="".join(f'<div id="signature-{name}" style="height: 20mm"></div>' for name in names)).write_pdf()


def skip_rendering(monkeypatch, *names):
    """These kinds, or all, become a page with nothing but the boxes. They are still really signed."""
    for name in names or list(kinds.KINDS):
        quick = replace(kinds.KINDS[name], render=lambda document: _boxes_alone("installer", "engineer", "utility"))
        monkeypatch.setitem(kinds.KINDS, name, quick)


@dataclass
class Works:
    project: object
    engineer: object
    installer: object
    reviewer: object

    def ids(self, *names):
        return [str(self.project.properties.get(name=name).pk) for name in names or ["Α1"]]

    def post(self, user, route, names, **sent):
        return api_client(user).post(
            f"/api/projects/{self.project.pk}/{route}/", {"properties": self.ids(*names), **sent}
        )

    def get(self, user, route):
        return api_client(user).get(f"/api/projects/{self.project.pk}/{route}/").json()

    def approve(self, note=""):
        submission = approved(self.project, self.engineer, self.reviewer, note)
        run_jobs()
        return submission

    def approved_ago(self, **age):
        Submission.objects.filter(project=self.project, state="approved").update(
            decided_at=timezone.now() - timedelta(**age)
        )

    def gauge(self, serial="Μ-1", range_mbar=2000, resolution_mbar=0.1, days_old=30):
        details = {"serial": serial, "range_mbar": range_mbar, "resolution_mbar": resolution_mbar}
        return save_gauge(self.installer, **details, calibrated_on=timezone.localdate() - timedelta(days=days_old))

    def record(self, stage, *names, more=None, **changes):
        pressure, step = GAUGES[stage]
        readings = {"medium": "air", "settling_min": 10, "duration_min": 10, "resolution_mbar": step}
        readings |= {"start_mbar": pressure, "end_mbar": pressure, **changes}
        return self.post(self.installer, "pressure-tests", names, stage=stage, readings=readings, **(more or {}))

    def pass_tests(self, *names):
        assert all(self.record(stage, *names).json()[0]["passed"] for stage in GAUGES)

    def draw_up(self, kind, *names, appliances=(BOILER,), **more):
        if kind == "completion":
            more["commissioning"] = {"flue": "Ομόκεντρος αγωγός στην όψη", "appliances": list(appliances)}
        signers = {"engineer": self.engineer.email, "installer": self.installer.email}
        return self.post(self.installer, f"certificates/{kind}", names, **signers | more)

    def sign(self, user, drawn):
        sent = {"documents": [document["id"] for document in drawn.json()["documents"]], "password": PASSWORD}
        return api_client(user).post("/api/documents/sign/", sent)

    def certify(self, kind, *names, **more):
        drawn = self.draw_up(kind, *names, **more)
        assert drawn.status_code == 202, drawn.json()
        for signer in (self.installer, self.engineer):
            assert self.sign(signer, drawn).status_code == 202
        return self.finished(drawn)

    def finished(self, drawn):
        run_jobs()
        document = Document.objects.get(pk=drawn.json()["documents"][0]["id"])
        assert document.is_valid, document.job.error
        return document

    def complete(self, *names):
        self.pass_tests(*names)
        return self.certify("test", *names), self.certify("completion", *names)

    def inspect(self, *names, defects=()):
        return self.post(self.reviewer, "inspections", names, defects=list(defects))

    def permit(self, *names):
        return self.post(self.reviewer, "permits", names, password=PASSWORD)

    def revoke(self, user, document):
        assert api_client(user).post(f"/api/documents/{document.pk}/revoke/", {"reason": "Λάθος"}).status_code == 200


def make_works(engineer, installer, reviewer, study=None):
    project = create_project(engineer, study or small_study(), reviewer.organisation)
    consumers = {
        row: {"consumer": f"Ευθυμία Ψαΐλα {number}", "connection_code": f"ΚΣ-{number}", "use": "domestic"}
        for number, row in enumerate(project.properties.all(), 1)
    }
    update_properties(engineer, project, consumers)
    return Works(project, engineer, installer, reviewer)


@pytest.fixture
def works(engineer, installer, reviewer, monkeypatch):
    """An approved building, whose documents are signed but not rendered."""
    skip_rendering(monkeypatch)
    made = make_works(engineer, installer, reviewer)
    made.approve()
    return made
