from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, Panel, add_link, add_panel


class PermitsConfig(AppConfig):
    name = "apps.permits"

    def ready(self) -> None:
        from apps.certificates.on_site import FURTHER_PAGES

        from . import danger, kinds, panels  # noqa: F401

        FURTHER_PAGES.append(panels.inspectors_pages)
        add_link("main", Link(_("Inspections"), "permits:day", 31, lambda user: user.in_utility))
        add_panel("submission-top", Panel("permits/changes_panel.html", 10, panels.of_submission))
        add_link("main", Link(_("To do"), "permits:due", 35))
        add_panel("building", Panel("permits/building_panel.html", 10, panels.of_building))
        add_panel("property", Panel("permits/property_panel.html", 10, panels.of_property))
        add_panel("document", Panel("certificates/document_panel.html", 10, panels.of_document))
        add_panel("home", Panel("permits/home_panel.html", 40, panels.of_home))
