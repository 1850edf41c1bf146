"""What the log says of a document, and who is told. The subject stays out of both, as it may name a consumer."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import notify, record
from apps.accounts.models import Notice, Organisation, Role, User
from apps.engine.text import Text
from apps.web.language import Words, in_both

from .models import Document, Signature


def signed(document: Document, signature: Signature, following: Signature | None) -> None:
    text = _about(document, _("%(name)s signed: %(document)s."), name=signature.signed_as)
    record(signature.signer, "document.signed", text, *_readers(document), project_id=document.project_id)
    await_signer(document, following)


def await_signer(document: Document, signature: Signature | None) -> None:
    if signature and signature.signer and not signature.ordered_at:
        text = in_both(_("Documents of %(number)s await your signature."), number=_shared_number(document))
        _tell_once([signature.signer], text, reverse("documents:sign"))


def issued(document: Document, last: Signature) -> None:
    text = _about(document, _("Issued: %(document)s."))
    record(last.signer, "document.issued", text, *_sides(document), project_id=document.project_id)
    text = in_both(_("Issued: %(document)s."), document=_name(document, coded=False))
    people = [person for person in _concerned(document) if person != last.signer]
    _tell_once(people, text, _list_of(document))


def discarded(user: User, document: Document) -> None:
    text = _about(document, _("Discarded before issue: %(document)s."))
    record(user, "document.discarded", text, *_readers(document), project_id=document.project_id)


def revoked(user: User, document: Document) -> None:
    text = _about(document, _("Revoked: %(document)s."))
    record(user, "document.revoked", text, *_sides(document), project_id=document.project_id)
    notify([person for person in _with_revokers(document) if person != user], text, document.get_absolute_url())


def doubted(alike: list[Document]) -> None:
    wording = _("In doubt: %(document)s. Revoke it, or have the cause put right.")
    _announce_all(alike, "document.doubted", wording, f"{_list_of(alike[0])}&in_doubt=true")


def cleared(alike: list[Document]) -> None:
    _announce_all(alike, "document.cleared", _("No longer in doubt: %(document)s."), _list_of(alike[0]))


def _announce_all(alike: list[Document], act: str, wording: Words, url: str) -> None:
    """Documents of one kind and project: an entry in the log for each, and one notice for all."""
    first = alike[0]
    for document in alike:
        record(None, act, _about(document, wording), *_sides(first), project_id=first.project_id)
    others = [Text.same(f"(+{len(alike) - 1})")] if len(alike) > 1 else []
    name = Text.join([_name(first, coded=False), *others], " ")
    notify(_with_revokers(first), in_both(wording, document=name), url)


def _with_revokers(document: Document) -> list[User]:
    return [*_concerned(document), *_of_utility(document, Role.ADMIN)]


def _list_of(document: Document) -> str:
    return f"{reverse('documents:list')}?project={document.project_id}"


def _concerned(document: Document) -> list[User]:
    signers = {signature.signer_id for signature in document.signatures.all()}
    own = [person for person in document.firm.people() if person.pk in signers or person.has_role(Role.ENGINEER)]
    return [*own, *_of_utility(document, Role.REVIEWER)]


def _of_utility(document: Document, role: Role) -> list[User]:
    return document.utility.people(role) if document.definition.for_utility else []


def _sides(document: Document) -> list[Organisation]:
    return [document.firm, document.utility] if document.definition.for_utility else [document.firm]


def _shared_number(document: Document) -> str:
    """A certificate's number begins with its study's, by which a batch of them makes one notice."""
    study = str(document.content.get("protocol_number", document.number))
    return study if document.number.startswith(study) else document.number


def _tell_once(people: list[User], text: Text, url: str) -> None:
    """A building's two dozen certificates make one notice, for as long as it is unread."""
    told = set(
        Notice.objects.filter(user__in=people, read=False, text_en=text.en, url=url).values_list("user", flat=True)
    )
    notify([person for person in people if person.pk not in told], text, url)


def _readers(document: Document) -> list[Organisation]:
    return [document.firm, document.utility] if document.reached_utility else [document.firm]


def _name(document: Document, coded: bool = True) -> Text:
    # A quarter of the code tells documents apart, and opens nothing.
    number = f"{document.number} ({document.code[:5]})" if coded else _shared_number(document)
    return Text.join([in_both(document.definition.title), Text.same(number)], " ")


def _about(document: Document, wording: Words, **values: object) -> Text:
    return in_both(wording, document=_name(document), **values)
