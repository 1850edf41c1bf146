"""Every page passes axe, and fits a desk and a phone. The routes themselves name the pages, so none can be missed.

Pages are checked in Greek, and refusals in English too. `PAGES_IN=en` checks them all in English.
"""

import os
from copy import deepcopy
from urllib.parse import urlsplit

import pytest
from allauth import urls as allauth_urls
from allauth.account.forms import default_token_generator
from allauth.account.models import EmailAddress, EmailConfirmationHMAC
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.conf import settings
from django.contrib import admin
from django.contrib.staticfiles import finders
from django.core.cache import cache
from django.test import Client
from django.urls import reverse
from django.utils.text import slugify

from apps.accounts.models import User
from tests.access.rows import every_row
from tests.access.test_table import routes, undone
from tests.access.world import World
from tests.browser.checks import check_page, check_width
from tests.people import PASSWORD, page_client

pytestmark = pytest.mark.django_db

LANGUAGE = os.environ.get("PAGES_IN", "el")
PEOPLE = ("guest", "engineer", "installer", "owner", "reviewer", "admin", "former")
"""A page is opened by the first of these who gets it."""
UNUSED_BY_SIGN_IN = {
    *("account_request_reauthentication_code", "account_confirm_reauthentication_code", "account_confirm_login_code"),
    *("account_set_password", "mfa_download_recovery_codes"),
}
"""django-allauth's routes that show no page here: nobody signs in by a mailed code or lacks a password."""


def reader(user=None, language=LANGUAGE, **options):
    client = Client(**options)
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = language
    if user:
        User.objects.filter(pk=user.pk).update(language=language)
        client.cookies.update(page_client(user).cookies)
    return client


@pytest.fixture
def check(new_page):
    """Shows the browser a page that the test client got, so that each page's rows can be rolled back."""
    page, shown, faults = new_page("http://localhost"), [], []

    def answer(route):
        if route.request.is_navigation_request():
            route.fulfill(body=shown[-1].content, headers=dict(shown[-1].headers))
        elif file := finders.find(urlsplit(route.request.url).path.removeprefix("/static").lstrip("/")):
            route.fulfill(path=file)
        else:
            route.fulfill(status=204)

    def check_response(response, name, status=200, language=LANGUAGE):
        assert response.status_code == status, name
        assert f'<html lang="{language}"' in response.text, name
        shown.append(response)
        page.set_viewport_size({"width": 1280, "height": 800})
        page.goto(f"/{slugify(name)}")
        try:
            check_page(page, f"page-{slugify(name)}")
            page.set_viewport_size({"width": 360, "height": 740})
            check_width(page)
        except AssertionError as fault:
            faults.append(str(fault))

    page.route("**/*", answer)
    yield check_response
    assert not faults, "\n".join(faults)


def test_the_pages_in_the_table_of_roles(check):
    """The table must have every route, so each that gives a page is either checked here or fails the test."""
    world, opened = World(), set()
    clients = {name: reader(getattr(world, name)) for name in PEOPLE[1:]} | {"guest": reader()}
    world.dismiss_former()
    rows = [row for row in every_row() if row.method == "GET" and not row.route.startswith("api:")]
    for row in rows:
        person = next((name for name in PEOPLE if row.expected(name) == 200), None)
        if person and row.route not in opened:
            with undone():
                response = clients[person].get(*row.request_in(deepcopy(world)))
            assert response.status_code == 200, row
            opened.add(row.route)
            if response["Content-Type"].startswith("text/html") and b"<html" in response.content:
                check(response, row.route.replace(":", " "))
    assert {row.route for row in rows} - opened == {"jobs:ready"}  # It gives JSON.


def test_pages_that_show_more_once_they_are_filled(check, engineer):
    client = reader(engineer)
    for name in ("gas", "pump-start"):
        check(client.get(reverse("calculators:calculator", args=[name]), {"example": 1}), name)
    check(client.post(reverse("accounts:create-token"), {"token-name": "CAD", "token-password": PASSWORD}), "new token")


