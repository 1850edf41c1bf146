"""Pipe materials. No other module names one: it asks the record."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Literal

from apps.engine.text import Text

from .sizes import Size, by_name, named_by_wall, spelling_index, squeeze, tube_kg_m

Joints = Literal["threaded", "welded", "brazed", "pressed", "flanged", "fused"]
Laying = Literal["visible", "embedded", "buried"]

JOINTS = {
    "threaded": Text("Threaded"),
    "welded": Text("Welded"),
    "brazed": Text("Brazed"),
    "pressed": Text("Pressed"),
    "flanged": Text("Flanged"),
    "fused": Text("Fused"),
}
LAYINGS = {"visible": Text("Visible"), "embedded": Text("Embedded"), "buried": Text("Buried")}

EXISTING = "custom"
"""Pipework that is already there. It has a bore and a roughness of its own, and no size."""
USUAL_PIPE = "steel-medium"
"""What a new network starts with, and what existing pipework is compared with."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Material:
    label: Text
    short: Text
    """For a narrow cell."""
    family: Text
    """As a certificate names it."""
    bought_for: Text
    """After a fitting's name in the bill of materials."""
    sentence: Text
    """In the description. It may use {sizes} and {standard}."""
    sizes: Mapping[str, Size] = field(default_factory=dict)
    roughness_mm: float = 0.0
    """Where neither the rule set nor the study gives one."""
    roughness_from: Literal["thesis", "handbook", "own"] = "own"
    standard: str = ""
    spellings: tuple[str, ...] = ()
    """The trade's words for it."""
    prefix: str = ""
    """Before its size on a drawing."""
    metal: bool = True
    joints: tuple[str, ...] = ()
    """Those that it allows. With none, it is not known."""
    layings: tuple[str, ...] = tuple(LAYINGS)
    """Where it may be laid."""
    laying_fact: str = ""
    """The installation fact that answers for all its segments that do not say how they are laid."""
    sags: bool = False
    """It may need its supports closer than the steel pipe of the same nominal size."""
    allowed: bool = False
    """Whether it may be used where the rule set is silent. If that is not known, its use is open."""
    in_gr_2003: bool = False
    """Its roughness is among that rule set's hashed figures. That of any other comes from the baseline."""

    @property
    def only_buried(self) -> bool:
        return self.layings == ("buried",)

    def is_buried(self, laying: str | None) -> bool:
        return laying == "buried" or (laying is None and self.only_buried)

    def find_size(self, typed: str) -> Size | None:
        """The size meant by `dn 20`, `3/4"`, `Φ22` or `22×1`. Φ is an outer diameter, and DN a nominal size."""
        return self.sizes.get(typed) or self._spellings.get(squeeze(typed).removeprefix(squeeze(self.prefix)))

    @cached_property
    def _spellings(self) -> dict[str, Size]:
        return spelling_index(self.sizes.values())


# By nominal size: inches, outer diameter, medium wall, heavy wall, medium kg/m.
_STEEL = {
    10: ("3/8", 17.2, 2.3, 2.9, 0.85),
    15: ("1/2", 21.3, 2.6, 3.2, 1.22),
    20: ("3/4", 26.9, 2.6, 3.2, 1.58),
    25: ("1", 33.7, 3.2, 4.0, 2.44),
    32: ("1 1/4", 42.4, 3.2, 4.0, 3.14),
    40: ("1 1/2", 48.3, 3.2, 4.0, 3.61),
    50: ("2", 60.3, 3.6, 4.5, 5.10),
    65: ("2 1/2", 76.1, 3.6, 4.5, 6.51),
    80: ("3", 88.9, 4.0, 5.0, 8.47),
    100: ("4", 114.3, 4.5, 5.4, 12.1),
    125: ("5", 139.7, 5.0, 5.4, 16.6),
    150: ("6", 165.1, 5.0, 5.4, 19.7),
}
_COPPER = {
    10: "12x1", 12: "15x1", 15: "18x1", 20: "22x1", 25: "28x1.5", 32: "35x1.5",
    40: "42x1.5", 50: "54x2", 60: "64x2", 65: "76.1x2", 80: "88.9x2", 100: "108x2.5",
}  # fmt: skip
_PE = {
    25: "32x3", 32: "40x3.7", 40: "50x4.6", 50: "63x5.8", 65: "75x6.8", 80: "90x8.2", 100: "110x10",
    125: "125x11.4", 150: "160x14.6",
}  # fmt: skip
_STAINLESS = {
    15: "18x1", 20: "22x1.2", 25: "28x1.2", 32: "35x1.5", 40: "42x1.5", 50: "54x1.5", 65: "76.1x2", 80: "88.9x2",
    100: "108x2",
}  # fmt: skip
_MULTILAYER = {12: "16x2", 15: "20x2", 20: "26x3", 25: "32x3"}
# In kg/m³, for the weight alone. That of multilayer pipe is our own estimate.
_DENSITY = {"steel": 7850, "copper": 8940, "pe": 955, "stainless": 7950, "multilayer": 1300}

