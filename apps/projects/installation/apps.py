from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, add_link


class InstallationConfig(AppConfig):
    name = "apps.projects.installation"

    def ready(self) -> None:
        add_link("project", Link(_("Installation"), "installation:checklist", 30))
        add_link("settings", Link(_("How we build"), "installation:standard", 35, lambda user: user.in_firm))
