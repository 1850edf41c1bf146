"""What a careless user enters, and what must not come of it."""

from datetime import timedelta
from uuid import uuid4

import pytest
from django.db import IntegrityError
from django.test import Client
from django.utils import timezone

from apps.certificates.fitting import assessment_of
from apps.certificates.models import FittedAppliances, PressureTest
from apps.documents.models import Document
from apps.engine.rules import GR_2003
from apps.engine.typical_jobs import job_example
from apps.portal.building import erase
from apps.projects.drafts import changing_draft
from apps.projects.models import Project, PublishedRules
from tests.people import PASSWORD, api_client, page_client, run_jobs
from tests.submissions import submitted
from tests.works import BOILER, make_works, skip_rendering, small_study

SLIP = {"temperature_c": 145, "air_c": 20, "excess_air_percent": 22, "co_ppm": 18, "co2_percent": 9.4, "nox_ppm": 41}
BURNER = BOILER | {"forced_draught": True, "flue_gas": SLIP | {"efficiency_percent": 93}}
POISONOUS = BURNER | {"flue_gas": BURNER["flue_gas"] | {"co_ppm": 5000}}
MINUTE = 60_000


def outcome(response):
    test = response.json()[0]
    return test["outcome"], *(doubt["code"] for doubt in test["doubts"])


def public(document):
    return Client().get(f"/api/check/{document.code}/").json()


def page(user, works, rest):
    return page_client(user).get(f"/projects/{works.project.pk}/certificates/{rest}").content.decode()


def on_site(works, name="Α1", **typed):
    """Sends the test page's form, as the outbox does."""
    (row,) = works.ids(name)
    sent = {"entry": uuid4(), "properties": row, "steps_followed": "on", **typed}
    path = f"/projects/{works.project.pk}/certificates/tests/?property={row}"
    return page_client(works.installer).post(path, sent, headers={"Accept": "application/json"})


def typed(stage, gauge, mbar, **more):
    values = {"gauge": gauge.pk, "settling_min": 10, "duration_min": 10, "start_mbar": mbar, "end_mbar": mbar, **more}
    return {f"{stage}-{name}": value for name, value in values.items()}


def test_another_boiler_with_5000_ppm_of_co_gets_no_certificate_and_one_click_starts_its_revision(works, engineer):
    works.pass_tests()
    works.certify("test")
    swapped = POISONOUS | {"power_kw": 70, "flow_m3h": 2.8, "flue_type": "B11"}
    refused = works.draw_up("completion", appliances=[swapped]).json()
    assert refused["code"] == "needs-revision"
    assert all(words in refused["detail"] for words in ("CO is", "2.8 m³/h of gas cannot give 70 kW"))
    assert works.inspect().json()["code"] == works.permit().json()["code"] == "no-certificate"

    revise = f"/fitted/{FittedAppliances.objects.get().pk}/revise/"
    assert revise in page(engineer, works, f"{works.ids()[0]}/")
    for _ in range(2):
        page_client(engineer).post(revise)
    networks = Project.objects.get().draft.document["networks"]
    assert [(each["properties"], each["appliances"][0]["power_kw"]) for each in networks[:2]] == [
        (["Α2"], 24),
        (["Α1"], 70),
    ]
    assert (len(networks), works.project.properties.get(name="Α1").network_id) == (3, networks[1]["id"])


def test_another_model_inherits_none_of_the_makers_figures(engineer, installer, reviewer, monkeypatch):
    skip_rendering(monkeypatch)
    flue = {"system": "maker", "length_m": 8, "max_length_m": 10}
    planned = {name: BOILER[name] for name in ("node", "kind", "power_kw", "flow_m3h", "flue_type")}
    planned |= {"name": BOILER["maker"], "max_mbar": 60, "placement": {"flue": flue}}
    works = make_works(engineer, installer, reviewer, small_study(appliances=[planned]))
    works.approve()

    def warned(maker):
        sent = {"flue": "Όψη", "appliances": [BOILER | {"maker": maker}]}
        assert works.post(installer, "fitted", ["Α1"], commissioning=sent).status_code == 201
        return any("were not checked" in each.en for each in assessment_of(FittedAppliances.objects.last()).warnings)

    assert (warned("δοκιμαστικη  A24"), warned("Άλλη Β24")) == (False, True)
    page_client(engineer).post(f"/fitted/{FittedAppliances.objects.last().pk}/revise/")
    same, other = (each["appliances"][0] for each in Project.objects.get().draft.document["networks"][:2])
    assert (same["max_mbar"], same["placement"]["flue"]) == (60, flue)
    assert (other.get("max_mbar"), other["placement"]["flue"]) == (None, {"system": "maker", "length_m": 8})