_of_2003 = partial(Material, allowed=True, in_gr_2003=True)
_steel = partial(
    _of_2003,
    family=Text("Steel"),
    roughness_mm=0.03,
    roughness_from="thesis",
    joints=("threaded", "welded", "flanged"),
    spellings=("χαλυβδοσωλήνας", "σιδηροσωλήνας", "σιδεροσωλήνα", "σίδερο", "steel pipe", "fe"),
)

MATERIALS: dict[str, Material] = {
    "steel-medium": _steel(
        label=Text("Steel pipe, medium"),
        short=Text("Steel medium"),
        bought_for=Text("for steel pipe"),
        sentence=Text("Medium steel pipe to {standard} is used, in {sizes}."),
        standard="ΕΛΟΤ EN 10255 (DIN 2440)",
        sizes=by_name(Size(f"DN{n}", n, outer, wall, kg, inch) for n, (inch, outer, wall, _, kg) in _STEEL.items()),
    ),
    "steel-heavy": _steel(
        label=Text("Steel pipe, heavy"),
        short=Text("Steel heavy"),
        bought_for=Text("for heavy steel pipe"),
        sentence=Text("Heavy steel pipe to {standard} is used, in {sizes}."),
        standard="ΕΛΟΤ EN 10255 (ΕΛΟΤ 268, DIN 2441)",
        sizes=by_name(
            Size(f"DN{n}", n, outer, wall, tube_kg_m(outer, wall, _DENSITY["steel"]), inch)
            for n, (inch, outer, _, wall, _) in _STEEL.items()
        ),
    ),
    "copper": _of_2003(
        label=Text("Copper pipe"),
        short=Text("Copper"),
        family=Text("Copper"),
        bought_for=Text("for copper pipe"),
        sentence=Text("Copper pipe is used, in {sizes} mm."),
        sizes=named_by_wall(_COPPER, _DENSITY["copper"]),
        roughness_mm=0.0015,
        roughness_from="handbook",
        spellings=("χαλκός", "cu"),
        prefix="Cu",
        joints=("brazed", "pressed"),
        sags=True,
    ),
    "pe": _of_2003(
        label=Text("PE pipe, SDR 11"),
        short=Text("PE"),
        family=Text("Polyethylene (PE)"),
        bought_for=Text("for PE pipe"),
        sentence=Text("PE pipe, SDR 11, is used, in {sizes} mm."),
        sizes=named_by_wall(_PE, _DENSITY["pe"]),
        roughness_mm=0.007,
        roughness_from="handbook",
        spellings=("πολυαιθυλένιο", "polyethylene"),
        prefix="PE",
        metal=False,
        joints=("fused",),
        layings=("buried",),
        laying_fact="pe_buried",
    ),
    "stainless": Material(
        label=Text("Stainless steel pipe, press"),
        short=Text("Stainless"),
        family=Text("Stainless steel"),
        bought_for=Text("for stainless pipe"),
        sentence=Text("Stainless steel pipe is used, in {sizes} mm."),
        sizes=named_by_wall(_STAINLESS, _DENSITY["stainless"]),
        roughness_mm=0.0015,
        spellings=("inox", "ίνοξ", "ανοξείδωτο", "ανοξείδωτος χάλυβας", "stainless steel"),
        prefix="Inox",
        joints=("pressed",),
        sags=True,
    ),
    "multilayer": Material(
        label=Text("Multilayer pipe"),
        short=Text("Multilayer"),
        family=Text("Multilayer pipe"),
        bought_for=Text("for multilayer pipe"),
        sentence=Text("Multilayer pipe is used, in {sizes} mm."),
        sizes=named_by_wall(_MULTILAYER, _DENSITY["multilayer"]),
        roughness_mm=0.007,
        spellings=("πολυστρωματική", "pex-al-pex"),
        prefix="ML",
        metal=False,
        joints=("pressed",),
        sags=True,
    ),
    EXISTING: _of_2003(
        label=Text("Existing pipework"),
        short=Text("Existing"),
        family=Text("Existing pipework"),
        bought_for=Text.same(""),
        sentence=Text("Existing pipework is kept, and calculated with the bore and roughness that the study gives."),
    ),
}


def size_like(bore_mm: float) -> Size:
    """Existing pipework counts as the medium steel pipe with the nearest bore."""
    return min(MATERIALS[USUAL_PIPE].sizes.values(), key=lambda size: abs(size.bore_mm - bore_mm))
