"""Run on a restored site, in a process of its own: everything opens, every signature holds, and new ones are made."""

# ruff: noqa: E402

import hashlib
import os

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
django.setup()

from django.test import Client
from django.urls import reverse

from apps.accounts.models import User
from apps.certificates.appliances import Commissioning, as_planned
from apps.certificates.assessing import assess
from apps.certificates.building import require_building
from apps.certificates.models import PressureTest
from apps.documents import issuing
from apps.documents.consent import Consent
from apps.documents.keys import site_roots
from apps.documents.models import Document, Gap
from apps.documents.pades.verification import verify
from apps.engine.inputs import read
from apps.projects.drafts import result_of
from apps.projects.frozen import FrozenResult
from apps.projects.models import Project
from apps.reviews import reviewing
from apps.reviews.models import Submission
from apps.web.navigation import MENUS
from apps.web.storage import fetch

engineer, reviewer = (User.objects.get(email=f"{who}@demo.example") for who in ("engineer", "reviewer"))
roots = [root.certificate for root in site_roots(demonstration=True)]


def opens(user, paths):
    client = Client(SERVER_NAME="localhost")
    client.force_login(user)
    for path in paths:
        assert client.get(path, follow=True).status_code == 200, path


assert Gap.objects.get(utility=reviewer.organisation).year is None
waiting = Submission.objects.waiting().order_by("serial").first()
reviewing.approve(Consent(reviewer), waiting)
issuing.advance(waiting.report_id)
issued = Document.objects.issued()
assert issued.filter(pk=waiting.report_id).exists()
assert {document.kind for document in issued} >= {"report", "test-certificate", "completion-certificate", "use-permit"}
for document in issued:
    content = fetch(document.file)
    assert hashlib.sha256(content).hexdigest() == document.sha256
    assert verify(content, roots).ok, document

for submission in Submission.objects.all():
    frozen = FrozenResult(submission.revision)
    assert (frozen.result.verdict, frozen.other_figures) == (submission.revision.verdict, set())
for project in Project.objects.all():
    assert result_of(project).study.rules_in_force["limit.velocity"] == 5.5
oldest = Project.objects.visible_to(engineer).earliest("created_at")
opens(engineer, [reverse(link.url_name, args=[oldest.pk]) for link in MENUS["project"]])
opens(reviewer, [each.get_absolute_url() for each in Submission.objects.all()])

# Tests keep their verdicts, and checks that are newer than an approval do not stop what was built as approved.
assert all(test.judgement.passed == test.passed for test in PressureTest.objects.all())
for submission in Submission.objects.filter(state="approved"):
    premises = require_building(submission.project_id).properties[0]
    opens(engineer, [premises.get_absolute_url()])
    plates = as_planned(premises.network, premises.result)
    fitted = [each | {"maker": "-", "power_kw": each["power_kw"] or each["flow_m3h"] * 8.5} for each in plates]
    assert not assess(premises, read(Commissioning, {"appliances": fitted, "flue": "-"})).obstacles, submission
