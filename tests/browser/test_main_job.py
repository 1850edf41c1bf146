"""From signing up to the downloaded report, on a real `aerio serve` with its real workers."""

from contextlib import ExitStack

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from benchmarks.servers import Redis, Site, postgresql
from tests.browser.checks import check_page
from tests.browser.editor_page import set_cell, set_own_zeta, type_network
from tests.people import PASSWORD


@pytest.fixture(params=["SQLite", "PostgreSQL and Redis"])
def site(request, tmp_path):
    with ExitStack() as stack:
        stores = {}
        if request.param != "SQLite":
            stores["DATABASE_URL"] = stack.enter_context(postgresql()).url
            stores["REDIS_URL"] = stack.enter_context(Redis(tmp_path)).url
        yield stack.enter_context(Site(tmp_path, **stores))
        assert (tmp_path / "data/aerio.sqlite3").exists() == (tmp_path / "data/broker.sqlite3").exists() == (not stores)


def test_an_engineer_signs_up_enters_a_flat_and_downloads_its_report(site, new_page, sample):
    page = new_page(site.url)
    page.goto("/accounts/signup/")
    page.get_by_label("Ονοματεπώνυμο").fill("Ελένη Δοκιμή")
    page.get_by_label("Επωνυμία τεχνικού γραφείου").fill("Δοκιμαστική Τεχνική")
    page.get_by_label("E-mail").fill("eleni@example.com")
    page.get_by_label("Κωδικός πρόσβασης").fill(PASSWORD)
    page.get_by_role("button", name="Εγγραφή").click()
    page.get_by_role("link", name="Έναρξη μελέτης").click()
    page.get_by_label("Όνομα έργου").fill("Διαμέρισμα Γ2")
    page.get_by_role("button", name="Δημιουργία έργου").click()

    type_network(page, sample["networks"][-1])
    set_own_zeta(page, "reducer", "0,5")
    expect(page.locator("#worst-drop")).to_have_text("0,79 mbar")
    expect(page.locator("#limits-verdict")).to_have_text("Τα όρια πίεσης και ταχύτητας τηρούνται")
    check_page(page, "main-job-holds")

    set_cell(page, 2, "size", "DN15")
    expect(page.locator("#problems")).to_contain_text("Η ταχύτητα στο τμήμα 2-6 είναι 6,14 m/s")
    check_page(page, "main-job-broken")
    set_cell(page, 2, "size", "DN25")

    page.get_by_role("link", name="Τεύχος", exact=True).click()
    page.get_by_role("button", name="Δημιουργία τεύχους στα ελληνικά").click()
    with page.expect_download(timeout=120_000) as download:
        page.locator("#report-el").get_by_role("link", name="Λήψη").click(timeout=120_000)
    check_page(page, "main-job-report")
    words = " ".join(each.extract_text() for each in PdfReader(download.value.path()).pages)
    assert all(part in words for part in ("Δοκιμαστική Τεχνική", "Διαμέρισμα Γ2", "0,792", "Τυποποιημένο φύλλο 2"))
    assert f"{site.url}/invitation/" in site.run("organisation", "utility", "Διανομή", "admin@example.com")
    assert "Traceback" not in site.log.read_text()
