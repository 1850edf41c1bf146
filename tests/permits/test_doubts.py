"""What has been issued, once what it states no longer holds."""

from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest
from django.db import connection

from apps.accounts.models import LogEntry, Notice
from apps.documents import issuing
from apps.documents.jobs import examine_older_documents
from apps.documents.models import Document
from apps.engine.rules import GR_2003
from apps.projects.drafts import changing_draft
from apps.projects.models import PublishedRules
from tests.people import api_client, page_client, run_jobs
from tests.works import BOILER, make_works, skip_rendering

TEST, COMPLETION, PERMIT = ALL = ["test-certificate", "completion-certificate", "use-permit"]


@pytest.fixture
def permit(works):
    works.complete()
    works.inspect()
    return works.finished(works.permit())


def in_doubt(works):
    """The kinds that are listed as such, on which the public check must agree."""
    client = api_client(works.reviewer)
    listed = client.get("/api/documents/?in_doubt=true").json()["results"]
    codes = Document.objects.issued().values_list("code", flat=True)
    public = {code for code in codes if client.get(f"/api/check/{code}/").json()["state"] == "in-doubt"}
    assert {(each["code"], each["state"]) for each in listed} == {(code, "in-doubt") for code in public}
    return [each["kind"] for each in reversed(listed)]


def awaiting(works):
    return len(api_client(works.reviewer).get("/api/awaiting-permit/").json()["results"])


def rebuild(works, length_m):
    with changing_draft(works.engineer, works.project) as study:
        study["networks"][0]["segments"][0]["length_m"] = length_m
    works.approve()


def test_after_a_failed_test_nobody_reads_valid_and_the_revokers_have_work(works, permit, utility_admin, client):
    assert in_doubt(works) == []
    for _ in range(2):
        works.record("tightness", end_mbar=100)
    assert in_doubt(works) == ALL
    page = client.get(f"/check/{permit.code}/", headers={"Accept-Language": "el"}).content.decode()
    assert "Υπό αμφισβήτηση" in page
    assert "Σε ισχύ" not in page
    assert LogEntry.objects.filter(act="document.doubted").count() == 3
    for person, count in ((utility_admin, 3), (works.engineer, 2)):
        assert Notice.objects.filter(user=person, text_en__startswith="In doubt").count() == 3
        assert f"{count} έγγραφα υπό αμφισβήτηση" in page_client(person).get("/").content.decode()
    assert permit.get_absolute_url() in page_client(utility_admin).get("/due/").content.decode()

    Document.objects.update(doubted=None)  # As an earlier release left them.
    assert Document.objects.get(pk=permit.pk).standing == "in-doubt"
    examine_older_documents()
    works.revoke(utility_admin, permit)
    assert in_doubt(works) == [TEST, COMPLETION]
    assert awaiting(works) == 0
    works.record("tightness", more={"repair": "Σφίχτηκε το ρακόρ."})
    assert (in_doubt(works), awaiting(works)) == ([TEST, COMPLETION], 0)
    works.certify("test")
    assert (in_doubt(works), awaiting(works)) == ([], 1)


def test_a_permit_is_in_doubt_while_it_has_defects_a_revoked_certificate_or_other_appliances(works, permit):
    (defect,) = works.inspect(defects=["Νέα συσκευή"]).json()[0]["defects"]
    api_client(works.installer).post(f"/api/defects/{defect['id']}/mended/", {"answer": "Αφαιρέθηκε"})
    assert (in_doubt(works), awaiting(works)) == ([PERMIT], 1)
    works.inspect()
    assert (in_doubt(works), awaiting(works)) == ([], 0)

    for appliance, expected in ((BOILER, []), (BOILER | {"power_kw": 22}, [PERMIT])):
        works.revoke(works.engineer, Document.objects.get(kind=COMPLETION, state="valid"))
        assert in_doubt(works) == [PERMIT]
        works.certify("completion", appliances=[appliance])
        assert in_doubt(works) == expected


def test_nothing_issued_for_a_network_revives_once_another_was_built_in_its_place(works, permit):
    works.pass_tests("Κατάστημα")
    works.certify("test", "Κατάστημα")
    rebuild(works, 11)
    assert in_doubt(works) == ALL
    works.pass_tests()
    rebuild(works, 10)
    works.pass_tests()
    assert in_doubt(works) == ALL
    works.certify("test")
    works.certify("completion")
    assert works.permit().json()["code"] == "not-inspected"


def test_a_test_that_fails_while_the_last_signature_is_stored_stops_the_permit(works, monkeypatch):
    works.complete()
    works.inspect()
    works.permit()
    issuing._render(Document.objects.get(kind=PERMIT))
    store = issuing.store

    def store_while_a_test_fails(*arguments):
        works.record("tightness", end_mbar=100)
        return store(*arguments)

    monkeypatch.setattr(issuing, "store", store_while_a_test_fails)
    run_jobs()
    assert Document.objects.get(kind=PERMIT).state == "signing"


def test_a_test_that_is_sent_again_after_a_revision_does_not_pass_the_new_network(works):
    again = {"entry": str(uuid4())}
    (first,) = works.record("strength", more=again).json()
    rebuild(works, 11)
    assert works.record("strength", more=again).json() == [first]


def test_no_tightness_test_below_the_supply_passes(engineer, installer, reviewer, utility_admin, monkeypatch):
    """A rule set that asks for one could once be published, and a test could pass under it."""
    rules = GR_2003.to_dict() | {"name": "weak"}
    rules["procedures"][0]["tightness"]["pressure_mbar"] = 15
    PublishedRules.objects.create(
        utility=reviewer.organisation, version=1, label="weak", content=rules, published_by=utility_admin
    )
    skip_rendering(monkeypatch)
    works = make_works(engineer, installer, reviewer)
    works.approve()
    works.record("strength")
    with monkeypatch.context() as earlier:
        earlier.setattr("apps.certificates.premises.procedure_at", lambda rules, *case: rules.procedures[0])
        assert works.record("tightness", start_mbar=16, end_mbar=16).json()[0]["passed"]
    assert works.draw_up("test").json()["code"] == "untested"
    (failure,) = works.record("tightness", start_mbar=19.9, end_mbar=19.9).json()[0]["failures"]
    assert failure["message"] == "The test pressure was 19.9 mbar; it must be at least 20 mbar."
    works.record("tightness", start_mbar=20, end_mbar=20)
    assert works.draw_up("test").status_code == 202


def test_whoever_worked_on_the_building_for_its_firm_cannot_inspect_it(works, utility):
    works.record("strength")
    works.project.contributors.clear()
    for person in (works.installer, works.engineer):
        person.memberships.update(organisation=utility, roles=["reviewer"])
        moved = type(person).objects.get(pk=person.pk)
        assert works.post(moved, "inspections", [], defects=[]).json().get("code") == "own-work"


@pytest.mark.postgres
def test_acts_at_the_same_moment_leave_the_list_true(transactional_db, works):
    certificate = works.complete()[0]
    works.record("tightness", end_mbar=100)

    def act(work):
        work()
        connection.close()

    acts = [
        lambda: works.revoke(works.engineer, certificate),
        lambda: works.record("tightness", more={"repair": "Νέο ρακόρ"}),
    ]
    with ThreadPoolExecutor() as people:
        list(people.map(act, acts))
    assert in_doubt(works) == [COMPLETION]
