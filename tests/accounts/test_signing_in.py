import re
import time
from io import StringIO

import pytest
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, generate_totp_secret, hotp_value
from django.core import mail
from django.core.management import CommandError, call_command
from django.test import Client

from apps.accounts.models import Invitation, User
from apps.web.throttling import ApiThrottle
from tests.people import PASSWORD, api_client, page_client

pytestmark = [pytest.mark.django_db, pytest.mark.postgres]

SIGNUP = {"name": "Μαρία Δοκιμή", "firm": "Αέριο ΟΕ", "email": "Maria@Example.com", "password1": PASSWORD}


def link_in(words):
    return re.search(r"https?://[^/\s]+(/\S+)", words)[1]


def printed(*arguments):
    out = StringIO()
    call_command(*arguments, stdout=out)
    return out.getvalue()


def test_signing_up_opens_a_firm_without_mail(client):
    assert client.post("/accounts/signup/", SIGNUP).url == "/"
    user = User.objects.get(email="maria@example.com")
    assert (user.organisation.name, user.roles) == ("Αέριο ΟΕ", ["owner", "engineer", "installer"])
    assert client.get("/projects/").status_code == 200
    assert not mail.outbox


def test_a_closed_site_takes_only_the_invited(client, settings):
    settings.OPEN_SIGNUP = False
    assert 'href="/accounts/login/"' in client.post("/accounts/signup/", SIGNUP).text
    assert not User.objects.exists()

    client.get(link_in(printed("organisation", "utility", "Διανομή", "admin@example.com")))
    client.post("/accounts/signup/", SIGNUP)
    user = User.objects.get()
    assert (user.email, user.organisation.kind, user.roles) == ("admin@example.com", "utility", ["admin", "reviewer"])
    assert not Invitation.objects.exists()


def test_a_forgotten_password_is_reset_by_mail(client, owner):
    client.post("/accounts/password/reset/", {"email": owner.email})
    form = client.get(link_in(mail.outbox[0].body)).url
    client.post(form, {"password1": "another long phrase", "password2": "another long phrase"})
    owner.refresh_from_db()
    assert owner.check_password("another long phrase")


def test_guessing_passwords_locks_the_sign_in(client, owner):
    for _ in range(6):
        client.post("/accounts/login/", {"login": owner.email, "password": "wrong"})
    client.post("/accounts/login/", {"login": owner.email, "password": PASSWORD})
    assert client.get("/projects/").status_code == 302


def test_an_organisation_can_require_a_second_factor(owner, engineer):
    assert api_client(owner).patch("/api/organisation/", {"requires_two_factor": True}).status_code == 200
    assert page_client(engineer).get("/projects/").url == "/accounts/2fa/"
    assert api_client(engineer).get("/api/projects/").status_code == 403

    secret, client = generate_totp_secret(), Client()
    TOTP.activate(engineer, secret)
    assert client.post("/accounts/login/", {"login": engineer.email, "password": PASSWORD}).url.endswith(
        "/authenticate/"
    )
    assert client.get("/projects/").status_code == 302
    codes = (format_hotp_value(hotp_value(secret, int(time.time()) // 30)) for _ in range(2))
    assert any(client.post("/accounts/2fa/authenticate/", {"code": code}).status_code == 302 for code in codes)
    assert client.get("/projects/").status_code == 200

    printed("reset_two_factor", engineer.email)
    assert client.get("/projects/").url == "/accounts/2fa/"


def test_only_the_operator_opens_the_administration_and_cannot_change_the_log(client, owner, project):
    assert page_client(owner).get("/admin/", follow=True).status_code == 403
    assert client.get("/admin/login/").url.startswith("/accounts/login/")
    password = printed("operator", "op@example.com").split()[-1]
    client.post("/accounts/login/", {"login": "op@example.com", "password": password})
    assert "project.created" in client.get("/admin/accounts/logentry/").text
    assert client.get("/admin/accounts/logentry/add/").status_code == 403
    assert client.post(f"/admin/projects/project/{project.pk}/delete/").status_code == 403
    with pytest.raises(CommandError, match="already has an account"):
        printed("operator", "op@example.com")


def test_a_token_is_shown_once_and_can_be_revoked(client, owner):
    pages = page_client(owner)
    page = pages.post("/settings/tokens/", {"token-name": "CAD", "token-password": PASSWORD})
    secret = re.search(r"aerio_[\w-]{40,}", page.text)[0]
    token = owner.membership.tokens.get()
    assert secret not in token.secret_hash + pages.get("/settings/").text
    assert client.get("/api/me/", headers={"Authorization": f"Token {secret}"}).json()["email"] == owner.email
    pages.post(f"/settings/tokens/{token.pk}/revoke/")
    assert client.get("/api/me/", headers={"Authorization": f"Bearer {secret}"}).status_code == 401


def test_pages_are_greek_until_the_reader_chooses(client, owner):
    assert 'lang="el"' in client.get("/accounts/login/", headers={"Accept-Language": "en"}).text
    pages = page_client(owner)
    assert pages.post("/language/", {"language": "en", "next": "//elsewhere.example/"}).url == "/"
    assert "My account" in page_client(owner).get("/settings/").text


def test_signing_up_is_throttled(client):
    statuses = [client.post("/accounts/signup/", {}).status_code for _ in range(25)]
    assert (statuses[0], statuses[-1]) == (200, 429)


def test_the_api_is_throttled_for_each_member(owner, engineer, monkeypatch):
    monkeypatch.setattr(ApiThrottle, "THROTTLE_RATES", {"user": "2/min"})
    api = api_client(owner)
    assert [api.get("/api/me/").status_code for _ in range(3)] == [200, 200, 429]
    assert api_client(engineer).get("/api/me/").status_code == 200


@pytest.mark.parametrize("has_server", [True, False])
def test_no_page_says_that_it_sent_mail_on_a_site_that_cannot(client, owner, settings, has_server):
    settings.HAS_MAIL_SERVER = has_server
    changed = page_client(owner).post("/accounts/email/", {"email": "new@example.com", "action_add": ""}, follow=True)
    asked = client.get("/accounts/password/reset/")
    reset = client.post("/accounts/password/reset/", {"email": owner.email}, follow=True)
    assert bool(list(changed.context["messages"])) == has_server
    assert ["δεν στέλνει μηνύματα" not in page.text for page in (changed, asked, reset)] == [has_server] * 3


def test_an_invitation_opened_under_another_account_leads_back_to_itself(owner):
    pages, path = page_client(owner), link_in(printed("organisation", "utility", "Διανομή", "admin@example.com"))
    assert f'action="{path}"' not in pages.get(path).text
    assert 'href="/accounts/signup/"' in pages.post("/accounts/logout/", {"next": path}, follow=True).text
    assert "Πρόσκληση από: Διανομή." in pages.get("/accounts/signup/").text


def test_a_mistyped_address_is_changed_by_the_link_that_the_operator_passes_on(client):
    client.post("/accounts/signup/", SIGNUP)
    client.post("/accounts/email/", {"email": "right@example.com", "action_add": ""})
    assert "right@example.com" in client.get("/accounts/email/").text
    client.post(link_in(mail.outbox[0].body))
    assert User.objects.get().email == "right@example.com"
