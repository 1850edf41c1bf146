"""The Greek catalogue, read without Django. It is the same compiled file that the site's pages use."""

import gettext
import warnings
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
_LOCALES = (_ROOT / "config/locale", _ROOT / "locale")  # In a wheel, and in a checkout.


def greek(english: str, context: str = "") -> str:
    if not english:  # The empty message is the catalogue's header.
        return ""
    return _catalogue().pgettext(context, english) if context else _catalogue().gettext(english)


@cache
def _catalogue() -> gettext.NullTranslations:
    for folder in _LOCALES:
        if gettext.find("django", folder, ["el"]):
            return gettext.translation("django", folder, ["el"])
    warnings.warn("Aerio's Greek is not compiled, so English stands in for it. Run scripts/setup.", stacklevel=1)
    return gettext.NullTranslations()
