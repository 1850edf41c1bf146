import json
from datetime import UTC, datetime, time, timedelta
from uuid import uuid4

import pytest
import vobject
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.engine.rules import parse_rule_set
from apps.permits.models import Duty, Visit, VisitPhoto
from apps.portal.building import erase
from apps.projects.drafts import changing_draft
from apps.reviews.rule_sets import import_rules, publish_rules
from tests.desk import IN_ORDER, metered, photo_file, step
from tests.people import api_client, make_member, page_client
from tests.rule_files import rule_file
from tests.submissions import submitted
from tests.works import BOILER, make_works, skip_rendering, small_study

TICKED = {f"item-{code}": answer for code, answer in IN_ORDER.items()}


def form_of(works):
    """Opens the inspector's form, and gives a function that sends it as the outbox does."""
    path = f"/projects/{works.project.pk}/certificates/new/inspection/?property={works.ids()[0]}"
    client = page_client(works.reviewer)
    hidden = {name: client.get(path).context["form"][name].value() for name in ("basis", "seen")}

    def send(**sent):
        entry = {"properties": works.ids(), "entry": uuid4(), **hidden, **sent}
        return client.post(path, entry, headers={"Accept": "application/json"})

    return send


def test_a_pass_needs_the_whole_checklist_and_no_defect(works, reviewer):
    works.complete()
    listed = [each["item"] for each in works.get(reviewer, "inspections/checklist")]
    assert listed == list(IN_ORDER)
    found = [{"text": "Χαλαρό στήριγμα", "severity": "minor", "item": "pipes"}]
    for sent in (
        {},
        {"found": []},
        {"checklist": {}},
        {"checklist": {"pipes": "ok"}, "defects": []},
        {"checklist": dict.fromkeys(IN_ORDER, "not-applicable")},
        {"checklist": IN_ORDER | {"flue": "defect"}},
        {"checklist": IN_ORDER | {"roof": "ok"}},
        {"checklist": IN_ORDER, "found": found},
    ):
        assert works.post(reviewer, "inspections", [], **sent).status_code == 400, sent
    send = form_of(works)
    for sent in ({}, TICKED | {"item-flue": "defect"}, TICKED | {"defect-flue": "Ξεκομμένος"}):
        assert send(**sent).status_code == 400, sent
    assert not Visit.objects.exists()
    (visit,) = works.post(reviewer, "inspections", [], checklist=IN_ORDER | {"vents": "not-applicable"}).json()
    assert (visit["passed"], visit["checklist"][2]) == (True, {"item": "vents", "answer": "not-applicable"})


def test_an_entry_from_a_phone_counts_once_and_an_old_pass_clears_no_danger(
    works, reviewer, engineer, django_capture_on_commit_callbacks
):
    works.complete()
    send, entry = form_of(works), uuid4()
    danger = {"item-flue": "defect", "defect-flue": "Ξεκομμένος καπναγωγός", "severity-flue": "dangerous"}
    assert send(**danger, photos=[SimpleUploadedFile("photo.jpg", b"text")]).status_code == 400
    for _twice in range(2):
        assert send(**danger, entry=entry, photos=[photo_file(), photo_file()]).json()["tone"] == "fail"
    (visit,) = works.get(engineer, "inspections")["results"]
    assert [(each["item"], each["severity"]) for each in visit["defects"]] == [("flue", "dangerous")]
    assert [api_client(engineer).get(each["url"]).getvalue()[:2] for each in visit["photos"]] == [b"\xff\xd8"] * 2
    api_client(engineer).post(f"/api/defects/{visit['defects'][0]['id']}/mended/", {"answer": "Συνδέθηκε"})
    assert "άλλη αυτοψία" in json.dumps(send(**TICKED).json(), ensure_ascii=False)
    assert form_of(works)(**TICKED).json()["tone"] == "pass"

    files = list(VisitPhoto.objects.values_list("file", flat=True))
    with django_capture_on_commit_callbacks(execute=True):
        erase(works.project)
    assert not any(map(default_storage.exists, files))


def test_a_rule_sets_own_checklist_replaces_the_baselines(engineer, installer, reviewer, utility_admin, monkeypatch):
    skip_rendering(monkeypatch)
    own = parse_rule_set(rule_file(checklist={"earthing": {"name": "Γείωση"}}))
    publish_rules(utility_admin, import_rules(utility_admin, own).version)
    works = make_works(engineer, installer, reviewer)
    works.approve()
    works.complete()
    assert [each["name"] for each in works.get(reviewer, "inspections/checklist")] == ["Γείωση"]
    for sent in ({"defects": []}, {"checklist": {"earthing": "not-applicable"}}):
        assert works.post(reviewer, "inspections", [], **sent).status_code == 400
    assert works.post(reviewer, "inspections", [], checklist={"earthing": "ok"}).json()[0]["passed"]


