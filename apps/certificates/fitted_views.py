"""The appliances as fitted: recording them on site, and the revision that they may call for."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role
from apps.offline.outbox import accepted, from_outbox, refused

from .building import Premises, find_site, require_building
from .fitting import assessment_of, record_fitted, start_revision
from .forms import AppliancesForm
from .models import FittedAppliances
from .on_site import SiteForm
from .views import asked_for, framed


class FittedForm(AppliancesForm, SiteForm):
    def __init__(self, premises: Premises, *args: Any, **kwargs: Any) -> None:
        super().__init__([premises], *args, **kwargs)
        self.add_rows(premises)


@require_http_methods(["GET", "POST"])
def new_fitted(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = find_site(request.user, project_id)
    request.user.require_role(Role.ENGINEER, Role.INSTALLER)
    building = require_building(project.pk, asked_for(request))
    (premises,) = building.pick([request.GET.get("property") or building.properties[0].id])
    form = FittedForm(premises, request.POST or None)
    commissioning, records = form.commissioning(), []
    if from_outbox(request) and (entry := form.cleaned_data.get("entry")):
        records = list(FittedAppliances.objects.filter(property=premises.row, entry=entry))
    if commissioning and not records:
        with form.refusals():
            ids = [each.id for each in form.chosen()]
            records = record_fitted(request.user, project, ids, commissioning, form.cleaned_data["entry"])
    if records and assessment_of(records[0]).obstacles:
        return accepted(request, premises.get_absolute_url(), _("It cannot be certified"), "fail")
    if records:
        return accepted(request, premises.get_absolute_url(), _("It can be certified"), "pass")
    if from_outbox(request):
        return refused(form, *form.rows)
    back = reverse("certificates:building", args=[project.pk])
    return framed(request, "certificates/fitted.html", building.submission, form=form, premises=premises, back=back)


@require_POST
def revise(request: MemberRequest, fitted_id: UUID) -> HttpResponse:
    fitted = get_object_or_404(FittedAppliances.objects.visible_to(request.user), pk=fitted_id)
    project = start_revision(request.user, fitted)
    messages.success(request, _("The fitted appliances are now in the draft. Check the study, and submit it again."))
    return redirect("editor:study", project.pk)
