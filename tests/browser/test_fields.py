from playwright.sync_api import expect

from tests.people import PASSWORD


def test_fields_speak_the_pages_language_and_a_secret_can_be_copied(visit, owner):
    page = visit(owner, "/settings/organisation/")
    expect(page.locator(".picker")).to_have_text("Επιλογή αρχείου")
    page.get_by_label("Λογότυπο").set_input_files({"name": "σήμα.png", "mimeType": "image/png", "buffer": b"-"})
    expect(page.locator(".picker")).to_contain_text("σήμα.png")

    page.goto("/settings/")
    name, create = page.locator("[name=token-name]"), page.locator("form[action$='tokens/'] button")
    create.click()
    expect(name).to_have_js_property("validationMessage", "Συμπληρώστε αυτό το πεδίο.")
    name.evaluate("field => field.value = 'CAD'")  # As a test's timer does, with no event.
    page.locator("[name=token-password]").fill(PASSWORD)
    create.click()

    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Αντιγραφή").click()
    expect(page.get_by_role("button", name="Αντιγράφηκε")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == page.locator("#secret").inner_text()
