import hashlib
import secrets
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from apps.web.language import in_both

from .log import record
from .models import Token, User


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def hash_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def tokens_of(user: User) -> Any:
    return Token.objects.filter(membership__user=user, membership__left_at=None)


@transaction.atomic
def create_token(user: User, name: str, days: int | None = None) -> str:
    """Gives the token itself, which is never shown again. With no `days`, it does not expire."""
    secret = f"aerio_{new_secret()}"
    record(user, "token.created", in_both(_("Created the API token “%(name)s”."), name=name), user.organisation)
    expires_at = timezone.now() + timedelta(days=days) if days else None
    user.memberships.get(left_at=None).tokens.create(name=name, secret_hash=hash_of(secret), expires_at=expires_at)
    return secret


@transaction.atomic
def revoke_token(user: User, token: Token) -> None:
    record(user, "token.revoked", in_both(_("Revoked the API token “%(name)s”."), name=token.name), user.organisation)
    token.delete()


def end_with_password(instance: User, created: bool, **signal: Any) -> None:
    """However it was changed or reset. Django sets `_password` for a new password, but not for a mere new hash."""
    if not created and getattr(instance, "_password", None) is not None:
        for token in tokens_of(instance).select_related("membership__organisation"):
            text = in_both(_("The API token “%(name)s” ended with a change of password."), name=token.name)
            record(instance, "token.revoked", text, token.membership.organisation)
            token.delete()


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() not in ("bearer", "token"):
            return None
        living = Token.objects.filter(membership__left_at=None, membership__user__is_active=True)
        token = living.select_related("membership__user").filter(secret_hash=hash_of(secret.strip())).first()
        if token is None:
            raise AuthenticationFailed(_("The token is not valid."))
        if token.has_expired:
            raise AuthenticationFailed(_("The token has expired. Create a new one."))
        return token.membership.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
