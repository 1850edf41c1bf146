"""What stands above, under or beside a study's tables. A setting is read; what might be one is asked about."""

import re
from collections.abc import Iterator
from functools import cache

from apps.engine.inputs.faults import excerpt
from apps.engine.text import Text, fold

from ..cells import as_shown, is_figure
from ..columns import Column, heading_index, plain
from ..dialogue import READ, READ_OR_SKIP, SKIP
from ..grid import Cell, Row
from ..headings import is_unit
from ..places import Place
from ..tables import Line, Tables, row_key
from . import layout
from .equipment import zone_headings
from .layout import FIELD, FROM, NETWORK, PIPE, SUPPLY, TO, VALUE
from .sheet_one import SEGMENT

MAY_MATTER = Text("“{words}” stands outside the table, and may change the result. What is it?")
ON_OTHER_SHEET = Text("“{words}” stands on a sheet with no table. Does it hold for this study?")
SETTING_READ = Text("{place} was read as “{name}”: {value}.")

_MAX_ROWS = 500
_LABELLED = re.compile(r"([^:=]{1,80})[:=](.+)", re.DOTALL)
_MATTERS = re.compile(r"πιεσ|pressure|\d\s*(m?bar|kpa)\b|ταυτοχρον|simultan|πυκνοτ|density|τραχυτ|roughness|ιξωδ")
_MBAR = re.compile(r"(?<![\d.,])(\d{1,9}(?:[.,]\d{1,9})?)\s*mbar")
# The rule set decides these, whatever a sheet says.
_LIMITS = re.compile(r"(μεγιστη )?επιτρεπομενη|μεγιστη ταχυτητα|allowed drop|greatest velocity|οριο|limit")
_PRESSURE = re.compile(r"(?<!πτωση )(?<!πτωσησ )πιεσ|pressure(?! drop)")
# Another gas, another unit, a margin, a bare symbol for the pressure, or a number of like flats.
_CHANGES_ALL = re.compile(
    r"υγραερι|προπαν|βουταν|\blpg\b|propane|butane|προσαυξησ|^p\w{0,4}\s*[:=]\s*\d|(ομοι|identical).*\d"
    r"|\b(σε|in) \(?(cm|ft|feet|εκ|εκατοστα|kcal/h|btu/h|kg/h|l/h|l/min)\b"
)


def set_remarks_aside(tables: Tables) -> None:
    """A row under the table with a few words in its first cell, and nothing of a segment."""
    ends = {line.sheet: line.number for line in tables.lines if len(line.cells) > 1}
    for line in tables.lines:
        if len(line.cells) > 2:
            continue
        column, cell = next(iter(line.cells.items()))
        # Between segments, two words may head another network. At the foot they are a date or a signature.
        least = 2 if line.number > ends.get(line.sheet, line.number) else 3
        alone = len(line.cells) == 1 and column in (FROM, SEGMENT) and len(as_shown(cell).split()) >= least
        if (alone and column not in line.merged) or (column in (FROM, SEGMENT) and _setting_of(as_shown(cell))):
            cells = {line.positions[each]: value for each, value in line.cells.items()}
            tables.outside.append((line.sheet, Row(line.number, cells)))
            line.cells.clear()
    tables.lines[:] = [line for line in tables.lines if line.cells]


def name_networks(tables: Tables) -> None:
    """Each Sheet 1 is a network of its own, named by a line above it or else by its worksheet."""
    sheets = {head.sheet for head in tables.headings if SEGMENT in head.positions and NETWORK not in head.positions}
    known = {as_shown(line.cells[NETWORK]) for line in tables.lines if NETWORK in line.cells}
    names: dict[str, str] = {sheet: sheet for sheet in sheets} if len(sheets) > 1 else {}
    for sheet, row in list(tables.outside):
        if sheet in sheets and len(row.cells) == 1 and (words := as_shown(*row.cells.values())) in known:
            names[sheet] = words
            tables.outside.remove((sheet, row))
    for line in tables.lines if names else ():
        if line.sheet in names:
            line.cells[NETWORK] = names[line.sheet]


def read_settings(tables: Tables) -> dict[str, Line]:
    """Adds a line for each setting. Gives, by sheet, the one that names the pipe."""
    pipes, seen, repeated = {}, 0, zone_headings(tables)
    for sheet, row in tables.outside:
        if repeated.issuperset(map(as_shown, row.cells.values())):
            continue
        # Of a sheet that is listed as not read, only the top is searched.
        if sheet in tables.skipped_sheets and (seen := seen + 1) > _MAX_ROWS:
            continue
        for column, position, cell in _settings(tables, sheet, row):
            place = Place(sheet, row.number)
            tables.notes.append(
                SETTING_READ.format(place=place.words, name=column.label, value=excerpt(as_shown(cell)))
            )
            if column is PIPE:
                pipes["" if sheet in tables.skipped_sheets else sheet] = Line(
                    sheet, row.number, {PIPE: cell}, {PIPE: position}
                )
            elif column in layout.NETWORK_COLUMNS:
                for named in _networks(tables, sheet):
                    tables.lines.append(Line(sheet, row.number, named | {column: cell}, {column: position}))
            else:
                tables.lines.append(Line(sheet, row.number, {FIELD: column.key, VALUE: cell}, {VALUE: position}))
    tables.outside.clear()
    return pipes


