from django.urls import reverse
from playwright.sync_api import expect

from apps.engine.sample import complete_sample_building
from apps.projects.acts import create_project
from tests.browser.checks import check_page

FLAT = "Από;Προς;Μήκος;Σωλήνας;Διάμετρος;Γωνία;Είδος;Ισχύς\n1;2;1.250;χαλκός;Φ22;2;;\n2;3;2;χαλκός;Φ18;1;Κουζίνα;11\n"


def choose(page, text):
    page.get_by_label("Αρχείο", exact=True).set_input_files(
        {"name": "Διαμέρισμα.csv", "mimeType": "text/csv", "buffer": text.encode("cp1253")}
    )


def test_an_import_asks_what_is_ambiguous(visit, engineer):
    page = visit(engineer, reverse("projects:list"))
    page.get_by_role("link", name="Εισαγωγή αρχείου").click()
    page.wait_for_load_state()
    choose(page, FLAT)
    expect(page.get_by_text("Γραμμή 2, στήλη C")).to_be_visible()
    check_page(page, "import-faults")
    page.get_by_label("Τελεία").check()
    expect(page.get_by_role("cell", name="1,25", exact=True)).to_be_visible()
    check_page(page, "import-preview")
    page.get_by_role("button", name="Δημιουργία").click()
    expect(page.get_by_role("heading", name="Διαμέρισμα", level=1)).to_be_visible()
    check_page(page, "import-done")


SHEET_1 = (
    "Τμήμα;Μέτρα;DN;Σζ;ΔΗ;Παροχή;Δp\n1-2;6,5;25;2,1;1,2;4;0,12\n2-3;3,25;20;1,4;0;2,8;0,14\n2-4;4,5;15;2,8;-0,5;1,2;0,3"
)


def test_an_engineers_own_sheet_1_is_asked_about_compared_and_remembered(visit, engineer):
    page = visit(engineer, reverse("exchange:new"))
    choose(page, SHEET_1)
    page.get_by_label("Δεν υπάρχει στήλη «Μέτρα»").select_option(label="Μήκος (m)")
    page.get_by_label("Δεν δίνεται το υλικό").select_option("steel-medium")
    expect(page.get_by_label("Δεν δίνεται το υλικό")).to_have_value("steel-medium")
    check_page(page, "import-questions")
    for node, kind in (("3", "Λέβητας"), ("4", "Μαγειρική εστία")):
        with page.expect_response(lambda response: response.request.method == "POST"):
            page.get_by_label(f"στον κόμβο «{node}»").select_option(label=kind)
    expect(page.locator("mark")).to_contain_text("0,300 / 0,1")
    check_page(page, "import-comparison")
    with page.expect_response(lambda response: response.request.method == "POST"):
        page.get_by_label("Να κρατηθούν οι απαντήσεις").check()
    page.get_by_role("button", name="Δημιουργία").click()
    expect(page.get_by_role("heading", name="Διαμέρισμα", level=1)).to_be_visible()

    page.goto(reverse("exchange:new"))
    choose(page, SHEET_1)
    expect(page.get_by_label("στον κόμβο «3»")).to_be_visible()
    expect(page.get_by_label("Δεν δίνεται το υλικό").locator("option:checked")).to_contain_text("μεσαίου")


def test_from_prices_to_quote_and_savings(visit, owner, engineer):
    project = create_project(engineer, complete_sample_building())
    page = visit(owner, reverse("quotes:prices"))
    page.get_by_label("Σωλήνας (€/m) DN20").fill("7,77")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Συστολή DN20")).to_be_focused()
    page.get_by_role("button", name="Αποθήκευση").click()
    expect(page.get_by_role("status")).to_be_visible()
    check_page(page, "prices")

    page.goto(reverse("quotes:materials", args=[project.pk]))
    expect(page.get_by_role("cell", name="7,77", exact=True)).to_be_visible()
    check_page(page, "materials")
    page.get_by_role("link", name="Σύνταξη προσφοράς").click()
    page.get_by_label("Προσφορά για").select_option("Α΄-Β΄ όροφος, διαμέρισμα 1")
    page.get_by_label("Αμοιβή μελέτης ανά ιδιοκτησία").fill("250")
    page.get_by_label("κατ' αποκοπή").first.fill("700")
    page.get_by_role("button", name="Αποθήκευση και υπολογισμός").click()
    expect(page.get_by_role("cell", name="4.340,00")).to_be_visible()
    check_page(page, "quote")

    page = visit(engineer, reverse("quotes:savings", args=[project.pk]), phone=True)
    for name, value in {"gas_m3": "8000", "gas_eur_kwh": "0,04681", "other_eur_kwh": "0,05851"}.items():
        page.locator(f'[name="oil.{name}"]').fill(value)
    page.get_by_role("button", name="Αποθήκευση και υπολογισμός").click()
    expect(page.get_by_role("cell", name="3,8", exact=True)).to_be_visible()
    check_page(page, "savings")
