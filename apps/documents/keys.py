"""The site's certificate authority, each signer's key, and certificates from outside."""

from datetime import timedelta

from cryptography import x509
from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import record
from apps.accounts.models import Membership, User
from apps.engine.inputs import refusal
from apps.engine.text import Text
from apps.web.language import in_both
from apps.web.refusals import Refused

from .consent import Consent
from .models import Key, Signature
from .pades import authority, vault
from .pades.authority import Credential

RENEW_BEFORE = timedelta(days=30)

NOT_PERSONAL = Text("The file must hold one personal certificate; a provider's own is not one.")
NOT_IN_DATE = Text("The certificate is not valid today.")
NOT_AN_AUTHORITY = Text("“{name}” is not an authority's certificate.")


def secret_opens_keys(secret: str) -> bool:
    try:
        for sealed in Key.objects.exclude(sealed="").values_list("sealed", flat=True).iterator():
            vault.unseal(sealed, secret)
    except vault.WrongSecretError:
        return False
    return True


def current_root(demonstration: bool) -> Key:
    """Made when first needed, and again when it could no longer give a key its whole life."""
    demonstration = demonstration or settings.TEST_ROOT
    roots = Key.objects.current().filter(kind=Key.Kind.ROOT, is_demonstration=demonstration)
    if (root := roots.first()) and not _ends_within(root, authority.KEY_LIFE):
        return root  # type: ignore[no-any-return]
    if not secret_opens_keys(settings.KEYS_SECRET):
        raise vault.WrongSecretError
    made = authority.make_root(settings.PUBLIC_URL or "Aerio", timezone.now(), demonstration=demonstration)
    return _keep(made, roots, root, kind=Key.Kind.ROOT, is_demonstration=demonstration)


def signing_key(member: Membership, demonstration: bool) -> Key:
    """The member's key, issued when first needed and renewed before it expires."""
    own = member.keys.current().filter(kind=Key.Kind.ISSUED, is_demonstration=demonstration)
    if (
        (key := own.first())
        and not _ends_within(key, RENEW_BEFORE)
        and authority.names(key.certificate, member.user.name)
    ):
        return key  # type: ignore[no-any-return]
    root = credential(current_root(demonstration))
    made = authority.issue_key(root, member.user.name, member.organisation.name, timezone.now())
    return _keep(made, own, key, kind=Key.Kind.ISSUED, is_demonstration=demonstration, member=member)


def credential(key: Key) -> Credential:
    return Credential(key.certificate, vault.unseal(key.sealed, settings.KEYS_SECRET))


def site_roots(demonstration: bool) -> list[Key]:
    """Retired roots too, since the documents that they vouch for are still in force."""
    roots = Key.objects.filter(kind=Key.Kind.ROOT, is_demonstration=demonstration or settings.TEST_ROOT)
    return list(roots) or [current_root(demonstration)]


def provider_roots() -> list[Key]:
    return list(Key.objects.current().filter(kind=Key.Kind.TRUSTED))


def roots_pem(demonstration: bool) -> bytes:
    """All that `aerio verify` needs for this site's documents, those under providers that it has dropped too."""
    pems = [key.pem for key in [*site_roots(demonstration), *provider_roots()]]
    for key in Key.objects.filter(kind=Key.Kind.TRUSTED).exclude(retired_at=None).order_by("-retired_at"):
        in_its_time = Signature.objects.filter(signed_at__range=(key.created_at, key.retired_at))
        if key.pem not in pems and in_its_time.exists():
            pems += [authority.distrust_note(key.certificate, key.retired_at), key.pem]
    return "".join(pems).encode()


def enrolled_key(user: User) -> Key | None:
    """While there is one, this person signs only by upload."""
    return Key.objects.visible_to(user).current().filter(kind=Key.Kind.ENROLLED).first()


@transaction.atomic
def enrol(consent: Consent, content: bytes) -> Key:
    user, now = consent.user, timezone.now()
    if not provider_roots():
        raise Refused(_("This site trusts no provider of certificates yet. Ask its operator to add yours."))
    personal = [each for each in authority.read_certificates(content) if not authority.is_authority(each)]
    if len(personal) != 1:
        raise refusal("not-personal", NOT_PERSONAL, "file")
    if not personal[0].not_valid_before_utc <= now <= personal[0].not_valid_after_utc:
        raise refusal("expired", NOT_IN_DATE, "file")
    User.objects.select_for_update().get(pk=user.pk)
    retire(Key.objects.visible_to(user).filter(kind=Key.Kind.ENROLLED))
    key: Key = Key.objects.create(kind=Key.Kind.ENROLLED, member=user.membership, pem=authority.to_pem(personal[0]))
    text = in_both(_("%(name)s enrolled the signing certificate “%(key)s”."), name=user.name, key=str(key))
    record(user, "key.enrolled", text, user.organisation)
    return key


@transaction.atomic
def retire_own(user: User, key: Key) -> None:
    if not retire(Key.objects.visible_to(user).filter(pk=key.pk)):
        raise Refused(_("That has been done already."))
    text = in_both(_("%(name)s retired the signing certificate “%(key)s”."), name=user.name, key=str(key))
    record(user, "key.retired", text, user.organisation)


def retire(keys: QuerySet[Key]) -> int:
    return keys.filter(retired_at=None).update(retired_at=timezone.now(), sealed="")


@transaction.atomic
def trust(certificates: list[x509.Certificate]) -> list[Key]:
    for certificate in certificates:
        if not authority.is_authority(certificate):
            raise refusal("not-an-authority", NOT_AN_AUTHORITY.format(name=authority.common_name(certificate.subject)))
    pems = map(authority.to_pem, certificates)
    return [Key.objects.get_or_create(kind=Key.Kind.TRUSTED, pem=pem, retired_at=None)[0] for pem in pems]


def _ends_within(key: Key, span: timedelta) -> bool:
    return key.certificate.not_valid_after_utc < timezone.now() + span


def _keep(made: Credential, current: QuerySet[Key], outdated: Key | None, **fields: object) -> Key:
    sealed = vault.seal(made.key, settings.KEYS_SECRET)
    try:
        with transaction.atomic():
            if outdated:
                retire(current.filter(pk=outdated.pk))
            return Key.objects.create(pem=authority.to_pem(made.certificate), sealed=sealed, **fields)
    except IntegrityError:  # Another worker made one first.
        return current.get()
