import random
import subprocess
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pypdf
import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from pyhanko.keys.internal import translate_pyca_cryptography_cert_to_asn1 as asn1_certificate
from pyhanko.keys.internal import translate_pyca_cryptography_key_to_asn1 as asn1_key
from pyhanko.pdf_utils.generic import ArrayObject, NumberObject, StreamObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.writer import PageObject
from pyhanko.sign.fields import MDPPerm, SigFieldSpec
from pyhanko.sign.timestamps.dummy_client import DummyTimeStamper
from pyhanko.sign.validation import DocumentSecurityStore
from weasyprint import HTML

from apps.documents.pades import MAX_PDF_BYTES, authority, vault
from apps.documents.pades.boxes import add_boxes
from apps.documents.pades.signing import sign
from apps.documents.pades.uploads import accept_signed_copy
from apps.documents.pades.verification import verify
from apps.engine.inputs import InputError
from tests.documents.outside import outside_authority, outside_certificate, sign_elsewhere

NOW = datetime.now(UTC)
ROOT = authority.make_root("tests", NOW - timedelta(days=2000), demonstration=True)
ROOTS = [ROOT.certificate]
INSTALLER = authority.issue_key(ROOT, "Ευάγγελος Ψαΐτης", "Δοκιμή Ο.Ε.", NOW)
ENGINEER = authority.issue_key(ROOT, "Ζωή Ξενάκη", "Δοκιμή Ο.Ε.", NOW)
PAGE = """<style>@page { size: A4; margin: 20mm } body { margin: 0 } div { width: 80mm; height: 20mm }</style>
<div id="signature-installer"></div><p style="break-after: page">Πιστοποιητικό</p><div id="signature-engineer"></div>"""


@pytest.fixture(scope="module")
def blank():
    return add_boxes(HTML(string=PAGE).write_pdf(pdf_variant="pdf/a-2b"), ["installer", "engineer"])


@pytest.fixture(scope="module")
def half(blank):
    return sign(blank, "installer", INSTALLER, ["Ευάγγελος Ψαΐτης", "100% (αδειούχος) \\ %(ts)s"])


@pytest.fixture(scope="module")
def whole(half):
    return sign(half, "engineer", ENGINEER, ["Ζωή Ξενάκη"])


def codes(pdf, roots=ROOTS):
    return [fault.code for fault in verify(pdf, roots).faults]


def edited(pdf, edit):
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    edit(writer)
    output = BytesIO()
    writer.write(output)
    return output.getvalue()


def add_page(writer):
    size = ArrayObject(map(NumberObject, (0, 0, 595, 842)))
    writer.insert_page(PageObject(writer.add_object(StreamObject(stream_data=b"")), size))


def cover_text(writer):
    writer.add_stream_to_page(0, writer.add_object(StreamObject(stream_data=b"1 g 0 0 595 842 re f")))


def poppler(tool, pdf, tmp_path, *arguments):
    (tmp_path / "file.pdf").write_bytes(pdf)
    return subprocess.run([*tool, tmp_path / "file.pdf", *arguments], capture_output=True, text=True).stdout


def test_each_signer_in_turn_leaves_the_earlier_signature_valid(whole):
    checked = verify(whole, ROOTS)
    assert checked.ok
    assert [(each.box, each.signer) for each in checked.signatures] == [
        ("installer", "Ευάγγελος Ψαΐτης"),
        ("engineer", "Ζωή Ξενάκη"),
    ]


def test_poppler_agrees(whole, tmp_path):
    opinion = poppler(["pdfsig", "-nocert"], whole, tmp_path)
    assert opinion.count("Signature is Valid") == opinion.count("ETSI.CAdES.detached") == 2
    assert "Total document signed" in opinion
    assert "Ζωή Ξενάκη" in opinion


def test_stamps_come_out_as_the_text_that_was_given(whole, tmp_path):
    first, second, _ = poppler(["pdftotext"], whole, tmp_path, "-").split("\f")
    assert "Ευάγγελος Ψαΐτης\n100% (αδειούχος) \\ %(ts)s" in first
    assert "Ζωή Ξενάκη" in second


@pytest.mark.parametrize(("name", "shown"), [("王伟", "��"), ("Ζωή 🔥 Ἀθῆναι Şen", "Ζωή � Ἀθῆναι Şen")])
def test_a_letter_that_the_stamps_font_lacks_is_marked(blank, tmp_path, name, shown):
    assert shown in poppler(["pdftotext"], sign(blank, "installer", INSTALLER, [name]), tmp_path, "-")


