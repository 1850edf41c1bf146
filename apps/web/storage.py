"""Stored files. No caller waits for the storage longer than STORAGE_SECONDS, and none does while it holds a lock."""

import logging
import os
import uuid
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, default_storage
from django.db import Error as DatabaseError
from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse
from django.utils.http import content_disposition_header

logger = logging.getLogger(__name__)

T = TypeVar("T")

PDF = "application/pdf"
_THREADS = 8


class StorageError(OSError):
    """The file store refused a write or a read. It may pass: a full disk, or a bucket out of reach."""


class DurableFileStorage(FileSystemStorage):
    """A file is on the disk before the row that names it is committed."""

    def _save(self, name: str, content: Any) -> str:
        saved: str = super()._save(name, content)  # type: ignore[misc]
        path = Path(self.path(saved))
        for written in (path, path.parent):
            descriptor = os.open(written, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
        return saved


def store(folder: str, content: bytes) -> str:
    """Write a file under a name that no user chose. Do it before saving the row that keeps the name."""
    name = uuid.uuid4().hex
    name = f"{folder}/{name[:2]}/{name}"
    # A write that ends after its caller gave up leaves a file that no row names.
    return _in_time(lambda: default_storage.save(name, ContentFile(content)), lambda: default_storage.delete(name))


@contextmanager
def storing(folder: str, contents: Iterable[bytes], rows: QuerySet, field: str = "file") -> Iterator[list[str]]:
    """Put it around an act's transaction. It gives the files' names, and then deletes those that `rows` do not name."""
    names: list[str] = []
    try:
        for content in contents:
            names.append(store(folder, content))
        yield names
    except DatabaseError:
        names = []  # The commit may have gone through unseen.
        raise
    finally:
        for name in names:
            if not rows.filter(**{field: name}).exists():
                discard(name)


def discard(name: str) -> None:
    """Delete a file that no row names. Failing to is no reason to fail an act."""
    try:
        _in_time(lambda: default_storage.delete(name))
    except StorageError as error:
        logger.warning("The unused file %s was not deleted: %s", name, error)


def is_stored(name: str) -> bool:
    return _in_time(lambda: default_storage.exists(name))


def fetch(name: str) -> bytes:
    def read() -> bytes:
        with default_storage.open(name) as file:
            return bytes(file.read())

    return _in_time(read)


def download(content: bytes, filename: str, content_type: str) -> HttpResponse:
    return HttpResponse(content, content_type=content_type, headers=_attachment_headers(filename))


def download_stored(name: str, filename: str, content_type: str) -> FileResponse:
    response = _in_time(lambda: FileResponse(default_storage.open(name), content_type=content_type))
    for header, value in _attachment_headers(filename).items():
        response[header] = value
    return response


def safe_filename(filename: str) -> str:
    kept = "".join(letter if letter.isprintable() and letter not in '/\\:*?"<>|' else "-" for letter in filename)
    stem, dot, ending = kept.rpartition(".")
    return (f"{stem[:100]}{dot}{ending[:100]}").strip(". ") or "file"


def _in_time(work: Callable[[], T], undo: Callable[[], None] = lambda: None) -> T:
    """Nothing can interrupt a disk that hangs, so another thread waits for it. `undo` follows work that ends late."""
    threads = _threads(os.getpid())
    future: Future[T] = threads.submit(work)
    try:
        return future.result(settings.STORAGE_SECONDS)
    except Exception as error:  # Each kind of storage has errors of its own.
        if not future.cancel() and isinstance(error, TimeoutError):
            future.add_done_callback(lambda _: threads.submit(undo))
        raise StorageError(str(error) or f"No answer in {settings.STORAGE_SECONDS:g} s.") from error


@cache
def _threads(process: int) -> ThreadPoolExecutor:
    """Threads do not survive a fork. They are kept, as each has its own connection to a bucket."""
    return ThreadPoolExecutor(_THREADS, "storage")


def _attachment_headers(filename: str) -> dict[str, str]:
    """A download is never shown as a page of this site, whatever it holds."""
    return {
        "Content-Disposition": content_disposition_header(True, safe_filename(filename)) or "attachment",
        "Content-Security-Policy": "default-src 'none'; sandbox",
        "Cache-Control": "private, no-store",
    }
