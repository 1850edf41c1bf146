"""Campaigns on what reads files and text. Whatever is read must also calculate, and be written out."""

import json
from contextlib import suppress
from functools import partial
from io import BytesIO

from django.utils import timezone
from PIL import ExifTags, Image
from weasyprint import HTML

from apps.calculators.catalogue_files import read_catalogue, write_catalogue
from apps.documents.pades.authority import issue_key, make_root, read_certificates, to_der
from apps.documents.pades.boxes import add_boxes
from apps.documents.pades.signing import sign
from apps.documents.pades.uploads import accept_signed_copy
from apps.documents.pades.verification import verify
from apps.drawing.files import study_svg
from apps.editor.display.view import view_of
from apps.engine import calculate, parse_study
from apps.engine.calculators import every_calculator
from apps.engine.money.tariff import Tariff
from apps.engine.routes import parse_route
from apps.engine.valves.shipped import SHIPPED
from apps.projects.draft_shape import storable
from apps.quotes.prices import read_price_file
from apps.quotes.workbooks import price_workbook
from apps.sheets.studies.files import import_study, write_study
from apps.web.pictures import NotAPictureError, photo_jpeg
from tests.hostile import junk
from tests.hostile.findings import difference
from tests.hostile.studies import ROUTES, rich_study


def _check_written(result):
    """JSON has no NaN and no infinity, and UTF-8 no lone surrogate."""
    json.dumps(result.to_dict("el"), allow_nan=False, ensure_ascii=False, default=str).encode()


def studies(target):
    while True:
        good = rich_study(target.chance)
        bad = junk.spoil(good, target.chance)
        with target.findings.trying("the editor's view", difference(good, bad)):
            view_of(storable(bad), "")
        with target.findings.trying("a study", difference(good, bad)):
            study = parse_study(bad)
            target.findings.counts["taken"] += 1
            _check_written(calculate(study))
            study_svg(study, "el").encode()
        yield


def sheets(target):
    chance = target.chance
    prices, valves = price_workbook(Tariff({}), "el"), write_catalogue(SHIPPED[:3], "el")
    while True:
        study, language = parse_study(rich_study(chance)), chance.choice(("el", "en", None))
        flat = parse_study({"format": study.format, "networks": study.to_dict()["networks"]})
        files = [
            (lambda content: import_study("a.csv", content), write_study(flat, "a.csv", language), 30),
            (lambda content: import_study("a.json", content), write_study(study, "a.json"), 10),
            (lambda content: import_study("a.xlsx", content), write_study(study, "a.xlsx", language), 8),
            (lambda content: read_price_file(content, None, False), prices, 1),
            (lambda content: read_price_file(content, ",", True), b"item;pipe;size;price\npipe;copper;22;9,5\n", 10),
            (read_catalogue, valves, 3),
            (read_catalogue, b'model,bore_mm,kd_steam,media,table_barg\nA,20,0.7,"steam, gas",\n', 10),
        ]
        yield from _spoilt_files(target, files)


def signed_files(target):
    """What signers and the public upload: a PDF to check, a signed copy, a certificate, the photo of a gauge."""
    now = timezone.now()
    root = make_root("Made-up root", now)
    signer = issue_key(root, "Υπογράφων", "Τεχνική", now)
    blank = add_boxes(HTML(string='<p id="signature-engineer">Κείμενο').write_pdf(), ["engineer"])
    signed, own, roots = sign(blank, "engineer", signer, ["Υπογράφων"]), signer.certificate, [root.certificate]
    upload = partial(accept_signed_copy, blank, others_follow=False)
    files = [
        (lambda content: verify(content, roots), signed, 10),
        (lambda content: upload(content, "engineer", own, roots, now), signed, 10),
        (read_certificates, to_der(own), 50),
    ]
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    for kind in ("JPEG", "PNG", "WEBP"):
        Image.new("RGB", (9, 9)).save(picture := BytesIO(), kind, exif=exif)
        files.append((_photo, picture.getvalue(), 50))
    while True:
        yield from _spoilt_files(target, files)


def _photo(content):
    """What the child process does, without the cost of starting one."""
    with suppress(NotAPictureError):
        photo_jpeg(content)


def _spoilt_files(target, files):
    for reader, good, times in files:
        for _ in range(times):
            bad = junk.spoil_file(good, target.chance)
            at = next((at for at, pair in enumerate(zip(good, bad, strict=False)) if pair[0] != pair[1]), 0)
            with target.findings.trying(good[:30], f"from byte {at}", bad[max(at - 60, 0) : at + 100]):
                reader(bad)
                target.findings.counts["taken"] += 1
            yield


def routes(target):
    chance = target.chance
    words = [*" ".join(ROUTES).split(), *junk.TEXTS, *",.;·+>→−"]
    while True:
        written = chance.choice(ROUTES).split()
        for _ in range(chance.randint(1, 3)):
            written[chance.randrange(len(written))] = chance.choice((*words, chr(chance.randrange(0x3000))))
        typed = chance.choice((" ", "")).join(written)
        with target.findings.trying("a route", typed):
            parse_route(typed)
            target.findings.counts["taken"] += 1
        yield


def calculators(target):
    while True:
        calculator = target.chance.choice(list(every_calculator()))
        good = target.chance.choice(calculator.examples).document
        bad = junk.spoil(good, target.chance)
        with target.findings.trying(calculator.name, difference(good, bad)):
            _check_written(calculator.run(bad))
            target.findings.counts["taken"] += 1
        yield
