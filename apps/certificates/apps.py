from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, Panel, add_link, add_panel


class CertificatesConfig(AppConfig):
    name = "apps.certificates"

    def ready(self) -> None:
        from . import kinds, panels  # noqa: F401

        add_link("project", Link(_("Certificates"), "certificates:building", 80))
        add_panel("submission", Panel("certificates/submission_panel.html", 50, panels.of_submission))
        add_panel("document", Panel("certificates/document_panel.html", 10, panels.of_document))
        add_panel("vouched", Panel("certificates/vouched.html", 10, panels.vouched))
        add_link("settings", Link(_("Gauges"), "certificates:gauges", 55, lambda user: user.in_firm))
