"""A boiler room, entered from nothing."""

from playwright.sync_api import expect

from apps.engine.typical_jobs import job_example
from apps.projects.drafts import result_of
from apps.projects.installation.answers import Place, state_facts
from tests.browser.checks import check_page
from tests.browser.editor_page import cell, settled, start_network

DUCT = {"bore_mm": "150", "outer_mm": "210", "roughness_mm": "1", "wall_m2k_w": "0,4"}
CHIMNEY = {
    "loads.0": {"mass_flow_g_s": "85", "temperature_c": "180", "co2_percent": "10", "draught_pa": "15"},
    "loads.1": {"mass_flow_g_s": "55", "temperature_c": "145", "co2_percent": "10", "draught_pa": "8"},
    "connector": DUCT | {"length_m": "2", "rise_m": "0,3", "zeta": "1,5"},
    "chimney": DUCT | {"length_m": "16", "rise_m": "16", "zeta": "1,2", "outdoors_percent": "100"},
}


def type_row(page, table, position, **values):
    for field, value in values.items():
        cell(page, position, field, table).fill(value)
        page.keyboard.press("Tab")
    settled(page)


def say(scope, question, answer):
    scope.get_by_role("radiogroup", name=question).get_by_label(answer, exact=True).check()


def enter(scope, label, text):
    scope.get_by_label(label).fill(text)
    scope.get_by_label(label).press("Tab")


def test_a_boiler_room_from_nothing(visit, engineer):
    page = visit(engineer, "/projects/new/")
    page.get_by_label("Όνομα").first.fill("Λεβητοστάσιο")
    check_page(page, "new-project")
    page.get_by_role("button", name="Δημιουργία").click()
    start_network(page)
    page.keyboard.insert_text("Λέβητας")
    page.locator("#network-supply_mbar").fill("25")
    type_row(page, "segments", 0, **{"from": "1"}, to="2", length_m="14", size="DN50", fittings="2 σφαιρική βαλβίδα")
    type_row(page, "appliances", 0, node="2", kind="Λέβητας", power_kw="180", flow_m3h="21,2", flue_type="B23")
    cell(page, 0, "size").click()
    page.keyboard.press("Alt+v")
    settled(page)
    type_row(page, "devices", 0, kind="ηλεκτροβάνα", kv="55")
    project = engineer.organisation.projects.get()
    state_facts(engineer, project, {Place(): job_example("boiler-room")["installation"]})

    page.goto(f"/projects/{project.pk}/installation/")
    page.locator("#places").get_by_role("link", name="Λέβητας").click()
    page.get_by_label("Θέση", exact=True).select_option("indoors")
    enter(page.locator("section.card").first, "Χώρος", "Υπόγειο")
    page.get_by_label("Σύνδεση", exact=True).select_option("rigid")
    room = page.locator(".room")
    room.get_by_label("Χρήση").select_option("boiler-room")
    enter(room, "πυραντίσταση", "60")
    say(room, "ανιχνευτή", "Ναι")
    say(room, "Έχει απορροφητήρα", "Όχι")
    enter(room, "Ελεύθερη διατομή 1", "300")
    expect(room.get_by_role("row", name="410 cm²")).to_contain_text("300 cm²")
    page.get_by_label("Σύστημα απαγωγής").select_option("chimney")
    page.get_by_label("Στόμιο εξόδου").select_option("roof")
    enter(page, "πάνω από τη στέγη", "1,5")
    say(page, "ακμή κτιρίου", "Όχι")
    say(page, "συμπύκνωσης", "Όχι")
    check_page(page, "boiler-room-vent")
    room.get_by_role("button", name="προτεινόμενης θυρίδας: 110 cm²").click()
    expect(room.get_by_label("Ελεύθερη διατομή 2")).to_have_value("110")

    page.get_by_role("link", name="Υπολογισμός της καπνοδόχου").click()
    page.get_by_label("Υψόμετρο").fill("100")
    for part, values in CHIMNEY.items():
        for field, value in values.items():
            page.locator(f'[name="{part}.{field}"]').fill(value)
    page.get_by_role("button", name="Υπολογισμός", exact=True).click()
    expect(page.locator("#result")).to_contain_text("ενώ απαιτούνται")
    check_page(page, "chimney")
    page.get_by_role("button", name="προτεινόμενης διαμέτρου").click()
    expect(page.locator("#result")).to_contain_text("της καπνοδόχου επαρκούν")
    page.get_by_role("button", name="Αποθήκευση στη μελέτη").click()
    expect(page.locator("#places")).not_to_contain_text("Λείπουν")
    page.set_viewport_size({"width": 390, "height": 844})
    check_page(page, "boiler-room-phone")
    project.draft.refresh_from_db()
    assert result_of(project).verdict == "pass"
