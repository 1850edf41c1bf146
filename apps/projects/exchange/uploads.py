"""A page that previews a file before importing it.

Nothing is stored in between. The browser sends the file again to confirm, with the digest of what was previewed.
"""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from apps.accounts.access import MemberRequest
from apps.accounts.models import User
from apps.engine.inputs import Fault, InputError
from apps.sheets import DecimalMark
from apps.sheets.dialogue import MAX_ANSWERS, Dialogue, Question, parse_answers
from apps.web.forms import refusals_on
from apps.web.uploads import content_of

from .models import keep_answers, kept_answers
from .sheet_view import SheetView, sheet_views

ANSWER = "answer:"
"""Before a question's key, in the name of its field."""
_MOST_SHOWN = 60

DECIMAL_MARKS = [
    (",", _("Comma: 1,250 is one and a quarter, and 1.250 is over a thousand")),
    (".", _("Point: 1.250 is one and a quarter, and 1,250 is over a thousand")),
]


class AskingSerializer(serializers.Serializer):
    answer = serializers.ListField(
        child=serializers.CharField(max_length=300),
        required=False,
        max_length=MAX_ANSWERS,
        help_text="KEY=VALUE, once for each `question` that a fault asked.",
    )


class UploadSerializer(AskingSerializer):
    file = serializers.FileField(allow_empty_file=True)
    decimal_mark = serializers.ChoiceField([",", "."], required=False, help_text="Settles numbers such as 1.250.")


class ImportSerializer(UploadSerializer):
    preview = serializers.BooleanField(default=False, help_text="Read the file, but change nothing.")
    keep_answers = serializers.BooleanField(
        default=False, help_text="Keep what the columns and words mean for the firm."
    )


def dialogue_of(user: User, sent: dict[str, Any]) -> Dialogue:
    """For what an AskingSerializer read."""
    return Dialogue(parse_answers(sent.get("answer", ())), kept_answers(user))


def keep_if_asked(user: User, sent: dict[str, Any], dialogue: Dialogue) -> None:
    if sent.get("keep_answers"):
        keep_answers(user, dialogue.lasting)


class AskingForm(forms.Form):
    """Takes the answers of `exchange/questions.html`."""

    dialogue: Dialogue | None = None

    @cached_property
    def answers(self) -> dict[str, str]:
        """A field left as the page drew it is blank, so that Aerio's own reading is never taken for an answer."""
        given = ((name.removeprefix(ANSWER), value) for name, value in self.data.items() if name.startswith(ANSWER))
        return dict(sorted((key, str(value)) for key, value in given if value))

    def ask_as(self, user: User) -> Dialogue:
        self.dialogue = Dialogue(self.answers, kept_answers(user))
        return self.dialogue

    def keep(self, user: User) -> None:
        """Once the import is done."""
        if self.dialogue:
            keep_if_asked(user, self.cleaned_data, self.dialogue)

    @cached_property
    def questions(self) -> list[Question]:
        """One that the firm's kept answers settled shows that answer."""
        asked = self.dialogue.questions.values() if self.dialogue else ()
        return [each for at, each in enumerate(asked) if at < _MOST_SHOWN or each.key in self.answers]

    @cached_property
    def sheets(self) -> list[SheetView]:
        return sheet_views(self.dialogue) if self.dialogue else []

    @property
    def other_answers(self) -> dict[str, str]:
        """Given earlier, and in no field of this page. They go along unseen."""
        shown = {each.key for each in self.questions} | {h.key for sheet in self.sheets for h in sheet.headings}
        return {key: value for key, value in self.answers.items() if key not in shown}


class UploadForm(AskingForm):
    file = forms.FileField(label=_("File"), allow_empty_file=True)
    decimal_mark = forms.ChoiceField(
        label=_("Which is the decimal mark in this file?"),
        choices=DECIMAL_MARKS,
        widget=forms.RadioSelect,
        required=False,
    )
    confirm = forms.CharField(required=False)

    keep_answers = forms.BooleanField(label=_("Keep these answers for our next files"), required=False)

    faults: tuple[Fault, ...] = ()
    content, digest = b"", ""

    def clean(self) -> None:
        if file := self.cleaned_data.get("file"):
            self.content = content_of(file)
            unread = ("confirm", "version", "keep_answers")
            choices = [str(value) for name, value in self.cleaned_data.items() if name not in unread]
            self.digest = hashlib.sha256(self.content + repr((choices, self.answers)).encode()).hexdigest()

    @property
    def errors_in_file(self) -> list[Fault]:
        """The faults that no answer settles."""
        return [fault for fault in self.faults if not isinstance(fault, Question) or not self.dialogue]

    @property
    def mark(self) -> DecimalMark | None:
        return self.cleaned_data["decimal_mark"] or None

    @property
    def confirmed(self) -> bool:
        return bool(self.cleaned_data["confirm"] == self.digest)

    @property
    def asks_for_mark(self) -> bool:
        return bool(self["decimal_mark"].value()) or any(fault.code == "ambiguous-number" for fault in self.faults)

    @contextmanager
    def showing_faults(self) -> Iterator[None]:
        with refusals_on(self):
            try:
                yield
            except InputError as error:
                self.faults = error.faults


def import_page(request: MemberRequest, template: str, context: dict[str, Any]) -> HttpResponse:
    """`context["preview_template"]` shows what was read. htmx gets that part alone, so the chosen file stays chosen."""
    return render(request, "exchange/outcome.html" if request.htmx else template, context)