def _settings(tables: Tables, sheet: str, row: Row) -> list[tuple[Column, int, Cell]]:
    found, rest = [], dict(list(row.cells.items())[:50])
    for column, position, cell, taken in list(_labelled(rest)):
        found.append((column, position, cell))
        rest = {at: each for at, each in rest.items() if at not in taken}
    place = Place(sheet, row.number)
    if sheet in tables.skipped_sheets:
        cause = ON_OTHER_SHEET.format(words=excerpt(" ".join(map(as_shown, row.cells.values()))))
        return found if found and tables.ask(row_key(place), "setting", cause, READ_OR_SKIP, place) == READ else []
    if rest and _may_matter(rest):
        words = " ".join(map(as_shown, rest.values()))[:1000]
        pressures = _MBAR.findall(_past_limit(fold(words)))
        choices = {SUPPLY.key: SUPPLY.label} if len(pressures) == 1 else {}
        cause, choices = MAY_MATTER.format(words=excerpt(words)), choices | {SKIP: READ_OR_SKIP[SKIP]}
        if tables.ask(row_key(place), "setting", cause, choices, place) == SUPPLY.key:
            return [*found, (SUPPLY, min(rest), pressures[0])]
    if rest:
        tables.leave_out(sheet, row.number, rest.values())
    return found


def _labelled(cells: dict[int, Cell]) -> Iterator[tuple[Column, int, Cell, list[int]]]:
    """`Label: value` in one cell, or the value in the next; a unit may follow in a cell of its own."""
    positions = sorted(cells)
    for at, position in enumerate(positions):
        words, after = as_shown(cells[position]), positions[at + 1 : at + 3]
        if (column := _setting_of(words)) and after and not _setting_of(as_shown(cells[after[0]])):
            if len(after) > 1 and is_unit(as_shown(cells[after[1]])):
                yield column, after[0], " ".join(as_shown(cells[each]) for each in after), [position, *after]
            else:
                yield column, after[0], cells[after[0]], [position, after[0]]
        elif (parts := _LABELLED.fullmatch(words)) and (column := _setting_of(parts[1])):
            yield column, position, parts[2].strip(), [position]


def _past_limit(words: str) -> str:
    """A row that begins with a limit may go on to the supply pressure."""
    if not _LIMITS.match(words):
        return words
    return words[found.start() :] if (found := _PRESSURE.search(words)) else ""


def _may_matter(cells: dict[int, Cell]) -> bool:
    if not (words := _past_limit(fold(" ".join(map(as_shown, cells.values()))[:1000]))):
        return False
    if _CHANGES_ALL.search(words):
        return True
    named = [column for cell in cells.values() if (column := _every_label().get(plain(as_shown(cell))))]
    if any(_setting_of(as_shown(cell)) for cell in cells.values()):
        return True
    has_figure = any(map(is_figure, cells.values()))
    return (has_figure and any(each.kind == "number" for each in named)) or bool(
        _MATTERS.search(words) and (has_figure or re.search(r"[:=]|\d\s*(m?bar|kpa)", words))
    )


def _networks(tables: Tables, sheet: str) -> list[dict[Column, Cell]]:
    """Those of the table under a setting, or else all."""
    segments = [line for line in tables.lines if TO in line.cells]
    lines = [line for line in segments if line.sheet == sheet] or segments
    return [
        {} if name is None else {NETWORK: name} for name in dict.fromkeys(each.cells.get(NETWORK) for each in lines)
    ]


def _setting_of(words: str) -> Column | None:
    return _setting_labels().get(plain(words))


@cache
def _setting_labels() -> dict[str, Column]:
    of_network = (each for each in layout.NETWORK_COLUMNS if each.key in ("supply_mbar", "budget", "copies"))
    of_study = (each for each in layout.STUDY_FIELDS if each.key.startswith(("simultaneity", "gas.de", "gas.vi")))
    return heading_index((PIPE, layout.METER, *of_network, *of_study))


@cache
def _every_label() -> dict[str, Column]:
    return heading_index(layout.STUDY_FIELDS) | heading_index(layout.ALL_COLUMNS)
