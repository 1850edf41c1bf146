"""Markup, braces, formulas, paths and header breaks in every text field, looked for in all that the site puts out."""

import csv
import io
import tempfile
import zipfile
from collections import Counter, defaultdict
from email import message_from_bytes
from pathlib import Path, PurePosixPath
from types import SimpleNamespace
from urllib.parse import unquote, urlsplit

import ezdxf
import pytest
import weasyprint
from django.core.mail import EmailMessage
from django.test import Client, override_settings
from django.urls import resolve, reverse
from lxml import etree, html
from openpyxl import load_workbook
from PIL import Image
from pypdf import PdfReader
from weasyprint.urls import URLFetcher

from apps.documents import rendering
from apps.documents.models import Document
from apps.jobs.models import Job, Mail
from apps.projects.exchange.exports import EXPORTS
from tests.access.test_table import undone
from tests.hostile import markup
from tests.hostile.odd_site import OddSite
from tests.people import page_client

pytestmark = pytest.mark.django_db

SHOWN = "=<zq"
"""How the words begin when they are shown as they were typed."""
PER_ROUTE = {"documents:download": 5, "documents:document": 5, "jobs:file": 5, "exchange:export": len(EXPORTS)}
WITHOUT_USERS_TEXT = ("calculators:calculator", "calculators:shipped", "reviews:shipped-rule-set", "exchange:blank")


def crawl(client, starts):
    """Follows every link, to each route a few times."""
    waiting, seen, visits = list(starts), set(), Counter()
    for path in waiting:
        route = resolve(urlsplit(path).path).view_name
        if path in seen or route in WITHOUT_USERS_TEXT or visits[route] >= PER_ROUTE.get(route, 2):
            continue
        seen.add(path)
        visits[route] += 1
        response = client.get(path, follow=True, headers={"Accept-Language": ("el", "en")[visits[route] % 2]})
        yield SimpleNamespace(route=route, path=path, headers=response.headers, content=response.getvalue())
        waiting += markup.links(markup.parse(response), path)


@pytest.fixture(scope="module")
def output(django_db_setup, django_db_blocker):
    printed = []

    def recording(string, real=weasyprint.HTML, **options):
        printed.append(string)
        return real(string=string, **options)

    with (
        django_db_blocker.unblock(),
        undone(),
        override_settings(EMAIL_BACKEND="apps.jobs.mail.OutboxBackend"),
        pytest.MonkeyPatch.context() as patch,
        tempfile.NamedTemporaryFile(suffix=".png") as bait,
    ):
        Image.new("RGB", (9, 9)).save(bait.name)
        patch.setattr(weasyprint, "HTML", recording)
        site = OddSite(bait.name)
        assert not Job.objects.exclude(state="done").values_list("kind", "error")
        jobs = [job.get_absolute_url() for job in Job.objects.exclude(kind="documents.advance")]
        files = [reverse("jobs:file", args=[job.pk]) for job in Job.objects.exclude(file="")]
        files += [reverse("exchange:export", args=[site.project.pk, name]) for name in EXPORTS]
        public = [reverse("documents:status", args=[each.code]) for each in Document.objects.issued()]
        responses = [
            *crawl(page_client(site.engineer), ["/", *files, *jobs]),
            *crawl(page_client(site.reviewer), ["/", *files[:3]]),
            *crawl(Client(), [*public, site.invitation, urlsplit(site.consumers_link).path]),
        ]
        mail = list(Mail.objects.all())
    by_type = defaultdict(list)
    for each in responses:
        by_type[each.headers["Content-Type"].partition(";")[0].rpartition("/")[2].rpartition(".")[2]].append(each)
    return SimpleNamespace(responses=responses, of=by_type, printed=printed, mail=mail)


def words_in_markup(root, where):
    """Its text, once it is clear that none of the words became markup, were filled in, or were escaped twice."""
    assert root.xpath("//*[local-name() = 'zq' or @zq or starts-with(@src, 'file:')]") == [], where
    words = " ".join([*root.xpath("//text()[not(parent::script)]"), *root.xpath("//@*")])
    assert [mark for mark in ("zq1337", "&lt;zq") if mark in words] == [], where
    return words


def test_pages(output):
    showing = {each.route for each in output.of["html"] if SHOWN in words_in_markup(page_of(each), each.path)}
    areas = {"accounts", "projects", "editor", "installation", "quotes", "sizing", "calculators", "reviews"}
    assert {route.partition(":")[0] for route in showing} >= areas | {"certificates", "permits", "documents", "portal"}


def page_of(response):
    return html.document_fromstring(response.content.decode())


