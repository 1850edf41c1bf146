"""A submitted study keeps its stored result, whatever a later baseline says; and what a rule set asks on submitting."""

import re
from dataclasses import replace

import pytest
from django.urls import reverse

from apps.engine.inputs import InputError
from apps.engine.rules import BASELINE, BASELINE_VERSION, parse_rule_set
from apps.engine.rules.tables import Row, Table
from apps.projects.acts import create_project
from apps.projects.report.chapters import chapters
from apps.projects.report.of_project import revision_report
from apps.reviews import rule_sets
from apps.web.navigation import MENUS
from tests.people import api_client, page_client
from tests.rule_files import rule_file
from tests.submissions import plan, submitted


def test_a_later_baseline_is_shown_beside_the_stored_result(waiting, reviewer, monkeypatch):
    page, review = page_client(reviewer), f"/api/submissions/{waiting.pk}/review/"
    assert (waiting.verdict, waiting.revision.baseline_version) == ("pass", BASELINE_VERSION)
    assert api_client(reviewer).get(review).json()["today"] is None

    cap = replace(BASELINE["limit.indoor-pressure"], table=Table("made up", (Row(5),)))
    monkeypatch.setitem(BASELINE, cap.key, cap)

    today = api_client(reviewer).get(review).json()["today"]
    assert today["verdict"] != "pass"
    assert {each["rule"] for each in today["findings"]} == {"routing-indoor-pressure"}
    shown = page.get(waiting.get_absolute_url())
    assert [row.result.verdict for row in shown.context["dossier"].networks] == ["pass"]
    assert ('id="today"' in shown.text, 'id="sheet-1"' in shown.text) == (True, True)
    report = revision_report(waiting.revision, "en")
    assert (report.result.verdict, report.annexes[-1].title.en) == ("pass", "Under today's rules")


def test_figures_that_today_come_out_otherwise_are_shown_as_stored(waiting, reviewer, monkeypatch):
    monkeypatch.setattr("apps.engine.hydraulics.drops.PA_PER_MBAR", 90)
    shown = page_client(reviewer).get(waiting.get_absolute_url()).text
    assert ("0,792" in shown, 'id="sheet-1"' in shown) == (True, False)


def test_a_required_attachment_is_needed_to_submit(flat, engineer, utility_admin, reviewer):
    wanted = {"site": {"name": "Τοπογραφικό"}, "photo": {"name": "Φωτογραφία", "required": False}}
    rule_sets.import_rules(utility_admin, parse_rule_set(rule_file(attachments=wanted)))
    rule_sets.publish_rules(utility_admin, 1)
    api, path = api_client(engineer), f"/api/projects/{flat.pk}/"

    assert api.post(f"{path}attachments/", {"file": plan()}, format="multipart").status_code == 201
    with pytest.raises(InputError, match="Τοπογραφικό: The rule set requires"):
        submitted(flat, engineer)
    assert api.post(f"{path}attachments/", {"file": plan("β"), "purpose": "x"}, format="multipart").status_code == 400
    api.post(f"{path}attachments/", {"file": plan(), "purpose": "site"}, format="multipart")

    assert [each["attached"] for each in api.get(f"{path}preparation/").json()["wanted_attachments"]] == [True, False]
    assert "Τοπογραφικό" in page_client(reviewer).get(submitted(flat, engineer).get_absolute_url()).text


def test_the_engineers_own_words_are_offered_as_the_reason(engineer, utility, flat_study):
    (network,) = flat_study["networks"]
    for appliance in network["appliances"]:
        appliance["placement"] = {"location": "indoors", "air_provision": "Μόνιμο άνοιγμα στον φωταγωγό."}
    project = create_project(engineer, flat_study, utility)
    needs = api_client(engineer).get(f"/api/projects/{project.pk}/preparation/").json()
    assert (
        needs["verdict"],
        "Μόνιμο άνοιγμα στον φωταγωγό." in [each["offered"] for each in needs["needs_reason"]],
    ) == (
        "incomplete",
        True,
    )
    assert "φωταγωγό.</textarea>" in page_client(engineer).get(f"/projects/{project.pk}/submission/").text


def test_a_limit_that_the_rule_set_leaves_open_is_printed_nowhere(flat, engineer, utility_admin, reviewer):
    baselines = re.compile(r"(?:[/≤>] |έως |από )1,3(?![\d]| ?</td>)|1,3 mbar")
    assert baselines.search(page_client(engineer).get(flat.get_absolute_url()).text)
    elsewhere = [{"when": {"supply_mbar": {"above": 100}}, "value": 9}]
    rule_sets.import_rules(utility_admin, parse_rule_set(rule_file({"drop-total": elsewhere, "terminal.A": elsewhere})))
    rule_sets.publish_rules(utility_admin, 1)
    submission = submitted(flat, engineer)
    assert submission.verdict == "incomplete"

    pages = [reverse(link.url_name, args=[flat.pk]) for link in MENUS["project"]]
    shown = {
        path: page_client(engineer).get(path, follow=True).text for path in (*pages, submission.get_absolute_url())
    }
    shown["report"] = repr(list(chapters(revision_report(submission.revision, "el"), "el")))
    assert [place for place, text in shown.items() if baselines.search(text)] == []
