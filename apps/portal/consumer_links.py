"""A link by which a consumer gets their own certificates and permit, but not the study, which names others."""

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import mail, record
from apps.accounts.members import stored_address
from apps.accounts.models import Role, User
from apps.accounts.tokens import hash_of, new_secret
from apps.connections.models import Connection
from apps.documents.models import Document
from apps.engine.text import fold
from apps.projects.models import Property
from apps.web.language import in_both
from apps.web.refusals import Refused

from .models import ConsumerLink

SHARERS = (Role.OWNER, Role.ENGINEER, Role.INSTALLER)


def documents_of(row: Property, consumer: str) -> list[Document]:
    """Those in force that are made out to this consumer."""
    own = Document.objects.filter(Q(certificate__property=row) | Q(permit__property=row), project_id=row.project_id)
    in_force = own.filter(state=Document.State.VALID, erased_at=None).order_by("issued_at")
    found = [document for document in in_force if fold(document.content["consumer"]) == fold(consumer)]
    for document in found:
        document.examine()
    return found


def connection_of(link: ConsumerLink) -> Connection | None:
    """Unless it is now another consumer's."""
    connection: Connection | None = Connection.objects.filter(property=link.property, erased_at=None).first()
    return (
        connection
        if connection and fold(connection.consumer or link.property.consumer) == fold(link.consumer)
        else None
    )


def link_by_secret(secret: str) -> ConsumerLink | None:
    return ConsumerLink.objects.live().filter(secret_hash=hash_of(secret)).first()


@transaction.atomic
def share(user: User, row: Property, email: str = "") -> tuple[ConsumerLink, str]:
    """The link and its address, which cannot be had again. With an e-mail address, it is also sent there."""
    _require_own(user, row)
    if email:
        stored_address(email)  # It refuses one that no mail could be sent to.
    if not documents_of(row, row.consumer):
        raise Refused(_("This property's consumer has no document in force yet."), "no-documents")
    secret, firm = new_secret(), user.organisation
    link = ConsumerLink.objects.create(property=row, consumer=row.consumer, email=email, secret_hash=hash_of(secret))
    path = reverse("portal:consumer", args=[secret])
    if email and not firm.is_demonstration:
        mail(email, in_both(_("%(firm)s sends you the documents of your gas installation."), firm=firm.name).el, path)
    text = in_both(_("Made a link for the consumer of %(name)s."), name=row.name)
    record(user, "link.shared", text, firm, project_id=row.project_id)
    return link, settings.SITE_URL + path


@transaction.atomic
def withdraw(user: User, link: ConsumerLink) -> None:
    _require_own(user, link.property)
    if not ConsumerLink.objects.live().filter(pk=link.pk).update(withdrawn_at=timezone.now()):
        raise Refused(_("That has been done already."))
    text = in_both(_("Withdrew a link of the consumer of %(name)s."), name=link.property.name)
    record(user, "link.withdrawn", text, user.organisation, project_id=link.property.project_id)


def _require_own(user: User, row: Property) -> None:
    user.require_role(*SHARERS)
    if row.project.firm_id != user.organisation.pk:
        raise PermissionDenied
