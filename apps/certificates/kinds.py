"""The certificates as kinds of document."""

from collections.abc import Callable, Collection, Sequence
from datetime import date
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.documents.codes import check_mark
from apps.documents.kinds import Kind, register
from apps.documents.models import Document
from apps.documents.rendering import lay_out, write_pdf
from apps.engine.catalogue import KINDS as APPLIANCE_KINDS
from apps.engine.pressure_tests import MEDIA
from apps.engine.text import Text
from apps.projects.models import Property
from apps.reviews.turns import lock_project
from apps.web.language import Words
from apps.web.refusals import Refused

from .assessing import require_sound_flue_gas
from .building import network_doubts, premises_as_approved, premises_by_id
from .models import Certificate
from .papers import PAPERS

TEMPLATES: dict[str, str] = {kind: paper.template for kind, paper in PAPERS.items()}
_USUAL_MATERIALS = [Text("Steel").el, Text("Copper").el, Text("Polyethylene (PE)").el]
FURTHER_DOUBTS: list[Callable[[Collection[UUID]], dict[UUID, Words]]] = []
"""What a higher app knows against all the documents of some of these properties."""


def render_on_one_page(template: str, document: Document) -> bytes:
    """In smaller type if need be. What will not fit even then runs on to another page, since nothing may be cut."""
    context = printed(document)
    for density in ("", "dense", "denser"):
        if len((pages := lay_out(template, context | {"density": density}, "el")).pages) == 1:
            break
    return write_pdf(pages)


def printed(document: Document) -> dict[str, Any]:
    content = readable(document.content)
    materials = dict.fromkeys([*_USUAL_MATERIALS, *content.get("materials", ())])
    boxes = {
        "material_boxes": [(name, name in content.get("materials", ())) for name in materials],
        "use_boxes": [(use.label, use == document.content.get("use")) for use in Property.Use],
    }
    return {**content, **boxes, "document": document, "check": check_mark(document)}


def readable(content: dict[str, Any]) -> dict[str, Any]:
    """With each appliance beside what was found about it."""
    shown: dict[str, Any] = _readable(content)
    for appliance, particulars in zip(shown.get("appliances", ()), shown.get("particulars", ()), strict=False):
        appliance |= particulars
    return shown


def _readable(value: Any, key: str = "") -> Any:
    """A document's content with dates as dates, and choices in words."""
    if isinstance(value, dict) and value.keys() == {"en", "el"}:
        return Text(**value)
    if isinstance(value, dict):
        return {name: _readable(inner, name) for name, inner in value.items()}
    if isinstance(value, list):
        return [_readable(inner) for inner in value]
    if value and key.endswith("_on"):
        return date.fromisoformat(value)
    if key == "use":
        return Property.Use(value).label
    words: dict[str, dict[str, Text]] = {"kind": APPLIANCE_KINDS, "medium": MEDIA}
    return words[key].get(value, value) if key in words else value


def _render(document: Document) -> bytes:
    return render_on_one_page(TEMPLATES[document.kind], document)


def _require_grounds(document: Document) -> None:
    certificate = Certificate.objects.select_related("property").get(document=document)
    premises = premises_as_approved(certificate.property, certificate.fingerprint, document.created_at)
    premises.require_tested()
    if follows := PAPERS[Certificate.Kind(certificate.kind)].follows:
        premises.require_certificate(follows)
        premises.require_uncontradicted(document)
        require_sound_flue_gas(premises, document)
    other_tests = not follows and set(certificate.tests.all()) != set(premises.standing_tests)
    if other_tests or premises.failed_since(document.created_at):
        wording = _("%(name)s was tested again after this certificate was drawn up. Discard it, and draw up another.")
        raise Refused(wording % {"name": premises.name}, "tested-again")


def _survey(documents: Sequence[Document]) -> list[list[Words]]:
    certificates = Certificate.objects.in_bulk([document.pk for document in documents])
    properties = {each.property_id for each in certificates.values()}
    found, further = premises_by_id(documents[0].project_id, properties), [ask(properties) for ask in FURTHER_DOUBTS]
    pairs = ((certificates[document.pk], document.created_at) for document in documents)
    return [
        [doubts[each.property_id] for doubts in further if each.property_id in doubts]
        + network_doubts(found.get(each.property_id), each.fingerprint, then)
        for each, then in pairs
    ]


KINDS = {
    kind: register(
        Kind(
            kind.value,
            kind.label,
            _render,
            revokers=(Role.ENGINEER, Role.ADMIN if PAPERS[kind].needed_for_permit else Role.INSTALLER),
            drafters=(Role.ENGINEER, Role.INSTALLER),
            require_grounds=_require_grounds,
            doubts=lambda document: _survey([document])[0],
            survey=_survey,
            lock=lock_project,
            for_utility=PAPERS[kind].needed_for_permit,
        )
    )
    for kind in Certificate.Kind
}
