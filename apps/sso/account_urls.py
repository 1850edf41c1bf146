"""Under /accounts/, ahead of django-allauth's own routes, whose names still lead here."""

from django.urls import path, re_path
from django.views.generic import RedirectView

from . import views

urlpatterns = [
    path("oidc/<str:provider_id>/login/", views.login),
    path("oidc/<str:provider_id>/login/callback/", views.callback),
    # Its pages for signing up and for managing linked accounts are not used.
    re_path(r"^(?:3rdparty|social)/", RedirectView.as_view(url="/settings/single-sign-on/")),
]
