from django.apps import AppConfig
from django.db.models.signals import post_save


class EventsConfig(AppConfig):
    name = "apps.events"

    def ready(self) -> None:
        from .feed import add_events

        post_save.connect(add_events, sender="accounts.LogEntry")
