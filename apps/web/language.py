from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import patch_vary_headers

from apps.engine.text import Language, Text

from .wording import Message

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise as Words
else:
    Words = str

__all__ = ["Words", "as_language", "current_language", "in_both", "is_api", "reader_language", "say"]


def current_language() -> Language:
    return as_language(translation.get_language())


def as_language(code: str | None, otherwise: Language = "el") -> Language:
    start = (code or "")[:2].lower()
    return "el" if start == "el" else "en" if start == "en" else otherwise


def say(text: Text) -> str:
    """The engine's words in the reader's language."""
    return text[current_language()]


def in_both(message: Words | Text, **values: object) -> Text:
    """A lazy message with `%(name)s` places, in both languages, to be stored for readers of either."""
    if isinstance(message, Text):
        return message
    wording = _in_each_language(message)
    used = {
        name: value if isinstance(value, Text | str | int | float | Decimal) else _in_each_language(value)
        for name, value in values.items()
        if f"%({name})" in wording.en or f"%({name})" in wording.el
    }
    return Message(wording, used)


def _in_each_language(lazy: object) -> Text:
    def worded(language: Language) -> str:
        with translation.override(language):
            return str(lazy)

    return Text(worded("en"), worded("el"))


def is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def reader_language(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Pages are in Greek until the reader chooses. A program gets English unless its Accept-Language says Greek."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.user.is_authenticated:
            language = as_language(request.user.language)
        elif is_api(request):
            language = as_language(request.headers.get("Accept-Language"), "en")
        else:
            language = as_language(request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME))
        with translation.override(language):
            response = respond(request)
        patch_vary_headers(response, ["Accept-Language", "Cookie"])
        response.headers.setdefault("Content-Language", language)
        return response

    return middleware
