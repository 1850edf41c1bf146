"""When a file is large enough for a worker to read or write it."""

from contextlib import suppress
from typing import Any
from uuid import UUID
from zipfile import BadZipFile, ZipFile

from apps.accounts.models import Role
from apps.projects.drafts import require_writer
from apps.projects.views import find_project

LARGE_SEGMENTS = 1000
LARGE_BYTES = 500_000


def is_large_project(request: Any, project_id: UUID, **others: Any) -> bool:
    return _segments(request, project_id) > LARGE_SEGMENTS


def is_huge_project(request: Any, project_id: UUID) -> bool:
    """For a page, which costs a tenth of what a file does."""
    return _segments(request, project_id) > 10 * LARGE_SEGMENTS


def _segments(request: Any, project_id: UUID) -> int:
    networks = find_project(request.user, project_id).draft.document["networks"]
    return sum(len(network["segments"]) for network in networks)


def is_large_file(request: Any) -> bool:
    """A workbook counts as what it unpacks to."""
    if (file := request.FILES.get("file")) is None:
        return False
    size = file.size
    if size <= LARGE_BYTES:
        with suppress(BadZipFile, ValueError, NotImplementedError), ZipFile(file) as archive:
            size = sum(part.file_size for part in archive.infolist())
        file.seek(0)
    return bool(size > LARGE_BYTES)


def is_large_import(request: Any, project_id: UUID | None = None) -> bool:
    if project_id:
        require_writer(request.user, find_project(request.user, project_id))
    else:
        request.user.require_role(Role.ENGINEER, Role.INSTALLER)
    return is_large_file(request)
