from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, add_link


class SsoConfig(AppConfig):
    name = "apps.sso"

    def ready(self) -> None:
        add_link("settings", Link(_("Single sign-on"), "sso:settings", 25, lambda user: user.in_utility))
