import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import msgspec
from django.conf import settings
from django.contrib.auth.hashers import PBKDF2PasswordHasher, make_password
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from .archive import FILES, FORMAT, MANIFEST, BackupError, Manifest, models_at, storage_errors, table_name

# The files that cannot be made again. A pressure test's photo is not here: its row keeps the name after erasure.
_FILE_COLUMNS = {
    "documents.document": ("file", "unsigned_file"),
    "documents.signature": ("file",),
    "plans.picture": ("file",),
    "plans.planfile": ("file",),
    "reviews.attachment": ("file",),
}


def write_backup(path: Path) -> Manifest:
    """Safe while the site runs. What is at `path` already is replaced only by a whole backup that is on the disk."""
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        unfinished = Path(folder, path.name)
        unfinished.touch(mode=0o600)
        with ZipFile(unfinished, "w", ZIP_DEFLATED) as archive:
            manifest, lost = _write_site(archive)
        target = path.with_name(f"{path.stem}.incomplete.zip") if lost else path
        _sync(unfinished)
        unfinished.replace(target)
    _sync(path.parent)
    if lost:
        raise BackupError(
            f"The site's storage lacks {len(lost)} of the files that its database names, such as {min(lost)}. "
            f"Check AERIO_DATA_DIR and AERIO_S3_BUCKET. All the rest is in {target}, which can be restored."
        )
    return manifest


def _write_site(archive: ZipFile) -> tuple[Manifest, set[str]]:
    """A file is whole before a row names it. Named files are copied first, lest they be deleted after the snapshot."""
    migrations = sorted(MigrationRecorder(connection).applied_migrations())
    if not migrations:
        raise BackupError("There is no site to back up. Check AERIO_DATA_DIR and DATABASE_URL.")
    models = models_at(migrations)
    copied = _copy_files(archive, sorted(_named_files(models)))
    with _snapshot():
        if MigrationRecorder(connection).applied_migrations().keys() != set(migrations):
            raise BackupError("The database is being migrated. Try again afterwards.")
        made_at = timezone.now()
        rows = {model._meta.label_lower: _write_table(archive, model) for model in models}
        named = _named_files(models)
    copied |= _copy_files(archive, (name for name in _stored_files("") if name not in copied))
    check = make_password(settings.KEYS_SECRET, hasher=PBKDF2PasswordHasher())
    manifest = Manifest(FORMAT, made_at.isoformat(), migrations, rows, len(copied), check)
    archive.writestr(MANIFEST, msgspec.json.format(msgspec.json.encode(manifest)))
    absent = named - copied
    return manifest, absent and absent & _named_files(models)  # One that a user has just deleted is no loss.


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every table as it was at one moment, without holding up a writer."""
    database: Any = connection
    database.ensure_connection()
    mode, database.transaction_mode = getattr(database, "transaction_mode", None), "DEFERRED"
    try:
        with transaction.atomic():
            if database.vendor == "postgresql":
                database.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    finally:
        database.transaction_mode = mode


def _write_table(archive: ZipFile, model: Any) -> int:
    count = 0
    with archive.open(table_name(model), "w", force_zip64=True) as table:
        for row in model._base_manager.order_by("pk").values().iterator(chunk_size=200):
            table.write(msgspec.json.encode(row) + b"\n")
            count += 1
    return count


def _named_files(models: list[Any]) -> set[str]:
    return {
        name
        for model in models
        for column in _FILE_COLUMNS.get(model._meta.label_lower, ())
        for name in model._base_manager.exclude(**{column: ""}).values_list(column, flat=True)
    }


def _copy_files(archive: ZipFile, names: Iterable[str]) -> set[str]:
    with storage_errors():
        return {name for name in names if _write_file(archive, name)}


def _stored_files(folder: str) -> Iterator[str]:
    try:
        folders, files = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (folder + name for name in sorted(files))
    for name in sorted(folders):
        yield from _stored_files(f"{folder}{name}/")


def _write_file(archive: ZipFile, name: str) -> bool:
    try:
        source = default_storage.open(name)
    except FileNotFoundError:  # Erased just now, or lost.
        return False
    with source, archive.open(FILES + name, "w", force_zip64=True) as target:
        shutil.copyfileobj(source, target)
    return True


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
