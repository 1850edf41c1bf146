"""A signature's CMS envelope. No signature covers it, so it is checked by what it must look like."""

from asn1crypto import cms, core, parser
from cryptography import x509
from pyhanko.sign.validation import EmbeddedPdfSignature

from .authority import ROOT_NAME, common_name


def is_sound(embedded: EmbeddedPdfSignature, certificate: x509.Certificate) -> bool:
    """Aerio's own can be written in one way only. Other tools have their own ways, so less is asked of theirs."""
    if common_name(certificate.issuer).startswith(ROOT_NAME):
        written = _as_written(embedded)
        return written == b"<%s>" % _as_aerio_writes(embedded).hex().upper().encode().ljust(len(written) - 2, b"0")
    padding = embedded.pkcs7_content[parser.peek(embedded.pkcs7_content) :]  # As written: Poppler's is not DER.
    digests = [each["algorithm"].native for each in embedded.signed_data["digest_algorithms"]]
    versions = {embedded.signed_data["version"].native, embedded.signer_info["version"].native}
    return not any(padding) and embedded.md_algorithm in digests and versions <= {"v1", "v3", "v4", "v5"}


def _as_written(embedded: EmbeddedPdfSignature) -> bytes:
    """The gap between the two signed ranges of the file."""
    _, start, end, _ = embedded.byte_range
    embedded.reader.stream.seek(start)
    gap: bytes = embedded.reader.stream.read(end - start)
    return gap


def _as_aerio_writes(embedded: EmbeddedPdfSignature) -> bytes:
    certificate, found = embedded.signer_cert, embedded.signer_info
    digest = {"algorithm": "sha256", "parameters": core.Null()}
    signer = {
        "version": "v1",
        "sid": {"issuer_and_serial_number": {"issuer": certificate.issuer, "serial_number": certificate.serial_number}},
        "digest_algorithm": digest,
        "signed_attrs": found["signed_attrs"],
        "signature_algorithm": {"algorithm": "sha256_ecdsa"},
        "signature": found["signature"].native,
    }
    if found["unsigned_attrs"]:
        time_stamp = found["unsigned_attrs"][0]["values"][0]
        signer["unsigned_attrs"] = [{"type": "signature_time_stamp_token", "values": [time_stamp]}]
    content = {
        "version": "v1",
        "digest_algorithms": [digest],
        "encap_content_info": {"content_type": "data"},
        "certificates": [certificate],
        "signer_infos": [signer],
    }
    envelope: bytes = cms.ContentInfo({"content_type": "signed_data", "content": content}).dump()
    return envelope
