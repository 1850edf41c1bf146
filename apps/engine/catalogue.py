"""The pipes, fittings and appliances that a study is made of. Their coefficients belong to the rule set."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from .text import Text, fold

Pipe = Literal["steel-medium", "steel-heavy", "copper", "pe", "custom"]
Kind = Literal["cooker", "water-heater", "space-heater", "boiler", "commercial"]
Fitting = Literal[
    "reducer", "floor-bend", "elbow", "tee-through", "tee-branch", "tee-cleaning", "tee-counterflow",
    "swept-tee-through", "swept-tee-branch", "swept-tee-cleaning", "swept-tee-counterflow",
    "cross-through", "cross-branch", "cross-cleaning-through", "cross-cleaning-branch", "meter-connection",
    "cone-valve", "cone-valve-angle", "ball-valve", "ball-valve-angle", "gate-valve", "fire-valve",
]  # fmt: skip

PIPES: dict[str, Text] = {
    "steel-medium": Text("Steel pipe, medium"),
    "steel-heavy": Text("Steel pipe, heavy"),
    "copper": Text("Copper pipe"),
    "pe": Text("PE pipe, SDR 11"),
    "custom": Text("Existing pipework"),
}

KINDS: dict[str, Text] = {
    "cooker": Text("Cooker"),
    "water-heater": Text("Instantaneous water heater"),
    "space-heater": Text("Space heater"),
    "boiler": Text("Boiler"),
    "commercial": Text("Commercial appliance"),
}
SHEET_CODES = {"cooker": "ΜΕ", "water-heater": "ΘΡ", "space-heater": "ΘΧ", "boiler": "ΘΑ", "commercial": "ΒΧ"}

# In the order of the regulation's Sheet 2.
FITTINGS: dict[str, Text] = {
    "reducer": Text("Reducer"),
    "floor-bend": Text("Floor bend"),
    "elbow": Text("Elbow"),
    "tee-through": Text("Tee, through"),
    "tee-branch": Text("Tee, branch"),
    "tee-cleaning": Text("Tee, cleaning"),
    "tee-counterflow": Text("Tee, counterflow"),
    "swept-tee-through": Text("Swept tee, through"),
    "swept-tee-branch": Text("Swept tee, branch"),
    "swept-tee-cleaning": Text("Swept tee, cleaning"),
    "swept-tee-counterflow": Text("Swept tee, counterflow"),
    "cross-through": Text("Cross, through"),
    "cross-branch": Text("Cross, branch"),
    "cross-cleaning-through": Text("Cleaning cross, through"),
    "cross-cleaning-branch": Text("Cleaning cross, branch"),
    "meter-connection": Text("Meter connection"),
    "cone-valve": Text("Cone valve"),
    "cone-valve-angle": Text("Cone valve, angle"),
    "ball-valve": Text("Ball valve"),
    "ball-valve-angle": Text("Ball valve, angle"),
    "gate-valve": Text("Gate valve"),
    "fire-valve": Text("Fire valve"),
}


@dataclass(frozen=True, slots=True)
class Size:
    name: str
    nominal: int
    outer_mm: float
    wall_mm: float
    kg_m: float
    inches: str = ""

    @property
    def bore_mm(self) -> float:
        return self.outer_mm - 2 * self.wall_mm


# Nominal size, inches, outer diameter, medium wall, heavy wall, medium kg/m.
_STEEL = (
    (10, "3/8", 17.2, 2.3, 2.9, 0.85),
    (15, "1/2", 21.3, 2.6, 3.2, 1.22),
    (20, "3/4", 26.9, 2.6, 3.2, 1.58),
    (25, "1", 33.7, 3.2, 4.0, 2.44),
    (32, "1 1/4", 42.4, 3.2, 4.0, 3.14),
    (40, "1 1/2", 48.3, 3.2, 4.0, 3.61),
    (50, "2", 60.3, 3.6, 4.5, 5.10),
    (65, "2 1/2", 76.1, 3.6, 4.5, 6.51),
    (80, "3", 88.9, 4.0, 5.0, 8.47),
    (100, "4", 114.3, 4.5, 5.4, 12.1),
)
_COPPER = {
    10: "12x1", 12: "15x1", 15: "18x1", 20: "22x1", 25: "28x1.5", 32: "35x1.5",
    40: "42x1.5", 50: "54x2", 60: "64x2", 65: "76.1x2", 80: "88.9x2", 100: "108x2.5",
}  # fmt: skip
_PE = {25: "32x3", 32: "40x3.7", 40: "50x4.6", 50: "63x5.8", 65: "75x6.8", 80: "90x8.2", 100: "110x10"}
_STEEL_KG_M3, _COPPER_KG_M3, _PE_KG_M3 = 7850, 8940, 955


def _tube_kg_m(outer_mm: float, wall_mm: float, density_kg_m3: float) -> float:
    return round(math.pi * (outer_mm - wall_mm) * wall_mm * density_kg_m3 / 1e6, 2)


def _named_by_wall(names: dict[int, str], density_kg_m3: float) -> Iterator[Size]:
    for nominal, name in names.items():
        outer, wall = map(float, name.split("x"))
        yield Size(name, nominal, outer, wall, _tube_kg_m(outer, wall, density_kg_m3))


SIZES: dict[str, dict[str, Size]] = {
    "steel-medium": {f"DN{n}": Size(f"DN{n}", n, outer, wall, kg, inch) for n, inch, outer, wall, _, kg in _STEEL},
    "steel-heavy": {
        f"DN{n}": Size(f"DN{n}", n, outer, wall, _tube_kg_m(outer, wall, _STEEL_KG_M3), inch)
        for n, inch, outer, _, wall, _ in _STEEL
    },
    "copper": {size.name: size for size in _named_by_wall(_COPPER, _COPPER_KG_M3)},
    "pe": {size.name: size for size in _named_by_wall(_PE, _PE_KG_M3)},
    "custom": {},
}


def nominal_of_bore(bore_mm: float) -> int:
    """Existing pipework counts as the medium steel pipe with the nearest bore."""
    return min(SIZES["steel-medium"].values(), key=lambda size: abs(size.bore_mm - bore_mm)).nominal


def find_size(pipe: str, typed: str) -> Size | None:
    """The size meant by `dn 20`, `3/4"`, `Φ22` or `22×1`. Φ is an outer diameter, and DN a nominal size."""
    return SIZES[pipe].get(typed) or _SPELLINGS[pipe].get(_squeeze(typed))


def _squeeze(typed: str) -> str:
    written = fold(typed).translate(str.maketrans("×χ*ø⌀,⁄″”΄′’", "xxxφφ./\"\"'''"))
    written = re.sub(r"(''|inch|in)$", '"', written)
    return re.sub(r"[\s-]|mm$|\.0(?!\d)", "", written)


def _spellings(size: Size) -> list[str]:
    outer, wall = f"{size.outer_mm:g}", f"{size.wall_mm:g}"
    names = [f"φ{outer}", f"{outer}x{wall}", f"φ{outer}x{wall}"]
    if not size.inches:
        # Installers call PE and copper by the outer diameter, so "DN32" could be either of two sizes.
        return [*names, outer]
    fraction = [size.inches] if "/" in size.inches else []
    return [*names, *fraction, size.name, str(size.nominal), f'{size.inches}"', f'φ{size.inches}"']


_SPELLINGS = {
    pipe: {_squeeze(spelling): size for size in sizes.values() for spelling in _spellings(size)}
    for pipe, sizes in SIZES.items()
}
