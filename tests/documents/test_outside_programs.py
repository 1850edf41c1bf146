"""Copies signed by other programs, and what must still be refused now that each of their habits is allowed."""

import re
import subprocess
import zlib
from datetime import UTC, datetime
from io import BytesIO
from tempfile import NamedTemporaryFile

import pypdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pyhanko.pdf_utils.generic import ArrayObject, DictionaryObject, NameObject, NumberObject, StreamObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigFieldSpec
from pyhanko.sign.signers.pdf_signer import PdfTimeStamper
from pyhanko.sign.validation import DocumentSecurityStore
from weasyprint import HTML

from apps.documents import acts, keys
from apps.documents.consent import Consent
from apps.documents.models import Document
from apps.documents.pades import authority
from apps.documents.pades.boxes import add_boxes
from apps.documents.pades.loops import outside_any_loop
from apps.documents.pades.signing import seal, sign
from apps.documents.pades.uploads import accept_signed_copy
from apps.documents.pades.verification import verify
from apps.engine.inputs import InputError
from apps.web.storage import fetch
from tests.documents import programs as outside_programs
from tests.documents.outside import sign_elsewhere
from tests.documents.test_pades import ENGINEER, INSTALLER, PAGE, ROOTS, asn1_certificate, codes, cover_text, edited
from tests.documents.time_stamps import stamper
from tests.people import api_client, run_jobs

MANNERS = [
    *[(program, manner) for program in ("pdfbox", "itext", "poppler") for manner in ("box", "new")],
    ("itext", "drawn"),
]


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    with outside_programs.started(tmp_path_factory.mktemp("programs")) as started:
        yield started


@pytest.fixture(scope="module")
def blank():
    return add_boxes(HTML(string=PAGE).write_pdf(pdf_variant="pdf/a-2b"), ["installer", "engineer"])


@pytest.fixture(scope="module")
def half(blank):
    return sign(blank, "installer", INSTALLER, ["Ευάγγελος Ψαΐτης"])


@pytest.fixture(scope="module")
def whole(half):
    return sign(half, "engineer", ENGINEER, ["Ζωή Ξενάκη"])


@pytest.fixture(scope="module")
def roots(programs):
    return [*ROOTS, programs.provider.certificate]


@pytest.fixture(scope="module")
def accept(programs, roots):
    def run(waiting, copy, box):
        own, now = programs.customer.certificate, datetime.now(UTC)
        return accept_signed_copy(waiting, copy, box, own, roots, now, others_follow=box == "installer")

    return run


def refusal_of(accept, *upload):
    with pytest.raises(InputError) as refused:
        accept(*upload)
    return refused.value.faults[0].code


def assert_issued(pdf, roots):
    checked = verify(pdf, roots)
    assert (checked.faults, [each.box for each in checked.signatures]) == ((), ["installer", "engineer"])
    with NamedTemporaryFile(buffering=0) as file:
        file.write(pdf)
        opinion = subprocess.run(["pdfsig", "-nocert", file.name], capture_output=True).stdout
    assert opinion.count(b"Signature is Valid") == 2 + bool(checked.seal)
    assert pypdf.PdfReader(BytesIO(pdf)).xmp_metadata.pdfaid_part == "2"


@pytest.mark.parametrize(("program", "manner"), MANNERS)
def test_a_program_signs_first_and_last(programs, accept, roots, blank, half, program, manner):
    first = accept(blank, programs.sign(program, blank, "installer", manner), "installer")
    assert codes(first, roots) == ["incomplete"]
    assert_issued(sign(first, "engineer", ENGINEER, ["Ζωή"]), roots)
    assert_issued(accept(half, programs.sign(program, half, "engineer", manner), "engineer"), roots)


@pytest.mark.parametrize(("first", "last"), [("pdfbox", "itext"), ("itext", "poppler"), ("poppler", "pdfbox")])
def test_one_program_signs_a_sealed_document_after_another(programs, accept, roots, blank, first, last):
    pdf = seal(blank, INSTALLER, "")
    for program, box, manner in ((first, "installer", "new"), (last, "engineer", "box")):
        pdf = accept(pdf, programs.sign(program, pdf, box, manner), box)
    assert_issued(pdf, roots)


