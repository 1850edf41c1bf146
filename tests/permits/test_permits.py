import threading
from datetime import date, timedelta

import pytest
from django.db import connection
from django.utils import timezone

from apps.accounts.models import Notice
from apps.documents.models import Document
from apps.engine.rules import GR_2003
from apps.permits.duties import months_after, send_reminders
from apps.permits.models import Duty, Visit
from apps.projects.models import PublishedRules
from tests.people import api_client, page_client
from tests.works import BOILER, make_works, skip_rendering


def mend(user, defect):
    return api_client(user).post(f"/api/defects/{defect['id']}/mended/", {"answer": "Έγινε"})


def listed(user, route):
    return api_client(user).get(f"/api/{route}").json()["results"]


def test_defects_go_back_to_the_firm_until_a_second_visit_passes(works, installer, reviewer, outsider, client):
    assert works.inspect().json()["code"] == "untested"
    works.complete()
    assert works.permit().json()["code"] == "not-inspected"
    first, second = works.inspect(defects=["Λείπει χιτώνιο", "Άβαφος σωλήνας"]).json()[0]["defects"]
    assert [each["has_defects"] for each in listed(installer, "awaiting-permit/")] == [True]
    assert [mend(user, first).status_code for user in (outsider, reviewer, installer, installer)] == [
        404,
        403,
        200,
        409,
    ]
    assert works.inspect().json()["code"] == "defects-open"
    mend(installer, second)
    assert Notice.objects.filter(user=reviewer, text_en__contains="another inspection").count() == 1
    assert works.permit().json()["code"] == "not-inspected"
    assert [works.inspect().status_code for _ in range(2)] == [201, 409]
    assert works.post(installer, "permits", []).status_code == 403
    permit = works.finished(works.permit())
    assert permit.number == f"ΑΧ-1/{timezone.localdate().year}"
    assert {ground.kind for ground in permit.grounds.all()} == {"report", "test-certificate", "completion-certificate"}
    assert works.permit().json()["code"] == "exists"
    assert listed(reviewer, "awaiting-permit/") == listed(outsider, "due/?all=true") == []
    assert client.get(f"/api/check/{permit.code}/").json()["doubts"] == []
    works.inspect(defects=["Νέα συσκευή χωρίς μελέτη"])
    works.record("tightness", end_mbar=100)
    assert client.get(f"/api/check/{permit.code}/").json()["doubts"] == [
        "A later inspection found defects.",
        "The network has since failed a pressure test.",
    ]


def test_a_permit_needs_tests_certificates_and_an_inspection_that_still_hold(works, engineer, reviewer):
    completion = works.complete()[1]
    works.inspect()
    works.record("tightness", end_mbar=109)
    assert Notice.objects.filter(user=reviewer, text_en__endswith="failed.").exists()
    assert works.permit().json()["code"] == "untested"
    works.record("tightness", more={"repair": "Νέο ρακόρ"})
    works.certify("test")
    works.revoke(engineer, completion)
    assert works.permit().json()["code"] == "no-certificate"
    works.certify("completion", appliances=[BOILER | {"power_kw": 28}])
    assert works.permit().json()["code"] == "not-inspected"
    works.project.contributors.add(reviewer)
    assert works.inspect().json()["code"] == "own-work"


def test_no_visit_is_dated_before_the_certificate_that_it_inspects(works):
    works.complete()
    (defect,) = works.inspect(defects=["Άλλος λέβητας"]).json()[0]["defects"]
    mend(works.installer, defect)
    yesterday = timezone.localdate() - timedelta(1)
    Visit.objects.update(visited_on=yesterday)
    refused = works.post(works.reviewer, "inspections", [], defects=[], visited_on=yesterday)
    assert (refused.status_code, Visit.objects.count()) == (400, 1)


@pytest.mark.postgres
def test_permits_issued_at_once_get_one_winner_and_numbers_without_gaps(transactional_db, works):
    works.complete("Α1", "Α2")
    works.inspect("Α1", "Α2")
    statuses = []

    def issue(name):
        statuses.append(works.permit(name).status_code)
        connection.close()

    threads = [threading.Thread(target=issue, args=[name]) for name in ("Α1", "Α1", "Α2")]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(statuses) == [202, 202, 409]
    assert sorted(each.number[:4] for each in Document.objects.filter(kind="use-permit")) == ["ΑΧ-1", "ΑΧ-2"]


@pytest.mark.parametrize(
    ("day", "months", "expected"),
    [
        (date(2024, 2, 29), 12, date(2025, 2, 28)),
        (date(2024, 2, 29), 48, date(2028, 2, 29)),
        (date(2025, 12, 31), 2, date(2026, 2, 28)),
    ],
)
def test_months_after(day, months, expected):
    assert months_after(day, months) == expected


def test_what_falls_due_is_listed_reminded_once_and_renewed(engineer, installer, reviewer, utility_admin, monkeypatch):
    rules = GR_2003.to_dict() | {"name": "own"}
    rules["figures"]["retest_months"]["value"] = 48
    PublishedRules.objects.create(
        utility=reviewer.organisation, version=1, label="own", content=rules, published_by=utility_admin
    )
    skip_rendering(monkeypatch)
    works, today = make_works(engineer, installer, reviewer), timezone.localdate()
    works.approve()
    works.complete()
    works.inspect()
    permit = works.finished(works.permit())
    maintenance, retest = listed(reviewer, "due/?all=true")
    assert [int(duty["due_on"][:4]) - today.year for duty in (maintenance, retest)] == [1, 4]
    assert listed(engineer, "due/") == []

    for days, words in ((10, "within 30 days: 1"), (-1, "overdue: 1")):
        Duty.objects.filter(kind="maintenance").update(due_on=today + timedelta(days))
        send_reminders()
        send_reminders()
        assert sorted(each.user_id for each in Notice.objects.filter(text_en__contains=words)) == sorted(
            [engineer.pk, reviewer.pk]
        )
    assert "Εκπρόθεσμος" in page_client(engineer).get("/due/").content.decode()

    def done(duty):
        return api_client(installer).post(f"/api/due/{duty['id']}/done/", {})

    assert [done(maintenance).status_code for _ in range(2)] == [201, 409]
    assert listed(engineer, "due/") == []
    assert done(retest).json()["code"] == "untested"
    works.record("tightness")
    assert done(retest).status_code == 201

    Duty.objects.update(since=date(2020, 5, 1))
    works.revoke(utility_admin, permit)
    assert listed(reviewer, "due/?all=true") == []
    works.finished(works.permit())
    assert [duty["due_on"] for duty in listed(reviewer, "due/")] == ["2021-05-01", "2024-05-01"]