def test_a_box_lies_where_the_template_put_it_and_the_file_still_says_pdf_a(whole):
    reader = pypdf.PdfReader(BytesIO(whole))
    (widget,) = reader.pages[1].annotations
    in_mm = [float(edge) * 25.4 / 72 for edge in widget.get_object()["/Rect"]]
    assert in_mm == pytest.approx([20, 257, 100, 277], abs=0.3)
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("2", "B")


def test_a_template_without_the_box_is_an_error(blank):
    with pytest.raises(ValueError, match="signature-utility"):
        add_boxes(blank, ["utility"])


def test_a_changed_byte_is_refused(whole):
    position = whole.index(b"stream\n") + 20
    assert set(codes(whole[:position] + bytes([whole[position] ^ 1]) + whole[position + 1 :])) == {"changed"}


def test_a_changed_byte_is_refused_wherever_it_is(whole):
    in_padding, in_header = whole.rindex(b"0000>"), whole.rindex(b"/Contents <") + 11 + 2 * 39
    for position in [0, in_padding, in_header, len(whole) - 1, *random.Random(1).sample(range(len(whole)), 12)]:
        assert codes(whole[:position] + bytes([whole[position] ^ 1]) + whole[position + 1 :]), position


@pytest.mark.parametrize(
    ("written", "changed"),
    [
        (b"<308204", b"<308205"),  # The envelope's length.
        (b"020101310F", b"020103310F"),  # Its version.
        (b"0500300B", b"0400300B"),  # The empty parameters of its digest.
        (b"0500A082", b"0400A082"),  # The same, for the signer.
        (b"416572696F20726F6F74", b"616572696F20726F6F74"),  # A capital in the name by which it finds the certificate.
        (b"06092A86", b"06092a86"),
        (b"00>", b"0 >"),
    ],
)
def test_a_change_to_the_envelope_that_no_signature_covers_is_refused(whole, written, changed):
    start, end = whole.rindex(b"/Contents <"), whole.index(b">", whole.rindex(b"/Contents <")) + 1
    position = whole.rindex(written, start, end)
    assert codes(whole[:position] + changed + whole[position + len(changed) :]) == ["changed"]


def test_another_tool_may_write_its_envelope_in_its_own_way(half, monkeypatch):
    monkeypatch.setattr(authority, "ROOT_NAME", "Made-up provider")
    provider = outside_authority()
    signed = sign_elsewhere(half, "engineer", authority.issue_key(provider, "Ζωή Ξενάκη", "Δοκιμή Ο.Ε.", NOW))
    position = signed.rindex(b"06092A86")
    in_small_letters = signed[:position] + b"06092a86" + signed[position + 8 :]
    assert codes(in_small_letters, [*ROOTS, provider.certificate]) == []
    assert codes(b"0100>".join(signed.rsplit(b"0000>", 1)), [*ROOTS, provider.certificate]) == ["changed"]


@pytest.mark.parametrize("edit", [add_page, cover_text, lambda writer: writer.update_root()])
def test_anything_added_after_signing_is_refused(whole, edit):
    assert set(codes(edited(whole, edit))) == {"added"}


def test_bytes_after_the_end_are_refused(whole):
    assert codes(whole + b"\n") == ["added"]


def test_a_page_added_between_two_signatures_is_refused(half):
    assert codes(sign_elsewhere(edited(half, add_page), "engineer", ENGINEER)) == ["added"]


def test_a_trusted_signer_cannot_draw_a_new_field_over_the_text(whole):
    over = SigFieldSpec("over", box=(0, 0, 595, 842))
    assert set(codes(sign_elsewhere(whole, "over", ENGINEER, new_field=over))) == {"added"}


def test_an_unknown_root_is_refused_even_under_the_same_name(whole):
    twin = authority.make_root("tests", NOW - timedelta(days=2000), demonstration=True)
    assert twin.certificate.subject == ROOT.certificate.subject
    assert codes(whole, [twin.certificate]) == ["unknown-root", "unknown-root"]


def test_a_missing_signature_is_named(blank, half):
    assert codes(blank) == ["unsigned"]
    assert [fault.message() for fault in verify(half, ROOTS).faults] == [
        "The box “engineer” is not signed yet, so the document is not complete."
    ]


@pytest.mark.parametrize(
    ("content", "code"), [(b"", "not-pdf"), (b"%PDF-" + bytes(MAX_PDF_BYTES), "too-large")], ids=len
)
def test_what_cannot_be_read_is_refused_at_once(content, code):
    with pytest.raises(InputError) as refused:
        verify(content, ROOTS)
    assert refused.value.faults[0].code == code


