from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.engine.catalogue import Catalogue
from apps.engine.money import Tariff
from apps.engine.money.price_rows import items_of
from apps.engine.text import Text
from apps.jobs.deferring import deferred_if
from apps.projects.catalogues import firm_catalogue
from apps.projects.exchange.sizes import is_large_file
from apps.projects.exchange.uploads import import_page
from apps.sheets import XLSX_TYPE
from apps.web.language import current_language
from apps.web.storage import download

from .forms import PriceFileForm, PricesForm
from .prices import EDITORS, PriceFile, change_prices, own_tariff, read_price_file, reset_prices
from .workbooks import price_workbook

_OTHER = "other"


@require_http_methods(["GET", "POST"])
def price_list(request: MemberRequest) -> HttpResponse:
    tariff, asked = own_tariff(request.user), request.GET.get("table", "")
    catalogue = firm_catalogue(request.user.organisation)
    pipes = {pipe: each.label for pipe, each in catalogue.materials.items() if each.sizes}
    tables = pipes | {_OTHER: Text("Appliances and the rest")}
    table = asked if asked in tables else next(iter(tables))
    form = PricesForm(request.POST or None, tariff, "" if table == _OTHER else table, catalogue)
    if form.is_valid():
        if changes := form.changes():
            change_prices(request.user, changes)
        messages.success(request, _("Saved."))
        return redirect(request.get_full_path())
    context = {"form": form, "tables": tables, "table": table, "edited": bool(tariff.own)}
    return render(request, "quotes/prices.html", context | {"may_edit": request.user.has_role(*EDITORS)})


@require_http_methods(["GET", "POST"])
@deferred_if(is_large_file)
def import_prices(request: MemberRequest) -> HttpResponse:
    request.user.require_role(*EDITORS)
    form = PriceFileForm(request.POST or None, request.FILES or None)
    context: dict[str, Any] = {"form": form, "preview_template": "quotes/price_preview.html"}
    if form.is_valid():
        catalogue = firm_catalogue(request.user.organisation)
        with form.showing_faults():
            dialogue = form.ask_as(request.user)
            file = read_price_file(form.content, form.mark, form.cleaned_data["replace"], dialogue, catalogue)
            if form.confirmed:
                change_prices(request.user, file.prices)
                form.keep(request.user)
                messages.success(request, _("The prices have been imported."))
                return redirect("quotes:prices")
            context["preview"] = _preview(file, own_tariff(request.user), catalogue)
    return import_page(request, "quotes/import_prices.html", context)


def _preview(file: PriceFile, tariff: Tariff, catalogue: Catalogue) -> dict[str, Any]:
    changes, items, pipes = [], items_of(catalogue), catalogue.pipe_labels
    for key, price in file.prices.items():
        before = tariff.get(key)
        if (before and before.amount) != price or (before and before.basis == "example"):
            code, pipe, size = [*key.split("/"), "", ""][:3]
            changes.append(
                {"item": items[code], "pipe": pipes.get(pipe, ""), "size": size, "old": before, "new": price}
            )
    changes.sort(key=lambda change: change["new"] is None)
    return {"notes": file.notes, "changes": changes, "struck_out": sum(change["new"] is None for change in changes)}


@require_safe
def export_prices(request: MemberRequest) -> HttpResponse:
    content = price_workbook(own_tariff(request.user), current_language(), firm_catalogue(request.user.organisation))
    return download(content, "aerio-prices.xlsx", XLSX_TYPE)


@require_POST
def reset(request: MemberRequest) -> HttpResponse:
    reset_prices(request.user)
    return redirect("quotes:prices")
