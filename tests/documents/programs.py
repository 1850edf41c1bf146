"""PDFBox, iText and Poppler, as Debian ships them, in the hands of a made-up provider's customers."""

import subprocess
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12

from apps.documents.pades.authority import Credential

JARS = ("pdfbox2", "fontbox2", "commons-logging", "itext5", "bcprov", "bcpkix", "bcutil")


def certified(name, issuer=None, *, usage=None, years=20):
    """An RSA key, as providers give. With no issuer it is a provider's root."""
    key, now = rsa.generate_private_key(65537, 2048), datetime.now(UTC)
    subject = x509.Name.from_rfc4514_string(f"CN={name}")
    is_root = issuer is None
    draft = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(subject if is_root else issuer.certificate.subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + timedelta(days=365 * years))
        .add_extension(x509.BasicConstraints(is_root, None), critical=True)
        .add_extension(x509.KeyUsage(True, True, False, False, False, is_root, is_root, False, False), critical=True)
    )
    for extension, critical in usage or ():
        draft = draft.add_extension(extension, critical)
    return Credential(draft.sign(key if is_root else issuer.key, hashes.SHA256()), key)


class Programs:
    def __init__(self, folder, java):
        self.folder, self.java = folder, java
        self.provider = certified("Made-up provider")
        self.customer = certified("Made-up customer", self.provider)
        cipher = serialization.PrivateFormat.PKCS12.encryption_builder().kdf_rounds(10).build(b"test")
        own = self.customer
        bundle = pkcs12.serialize_key_and_certificates(b"signer", own.key, own.certificate, None, cipher)
        (folder / "key.p12").write_bytes(bundle)
        self._run("certutil", "-N", "-d", f"sql:{folder}", "--empty-password")
        self._run("pk12util", "-i", "key.p12", "-d", f"sql:{folder}", "-W", "test")

    def sign(self, program, pdf, box, manner="box"):
        """`manner` is box, new (an unseen field), drawn (a field on the box), over (on the page), lock or rewrite."""
        source, target = self.folder / "source.pdf", self.folder / "target.pdf"
        source.write_bytes(pdf)
        target.unlink(missing_ok=True)
        if program == "poppler":
            where = ["-add-signature"] if manner == "new" else ["-sign", box]
            self._run("pdfsig", "-nssdir", f"sql:{self.folder}", "-nick", "signer", *where, source, target)
        else:
            print(program, source, target, self.folder / "key.p12", box, manner, sep="\t", file=self.java.stdin)
            assert self.java.stdout.readline() == "signed\n"
        return target.read_bytes()

    def _run(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr


@contextmanager
def started(folder):
    """One JVM serves every case."""
    jars = ":".join(f"/usr/share/java/{name}.jar" for name in JARS)
    quick = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
    command = ["java", *quick, "-cp", jars, Path(__file__).with_name("Signers.java")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1) as java:
        yield Programs(folder, java)
