from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member

from .feed import read_events


class EventSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="entry_id", help_text="Unique, but not always rising.")
    at = serializers.DateTimeField(source="entry.at")
    act = serializers.CharField(source="entry.act")
    actor = serializers.CharField(source="entry.actor", allow_null=True)
    project = serializers.UUIDField(source="entry.project_id", allow_null=True)
    subject = serializers.DictField(allow_null=True, help_text="The ids of what the act concerned.")
    text = serializers.CharField(source="entry")


class EventPageSerializer(serializers.Serializer):
    next = serializers.CharField(help_text="Never null. Keep it, and ask it again later.")
    more = serializers.BooleanField(help_text="Whether `next` has more at once.")
    results = EventSerializer(many=True)


@extend_schema(parameters=[OpenApiParameter("after", str, description="Set by `next`.")], responses=EventPageSerializer)
@api_view(["GET"])
def events(request: Request) -> Response:
    """Your organisation's events in order, each once."""
    found, cursor, more = read_events(member(request), request.GET.get("after", ""))
    following = f"{request.path}?after={cursor}" if cursor else request.path
    return Response(EventPageSerializer({"next": following, "more": more, "results": found}).data)


urlpatterns = [path("events/", events, name="events")]
