import math
import subprocess

import pytest

from apps.certificates.appliances import Commissioning, differences
from apps.documents.models import Document
from apps.engine import calculate, parse_study
from apps.engine.inputs import InputError, read
from apps.projects.drafts import changing_draft
from apps.projects.models import Property
from apps.web.storage import fetch
from tests.people import api_client, license_member, make_member, page_client, run_jobs
from tests.works import BOILER, make_works, skip_rendering, small_study

MEASURED = {"temperature_c": 145, "excess_air_percent": 22, "co_ppm": 18, "co2_percent": "9,4", "nox_ppm": 41}
BURNER = BOILER | {"power_kw": 23, "forced_draught": True, "flue_gas": MEASURED | {"efficiency_percent": 93}}


def in_order(document, *words):
    read_back = subprocess.run(
        ["pdftotext", "-raw", "-", "-"], input=fetch(document.file), capture_output=True, check=True
    )
    text = read_back.stdout.decode()
    assert text.count("\f") == 1
    assert "38/91" not in text
    rest = " ".join(text.split())
    for word in words:
        assert word in rest, (word, text)
        rest = rest.partition(word)[2]


def test_every_document_has_its_fields_in_order_on_one_page(engineer, installer, reviewer, utility_admin, monkeypatch):
    skip_rendering(monkeypatch, "report")
    works = make_works(engineer, installer, reviewer)
    Property.objects.update(consumer="Ευθυμία <b>Ψαΐλα</b>")
    number = works.approve().number
    for part in ("Α", "Λ"):
        for stage in ("strength", "tightness"):
            works.record(stage, more={"part": [part]}, start_c=20, end_c=20.3)
    helper = license_member(
        make_member(engineer.organisation, "installer", name="Βοηθός"), utility_admin, "pipe-installer"
    )
    shared = [
        "Ευθυμία <b>Ψαΐλα</b>",
        "ΚΣ-1",
        "Οδός Δοκιμής 1, 10000",
        number,
        engineer.name,
        installer.name,
        "☒ Χάλυβας ☒ Χαλκός ☐ Πολυαιθυλένιο",
    ]
    # Ten metres of 28 × 1.5 copper, and two of DN20 medium steel, 26.9 × 2.6.
    volume = f"{math.pi / 4 * (10 * 0.025**2 + 2 * 0.0217**2):.5f}".replace(".", ",")
    first = works.certify("test", helpers=[helper.email], association_number="Σ-77")
    in_order(
        first,
        *[
            "για προσωρινή τροφοδότηση",
            f"{number}-Δ1",
            "ΦΕΚ 963",
            *shared,
            f"{volume} m³",
            "☒ Οικιακή",
            "1000 mbar",
            "Μ-Α",
            "Α-Λ",
            "110 mbar",
        ],
        *[
            "κρύβει διαρροή",
            installer.name,
            "01/03/2020",
            "Βοηθός",
            "Δηλώνουμε",
            "προσωρινά",
            "Σ-77",
            first.printed_code,
        ],
    )
    second = works.certify("completion", appliances=[BURNER])
    in_order(
        second, *shared, "Δοκιμαστική Α24", "23 kW, αντί για 24 kW", "Ομόκεντρος", "145 22 18 9,4 41 93", "εκτός από"
    )
    in_order(second, "Ψηφιακή υπογραφή", installer.name, "Ψηφιακή υπογραφή", engineer.name)
    works.inspect()
    in_order(
        works.finished(works.permit()),
        *["Άδεια χρήσης", "ΑΧ-1/", "Ψαΐλα", "Οδός Δοκιμής 1", "ΚΣ-1", number, first.printed_code, second.printed_code],
        *["20 mbar", "Δοκιμαστική Α24", reviewer.name, "δεν καταγράφηκε", "κάθε 12 μήνες"],
    )


def test_each_certificate_needs_the_steps_before_it_and_exists_once(works, utility_admin):
    assert works.draw_up("test").json()["code"] == "untested"
    works.pass_tests("Α1", "Α2")
    assert works.draw_up("completion").json()["code"] == "no-certificate"
    Property.objects.filter(name="Α2").update(connection_code="")
    assert "Α2" in works.draw_up("test", "Α1", "Α2").json()["detail"]
    assert not Document.objects.filter(kind="test-certificate").exists()
    assert [works.draw_up("test").status_code for _ in range(2)] == [202, 409]
    works.revoke(utility_admin, Document.objects.get(kind="report"))
    assert works.draw_up("test", "Α2").json()["code"] == "no-report"


def test_the_signers_must_be_licensed_colleagues(works, outsider, engineer):
    works.pass_tests()
    assert works.draw_up("test", engineer=outsider.email).json()["faults"][0]["path"] == ["engineer"]
    assert works.draw_up("test", installer=engineer.email).json()["code"] == "no-role"


