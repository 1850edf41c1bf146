from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, Panel, add_link, add_panel


class PlansConfig(AppConfig):
    name = "apps.plans"

    def ready(self) -> None:
        from apps.projects.report.annexes import DRAWINGS

        from . import acts, panels, sheets  # noqa: F401  `acts` registers a signal.

        add_link("project", Link(_("Floor plans"), "plans:page", 8))
        add_panel("editor-side", Panel("plans/pane.html", 10, panels.in_editor))
        add_panel("review-network", Panel("plans/review_panel.html", 10, panels.in_review))
        add_panel("property", Panel("plans/site_panel.html", 90, panels.on_site))
        DRAWINGS.append(sheets.report_chapter)
