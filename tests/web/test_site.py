import logging
import re
import runpy
import subprocess
import sys
from io import StringIO

import pytest
from django.core.management import call_command
from django.template import Context, Template
from django.utils import translation

from apps.documents.rendering import _fetcher
from apps.engine.inputs import parse_number
from apps.web import logs
from apps.web.forms import typed_number
from benchmarks.servers import AERIO, ROOT, site_environment

catalogues = runpy.run_path(str(ROOT / "scripts/translations.py"))


def test_every_message_has_its_greek():
    assert [entry.msgid for entry in catalogues["missing"]()] == []


def test_no_greek_is_paired_with_its_english_in_the_code():
    calls = [(path, call) for path in ROOT.glob("apps/**/*.py") for call in catalogues["text_calls"](path)]
    assert len(calls) > 1000
    assert [f"{path}:{call.lineno}" for path, call in calls if len(call.args) > 1] == []


def test_two_catalogues_never_differ_on_one_message():
    """The later file would win unseen. Give one of the two a context."""
    first = {}
    for entry in catalogues["entries"]():
        greek = entry.msgstr or entry.msgstr_plural
        assert first.setdefault(entry.msgid_with_context, greek) == greek, entry.msgid


def test_the_engine_speaks_greek_without_django():
    program = (
        "import sys; from apps.engine.text import Text;"
        "print(Text('Elbow').el, Text('a', 'β').el, repr(Text('').el), 'django' in sys.modules)"
    )
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True, cwd=ROOT)
    assert printed.stdout.split() == ["Γωνία", "β", "''", "False"]


def test_a_translation_keeps_its_places():
    place = r"%\(\w+\)|(?<=\{)\w+"
    for entry in catalogues["translations"]().values():
        for greek in [entry.msgstr] if entry.msgstr else entry.msgstr_plural.values():
            assert set(re.findall(place, greek)) <= set(re.findall(place, entry.msgid + entry.msgid_plural))


@pytest.mark.django_db
def test_the_migrations_match_the_models():
    out = StringIO()
    call_command("makemigrations", "--check", "--dry-run", stdout=out)
    assert "No changes" in out.getvalue()


def test_the_api_schema_is_public_valid_and_whole(client):
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=StringIO())
    assert "/api/projects/{project_id}/study/" in client.get("/api/schema/?format=json").json()["paths"]


def test_a_public_https_site_passes_djangos_deployment_checks(tmp_path):
    environment = site_environment(tmp_path, AERIO_PUBLIC_URL="https://aerio.example")
    run = subprocess.run(
        [*AERIO, "check", "--deploy", "--fail-level=WARNING"], env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0
    assert (tmp_path / "secret-key").read_text() != (tmp_path / "keys-secret").read_text()


def test_migrating_makes_the_data_folder_when_no_secret_has(tmp_path):
    environment = site_environment(tmp_path / "new", AERIO_SECRET_KEY="given", AERIO_KEYS_SECRET="given")
    subprocess.run([*AERIO, "migrate", "sessions", "--skip-checks"], env=environment, check=True)
    assert (tmp_path / "new/aerio.sqlite3").exists()


@pytest.mark.django_db
def test_a_page_allows_no_inline_code(client):
    policy = client.get("/accounts/login/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy


@pytest.mark.django_db
def test_a_log_line_has_the_requests_id_and_no_secret(client, caplog):
    caplog.handler.setFormatter(logs.Formatter())
    with caplog.at_level(logging.INFO, "apps"), caplog.at_level(logging.INFO, "django.request"):
        answer = client.get("/invitation/the-secret/?key=the-secret")
        logs.logger.warning("Cannot reach redis://:the-secret@broker/0")
    assert f"[{answer['X-Request-ID']}] apps.web.logs: GET /invitation/<str:secret>/ 404" in caplog.text
    assert "the-secret" not in caplog.text


@pytest.mark.django_db
def test_readiness_fails_without_a_worker(client):
    answer = client.get("/healthz")
    assert answer.status_code == 503
    assert answer.json() == {"database": True, "broker": True, "worker:documents": False, "worker:calculations": False}


def test_a_pdf_reads_only_the_static_files(tmp_path):
    (tmp_path / "own.txt").write_text("private")
    fetcher = _fetcher()()
    assert b"--accent" in fetcher.fetch("https://aerio.invalid/static/css/tokens.css").read()
    for url in (
        (tmp_path / "own.txt").as_uri(),
        f"https://aerio.invalid/static/{tmp_path}/own.txt",
        "https://aerio.invalid/static/../manage.py",
    ):
        with pytest.raises(ValueError, match="may not read"):
            fetcher.fetch(url)


@pytest.mark.parametrize("value", [1.125, 12.345, 0.125, 1125.0, 2.5, 1.4e-5])
def test_a_number_in_a_field_reads_back_as_itself(value):
    assert parse_number(typed_number(value)) == value


def test_greek_figures_and_capitals():
    with translation.override("el"):
        shown = Template("{{ 0.792|num:2 }} {{ 1.3004|beside:1.3|num:2 }} {{ words|capitals }}").render(
            Context({"words": "Μελέτη προϊόντος"})
        )
    assert shown == "0,79 1,3004 ΜΕΛΕΤΗ ΠΡΟΪΟΝΤΟΣ"
