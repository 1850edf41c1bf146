"""The catalogue of the project that is being edited. Like the language, it holds for a whole request."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from apps.engine.catalogue import CATALOGUE, Catalogue

_IN_USE: ContextVar[Catalogue] = ContextVar("catalogue", default=CATALOGUE)

current_catalogue = _IN_USE.get


@contextmanager
def using(catalogue: Catalogue) -> Iterator[None]:
    token = _IN_USE.set(catalogue)
    try:
        yield
    finally:
        _IN_USE.reset(token)
