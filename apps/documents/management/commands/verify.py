from argparse import ArgumentParser
from functools import partial
from typing import Any

from cryptography.x509.oid import NameOID
from django.utils import timezone

from apps.documents.pades import MAX_PDF_BYTES
from apps.documents.pades.authority import common_name, is_demonstration, read_certificates, read_distrust
from apps.documents.pades.reasons import reason, require_pdf
from apps.documents.pades.verification import CheckedSignature, verify, within_caps
from apps.engine.inputs.faults import excerpt
from apps.web.commands import RULE_BROKEN, FileCommand, read_file

_ORIGINS = {
    "site": "This is an Aerio document: a key of the site signed or sealed it.",
    "unproven": "NOT PROVEN to be an Aerio document: it has Aerio's boxes, but no key of the site signed it. "
    "Anyone with such a certificate could have made it. Check the file on the site.",
}


class Command(FileCommand):
    help = "Checks every signature of a PDF, and that nothing was changed or added since."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE.pdf")
        parser.add_argument("--root", metavar="ROOT.pem", action="append", required=True, help="may be repeated")
        parser.add_argument(
            "--require-site", action="store_true", help="refuse a file that the site did not sign or seal"
        )

    def run(self, **options: Any) -> int:
        files = [read_file(path) for path in options["root"]]
        roots = [root for content in files for root in read_certificates(content)]
        distrusted = read_distrust(b"\n".join(files))
        pdf = read_file(options["file"], MAX_PDF_BYTES)
        require_pdf(pdf)
        outcome = within_caps(partial(verify, pdf, roots, distrusted), len(pdf))
        for signature in filter(None, (outcome.seal, *outcome.signatures)):
            self.stdout.write(_describe(signature))
        if outcome.archive_stamps:
            self.stdout.write(f"Archive time stamps: {outcome.archive_stamps}")
        foreign = [reason("foreign")] if outcome.signatures and outcome.origin == "foreign" else []
        for fault in (*outcome.faults, *foreign):
            self.stderr.write(fault.message())
        if foreign or not outcome.ok:
            self.stdout.write("REFUSED")
            return RULE_BROKEN
        self.stdout.write(_ORIGINS[outcome.origin])
        if options["require_site"] and outcome.origin != "site":
            self.stdout.write("REFUSED")
            return RULE_BROKEN
        if any(is_demonstration(each.certificate) for each in (outcome.seal, *outcome.signatures) if each):
            self.stdout.write("This is a demonstration document.")
        self.stdout.write("VALID: unchanged since it was signed. Its check code tells whether it is in force.")
        return 0


def _describe(signature: CheckedSignature) -> str:
    certificate = signature.certificate
    parts = [f"{excerpt(signature.box)}: {signature.signer}"]
    parts += [excerpt(each.value) for each in certificate.subject.get_attributes_for_oid(NameOID.ORGANIZATION_NAME)]
    parts.append(f"certified by “{excerpt(common_name(certificate.issuer))}”")
    if signature.signed_at:
        source = "time-stamped" if signature.time_stamped else "by the signer's clock"
        parts.append(f"{signature.signed_at:%Y-%m-%d %H:%M %z} ({source})")
    if (end := certificate.not_valid_after_utc) < timezone.now():
        parts.append(f"certificate expired on {end:%Y-%m-%d}")
    return ", ".join([*parts, "refused" if signature.fault else "good"])
