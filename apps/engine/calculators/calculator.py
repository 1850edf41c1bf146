import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, is_dataclass, replace
from typing import Any, Generic, TypeVar

import numpy as np

from apps.engine.inputs import InputError, Record, read, refusal
from apps.engine.text import Text

from .conditions import keep_what_applies
from .outcome import Outcome

Given = TypeVar("Given", bound=Record)

NO_FINITE_RESULT = Text(
    "These values lie so far outside the method's range that it gives no finite result. Check their units."
)


@dataclass(frozen=True)
class Example:
    title: Text
    document: Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class Calculator(Generic[Given]):
    """The index groups calculators by `subject`, and lists them by `order`."""

    name: str
    title: Text
    summary: Text
    subject: Text
    order: int
    inputs: type[Given]
    solve: Callable[[Given], Outcome]
    examples: tuple[Example, ...]
    sources: tuple[Text, ...] = ()

    def read(self, document: Any) -> Given:
        return keep_what_applies(read(self.inputs, document))[0]

    def run(self, document: Any) -> Outcome:
        """From JSON-like data to an outcome in which every number is finite, or InputError."""
        given, unused = keep_what_applies(read(self.inputs, document))
        with refusing_overflow():
            outcome = finite(self.solve(given))
        return replace(outcome, remarks=(*unused, *outcome.remarks))


@contextmanager
def refusing_overflow() -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError:
        raise
    except (ArithmeticError, ValueError) as error:
        raise refusal("no-finite-result", NO_FINITE_RESULT) from error


def finite(outcome: Outcome) -> Outcome:
    if not _is_finite(outcome):
        raise refusal("no-finite-result", NO_FINITE_RESULT)
    return outcome


def _is_finite(part: Any) -> bool:
    if isinstance(part, float):
        return math.isfinite(part)
    if isinstance(part, str | Text):
        return True
    if isinstance(part, tuple | list):
        return all(map(_is_finite, part))
    if is_dataclass(part):
        return all(map(_is_finite, vars(part).values()))
    return not isinstance(part, complex)
