"""From the enquiry to gas on, through a dangerous defect, a cut-off and a repair: consumer, firm and utility.

The study and its certificates have browser tests of their own, and are made through the API here.
"""

import time

from django.utils import timezone
from playwright.sync_api import expect

from apps.connections.models import Step
from apps.documents.models import Document
from apps.permits.models import Defect, Visit
from tests.browser.checks import check_page
from tests.browser.test_to_the_permit import fill, follow, press, sign
from tests.desk import photo_file
from tests.works import make_works, skip_rendering


def take(utility, name, **values):
    follow(utility, name)
    fill(utility, **values)
    press(utility, "Καταχώριση του βήματος")
    expect(utility.get_by_role("heading", name="Βήματα που έγιναν")).to_be_visible()


def sees(page, words):
    page.reload()
    expect(page.locator("main")).to_contain_text(words)


def settle_the_contract(consumer, utility):
    fill(consumer, address="Οδός Δοκιμής 1", city="Αθήνα", unit="Α1", consumer="Ευθυμία Ψαΐλα 1")
    press(consumer, "Αποστολή ερωτήματος")
    consumer.wait_for_url("**/my-connection/**")
    utility.reload()
    follow(utility, "Αναμένει απάντηση")
    utility.get_by_role("link", name="Οδός Δοκιμής 1").click()
    follow(utility, "Απάντηση του Διαχειριστή")
    utility.get_by_label("Ναι").check()
    press(utility, "Καταχώριση του βήματος")
    wait_for(utility, Step.objects.filter(kind="answer"))
    consumer.reload()
    consumer.get_by_label("Χρήση").select_option("domestic")
    press(consumer, "Υποβολή αίτησης")
    wait_for(consumer, Step.objects.filter(kind="application"))
    utility.reload()
    take(utility, "Σύμβαση και κωδικός σύνδεσης", code="ΚΣ-4217", fee="250,50", meter_place="Στην πρασιά")
    take(utility, "Τοποθέτηση μετρητή", meter_serial="M-100", meter_size="G4", meter_mbar="20")
    sees(consumer, "250,50")


def find_a_danger_with_no_signal(phone):
    follow(phone, "Προγραμματισμός αυτοψίας")
    fill(phone, day=f"{timezone.localdate():%d/%m/%Y}", time="9.30")
    press(phone, "Προγραμματισμός")
    press(phone, "Λήψη για εργασία χωρίς σήμα")
    expect(phone.locator("[data-taken]")).to_be_visible()
    check_page(phone, "gas-day")
    phone.context.set_offline(True)
    follow(phone, "Καταχώριση αυτοψίας")
    expect(phone.locator("form[data-ready]")).to_be_visible()
    phone.locator("[name=item-flue][value=defect]").check()
    fill(phone, **{"defect-flue": "Ο καπναγωγός έχει αποσυνδεθεί."})
    phone.locator("[name=severity-flue][value=dangerous]").check()
    phone.locator("[name=photos]").set_input_files(
        {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": photo_file().read()}
    )
    press(phone, "Καταχώριση")
    expect(phone.locator("[data-recorded]")).to_be_visible()
    assert not Visit.objects.exists()
    phone.context.set_offline(False)
    wait_for(phone, Visit.objects.filter(passed=False, photos__isnull=False))


def wait_for(page, rows):
    deadline = time.monotonic() + 60
    while not rows.exists():
        assert time.monotonic() < deadline
        page.wait_for_timeout(200)


def test_from_the_enquiry_to_gas_on(visit, live_server, engineer, installer, reviewer, settings, monkeypatch):
    settings.SITE_URL = live_server.url
    skip_rendering(monkeypatch)
    consumer, utility = visit(None, "/enquiry/", phone=True), visit(reviewer)
    settle_the_contract(consumer, utility)

    works = make_works(engineer, installer, reviewer)
    firm = visit(engineer, f"/projects/{works.project.pk}/connections/")
    firm.get_by_role("link", name="Αίτηση σύνδεσης").first.click()
    fill(firm, existing=consumer.url)
    press(firm, "Αντιστοίχιση σε αυτή την ιδιοκτησία")
    expect(firm.locator("main")).to_contain_text("ΚΣ-4217")
    works.approve()
    wait_for(firm, Document.objects.filter(kind="report", state="valid"))
    works.pass_tests()
    for kind in ("test", "completion"):
        drawn = works.draw_up(kind)
        for signer in (installer, engineer):
            works.sign(signer, drawn)
        wait_for(firm, Document.objects.filter(kind=f"{kind}-certificate", state="valid"))
    utility.reload()
    take(utility, "Προσωρινή τροφοδότηση")

    property_page = f"/projects/{works.project.pk}/certificates/{works.ids()[0]}/"
    phone = visit(reviewer, property_page, phone=True)
    find_a_danger_with_no_signal(phone)
    sees(consumer, "112")
    utility.reload()
    take(utility, "Διακοπή τροφοδότησης", note="Επικίνδυνος καπναγωγός")
    expect(utility.get_by_role("link", name="Τελική τροφοδότηση")).to_have_count(0)
    check_page(utility, "gas-cut-off")
    sees(consumer, "Σε διακοπή")
    check_page(consumer, "gas-consumer")

    firm.goto(property_page)
    follow(firm, "Δήλωση αποκατάστασης")
    fill(firm, answer="Συνδέθηκε και στερεώθηκε.")
    press(firm, "Δήλωση αποκατάστασης")
    wait_for(firm, Defect.objects.exclude(mended_at=None))
    phone.goto(property_page)
    follow(phone, "Καταχώριση αυτοψίας")
    expect(phone.locator("form[data-ready]")).to_be_visible()
    press(phone, "Καταχώριση")
    expect(phone.locator("[data-refused]")).to_contain_text("δεν περνά")
    check_page(phone, "gas-inspection")
    for answer in phone.get_by_label("Εντάξει").all():
        answer.check()
    press(phone, "Καταχώριση")
    follow(phone, "Έκδοση της άδειας")
    sign(phone, "Υπογραφή και έκδοση")
    wait_for(phone, Document.objects.filter(kind="use-permit", state="valid"))
    utility.reload()
    take(utility, "Τελική τροφοδότηση")
    sees(consumer, "Τροφοδοτείται")
    expect(consumer.locator("main")).not_to_contain_text("Όχι ακόμη")
