from typing import Any
from urllib.parse import urlsplit

_STARTTLS_PORTS = (25, 587)


def mail_server(url: str, parsed: dict[str, Any]) -> tuple[str, int, bool, bool]:
    """The host, the port, whether to use STARTTLS, and whether to use TLS from the first byte.

    `parsed` is django-environ's reading, which takes `smtps://` for STARTTLS. That is right only on STARTTLS's ports.
    """
    port, starttls, tls = parsed["EMAIL_PORT"], bool(parsed.get("EMAIL_USE_TLS")), bool(parsed.get("EMAIL_USE_SSL"))
    if urlsplit(url).scheme == "smtps" and port not in _STARTTLS_PORTS:
        starttls, tls = False, True
    return parsed["EMAIL_HOST"], port or (465 if tls else 587 if starttls else 25), starttls, tls
