"""Reads AERIO_OIDC_PROVIDERS. Only the operator names providers, since the site itself calls their addresses."""

import json
import re
from typing import Any
from urllib.parse import urlsplit
from uuid import UUID

from django.core.exceptions import ImproperlyConfigured

_KEYS = ("id", "name", "utility", "issuer", "client_id", "client_secret")


def oidc_providers(written: str) -> list[dict[str, Any]]:
    """In django-allauth's form."""
    try:
        listed = [_provider(each) for each in json.loads(written or "[]")]
        if len({each["provider_id"] for each in listed}) < len(listed):
            raise ValueError("two providers have one id")
    except (ValueError, TypeError) as error:
        raise ImproperlyConfigured(f"AERIO_OIDC_PROVIDERS cannot be read: {error}.") from None
    return listed


def _provider(given: Any) -> dict[str, Any]:
    if not isinstance(given, dict) or set(given) != set(_KEYS) or not all(isinstance(given[key], str) for key in _KEYS):
        raise ValueError(f"it is a JSON list, and each provider has the texts {', '.join(_KEYS)}")
    if not re.fullmatch(r"[a-z0-9-]{1,30}", given["id"]):
        raise ValueError("an id has small Latin letters, digits and hyphens")
    issuer = urlsplit(given["issuer"])
    # The provider's tokens are trusted for having come over TLS.
    if issuer.scheme != "https" and (issuer.scheme, issuer.hostname) not in (
        ("http", "127.0.0.1"),
        ("http", "localhost"),
    ):
        raise ValueError("an issuer's address begins with https://")
    own = {
        "server_url": given["issuer"].rstrip("/"),
        "utility": str(UUID(given["utility"])),
        "oauth_pkce_enabled": True,
    }
    return {
        "provider_id": given["id"],
        "name": given["name"],
        "client_id": given["client_id"],
        "secret": given["client_secret"],
        "settings": own,
    }
