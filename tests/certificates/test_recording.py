import json
import uuid
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from PIL import Image

from apps.accounts.models import Confirmation, Notice
from apps.certificates.models import PressureTest
from tests.people import api_client, make_member, make_organisation, page_client
from tests.works import make_works, skip_rendering, small_study

TYPED = {"medium": "air", "resolution_mbar": "0,1", "settling_min": "10", "duration_min": "10,5"}
TYPED |= {"start_mbar": "110,4", "end_mbar": "110.4"}


def untested(works):
    return {each["name"]: each["untested"] for each in works.get(works.installer, "progress")}


def test_the_readings_decide_and_a_failed_test_stays_on_record(works, reviewer, engineer):
    (failed,) = works.record("tightness", end_mbar="109,8").json()
    assert (failed["passed"], failed["drop_mbar"], failed["failures"][0]["code"]) == (False, 0.2, "drop")
    assert Notice.objects.filter(user=engineer, text_en__endswith="failed.").count() == 1
    assert works.record("tightness", more={"passed": True}).json()["faults"][0]["code"] == "unknown-field"
    (warm,) = works.record("tightness", start_c=20, end_c=20.3).json()
    assert (warm["passed"], warm["warnings"][0]["code"]) == (True, "warming")
    assert [test["passed"] for test in works.get(reviewer, "pressure-tests")["results"]] == [False, True]
    with pytest.raises(IntegrityError):
        PressureTest.objects.update(passed=True)


def test_several_properties_at_once_and_a_network_in_parts(works):
    assert len(works.record("strength", "Α1", "Α2", "Κατάστημα").json()) == 3
    works.record("tightness", "Α1", "Α2", more={"part": ["Α"]})
    works.record("tightness", "Α1", more={"part": ["Λ"]})
    assert [left["tightness"] for left in untested(works).values()] == [[], ["Λ"], ["Α", "Λ"]]
    assert works.draw_up("test", "Α1", "Α2").json()["code"] == "untested"


@pytest.mark.parametrize(
    ("names", "more", "changes", "path"),
    [
        (["Α1"], {}, {"start_mbar": "1.000"}, ["readings", "start_mbar"]),
        (["Α1"], {"part": ["Ω"]}, {}, ["part"]),
        (["Α1", "Κατάστημα"], {"part": ["Α"]}, {}, ["properties"]),
        (["Α1"], {"tested_on": "2999-01-01"}, {}, ["tested_on"]),
    ],
)
def test_bad_input_names_its_place_and_records_nothing(works, names, more, changes, path):
    assert works.record("strength", *names, more=more, **changes).json()["faults"][0]["path"] == path
    assert not PressureTest.objects.exists()


def test_a_test_sent_twice_is_recorded_once(works):
    entry = {"entry": str(uuid.uuid4())}
    assert works.record("strength", more=entry).json() == works.record("strength", more=entry).json()
    assert PressureTest.objects.count() == 1


def test_only_a_licensed_installer_records_and_only_after_approval(works, engineer, installer, reviewer):
    assert {works.post(user, "pressure-tests", []).status_code for user in (engineer, reviewer)} == {403}
    assert make_works(engineer, installer, reviewer).record("strength").json()["code"] == "not-approved"
    Confirmation.objects.filter(licence__kind="pipe-installer").delete()
    assert works.record("strength").json()["code"] == "licence-unconfirmed"


def test_a_supply_with_no_procedure_gets_no_test_and_no_certificate(engineer, installer, reviewer, monkeypatch):
    skip_rendering(monkeypatch)
    works = make_works(engineer, installer, reviewer, small_study(supply_mbar=300))
    works.approve()
    assert works.record("strength").json()["code"] == works.draw_up("test").json()["code"] == "no-procedure"
    assert works.record("strength", "Κατάστημα").status_code == 201


def test_the_photo_is_encoded_anew_and_shown_only_to_the_two_sides(works, installer, reviewer, outsider):
    taken, notes = BytesIO(), Image.Exif()
    notes[0x0112], notes[0x010F] = 6, "Secret phone"
    Image.new("RGB", (2000, 1000)).save(taken, "JPEG", exif=notes)

    def send(photo):
        sent = {"properties": works.ids(), "stage": "tightness", "readings": json.dumps(TYPED)}
        sent["photo"] = SimpleUploadedFile("gauge.jpg", photo)
        return api_client(installer).post(f"/api/projects/{works.project.pk}/pressure-tests/", sent, "multipart").json()

    assert send(b"<svg onload=alert(1)>")["faults"][0]["code"] == "not-a-photo"
    url = send(taken.getvalue())[0]["photo_url"]
    served = b"".join(api_client(reviewer).get(url).streaming_content)
    assert (Image.open(BytesIO(served)).size, b"Secret" in served) == ((800, 1600), False)
    assert api_client(outsider).get(url).status_code == 404


def test_a_page_from_before_there_were_gauges_still_records_and_keeps_what_was_typed(works, installer):
    client, path = page_client(installer), f"/projects/{works.project.pk}/certificates/tests/tightness/"
    sent = TYPED | {
        "properties": works.ids(),
        "entry": uuid.uuid4(),
        "tested_on": timezone.localdate().isoformat(),
    }
    refused = client.post(path, sent | {"start_c": "20"}).content.decode()
    assert "Δώστε και τις δύο θερμοκρασίες" in refused
    assert 'value="110,4"' in refused
    assert "Από 110,4 σε 110,4 mbar μέσα σε 10,5 min" in client.post(path, sent, follow=True).content.decode()


def test_another_firm_or_utility_gets_nothing(works, outsider):
    other_reviewer = make_member(make_organisation("utility", "Άλλη Διανομή"), "reviewer", "admin")
    start = f"/projects/{works.project.pk}"
    pages = [
        "",
        f"{works.ids()[0]}/",
        "tests/strength/",
        "new/test/",
        "new/completion/",
        "new/inspection/",
        "new/permit/",
    ]
    for user in (outsider, other_reviewer):
        browser, program = page_client(user), api_client(user)
        assert {browser.get(f"{start}/certificates/{page}").status_code for page in pages} == {404}
        assert program.get(f"/api{start}/progress/").status_code == 404
        for route in ("pressure-tests", "certificates/test", "certificates/completion", "inspections", "permits"):
            assert works.post(user, route, []).status_code == 404


def test_the_buildings_page_asks_no_more_as_it_fills(works, installer):
    client = page_client(installer)

    def queries():
        with CaptureQueriesContext(connection) as asked:
            assert client.get(f"/projects/{works.project.pk}/certificates/").status_code == 200
        return len(asked)

    works.pass_tests()
    works.draw_up("test")
    few = queries()
    works.pass_tests("Α2", "Κατάστημα")
    works.draw_up("test", "Α2", "Κατάστημα")
    assert queries() == few
