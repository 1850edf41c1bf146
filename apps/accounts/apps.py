from django.apps import AppConfig
from django.db.models.signals import post_save
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, add_link


class AccountsConfig(AppConfig):
    name = "apps.accounts"

    def ready(self) -> None:
        from .tokens import end_with_password

        post_save.connect(end_with_password, sender=self.get_model("User"))
        add_link("settings", Link(_("My account"), "accounts:profile", 0))
        add_link("settings", Link(_("Organisation"), "accounts:organisation", 10, lambda user: user.manages))
        add_link("settings", Link(_("Members"), "accounts:members", 20))
        add_link("settings", Link(_("Licences"), "accounts:licences", 30, lambda user: user.in_firm))
        add_link("settings", Link(_("Firms and licences"), "accounts:firms", 30, lambda user: user.in_utility))
        add_link("settings", Link(_("Audit log"), "accounts:log", 90, lambda user: user.manages))
