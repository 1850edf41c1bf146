import logging
from typing import Any

from allauth.socialaccount.models import SocialAccount
from allauth.socialaccount.providers.openid_connect import views as openid_connect
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods
from requests import RequestException

from apps.accounts.access import MemberRequest
from apps.accounts.log import record
from apps.accounts.models import Role, User
from apps.web.language import in_both
from apps.web.refusals import problem
from apps.web.throttling import throttled

from .adapter import NO_ANSWER, TITLE, providers_of

logger = logging.getLogger(__name__)


def links_of(user: User) -> list[dict[str, Any]]:
    user.require_role(Role.ADMIN, Role.REVIEWER)
    linked = set(SocialAccount.objects.filter(user=user).values_list("provider", flat=True))
    return [
        {"id": each["provider_id"], "name": each["name"], "linked": each["provider_id"] in linked}
        for each in providers_of(user.organisation)
    ]


@transaction.atomic
def unlink(user: User) -> None:
    user.require_role(Role.ADMIN, Role.REVIEWER)
    if SocialAccount.objects.filter(user=user).delete()[0]:
        record(user, "member.unlinked", in_both(_("Unlinked their account from single sign-on.")), user.organisation)


@require_http_methods(["GET", "POST"])
def settings_page(request: MemberRequest) -> HttpResponse:
    if request.method == "POST":
        unlink(request.user)
        return redirect(request.path)
    return render(request, "sso/settings.html", {"providers": links_of(request.user)})


def _with_provider(view: Any) -> Any:
    """django-allauth's view, but a provider that is down or misconfigured gives a message."""

    @throttled
    def guarded(request: HttpRequest, provider_id: str) -> Any:
        try:
            return view(request, provider_id)
        except (RequestException, KeyError):
            logger.exception("The OpenID Connect provider %s failed.", provider_id)
            return problem(request, 503, str(TITLE), str(NO_ANSWER))

    return guarded


login, callback = _with_provider(openid_connect.login), _with_provider(openid_connect.callback)
