"""A phone that takes a building along, and is closed and opened with no signal."""

import shutil

import pytest
from django.contrib.sessions.models import Session
from PIL import Image
from playwright.sync_api import expect

from apps.certificates.models import FittedAppliances, PressureTest
from apps.documents.models import Document
from apps.offline import views as offline
from apps.projects.drafts import changing_draft
from tests.browser.checks import check_page
from tests.browser.conftest import PATIENCE_MS, QUIET, find_chromium
from tests.browser.test_to_the_permit import fill, follow, press, sign
from tests.people import page_client
from tests.works import works as works

UNJUDGED = "Καταγράφηκε, δεν έχει κριθεί ακόμη"
KEPT = """async () => {
  const { all } = await import("/static/js/offline/store.js");
  const shelves = await Promise.all(["entries", "bundles", "drafts"].map(all));
  return shelves.flat().length + (await (await caches.open("pages")).keys()).length;
}"""
RENEWED = """async () => {
  const { all } = await import("/static/js/offline/store.js");
  for (let tries = 0; tries < 300; tries++) {
    const [[bundle], names] = await Promise.all([all("bundles"), caches.keys()]);
    if (bundle.release === "next" && names.sort().join() === "pages,shared-next") return;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  throw new Error("The copies were not renewed.");
}"""


class Phone:
    """One browser profile on disk. With no signal the server hangs up too, since a worker has its own connection."""

    def __init__(self, chromium, server, folder, settings):
        self.browser, self.server, self.folder, self.settings = chromium.browser_type, server, folder, settings
        self.context, self.signal, self.errors = None, True, []

    def open(self, path, *, signal):
        self.close()
        self.context = self.browser.launch_persistent_context(
            self.folder,
            executable_path=find_chromium(),
            args=[*QUIET, "--disable-gpu"],
            base_url=self.server.url,
            viewport={"width": 360, "height": 740},
            locale="el-GR",
        )
        self.context.set_default_timeout(PATIENCE_MS / 2)
        self.set_signal(signal)
        page = self.context.new_page()
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.goto(path)
        return page

    def set_signal(self, signal):
        self.signal = signal
        self.context.set_offline(not signal)

    def sign_in(self, user):
        session = page_client(user).cookies[self.settings.SESSION_COOKIE_NAME]
        self.context.add_cookies(
            [{"name": session.key, "value": session.value, "url": self.server.url, "expires": 4e9}]
        )

    def close(self):
        if self.context:
            self.context.close()


@pytest.fixture
def phone(chromium, live_server, _workers, works, tmp_path, settings, monkeypatch):
    """It has taken the building along."""
    made = Phone(chromium, live_server, tmp_path / "profile", settings)
    monkeypatch.setattr(live_server.thread.httpd, "verify_request", lambda *request: made.signal)
    works.approved_ago(days=1)
    works.gauge("Μ-2000", 2000, 10)
    works.gauge("Μ-200", 200, 0.1)
    made.page = made.open("/offline/", signal=True)
    made.sign_in(works.installer)
    made.page.goto(f"/projects/{works.project.pk}/certificates/")
    press(made.page, "Λήψη για εργασία χωρίς σήμα")
    expect(made.page.locator("[data-taken]")).to_be_visible()
    yield made
    made.close()
    shutil.rmtree(made.folder, ignore_errors=True)
    assert not made.errors


def open_tests(page, flat):
    page.get_by_role("row", name=flat).get_by_role("link", name="Δοκιμές πίεσης").click()
    page.locator("form[data-ready]").wait_for()


def time_it(page, name):
    timer = page.locator(f"[data-timer={name}]")
    timer.get_by_role("button", name="Έναρξη").click()
    page.clock.fast_forward("10:30")
    timer.get_by_role("button", name="Λήξη").click()


def type_a_test(page, stage="strength", mbar="1050"):
    page.locator("[name=steps_followed]").check()
    values = {"settling_min": "10", "duration_min": "10", "start_mbar": mbar, "end_mbar": mbar}
    fill(page, **{f"{stage}-{name}": value for name, value in values.items()})


