from typing import Any

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.web.navigation import Link, Panel, add_link, add_panel


class ReviewsConfig(AppConfig):
    name = "apps.reviews"

    def ready(self) -> None:
        from . import approval, attachments, report  # noqa: F401  They register a signal and kinds of document.

        add_link("main", Link(_("Queue"), "reviews:queue", 25, lambda user: user.in_utility))
        add_link("main", Link(_("Statistics"), "reviews:statistics", 60, lambda user: user.in_utility))
        add_link("project", Link(_("Submission"), "reviews:tab", 70))
        add_link("settings", Link(_("Rule sets"), "reviews:rule-sets", 70))
        add_panel("project", Panel("reviews/panel.html", 20, _latest_submission))


def _latest_submission(user: Any, project: Any) -> dict[str, Any] | None:
    if not project.draft.document["networks"]:
        return None
    return {"project": project, "latest": project.submissions.listed().first()}
