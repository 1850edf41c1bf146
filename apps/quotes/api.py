from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.engine.catalogue import Catalogue
from apps.engine.inputs import InputError, Record, read
from apps.engine.money import Tariff, costs_of
from apps.engine.money.price_rows import PriceRow, prices_in, rows_of
from apps.engine.study.checks import under
from apps.jobs.api import JobSerializer, accepted
from apps.jobs.deferring import deferred_if
from apps.projects.catalogues import firm_catalogue
from apps.projects.exchange.api import A_FILE, LANG, asked_language
from apps.projects.exchange.sizes import is_large_file, is_large_project
from apps.projects.exchange.uploads import ImportSerializer, dialogue_of, keep_if_asked
from apps.projects.views import find_project
from apps.sheets import XLSX_TYPE
from apps.web.language import current_language, say
from apps.web.rest import validated
from apps.web.storage import download
from apps.web.uploads import content_of

from . import offers
from .jobs import start_quote_pdf
from .offers import Costing
from .prices import EDITORS, change_prices, own_tariff, read_price_file, reset_prices
from .workbooks import download_costs, price_workbook

OBJECT = OpenApiTypes.OBJECT


class PriceChanges(Record, frozen=True):
    prices: tuple[PriceRow, ...]


class PriceImportSerializer(ImportSerializer):
    replace = serializers.BooleanField(default=False, help_text="Strike out every price that the file does not give.")


def _listed(tariff: Tariff, catalogue: Catalogue) -> list[dict[str, Any]]:
    return [
        {"item": row.item, "pipe": row.pipe, "size": row.size, "price": row.price, "example": row.example}
        for row in rows_of(tariff, catalogue)
    ]


@extend_schema(methods=["GET", "DELETE"], responses={200: OBJECT})
@extend_schema(methods=["PATCH"], request=OBJECT, responses=OBJECT)
@api_view(["GET", "PATCH", "DELETE"])
def prices(request: Request) -> Response:
    """The firm's price list. PATCH takes `prices`, the rows to change; DELETE puts the examples back."""
    user = member(request)
    catalogue = firm_catalogue(user.organisation)
    if request.method == "PATCH":
        user.require_role(*EDITORS)
        rows = read(PriceChanges, request.data).prices
        try:
            change_prices(user, prices_in(rows, catalogue))
        except InputError as error:
            raise InputError(under(("prices",), error.faults)) from None
    if request.method == "DELETE":
        reset_prices(user)
    return Response({"prices": _listed(own_tariff(user), catalogue)})


@extend_schema(request=PriceImportSerializer, responses=OBJECT)
@api_view(["POST"])
@parser_classes([MultiPartParser])
@deferred_if(is_large_file)
def import_prices(request: Request) -> Response:
    """Take prices from a CSV file or a workbook, all or nothing. The answer is the list as it then stands."""
    user = member(request)
    user.require_role(*EDITORS)
    sent = validated(PriceImportSerializer, request)
    dialogue, catalogue = dialogue_of(user, sent), firm_catalogue(user.organisation)
    file = read_price_file(content_of(sent["file"]), sent.get("decimal_mark"), sent["replace"], dialogue, catalogue)
    if not sent["preview"]:
        change_prices(user, file.prices)
        keep_if_asked(user, sent, dialogue)
    return Response(
        {
            "prices": _listed(Tariff({**own_tariff(user).own, **file.prices}), catalogue),
            "notes": list(map(say, file.notes)),
        }
    )


@extend_schema(parameters=[LANG], responses=A_FILE)
@api_view(["GET"])
def export_prices(request: Request) -> HttpResponse:
    user, language = member(request), asked_language(request) or current_language()
    content = price_workbook(own_tariff(user), language, firm_catalogue(user.organisation))
    return download(content, "aerio-prices.xlsx", XLSX_TYPE)


@extend_schema(responses=OBJECT)
@api_view(["GET"])
def materials(request: Request, project_id: UUID) -> Response:
    """The bill of materials at the firm's prices: for the building, and for one property of each network."""
    costing, language = Costing(find_project(member(request), project_id)), current_language()
    networks = [
        {"id": network.id, "name": network.name, "copies": network.copies}
        | costs_of(bill, costing.tariff).to_dict(language)
        for network, bill in costing.materials.per_property
    ]
    notes = list(map(say, costing.materials.notes))
    return Response({"building": costing.costs().to_dict(language), "networks": networks, "notes": notes})


@extend_schema(request=OBJECT, responses=OBJECT)
@api_view(["GET", "PUT"])
def quote(request: Request, project_id: UUID) -> Response:
    """The quote and its terms. PUT takes the terms. While a price is missing, `quote` is null and `faults` says why."""
    project, language = find_project(member(request), project_id), current_language()
    if request.method == "PUT":
        offers.save_terms(member(request), project, request.data)
    costing = Costing(project)
    answer: dict[str, Any] = {"terms": costing.terms.to_dict(), "quote": None, "faults": []}
    try:
        answer["quote"] = costing.quote.to_dict(language)
    except InputError as error:
        answer["faults"] = [fault.to_dict(language) for fault in error.faults]
    return Response(answer)


@extend_schema(request=None, parameters=[LANG], responses={202: JobSerializer})
@api_view(["POST"])
def quote_pdf(request: Request, project_id: UUID) -> Response:
    project = find_project(member(request), project_id)
    return accepted(start_quote_pdf(member(request), project, asked_language(request) or current_language()))


@extend_schema(methods=["GET", "DELETE"], responses={200: OBJECT})
@extend_schema(methods=["PUT"], request=OBJECT, responses=OBJECT)
@api_view(["GET", "PUT", "DELETE"])
def savings(request: Request, project_id: UUID) -> Response:
    """The yearly saving and the payback. PUT takes the comparisons."""
    project = find_project(member(request), project_id)
    if request.method == "PUT":
        offers.save_savings(member(request), project, request.data)
    if request.method == "DELETE":
        offers.clear_savings(member(request), project)
    found = Costing(project).savings
    return Response({"input": found and found.given.to_dict(), "savings": found and found.to_dict(current_language())})


@extend_schema(parameters=[LANG], responses=A_FILE)
@api_view(["GET"])
@deferred_if(is_large_project)
def workbook(request: Request, project_id: UUID) -> HttpResponse:
    """The materials, the quote and the savings in one workbook."""
    costing = Costing(find_project(member(request), project_id))
    return download_costs(costing, asked_language(request) or current_language())


urlpatterns = [
    path("prices/", prices, name="prices"),
    path("prices/import/", import_prices, name="prices-import"),
    path("prices/workbook/", export_prices, name="prices-workbook"),
    path("projects/<uuid:project_id>/materials/", materials, name="project-materials"),
    path("projects/<uuid:project_id>/quote/", quote, name="project-quote"),
    path("projects/<uuid:project_id>/quote/pdf/", quote_pdf, name="project-quote-pdf"),
    path("projects/<uuid:project_id>/savings/", savings, name="project-savings"),
    path("projects/<uuid:project_id>/costs/workbook/", workbook, name="project-costs-workbook"),
]
