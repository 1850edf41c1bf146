"""The columns of a table, and how they follow from a Record's fields."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from typing import Literal, TypeVar

from msgspec import inspect as types

from apps.engine.catalogue import FITTINGS, KINDS, PIPES
from apps.engine.inputs import Description
from apps.engine.inputs.field_types import FieldType, field_type
from apps.engine.text import LANGUAGES, Language, Text, fold, lookalike

T = TypeVar("T")
Kind = Literal["text", "number", "yes-no"]

_KINDS: dict[type, Kind] = {
    types.StrType: "text",
    types.LiteralType: "text",
    types.FloatType: "number",
    types.IntType: "number",
    types.DecimalType: "number",
    types.BoolType: "yes-no",
}


@dataclass(frozen=True, eq=False)
class Column:
    key: str
    label: Text
    unit: str = ""
    kind: Kind = "text"
    decimals: int | None = None
    """How many a workbook shows. The cell keeps them all."""
    required: bool = False
    choices: Mapping[str, Text] = field(default_factory=dict)
    synonyms: Mapping[str, str] = field(default_factory=dict)
    """Further words for the choices."""
    many: bool = False
    """The cell holds a list."""
    aliases: tuple[str, ...] = ()
    help: Text | None = None
    path: tuple[str, ...] = ()
    """Where the value stands in a Record's document."""
    short_label: Text | None = None
    """Of a nested field, without the name of its parent."""
    trade_words: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For each choice. A word that several share, such as "steel", chooses none of them."""
    holds_dates: bool = False
    """Elsewhere, a date is something that the spreadsheet has spoilt."""

    @property
    def title(self) -> Text:
        return Text(self.heading("en"), self.heading("el"))

    def heading(self, language: Language) -> str:
        return f"{self.label[language]} ({self.unit})" if self.unit else self.label[language]

    def spellings(self) -> set[str]:
        """Another unit makes another heading, so centimetres are never read as metres."""
        names = [self.label.en, self.label.el, *self.aliases]
        return {self.key, *names, *(f"{name} {self.unit}" for name in names)}

    def word_for(self, choice: str, language: Language) -> str:
        """A choice's label, unless that would be read back as something else."""
        word = self.choices[choice][language] if choice in self.choices else choice
        return word if self.choice_for(word) == choice else choice

    def choice_for(self, typed: str) -> str:
        return typed if typed in self.choices else self._choice_index.get(plain(typed), typed)

    def meant_by(self, typed: str) -> list[str]:
        """The choices that these words name, or else those of whose name they begin a word."""
        sought, words = plain(typed), f" {fold(typed)}"
        return list(
            dict.fromkeys(code for word, code in self._words if plain(word) == sought)
            or dict.fromkeys(code for word, code in self._words if words in f" {fold(word)}")
        )

    @cached_property
    def _words(self) -> list[tuple[str, str]]:
        words = [(word, code) for code, label in self.choices.items() for word in (code, label.en, label.el)]
        return [*words, *self.synonyms.items(), *((w, code) for code, ws in self.trade_words.items() for w in ws)]

    @cached_property
    def _choice_index(self) -> dict[str, str]:
        own = [(word, code) for code, label in self.choices.items() for word in (code, label.en, label.el)]
        return index_of(self._words) | index_of(own)


def plain(words: str) -> str:
    """A heading or a choice without case, accents, spaces, brackets or invisible characters."""
    return _plain(words[:300])


@lru_cache(maxsize=8192)
def _plain(words: str) -> str:
    dotted = re.sub(r"(?<=\d),(?=\d)", ".", lookalike(words))
    return re.sub(r"[\s\-–_,:/()\[\]*\"'\u200b-\u200f\u2060\ufeff]|\.$", "", dotted)


def index_of(spellings: Iterable[tuple[str, T]]) -> dict[str, T]:
    """Look-up by `plain` spelling. One that could mean two things means neither."""
    meanings: dict[str, set[T]] = {}
    for spelling, meaning in spellings:
        meanings.setdefault(plain(spelling), set()).add(meaning)
    return {spelling: found.pop() for spelling, found in meanings.items() if len(found) == 1}


def heading_index(columns: Iterable[Column]) -> dict[str, Column]:
    listed = list(columns)
    loose = index_of((spelling, column) for column in listed for spelling in column.spellings())
    return loose | index_of((spelling, column) for column in listed for spelling in _own_spellings(column))


def _own_spellings(column: Column) -> list[str]:
    return [column.key, *map(column.heading, LANGUAGES)]


@cache
def columns_of(record: type) -> tuple[Column, ...]:
    """A column for each field that fits in a cell, nested records and mappings with known keys included."""
    return tuple(_columns(field_type(record), (), None, required=True))


def unwrap(kind: types.Type) -> tuple[types.Type, Description | None]:
    walked = FieldType.of(kind)
    return walked.bare, walked.extra.get("description")


def column_for(wrapped: types.Type, path: tuple[str, ...]) -> Column | None:
    """The column of a single value or of a list of them; None for anything deeper."""
    return _column(FieldType.of(wrapped), path)


def _column(kind: FieldType, path: tuple[str, ...]) -> Column | None:
    value = kind.item or kind
    if type(value.bare) not in _KINDS:
        return None
    about = kind.extra.get("description") or Description(Text.same(path[-1]))
    return Column(
        ".".join(path),
        about.label,
        about.unit,
        _KINDS[type(value.bare)],
        choices=_choices(value, about),
        many=kind.item is not None,
        help=about.help,
        path=path,
    )


def _columns(kind: FieldType, path: tuple[str, ...], parent: Text | None, *, required: bool) -> Iterator[Column]:
    description = kind.extra.get("description")
    if kind.fields:
        label = description.label if description else parent
        for each in kind.fields:
            yield from _columns(each, (*path, each.name), label, required=required and each.required)
    elif kind.entry:
        about = description or Description(Text.same(path[-1]))
        for key, label in _choices(kind.entry[0], about).items():
            if column := _column(kind.entry[1], (*path, key)):
                yield _within(about.label, replace(column, label=label, unit=column.unit or about.unit))
    elif column := _column(kind, path):
        yield _within(parent, replace(column, required=required))


def _within(parent: Text | None, column: Column) -> Column:
    if parent is None:
        return column
    # A lone letter such as L or H means something else at the head of most tables.
    short = tuple(name for name in (column.label.en, column.label.el, column.path[-1]) if len(name) > 1)
    return replace(column, label=Text.join([parent, column.label], ": "), aliases=short, short_label=column.label)


def _choices(kind: FieldType, about: Description) -> dict[str, Text]:
    if isinstance(kind.bare, types.StrType):
        # A code of the catalogue, to which a rule set can add.
        return dict(about.choices)
    codes = kind.choices({}).keys()
    catalogued = (labels for labels in (FITTINGS, PIPES, KINDS) if codes <= labels.keys())
    return kind.choices(about.choices or next(catalogued, {}))