def test_the_fitted_appliances_are_recalculated_and_their_readings_judged(works):
    works.pass_tests()
    works.certify("test")

    def refusal(*appliances):
        return works.draw_up("completion", appliances=appliances).json().get("code")

    assert refusal(BOILER | {"power_kw": 70, "flow_m3h": 8}) == "needs-revision"
    assert refusal(BOILER | {"flue_type": "B11"}) == "needs-revision"
    assert refusal(BOILER, BOILER | {"node": None, "kind": "cooker"}) == "needs-revision"
    assert refusal(POISONOUS | {"forced_draught": False, "measured": True}) == "flue-gas"
    assert refusal(BOILER) == refusal(BOILER | {"maker": "Άλλη", "node": None}) == "flue-gas"
    assert refusal(BURNER | {"power_kw": 2.4}) == "needs-revision"
    assert refusal(BURNER | {"power_kw": 22}) is None
    run_jobs()
    to_sign = page_client(works.installer).get("/documents/sign/").content.decode()
    assert all(
        words in to_sign for words in ("22 kW, αντί για 24 kW", "CO 18 ppm", "ήταν εκτός ορίων", "Από 110 σε 110")
    )


def test_an_appliance_is_named_by_its_room_and_its_failed_readings_are_not_lost_behind_anothers(
    engineer, installer, reviewer, monkeypatch
):
    skip_rendering(monkeypatch)
    works = make_works(engineer, installer, reviewer, job_example("flat"))
    works.approve()
    (flat,) = works.get(installer, "progress")
    boiler, cooker = flat["appliances"]

    def fit(*appliances):
        sent = {"flue": "Όψη", "appliances": appliances}
        assert works.post(installer, "fitted", [flat["name"]], commissioning=sent).status_code == 201
        return assessment_of(FittedAppliances.objects.last())

    reasons = fit(boiler, cooker | {"power_kw": 60, "flow_m3h": 6.5}).needs_revision
    assert any(each.en.startswith("2. Cooker (Κουζίνα): The pressure drop") for each in reasons), reasons
    sound, poisonous = ({"measured": True, "flue_gas": each["flue_gas"]} for each in (BURNER, POISONOUS))
    assert fit(boiler | poisonous, cooker | sound).obstacles
    assert all(fit(boiler, cooker | sound).obstacles for _ in range(2))
    assert not fit(boiler | sound, cooker).obstacles


def test_failing_readings_that_arrive_after_the_certificate_put_it_in_doubt(works):
    completion = works.complete()[1]
    for appliance, state, inspection in ((POISONOUS, "in-doubt", 409), (BURNER, "valid", 201)):
        works.post(works.installer, "fitted", [], commissioning={"flue": "Όψη", "appliances": [appliance]})
        completion.refresh_from_db()
        assert (public(completion)["state"], completion.standing) == (state, state)
        assert works.inspect().status_code == inspection


def test_a_certificate_whose_readings_were_never_judged_gets_no_permit_if_they_fail(works):
    completion = works.complete()[1]
    del completion.content["particulars"]
    Document.objects.filter(pk=completion.pk).update(content=completion.content | {"appliances": [POISONOUS]})
    works.inspect()
    assert works.permit().json()["code"] == "flue-gas"


def test_an_inspection_form_that_says_nothing_does_not_pass(works, reviewer):
    works.complete()
    sent = {"properties": works.ids(), "visited_on": timezone.localdate(), "entry": uuid4()}
    page_client(reviewer).post(f"/projects/{works.project.pk}/certificates/new/inspection/", sent)
    assert works.permit().json()["code"] == "not-inspected"


def test_a_coarse_gauge_or_a_slipped_digit_is_inconclusive_and_voids_nothing(works):
    works.approved_ago(days=1)
    works.pass_tests()
    certificate = works.certify("test")
    assert outcome(works.record("strength", resolution_mbar=500)) == ("inconclusive", "coarse-gauge")
    for stage, mbar in (("strength", 10_000), ("tightness", 1100)):
        assert outcome(works.record(stage, start_mbar=mbar, end_mbar=mbar)) == ("inconclusive", "high-pressure")
    assert outcome(works.record("tightness", start_c=10, end_c=20)) == ("inconclusive", "warming")
    assert public(certificate)["state"] == "valid"

    high = {"start_mbar": 3000, "end_mbar": 3000}
    assert works.record("strength", more={"high_pressure_reason": "."}, **high).status_code == 400
    assert outcome(works.record("strength", more={"high_pressure_reason": "Όρος του έργου"}, **high)) == ("passed",)
    assert "Όρος του έργου" in page(works.reviewer, works, f"{works.ids()[0]}/")


