from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, Panel, add_link, add_panel


class ConnectionsConfig(AppConfig):
    name = "apps.connections"

    def ready(self) -> None:
        from . import imported_checks, panels  # noqa: F401

        add_link("main", Link(_("Connections"), "connections:list", 30, lambda user: user.in_utility))
        add_link("project", Link(_("Connection"), "connections:of-project", 75))
        add_link("settings", Link(_("Connection steps"), "connections:settings", 72, lambda user: user.in_utility))
        add_panel("property-aside", Panel("connections/property_panel.html", 5, panels.of_property))
        add_panel("home", Panel("connections/home_panel.html", 35, panels.of_home))
