"""The server's side of a form that can be filled in with no signal.

Any app can plug one in:

- The form inherits `OutboxForm`, and its act records nothing new for an `entry` that it has seen.
- The template has `<form method="post" data-outbox="its name in the list of what is unsent">`, which shows the hidden
  fields and ends with `offline/form_notices.html`. `data-subjects="properties"` names the field that says what an entry
  is about: entries about one thing arrive in the order in which they were made.
- The view answers a POST with `accepted` or, if `from_outbox`, with `refused`.
- Some page includes `offline/take_along.html` with a `Bundle` that lists the form's address.
"""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any
from uuid import uuid4

from django import forms
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils import timezone

_LAST_MS = 2**43  # In the year 2248.
_NETWORK_DELAY = timedelta(minutes=1)


@dataclass(frozen=True)
class Bundle:
    """What one tap takes along. The first page is the one to start from; the pictures of each come with it."""

    name: str
    pages: list[str]


def clock_field(**options: Any) -> forms.IntegerField:
    """Milliseconds by the phone's own clock."""
    return forms.IntegerField(
        widget=forms.HiddenInput, required=False, min_value=-_LAST_MS, max_value=_LAST_MS, **options
    )


class OutboxForm(forms.Form):
    entry = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)
    made_at = clock_field()
    # How far the phone was behind the server when it last had a signal before the entry, and is now.
    behind_then = clock_field()
    behind_now = clock_field()
    last_contact = clock_field()

    def true_time(self, phone_ms: int | None) -> datetime | None:
        """By the server's clock. None if the phone's clock was changed so that this cannot be told.

        A phone often sets its clock right as the signal returns, so the error from before is tried first.
        """
        if phone_ms is None:
            return None
        sent, now = self.cleaned_data, timezone.now()
        earliest = _moment(sent["last_contact"] or 0) - _NETWORK_DELAY
        for behind in (sent["behind_then"], sent["behind_now"]):
            if (
                behind is not None
                and earliest <= _moment((sent["made_at"] or phone_ms) + behind) <= now + _NETWORK_DELAY
            ):
                return min(_moment(phone_ms + behind), now)
        return None


def from_outbox(request: HttpRequest) -> bool:
    return request.method == "POST" and request.headers.get("Accept") == "application/json"


def accepted(request: HttpRequest, next_url: str, outcome: str = "", tone: str = "info") -> HttpResponse:
    """`outcome` is the verdict in a few words, for someone who is on another page by now."""
    if from_outbox(request):
        return JsonResponse({"next": next_url, "outcome": outcome, "tone": tone})
    return redirect(next_url)


def refused(*parts: forms.BaseForm) -> HttpResponse:
    """Each reason begins with its field's label, since it may be read far from the form."""
    errors: dict[str, list[str]] = {}
    for form in parts:
        for name, reasons in form.errors.items():
            label = f"{form[name].label}: " if name in form.fields and not form[name].is_hidden else ""
            errors[form.add_prefix(name)] = [f"{label}{reason}" for reason in reasons]
    return JsonResponse({"errors": errors}, status=400)


def _moment(milliseconds: int) -> datetime:
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(milliseconds=milliseconds)