def test_every_page_of_signing_in(check, engineer, settings):
    client, seen = reader(), set()

    def show(response, name):
        assert not any("?next=" in url for url, _ in response.redirect_chain), response.redirect_chain
        seen.add(response.resolver_match.url_name)
        check(response, name)

    def visit(path, name=""):
        show(client.get(f"/accounts/{path}/", follow=True), name or path.replace("/", " "))

    address = EmailAddress.objects.create(user=engineer, email=engineer.email, primary=True)
    reset = f"password/reset/key/{user_pk_to_url_str(engineer)}-"
    visit(f"confirm-email/{EmailConfirmationHMAC(address).key}", "confirm e-mail")
    visit(f"{reset}{default_token_generator.make_token(engineer)}", "new password")
    visit(f"{reset}wrong", "spent link")
    for path in ("login", "signup", "inactive", "confirm-email"):
        visit(path)
    for path in ("", "/done", "/key/done"):
        visit(f"password/reset{path}")
    settings.OPEN_SIGNUP = False
    visit("signup", "closed sign-up")

    client, sign_in = reader(engineer), {"login": engineer.email, "password": PASSWORD}
    client.post("/accounts/reauthenticate/", sign_in)
    for path in ("logout", "email", "password/change", "reauthenticate", "2fa/totp/activate"):
        visit(path)

    TOTP.activate(engineer, generate_totp_secret())
    RecoveryCodes.activate(engineer)
    for path in ("", "/recovery-codes", "/recovery-codes/generate", "/totp/deactivate", "/reauthenticate"):
        visit(f"2fa{path}")
    show(reader().post("/accounts/login/", sign_in, follow=True), "second factor")
    # Those of single sign-on only lead on to other pages.
    own = {name for name, view in routes(allauth_urls.urlpatterns) if "socialaccount" not in view.__module__}
    assert own - seen - {"None"} == UNUSED_BY_SIGN_IN


@pytest.mark.parametrize("language", ["el", "en"])
def test_refusals(check, engineer, monkeypatch, language):
    member, guest = reader(engineer, language, raise_request_exception=False), reader(None, language)
    check(member.get("/settings/?q=%00"), "malformed", 400, language)
    check(member.get("/settings/log/"), "not allowed", 403, language)
    check(member.get("/no-such-page/"), "not found", 404, language)
    check(reader(None, language, enforce_csrf_checks=True).post("/language/"), "expired", 403, language)
    for path in ("/accounts/signup/", reverse("documents:check")):
        cache.clear()
        check([guest.post(path) for _ in range(31)][-1], f"too many {path}", 429, language)
    monkeypatch.setattr("apps.portal.views.for_firm", None)
    check(member.get("/"), "server error", 500, language)
    # This is refused before the reader's language is known.
    check(guest.get("/", headers={"Host": "elsewhere.example"}), "another site", 400, "el")


def test_the_operators_pages(check, project):
    """Each kind of page, for each kind of list. The others differ from these only in their columns."""
    operator = User.objects.create_superuser("operator@example.com", PASSWORD, name="Χειριστής")
    client = reader(operator)
    paths = ["", "accounts/", "password_change/", "password_change/done/", f"projects/project/{project.pk}/change/"]
    paths += [f"accounts/user/{operator.pk}/{page}/" for page in ("change", "history")]
    lists = {
        (bool(each.list_filter), bool(each.search_fields), model.objects.exists()): model._meta
        for model, each in admin.site._registry.items()
    }
    for path in (*paths, *(f"{meta.app_label}/{meta.model_name}/" for meta in lists.values())):
        check(client.get(f"/admin/{path}"), f"admin {path.replace('/', ' ')}")
    check(client.post("/admin/logout/"), "admin logout")


def test_the_api_reference(visit):
    page = visit(None, "/api/docs/")
    page.get_by_text("/api/admissions/", exact=True).wait_for()
    check_page(page, "page-api")