@pytest.mark.parametrize("program", ["pdfbox", "itext"])
def test_only_the_last_signer_may_lock_the_document(programs, accept, roots, blank, half, program):
    assert_issued(accept(half, programs.sign(program, half, "engineer", "lock"), "engineer"), roots)
    locked = programs.sign(program, blank, "installer", "lock")
    assert refusal_of(accept, blank, locked, "installer") == "locked"
    assert codes(programs.sign("poppler", locked, "engineer"), roots) == ["added"]


@pytest.mark.parametrize("program", ["pdfbox", "itext", "poppler"])
def test_no_program_gets_a_changed_page_through(programs, accept, roots, half, program):
    copy = programs.sign(program, edited(half, cover_text), "engineer", "new")
    assert refusal_of(accept, half, copy, "engineer") == "content-changed"
    assert codes(copy, roots) == ["added"]


def test_a_new_field_shows_only_inside_the_waiting_box(programs, accept, roots, half):
    on_another_page = SigFieldSpec("new", on_page=0, box=(57, 728, 284, 785))
    for copy in (
        programs.sign("itext", half, "engineer", "over"),
        sign_elsewhere(half, "new", programs.customer, new_field=on_another_page),
    ):
        assert refusal_of(accept, half, copy, "engineer") == "misplaced"
        assert codes(copy, roots) == ["added"]


def test_a_new_field_takes_one_box_which_nobody_can_then_sign(programs, accept, roots, blank, whole):
    first = programs.sign("pdfbox", blank, "installer", "new")
    assert refusal_of(accept, first, programs.sign("itext", first, "installer"), "engineer") == "content-changed"
    assert refusal_of(accept, blank, programs.sign("itext", first, "engineer", "new"), "installer") == "wrong-box"
    assert set(codes(programs.sign("pdfbox", whole, "engineer", "new"), roots)) == {"added"}


def set_on_box(name, value):
    def edit(writer):
        field = writer.root["/AcroForm"]["/Fields"][1]
        field[NameObject(name)] = value
        writer.update_container(field)

    return edit


def other_profile(writer):
    intent = DictionaryObject(writer.root["/OutputIntents"][0])
    intent["/DestOutputProfile"] = writer.add_object(StreamObject(stream_data=b"other"))
    writer.root["/OutputIntents"] = ArrayObject([writer.add_object(intent)])
    writer.update_root()


def hide_first_stamp(writer):
    field = writer.root["/AcroForm"]["/Fields"][0]
    field[NameObject("/F")] = NumberObject(2)
    writer.update_container(field)


@pytest.mark.parametrize(
    "edit",
    [
        other_profile,
        hide_first_stamp,
        set_on_box("/Rect", ArrayObject(map(NumberObject, (0, 0, 595, 842)))),
        set_on_box("/AA", DictionaryObject()),
    ],
)
def test_a_change_in_the_signatures_own_update_is_refused(programs, accept, half, edit, monkeypatch):
    def opened_and_edited(stream):
        writer = IncrementalPdfFileWriter(stream)
        edit(writer)
        return writer

    monkeypatch.setattr("tests.documents.outside.IncrementalPdfFileWriter", opened_and_edited)
    copy = sign_elsewhere(half, "engineer", programs.customer)
    assert refusal_of(accept, half, copy, "engineer") in ("content-changed", "misplaced")


def with_store(pdf, objects=(), unlisted=b"", freed=None, size=1000):
    """An update written by hand. It adds validation data, which needs no key, and whatever else is given."""
    root = pypdf.PdfReader(BytesIO(pdf)).root_object
    root[pypdf.generic.NameObject("/DSS")] = pypdf.generic.DictionaryObject()
    root.write_to_stream(catalogue := BytesIO())
    number, table = (
        root.indirect_reference.idnum,
        b"xref\n" + (b"%d 1\n0000000000 00001 f \n" % freed if freed else b""),
    )
    previous = re.findall(rb"startxref\s+(\d+)", pdf)[-1]
    for idnum, generation, body in ((number, 0, catalogue.getvalue()), *objects):
        table += b"%d 1\n%010d %05d n \n" % (idnum, len(pdf), generation)
        pdf += b"%d %d obj\n%s\nendobj\n" % (idnum, generation, body)
    trailer = b"trailer\n<</Size %d/Root %d 0 R/Prev %s>>\nstartxref\n%d\n%%%%EOF\n"
    return pdf + unlisted + table + trailer % (size, number, previous, len(pdf + unlisted))


