"""The review page, which both sides read, and the acts that start from it."""

from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import LogEntry, Role, User
from apps.documents.consent import confirm_password
from apps.reviews import reviewing, submitting
from apps.reviews.dossier import Dossier
from apps.reviews.forms import AssignForm, DecisionForm, PointForm
from apps.reviews.models import Point, Submission
from apps.web.forms import refusals_on
from apps.web.paging import page_of
from apps.web.refusals import Refused

from .network import MOST_SEGMENTS, network_view


def find_submission(user: User, submission_id: UUID) -> Submission:
    submission: Submission = get_object_or_404(Submission.objects.visible_to(user), pk=submission_id)
    return submission


def find_point(user: User, point_id: int) -> Point:
    point: Point = get_object_or_404(Point.objects.visible_to(user), pk=point_id)
    return point


def timeline_of(user: User, submission: Submission) -> QuerySet[LogEntry]:
    """Of the whole project, as far as this side may read it."""
    entries: QuerySet[LogEntry] = LogEntry.objects.visible_to(user).filter(project_id=submission.project_id)
    return entries.select_related("actor")


@require_safe
def page(request: MemberRequest, submission_id: UUID) -> HttpResponse:
    visible = Submission.objects.visible_to(request.user)
    return _page(request, get_object_or_404(visible.for_review(), pk=submission_id))


@require_POST
def take(request: MemberRequest, submission_id: UUID) -> HttpResponse:
    submission = find_submission(request.user, submission_id)
    reviewing.take(request.user, submission)
    return redirect(submission)


@require_POST
def assign(request: MemberRequest, submission_id: UUID) -> HttpResponse:
    submission = find_submission(request.user, submission_id)
    request.user.require_role(Role.ADMIN, Role.REVIEWER)
    form = AssignForm(request.user, request.POST)
    if not form.is_valid():
        raise forms.ValidationError(form.errors.as_data())
    reviewing.assign(request.user, submission, form.cleaned_data["reviewer"])
    return redirect(submission)


@require_POST
def add_point(request: MemberRequest, submission_id: UUID) -> HttpResponse:
    submission = find_submission(request.user, submission_id)
    request.user.require_role(Role.REVIEWER)
    form = PointForm(request.POST)
    if form.is_valid():
        with refusals_on(form):
            reviewing.add_point(request.user, submission, **form.cleaned_data)
            return _back(request, submission)
    return _page_again(request, submission, point_form=form)


@require_POST
def remove_point(request: MemberRequest, point_id: int) -> HttpResponse:
    point = find_point(request.user, point_id)
    reviewing.remove_point(request.user, point)
    return _back(request, point.submission)


@require_POST
def decide(request: MemberRequest, submission_id: UUID) -> HttpResponse:
    user, form = request.user, DecisionForm(request.POST)
    submission = find_submission(user, submission_id)
    user.require_role(Role.REVIEWER)
    if form.ask_about(submission).is_valid():
        decision, note = form.cleaned_data["decision"], form.cleaned_data["note"]
        with refusals_on(form):
            if decision == Submission.State.APPROVED:
                consent = confirm_password(user, form.cleaned_data["password"])
                reviewing.approve(consent, submission, note, form.accepted())
            elif decision == Submission.State.CHANGES:
                reviewing.ask_for_changes(user, submission, note)
            else:
                reviewing.reject(user, submission, note)
            messages.success(request, _("Your decision was recorded, and the firm has been told."))
            return redirect(submission)
    return _page_again(request, submission, decision_form=form)


@require_POST
def withdraw(request: MemberRequest, submission_id: UUID) -> HttpResponse:
    submission = find_submission(request.user, submission_id)
    submitting.withdraw(request.user, submission)
    return redirect("reviews:tab", submission.project_id)


def _back(request: MemberRequest, submission: Submission) -> HttpResponse:
    return redirect(f"{submission.get_absolute_url()}?{urlencode({'network': request.POST.get('network', '')[:200]})}")


def _page_again(request: MemberRequest, submission: Submission, **refused: forms.Form) -> HttpResponse:
    """With what was typed and its faults, unless someone else was first and the page has no form any more."""
    submission.refresh_from_db()
    reviewing.require_turn(request.user, submission)
    return _page(request, submission, **refused)


def _page(request: MemberRequest, submission: Submission, **refused: Any) -> HttpResponse:
    user, dossier = request.user, Dossier(submission, request.user)
    shown = dossier.network(request.POST.get("network") or request.GET.get("network"))
    others = Submission.objects.visible_to(user).filter(project=submission.project_id).exclude(pk=submission.pk)
    context = {
        "submission": submission,
        "dossier": dossier,
        "shown": network_view(dossier, shown),
        "others": others.listed(),
        "page": page_of(request, timeline_of(user, submission), 15),
        "may_withdraw": submission.is_waiting and user.has_role(Role.ENGINEER, Role.OWNER),
    }
    if user.in_utility:
        context |= _desk(user, submission) | refused
    if isinstance(form := context.get("point_form"), PointForm):
        form.offer(dossier.result.study, shown.network, 2 * MOST_SEGMENTS)
    return render(request, "reviews/submission.html", context)


def _desk(user: User, submission: Submission) -> dict[str, Any]:
    """What this member of the utility can do next."""
    desk: dict[str, Any] = {}
    if not submission.is_waiting:
        waiting = Submission.objects.visible_to(user).waiting()
        free = waiting.free(user.organisation) | waiting.filter(assignee=user)
        return {"following": free.order_by("submitted_at").first()}
    if user.has_role(Role.ADMIN) or submission.assignee == user:
        desk["assign_form"] = AssignForm(user, initial={"reviewer": submission.assignee_id})
    if user.has_role(Role.REVIEWER):
        try:
            reviewing.require_turn(user, submission)
        except Refused as refusal:
            desk["obstacle"] = refusal.message
        else:
            desk |= {"point_form": PointForm(), "decision_form": DecisionForm().ask_about(submission)}
    return desk