def test_a_test_that_fails_before_the_last_signature_stops_the_certificate(works, installer, engineer):
    works.pass_tests()
    drawn = works.draw_up("test")
    for signer in (installer, engineer):
        works.sign(signer, drawn)
    works.record("tightness", end_mbar=100)
    run_jobs()
    document = Document.objects.get(kind="test-certificate")
    assert (document.state, document.job.state) == ("signing", "failed")
    works.record("tightness")
    api_client(engineer).post(f"/api/documents/{document.pk}/resume/")
    run_jobs()
    assert "tested again" in Document.objects.get(pk=document.pk).job.error


def test_a_revoked_certificate_is_replaced_by_the_next(works, engineer):
    works.pass_tests()
    first = works.certify("test")
    works.revoke(engineer, first)
    second = works.certify("test")
    first.refresh_from_db()
    assert (first.state, first.replaced_by) == ("replaced", second)


def test_a_changed_network_needs_new_tests_and_the_others_keep_theirs(works, engineer, installer):
    works.pass_tests("Α1", "Α2", "Κατάστημα")
    works.certify("test", "Α1", "Κατάστημα")
    waiting = works.draw_up("test", "Α2")
    with changing_draft(engineer, works.project) as study:
        study["networks"][0]["segments"][0]["length_m"] = 11
    works.approve()
    progress = works.get(engineer, "progress")
    assert [(bool(each["untested"]["strength"]), bool(each["test_certificate"])) for each in progress] == [
        (True, False),
        (True, False),
        (False, True),
    ]
    assert "changed the network" in works.sign(installer, waiting).json()["detail"]
    page = page_client(engineer).get(f"/projects/{works.project.pk}/certificates/{works.ids()[0]}/").content.decode()
    assert "χρειάζονται νέες δοκιμές" in page


def test_going_back_to_an_earlier_network_revives_its_tests_only_if_no_other_was_built(works, engineer):
    works.pass_tests("Α1", "Α2")
    certificate = works.certify("test", "Α1")
    for length_m in (11, 10):
        with changing_draft(engineer, works.project) as study:
            study["networks"][0]["segments"][0]["length_m"] = length_m
        works.approve()
        if length_m == 11:
            works.record("tightness", "Α1", end_mbar=100)
    assert [bool(each["untested"]["tightness"]) for each in works.get(engineer, "progress")[:2]] == [True, False]
    assert works.draw_up("completion", "Α1").json()["code"] == "untested"
    assert len(certificate.definition.doubts(certificate)) == 1


def test_measurements_belong_to_one_property(works):
    works.pass_tests("Α1", "Α2")
    works.certify("test", "Α1", "Α2")
    assert (
        works.draw_up("completion", "Α1", "Α2", appliances=[BURNER]).json()["faults"][0]["code"] == "own-measurements"
    )


def found(*appliances, planned=None):
    result = calculate(parse_study(small_study(**({"appliances": [planned]} if planned else {}))))
    commissioning = read(Commissioning, {"flue": "Καπνοδόχος", "appliances": list(appliances)})
    return [each.en for each in differences(commissioning, result.study.networks[0], result.to_dict()["networks"][0])]


def test_every_difference_from_the_study_is_flagged():
    assert found(BOILER | {"flue_type": "c 12"}) == []
    assert found(BOILER | {"kind": "cooker", "flow_m3h": 2, "flue_type": "B11"}) == [
        "1. Cooker: Cooker, where the study has Boiler.",
        "1. Cooker: 2 m³/h, where the study has 2.5 m³/h.",
        "1. Cooker: B11, where the study has C12.",
    ]
    assert found(BOILER | {"node": None}) == ["1. Boiler: it is not in the study.", "Boiler (Λ): it was not fitted."]
    estimated = {"node": "Λ", "kind": "boiler", "power_kw": 24}
    assert [len(found(BOILER | {"flow_m3h": flow}, planned=estimated)) for flow in (2, 4)] == [0, 1]


@pytest.mark.parametrize(
    "appliances", [[BOILER | {"forced_draught": True}], [BURNER | {"forced_draught": False}], [BOILER, BOILER]]
)
def test_a_list_that_cannot_be_compared_is_refused(appliances):
    with pytest.raises(InputError, match=r"appliances\[\d\]"):
        found(*appliances)


def test_a_crowded_certificate_is_set_smaller_to_stay_on_one_page(engineer, installer, reviewer, monkeypatch):
    skip_rendering(monkeypatch, "report", "test-certificate")
    planned = {"node": "Λ", "kind": "boiler", "power_kw": 2, "flow_m3h": 0.25, "flue_type": "C12"}
    works = make_works(engineer, installer, reviewer, small_study(appliances=[planned] * 9))
    works.approve()
    works.pass_tests()
    works.certify("test")
    gas = BURNER["flue_gas"] | {"air_c": 20}
    many = [BURNER | planned | {"maker": f"Καυστήρας {number}", "flue_gas": gas} for number in range(9)]
    in_order(works.certify("completion", appliances=many), "Καυστήρας 0", "Καυστήρας 8", "Κωδικός ελέγχου")
