from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role, User
from apps.certificates.building import find_premises
from apps.projects.models import Project, Property
from apps.web.forms import refusals_on
from apps.web.paging import page_of
from apps.web.refusals import Refused

from . import acts
from .forms import PlaceForm, SearchForm, StagesForm, StepForm, TieForm
from .grounds import grounds_for
from .links import link_url
from .models import Connection, ConnectionRows, stages_of
from .order import LETS_GAS_IN, STAFF, Kind, may_take, next_steps
from .progress import standing


def find_connection(user: User, connection_id: UUID) -> Connection:
    connection: Connection = get_object_or_404(Connection.objects.visible_to(user), pk=connection_id)
    return connection


def find_property(user: User, property_id: UUID) -> tuple[Property, str]:
    """With its name as this person may know it: a utility knows only those of the studies that it approved."""
    row = get_object_or_404(Property.objects.visible_to(user) if user.in_firm else Property, pk=property_id)
    return row, row.name if user.in_firm else find_premises(user, row.project_id, row.pk).name


def listed(user: User, q: str = "", state: str = "") -> ConnectionRows:
    own: ConnectionRows = Connection.objects.visible_to(user)
    return own.filter(**{"state": state} if state else {}).search(q)


@require_safe
def connection_list(request: MemberRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    form.is_valid()
    page = page_of(request, listed(request.user, **form.cleaned_data))
    return render(request, "connections/list.html", {"form": form, "page": page})


@require_safe
def of_project(request: MemberRequest, project_id: UUID) -> HttpResponse:
    project = get_object_or_404(Project.objects.visible_to(request.user), pk=project_id)
    context = {
        "project": project,
        "page": page_of(request, project.properties.in_draft().select_related("connection"), 100),
        "is_kept": project.utility_id and stages_of(project.utility_id),
        "may_apply": may_take(request.user, Kind.APPLICATION) and not project.archived_at,
    }
    return render(request, "connections/project.html", context)


@require_safe
def connection_page(request: MemberRequest, connection_id: UUID) -> HttpResponse:
    connection = find_connection(request.user, connection_id)
    offered, waiting = [], []
    for kind in next_steps(request.user, connection, stages_of(connection.utility_id)):
        try:
            if kind in LETS_GAS_IN:
                grounds_for(connection, kind)
            offered.append(kind)
        except Refused as refusal:
            waiting.append((kind, refusal.message))
    context: dict[str, Any] = {
        "offered": offered,
        "waiting": waiting,
        "checks": connection.checks.order_by("-due_on")[:20],
    }
    context |= {"link": not connection.erased_at and link_url(connection)}
    return render(request, "connections/connection.html", standing(connection) | context)


@require_http_methods(["GET", "POST"])
def new_connection(request: MemberRequest) -> HttpResponse:
    request.user.require_role(*STAFF)
    form = PlaceForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            return redirect(acts.open_connection(request.user, **form.cleaned_data))
    return render(request, "connections/new.html", {"form": form})


@require_http_methods(["GET", "POST"])
def tie(request: MemberRequest, property_id: UUID) -> HttpResponse:
    row, name = find_property(request.user, property_id)
    if not may_take(request.user, Kind.APPLICATION):
        raise PermissionDenied
    form = TieForm(request.POST if request.method == "POST" else None)
    if request.user.in_utility:
        form.fields["existing"].label = _("Connection code, or the consumer's link")
    if form.is_valid():
        with refusals_on(form):
            return redirect(acts.connect_property(request.user, row, form.cleaned_data["existing"]))
    return render(request, "connections/tie.html", {"form": form, "name": name, "row": row})


@require_http_methods(["GET", "POST"])
def new_step(request: MemberRequest, connection_id: UUID, kind: str) -> HttpResponse:
    connection = find_connection(request.user, connection_id)
    if kind not in Kind.values:
        raise Http404
    if not may_take(request.user, Kind(kind)):
        raise PermissionDenied
    context = {"connection": connection, "kind": Kind(kind), "title": str(connection)}
    form = StepForm(Kind(kind), connection, request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            acts.take_step(request.user, connection, kind, **form.cleaned_data)
            return redirect(connection)
    if kind in LETS_GAS_IN and not form.is_bound:
        context["document"] = grounds_for(connection, Kind(kind))
    return render(request, "connections/step.html", context | {"form": form})


@require_POST
def untie(request: MemberRequest, connection_id: UUID) -> HttpResponse:
    connection = find_connection(request.user, connection_id)
    acts.untie(request.user, connection)
    return redirect(connection)


@require_POST
def renew_link(request: MemberRequest, connection_id: UUID) -> HttpResponse:
    connection = find_connection(request.user, connection_id)
    acts.renew_link(request.user, connection)
    messages.success(request, _("The earlier link no longer works."))
    return redirect(connection)


@require_http_methods(["GET", "POST"])
def stage_settings(request: MemberRequest) -> HttpResponse:
    request.user.require_role(*STAFF)
    sent = request.POST if request.method == "POST" else None
    form = StagesForm(sent, initial={"stages": stages_of(request.user.organisation.pk)})
    form.fields["stages"].disabled = not request.user.has_role(Role.ADMIN)
    if form.is_valid():
        acts.set_stages(request.user, form.cleaned_data["stages"])
        messages.success(request, _("Saved."))
        return redirect(request.path)
    return render(request, "connections/settings.html", {"form": form})
