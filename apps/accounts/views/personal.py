"""A person's own pages."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts import members, tokens
from apps.accounts.access import MemberRequest, public, without_organisation
from apps.accounts.forms import FirmForm, ProfileForm, TokenForm
from apps.accounts.models import Notice, User
from apps.accounts.passwords import require_password
from apps.accounts.signup import INVITATION_KEY
from apps.web.forms import refusals_on
from apps.web.language import as_language
from apps.web.paging import page_of
from apps.web.refusals import problem


@public
@require_POST
def set_language(request: HttpRequest) -> HttpResponse:
    language, back = as_language(request.POST.get("language")), request.POST.get("next", "")
    if request.user.is_authenticated:
        User.objects.filter(pk=request.user.pk).update(language=language)
    safe = back.startswith("/") and back.isprintable() and url_has_allowed_host_and_scheme(back, None)
    response = redirect(back if safe else "/")
    secure = settings.LANGUAGE_COOKIE_SECURE
    response.set_cookie(settings.LANGUAGE_COOKIE_NAME, language, max_age=365 * 24 * 3600, samesite="Lax", secure=secure)
    return response


@without_organisation
@require_http_methods(["GET", "POST"])
def welcome(request: MemberRequest) -> HttpResponse:
    if request.user.membership:
        return redirect("/")
    form = FirmForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            members.open_firm(request.user, form.cleaned_data["name"])
            return redirect("/")
    return render(request, "accounts/welcome.html", {"form": form, "open_signup": settings.OPEN_SIGNUP})


@public
@require_http_methods(["GET", "POST"])
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    found = members.find_invitation(secret)
    if found is None:
        return problem(request, 404, _("Not found"), _("This invitation has expired or was used. Ask for a new one."))
    if request.method == "POST" and isinstance(request.user, User):
        members.accept_invitation(request.user, found)
        return redirect("/")
    request.session[INVITATION_KEY] = secret
    return render(request, "accounts/invitation.html", {"invitation": found})


@require_http_methods(["GET", "POST"])
def profile(request: MemberRequest) -> HttpResponse:
    form = ProfileForm(request.POST or None, instance=User.objects.get(pk=request.user.pk))
    if form.is_valid():
        with translation.override(form.save().language):
            messages.success(request, _("Saved."))
        return redirect("accounts:profile")
    return _profile_page(request, form, TokenForm(prefix="token"))


@never_cache
@require_POST
def create_token(request: MemberRequest) -> HttpResponse:
    form, profile_form = TokenForm(request.POST, prefix="token"), ProfileForm(instance=request.user)
    if form.is_valid():
        with refusals_on(form):
            require_password(request.user, form.cleaned_data["password"])
            secret = tokens.create_token(request.user, form.cleaned_data["name"], form.cleaned_data["days"])
            return _profile_page(request, profile_form, TokenForm(prefix="token"), secret)
    return _profile_page(request, profile_form, form)


@require_POST
def revoke_token(request: MemberRequest, token_id: int) -> HttpResponse:
    tokens.revoke_token(request.user, get_object_or_404(tokens.tokens_of(request.user), pk=token_id))
    return redirect("accounts:profile")


@require_safe
def notices(request: MemberRequest) -> HttpResponse:
    own = Notice.objects.visible_to(request.user)
    page = page_of(request, own)
    own.mark_read(page.rows)
    return render(request, "accounts/notices.html", {"page": page})


def _profile_page(request: MemberRequest, form: ProfileForm, token_form: TokenForm, secret: str = "") -> HttpResponse:
    context = {"form": form, "token_form": token_form, "tokens": tokens.tokens_of(request.user), "secret": secret}
    return render(request, "accounts/profile.html", context)
