"""Five typical jobs. Each is a worked example that passes, and a template that says nothing about anyone's building."""

import json
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from .sample import complete_sample_building
from .text import Text

Document = dict[str, Any]


@dataclass(frozen=True)
class TypicalJob:
    title: Text
    summary: Text


TYPICAL_JOBS = {
    "flat": TypicalJob(
        Text("A flat"), Text("A steel riser, then copper; a condensing boiler on the balcony; a cooker.")
    ),
    "boiler-room": TypicalJob(
        Text("A boiler room"), Text("180 kW at 25 mbar; filter, solenoid valve and detector; vents; a chimney.")
    ),
    "restaurant": TypicalJob(Text("A restaurant"), Text("Five flueless appliances under a hood with an interlock.")),
    "hotel": TypicalJob(
        Text("A small hotel"), Text("Buried PE at 300 mbar; a regulator down to 25 mbar; a boiler room and a kitchen.")
    ),
    "building": TypicalJob(Text("A block of flats"), Text("Four shops and eight flats, each with its own meter.")),
}

# A template keeps only the design: how the pipes branch, what they are made of, and what they feed. Whatever is
# measured on site or read from a maker's sheet is left for its user, so that no made-up figure can reach a pass.
_DESIGN: dict[str, tuple[str, ...]] = {
    "study": ("format", "networks"),
    "networks": ("name", "meter_node", "supply_mbar", "copies", "segments", "appliances", "regulators", "rooms"),
    "segments": ("from", "to", "pipe", "size", "fittings", "riser", "devices"),
    "devices": ("kind",),
    "regulators": ("node", "outlet_mbar"),
    "appliances": ("node", "kind", "power_kw", "flue_type", "placement"),
    "placement": ("room",),
    "rooms": ("name", "use"),
}


def job_example(name: str) -> Document:
    """The whole study. Its note says what is made up."""
    if name == "building":
        return complete_sample_building()
    document: Document = json.loads((files("apps.engine") / "data/jobs" / f"{name}.json").read_bytes())
    return document


def job_template(name: str) -> Document:
    return _design_of(job_example(name), "study")


def _design_of(record: Document, kind: str) -> Document:
    kept = {key: record[key] for key in _DESIGN[kind] if key in record}
    for key in kept.keys() & _DESIGN.keys():
        part = kept[key]
        kept[key] = [_design_of(row, key) for row in part] if isinstance(part, list) else _design_of(part, key)
    return kept
