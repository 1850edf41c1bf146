from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, add_link


class SizingConfig(AppConfig):
    name = "apps.sizing"

    def ready(self) -> None:
        from apps.editor.acts import FOLLOWERS

        from .following import follow_sizes

        FOLLOWERS.append(follow_sizes)
        add_link("project", Link(_("Sizing"), "sizing:sizing", 20))
