"""A throwaway site with made-up people in it, and a way to act as one of them over HTTP."""

import json
import os
import secrets
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from http.client import HTTPException
from pathlib import Path
from typing import Any

from .servers import AERIO, PostgreSQL, Process, Redis, answers, free_port, postgresql, site_environment, wait_until

PASSWORD = secrets.token_urlsafe(16)


def join_site(environment: dict[str, str]) -> None:
    """Lets this process use the site's models. Django allows that once, so each site needs a process of its own."""
    import django
    from django.core.management import call_command

    os.environ.clear()
    os.environ.update(environment, DJANGO_SETTINGS_MODULE="config.settings")
    django.setup()
    call_command("migrate", verbosity=0, skip_checks=True)


@dataclass
class Production:
    """The processes of docker-compose.yml."""

    url: str
    environment: dict[str, str]
    database: PostgreSQL
    broker: Redis
    processes: dict[str, Process]


@contextmanager
def production(folder: Path, **settings: str) -> Iterator[Production]:
    with ExitStack() as stack:
        database, broker, port = (
            stack.enter_context(postgresql(durable=True)),
            stack.enter_context(Redis(folder)),
            free_port(),
        )
        environment = site_environment(folder / "data", DATABASE_URL=database.url, REDIS_URL=broker.url, **settings)
        join_site(environment)
        commands = {
            "web": ["web", f"--port={port}", f"--processes={os.cpu_count()}"],
            "documents": ["worker", "documents"],
            "calculations": ["worker", "calculations"],
            "scheduler": ["scheduler"],
        }
        processes = {
            name: stack.enter_context(Process([*AERIO, *command], folder / f"{name}.log", env=environment))
            for name, command in commands.items()
        }
        wait_until(lambda: answers(f"http://127.0.0.1:{port}/healthz"), "the site")
        yield Production(f"http://127.0.0.1:{port}", environment, database, broker, processes)


def add_people() -> Any:
    """The demonstration's people, of whom the engineer and the reviewer know PASSWORD."""
    from apps.portal.demo import people

    cast = people.add_people()
    for person in (cast.engineer, cast.reviewer, cast.other_firm):
        person.set_password(PASSWORD)
        person.save()
    return cast


def shop() -> dict[str, Any]:
    """The smallest study that passes."""
    from apps.engine.sample import complete_sample_building

    study = complete_sample_building()
    return {**study, "networks": study["networks"][:1]}


class Declined(OSError):
    """The site answered, but not with success."""

    def __init__(self, status: int, words: str) -> None:
        super().__init__(f"{status} {words[:300]}")
        self.status = status


class Visitor:
    """A signed-in browser. Any failure is an OSError."""

    def __init__(self, url: str, user: Any) -> None:
        from django.test import Client

        client, csrf = Client(), secrets.token_hex(16)
        client.force_login(user)
        cookies = f"sessionid={client.cookies['sessionid'].value}; csrftoken={csrf}"
        self.url, self.headers = url, {"Cookie": cookies, "X-CSRFToken": csrf, "Content-Type": "application/json"}

    def fetch(self, path: str, body: Any = None, method: str | None = None) -> bytes:
        data = None if body is None else json.dumps(body).encode()
        return self._send(urllib.request.Request(self.url + path, data, self.headers, method=method))

    def upload(self, path: str, name: str, content: bytes) -> bytes:
        from django.core.files.base import ContentFile
        from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

        data = encode_multipart(BOUNDARY, {"file": ContentFile(content, name)})
        return self._send(
            urllib.request.Request(self.url + path, data, self.headers | {"Content-Type": MULTIPART_CONTENT})
        )

    def _send(self, request: urllib.request.Request) -> bytes:
        try:
            with urllib.request.urlopen(request, timeout=60) as response:
                if response.url != request.full_url:
                    raise Declined(302, f"sent on to {response.url}")
                return bytes(response.read())
        except urllib.error.HTTPError as error:
            raise Declined(error.code, error.read().decode(errors="replace")) from None
        except HTTPException as error:
            raise OSError(repr(error)) from None

    def ask(self, path: str, body: Any = None, method: str | None = None) -> Any:
        return json.loads(self.fetch(path, body, method))
