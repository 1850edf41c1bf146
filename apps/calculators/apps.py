from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, add_link


class CalculatorsConfig(AppConfig):
    name = "apps.calculators"

    def ready(self) -> None:
        from apps.projects.materials import register_shared
        from apps.projects.report.annexes import Annex, add_annex

        from . import annex

        add_annex(Annex("calculators", 10, annex.stamp, annex.sections))
        register_shared(annex.chosen_valves)
        add_link("main", Link(_("Calculators"), "calculators:index", 40))
        add_link("project", Link(_("Additional calculations"), "calculators:runs", 65))