def test_from_a_closed_browser_in_flight_mode_to_signed_certificates(phone, works, visit, tmp_path):
    check_page(phone.page, "offline-taken")
    Image.new("RGB", (64, 48), "white").save(photo := tmp_path / "gauge.jpg")
    page = phone.open("/", signal=False)
    check_page(page, "offline-start")
    follow(page, "Μικρή πολυκατοικία")
    # The timers run ahead on the phone alone, so it is made to look two hours fast.
    page.clock.install()
    page.evaluate("""localStorage["offline-clock"] = JSON.stringify({ behind_then: -7200e3 })""")
    for flat in ("Α1", "Α2"):
        open_tests(page, flat)
        page.locator("[name=steps_followed]").check()
        for stage, mbar in (("strength", "1050"), ("tightness", "112,4")):
            time_it(page, f"{stage}-settling_min")
            fill(page, **{f"{stage}-start_mbar": mbar})
            time_it(page, f"{stage}-duration_min")
            fill(page, **{f"{stage}-end_mbar": mbar})
            page.locator(f"[name={stage}-photo]").set_input_files(photo)
        if flat == "Α1":
            page.get_by_text("Σχέδιο του δικτύου").click()
            page.wait_for_function("() => document.querySelector('.network-drawing').naturalWidth")
            page.reload()
            expect(page.locator("[data-restored]")).to_be_visible()
            check_page(page, "offline-form")
        press(page, "Καταχώριση των δοκιμών")
        expect(page.locator("[data-recorded]")).to_be_visible()
        follow(page, "Όλες οι ιδιοκτησίες")
    follow(page, "Α1")
    follow(page, "Καταχώριση συσκευών")
    page.locator("form[data-ready]").wait_for()
    fill(page, flue="Ομόκεντρος αγωγός", **{"a0-maker": "Δοκιμαστική Α24"})
    press(page, "Καταχώριση συσκευών")
    follow(page, "Όλες οι ιδιοκτησίες")
    expect(page.locator("#outbox").get_by_text(UNJUDGED)).to_have_count(3)
    check_page(page, "offline-unsent")
    assert not PressureTest.objects.exists()

    page = phone.open("/documents/", signal=True)
    expect(page.locator("#outbox .pass")).to_have_count(3)
    check_page(page, "offline-sent")
    recorded = [(each.passed, bool(each.photo), each.circumstances["times"]) for each in PressureTest.objects.all()]
    assert (recorded, FittedAppliances.objects.count()) == ([(True, True, "timer")] * 4, 1)

    page.goto(f"/projects/{works.project.pk}/certificates/new/test/")
    press(page, "Σύνταξη για υπογραφή")
    expect(page.get_by_text("Μανόμετρο Μ-200,")).to_have_count(2)
    check_page(page, "offline-batch")
    sign(page, "Υπογραφή")
    page.wait_for_url("**/documents/")
    office = visit(works.engineer, "/documents/sign/")
    sign(office, "Υπογραφή")
    office.wait_for_url("**/documents/")
    assert Document.objects.filter(kind="test-certificate", state="valid").count() == 2


def test_nothing_is_lost_or_recorded_twice_and_nothing_stays_for_the_next(phone, works, engineer, monkeypatch):
    page, building = phone.page, f"/projects/{works.project.pk}/certificates/"

    # A full phone keeps the form, and sends from it once there is a signal.
    open_tests(page, "Κατάστημα")
    phone.set_signal(False)
    page.evaluate(
        "() => { IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError'); }; }"
    )
    type_a_test(page)
    press(page, "Καταχώριση των δοκιμών")
    expect(page.locator("[data-full]")).to_be_visible()
    page.locator("form[data-outbox]:not([inert])").wait_for()
    phone.set_signal(True)
    expect(page.locator("main")).to_contain_text("Από 1050 σε 1050")

    page.goto(building)
    phone.set_signal(False)
    open_tests(page, "Α1")
    type_a_test(page, "tightness", "112")
    press(page, "Καταχώριση των δοκιμών")
    expect(page.locator("#outbox")).to_contain_text(UNJUDGED)

    # Meanwhile the study changes, a release comes out, and the sign-in lapses.
    with changing_draft(engineer, works.project) as study:
        study["networks"][0]["segments"][0]["length_m"] = 11
    works.approve()
    files = offline._shared_files()[1]
    monkeypatch.setattr(offline, "_shared_files", lambda: ("next", files))
    Session.objects.all().delete()
    phone.set_signal(True)
    page.goto("/")
    expect(page.locator("#outbox")).to_contain_text("Η σύνδεση έληξε")
    phone.sign_in(works.installer)
    page.goto("/")
    expect(page.locator("#outbox")).to_contain_text("άλλαξε με αναθεώρηση")
    check_page(page, "offline-refused")
    page.evaluate(RENEWED)
    assert PressureTest.objects.count() == 1

    # Signing out asks first.
    page.locator("details.menu summary").click()
    with page.expect_event("dialog") as asked:
        press(page, "Αποσύνδεση")
    asked.value.dismiss()
    follow(page, "Άνοιγμα και διόρθωση")
    expect(page.locator("[name=tightness-start_mbar]")).to_have_value("112")

    # The answer is lost on its way back, so the entry goes again.
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route("**/certificates/tests/*", lose_the_answer, times=1)
    press(page, "Καταχώριση των δοκιμών")
    expect(page.locator("[data-recorded]")).to_be_visible()
    assert PressureTest.objects.count() == 2
    page.goto("/")
    expect(page.locator("#outbox")).to_contain_text("Χωρίς συμπέρασμα")
    assert PressureTest.objects.count() == 2

    page.locator("details.menu summary").click()
    press(page, "Αποσύνδεση")
    page.wait_for_url("**/accounts/login/**")
    assert (page.evaluate("localStorage.length"), page.evaluate(KEPT)) == (0, 0)


def test_the_next_person_to_sign_in_finds_nothing_and_sends_nothing(phone, works, engineer):
    page = phone.page
    phone.set_signal(False)
    open_tests(page, "Α1")
    type_a_test(page)
    press(page, "Καταχώριση των δοκιμών")
    expect(page.locator("#outbox")).to_contain_text(UNJUDGED)
    Session.objects.all().delete()
    phone.set_signal(True)
    page.goto("/")
    expect(page.locator("#outbox")).to_contain_text("Η σύνδεση έληξε")
    expect(page.locator("#outbox")).not_to_contain_text("Α1")
    phone.sign_in(engineer)
    page.goto("/offline/")
    page.wait_for_function(f"() => localStorage['offline-owner'] === '{engineer.pk}'")
    assert (page.evaluate(KEPT), PressureTest.objects.count()) == (0, 0)
