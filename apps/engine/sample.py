import json
from copy import deepcopy
from importlib.resources import files
from typing import Any


def sample_building() -> dict[str, Any]:
    """The study of a real three-storey building from a Greek thesis: four shops and eight flats."""
    return _data("sample-building.json")


def complete_sample_building() -> dict[str, Any]:
    """The same pipes with twelve named properties and no open fact. Its note says which facts are made up."""
    made_up = _data("sample-facts.json")
    rooms = made_up["rooms"]
    study: dict[str, Any] = sample_building() | made_up["study"]
    for network, added in zip(study["networks"], made_up["networks"], strict=True):
        for appliance, placement in zip(network["appliances"], added.pop("placements"), strict=True):
            appliance["placement"] = deepcopy(made_up["placements"][placement])
        named = dict.fromkeys(appliance["placement"]["room"] for appliance in network["appliances"])
        network["rooms"] = [{"name": name, **deepcopy(rooms[name])} for name in named if name in rooms]
        for position in added.pop("sleeved"):
            network["segments"][position]["sleeves"] = 1
        network.update(added)
    return study


def _data(name: str) -> dict[str, Any]:
    document: dict[str, Any] = json.loads((files("apps.engine") / "data" / name).read_bytes())
    return document
