"""The pages of the firm's catalogue. `listing` comes from the route."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role
from apps.engine.text import format_number
from apps.projects.catalogues import firm_catalogue
from apps.projects.exchange.uploads import UploadForm, import_page
from apps.sheets import XLSX_TYPE, Column
from apps.sheets.sheet import in_words
from apps.web.forms import refusals_on
from apps.web.language import current_language
from apps.web.storage import download

from . import listings
from .forms import EntryForm
from .listings import APPLIANCES, LISTINGS, Listing, require_keeper


@require_http_methods(["GET", "POST"])
def entries(request: MemberRequest, listing: Listing = APPLIANCES) -> HttpResponse:
    require_keeper(request.user)
    columns, rows = listing.columns(firm_catalogue(request.user.organisation)), list(listing.rows(request.user))
    edited = next((row for row in rows if str(row.pk) == request.GET.get("edit")), None)
    initial = {column.key: getattr(edited, column.key) for column in columns} if edited else None
    asked = [each for each in columns if each.key != "price" or request.user.has_role(Role.OWNER)]
    form = EntryForm(request.POST or None, columns=asked, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            listed = listings.add_entry(request.user, listing, form.cleaned_data)
            messages.success(request, _("“%(name)s” is on the list.") % {"name": listed.name})
            return redirect(request.path)
    context = {"form": form, "edited": edited, **_table(listing, columns, rows)}
    return render(request, "editor/appliances.html", context | {"listings": LISTINGS.values()})


@require_POST
def remove(request: MemberRequest, appliance_id: UUID, listing: Listing = APPLIANCES) -> HttpResponse:
    listings.remove_entry(request.user, get_object_or_404(listing.rows(request.user), pk=appliance_id))
    return redirect(f"editor:{listing.name}")


@require_http_methods(["GET", "POST"])
def import_entries(request: MemberRequest, listing: Listing) -> HttpResponse:
    require_keeper(request.user)
    form = UploadForm(request.POST or None, request.FILES or None)
    context: dict[str, Any] = {"form": form, "listing": listing, "preview_template": "editor/list_preview.html"}
    if form.is_valid():
        with form.showing_faults():
            file = listings.read_list_file(request.user, listing, form.content, form.mark, form.ask_as(request.user))
            if form.confirmed:
                listings.save_entries(request.user, listing, file.entries, file.has_prices)
                form.keep(request.user)
                messages.success(request, _("Entries imported: %(count)s.") % {"count": len(file.entries)})
                return redirect(f"editor:{listing.name}")
            replaced = listing.rows(request.user).filter(name__in=[each.name for each in file.entries]).count()
            columns = listing.columns(firm_catalogue(request.user.organisation))
            context["preview"] = {"notes": file.notes, "replaced": replaced, **_table(listing, columns, file.entries)}
    return import_page(request, "editor/import_list.html", context)


@require_safe
def export_entries(request: MemberRequest, listing: Listing) -> HttpResponse:
    require_keeper(request.user)
    content = listings.list_workbook(request.user, listing, current_language())
    return download(content, f"aerio-{listing.name}.xlsx", XLSX_TYPE)


def _table(listing: Listing, columns: list[Column], rows: Any) -> dict[str, Any]:
    """Only the columns that some row fills."""
    shown = [each for each in columns[1:] if any(getattr(row, each.key) not in (None, "") for row in rows)]
    cells = [(row, [(each, _written(getattr(row, each.key), each)) for each in shown]) for row in rows]
    return {"listing": listing, "columns": shown, "rows": cells, "remove_route": f"editor:remove-{listing.name[:-1]}"}


def _written(value: Any, column: Column) -> Any:
    if value is None or value == "":
        return "–"
    if column.kind == "number":
        return format_number(value, current_language(), ".2f" if column.key == "price" else "")
    return in_words(value, column, current_language())
