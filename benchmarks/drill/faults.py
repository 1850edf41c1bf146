"""The two sites of the drill, each with its ways to break."""

import os
import signal
import sqlite3
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from itertools import cycle
from pathlib import Path

from benchmarks.servers import AERIO, Process, Site
from benchmarks.site import join_site, production

Faults = dict[str, Callable[[], None]]
Hangs = dict[str, Callable[[], AbstractContextManager[None]]]
"""Each lasts until its block ends."""

STORAGE_HANGS = "storage hangs"
DOWN_SECONDS = 1.5
SETTINGS = {"AERIO_JOB_STUCK_SECONDS": "5", "AERIO_STORAGE_SECONDS": "4", "AERIO_API_RATE": "100000/min"}


@contextmanager
def production_site(folder: Path) -> Iterator[tuple[str, Faults, Hangs]]:
    refuse_writes = _switchable_storage(folder)
    with production(folder, **SETTINGS, **_slow_disk(folder)) as site:
        workers = cycle([site.processes["documents"], site.processes["calculations"]])
        faults: Faults = {
            "kill a worker": lambda: _bounce(next(workers)),
            "kill Redis; it comes back empty": lambda: _bounce(site.broker),
            "stop PostgreSQL abruptly": lambda: _bounce(site.database, site.database.stop),
            "kill the web server": lambda: _bounce(site.processes["web"]),
            "storage refuses": refuse_writes,
        }
        yield site.url, faults, {"Redis hangs": site.broker.paused, STORAGE_HANGS: lambda: _storage_hung(folder)}


@contextmanager
def laptop_site(folder: Path) -> Iterator[tuple[str, Faults, Hangs]]:
    refuse_writes = _switchable_storage(folder)
    with Site(folder, AERIO, **SETTINGS, **_slow_disk(folder)) as site:
        join_site(site.environment)
        workers = cycle(["worker documents", "worker calculations"])
        faults: Faults = {
            "kill a worker": lambda: _kill_child(site, next(workers)),
            "empty the broker": lambda: _empty(folder / "data/broker.sqlite3"),
            "kill everything at once": lambda: _bounce(site),
            "kill the web server": lambda: _kill_child(site, "gunicorn"),
            "storage refuses": refuse_writes,
        }
        hangs: Hangs = {
            "the broker hangs": lambda: _locked(folder / "data/broker.sqlite3"),
            STORAGE_HANGS: lambda: _storage_hung(folder),
        }
        yield site.url, faults, hangs


def _bounce(process: Process, end: Callable[[], None] | None = None) -> None:
    (end or process.kill)()
    time.sleep(DOWN_SECONDS)
    process.start()


def _kill_child(site: Site, command: str) -> None:
    """`aerio serve` must start it again by itself."""
    child = subprocess.check_output(["pgrep", "-P", str(site.child.pid), "-f", command], text=True)
    os.killpg(int(child), signal.SIGKILL)
    time.sleep(DOWN_SECONDS)


def _empty(broker: Path) -> None:
    """Again and again, so that messages really are lost before a worker takes them."""
    with closing(sqlite3.connect(broker, timeout=30, isolation_level=None)) as messages:
        for _ in range(int(DOWN_SECONDS / 0.03)):
            messages.execute("DELETE FROM kombu_message")
            time.sleep(0.03)


@contextmanager
def _locked(broker: Path) -> Iterator[None]:
    with closing(sqlite3.connect(broker, timeout=30, isolation_level=None)) as messages:
        messages.execute("BEGIN EXCLUSIVE")
        yield


def _slow_disk(folder: Path) -> dict[str, str]:
    paths = [str(Path(__file__).with_name("slow_disk")), *filter(None, [os.environ.get("PYTHONPATH")])]
    return {"PYTHONPATH": os.pathsep.join(paths), "DRILL_FOLDER": str(folder.resolve())}


@contextmanager
def _storage_hung(folder: Path) -> Iterator[None]:
    flag = folder / "storage-hangs"
    flag.touch()
    try:
        yield
    finally:
        flag.unlink()


def _switchable_storage(folder: Path) -> Callable[[], None]:
    """The files' folder is a link. While it points at a plain file, nobody can write there, not even root."""
    link, real, dead_end = folder / "data/files", folder / "files", folder / "not-a-folder"
    link.parent.mkdir()
    real.mkdir()
    dead_end.touch()
    link.symlink_to(real)

    def refuse() -> None:
        for target, seconds in ((dead_end, 3 * DOWN_SECONDS), (real, 0)):
            (folder / "next").symlink_to(target)
            (folder / "next").replace(link)
            time.sleep(seconds)

    return refuse
