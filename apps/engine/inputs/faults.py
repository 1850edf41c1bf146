from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

from apps.engine.text import Language, Text

Path = tuple[str | int, ...]
"""Keys and list positions from the top of a document, such as ("networks", 0, "segments", 2, "length_m")."""

MOST_FAULTS = 1000
MORE_FAULTS = Text("The list stops at {limit} faults; there may be more.")


@dataclass(frozen=True, slots=True)
class Fault:
    """One reason why input was refused. `cause` suits the side of a field; `message` names the place too."""

    code: str
    path: Path
    cause: Text
    place: Text | None = None

    def message(self, language: Language = "en") -> str:
        place = self.place[language] if self.place else write_path(self.path)
        return f"{place}: {self.cause[language]}" if place else self.cause[language]

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return {
            "code": self.code,
            "path": list(self.path),
            "cause": self.cause[language],
            "message": self.message(language),
        }


class InputError(ValueError):
    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(fault.message() for fault in self.faults)


def refusal(code: str, cause: Text, *path: str | int) -> InputError:
    """An error with a single fault, ready to raise."""
    return InputError([Fault(code, path, cause)])


def at_most(faults: Iterable[Fault]) -> list[Fault]:
    """A wholly wrong file is refused at once, and the last fault says that the list was cut."""
    first = list(islice(faults, MOST_FAULTS))
    cut = Fault("more-faults", (), MORE_FAULTS.format(limit=MOST_FAULTS))
    return [*first, cut] if len(first) == MOST_FAULTS else first


def write_path(path: Path) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).removeprefix(".")


def excerpt(value: object) -> str:
    """A value as a message may quote it: short, on one line, and safe to print."""
    written = "".join(letter if letter.isprintable() else "\ufffd" for letter in str(value)[:61])
    return written if len(written) <= 60 else written[:60] + "…"
