"""What an app's `jobs.py` declares: kinds of job, and chores for the scheduler."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from apps.web.language import Words

RunT = TypeVar("RunT")
"""`running.Run`, which stands above this module."""

Queue = Literal["documents", "calculations"]
QUEUES: tuple[Queue, ...] = ("documents", "calculations")


@dataclass(frozen=True)
class JobKind(Generic[RunT]):
    name: str
    label: Words
    queue: Queue
    work: Callable[[RunT], None]
    cancellable: bool


KINDS: dict[str, JobKind] = {}
CHORES: dict[Callable[[], None], float] = {}


def job_kind(
    name: str, label: Words, queue: Queue, cancellable: bool = True
) -> Callable[[Callable[[RunT], None]], JobKind[RunT]]:
    def register(work: Callable[[RunT], None]) -> JobKind[RunT]:
        KINDS[name] = JobKind(name, label, queue, work, cancellable)
        return KINDS[name]

    return register


def chore(every_seconds: float) -> Callable[[Callable[[], None]], Callable[[], None]]:
    """The scheduler calls it at start and then at this interval. Running it twice must do no harm."""

    def register(work: Callable[[], None]) -> Callable[[], None]:
        CHORES[work] = every_seconds
        return work

    return register