def stream(data, entries=b""):
    return b"<<%s/Length %d>>\nstream\n%s\nendstream" % (entries, len(data), data)


def test_validation_data_may_follow_but_carries_nothing_else(whole):
    reader = pypdf.PdfReader(BytesIO(whole))
    text, page = reader.pages[0].raw_get("/Contents").idnum, reader.pages[0].indirect_reference.idnum
    pack = reader.xref_objStm[min(reader.xref_objStm)][0]
    shadow = b"%d 0     <<>>" % page
    assert codes(with_store(whole)) == []
    for name, tampered in {
        "other text": with_store(whole, [(text, 0, stream(b""))]),
        "a later generation of the text": with_store(whole, [(text, 1, stream(b""))]),
        "the text freed": with_store(whole, freed=text),
        "a copy that the table leaves out": with_store(whole, unlisted=b"%d 0 obj\n%s\nendobj\n" % (text, stream(b""))),
        "a packed copy": with_store(
            whole, [(900, 0, stream(zlib.compress(shadow), b"/Type/ObjStm/N 1/First 6/Filter/FlateDecode"))]
        ),
        "a second trailer": with_store(whole, unlisted=b"trailer\n<</Root 900 0 R>>\n"),
        "another pack of objects": with_store(whole, [(pack, 0, stream(b""))]),
        "a table cut short": with_store(whole, size=5),
        "bytes after it": with_store(whole) + b"\n\n",
    }.items():
        assert set(codes(tampered)) in ({"added"}, {"damaged"}), name


@outside_any_loop
def archived(pdf, provider):
    longer = BytesIO(pdf)
    DocumentSecurityStore.add_dss(longer, None, certs=[asn1_certificate(provider.certificate)])
    return PdfTimeStamper(stamper(provider)).timestamp_pdf(IncrementalPdfFileWriter(longer), "sha256").getvalue()


def test_validation_data_and_an_archive_stamp_are_kept_and_verified(programs, accept, roots, half):
    signed = programs.sign("itext", half, "engineer", "lock")
    copy = archived(signed, programs.provider)
    assert accept(half, copy, "engineer") == copy
    checked = verify(copy, roots)
    assert (checked.faults, checked.archive_stamps) == ((), 1)
    assert codes(copy + b"\n", roots) == ["added"]
    assert codes(copy[: len(signed)] + copy[len(signed) :].replace(b"pyHanko", b"pyHankO"), roots) == ["changed"]
    assert set(codes(archived(edited(signed, cover_text), programs.provider), roots)) == {"added"}


def test_a_program_that_rewrites_an_unsigned_file_gets_a_sealed_one(programs, draw_up, installer, engineer):
    document = draw_up()
    keys.trust([programs.provider.certificate])
    for user in (installer, engineer):
        keys.enrol(Consent(user), authority.to_der(programs.customer.certificate))

    def upload(user, box):
        copy = programs.sign("itext", fetch(Document.objects.get().file), box, "rewrite")
        sent = {"file": SimpleUploadedFile("signed.pdf", copy)}
        return api_client(user).post(f"/api/documents/{document.pk}/upload/", sent, format="multipart").json()

    assert upload(installer, "installer")["faults"][0]["code"] == "other-document"
    run_jobs()
    assert [upload(installer, "installer")["state"], upload(engineer, "engineer")["state"]] == ["signing", "valid"]
    checked = verify(fetch(Document.objects.get().file), authority.read_certificates(keys.roots_pem(False)))
    assert (checked.faults, checked.origin) == ((), "site")


def test_a_document_is_sealed_only_for_a_first_signer_who_signs_elsewhere(programs, draw_up, installer):
    def is_sealed(document):
        return b"/ByteRange" in fetch(Document.objects.get(pk=document.pk).file)

    earlier = draw_up("one")
    assert not is_sealed(earlier)
    keys.trust([programs.provider.certificate])
    acts.enrol(Consent(installer), authority.to_der(programs.customer.certificate))
    assert is_sealed(draw_up("two"))
    assert is_sealed(earlier)