def test_pdfs(output):
    for source in output.printed:
        words_in_markup(html.document_fromstring(source), source[:400])
    pdfs = {each.content: each for each in output.of["pdf"] if each.route != "reviews:attachment"}
    assert len(pdfs) == 7  # The report, its terms, two certificates, the permit, the quote and a data sheet.
    for content, response in pdfs.items():
        pdf = PdfReader(io.BytesIO(content))
        assert SHOWN in pdf.pages[0].extract_text(), response.path
        assert not pdf.attachments
        assert not [image for page in pdf.pages[:2] for image in page.images], response.path


def test_drawings(output):
    (svg,), (dxf,) = output.of["svg+xml"], output.of["dxf"]
    assert SHOWN in words_in_markup(etree.fromstring(svg.content), svg.path)
    drawing = ezdxf.read(io.StringIO(dxf.content.decode(), newline=None))
    texts = [each for each in drawing.modelspace().query("TEXT") if SHOWN in each.dxf.text]
    assert not drawing.audit().has_errors
    assert any("%(x)s%%%%%%d∖P^ J" in each.dxf.text for each in texts)  # As CAD programs need % and ^ written.


def test_workbooks(output):
    showing = set()
    for each in output.of["sheet"]:
        cells = [cell for sheet in load_workbook(io.BytesIO(each.content)) for row in sheet for cell in row]
        assert "f" not in {cell.data_type for cell in cells}, each.path
        showing |= {each.route for cell in cells if str(cell.value).startswith(SHOWN)}
    assert showing == {
        "exchange:export",
        "quotes:workbook",
        "calculators:catalogue-file",
        "jobs:file",
        "reviews:export-rules",
        "reviews:export-draft-rules",
        "editor:export-appliances",
    }


def test_csv_tables(output):
    (table,), index = output.of["csv"], zipfile.ZipFile(io.BytesIO(output.of["zip"][0].content)).read("index.csv")
    for content in (index, table.content):
        text = content.decode("utf-8-sig")
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=max(";,", key=text.splitlines()[0].count))
        cells = [cell for row in rows for cell in row]
        assert not [cell for cell in cells if cell.lstrip().startswith(("=", "+", "@"))]
    assert any(cell.startswith(f"'{SHOWN}") for cell in cells)


def test_names_in_the_zip(output):
    names = [name for each in output.of["zip"] for name in zipfile.ZipFile(io.BytesIO(each.content)).namelist()]
    assert any("zq" in name for name in names)
    for name in names:
        path = PurePosixPath(name)
        assert (path.is_absolute(), ".." in path.parts, len(path.parts) > 3) == (False, False, False), name
        assert (name.isprintable(), set(name) & set('\\:"<>')) == (True, set()), name


def test_headers(output):
    offered = [unquote(each.headers.get("Content-Disposition", "")) for each in output.responses]
    assert any("zq" in name for name in offered)
    assert [name for name in offered if set(name) & set("/\\\r\n")] == []
    assert [each.path for each in output.responses if "Zq" in each.headers] == []


def test_mail(output):
    assert any(SHOWN in mail.subject for mail in output.mail)
    for mail in output.mail:
        sent = message_from_bytes(EmailMessage(mail.subject, mail.body, to=mail.recipients).message().as_bytes())
        assert (sent["Zq"], sent.get_content_type(), len(mail.recipients)) == (None, "text/plain", 1)


def test_even_unescaped_markup_makes_a_render_read_nothing(tmp_path, monkeypatch, settings):
    picture, sheet, asked = tmp_path / "bait.png", tmp_path / "bait.css", []
    Image.new("RGB", (9, 9)).save(picture)
    sheet.write_text("body::after { content: 'taken' }")

    def stand_in(self, url, headers=None, real=URLFetcher.fetch):
        asked.append(url)
        if not url.startswith("data:"):
            raise ValueError
        return real(self, url, headers)

    def baited(address):
        image, style = address(picture), address(sheet)
        svg = f"<svg xmlns='http://www.w3.org/2000/svg'><image href='{image}' width='9' height='9'/></svg>"
        return (
            f'<link rel=stylesheet href="{style}"><link rel=attachment href="{style}"><style>@import "{style}";</style>'
            f'<img src="{image}"><object data="{image}"></object><p style="background: url({image})">kept</p>'
            f'{svg}<img src="data:image/svg+xml,{svg}">'
        )

    upward = "/static" + "/.." * len(settings.ASSETS_DIR.parts)
    ways = (Path.as_uri, str, lambda path: f"{upward}/..{path}", lambda path: f"/static/{path}")
    monkeypatch.setattr(URLFetcher, "fetch", stand_in)
    monkeypatch.setattr(rendering, "render_to_string", lambda *_: "".join(map(baited, ways)))
    pdf = PdfReader(io.BytesIO(rendering.render_pdf("", {}, "el")))
    assert {url.partition(",")[0] for url in asked} == {"data:image/svg+xml"}
    assert (pdf.pages[0].extract_text().split(), list(pdf.pages[0].images), dict(pdf.attachments)) == (
        ["kept"] * len(ways),
        [],
        {},
    )
