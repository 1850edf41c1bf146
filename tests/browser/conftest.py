import os
import shutil
import threading

import pytest
from django.db import connection
from playwright.sync_api import expect, sync_playwright

from tests.people import page_client, run_jobs

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PATIENCE_MS = 60_000


def find_chromium():
    # With no window to draw and no GPU to imitate, the tests take a third less CPU.
    names = (os.environ.get("CHROMIUM", "chromium-headless-shell"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@pytest.fixture(scope="session")
def chromium():
    expect.set_options(timeout=PATIENCE_MS / 2)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=[*QUIET, "--disable-gpu"])


@pytest.fixture
def new_page(chromium):
    """Opens pages, and fails the test on a script error or a breach of the content security policy."""
    contexts, errors = [], []

    def note_breach(message):
        if "Content Security Policy" in message.text:
            errors.append(message.text)

    def open_page(base_url, phone=False):
        size = {"width": 360, "height": 740} if phone else {"width": 1440, "height": 900}
        contexts.append(chromium.new_context(base_url=base_url, viewport=size, locale="el-GR"))
        contexts[-1].set_default_timeout(PATIENCE_MS)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", note_breach)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture
def _workers(transactional_db):
    stopped = threading.Event()

    def work():
        while not stopped.wait(0.2):
            run_jobs()
        connection.close()

    thread = threading.Thread(target=work)
    thread.start()
    yield
    stopped.set()
    thread.join()


@pytest.fixture
def visit(live_server, _workers, new_page, settings):
    """`visit(user, path)` gives a signed-in page on a live site whose jobs run."""

    def open_as(user, path="/", phone=False):
        page = new_page(live_server.url, phone)
        if user:
            session = page_client(user).cookies[settings.SESSION_COOKIE_NAME]
            page.context.add_cookies([{"name": session.key, "value": session.value, "url": live_server.url}])
        page.goto(path)
        return page

    return open_as
