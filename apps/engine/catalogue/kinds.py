"""Kinds of appliance."""

from dataclasses import dataclass
from functools import partial

from apps.engine.text import Text

COMMERCIAL = "commercial"
"""What an appliance counts as when the simultaneity table, which is for homes, does not fit it."""


@dataclass(frozen=True)
class ApplianceKind:
    label: Text
    sheet_code: str
    """As Sheet 1 abbreviates it."""
    symbol: str = "appliance"
    factors: tuple[float, ...] = (1, 1, 1, 1, 1)
    """Of simultaneity, for one to five appliances, where the rule set gives none."""
    hose: bool = False
    """Whether it may be joined by a hose, where the rule set does not say."""
    cooks: bool = False
    """A household's cooker: it has its own estimate of flow from power, and a large one counts as commercial."""
    spellings: tuple[str, ...] = ()
    """The trade's words for it."""
    in_gr_2003: bool = False
    """Its figures are among that rule set's hashed ones. Those of any other come from the baseline."""


_of_2003 = partial(ApplianceKind, in_gr_2003=True)

APPLIANCE_KINDS: dict[str, ApplianceKind] = {
    "cooker": _of_2003(
        Text("Cooker"),
        "ΜΕ",
        "cooker",
        (0.621, 0.448, 0.371, 0.325, 0.294),
        True,
        True,
        spellings=("κουζίνα", "κουζίνα αερίου", "εστία", "μαγειρική συσκευή"),
    ),
    "water-heater": _of_2003(
        Text("Instantaneous water heater"),
        "ΘΡ",
        "water-heater",
        (1, 0.607, 0.456, 0.373, 0.320),
        spellings=("ταχυθερμοσίφωνας",),
    ),
    "space-heater": _of_2003(Text("Space heater"), "ΘΧ", "space-heater", (1, 0.800, 0.703, 0.641, 0.597)),
    "boiler": _of_2003(
        Text("Boiler"),
        "ΘΑ",
        "boiler",
        (1, 0.883, 0.822, 0.782, 0.752),
        hose=True,
        spellings=(
            "θερμαντήρας ανακυκλοφορίας",
            "επίτοιχος",
            "επίτοιχος λέβητας",
            "λέβητας αερίου",
            "λέβητας συμπύκνωσης",
        ),
    ),
    COMMERCIAL: _of_2003(Text("Commercial appliance"), "ΒΧ", "commercial"),
    "storage-heater": ApplianceKind(Text("Storage water heater"), "ΘΑΠ", "storage-heater"),
    "air-heater": ApplianceKind(Text("Air heater"), "ΑΘ", "air-heater"),
    "radiant-heater": ApplianceKind(Text("Radiant heater"), "ΘΑΚ", "radiant-heater"),
    "refrigerator": ApplianceKind(Text("Refrigerator"), "ΨΥ", "refrigerator"),
    "dryer": ApplianceKind(Text("Dryer"), "ΣΤ", "dryer"),
}

TYPICAL_COMMERCIAL = {
    Text("Fryer"): 18,
    Text("Griddle"): 14,
    Text("Oven"): 20,
    Text("Range", context="appliance"): 36,
    Text("Gyros grill"): 14,
}
"""Powers in kW to start from, until the rating plate is known. They are no maker's data."""
