from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, add_link


class ReportConfig(AppConfig):
    name = "apps.projects.report"

    def ready(self) -> None:
        from apps.projects.drafts import ON_START

        from .own_text import start_with_standard

        ON_START.append(start_with_standard)
        add_link("project", Link(_("Report"), "report:page", 50))
