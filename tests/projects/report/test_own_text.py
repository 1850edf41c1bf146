from datetime import date

from apps.engine import calculate, parse_study
from apps.projects.acts import create_project
from apps.projects.drafts import result_of
from apps.projects.report.chapters import Report
from apps.projects.report.pdf import render_report
from apps.reviews.comparison import changes_between
from apps.reviews.unusual import remarks_on
from tests.engine.studies import study
from tests.people import api_client, page_client

from .test_content import described
from .test_pdf import texts


def own(section, text, mode="add"):
    return [{"section": section, "text": text, "mode": mode}]


def test_figures_in_own_text_follow_the_study_and_nothing_else_is_filled_in():
    text = own("supply", "At {supply}, {0.__class__} {x", "replace")
    for supply in (20, 25):
        words = described(study(network={"supply_mbar": supply}, own_text=text))
        assert f"At {supply}\u00a0mbar, {{0.__class__}} {{x" in words
        assert "The pressure after the meter" not in words


def test_a_rewritten_section_hides_no_breach_and_changes_no_check():
    plain = study(installation={"earthed": False})
    rewritten = plain | {"own_text": own("routing", "All is well.", "replace")}
    assert "The pipes must be earthed." in described(rewritten)
    before, after = (calculate(parse_study(each)) for each in (plain, rewritten))
    assert after.to_dict() == before.to_dict()
    assert [each.code for each in remarks_on(after) if "All is well." in each.words.en] == ["own-text"]
    assert ["All is well." in each.after.en for each in changes_between(before.study, after.study)] == [True]


def test_own_text_is_marked_and_stays_text_in_the_pdf():
    result = calculate(parse_study(study(own_text=own("scope", "<b>x</b> {{ y }}"))))
    printed = " ".join(texts(render_report(Report(result, date(2026, 1, 2)), "en")))
    assert "Added by the designer, and not checked <b>x</b> {{ y }}" in printed


def test_the_firms_standard_starts_its_new_projects_alone(engineer, outsider, project):
    url, client = f"/projects/{project.pk}/report/text/", page_client(engineer)
    refused = client.post(url, {"fire": "Πίεση {suply}", "keep": ""})
    assert (refused.status_code, "Πίεση {suply}" in refused.text, "δεν υπάρχει μέγεθος" in refused.text) == (200, 1, 1)
    assert client.post(url, {"fire": "Πρώτη\r\nΔεύτερη {meter}", "fire-mode": "replace", "keep": ""}).status_code == 302
    kept = {"sections": own("fire", "Πρώτη\nΔεύτερη {meter}", "replace")}
    assert api_client(engineer).get(f"/api{url}").json() == kept
    assert api_client(engineer).get("/api/report/standard-text/").json() == kept
    assert result_of(create_project(engineer, study())).study.own_text[0].mode == "replace"
    assert result_of(create_project(outsider, study())).study.own_text == ()


def test_the_api_refuses_a_section_given_twice(engineer, project):
    sent = {"sections": own("air", "a") + own("air", "b")}
    answer = api_client(engineer).put(f"/api/projects/{project.pk}/report/text/", sent, format="json")
    assert (answer.status_code, answer.json()["faults"][0]["code"]) == (400, "repeated")
