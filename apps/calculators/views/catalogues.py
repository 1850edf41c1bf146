from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from apps.accounts.access import MemberRequest
from apps.accounts.models import User
from apps.calculators import acts
from apps.calculators.catalogue_files import read_catalogue, write_catalogue
from apps.calculators.forms import CatalogueForm
from apps.calculators.givens import table_of
from apps.calculators.models import Catalogue
from apps.engine.calculators import Table, fields_of
from apps.engine.inputs import InputError
from apps.engine.text import Text
from apps.engine.valves.catalogue import Valve
from apps.engine.valves.shipped import SHIPPED
from apps.projects.exchange.uploads import dialogue_of
from apps.sheets import XLSX_TYPE, Dialogue
from apps.web.forms import refusals_on
from apps.web.language import current_language, say
from apps.web.paging import page_of
from apps.web.storage import download
from apps.web.uploads import content_of

from .finders import find_catalogue


def import_catalogue(
    user: User, sent: dict[str, Any], dialogue: Dialogue | None = None
) -> tuple[Catalogue, tuple[Text, ...]]:
    """From the fields of the page's form, or of the API's."""
    acts.require_catalogue_keeper(user)
    valves, notes = read_catalogue(
        content_of(sent["file"]), sent.get("decimal_mark") or None, dialogue or dialogue_of(user, sent)
    )
    return acts.store_catalogue(user, sent["name"], valves, sent.get("replace", False)), notes


def workbook_of(catalogue: Catalogue | None) -> HttpResponse:
    content = write_catalogue(catalogue.valves() if catalogue else (), current_language())
    return download(content, f"{catalogue.name if catalogue else _('Valve catalogue')}.xlsx", XLSX_TYPE)


@require_http_methods(["GET", "POST"])
def catalogue_list(request: MemberRequest) -> HttpResponse:
    if request.method == "POST":
        acts.require_catalogue_keeper(request.user)
    form = CatalogueForm(request.POST or None, request.FILES or None)
    context: dict[str, Any] = {"form": form, "catalogues": Catalogue.objects.visible_to(request.user)}
    if form.is_valid():
        with refusals_on(form):
            try:
                catalogue, notes = import_catalogue(request.user, form.cleaned_data, form.ask_as(request.user))
            except InputError as error:
                context["faults"] = error.faults
            else:
                messages.success(request, _("Valves imported: %(count)s.") % {"count": catalogue.size})
                for note in notes[:10]:
                    messages.warning(request, say(note))
                return redirect(catalogue)
    context |= {"shipped_size": len(SHIPPED), "keeps": acts.keeps_catalogues(request.user)}
    return render(request, "calculators/catalogues.html", context)


@require_safe
def catalogue_page(request: MemberRequest, catalogue_id: UUID | None = None) -> HttpResponse:
    """With no id, the valves that Aerio ships."""
    catalogue = find_catalogue(request.user, catalogue_id) if catalogue_id else None
    valves: Any = catalogue.valves() if catalogue else SHIPPED
    page = page_of(request, valves, 100)
    context = {
        "catalogue": catalogue,
        "page": page,
        "table": _table(page.rows),
        "keeps": acts.keeps_catalogues(request.user),
    }
    return render(request, "calculators/catalogue.html", context)


@require_safe
def workbook(request: MemberRequest, catalogue_id: UUID | None = None) -> HttpResponse:
    """With no id, the workbook to fill in."""
    return workbook_of(find_catalogue(request.user, catalogue_id) if catalogue_id else None)


@require_POST
def delete(request: MemberRequest, catalogue_id: UUID) -> HttpResponse:
    acts.delete_catalogue(request.user, find_catalogue(request.user, catalogue_id))
    messages.success(request, _("The catalogue has been deleted."))
    return redirect("calculators:catalogues")


def _table(valves: list[Valve]) -> Table:
    """Without the columns that none of these valves fills."""
    rows = [valve.to_dict() for valve in valves]
    filled = [field for field in fields_of(Valve) if any(field.name in row for row in rows)]
    return table_of(Text("Valves"), filled, rows)
