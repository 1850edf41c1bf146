"""What a cell offers. An option's `cells` fill its whole row."""

from typing import Any

from apps.accounts.models import User
from apps.editor.edits.cells import NO, YES, fields_of
from apps.editor.edits.in_use import current_catalogue
from apps.editor.edits.segments import AUTO
from apps.editor.edits.starters import TYPICAL
from apps.editor.models import ListedAppliance, ListedDevice, ListedRegulator
from apps.engine.catalogue import COMMERCIAL, FLUE_TYPES
from apps.engine.catalogue.kinds import TYPICAL_COMMERCIAL
from apps.engine.text import Language, format_number
from apps.sheets.columns import Column

from .rows import cells_of

Option = dict[str, Any]

_COMMON_FLUE_TYPES = ("A1", "B11", "B11BS", "B23", "C12", "C12x", "C13", "C13x", "C32", "C32x", "C33", "C33x")
_DETAILS = {
    "power_kw": "{} kW",
    "flow_m3h": "{} m³/h",
    "kv": "Kv {}",
    "outlet_mbar": "{} mbar",
    "max_flow_m3h": "≤ {} m³/h",
}


def options_for(user: User, language: Language) -> dict[str, list[Option]]:
    catalogue, segments, yes = current_catalogue(), fields_of("segments"), [{"text": YES[language]}]
    listed = [each.figures() for each in ListedAppliance.objects.visible_to(user) if each.kind in catalogue.kinds]
    typical = [_filling("appliances", "kind", {"name": "", **each}, language) for each in TYPICAL]
    catering = [
        {"kind": COMMERCIAL, "name": name[language], "power_kw": power, "flow_m3h": None, "flue_type": "A1"}
        for name, power in TYPICAL_COMMERCIAL.items()
    ]
    sizes = {
        f"size:{pipe}": [
            {"text": size.name, "detail": f'{size.inches}"' if size.inches else f"DN{size.nominal}"}
            for size in of.values()
        ]
        + ([{"text": AUTO[language]}] if of else [])
        for pipe, of in catalogue.sizes.items()
    }
    return sizes | {
        **{field: _choices(segments[field], language) for field in ("pipe", "laying", "location", "joints")},
        "vent": _choices(fields_of("regulators")["vent"], language),
        "safety_shut_off": [*yes, {"text": NO[language]}],
        "devices:kind": [
            *(_model("devices", "kind", each.figures(), language) for each in ListedDevice.objects.visible_to(user)),
            *_choices(fields_of("devices")["kind"], language),
        ],
        "regulators:name": [
            _model("regulators", "name", each.figures(), language) for each in ListedRegulator.objects.visible_to(user)
        ],
        "riser": yes,
        "locked": yes,
        "flue_type": [{"text": name} for name in dict.fromkeys((*_COMMON_FLUE_TYPES, *FLUE_TYPES))],
        "typical": typical,
        "kind": [
            *(_model("appliances", "kind", each, language) for each in listed),
            *typical,
            *_choices(fields_of("appliances")["kind"], language),
            *(_filling("appliances", "kind", each, language) for each in catering),
        ],
    }


def _choices(column: Column, language: Language) -> list[Option]:
    return [{"text": label[language]} for label in column.choices.values()]


def _model(table: str, field: str, row: dict[str, Any], language: Language) -> Option:
    """One of the firm's catalogue. Typing its name picks it."""
    return _filling(table, field, row, language) | {"model": row["name"]}


def _filling(table: str, field: str, row: dict[str, Any], language: Language) -> Option:
    """A figure that the model lacks is cleared, so that none stays from the model before. An outlet pressure stays."""
    cells = cells_of(table, {key: value for key, value in row.items() if value or key != "outlet_mbar"}, language)
    figures = (wording.format(format_number(row[key], language)) for key, wording in _DETAILS.items() if row.get(key))
    details = [cells["name"] if field != "name" else "", *figures, cells.get("flue_type")]
    return {"text": cells[field], "detail": " · ".join(filter(None, details)), "cells": cells}
