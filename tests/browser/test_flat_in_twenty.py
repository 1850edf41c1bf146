"""From a firm's second project to a passing flat with its report, on a laptop. Every entry and page is counted."""

import os
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect

from apps.engine.typical_jobs import job_example
from apps.projects.acts import create_project
from apps.projects.drafts import result_of
from apps.projects.installation.standard import keep_as_standard
from apps.projects.models import Project
from tests.browser.checks import check_page
from tests.browser.editor_page import cell, rows, set_cell, settled

ROUTES = ("1 east, 9 up", "2 east", "1 east, 0.8 up", "4 north, 0.5 down")
DISTANCES = {"D": "0,6", "E": "1,1", "G": "0,4", "H": "0,8", "L": "11,5", "O": "12"}

# The page itself counts each field that is changed, and each button that gives answers.
COUNTER = """
addEventListener("input", (event) => {
  if (event.target !== window.lastEntered) countEntry();
  window.lastEntered = event.target;
}, true);
addEventListener("click", (event) => event.target.closest("[name=confirm]") && countEntry(), true);
"""
LABEL_PX = "svg => svg.getScreenCTM().a * parseFloat(getComputedStyle(svg.querySelector('.segment text')).fontSize)"


def answer(page, fact, value):
    field = page.locator(f"[name$='-{fact}']:visible").first
    with page.expect_response(lambda response: response.request.method == "POST"):
        if value is True:
            field.check()
        elif field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(value)
        else:
            field.fill(value)
            field.blur()


def confirm(page, button):
    with page.expect_response(lambda response: response.request.method == "POST"):
        button.click()


def test_a_flat_takes_twenty_entries_on_five_pages(visit, engineer):
    first = job_example("flat")
    del first["installation"]["support_spacing_m"]
    keep_as_standard(engineer, create_project(engineer, first))
    page, entries, pages = visit(engineer, "/projects/"), [], {"/projects/"}
    page.set_viewport_size({"width": 1366, "height": 768})
    page.expose_function("countEntry", lambda: entries.append(page.url))
    page.add_init_script(COUNTER)
    page.on("framenavigated", lambda frame: pages.add(urlsplit(frame.url).path))

    page.locator("a[href='/projects/new/']").first.click()
    page.get_by_label("Όνομα έργου").fill("Δεύτερο")
    page.locator("[name=template][value=flat]").check()
    page.get_by_role("button", name="Δημιουργία έργου").click()

    settled(page)
    for row, route in enumerate(ROUTES):
        set_cell(page, row, "route", route)
    page.evaluate("scrollTo(0, 0)")
    check_page(page, "twenty-editor")
    lowest = rows(page, "appliances").nth(1).bounding_box()
    assert lowest["y"] + lowest["height"] <= page.locator("#cell-bar").bounding_box()["y"]
    for part in (rows(page).first, rows(page, "appliances").nth(1), page.locator("#canvas")):
        expect(part).to_be_in_viewport(ratio=0.99)
    page.locator("#facts-link").click()

    check_page(page, "twenty-open")
    confirm(page, page.locator("#offer-standard button"))
    expect(page.locator("#offer-standard")).to_have_count(0)
    confirm(page, page.locator("#offer-meter button"))
    answer(page, "location", "outdoors")
    answer(page, "flue-length_m", "1,8")
    for letter, metres in DISTANCES.items():
        answer(page, f"terminal_m-{letter}", metres)
    confirm(page, page.get_by_role("button", name="Κανένα από τα υπόλοιπα δεν υπάρχει"))
    answer(page, "volume_m3", "32")
    answer(page, "opens_outside", True)
    check_page(page, "twenty-answered")
    project = Project.objects.get(name="Δεύτερο")
    result = result_of(project)
    assert result.verdict == "pass", [each.message("en") for each in result.networks[0].findings]

    page.locator("#next-step").get_by_role("link", name="τεύχος").click()
    page.get_by_role("button", name="Δημιουργία τεύχους στα ελληνικά").click()
    expect(page.locator("#report-el").get_by_role("link", name="Λήψη")).to_be_visible(timeout=120_000)
    assert (len(entries), len(pages)) == (19, 5)

    page.goto(f"/projects/{project.pk}/networks/")
    settled(page)
    thin = cell(page, 1, "size").input_value()
    set_cell(page, 1, "route", "60 east")
    assert cell(page, 1, "size").input_value() != thin
    expect(page.locator("#canvas")).to_contain_text("60 m")
    page.locator("#drawing-pane [data-command=fit]").first.click()
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(folder, "twenty-long-run.png"))
    assert page.locator("#canvas").evaluate(LABEL_PX) >= 9

    page.goto("/settings/standard/")
    check_page(page, "twenty-standard")
    assert page.locator("main .tabs").evaluate("tabs => tabs.scrollWidth <= tabs.clientWidth")