def test_an_inspectors_day_and_its_calendar_file(engineer, installer, reviewer, utility_admin, utility, monkeypatch):
    skip_rendering(monkeypatch)
    name = "Έργο; ένα, δύο\\ END:VEVENT " + "πολύ μακρύ όνομα " * 6 + "τέλος"
    works = make_works(engineer, installer, reviewer, small_study() | {"name": name})
    works.approve()
    today = timezone.localdate()
    day = today + timedelta(days=3)

    def book(*names, **sent):
        return works.post(utility_admin, "bookings", names, **{"inspector": reviewer.email, "day": day} | sent)

    for bad in ({"day": today - timedelta(days=1)}, {"inspector": engineer.email}, {"inspector": "no@example.com"}):
        assert book(**bad).status_code == 400
    book("Α1", day=today)
    book("Α1", time="09:30")
    book("Α2")
    book("Κατάστημα", inspector=make_member(utility, "reviewer").email)
    assert api_client(reviewer).get("/api/inspections/day/").json() == []
    timed, untimed = vobject.readOne(api_client(reviewer).get(f"/api/inspections/day.ics?day={day}").text).vevent_list
    assert timed.summary.value == f"Inspection: {name}, Α1"
    assert timed.dtstart.value == timezone.make_aware(datetime.combine(day, time(9, 30))).astimezone(UTC)
    assert (untimed.dtstart.value, untimed.location.value) == (day, "Οδός Δοκιμής 1, 10000 Αθήνα")

    works.complete()
    (visit,) = works.inspect().json()
    assert visit["checklist"] is None
    kept, waiting = api_client(reviewer).get(f"/api/inspections/day/?day={day}").json()
    assert kept["visit"] == visit["id"]
    assert [api_client(reviewer).delete(f"/api/bookings/{each['id']}/").status_code for each in (kept, waiting)] == [
        409,
        204,
    ]


@pytest.fixture
def permitted(works):
    works.complete()
    works.inspect()
    works.finished(works.permit())
    return works


def test_a_danger_goes_on_record_during_the_temporary_supply_and_over_refused_appliances(works, reviewer):
    connection, form = metered(works), f"/projects/{works.project.pk}/certificates/new/inspection/?property="
    works.pass_tests("Α1", "Α2")
    works.certify("test", "Α1", "Α2")
    step(reviewer, connection, "temporary-supply")
    desk, (first, second) = page_client(reviewer), works.ids("Α1", "Α2")
    assert form + first in desk.get(f"/projects/{works.project.pk}/certificates/{first}/").text
    assert desk.get(form + first).status_code == 200
    for harmless in ([], ["Λείπει το διακοσμητικό κάλυμμα"]):
        assert works.inspect(defects=harmless).json()["code"] == "no-certificate"
    assert works.inspect(defects=["Έντονη ΟΣΜΗ ΑΕΡΙΟΥ"]).status_code == 201
    assert "dangerous" in api_client(reviewer).get(f"/api/connections/{connection}/").json()["doubt"]
    assert desk.get(f"/projects/{works.project.pk}/certificates/{first}/").status_code == 200

    works.certify("completion", "Α2")
    open_flued = {"flue": "Όψη", "appliances": [BOILER | {"flue_type": "B11"}]}
    works.post(works.installer, "fitted", ["Α2"], commissioning=open_flued)
    assert form + second in desk.get(f"/projects/{works.project.pk}/certificates/{second}/").text
    assert works.inspect("Α2", defects=["Μονοξείδιο στην κουζίνα"]).status_code == 201


def test_maintenance_has_its_checklist(permitted, installer):
    duty = Duty.objects.get(kind="maintenance")
    answers = {"pipes": "ok", "devices": "ok", "appliances": "ok", "flues": "not-applicable"}
    assert page_client(installer).post(f"/due/{duty.pk}/", {"done_on": timezone.localdate()}).status_code == 200
    for sent, status in (({}, 400), (answers | {"pipes": "defect"}, 400), (answers, 201)):
        assert api_client(installer).post(f"/api/due/{duty.pk}/done/", {"checklist": sent}).status_code == status
    assert "Δεν αφορά" in page_client(installer).get(duty.get_absolute_url()).text


def test_a_submission_that_changes_a_permitted_network_says_so_first(permitted, engineer, reviewer):
    def changes(edit=lambda flats, shop: None, **of_building):
        with changing_draft(engineer, permitted.project) as document:
            edit(*document["networks"])
            document |= of_building
        submission = submitted(permitted.project, engineer)
        found = api_client(reviewer).get(f"/api/submissions/{submission.pk}/affected-permits/").json()
        above = page_client(reviewer).get(submission.get_absolute_url()).text.partition('class="with-aside"')[0]
        assert ("έχει άδεια χρήσης" in above) == bool(found)
        api_client(engineer).post(f"/api/submissions/{submission.pk}/withdraw/")
        return [each["change"] for each in found]

    assert changes(lambda flats, shop: shop["segments"][0].update(length_m=5)) == []
    assert changes(installation={"earthed": False}) == ["surroundings"]
    assert changes(installation={"joints_by_pipe": {"copper": "brazed"}}) == ["network"]
    assert changes(installation={}) == []
    assert changes(lambda flats, shop: flats.update(rooms=[{"name": "Κουζίνα", "volume_m3": 30}])) == ["surroundings"]
    assert changes(lambda flats, shop: flats["segments"][0].update(length_m=11)) == ["network"]
