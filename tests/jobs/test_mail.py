import socket
import socketserver
import threading
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from apps.accounts.log import notify
from apps.accounts.models import User
from apps.engine.text import Text
from apps.jobs.mail import deliver_mail, prune_mail
from apps.jobs.models import Mail
from tests.people import page_client
from tests.production import read_settings


@pytest.fixture(autouse=True)
def _outbox(settings, owner, monkeypatch):
    monkeypatch.setattr("django.core.mail.utils.DNS_NAME._fqdn", "localhost", raising=False)
    settings.EMAIL_BACKEND = "apps.jobs.mail.OutboxBackend"
    notify([owner], Text("Approved", "Εγκρίθηκε\r\nBcc: someone@example.com"), "/notices/")


class Smtp(socketserver.StreamRequestHandler):
    timeout = 30

    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        answers = {"EHLO": "250-hello\r\n250 AUTH PLAIN", "QUIT": "221 bye"} | getattr(self.server, "answers", {})
        for line in self.rfile:
            if (verb := line[:4].decode().upper()) == "DATA":
                self.wfile.write(b"354 go on\r\n")
                self.server.received = b"".join(iter(self.rfile.readline, b".\r\n"))
            self.wfile.write(f"{answers.get(verb, '250 ok')}\r\n".encode())


def deliver_to(settings, **answers):
    """Whether a server with these answers was sent a message."""
    Mail.objects.update(due_at=timezone.now())
    with socketserver.TCPServer(("127.0.0.1", 0), Smtp) as server:
        settings.HAS_MAIL_SERVER, server.answers = True, answers
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        deliver_mail()
        server.shutdown()
    return hasattr(server, "received")


def test_with_no_mail_server_mail_is_kept_as_readable_files(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    deliver_mail()
    (kept,) = (tmp_path / "mail").iterdir()
    assert "Subject: [Aerio] Εγκρίθηκε" in kept.read_text()
    assert not Mail.objects.exists()


def test_a_mail_server_that_is_down_only_delays_a_notice(settings):
    settings.HAS_MAIL_SERVER, settings.EMAIL_HOST = True, "127.0.0.1"
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_PORT = deaf.getsockname()[1]
        deliver_mail()
    assert Mail.objects.get().due_at > timezone.now()

    Mail.objects.update(due_at=timezone.now())
    with socketserver.TCPServer(("127.0.0.1", 0), Smtp) as server:
        settings.EMAIL_PORT = server.server_address[1]
        threading.Thread(target=server.handle_request, daemon=True).start()
        deliver_mail()
    headers = server.received.split(b"\r\n\r\n")[0]
    assert b"\nTo: person" in headers
    assert b"\nBcc" not in headers
    assert not Mail.objects.exists()


@pytest.mark.parametrize(
    ("sender", "recipient", "waits"), [("Aerio <a@>", "a@example.com", True), ("a@example.com", "a@", False)]
)
def test_a_wrong_sender_loses_no_mail_but_a_wrong_address_is_dropped(settings, sender, recipient, waits):
    settings.HAS_MAIL_SERVER, settings.DEFAULT_FROM_EMAIL = True, sender
    Mail.objects.update(recipients=[recipient])
    with socketserver.TCPServer(("127.0.0.1", 0), Smtp) as server:
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        threading.Thread(target=server.handle_request, daemon=True).start()
        deliver_mail()
    assert (Mail.objects.exists(), hasattr(server, "received")) == (waits, False)


@pytest.mark.parametrize(
    ("verb", "answer"),
    [
        ("RCPT", "554 5.7.1 <a@example.com>: Relay access denied"),
        ("RCPT", "550 5.1.0 <aerio@localhost>: Sender address rejected: User unknown"),
        ("RCPT", "553 5.7.1 Sender address rejected: not logged in"),
        ("RCPT", "550 relay not permitted"),
        ("RCPT", "450 4.1.1 Try later"),
        ("MAIL", "530 5.7.0 Authentication required"),
        ("AUTH", "535 5.7.8 Authentication failed"),
        ("DATA", "451 4.3.0 Queue file write error"),
    ],
)
def test_a_fault_of_the_sites_own_keeps_the_mail_and_is_shown(settings, capsys, verb, answer):
    if verb == "AUTH":
        settings.EMAIL_HOST_USER = settings.EMAIL_HOST_PASSWORD = "made-up"
    deliver_to(settings, **{verb: answer})
    with pytest.raises(CommandError, match="not delivered: 1"):
        call_command("mail")
    assert answer in capsys.readouterr().out
    assert deliver_to(settings, AUTH="235 ok")
    assert not Mail.objects.exists()


@pytest.mark.parametrize(("verb", "answer"), [("DATA", "554 5.7.1 Spam"), ("RCPT", "550 5.1.1 User unknown")])
def test_a_final_refusal_is_set_aside_until_the_operator_sends_it_again(settings, verb, answer):
    deliver_to(settings, **{verb: answer})
    assert not deliver_to(settings)
    operator = page_client(User.objects.create_superuser("operator@example.com"))
    page = operator.get(f"/admin/jobs/mail/{Mail.objects.get().pk}/change/").text
    assert (answer in page, "/notices/" in page) == (True, False)
    call_command("mail", "--retry")
    assert deliver_to(settings)


def test_no_refused_mail_is_tried_or_kept_for_ever(settings):
    Mail.objects.update(created_at=timezone.now() - timedelta(days=6))
    deliver_to(settings, RCPT="550 no")
    prune_mail()
    assert Mail.objects.get().set_aside_at
    Mail.objects.update(set_aside_at=timezone.now() - timedelta(days=31))
    prune_mail()
    assert not Mail.objects.exists()


@pytest.mark.parametrize(
    ("url", "port", "starttls", "tls"),
    [
        ("smtp://127.0.0.1", 25, False, False),
        ("smtp+tls://127.0.0.1", 587, True, False),
        ("smtp+ssl://127.0.0.1", 465, False, True),
        ("smtps://127.0.0.1", 465, False, True),
        ("smtps://127.0.0.1:465", 465, False, True),
        ("smtps://127.0.0.1:587", 587, True, False),
    ],
)
def test_the_mail_servers_address(monkeypatch, url, port, starttls, tls):
    monkeypatch.setenv("EMAIL_URL", url)
    read = read_settings()
    assert (read["EMAIL_PORT"], read["EMAIL_USE_TLS"], read["EMAIL_USE_SSL"]) == (port, starttls, tls)
