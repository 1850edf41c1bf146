from datetime import timedelta

import pytest
from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.contrib.auth.hashers import make_password
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Token, User
from tests.people import PASSWORD, api_client, page_client

NEW = {"password1": "ένας άλλος κωδικός 7", "password2": "ένας άλλος κωδικός 7"}


@pytest.mark.parametrize("password", ["", "wrong"])
def test_a_token_needs_the_password(owner, password):
    page = page_client(owner).post("/settings/tokens/", {"token-name": "CAD", "token-password": password})
    assert list(page.context["token_form"].errors) == ["password"]
    assert not Token.objects.exists()


def test_a_token_expires_when_its_maker_chose(owner):
    page_client(owner).post("/settings/tokens/", {"token-name": "CAD", "token-password": PASSWORD, "token-days": 30})
    assert (Token.objects.get().expires_at - timezone.now()).days == 29
    api = api_client(owner)
    assert api.get("/api/me/").status_code == 200
    Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert api.get("/api/me/").status_code == 401
    assert "Δεν ισχύει πια" in page_client(owner).get("/settings/").text


@pytest.mark.parametrize("way", ["change", "reset"])
def test_a_new_password_ends_its_owners_tokens_alone(client, owner, outsider, way):
    own, others = api_client(owner), api_client(outsider)
    if way == "change":
        page_client(owner).post(reverse("account_change_password"), {"oldpassword": PASSWORD, **NEW})
    else:
        key = [user_pk_to_url_str(owner), default_token_generator.make_token(owner)]
        client.post(client.get(reverse("account_reset_password_from_key", args=key)).url, NEW)
    assert (own.get("/api/me/").status_code, others.get("/api/me/").status_code) == (401, 200)


def test_a_stronger_hash_of_the_same_password_ends_no_token(owner):
    api, weak = api_client(owner), make_password(PASSWORD, salt="short")
    User.objects.filter(pk=owner.pk).update(password=weak)
    owner.refresh_from_db()
    assert owner.check_password(PASSWORD)
    assert (owner.password != weak, api.get("/api/me/").status_code) == (True, 200)
