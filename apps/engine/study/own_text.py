"""The designer's own words in the technical description. No check reads them."""

from typing import Annotated, Literal

from apps.engine.inputs import Record, described
from apps.engine.text import Text

SectionName = Literal[
    "scope", "supply", "meters", "pipes", "routing", "appliances", "air", "flues", "tests", "fire", "upkeep", "works"
]
SECTIONS: dict[str, Text] = {
    "scope": Text("Scope"),
    "supply": Text("Gas supply", context="description"),
    "meters": Text("Meters"),
    "pipes": Text("Pipes, joints and valves"),
    "routing": Text("Routing and supports"),
    "appliances": Text("Appliances"),
    "air": Text("Rooms and combustion air"),
    "flues": Text("Flues"),
    "tests": Text("Tests"),
    "fire": Text("Fire protection"),
    "upkeep": Text("Maintenance"),
    "works": Text("Carrying out the work"),
}
MODES = {"add": Text("After the standard text"), "replace": Text("In place of the standard text")}
MAX_LENGTH = 4000


class OwnText(Record, frozen=True):
    section: Annotated[SectionName, described(Text("Section of the description"), choices=SECTIONS)]
    text: Annotated[str, described(Text("Your text"), min_length=1, max_length=MAX_LENGTH)]
    mode: Annotated[Literal["add", "replace"], described(Text("Where it goes"), choices=MODES)] = "add"


OwnTexts = Annotated[tuple[OwnText, ...], described(Text("The designer's own text"), max_length=len(SECTIONS))]
