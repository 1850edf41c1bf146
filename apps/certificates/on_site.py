"""What an installer or an inspector takes along to a building, and what their forms share."""

import hashlib
from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Role, User
from apps.offline.outbox import Bundle, OutboxForm
from apps.web.refusals import Refused

from .building import Building, Premises

MOST_TAKEN = 60

FURTHER_PAGES: list[Callable[[User, Building], list[str]]] = []
"""A higher app's pages that this person needs in this building with no signal."""


def bundle_for(user: User, building: Building) -> Bundle:
    """Of a large building, the first properties that still have no completion certificate."""
    project = [building.submission.project_id]
    taken = sorted(building.properties, key=lambda each: each.completion_certificate is not None)[:MOST_TAKEN]
    pages = [reverse("certificates:building", args=project), *(each.get_absolute_url() for each in taken)]
    if user.has_role(Role.INSTALLER):
        pages += [zone.tests_url for each in taken if each.procedure for zone in each.zones]
        pages += [reverse("certificates:tests", args=project)] if len(taken) > 1 else []
    if user.has_role(Role.INSTALLER, Role.ENGINEER):
        pages += [f"{reverse('certificates:fitted', args=project)}?property={each.id}" for each in taken]
    return Bundle(building.submission.name, pages + [page for ask in FURTHER_PAGES for page in ask(user, building)])


class SiteForm(OutboxForm):
    """It may be sent days after it was opened, so it says which networks it was made for."""

    basis = forms.CharField(widget=forms.HiddenInput, required=False, max_length=30_000)
    properties = forms.MultipleChoiceField(label=_("Properties"), widget=forms.CheckboxSelectMultiple)

    def __init__(self, offered: Sequence[Premises], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offered = offered
        self.fields["properties"].choices = [(str(each.id), each.name) for each in offered]  # type: ignore[attr-defined]
        self.fields["basis"].initial = " ".join(map(_mark, offered))

    def chosen(self) -> list[Premises]:
        """Raises Refused if a revision has changed one of them since the page was made."""
        chosen = [each for each in self.offered if str(each.id) in self.cleaned_data["properties"]]
        marks = set(self.cleaned_data["basis"].split())
        if changed := [each.name for each in chosen if marks and _mark(each) not in marks]:
            wording = _(
                "A revision changed the network of %(name)s after this page was opened. Check it against the work."
            )
            raise Refused(wording % {"name": changed[0]}, "study-changed")
        return chosen


def _mark(premises: Premises) -> str:
    return hashlib.sha256(f"{premises.id} {premises.fingerprint}".encode()).hexdigest()[:10]
