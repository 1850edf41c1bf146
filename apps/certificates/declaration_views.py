from dataclasses import fields
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role, User
from apps.web.forms import refusals_on
from apps.web.refusals import Refused

from .building import Premises, find_site, require_building
from .certifying import Particulars, declare
from .forms import PropertiesForm, licensed
from .models import Certificate
from .papers import PAPERS
from .views import framed

MOST_DAYS = 1000


def _words(label: Any, rows: int = 0) -> forms.CharField:
    widget = forms.Textarea({"rows": rows}) if rows else None
    return forms.CharField(label=label, max_length=1000 if rows else 200, widget=widget)


class DeclarationForm(PropertiesForm):
    installer = forms.ModelChoiceField(User.objects.none(), label=_("Installer who signs"), empty_label=None)
    address = _words(_("The installer's address"))
    phone = _words(_("Telephone"))
    tax_number = _words(_("Tax number"))
    owner = _words(_("The installation's owner"))
    description = _words(_("Description of the work"), rows=2)
    warranty = _words(_("Warranty"))
    insurance = _words(_("Insurance"))
    invoice = _words(_("The invoice's number and date"))

    def __init__(self, offered: list[Premises], kind: Certificate.Kind, *args: Any, **kwargs: Any) -> None:
        super().__init__(offered, *args, **kwargs)
        self.people = licensed(offered[0].submission, PAPERS[kind].installer)
        self.fields["installer"].queryset = self.people  # type: ignore[attr-defined]
        for person in self.people:
            label = _("Days of work: %(name)s") % {"name": person.name}
            self.fields[f"days-{person.pk}"] = forms.IntegerField(
                label=label, min_value=1, max_value=MOST_DAYS, required=False
            )

    def particulars(self) -> Particulars:
        return Particulars(**{field.name: self.cleaned_data[field.name] for field in fields(Particulars)})

    def crew(self) -> dict[User, int]:
        return {person: days for person in self.people if (days := self.cleaned_data[f"days-{person.pk}"])}


@require_http_methods(["GET", "POST"])
def new_declaration(request: MemberRequest, project_id: UUID, kind: Certificate.Kind) -> HttpResponse:
    user, project = request.user, find_site(request.user, project_id)
    user.require_role(Role.ENGINEER, Role.INSTALLER)
    building = require_building(project.pk)
    offered = [each for each in building.properties if (kind, None) in [row[:2] for row in each.declarations]]
    if not offered:
        raise Refused(_("This certificate cannot be drawn up now: it exists already, or a step before it is missing."))
    first = next((each for each in offered if str(each.id) == request.GET.get("property")), offered[0])
    initial = {name: getattr(user.organisation, name) for name in ("address", "phone", "tax_number")}
    initial |= {"properties": [str(first.id)], "installer": user.pk, "owner": project.owner or first.row.consumer}
    form = DeclarationForm(offered, kind, request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            sent = form.cleaned_data
            drawn = declare(user, project, sent["properties"], kind, sent["installer"], form.particulars(), form.crew())
            return redirect(drawn.job)
    return framed(request, "certificates/declare.html", building.submission, form=form, title=kind.label)