def test_a_signature_outlives_its_key_but_an_expired_key_makes_none(half):
    long_ago = NOW - timedelta(days=1500)
    old = authority.issue_key(ROOT, "Ζωή Ξενάκη", "Δοκιμή Ο.Ε.", long_ago)
    assert codes(sign_elsewhere(half, "engineer", old, at=long_ago)) == []
    assert codes(sign_elsewhere(half, "engineer", old)) == ["expired"]


def test_a_time_stamp_counts_only_from_a_trusted_server(half):
    provider = outside_authority()
    key = rsa.generate_private_key(65537, 2048)
    server = DummyTimeStamper(asn1_certificate(outside_certificate(provider, key, time_stamps=True)), asn1_key(key))
    stamped = sign(half, "engineer", ENGINEER, ["Ζωή"], time_stamper=server)
    for roots, counts in ((ROOTS, False), ([*ROOTS, provider.certificate], True)):
        checked = verify(stamped, roots)
        assert (checked.ok, checked.signatures[1].time_stamped) == (True, counts)


def accept(waiting, copy, box="installer"):
    return accept_signed_copy(waiting, copy, box, INSTALLER.certificate, ROOTS, NOW, others_follow=True)


def test_a_copy_signed_elsewhere_is_accepted_and_can_be_signed_next(blank):
    copy = sign_elsewhere(blank, "installer", INSTALLER)
    assert accept(blank, copy) == copy
    assert verify(sign(copy, "engineer", ENGINEER, ["Ζωή"]), ROOTS).ok


def test_validation_data_after_the_signature_is_kept(blank):
    copy = sign_elsewhere(blank, "installer", INSTALLER)
    longer = BytesIO(copy)
    DocumentSecurityStore.add_dss(longer, None, certs=[asn1_certificate(ROOT.certificate)])
    assert len(longer.getvalue()) > len(copy)
    assert accept(blank, longer.getvalue()) == longer.getvalue()


def with_changed_stamp(pdf):
    return pdf.replace(b"(Elsewhere)", b"(Elsewhore)")


STRANGER = authority.issue_key(authority.make_root("elsewhere", NOW), "Ευάγγελος Ψαΐτης", "Δοκιμή Ο.Ε.", NOW)
BAD_COPIES = {
    "not-pdf": lambda blank: b"\x89PNG",
    "other-document": lambda blank: HTML(string="<p>Other</p>").write_pdf(),
    "no-new-signature": lambda blank: blank,
    "damaged": lambda blank: blank + b"startxref\n7\n%%EOF",
    "wrong-box": lambda blank: sign_elsewhere(blank, "engineer", INSTALLER),
    "wrong-signer": lambda blank: sign_elsewhere(blank, "installer", ENGINEER),
    "unknown-root": lambda blank: sign_elsewhere(blank, "installer", STRANGER),
    "content-changed": lambda blank: sign_elsewhere(edited(blank, cover_text), "installer", INSTALLER),
    "added": lambda blank: edited(sign_elsewhere(blank, "installer", INSTALLER), add_page),
    "changed": lambda blank: with_changed_stamp(sign_elsewhere(blank, "installer", INSTALLER)),
    "locked": lambda blank: sign_elsewhere(blank, "installer", INSTALLER, lock=MDPPerm.NO_CHANGES),
}


@pytest.mark.parametrize("code", BAD_COPIES)
def test_a_bad_copy_is_refused_with_its_reason(blank, code):
    with pytest.raises(InputError) as refused:
        accept(blank, BAD_COPIES[code](blank))
    assert [fault.code for fault in refused.value.faults] == [code]


def test_a_key_opens_only_with_its_secret():
    sealed = vault.seal(ENGINEER.key, "one")
    assert vault.unseal(sealed, "one").private_numbers() == ENGINEER.key.private_numbers()
    with pytest.raises(vault.WrongSecretError):
        vault.unseal(sealed, "another")


def test_a_long_greek_name_still_gets_a_key():
    key = authority.issue_key(ROOT, "Κωνσταντίνα-Αικατερίνη Παπαχριστοδουλοπούλου", "Εταιρεία " * 20, NOW)
    assert authority.common_name(key.certificate.subject).startswith("Κωνσταντίνα-Αικατερίνη Παπαχρι")


def test_certificates_are_read_as_pem_with_windows_line_ends_or_as_der():
    pem = b"\xef\xbb\xbf" + authority.to_pem(ROOT.certificate).replace("\n", "\r\n").encode()
    assert authority.read_certificates(pem) == authority.read_certificates(authority.to_der(ROOT.certificate)) == ROOTS
    with pytest.raises(InputError, match="never a private key"):
        authority.read_certificates(b"hello")
