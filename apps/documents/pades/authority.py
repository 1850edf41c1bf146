"""A certificate authority of one level: a root that issues each signer's key."""

import copyreg
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import NameOID

from apps.engine.inputs import refusal
from apps.engine.text import Text

ROOT_NAME = "Aerio root"
SEAL_NAME = "Aerio seal"
ROOT_LIFE = timedelta(days=30 * 365)
KEY_LIFE = timedelta(days=3 * 365)
DEMONSTRATION_MARK = "DEMONSTRATION - NOT FOR REAL DOCUMENTS"

# A key made on one machine is used at once on another, whose clock may be behind.
_CLOCK_SLACK = timedelta(minutes=5)
_LONGEST_NAME_BYTES = 64
_KEY_USES = (
    "digital_signature",
    "content_commitment",
    "key_encipherment",
    "data_encipherment",
    "key_agreement",
    "key_cert_sign",
    "crl_sign",
    "encipher_only",
    "decipher_only",
)

NOT_A_CERTIFICATE = Text(
    "The file holds no X.509 certificate. Give the public certificate (.pem, .cer or .crt), never a private key."
)


_DISTRUST_NOTE = re.compile(rb"^Distrusted: ([0-9a-f]{64}) since (\S+)", re.MULTILINE)

# Certificates travel to and from the child process that reads a signed file.
copyreg.pickle(x509.Certificate, lambda certificate: (from_der, (to_der(certificate),)))


@dataclass(frozen=True)
class Credential:
    certificate: x509.Certificate
    key: ec.EllipticCurvePrivateKey


def make_root(site: str, now: datetime, *, demonstration: bool = False) -> Credential:
    key = ec.generate_private_key(ec.SECP256R1())
    name = _name(f"{ROOT_NAME} {now:%Y-%m-%d}", DEMONSTRATION_MARK if demonstration else site)
    certificate = (
        _draft(name, key, now, now + ROOT_LIFE, "key_cert_sign", "crl_sign")
        .issuer_name(name)
        .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
        .sign(key, hashes.SHA256())
    )
    return Credential(certificate, key)


def issue_key(root: Credential, person: str, organisation: str, now: datetime) -> Credential:
    key = ec.generate_private_key(ec.SECP256R1())
    expiry = min(now + KEY_LIFE, root.certificate.not_valid_after_utc)
    certificate = (
        _draft(_name(person, organisation), key, now, expiry, "digital_signature", "content_commitment")
        .issuer_name(root.certificate.subject)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(root.key.public_key()), critical=False)
        .sign(root.key, hashes.SHA256())
    )
    return Credential(certificate, key)


def read_certificates(content: bytes) -> list[x509.Certificate]:
    """The certificates of a PEM file, or the one of a DER file."""
    try:
        is_pem = b"-----BEGIN" in content
        found = x509.load_pem_x509_certificates(content) if is_pem else [x509.load_der_x509_certificate(content)]
        for certificate in found:  # These parts are parsed only when first asked for.
            _ = certificate.subject, certificate.issuer, certificate.extensions
    except (ValueError, TypeError, x509.InvalidVersion, x509.DuplicateExtension, x509.UnsupportedGeneralNameType):
        raise refusal("not-a-certificate", NOT_A_CERTIFICATE) from None
    return found


def revocation_list(root: Credential, now: datetime) -> bytes:
    """An empty one, in DER. Documents are revoked, not keys, but long-term validation needs the root to say so."""
    draft = (
        x509.CertificateRevocationListBuilder()
        .issuer_name(root.certificate.subject)
        .last_update(now)
        .next_update(root.certificate.not_valid_after_utc)
        .add_extension(x509.CRLNumber(int(now.timestamp())), critical=False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(root.key.public_key()), critical=False)
    )
    return draft.sign(root.key, hashes.SHA256()).public_bytes(serialization.Encoding.DER)


def distrust_note(certificate: x509.Certificate, since: datetime) -> str:
    """A line for a PEM file. Other programs pass over what stands between certificates."""
    return f"Distrusted: {fingerprint(certificate)} since {since.isoformat()}\n"


def read_distrust(content: bytes) -> dict[str, datetime]:
    """What the notes of a PEM file say, by fingerprint."""
    try:
        notes = _DISTRUST_NOTE.findall(content)
        return {key.decode(): datetime.fromisoformat(since.decode()).astimezone() for key, since in notes}
    except ValueError:
        raise refusal("not-a-certificate", NOT_A_CERTIFICATE) from None


def from_der(content: bytes) -> x509.Certificate:
    return x509.load_der_x509_certificate(content)


def to_pem(certificate: x509.Certificate) -> str:
    return certificate.public_bytes(serialization.Encoding.PEM).decode("ascii")


def to_der(certificate: x509.Certificate) -> bytes:
    return certificate.public_bytes(serialization.Encoding.DER)


def fingerprint(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(hashes.SHA256()).hex()


def common_name(name: x509.Name) -> str:
    names = name.get_attributes_for_oid(NameOID.COMMON_NAME)
    return str(names[0].value) if names else name.rfc4514_string()


def names(certificate: x509.Certificate, person: str) -> bool:
    return common_name(certificate.subject) == _shortened(person)


def is_authority(certificate: x509.Certificate) -> bool:
    return any(isinstance(each.value, x509.BasicConstraints) and each.value.ca for each in certificate.extensions)


def is_sites_own(certificate: x509.Certificate, root: x509.Certificate) -> bool:
    """Whether `root` is an Aerio site's and issued it. A provider's customer can only copy the issuer's name."""
    try:
        certificate.verify_directly_issued_by(root)
    except (ValueError, TypeError, InvalidSignature):
        return False
    return common_name(root.subject).startswith(ROOT_NAME)


def is_demonstration(certificate: x509.Certificate) -> bool:
    return any(part.value == DEMONSTRATION_MARK for part in certificate.issuer)


def _name(common: str, organisation: str) -> x509.Name:
    parts = ((NameOID.COUNTRY_NAME, "GR"), (NameOID.ORGANIZATION_NAME, organisation), (NameOID.COMMON_NAME, common))
    return x509.Name([x509.NameAttribute(oid, _shortened(value)) for oid, value in parts])


def _shortened(name: str) -> str:
    """A name may take 64 bytes, which is 32 Greek letters. The stamp carries it whole."""
    if len(name.encode()) <= _LONGEST_NAME_BYTES:
        return name
    return name.encode()[: _LONGEST_NAME_BYTES - len("…".encode())].decode(errors="ignore") + "…"


def _draft(
    subject: x509.Name, key: ec.EllipticCurvePrivateKey, start: datetime, end: datetime, *uses: str
) -> x509.CertificateBuilder:
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(start - _CLOCK_SLACK)
        .not_valid_after(end)
        .add_extension(x509.KeyUsage(**{use: use in uses for use in _KEY_USES}), critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )
