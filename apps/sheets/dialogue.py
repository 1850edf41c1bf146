"""What an import asks instead of guessing, and the answers that it was given."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from apps.engine.inputs import refusal
from apps.engine.inputs.faults import excerpt
from apps.engine.text import Language, Text, lookalike

from .grid import Row
from .places import CellFault, Place

MAX_ANSWERS = 500
READ, SKIP = "read", "skip"
READ_OR_SKIP = {READ: Text("Read it"), SKIP: Text("Leave it out")}
LASTING = ("column:", "word:", "pipe", "dn:")
"""The answers that say how a firm writes its sheets. The others are about one file."""

NOT_AN_ANSWER = Text("“{value}” is not an answer. Write it as KEY=VALUE.")
TOO_MANY_ANSWERS = Text("Give at most {limit} answers.")
NOT_ASKED = Text("The answer “{key}” was not needed.")
AS_KEPT = Text("“{key}” was taken as “{answer}”, from the answers that your firm keeps.")


@dataclass(frozen=True, slots=True)
class Question(CellFault):
    """A fault that an answer settles."""

    key: str = ""
    choices: tuple[tuple[str, Text], ...] = ()
    answer: str | None = None

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        choices = [{"value": value, "label": label[language]} for value, label in self.choices]
        return CellFault.to_dict(self, language) | {"question": {"key": self.key, "choices": choices}}


@dataclass(frozen=True)
class Heading:
    """A column of the user's sheet, and what it was taken for."""

    words: str
    key: str
    """Of the answer that changes it."""
    meaning: str
    """A column's key, SKIP, or blank while it is not known."""


@dataclass(frozen=True)
class SheetSeen:
    name: str
    headings: dict[int, Heading]
    """Of the columns that hold values, by position."""
    rows: list[Row]


@dataclass
class Dialogue:
    """One reading of a file. It outlives a refusal, so that a page can show the sheet with its questions."""

    answers: Mapping[str, str] = field(default_factory=dict)
    kept: Mapping[str, str] = field(default_factory=dict)
    """The firm's standing answers. The others come first."""
    questions: dict[str, Question] = field(default_factory=dict)
    """All that were asked, answered or not."""
    sheets: list[SheetSeen] = field(default_factory=list)
    meanings: dict[str, Text] = field(default_factory=dict)
    """What a column can be taken for."""
    used: dict[str, tuple[str, Text]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if len(self.answers) > MAX_ANSWERS:
            raise refusal("too-many", TOO_MANY_ANSWERS.format(limit=MAX_ANSWERS), "answers")
        self._given = {lookalike(key): value for key, value in self.answers.items()}
        self._known = {lookalike(key): value for key, value in self.kept.items()} | self._given

    def answer(self, key: str, choices: Mapping[str, Text]) -> str | None:
        given = self._known.get(lookalike(key)) if self._known else None
        if given is None or given not in choices:
            return None
        self.used[key] = given, choices[given]
        return given

    def ask(self, key: str, code: str, cause: Text, choices: Mapping[str, Text], place: Place) -> Question:
        if key not in self.questions:
            where = place.words, place.sheet, place.row, place.letter
            answer = self.answer(key, choices)
            self.questions[key] = Question(code, (), cause, *where, None, key, tuple(choices.items()), answer)
        return self.questions[key]

    @property
    def lasting(self) -> dict[str, str]:
        return {key: answer for key, (answer, _) in self.used.items() if key.startswith(LASTING)}

    @property
    def notes(self) -> list[Text]:
        used = set(map(lookalike, self.used))
        kept = ((key, label) for key, (_, label) in self.used.items() if lookalike(key) not in self._given)
        return [
            *(AS_KEPT.format(key=excerpt(key), answer=label) for key, label in kept),
            *(NOT_ASKED.format(key=excerpt(key)) for key in self.answers if lookalike(key) not in used),
        ]


def parse_answers(written: Iterable[str]) -> dict[str, str]:
    """From KEY=VALUE, as the commands and the API take them."""
    answers = {}
    for each in written:
        key, _, value = each.rpartition("=")
        if not (key.strip() and value.strip()):
            raise refusal("answer", NOT_AN_ANSWER.format(value=excerpt(each)))
        answers[key.strip()] = value.strip()
    return answers
