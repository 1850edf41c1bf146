"""The lines that Sheet 1 has under a segment for a device or a regulator."""

import re

from apps.engine.inputs.faults import excerpt
from apps.engine.standard_sheets import AFTER_REGULATOR, REGULATOR
from apps.engine.study.equipment import WITH_LOSS
from apps.engine.text import LANGUAGES, Text

from ..cells import as_shown
from ..columns import Column, plain
from ..grid import Cell
from ..tables import Line, Tables
from .layout import DEVICE_COLUMNS, DEVICE_SEGMENT, KIND, NETWORK, REGULATOR_COLUMNS, SIZE, TO
from .sheet_one import COMPARED, NOMINAL, OWN_DROP, OWN_FITTINGS, PASSED_OVER, SUM_ZETA

NO_RATING = Text("{place}: “{name}” was read as a device. Its loss counts once you give its Kv or its maker's point.")

_BY_KEY = {column.key: column for column in (*DEVICE_COLUMNS, *REGULATOR_COLUMNS)}
_DEVICE, _NAME, _KV = (_BY_KEY[f"device.{field}"] for field in ("kind", "name", "kv"))
_NODE, _OUTLET = _BY_KEY["regulator.node"], _BY_KEY["regulator.outlet_mbar"]
_REGULATORS = {plain(word) for word in (REGULATOR.en, REGULATOR.el, "ρυθμιστής πίεσης", "μειωτής", "μειωτής πίεσης")}
_ON_ITS_LINE = {NETWORK, KIND, SIZE, NOMINAL, *COMPARED, *PASSED_OVER} - {SUM_ZETA}
_RATING = re.compile(r"^(?:kvs?|→|->)\s*[:=]?\s*", re.IGNORECASE)


def take_equipment(tables: Tables, segment: Line, line: Line) -> bool:
    """Rewrites such a line in a study's own columns. False for any other line."""
    own = {column: cell for column, cell in line.cells.items() if column not in line.merged}
    if KIND not in own or not own.keys() <= _ON_ITS_LINE:
        return False
    words, rating = as_shown(own[KIND]), as_shown(own.get(SIZE) or own.get(NOMINAL, ""))
    figure = _RATING.sub("", rating) if _RATING.match(rating) else ""
    kind = _DEVICE.choice_for(words)
    has_loss = any(tables.figure(line, column) for column in (OWN_FITTINGS, OWN_DROP) if column in own)
    cells: dict[Column, Cell]
    if plain(words) in _REGULATORS:
        cells = {_NODE: segment.cells[TO]} | ({_OUTLET: figure or rating} if rating else {})
    elif kind in _DEVICE.choices or (has_loss and KIND.choice_for(words) not in KIND.choices):
        # Only some kinds ask for their loss, and one that the sheet states must not be forgotten.
        named = kind not in _DEVICE.choices or (has_loss and not figure and kind not in WITH_LOSS)
        cells = {DEVICE_SEGMENT: segment.cells[TO], _DEVICE: "other" if named else kind}
        cells |= ({_NAME: words} if named else {}) | ({_KV: figure} if figure else {})
        if not figure and cells[_DEVICE] in WITH_LOSS:
            tables.notes.append(NO_RATING.format(place=line.place().words, name=excerpt(words)))
    else:
        return False
    line.cells.clear()
    line.cells.update(cells | ({NETWORK: segment.cells[NETWORK]} if NETWORK in segment.cells else {}))
    return True


def zone_headings(tables: Tables) -> set[str]:
    """What Aerio prints above the table for each regulator that was read in it."""
    read = ((line, tables.figure(line, _OUTLET)) for line in tables.lines if _NODE in line.cells)
    texts = [AFTER_REGULATOR.format(node=as_shown(line.cells[_NODE]), supply=mbar) for line, mbar in read if mbar]
    return {text[language] for text in texts for language in LANGUAGES}
