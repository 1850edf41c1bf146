"""Settles each segment's material and size, asking once for what the sheet does not say."""

from collections.abc import Mapping

from apps.engine.catalogue import EXISTING, Catalogue, Size
from apps.engine.inputs.faults import excerpt
from apps.engine.text import Text, fold

from ..cells import as_shown, as_text
from ..columns import Column
from ..grid import Spoilt
from ..tables import Line, Tables, column_key
from .layout import BORE, FITTING_COLUMNS, PIPE, SIZE, TO, ZETA
from .sheet_one import NOMINAL, OWN_FITTINGS, SUM_ZETA

WHICH_PIPE = Text("The material of the pipes is not given. Which is it, for all the rows that name none?")
DN_OR_OUTER = Text("Under “{name}”, {value} could be the nominal size ({nominal}) or the outer diameter ({outer}).")
DN_CHOICES = {"nominal": Text("The nominal size"), "outer": Text("The outer diameter")}
TWO_SIZES = Text("The row gives two different sizes.")
SUM_OR_FURTHER = Text("The sheet counts fittings, and also has “{name}”. Is that their sum, or a further ζ?")
ZETA_OR_DROP = Text("The sheet counts no fittings. Is “{name}” their ζ, or the drop in them?")
ZETA_CHOICES = {SUM_ZETA.key: Text("Their sum"), ZETA.key: ZETA.label}
DROP_CHOICES = {SUM_ZETA.key: Text.same("Σζ"), OWN_FITTINGS.key: Text("The drop, in mbar")}
NO_FITTINGS = Text("The sheet has no fittings and no Σζ, so the study has no local losses yet.")


def settle_pipes(tables: Tables, catalogue: Catalogue, stated: Mapping[str, Line]) -> None:
    """`stated` has, for a sheet or for all, the line above the table that names the pipe."""
    prefixes = {fold(each.prefix): code for code, each in catalogue.materials.items() if each.prefix}
    named = {sheet: _named_above(tables, line) for sheet, line in stated.items()}
    for line in tables.lines:
        if TO in line.cells and PIPE not in line.cells:
            _fill_pipe(tables, catalogue, line, prefixes, named.get(line.sheet) or named.get("") or [])
        if NOMINAL in line.cells:
            _take_nominal(tables, catalogue, line)


def _named_above(tables: Tables, line: Line) -> list[str]:
    """Aerio's own sheet lists all the materials of a network there."""
    parts = as_shown(line.cells[PIPE]).split("·")[:10]
    return [tables.read(Line(line.sheet, line.number, {PIPE: part.strip()}, line.positions), PIPE) for part in parts]


def _fill_pipe(tables: Tables, catalogue: Catalogue, line: Line, prefixes: dict[str, str], named: list[str]) -> None:
    size = as_text(line.cells.get(SIZE) or line.cells.get(NOMINAL, ""))
    if len(named) > 1:
        named = [code for code in named if size in catalogue.sizes.get(code, ())]
    prefix = next((code for word, code in prefixes.items() if fold(size[:10]).startswith(word)), None)
    if pipe := prefix or (named[0] if len(named) == 1 else None):
        line.cells[PIPE] = pipe
        return
    offered = {code: label for code, label in tables.choices_of(PIPE).items() if code != EXISTING or BORE in line.cells}
    if answer := tables.ask("pipe", "missing", WHICH_PIPE, offered, line.place(PIPE)):
        line.cells[PIPE] = answer


def _take_nominal(tables: Tables, catalogue: Catalogue, line: Line) -> None:
    """Under DN, copper "15" is 18x1 to the regulation, but 15x1 to an installer."""
    cell = line.cells.pop(NOMINAL)
    line.positions.setdefault(SIZE, line.positions[NOMINAL])
    material = catalogue.materials.get(tables.read(line, PIPE) if PIPE in line.cells else "")
    if material and not isinstance(cell, Spoilt):
        typed = as_text(cell)
        digits = fold(typed).removeprefix("dn").strip()
        nominal = next((size for size in material.sizes.values() if str(size.nominal) == digits), None)
        size = _either(tables, line, typed, nominal, material.find_size(typed))
        if size and SIZE in line.cells and material.find_size(as_text(line.cells[SIZE])) not in (size, None):
            tables.add_faults([line.place(NOMINAL).fault("conflict", TWO_SIZES)])
        cell = size.name if size else cell
    line.cells.setdefault(SIZE, cell)


def _either(tables: Tables, line: Line, typed: str, nominal: Size | None, outer: Size | None) -> Size | None:
    if not (nominal and outer) or nominal == outer or SIZE in line.cells:
        return nominal or outer
    heading = excerpt(tables.words[line.sheet, NOMINAL])
    cause = DN_OR_OUTER.format(name=heading, value=typed, nominal=nominal.name, outer=outer.name)
    answer = tables.ask(f"dn:{tables.read(line, PIPE)}", "dn-or-outer", cause, DN_CHOICES, line.place(NOMINAL))
    return outer if answer == "outer" else nominal


def settle_zeta(tables: Tables) -> None:
    """Σζ is all of a segment's fittings, so it must not be added to any that are counted."""
    for head in (each for each in tables.headings if TO in each.positions):
        counted = ZETA in head.positions or not FITTING_COLUMNS.isdisjoint(head.positions)
        if SUM_ZETA in head.positions and counted:
            _ask_once(tables, head, SUM_ZETA, SUM_OR_FURTHER, ZETA_CHOICES)
        elif OWN_FITTINGS in head.positions and not counted and SUM_ZETA not in head.positions:
            _ask_once(tables, head, OWN_FITTINGS, ZETA_OR_DROP, DROP_CHOICES)
            tables.notes.append(NO_FITTINGS)
    for line in tables.lines:
        # A row that counts nothing has only its sum to go by.
        if SUM_ZETA in line.cells and ZETA not in line.cells and FITTING_COLUMNS.isdisjoint(line.cells):
            line.cells[ZETA] = line.cells.pop(SUM_ZETA)
            line.positions.setdefault(ZETA, line.positions[SUM_ZETA])


def _ask_once(tables: Tables, head: Line, column: Column, cause: Text, choices: Mapping[str, Text]) -> None:
    words = tables.words[head.sheet, column]
    if (key := column_key(words)) not in tables.dialogue.used:
        tables.ask(key, "which-zeta", cause.format(name=excerpt(words)), choices, head.place(column))
