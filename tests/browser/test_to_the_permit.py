"""From a new firm to a downloaded use permit, with the installer's part on a phone."""

import json
import os
import shutil
from datetime import timedelta
from pathlib import Path

from django.utils import timezone
from playwright.sync_api import expect

from apps.documents.pades.authority import read_certificates
from apps.documents.pades.verification import verify
from apps.reviews.models import Submission
from tests.browser.checks import check_page, check_tables_fit
from tests.people import PASSWORD
from tests.works import small_study

NAME = "Ευάγγελος Ψαΐτης"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def fill(page, **values):
    for name, value in values.items():
        page.locator(f'[name="{name}"]').fill(value)


def sign(page, button):
    fill(page, password=PASSWORD)
    press(page, button)


def issued(page, name):
    """Waits until the document's page says that it is in force, and downloads it."""
    expect(page.get_by_text("Σε ισχύ").first).to_be_visible()
    expect(page.get_by_role("link", name="Δημόσιος έλεγχος")).to_be_visible()
    with page.expect_download() as download:
        follow(page, "Λήψη PDF")
    if folder := os.environ.get("SCREENSHOTS"):
        shutil.copy(download.value.path(), Path(folder, f"{name}.pdf"))
    return download.value.path().read_bytes()


def open_a_licensed_firm(firm, admin):
    firm.get_by_label("Ονοματεπώνυμο").fill(NAME)
    firm.get_by_label("Επωνυμία τεχνικού γραφείου").fill("Δοκιμαστική Τεχνική")
    firm.get_by_label("E-mail").fill("firm@example.com")
    firm.get_by_label("Κωδικός πρόσβασης").fill(PASSWORD)
    press(firm, "Εγγραφή")
    firm.goto("/settings/licences/")
    press(firm, "Αίτηση εγγραφής")
    for number, kind in enumerate(("engineer", "pipe-installer", "burner-installer"), 101):
        firm.locator("[name=kind]").select_option(kind)
        fill(firm, number=str(number), authority="Περιφέρεια Αττικής", issued_on="1/3/2020")
        press(firm, "Προσθήκη άδειας")
    admin.goto("/settings/firms/")
    press(admin, "Εγγραφή στο μητρώο")
    for _ in range(3):
        press(admin, "Επιβεβαίωση άδειας")


def have_a_study_approved(firm, utility, folder):
    (folder / "study.json").write_text(json.dumps(small_study()))
    firm.goto("/projects/import/")
    firm.locator("[name=file]").set_input_files(folder / "study.json")
    firm.locator("#outcome .button.primary").click()
    follow(firm, "Ιδιοκτησίες")
    row = firm.locator("tbody tr").first
    row.get_by_label("Καταναλωτής").fill("Ευθυμία Χατζηγεωργίου")
    row.get_by_label("Κωδικός σύνδεσης").fill("ΚΣ-004217")
    row.get_by_label("Χρήση").select_option("domestic")
    press(firm, "Αποθήκευση")
    project = firm.url.partition("properties/")[0]
    firm.goto(f"{project}submission/")
    fill(firm, common_reason="Θα δηλωθεί πριν από την κατασκευή.")
    sign(firm, "Υπογραφή και υποβολή")
    utility.goto("/submissions/")
    utility.get_by_role("link", name="Μικρή πολυκατοικία").first.click()
    utility.locator("#decision [name=note]").fill("Οι αιτιολογήσεις γίνονται δεκτές.")
    sign(utility, "Έγκριση και υπογραφή")
    expect(utility.get_by_role("link", name="Δοκιμές, πιστοποιητικά, άδειες")).to_be_visible()
    return project


def make_the_tests(phone):
    phone.goto("/settings/gauges/")
    fill(
        phone, serial="Μ-17", range_mbar="2000", resolution_mbar="0,1", calibrated_on=f"{timezone.localdate():%d/%m/%Y}"
    )
    press(phone, "Αποθήκευση")
    check_page(phone, "permit-gauges")
    submission = Submission.objects.get()
    Submission.objects.update(decided_at=submission.decided_at - timedelta(hours=1))
    phone.goto(f"/projects/{submission.project_id}/certificates/")
    check_page(phone, "permit-building-phone")
    follow(phone, "Δοκιμές με κοινό μανόμετρο")
    phone.locator("form[data-ready]").wait_for()
    for label in ("Α1", "Α2", "Ακολούθησα αυτά τα βήματα"):
        phone.get_by_label(label).check()
    phone.locator("#tightness summary").click()
    for stage, mbar in (("strength", "1.050"), ("tightness", "112,4")):
        typed = {"settling_min": "10", "duration_min": "10", "start_mbar": mbar, "end_mbar": mbar.replace(".", "")}
        fill(phone, **{f"{stage}-{name}": value for name, value in typed.items()})
    fill(phone, **{"tightness-start_c": "18", "tightness-end_c": "18,3"})
    press(phone, "Καταχώριση των δοκιμών")
    expect(phone.get_by_role("alert")).to_contain_text("Αρχική πίεση (mbar): Το «1.050» μπορεί να σημαίνει")
    fill(phone, **{"strength-start_mbar": "1050"})
    press(phone, "Καταχώριση των δοκιμών")
    expect(phone.get_by_text("μπορεί να κρύβει διαρροή 1,16 mbar")).to_have_count(2)
    check_page(phone, "permit-test-outcome")