def test_warming_that_could_hide_a_leak_gets_no_certificate(works):
    works.record("strength")
    works.record("tightness", start_c=10, end_c=20)
    assert works.draw_up("test").json()["code"] == "untested"


def test_times_that_cannot_be_are_inconclusive(works):
    works.approved_ago(minutes=3)
    gauge = works.gauge()
    named = {"gauge": str(gauge.pk)}
    assert outcome(works.record("strength", settling_min=600, duration_min=600)) == ("inconclusive", "before-approval")
    assert outcome(works.record("strength", more=named)) == ("inconclusive", "before-approval")

    works.approved_ago(minutes=30)
    assert outcome(works.record("strength", more=named)) == ("passed",)
    assert outcome(works.record("strength", "Α2", more=named)) == ("inconclusive", "overlap")

    works.approved_ago(days=1)
    for minutes_ago, names, expected in (
        (100, ["Α1", "Α2"], ("passed",)),
        (90, ["Κατάστημα"], ("inconclusive", "overlap")),
        (80, ["Κατάστημα"], ("passed",)),
        (5, ["Κατάστημα"], ("inconclusive", "too-long")),
    ):
        began = {"began_at": (timezone.now() - timedelta(minutes=minutes_ago)).isoformat()}
        assert outcome(works.record("tightness", *names, more=named | began)) == expected


@pytest.mark.parametrize("phone_ahead", [0, 400 * 24 * 60 * MINUTE, -180 * MINUTE])
def test_the_timer_is_believed_whatever_the_phones_clock_says_but_not_typed_over(works, phone_ahead):
    works.approved_ago(hours=2)
    gauge, now = works.gauge(), round(timezone.now().timestamp() * 1000)
    # The phone has set its clock right since, as the signal came back.
    clock = {"behind_then": -phone_ahead, "behind_now": 0, "last_contact": now - 90 * MINUTE}

    def timed(began_ago, duration):
        marks = {"settling_min_began": 0, "settling_min_ended": 10, "duration_min_began": 10}
        marks["duration_min_ended"] = 10 + duration
        at = {name: round(now + phone_ahead + (minutes - began_ago) * MINUTE) for name, minutes in marks.items()}
        on_site(works, **typed("tightness", gauge, 110, **at), **clock, made_at=at["duration_min_ended"])
        return PressureTest.objects.latest("recorded_at")

    true = timed(60, 10)
    assert (true.passed, true.circumstances["times"]) == (True, "timer")
    assert abs(true.began_at.timestamp() * 1000 - (now - 60 * MINUTE)) < 5
    assert "typed-over" in [doubt.code for doubt in timed(30, 0.4).judgement.doubts]


def test_whoever_relies_on_shared_readings_is_told(works, reviewer):
    works.pass_tests("Α1", "Α2")
    drawn = works.draw_up("test")
    run_jobs()
    told = "Κοινές ενδείξεις για 2 ιδιοκτησίες: Α1, Α2."
    assert told in page_client(works.installer).get("/documents/sign/").content.decode()
    for signer in (works.installer, works.engineer):
        works.sign(signer, drawn)
    works.finished(drawn)
    works.certify("completion")
    assert told in page(reviewer, works, "new/inspection/")
    works.inspect()
    assert told in page(reviewer, works, "new/permit/")


def test_a_dangerous_defect_puts_all_in_doubt_until_an_inspection_passes(works, utility_admin, client):
    api_client(utility_admin).patch("/api/organisation/", {"emergency_phone": "210 000 0000"})
    papers = works.complete()
    (defect,) = works.inspect(defects=["Διαρροή αερίου, κίνδυνος"]).json()[0]["defects"]
    api_client(works.installer).post(f"/api/defects/{defect['id']}/mended/", {"answer": "Σφίχτηκε"})
    assert [public(each)["state"] for each in papers] == ["in-doubt"] * 2
    shown = client.get(f"/check/{papers[0].code}/").content.decode()
    assert all(words in shown for words in ("210 000 0000", "Κλείστε τη βάνα", "Α1"))
    assert "Ψαΐλα" not in shown
    works.inspect()
    permit = works.finished(works.permit())
    assert [public(each)["state"] for each in (*papers, permit)] == ["valid"] * 3
    facts = public(papers[0])["facts"]
    assert (facts["danger"], [*facts["next_checks"].values()]) == (False, [str(permit.permit.duties.get().due_on)])


