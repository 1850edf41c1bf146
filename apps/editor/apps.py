from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, add_link


class EditorConfig(AppConfig):
    name = "apps.editor"

    def ready(self) -> None:
        add_link("project", Link(_("Networks"), "editor:study", 10))
        add_link("settings", Link(_("Catalogue"), "editor:appliances", 55, shown=lambda user: user.in_firm))
