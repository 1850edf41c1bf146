"""Whom a utility's provider may sign in: that utility's present members, and nobody else.

It makes no account and grants no role. Signing asks for the password in Aerio, as it does of everyone.
"""

from typing import Any, NoReturn

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount, SocialLogin
from django.conf import settings
from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import record
from apps.accounts.models import Organisation, User
from apps.web.language import Words, in_both
from apps.web.refusals import problem

TITLE = _("Single sign-on")
NO_ANSWER = _("The sign-in service did not answer as expected. Try again, or sign in with your password.")


def providers_of(utility: Organisation) -> list[dict[str, Any]]:
    known: list[dict[str, Any]] = settings.SOCIALACCOUNT_PROVIDERS["openid_connect"]["APPS"]
    return [each for each in known if each["settings"]["utility"] == str(utility.pk)]


class StaffAdapter(DefaultSocialAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        return False

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        provider, user = sociallogin.account.provider, self._claimed(request, sociallogin)
        # The site's operator is no utility's to sign in.
        if not (user and user.is_active and user.in_utility and not user.is_staff) or provider not in (
            each["provider_id"] for each in providers_of(user.organisation)
        ):
            _refuse(
                request,
                _(
                    "This service signs in only its utility's members. Ask the administrator for an invitation. "
                    "If you are a member, sign in with your password once, and link your account under Settings."
                ),
            )
        if not sociallogin.is_existing:
            # A provider may give a leaver's address to someone else, who then has another subject.
            if SocialAccount.objects.filter(user=user, provider=provider).exists():
                _refuse(
                    request, _("Your account is linked to another identity. Sign in with your password, and unlink it.")
                )
            with transaction.atomic():
                sociallogin.connect(request, user)
                record(user, "member.linked", in_both(_("Linked their account to single sign-on.")), user.organisation)
        user.forget_membership()  # A second factor puts the user in the session, as JSON.

    def on_authentication_error(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        raise ImmediateHttpResponse(problem(request, 401, str(TITLE), str(NO_ANSWER)))

    def get_connect_redirect_url(self, request: HttpRequest, socialaccount: SocialAccount) -> str:
        return reverse("sso:settings")

    def _claimed(self, request: HttpRequest, sociallogin: SocialLogin) -> User | None:
        if sociallogin.is_existing:
            user: User = sociallogin.user
            return user
        if sociallogin.state.get("process") == "connect":
            return request.user if isinstance(request.user, User) else None
        verified = [each.email.lower() for each in sociallogin.email_addresses if each.verified]
        return User.objects.filter(email__in=verified).first()


def _refuse(request: HttpRequest, reason: Words) -> NoReturn:
    raise ImmediateHttpResponse(problem(request, 403, str(TITLE), str(reason)))
