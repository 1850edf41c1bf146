"""Run on a restored site, in a process of its own: a property that the old site left untested gets its permit."""

# ruff: noqa: E402

import os
from types import SimpleNamespace

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
django.setup()

from django.core.management import call_command

from apps.accounts.models import LogEntry, User
from apps.certificates.building import require_building
from apps.certificates.certifying import certify_tests
from apps.certificates.testing import record_test
from apps.connections.models import Connection
from apps.documents import issuing
from apps.documents.consent import Consent
from apps.engine.inputs import read
from apps.engine.pressure_tests import Readings
from apps.events.models import Event
from apps.permits.due import DueList
from apps.permits.inspecting import record_visit
from apps.permits.models import Permit
from apps.permits.permitting import issue_permits
from apps.portal.demo.certificates import draw_up_completion, sign_all
from apps.reviews.models import Submission

people = {who: User.objects.get(email=f"{who}@demo.example") for who in ("engineer", "installer", "reviewer")}
cast, utility = SimpleNamespace(**people), people["reviewer"].organisation
assert Event.objects.filter(organisation=utility).count() == LogEntry.objects.filter(utility=utility).count() > 0
old = Permit.objects.latest("serial")
assert DueList(cast.reviewer, q=old.document.content["consumer"], all=True)[0:1]

call_command("resume", str(utility.pk), protocol=1000, permit=1000, certificate=1000)
call_command("resume", str(utility.pk), reviewed=True)
approved = Submission.objects.filter(state="approved", firm=cast.engineer.organisation)
buildings = (require_building(each.project_id) for each in approved)
premises = next(each for building in buildings for each in building.properties if not each.all_certificates)
project, ids = premises.submission.project, [premises.id]
issuing.advance(premises.submission.report_id)
for stage, pressure, step in (("strength", 1000, 10), ("tightness", 110, 0.1)):
    readings = {"medium": "air", "settling_min": 10, "duration_min": 10, "resolution_mbar": step}
    readings |= {"start_mbar": pressure, "end_mbar": pressure}
    record_test(cast.installer, project, ids, stage=stage, readings=read(Readings, readings))
sign_all(cast, certify_tests(cast.installer, project, ids, cast.engineer, cast.installer).documents)
sign_all(cast, draw_up_completion(cast, [premises]))
record_visit(cast.reviewer, project, ids)
(permit,) = issue_permits(Consent(cast.reviewer), project, ids).documents
issuing.advance(permit.pk)
permit.refresh_from_db()
assert permit.is_valid
assert not permit.doubts
assert not Connection.objects.exists()
