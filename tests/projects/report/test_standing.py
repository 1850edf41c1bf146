"""A reader of the cover alone must not be misled."""

from datetime import date

import pytest
from django.template.loader import render_to_string
from django.utils import translation

from apps.calculators.acts import save_run
from apps.engine import calculate, parse_study
from apps.engine.calculators import find_calculator
from apps.engine.rule_examples import under_rules
from apps.engine.rules import GR_2003
from apps.engine.sample import complete_sample_building
from apps.engine.typical_jobs import job_example
from apps.projects.acts import create_project
from apps.projects.drafts import result_of
from apps.projects.report import pdf
from apps.projects.report.blocks import Note, Paragraph, Section
from apps.projects.report.chapters import Report, chapters
from apps.projects.report.of_project import report_of
from apps.projects.report.standing import standing_of
from tests.engine.studies import appliance, segment, study
from tests.people import page_client
from tests.projects.report.test_content import words_of

FAILING = study([segment("1", "2", 20, "DN10")], [appliance("2")])


def report_on(document, **more):
    return Report(calculate(parse_study(document)), date(2026, 1, 2), **more)


def frame_of(report):
    with translation.override("en"):
        context = pdf._context(report) | {"last_page": 1}
        return "".join(render_to_string(f"report/{name}.html", context) for name in ("frame", "closing"))


def test_a_failing_saved_calculation_is_on_the_cover_the_summary_and_the_page(engineer):
    project, hammer = create_project(engineer, complete_sample_building()), find_calculator("water-hammer")
    url = f"/projects/{project.pk}/report/"
    assert "αποτυγχάνει" not in page_client(engineer).get(url).text
    save_run(
        engineer,
        project,
        hammer,
        hammer.examples[0].document | {"working_pa": 500_000, "allowed_pa": 600_000},
        "Fire main",
    )
    report = report_of(project, result_of(project), "en")
    words = frame_of(report)
    assert "The study passes" not in words
    assert words.count("The networks pass, but an attached calculation fails") == 3  # Footer, cover and last page.
    assert "Fire main" in words
    assert "Breaches: 1" in words
    assert "Fire main" in words_of(next(chapters(report, "en"))).partition("✗ Broken")[2]
    assert "Fire main" in page_client(engineer).get(url).text.partition("αποτυγχάνει")[2]


def test_a_doubt_in_an_annex_is_counted_and_listed_but_fails_nothing():
    annex = Section("Valve", [Note("pass", "It holds."), Note("warning", "Re is 12.", "Out of range")])
    report = report_on(complete_sample_building(), annexes=[annex])
    words = frame_of(report)
    own = sum(len(network.findings) for network in report.result.networks)
    assert ("The study passes" in words, f"cautions: {own + 1}." in words) == (True, True)
    assert "! Out of range | Valve | Re is 12." in words_of(next(chapters(report, "en")))


@pytest.mark.parametrize(("document", "title"), [(FAILING, "The study fails"), (study(), "The study is incomplete")])
def test_a_study_submitted_with_reasons_says_what_allows_it_to_be_built(document, title):
    report = report_on(document, reasons=[Paragraph("The pipe exists.")])
    summary, *others = map(words_of, chapters(report, "en"))
    words = frame_of(report)
    assert title in words
    assert "only if the gas utility accepts them" in words
    assert summary.endswith("The pipe exists.")
    assert "must not be built" not in "".join([words, summary, *others])


def test_with_no_reasons_a_failing_study_must_not_be_built():
    assert "must not be built" in frame_of(report_on(FAILING))


def test_the_cover_says_when_a_pressure_has_no_test_procedure():
    hotel = job_example("hotel")
    covers = [standing_of(calculate(parse_study(each))).sentence.en for each in (hotel, under_rules(hotel, GR_2003))]
    assert ["no test procedure" in cover for cover in covers] == [False, True]
