import pytest
from playwright.sync_api import expect

from apps.engine.sample import complete_sample_building
from apps.projects.acts import create_project
from apps.projects.drafts import changing_draft
from apps.reviews import report
from apps.reviews.models import Submission
from tests.browser.checks import check_page
from tests.people import PASSWORD
from tests.submissions import submitted


@pytest.fixture(autouse=True)
def _short_report(monkeypatch):
    """Only the report's signature boxes, since the whole building's takes long to lay out."""
    from weasyprint import HTML

    boxes = "".join(f'<div id="signature-{box}" style="height: 3cm">{box}</div>' for box in ("engineer", "utility"))
    monkeypatch.setattr(report, "render_report", lambda *_, **__: HTML(string=boxes).write_pdf())


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def sign(page, button):
    page.locator("[name=password]").fill(PASSWORD)
    press(page, button)


def test_the_sample_is_submitted_sent_back_submitted_again_and_approved(visit, engineer, reviewer, utility):
    project = create_project(engineer, complete_sample_building(), utility)
    firm = visit(engineer, f"/projects/{project.pk}/submission/")
    firm.locator("[name=note]").fill("Η κάτοψη επισυνάπτεται.")
    for content, shown in ((b"plain words", "δεν είναι αρχείο PDF"), (b"%PDF-1.7", "8 bytes")):
        firm.locator("[type=file]").set_input_files({"name": "κάτοψη.pdf", "mimeType": "text/plain", "buffer": content})
        expect(firm.locator("#attachments")).to_contain_text(shown)
        # Until htmx has taken over the new form, a file would be sent by loading the page anew.
        expect(firm.locator(".htmx-added, .htmx-settling")).to_have_count(0)
    check_page(firm, "review-1-submit")
    sign(firm, "Υπογραφή και υποβολή")
    expect(firm.get_by_role("status").first).to_contain_text("αριθμό πρωτοκόλλου 1/")
    check_page(firm, "review-2-waiting")

    desk = visit(reviewer, "/submissions/")
    desk.get_by_role("link", name=project.name).click()
    expect(desk.locator("main")).to_contain_text("Η κάτοψη επισυνάπτεται.")
    desk.locator("#network").get_by_role("link", name="Α΄-Β΄ όροφος, διαμέρισμα 1").click()
    desk.locator(".picture .segment text", has_text="7,8 m").click()
    expect(desk.locator("[name=place] :checked")).to_have_text("Τμήμα 2-6")
    desk.keyboard.type("Στην κάτοψη είναι 9 m.")
    press(desk, "Για διορθώσεις")  # The point is not added yet, so this is held back.
    press(desk, "Προσθήκη παρατήρησης")
    expect(desk.locator(".standard .pinned")).to_contain_text("2-6")
    check_page(desk, "review-3-point")
    press(desk, "Για διορθώσεις")
    expect(desk.get_by_role("status").first).to_contain_text("Η απόφασή σας καταχωρίστηκε")

    with changing_draft(engineer, project) as study:
        study["networks"][1]["segments"][2]["length_m"] = 9
    firm.goto("/")
    firm.get_by_role("link", name=project.name, exact=True).click()
    sign(firm, "Υπογραφή και υποβολή")
    expect(firm.locator(".errorlist")).to_have_text("Απαντήστε σε αυτή την παρατήρηση.")
    check_page(firm, "review-4-answer")
    firm.get_by_label("Η απάντησή σας").fill("Διορθώθηκε.")
    sign(firm, "Υπογραφή και υποβολή")
    expect(firm.get_by_role("status").first).to_contain_text("αριθμό πρωτοκόλλου 2/")

    desk.goto("/")
    check_page(desk, "review-5-home")
    desk.get_by_role("link", name=project.name, exact=True).click()
    expect(desk.locator("#changes .answer")).to_have_text("Διορθώθηκε.")
    expect(desk.locator("#changes tbody td")).to_have_text(["Μήκος", "7,8 m", "9 m"])
    expect(desk.locator(".picture .is-changed")).to_have_count(1)
    check_page(desk, "review-6-changes")
    sign(desk, "Έγκριση και υπογραφή")
    expect(desk.get_by_role("status").first).to_contain_text("Η απόφασή σας καταχωρίστηκε")

    firm.reload()
    expect(firm.locator("main")).to_contain_text("Η κατασκευή μπορεί να ξεκινήσει")
    check_page(firm, "review-7-approved")
    assert list(Submission.objects.values_list("state", flat=True)) == ["approved", "changes"]


def test_an_admin_sees_a_rule_sets_effect_and_publishes_it(visit, project, engineer, utility_admin):
    submission = submitted(project, engineer)
    page = visit(utility_admin, submission.get_absolute_url(), phone=True)
    check_page(page, "review-phone")
    page = visit(utility_admin, "/settings/rules/")
    press(page, "Αντιγραφή και επεξεργασία")
    page.get_by_role("link", name="Όρια", exact=True).click()
    page.get_by_label("Μέγιστη ταχύτητα: Τιμή").fill("2,5")
    press(page, "Αποθήκευση και προβολή της επίδρασης")
    expect(page.get_by_role("alert").last).to_contain_text("Δηλώστε από πού προέρχεται")
    check_page(page, "rules-1-edit")
    page.get_by_label("Πηγή των τιμών που αλλάζετε").fill("Εγκύκλιος 1")
    press(page, "Αποθήκευση και προβολή της επίδρασης")
    expect(page.get_by_role("row", name=submission.number)).to_contain_text("Δεν ικανοποιεί")
    check_page(page, "rules-2-effect")
    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Δημοσίευση").click()
    expect(page.get_by_role("status").first).to_contain_text("Δημοσιεύτηκε")
    check_page(page, "rules-3-published")
