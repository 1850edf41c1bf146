"""Tags and filters that every template has without loading them."""

import unicodedata
from decimal import Decimal
from typing import Any

from django import template
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.engine.findings import SEVERITIES, VERDICTS
from apps.engine.rounding import Beside
from apps.engine.rules import regulation_of
from apps.engine.text import Text, format_number
from apps.web.icons import ICONS
from apps.web.language import current_language, say
from apps.web.navigation import MENUS, SLOTS

register = template.Library()

_TONES = {"incomplete": "open", "error": "fail"}
_NEAR_LIMIT = 0.9


@register.filter
def text(value: Any) -> Any:
    """An engine Text in the reader's language."""
    return say(value) if isinstance(value, Text) else value


@register.filter
def regulation(study: Any, length: str = "") -> str:
    """The regulation that a study follows. With "short", its citation alone."""
    return say(regulation_of(study.rules_in_force, short=length == "short"))


@register.filter
def message(finding_or_fault: Any) -> Any:
    return finding_or_fault.message(current_language())


@register.filter
def advice(finding: Any) -> Any:
    return finding.advice(current_language())


@register.filter
def num(value: float | Decimal | str | None, decimals: int | None = None) -> str:
    if value is None or isinstance(value, str):
        return value or "–"
    return format_number(value, current_language(), "" if decimals is None else f".{decimals}f")


@register.filter
def beside(value: float, limit: float | None) -> float:
    """Before `num`: adds digits where rounding would make the value look equal to its limit."""
    return value if limit is None else Beside(value, limit)


@register.filter
def capitals(words: Any) -> str:
    """Greek capitals drop their accents."""
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", str(words).upper()).replace("\u0301", ""))


@register.simple_tag
def icon(name: str) -> SafeString:
    return format_html(
        '<svg class="icon" viewBox="0 0 20 20" fill="none" stroke="currentColor" stroke-width="1.6" '
        'stroke-linecap="round" stroke-linejoin="round" aria-hidden="true"><path d="{}"/></svg>',
        ICONS[name],
    )


@register.simple_tag
def verdict(code: str, label: Any = "") -> SafeString:
    """A verdict or a severity as a word and an icon. `label` replaces the word; `info` and `clock` are neutral."""
    tone = _TONES.get(code, code)
    word = text(label) or say((VERDICTS | SEVERITIES)[code])
    return format_html('<span class="badge {}">{}{}</span>', tone, icon(tone), word)


@register.simple_tag
def budget_bar(spent: float, limit: float | None) -> SafeString:
    if limit is None:
        return verdict("open", _("No known limit"))
    share = max(spent / limit, 0) if limit > 0 else float(spent > limit)
    tone = "fail" if spent > limit else "warning" if share >= _NEAR_LIMIT else "pass"
    label = _("%(spent)s of %(limit)s mbar") % {"spent": num(Beside(spent, limit), 2), "limit": num(limit)}
    return format_html(
        '<svg class="budget {}" role="img" aria-label="{}"><rect class="track" width="100%" height="100%" rx="3"/>'
        '<rect class="spent" width="{}%" height="100%" rx="3"/></svg>',
        tone,
        label,
        f"{min(share, 1) * 100:.1f}",
    )


@register.simple_tag(takes_context=True)
def menu(context: template.Context, name: str, *route_arguments: Any) -> SafeString:
    request = context["request"]
    links = [
        (reverse(link.url_name, args=route_arguments), link.label) for link in MENUS[name] if link.shown(request.user)
    ]
    around = [url for url, _label in links if request.path == url or (url != "/" and request.path.startswith(url))]
    here = max(around, key=len, default=None)
    return format_html_join(
        "",
        '<a href="{}" aria-current="{}">{}</a>',
        ((url, "page" if url == here else "false", label) for url, label in links),
    )


@register.simple_tag(takes_context=True)
def panels(context: template.Context, slot: str, subject: Any = None) -> SafeString:
    request = context["request"]
    filled = ((panel.template, panel.context(request.user, subject)) for panel in SLOTS[slot])
    return format_html_join(
        "", "{}", ((render_to_string(name, values, request),) for name, values in filled if values is not None)
    )
