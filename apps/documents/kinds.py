"""What a higher app declares about its own kind of document."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar
from uuid import UUID

from apps.accounts.models import Role
from apps.web.language import Words

DocumentT = TypeVar("DocumentT")
"""The model `Document`, which imports this module to find its kind."""


@dataclass(frozen=True)
class Kind(Generic[DocumentT]):
    name: str
    title: Words
    render: Callable[[DocumentT], bytes]
    """Runs in a job. The PDF has a `signature-NAME` block for each box, and shows `check_mark(document)`."""
    revokers: tuple[Role, ...] = (Role.ADMIN,)
    drafters: tuple[Role, ...] = ()
    """Who may discard one that is not yet signed by all."""
    require_grounds: Callable[[DocumentT], None] = lambda document: None
    """Raises Refused if what the document states no longer holds. Asked before each signature."""
    doubts: Callable[[DocumentT], list[Words]] = lambda document: []
    """What speaks against one in force. Anyone may read it, so it names no consumer or place."""
    always_rendered: bool = False
    """For one that belongs to the record even if it is never issued."""
    lock: Callable[[UUID], None] = lambda project_id: None
    """Inside a transaction: waits for any other act on the project, and keeps the next one waiting."""
    survey: Callable[[Sequence[DocumentT]], list[list[Words]]] | None = None
    """The `doubts` of several documents of one project, where that is quicker than one by one."""
    for_utility: bool = True
    """Whether the utility gets it once it is issued."""

    def doubts_of_each(self, documents: Sequence[DocumentT]) -> list[list[Words]]:
        return self.survey(documents) if self.survey else [self.doubts(each) for each in documents]


KINDS: dict[str, Kind] = {}


def register(kind: Kind[DocumentT]) -> Kind[DocumentT]:
    KINDS[kind.name] = kind
    return kind
