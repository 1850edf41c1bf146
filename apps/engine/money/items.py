"""The things that a bill of materials lists."""

from dataclasses import dataclass
from decimal import Decimal

from apps.engine.catalogue import FITTINGS, KINDS, MATERIALS, PIPES, SIZES
from apps.engine.text import Language, Text, format_number

GROUPS: dict[str, Text] = {
    "pipes": Text("Pipes"),
    "fittings": Text("Fittings"),
    "valves": Text("Valves", context="money"),
    "fixings": Text("Supports and sleeves"),
    "equipment": Text("Hoses and extinguishers"),
    "appliances": Text("Appliances"),
    "safety-valves": Text("Safety valves"),
}
BY_SIZE: dict[str, Text] = {"pipe": Text("Pipe"), **FITTINGS, "support": Text("Support"), "sleeve": Text("Sleeve")}
"""What is bought for a kind and size of pipe."""
EQUIPMENT: dict[str, Text] = {"hose": Text("Flexible hose"), "extinguisher": Text("Dry-powder extinguisher")}
SAFETY_VALVE = "safety-valve"
METRES, PIECES = Text.same("m"), Text("pcs")

_LABELS = {**BY_SIZE, **EQUIPMENT, **KINDS, SAFETY_VALVE: Text("Safety valve")}
_GROUP_OF = {
    "pipe": "pipes",
    **{name: "valves" if "valve" in name else "fittings" for name in FITTINGS},
    **dict.fromkeys(("support", "sleeve"), "fixings"),
    **dict.fromkeys(EQUIPMENT, "equipment"),
    **dict.fromkeys(KINDS, "appliances"),
    SAFETY_VALVE: "safety-valves",
}
_MATERIALS = {code: material.bought_for for code, material in MATERIALS.items()}


@dataclass(frozen=True, slots=True)
class Item:
    code: str
    """A key of BY_SIZE or EQUIPMENT, a kind of appliance, or SAFETY_VALVE."""
    pipe: str = ""
    size: str = ""
    detail: Text | None = None

    @property
    def group(self) -> str:
        return _GROUP_OF[self.code]

    @property
    def label(self) -> Text:
        """All but the size."""
        if self.code == "pipe":
            return PIPES[self.pipe]
        about = _MATERIALS.get(self.pipe) or self.detail
        return (
            Text.same("{name} ({about})").format(name=_LABELS[self.code], about=about) if about else _LABELS[self.code]
        )

    @property
    def unit(self) -> Text:
        return METRES if self.code == "pipe" else PIECES

    @property
    def order(self) -> tuple[int, int, int, int, str]:
        pipe, nominal = (list(PIPES).index(self.pipe), SIZES[self.pipe][self.size].nominal) if self.pipe else (0, 0)
        return list(GROUPS).index(self.group), list(_LABELS).index(self.code), pipe, nominal, self.label.en


@dataclass(frozen=True, slots=True)
class Line:
    item: Item
    quantity: Decimal

    def written(self, language: Language) -> str:
        """The quantity: metres to the centimetre, pieces whole."""
        return format_number(self.quantity, language, ".2f" if self.item.code == "pipe" else ".0f")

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
