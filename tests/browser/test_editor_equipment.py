from playwright.sync_api import expect

from apps.editor.models import ListedAppliance, ListedRegulator
from apps.engine.typical_jobs import job_example
from apps.projects.acts import create_project
from tests.browser.checks import check_page
from tests.browser.editor_page import cell, rows, set_cell, settled, start_network
from tests.browser.test_editor import keys, stored


def test_a_regulator_and_devices_are_entered_by_keyboard(visit, engineer):
    project = create_project(engineer, name="Ξενοδοχείο")
    page = visit(engineer, f"/projects/{project.pk}/networks/")
    start_network(page, "Διαμέρισμα με λέβητα")
    page.locator("#network-supply_mbar").fill("300")
    cell(page, 0, "size").click()
    keys(
        page, "<Alt+r>", "25", "<Tab>", "50", "<Tab>", "500", "<Tab>", "40", "<Tab>", "ύπαιθρο", "<Tab>", "ναι", "<Tab>"
    )
    cell(page, 1, "size").click()
    keys(page, "<Alt+v>", "φίλτρο", "<Tab>", "12,5", "<Enter>", "<Home>", "1-2", "<Tab>", "μονωτικός", "<Enter>")
    set_cell(page, 0, "min_mbar", "24,99", "appliances")
    [network] = stored(project)["networks"]
    assert network["regulators"][0].items() >= {"node": "2", "max_flow_m3h": 40, "safety_shut_off": True}.items()
    assert [[each["kind"] for each in row["devices"]] for row in network["segments"]] == [
        ["insulating-joint"],
        ["filter"],
    ]
    expect(cell(page, 1, "dp_mbar", "devices")).to_have_text("0,040")
    expect(page.locator("#problems")).to_contain_text("κάτω από τα απαιτούμενα 24,99 mbar")
    expect(page.locator("#plots svg")).to_have_count(2)
    check_page(page)

    cell(page, 0, "node", "regulators").click()
    keys(page, "<Control+Delete>")
    expect(rows(page, "regulators")).to_have_count(1)
    keys(page, "<Control+z>")
    settled(page)
    assert stored(project)["networks"] == [network]

    set_cell(page, 1, "node", "2", "appliances")
    set_cell(page, 1, "kind", "φριτέζα", "appliances")
    fryer = stored(project)["networks"][0]["appliances"][1]
    assert (fryer["kind"], fryer["name"], fryer["flue_type"]) == ("commercial", "Φριτέζα", "A1")


def test_typing_a_listed_models_name_brings_its_ratings(visit, engineer):
    firm = engineer.organisation
    ListedRegulator.objects.create(firm=firm, name="Μικρός R6", max_inlet_mbar=200, max_flow_m3h=6)
    ListedAppliance.objects.create(firm=firm, name="Δοκιμαστικός 35", kind="boiler", power_kw=35, flue_type="C33")
    project = create_project(engineer, job_example("hotel"))
    page = visit(engineer, f"/projects/{project.pk}/networks/")
    set_cell(page, 0, "name", "μικρος  r6", "regulators")
    set_cell(page, 0, "kind", "Δοκιμαστικός 35", "appliances")
    [network] = stored(project)["networks"]
    regulator, boiler = network["regulators"][0], network["appliances"][0]
    assert regulator.items() >= {"name": "Μικρός R6", "outlet_mbar": 25, "max_inlet_mbar": 200}.items()
    assert "safety_shut_off" not in regulator
    assert (boiler["kind"], boiler["power_kw"], boiler["flue_type"]) == ("boiler", 35, "C33")
    assert "max_length_m" not in boiler["placement"]["flue"]
    expect(page.locator("#problems")).to_contain_text("200 mbar")
