"""The code by which anyone can check a document, and the mark that prints it."""

import secrets
from dataclasses import dataclass
from typing import Protocol

import segno
from django.conf import settings
from django.urls import reverse

from apps.engine.text import lookalike

# Crockford's base 32 has no letters that are easily mistaken. Twenty of them make 100 bits.
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LENGTH = 20
_MISREADINGS = str.maketrans("OIL", "011", " -–")


class Checkable(Protocol):
    """What the mark needs of a document."""

    @property
    def code(self) -> str: ...

    @property
    def is_demonstration(self) -> bool: ...


@dataclass(frozen=True)
class CheckMark:
    """What documents/check_mark.html shows. Without a public address there is only the code."""

    code: str
    is_demonstration: bool
    address: str = ""
    qr: str = ""


def new_code() -> str:
    return "".join(secrets.choice(_ALPHABET) for _ in range(_LENGTH))


def grouped(code: str) -> str:
    return "-".join(code[start : start + 5] for start in range(0, len(code), 5))


def as_stored(typed: str) -> str:
    """A code as typed from paper, perhaps in small letters or on a Greek keyboard."""
    return lookalike(typed[:100]).translate(_MISREADINGS)


def check_mark(document: Checkable) -> CheckMark:
    if not settings.PUBLIC_URL:
        return CheckMark(grouped(document.code), document.is_demonstration)
    qr = segno.make_qr(settings.PUBLIC_URL + reverse("documents:status", args=[document.code]), error="m")
    address = settings.PUBLIC_URL + reverse("documents:check")
    return CheckMark(
        grouped(document.code), document.is_demonstration, address, qr.svg_data_uri(border=0, omitsize=True)
    )
