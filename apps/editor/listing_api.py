"""The routes of the firm's catalogue: the same for appliances, devices and regulators."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.projects.exchange.api import A_FILE, LANG, asked_language
from apps.projects.exchange.uploads import ImportSerializer, dialogue_of, keep_if_asked
from apps.sheets import XLSX_TYPE
from apps.web.language import current_language, say
from apps.web.rest import paged, paged_schema, validated
from apps.web.storage import download
from apps.web.uploads import content_of

from . import listings
from .listings import Listing
from .models import ListedAppliance, ListedDevice, ListedRegulator


class ListedApplianceSerializer(serializers.ModelSerializer):
    class Meta:
        model = ListedAppliance
        fields = ["id", "name", *model.FIGURES, "price"]


class ListedDeviceSerializer(serializers.ModelSerializer):
    class Meta:
        model = ListedDevice
        fields = ["id", "name", *model.FIGURES, "price"]


class ListedRegulatorSerializer(serializers.ModelSerializer):
    class Meta:
        model = ListedRegulator
        fields = ["id", "name", *model.FIGURES, "price"]


def routes(listing: Listing, serializer: type[serializers.ModelSerializer]) -> list[URLPattern]:
    name = listing.name

    @paged_schema(serializer, operation_id=f"{name}_list")
    @extend_schema(methods=["POST"], request=serializer, responses={201: serializer})
    @api_view(["GET", "POST"])
    def entries(request: Request) -> Response:
        """The firm's own list. Posting a name that is on it replaces that entry; only an owner changes a price."""
        if request.method == "POST":
            listed = listings.add_entry(member(request), listing, validated(serializer, request))
            return Response(serializer(listed).data, status=201)
        return paged(request, listing.rows(member(request)), serializer)

    @extend_schema(responses={204: None})
    @api_view(["DELETE"])
    def entry(request: Request, /, **ids: UUID) -> Response:
        user = member(request)
        listings.remove_entry(user, get_object_or_404(listing.rows(user), pk=ids[f"{name[:-1]}_id"]))
        return Response(status=204)

    @extend_schema(request=ImportSerializer, responses=OpenApiTypes.OBJECT)
    @api_view(["POST"])
    @parser_classes([MultiPartParser])
    def import_entries(request: Request) -> Response:
        """Take entries from a CSV file or a workbook, all or nothing."""
        user = member(request)
        listings.require_keeper(user)
        sent: dict[str, Any] = validated(ImportSerializer, request)
        dialogue = dialogue_of(user, sent)
        file = listings.read_list_file(user, listing, content_of(sent["file"]), sent.get("decimal_mark"), dialogue)
        if not sent["preview"]:
            listings.save_entries(user, listing, file.entries, file.has_prices)
            keep_if_asked(user, sent, dialogue)
        return Response({"entries": [each.to_dict() for each in file.entries], "notes": list(map(say, file.notes))})

    @extend_schema(parameters=[LANG], responses=A_FILE)
    @api_view(["GET"])
    def workbook(request: Request) -> HttpResponse:
        listings.require_keeper(member(request))
        content = listings.list_workbook(member(request), listing, asked_language(request) or current_language())
        return download(content, f"aerio-{name}.xlsx", XLSX_TYPE)

    return [
        path(f"{name}/", entries, name=name),
        path(f"{name}/<uuid:{name[:-1]}_id>/", entry, name=name[:-1]),
        path(f"{name}/import/", import_entries, name=f"{name}-import"),
        path(f"{name}/workbook/", workbook, name=f"{name}-workbook"),
    ]


APPLIANCE_ROUTES = routes(listings.APPLIANCES, ListedApplianceSerializer)
urlpatterns = [
    *APPLIANCE_ROUTES,
    *routes(listings.DEVICES, ListedDeviceSerializer),
    *routes(listings.REGULATORS, ListedRegulatorSerializer),
]
