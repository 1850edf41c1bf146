"""API routes for a building's whole file and for consumers' links."""

from uuid import UUID

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.jobs.deferring import deferred_if
from apps.projects.models import Property
from apps.web.rest import paged, paged_schema, validated

from . import consumer_links
from .file_views import is_large_building, zip_of
from .models import ConsumerLink


class LinkSerializer(serializers.ModelSerializer):
    url = serializers.URLField(read_only=True, required=False, help_text="Given only when the link is made.")

    class Meta:
        model = ConsumerLink
        fields = ["id", "url", "consumer", "email", "created_at", "withdrawn_at"]
        read_only_fields = ["consumer", "withdrawn_at"]


@extend_schema(responses={(200, "application/zip"): bytes})
@api_view(["GET"])
@deferred_if(is_large_building)
def building_file(request: Request, project_id: UUID) -> HttpResponseBase:
    """Every submitted study, issued document, test and inspection of the building."""
    return zip_of(member(request), project_id)


@paged_schema(LinkSerializer)
@extend_schema(methods=["POST"], request=LinkSerializer, responses={201: LinkSerializer})
@api_view(["GET", "POST"])
def links(request: Request, property_id: UUID) -> Response:
    """Links to the consumer's own documents. POST makes one, and sends it if `email` is given."""
    row = get_object_or_404(Property.objects.visible_to(member(request)), pk=property_id)
    if request.method == "POST":
        link, address = consumer_links.share(member(request), row, **validated(LinkSerializer, request))
        return Response({**LinkSerializer(link).data, "url": address}, status=201)
    return paged(request, row.links.all(), LinkSerializer)


@extend_schema(responses={204: None})
@api_view(["DELETE"])
def withdraw(request: Request, link_id: int) -> Response:
    link = get_object_or_404(ConsumerLink.objects.visible_to(member(request)), pk=link_id)
    consumer_links.withdraw(member(request), link)
    return Response(status=204)


urlpatterns = [
    path("projects/<uuid:project_id>/file.zip", building_file, name="building-file"),
    path("properties/<uuid:property_id>/links/", links, name="consumer-links"),
    path("links/<int:link_id>/", withdraw, name="consumer-link"),
]