def sign_both_certificates(phone):
    follow(phone, "Πιστοποιητικό αντοχής και στεγανότητας")
    check_page(phone, "permit-certify-tests")
    press(phone, "Σύνταξη για υπογραφή")
    expect(phone.get_by_text("Είναι η σειρά σας")).to_be_visible()
    check_page(phone, "permit-document-to-sign")
    sign(phone, "Υπογραφή")
    issued(phone, "test-certificate")
    follow(phone, "Προς την ιδιοκτησία")
    follow(phone, "Πιστοποιητικό ολοκλήρωσης")
    phone.locator("[name=a0-forced_draught]").check()
    burner = {"maker": "Δοκιμαστική Α23", "power_kw": "23", "temperature_c": "145", "excess_air_percent": "22"}
    burner |= {"co_ppm": "18", "co2_percent": "9,4", "nox_ppm": "41", "efficiency_percent": "93,5", "air_c": "19"}
    fill(phone, flue="Ομόκεντρος αγωγός με στόμιο στην όψη", **{f"a0-{name}": value for name, value in burner.items()})
    check_page(phone, "permit-certify-completion")
    press(phone, "Σύνταξη για υπογραφή")
    sign(phone, "Υπογραφή")
    issued(phone, "completion-certificate")
    follow(phone, "Προς την ιδιοκτησία")


def pass_the_second_inspection(phone, utility):
    utility.goto("/due/")
    check_page(utility, "permit-due")
    follow(utility, "Μικρή πολυκατοικία: Α1")
    follow(utility, "Καταχώριση αυτοψίας")
    utility.locator("form[data-ready]").wait_for()
    utility.get_by_text("Άλλες μη συμμορφώσεις").click()
    fill(utility, defects="Λείπει το χιτώνιο στον τοίχο της κουζίνας.")
    with utility.expect_navigation():  # The outbox sends it, some time after the click.
        press(utility, "Καταχώριση")
    phone.reload()
    check_page(phone, "permit-property-phone")
    follow(phone, "Δήλωση αποκατάστασης")
    fill(phone, answer="Τοποθετήθηκε χιτώνιο.")
    with phone.expect_navigation():
        press(phone, "Δήλωση αποκατάστασης")
    utility.reload()
    follow(utility, "Καταχώριση αυτοψίας")
    utility.locator("form[data-ready]").wait_for()
    check_page(utility, "permit-second-visit")
    for answer in utility.get_by_label("Εντάξει").all():
        answer.check()
    press(utility, "Καταχώριση")


def test_from_a_new_firm_to_a_downloaded_use_permit(visit, live_server, utility_admin, reviewer, settings, tmp_path):
    settings.PUBLIC_URL = settings.SITE_URL = live_server.url
    firm, utility = visit(None, "/accounts/signup/"), visit(reviewer)
    open_a_licensed_firm(firm, visit(utility_admin))
    project = have_a_study_approved(firm, utility, tmp_path)
    firm.goto("/documents/")
    follow(firm, "Τεύχος μελέτης")
    issued(firm, "report")

    firm.set_viewport_size({"width": 360, "height": 740})
    for tab in ("", "properties/", "costs/"):
        firm.goto(f"{project}{tab}")
        check_tables_fit(firm)
    make_the_tests(firm)
    sign_both_certificates(firm)
    pass_the_second_inspection(firm, utility)
    follow(utility, "Έκδοση της άδειας")
    check_page(utility, "permit-issue")
    sign(utility, "Υπογραφή και έκδοση")
    issued(utility, "use-permit")

    firm.set_viewport_size({"width": 1440, "height": 900})
    firm.goto(f"{project}certificates/")
    check_page(firm, "permit-building")
    follow(firm, "Α1")
    check_page(firm, "permit-property")
    follow(firm, "Αποστολή συνδέσμου")
    press(firm, "Δημιουργία συνδέσμου")
    consumer = visit(None, firm.locator("code").inner_text(), phone=True)
    check_page(consumer, "permit-consumer")
    with consumer.expect_download() as download:
        consumer.get_by_role("link", name="Άδεια χρήσης").click()
    roots = read_certificates(consumer.request.get("/root.pem").body())
    checked = verify(download.value.path().read_bytes(), roots)
    assert (checked.ok, [each.signer for each in checked.signatures]) == (True, [reviewer.name])
    consumer.get_by_role("link", name="Δημόσιος έλεγχος").last.click()
    consumer.locator("[name=file]").set_input_files(download.value.path())
    press(consumer, "Έλεγχος αρχείου")
    expect(consumer.get_by_role("status")).to_contain_text("ακριβές αντίγραφο")
    expect(consumer.locator("main")).not_to_contain_text("Χατζηγεωργίου")
    check_page(consumer, "permit-public-check")
