"""Against oidc-provider-mock, which is built on Authlib, on loopback."""

import json

import pytest
import requests
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from oidc_provider_mock import run_server_in_thread

from apps.accounts.members import end_membership
from apps.accounts.models import User
from config.sso import oidc_providers
from tests.people import PASSWORD, make_member, make_organisation, page_client
from tests.submissions import submitted


@pytest.fixture(scope="module")
def issuer():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        patch.setenv("NO_PROXY", "127.0.0.1,localhost")
        with run_server_in_thread() as server:
            yield f"http://127.0.0.1:{server.server_port}"


def written(utility_id, issuer, **changes):
    provider = {"id": "work", "name": "Εταιρικός λογαριασμός", "utility": str(utility_id), "issuer": issuer}
    return json.dumps([provider | {"client_id": "aerio", "client_secret": "made-up"} | changes])


@pytest.fixture
def sign_in(issuer, utility, settings):
    settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": oidc_providers(written(utility.pk, issuer))}}

    def as_subject(subject, email, verified=True, client=None, query=""):
        client = client or Client()
        claims = {"email": email, "email_verified": verified, "roles": ["admin"]}
        requests.put(f"{issuer}/users/{subject}", json=claims).raise_for_status()
        asking = client.get(f"/accounts/oidc/work/login/{query}")["Location"]
        assert "code_challenge=" in asking
        back = requests.post(asking, data={"sub": subject}, allow_redirects=False).headers["Location"]
        return client, client.get(back), back

    return as_subject


def who(client):
    return client.get("/api/me/").json().get("email")


def test_a_member_signs_in_keeps_their_roles_and_still_signs_with_a_password(sign_in, reviewer, project, engineer):
    assert "/accounts/oidc/work/login/" in Client().get("/accounts/login/").text
    client, _answer, back = sign_in("s1", reviewer.email.upper())
    assert who(client) == reviewer.email
    assert User.objects.get(pk=reviewer.pk).roles == ["reviewer"]
    assert client.get("/settings/log/").status_code == 403
    assert Client().get(back).status_code == 401

    approve = f"/api/submissions/{submitted(project, engineer).pk}/approve/"
    for password, wrong in (("guess", True), (PASSWORD, False)):
        answer = client.post(approve, {"password": password}, content_type="application/json")
        assert answer.status_code != 404
        assert ("wrong-password" in answer.text) == wrong

    assert who(sign_in("s1", "renamed@example.com")[0]) == reviewer.email
    assert sign_in("successor", reviewer.email)[1].status_code == 403


def test_nobody_else_gets_in_and_no_account_is_made(sign_in, reviewer, engineer, utility, utility_admin):
    elsewhere, operator = make_member(make_organisation("utility", "Άλλη"), "admin"), make_member(utility, "reviewer")
    User.objects.filter(pk=operator.pk).update(is_staff=True)
    count = User.objects.count()
    tries = [(each, True) for each in ("new@example.com", engineer.email, elsewhere.email, operator.email)]
    for number, (email, verified) in enumerate([*tries, (reviewer.email, False)]):
        client, answer, _back = sign_in(f"n{number}", email, verified)
        assert (answer.status_code, who(client)) == (403, None), email
    assert sign_in("n9", "x@example.com", client=page_client(engineer), query="?process=connect")[1].status_code == 403
    assert User.objects.count() == count

    sign_in("leaver", reviewer.email)
    end_membership(utility_admin, reviewer.membership)
    assert sign_in("leaver", reviewer.email)[1].status_code == 403


def test_a_member_links_an_unconfirmed_address_and_keeps_their_second_factor(sign_in, reviewer):
    own = page_client(reviewer)
    sign_in("m1", "other@example.com", False, own, "?process=connect")
    assert own.get("/api/me/single-sign-on/").json()[0]["linked"]
    TOTP.activate(reviewer, generate_totp_secret())
    client, answer, _back = sign_in("m1", "other@example.com", False)
    assert (answer["Location"], who(client)) == ("/accounts/2fa/authenticate/", None)
    own.post("/settings/single-sign-on/")
    assert sign_in("m1", "other@example.com", False)[1].status_code == 403


def test_a_provider_that_fails_or_is_misconfigured_gives_a_message(utility, issuer, settings):
    settings.SOCIALACCOUNT_PROVIDERS = {
        "openid_connect": {"APPS": oidc_providers(written(utility.pk, f"{issuer}/gone"))}
    }
    assert Client().get("/accounts/oidc/work/login/").status_code == 503
    assert Client().get("/accounts/oidc/none/login/").status_code == 404
    for bad in (
        "{",
        "[1]",
        written("7", issuer),
        written(utility.pk, "http://sso.example"),
        written(utility.pk, issuer, id="A/"),
    ):
        with pytest.raises(ImproperlyConfigured, match="AERIO_OIDC_PROVIDERS"):
            oidc_providers(bad)
