"""A pipe's size, and the ways in which people write it."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from apps.engine.text import fold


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


def tube_kg_m(outer_mm: float, wall_mm: float, density_kg_m3: float) -> float:
    return round(math.pi * (outer_mm - wall_mm) * wall_mm * density_kg_m3 / 1e6, 2)


def by_name(sizes: Iterable[Size]) -> dict[str, Size]:
    return {size.name: size for size in sorted(sizes, key=lambda size: size.nominal)}


def named_by_wall(names: Mapping[int, str], density_kg_m3: float) -> dict[str, Size]:
    """From {nominal size: "outer x wall"}."""
    sizes = []
    for nominal, name in names.items():
        outer, wall = map(float, name.split("x"))
        sizes.append(Size(name, nominal, outer, wall, tube_kg_m(outer, wall, density_kg_m3)))
    return by_name(sizes)


_BEFORE_FOLDING = str.maketrans({"΄": "'", "´": "'", "¨": '"', "″": '"', "¼": " 1/4", "½": " 1/2", "¾": " 3/4"})


def squeeze(typed: str) -> str:
    # The Greek keyboard's accent and the fractions come first, since folding would take them apart.
    written = fold(typed[:100].translate(_BEFORE_FOLDING)).translate(str.maketrans("×χ*ø⌀,⁄”′’‘`", "xxxφφ./\"''''"))
    written = re.sub(r"(''|inch|in)$", '"', written)
    return re.sub(r"[\s-]|mm$|\.0(?!\d)", "", written)


def spelling_index(sizes: Iterable[Size]) -> dict[str, Size]:
    """By `squeeze`. A spelling that two sizes share means neither."""
    meanings: dict[str, set[Size]] = {}
    for size in sizes:
        for spelling in _spellings(size):
            meanings.setdefault(squeeze(spelling), set()).add(size)
    return {spelling: found.pop() for spelling, found in meanings.items() if len(found) == 1}


def _spellings(size: Size) -> list[str]:
    outer, wall = f"{size.outer_mm:g}", f"{size.wall_mm:g}"
    names = [f"φ{outer}", f"{outer}x{wall}", f"φ{outer}x{wall}"]
    if not size.inches:
        # Installers call PE and copper by the outer diameter, so "DN32" could be either of two sizes.
        return [*names, outer]
    # No steel pipe has a nominal size below 10, so a smaller number is in inches. A cell that shows 1 1/4 holds 1.25.
    inches = size.inches, f"{float(sum(map(Fraction, size.inches.split()))):g}"
    marked = (f"{sign}{each}{mark}" for each in inches for sign in ("", "φ") for mark in ("", '"'))
    return [*names, *marked, outer, size.name, str(size.nominal)]
