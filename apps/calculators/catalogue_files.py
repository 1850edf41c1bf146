"""A valve catalogue as a workbook or a CSV file."""

import re
from collections.abc import Sequence
from typing import Annotated

import msgspec

from apps.engine.inputs import Fault, described, did_you_mean, write_number
from apps.engine.inputs.faults import excerpt
from apps.engine.inputs.reader import CHOOSE_FROM, UNKNOWN_CHOICE
from apps.engine.text import Language, Text, fold
from apps.engine.valves.catalogue import MOST_VALVES, MediumName, Valve
from apps.engine.valves.medium import PHASES
from apps.sheets import DecimalMark, Dialogue, Sheet, columns_of, read_records, write_workbook
from apps.sheets.cells import LIST_SEPARATOR
from apps.sheets.sheet import Value

_MEDIA: dict[MediumName, tuple[str, ...]] = {
    "steam": ("steam", "ατμός"),
    "gas": ("gas", "gases", "air", "αέριο", "αέρια", "αέρας"),
    "liquid": ("liquid", "liquids", "water", "υγρό", "υγρά", "νερό"),
}
_MEDIUM_OF_WORD = {fold(word): medium for medium, words in _MEDIA.items() for word in words}
_ALIASES = {
    "maker": ["manufacturer", "brand", "εταιρεία"],
    "model": ["type", "τύπος"],
    "size": ["DN", "διάσταση"],
    "bore_mm": ["orifice diameter", "διάμετρος"],
    "area_mm2": ["area", "area mm2", "orifice area", "διατομή"],
    "kd_steam": ["Kdr steam", "Kdr ατμού"],
    "kd_gas": ["Kdr gas", "Kdr αερίου", "alpha"],
    "kd_liquid": ["Kdr liquid", "Kdr υγρού", "Kd water", "Kd νερού", "alpha_liquid"],
    "media": ["medium", "ρευστό", "μέσο"],
    "min_set_barg": ["lowest setting", "min pressure", "ελάχιστη ρύθμιση", "ελάχιστη πίεση"],
    "max_set_barg": ["highest setting", "max pressure", "μέγιστη ρύθμιση", "μέγιστη πίεση"],
}
_HOW_TO_FILL_IN = (
    Text("One valve in each row: its model, its bore or its flow area, and one discharge coefficient at least."),
    Text("Give the derated coefficients (Kdr). Leave empty whatever the maker does not state."),
)


_Words = Annotated[str, described(Text("Media"), help=Text("steam, gas, liquid"), max_length=100)]


class _Row(Valve, frozen=True, kw_only=True):
    """People list the media in their own words."""

    media: _Words = ""  # type: ignore[assignment]


def read_catalogue(
    content: bytes, decimal_mark: DecimalMark | None = None, dialogue: Dialogue | None = None
) -> tuple[list[Valve], tuple[Text, ...]]:
    """The valves, and notes on what was left unread. One bad row refuses the file, with every fault in it."""
    table = read_records(
        _Row, content, decimal_mark=decimal_mark, aliases=_ALIASES, most_rows=MOST_VALVES, dialogue=dialogue
    )
    valves, faults = [], []
    for index, row in enumerate(table.records):
        words = [word for word in re.split(r"[\s,;/|+&]+", fold(row.media)) if word not in ("", "and", "και")]
        faults += [_unknown_medium(word, index) for word in words if word not in _MEDIUM_OF_WORD]
        faults += row.faults((index,))
        media = tuple(dict.fromkeys(_MEDIUM_OF_WORD[word] for word in words if word in _MEDIUM_OF_WORD))
        valves.append(msgspec.convert(msgspec.structs.asdict(row) | {"media": media}, Valve))
    if faults:
        raise table.locate(faults[:1000])
    return valves, table.notes


def write_catalogue(valves: Sequence[Valve], language: Language) -> bytes:
    """With no valves, it is the workbook to fill in."""
    columns = columns_of(_Row)
    rows = [[_cell(getattr(valve, column.key), language) for column in columns] for valve in valves]
    sheet = Sheet(Text("Valves"), columns, rows, notes=_HOW_TO_FILL_IN, to_fill_in=not valves)
    return write_workbook([sheet], language)


def _unknown_medium(word: str, index: int) -> Fault:
    hint = did_you_mean(word, (word for words in _MEDIA.values() for word in words))
    hint = hint if hint.en else CHOOSE_FROM.format(choices=Text.join([PHASES[medium] for medium in _MEDIA]))
    return Fault("unknown-choice", (index, "media"), UNKNOWN_CHOICE.format(value=excerpt(word), hint=hint))


def _cell(value: Value | tuple[str, ...] | tuple[float, ...], language: Language) -> Value:
    if not isinstance(value, tuple):
        return value
    parts = (PHASES[part][language] if isinstance(part, str) else write_number(part, language) for part in value)
    return LIST_SEPARATOR.join(parts)