def test_after_a_failed_retest_come_a_repair_a_new_test_and_a_new_certificate(works):
    first, completion = works.complete()
    works.approved_ago(days=1)
    works.record("tightness", end_mbar=100)
    assert outcome(works.record("tightness")) == ("inconclusive", "unrepaired")
    gauge = works.gauge()
    for strength in ({}, typed("strength", gauge, 1000, duration_min=1)):
        assert "repair" in on_site(works, **strength, **typed("tightness", gauge, 110)).json()["errors"]
    assert on_site(works, **typed("tightness", gauge, 110), repair="Νέο ρακόρ στον λέβητα").json()["tone"] == "pass"
    assert [public(each)["state"] for each in (first, completion)] == ["in-doubt"] * 2
    assert works.inspect().json()["code"] == "no-certificate"
    second = works.certify("test")
    assert [public(each)["state"] for each in (first, second, completion)] == ["replaced", "valid", "valid"]
    assert first.number != second.number
    assert "Νέο ρακόρ στον λέβητα" in str(second.content["tests"])
    assert works.get(works.reviewer, "pressure-tests")["results"][-1]["circumstances"]["repair"].startswith("Νέο")
    erase(works.project)
    assert works.get(works.reviewer, "pressure-tests")["results"][-1]["circumstances"]["repair"] == "–"


def test_tests_that_were_stored_with_no_judgement_keep_their_verdicts(works):
    works.pass_tests()
    certificate = works.certify("test")
    model = PressureTest.objects.get(stage="tightness")
    kept = {name: getattr(model, name) for name in ("property", "submission", "fingerprint", "stage", "licence")}
    kept |= {"procedure": model.procedure, "tested_on": model.tested_on}
    for changes, passed in (({"end_mbar": 100}, False), ({"start_c": 10, "end_c": 20}, True)):
        PressureTest.objects.create(**kept, readings=model.readings | changes, passed=passed, entry=uuid4())
    strength = PressureTest.objects.get(stage="strength")
    kept |= {"stage": "strength", "procedure": strength.procedure}
    PressureTest.objects.create(
        **kept, readings=strength.readings | {"resolution_mbar": 500}, passed=True, entry=uuid4()
    )
    listed = works.get(works.reviewer, "pressure-tests")["results"]
    assert [test["outcome"] for test in listed[2:]] == ["failed", "passed", "passed"]
    assert public(certificate)["state"] == "valid"
    with pytest.raises(IntegrityError):
        PressureTest.objects.update(passed=True)


def test_a_gauge_must_be_the_firms_own_calibrated_and_able(works, outsider):
    works.approved_ago(days=1)
    expired, small = works.gauge("Μ-0", days_old=370), works.gauge("Μ-2", range_mbar=200, resolution_mbar=1)
    sent = {"serial": "Ξ", "range_mbar": 2000, "resolution_mbar": 1, "calibrated_on": str(timezone.localdate())}
    foreign = api_client(outsider).post("/api/gauges/", sent).json()["id"]
    for gauge, code in ((expired.pk, "calibration-expired"), (foreign, "unknown-choice")):
        assert works.record("strength", more={"gauge": str(gauge)}).json()["faults"][0]["code"] == code
    named = {"gauge": str(small.pk)}
    assert outcome(works.record("strength", more=named)) == ("inconclusive", "over-range")
    assert outcome(works.record("tightness", more=named)) == ("inconclusive", "coarse-gauge")


def test_an_entry_is_recorded_once_whole_and_only_for_the_study_that_it_was_made_for(works, engineer):
    works.approved_ago(days=1)
    gauge, path = works.gauge(), f"/projects/{works.project.pk}/certificates/tests/?property={works.ids()[0]}"
    basis = page_client(works.installer).get(path).context["form"]["basis"].initial
    sent = typed("strength", gauge, 1000) | typed("tightness", gauge, 110) | {"entry": uuid4(), "basis": basis}
    assert [*on_site(works, **sent | {"tightness-start_c": 20}).json()["errors"]] == ["tightness-end_c"]
    assert not PressureTest.objects.exists()
    answer = on_site(works, **sent).json()
    with changing_draft(engineer, works.project) as study:
        study["networks"][0]["segments"][0]["length_m"] = 11
    works.approve()
    assert (on_site(works, **sent).json(), answer["tone"]) == (answer, "pass")
    assert "άλλαξε με αναθεώρηση" in on_site(works, **sent | {"entry": uuid4()}).json()["errors"]["__all__"][0]
    assert PressureTest.objects.count() == 2


