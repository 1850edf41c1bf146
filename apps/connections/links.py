"""The link by which a consumer follows their connection. It is derived, so that every e-mail can carry it."""

import re

from django.conf import settings
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from .models import Connection

_SECRET = re.compile(r"[0-9a-f]{64}")


def secret_of(connection: Connection) -> str:
    # The keys' secret, unlike Django's own, comes along when a site is restored.
    signed = f"{connection.pk} {connection.link_serial}"
    mark = salted_hmac("connection link", signed, secret=settings.KEYS_SECRET, algorithm="sha256")
    return connection.pk.hex + mark.hexdigest()[:32]


def link_path(connection: Connection) -> str:
    return reverse("connections:follow", args=[secret_of(connection)])


def link_url(connection: Connection) -> str:
    return f"{settings.SITE_URL}{link_path(connection)}"


def connection_by_link(link: str) -> Connection | None:
    """From the whole address, or its secret alone."""
    if not (found := _SECRET.search(link)):
        return None
    connection: Connection | None = Connection.objects.filter(pk=found[0][:32], erased_at=None).first()
    return connection if connection and constant_time_compare(found[0], secret_of(connection)) else None
