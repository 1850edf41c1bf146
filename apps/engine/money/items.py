"""The things that a bill of materials lists."""

from dataclasses import dataclass, field
from decimal import Decimal

from apps.engine.catalogue import CATALOGUE, Catalogue
from apps.engine.study.equipment import DEVICE_KINDS
from apps.engine.text import Language, Text, format_number

GROUPS: dict[str, Text] = {
    "pipes": Text("Pipes"),
    "fittings": Text("Fittings"),
    "valves": Text("Valves", context="money"),
    "devices": Text("Regulators and devices"),
    "fixings": Text("Supports and sleeves"),
    "flues": Text("Flues, vents and detectors"),
    "equipment": Text("Hoses and extinguishers"),
    "appliances": Text("Appliances"),
    "safety-valves": Text("Safety valves"),
}
EQUIPMENT: dict[str, Text] = {"hose": Text("Flexible hose"), "extinguisher": Text("Dry-powder extinguisher")}
SAFETY_VALVE = "safety-valve"
METRES, PIECES = Text.same("m"), Text("pcs")

DEVICES: dict[str, Text] = {"regulator": Text("Regulator"), **DEVICE_KINDS}
AIR_AND_FLUES: dict[str, Text] = {
    "flue-kit": Text("The maker's own flue"),
    "flue-connector": Text("Flue connector"),
    "chimney": Text("Chimney"),
    "condensate-drain": Text("Condensate drain"),
    "vent": Text("Vent"),
    "detector": Text("Gas detector"),
}
TAPE = {"warning-tape": Text("Warning tape")}
BY_THE_METRE = ("pipe", "warning-tape", "flue-connector", "chimney")

_UNSIZED = {
    "devices": DEVICES,
    "fixings": TAPE,
    "flues": AIR_AND_FLUES,
    "equipment": EQUIPMENT,
    "safety-valves": {SAFETY_VALVE: Text("Safety valve")},
}
_GROUP_OF = {code: group for group, labels in _UNSIZED.items() for code in labels}


def by_size(catalogue: Catalogue) -> dict[str, Text]:
    """What is bought for a material and a size of pipe."""
    return {"pipe": Text("Pipe"), **catalogue.fitting_labels, "support": Text("Support"), "sleeve": Text("Sleeve")}


BY_SIZE = by_size(CATALOGUE)


@dataclass(frozen=True, slots=True)
class Item:
    code: str
    """With a pipe, a key of `by_size`. Else a kind of appliance, or a key of one of the tables above."""
    pipe: str = ""
    size: str = ""
    detail: Text | None = None
    model: str = field(default="", compare=False)
    """Its name in the firm's catalogue. `detail` shows it."""
    catalogue: Catalogue = field(default=CATALOGUE, compare=False, repr=False)
    """Given for pipes, fittings and appliances, to which a rule set can add."""

    @property
    def group(self) -> str:
        if not self.pipe:
            return "appliances" if self.code in self.catalogue.kinds else _GROUP_OF[self.code]
        if fitting := self.catalogue.fittings.get(self.code):
            return "valves" if fitting.valve else "fittings"
        return "pipes" if self.code == "pipe" else "fixings"

    @property
    def label(self) -> Text:
        """All but the size."""
        material = self.catalogue.materials.get(self.pipe)
        if material and self.code == "pipe":
            return material.label
        name, about = self._names[self.code], material.bought_for if material else self.detail
        return Text.same("{name} ({about})").format(name=name, about=about) if about else name

    @property
    def unit(self) -> Text:
        return METRES if self.code in BY_THE_METRE and self.group in ("pipes", "fixings", "flues") else PIECES

    @property
    def order(self) -> tuple[int, int, int, int, str]:
        place = list(self._names).index(self.code)
        if not self.pipe:
            # After all that goes by pipe. Sizes here are such as DN25 or Ø100, so the longer is the larger.
            return list(GROUPS).index(self.group), 1000 + place, 0, len(self.size), self.size + self.label.en
        pipe, size = list(self.catalogue.materials).index(self.pipe), self.catalogue.sizes[self.pipe][self.size]
        return list(GROUPS).index(self.group), place, pipe, size.nominal, self.label.en

    @property
    def _names(self) -> dict[str, Text]:
        if self.pipe:
            return BY_SIZE if self.catalogue is CATALOGUE else by_size(self.catalogue)
        return self.catalogue.kind_labels if self.group == "appliances" else _UNSIZED[self.group]


@dataclass(frozen=True, slots=True)
class Line:
    item: Item
    quantity: Decimal

    def written(self, language: Language) -> str:
        """The quantity: metres to the centimetre, pieces whole."""
        return format_number(self.quantity, language, ".2f" if self.item.unit == METRES else ".0f")

    def to_dict(self, language: Language = "en") -> dict[str, object]:
        item = self.item
        return {
            "group": item.group,
            "item": item.code,
            "pipe": item.pipe or None,
            "size": item.size or None,
            "label": item.label[language],
            "quantity": str(self.quantity),
            "unit": item.unit[language],
        }


def safety_valve(description: Text | str, count: int = 1) -> Line:
    """A valve chosen in a calculator, for the building's bill."""
    detail = description if isinstance(description, Text) else Text.same(description)
    return Line(Item(SAFETY_VALVE, detail=detail), Decimal(count))