def test_each_zone_has_its_own_procedure_and_tests(engineer, installer, reviewer, utility_admin, monkeypatch):
    rules = GR_2003.to_dict() | {"name": "made-up"}
    times = {"settling_min": 10, "duration_min": 10}
    higher = {"strength": times | {"pressure_mbar": 3000}, "tightness": times | {"pressure_mbar": 500}}
    rules["procedures"].append(higher | {"above_mbar": 100, "up_to_mbar": 500, "source": "Made up"})
    PublishedRules.objects.create(
        utility=reviewer.organisation, version=1, label="made-up", content=rules, published_by=utility_admin
    )
    skip_rendering(monkeypatch)
    study = small_study(supply_mbar=300, regulators=[{"node": "Α", "outlet_mbar": 20}])
    works = make_works(engineer, installer, reviewer, study)
    works.approve()
    for more in ({}, {"part": ["Α", "Λ"]}):
        assert works.record("strength", more=more).json()["faults"][0]["code"] == "one-zone"
    for stage in ("strength", "tightness"):
        assert outcome(works.record(stage, more={"zone": "Α"})) == ("passed",)
    assert works.draw_up("test").json()["code"] == "untested"
    assert "Ζώνη 20 mbar, από Α" in page(installer, works, f"tests/?property={works.ids()[0]}")
    assert works.record("strength", more={"zone": "Μ"}).json()[0]["failures"][0]["code"] == "low-pressure"
    for stage, mbar in (("strength", 3000), ("tightness", 500)):
        works.record(stage, more={"zone": "Μ"}, start_mbar=mbar, end_mbar=mbar)
    assert [test["zone_mbar"] for test in works.certify("test").content["tests"]] == [20, 20, 300, 300]


def test_each_broken_rule_needs_its_reason_and_the_terms_are_signed(engineer, installer, reviewer, monkeypatch):
    skip_rendering(monkeypatch)
    study = small_study()
    study["networks"][0]["segments"][0]["size"] = "15"
    study["networks"][0]["appliances"][0] |= {"flow_m3h": 4, "power_kw": 36}
    works = make_works(engineer, installer, reviewer, study)
    submission = submitted(works.project, engineer)
    broken = {each["rule"] for each in submission.reasons if each["severity"] == "error"}
    assert len(broken) > 1

    def approve(**sent):
        return api_client(reviewer).post(f"/api/submissions/{submission.pk}/approve/", {"password": PASSWORD, **sent})

    for sent in ({"note": "."}, {"note": "Όλα δεκτά"}, {"accepted": dict.fromkeys(broken, ".")}):
        assert approve(**sent).status_code == 400
    assert approve(note="Με ηλεκτροβάνα.", accepted=dict.fromkeys(broken, "Υφιστάμενο δίκτυο.")).status_code == 200
    run_jobs()
    terms = Document.objects.get(kind="approval-terms", state="valid").content["terms"]
    assert (terms["conditions"], {each["rule"] for each in terms["deviations"]}) == ("Με ηλεκτροβάνα.", broken)

    works.pass_tests()
    facts = public(works.certify("test"))["facts"]
    assert (facts["conditions"], facts["deviations"]) == (True, len(broken))
    as_approved = BOILER | {"flow_m3h": 4, "power_kw": 36}
    assert works.draw_up("completion", appliances=[as_approved | {"flow_m3h": 4.2}]).json()["code"] == "needs-revision"
    works.certify("completion", appliances=[as_approved | {"flow_m3h": 3.9}])
    assert all(words in page(reviewer, works, "new/inspection/") for words in ("Με ηλεκτροβάνα.", "Υφιστάμενο δίκτυο."))


def test_the_declaration_is_the_firms_own_and_no_permit_waits_for_it(works, installer, reviewer):
    words = ("address", "phone", "tax_number", "owner", "description", "warranty", "insurance", "invoice")
    sent = dict.fromkeys(words, "1") | {"installer": installer.email, "kind": "pipe-declaration"}
    sent["crew"] = [{"installer": installer.email, "days": 3}]
    works.pass_tests()
    assert works.post(installer, "declarations", [], **sent).json()["code"] == "no-certificate"
    works.certify("test")
    drawn = works.post(installer, "declarations", [], **sent)
    works.sign(installer, drawn)
    declaration = works.finished(drawn)
    assert api_client(reviewer).get(f"/api/documents/{declaration.pk}/").status_code == 404
    works.certify("completion")
    works.inspect()
    assert declaration not in works.finished(works.permit()).grounds.all()
