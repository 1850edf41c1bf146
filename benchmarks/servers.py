"""Throwaway servers on loopback, for the tests, the drill and the load benchmark."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self

ROOT = Path(__file__).resolve().parent.parent
AERIO = (sys.executable, str(ROOT / "manage.py"))


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


def wait_until(condition: Callable[[], Any], what: str, seconds: float = 120) -> None:
    deadline = time.monotonic() + seconds
    while True:
        with suppress(OSError):
            if condition():
                return
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up waiting for {what}.")
        time.sleep(0.2)


def answers(url: str) -> bool:
    with urllib.request.urlopen(url, timeout=10) as response:
        return bool(response.status == 200)


def site_environment(data_dir: Path, **more: str) -> dict[str, str]:
    """The caller's environment without any setting of a real site."""
    foreign = ("AERIO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "DJANGO_")
    clean = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
    return {**clean, "AERIO_DATA_DIR": str(data_dir), **more}


class Process:
    """A command in a process group of its own, which can be killed and started again."""

    stop_signal = signal.SIGTERM

    def __init__(self, command: Sequence[str], log: Path, **options: Any) -> None:
        self.command, self.log, self.options = command, log, options

    def start(self) -> None:
        with self.log.open("ab") as log:
            self.child = subprocess.Popen(
                self.command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True, **self.options
            )

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.child.pid, signal.SIGKILL)
        self.child.wait()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Its sockets still take connections, and nothing answers."""
        os.killpg(self.child.pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.killpg(self.child.pid, signal.SIGCONT)

    def stop(self) -> None:
        self.child.send_signal(self.stop_signal)
        with suppress(subprocess.TimeoutExpired):
            self.child.wait(15)
        self.kill()

    def __enter__(self) -> Self:
        try:
            self.start()
        except TimeoutError as error:
            self.stop()
            raise TimeoutError(f"{error}\n{self.log.read_text()}") from None
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()


class Redis(Process):
    """Keeps nothing, so it comes back empty."""

    def __init__(self, folder: Path) -> None:
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        super().__init__(command, folder / "redis.log", cwd=folder)

    def start(self) -> None:
        super().start()
        wait_until(lambda: socket.create_connection(("127.0.0.1", self.port)).close() is None, "Redis")  # type: ignore[func-returns-value]


class PostgreSQL(Process):
    stop_signal = signal.SIGQUIT  # As abrupt as a crash: the next start recovers from the log.

    def __init__(self, folder: Path, durable: bool) -> None:
        initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        self.bin, self.port = Path(initdb).resolve().parent, free_port()
        self.url = f"postgres://aerio@127.0.0.1:{self.port}/postgres"
        options: dict[str, Any] = {"cwd": folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            options["user"] = "nobody"
            shutil.chown(folder, "nobody")
        create = [str(initdb), "-D", "data", "-U", "aerio", "-A", "trust", "-E", "UTF8", "--locale=C.UTF-8", "-N"]
        subprocess.run(create, check=True, capture_output=True, **options)
        command = [str(self.bin / "postgres"), "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        super().__init__(command if durable else [*command, "-F"], folder / "postgres.log", **options)

    def start(self) -> None:
        super().start()
        ready = [str(self.bin / "pg_isready"), "-q", "-h", "127.0.0.1", "-p", str(self.port)]
        wait_until(lambda: subprocess.call(ready) == 0, "PostgreSQL")


@contextmanager
def postgresql(durable: bool = False) -> Iterator[PostgreSQL]:
    with tempfile.TemporaryDirectory(prefix="aerio-postgres-") as folder, PostgreSQL(Path(folder), durable) as server:
        yield server


class Site(Process):
    """`aerio serve`, as a user would run it."""

    def __init__(self, folder: Path, aerio: Sequence[str] = AERIO, **settings: str) -> None:
        port = free_port()
        self.url, self.aerio, self.environment = (
            f"http://127.0.0.1:{port}",
            aerio,
            site_environment(folder / "data", **settings),
        )
        super().__init__([*aerio, "serve", "--port", str(port)], folder / "site.log", env=self.environment, cwd=folder)

    def start(self) -> None:
        super().start()
        wait_until(lambda: self.child.poll() is not None or answers(f"{self.url}/healthz"), "the site")
        if self.child.poll() is not None:
            raise TimeoutError("The site stopped.")

    def run(self, *arguments: str) -> str:
        """Another `aerio` command on this site's data."""
        done = subprocess.run([*self.aerio, *arguments], capture_output=True, text=True, **self.options)
        if done.returncode:
            raise RuntimeError(done.stderr)
        return str(done.stdout)
