"""A submitted study keeps its stored result, whatever a later baseline says; and what a rule set asks on submitting."""

from dataclasses import replace

import pytest

from apps.engine.inputs import InputError
from apps.engine.rules import BASELINE, BASELINE_VERSION, parse_rule_set
from apps.engine.rules.tables import Row, Table
from apps.projects.report.of_project import revision_report
from apps.reviews import rule_sets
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
