from collections.abc import Callable
from datetime import datetime
from itertools import islice
from typing import Any
from zipfile import ZipFile

import msgspec
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from apps.accounts.models import Organisation, User
from apps.web.storage import fetch

from .archive import FILES, BackupError, Manifest, models_at, storage_errors, table_name
from .gaps import open_gaps


def restore(
    archive: ZipFile,
    manifest: Manifest,
    keys_secret: str,
    keep_secret: Callable[[], None] = lambda: None,
    nothing_lost: bool = False,
) -> None:
    """Into an empty site, on either database. The rows arrive last and all together, so a failure can be retried.

    `keep_secret` is called just before they commit, so that no site is ever left with keys that it cannot open.
    `nothing_lost` is the operator's word that the old site did nothing after this backup.
    """
    if not PBKDF2PasswordHasher().verify(keys_secret, manifest.secret_check):
        raise BackupError("That is not the secret of this backup's keys. Nothing was restored.")
    models = models_at(manifest.migrations)
    _prepare_schema(manifest.migrations)
    with storage_errors():
        for member in archive.infolist():
            if member.filename.startswith(FILES) and not member.is_dir():
                _put_file(member.filename.removeprefix(FILES), archive.read(member))
    with transaction.atomic(), connection.cursor() as cursor:
        for model in models:  # Migrating may have left rows, such as permissions, that the backup has too.
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")
        for model in models:
            _load_table(archive, model)
            if model._base_manager.count() != manifest.rows[model._meta.label_lower]:
                raise BackupError(f"The backup lacks rows of {model._meta.label_lower}. Nothing was restored.")
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
        keep_secret()
    call_command("migrate", verbosity=0, skip_checks=True)
    if not nothing_lost:
        open_gaps(datetime.fromisoformat(manifest.made_at))


def _put_file(name: str, content: bytes) -> None:
    """The old site may share this storage, so a file that is there and whole is not touched."""
    if default_storage.exists(name):
        if fetch(name) == content:
            return
        default_storage.delete(name)
    default_storage.save(name, ContentFile(content))


def _prepare_schema(migrations: list[tuple[str, str]]) -> None:
    executor, tables = MigrationExecutor(connection), connection.introspection.table_names()
    in_use = any(model._meta.db_table in tables and model.objects.exists() for model in (User, Organisation))
    if in_use or not set(executor.loader.applied_migrations) <= set(migrations):
        raise BackupError("This database is in use. Restore into an empty one: set AERIO_DATA_DIR or DATABASE_URL.")
    # Naming a migration that is applied already would undo the later ones of its app, so only each app's last is named.
    graph = executor.loader.graph
    earlier = {parent.key for key in migrations for parent in graph.node_map[key].parents if parent.key[0] == key[0]}
    executor.migrate([key for key in migrations if key not in earlier])


def _load_table(archive: ZipFile, model: Any) -> None:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    for field in fields.values():
        field.auto_now = field.auto_now_add = False
    if table_name(model) not in archive.namelist():
        raise BackupError(f"The backup lacks {table_name(model)}. Nothing was restored.")
    with archive.open(table_name(model)) as table:
        rows = map(msgspec.json.decode, table)
        instances = (model(**{name: fields[name].to_python(value) for name, value in row.items()}) for row in rows)
        while batch := list(islice(instances, 200)):
            model._base_manager.bulk_create(batch)
