"""A time-stamp server on loopback, which also publishes its provider's revocation list."""

from contextlib import contextmanager
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

from asn1crypto import tsp
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.x509.oid import ExtendedKeyUsageOID
from pyhanko.keys.internal import translate_pyca_cryptography_cert_to_asn1 as asn1_certificate
from pyhanko.keys.internal import translate_pyca_cryptography_key_to_asn1 as asn1_key
from pyhanko.sign.timestamps.dummy_client import DummyTimeStamper

from tests.documents.programs import certified


def stamper(provider, *usage):
    own = certified(
        "Made-up clock", provider, usage=[(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.TIME_STAMPING]), True), *usage]
    )
    return DummyTimeStamper(asn1_certificate(own.certificate), asn1_key(own.key))


@contextmanager
def serving(provider):
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            asked = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            self.answer("application/timestamp-reply", clock.request_tsa_response(asked).dump())

        def do_GET(self):
            root = provider.certificate
            draft = x509.CertificateRevocationListBuilder().issuer_name(root.subject)
            listed = draft.last_update(datetime.now(UTC)).next_update(root.not_valid_after_utc)
            self.answer(
                "application/pkix-crl",
                listed.sign(provider.key, hashes.SHA256()).public_bytes(serialization.Encoding.DER),
            )

        def answer(self, kind, body):
            self.send_response(200)
            self.send_header("Content-Type", kind)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *said):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        address = f"http://127.0.0.1:{server.server_port}/"
        point = x509.DistributionPoint([x509.UniformResourceIdentifier(address + "list.crl")], None, None, None)
        clock = stamper(provider, (x509.CRLDistributionPoints([point]), False))
        Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield address
        finally:
            server.shutdown()
