"""Which family a gas belongs to, and whether it lies in the ranges that Greece is supplied with."""

import tomllib
from importlib.resources import files

from .components import COMPONENTS
from .iso6976 import gas_properties
from .mixture import Mixture

_LIMITS = tomllib.loads(files("apps.engine.gas").joinpath("limits.toml").read_text(encoding="utf-8"))
WOBBE_RANGES: dict[str, list[float]] = _LIMITS["wobbe"]
SUPPLY_RANGES: dict[str, dict[str, list[float]]] = _LIMITS["supply"]
SULPHUR_LIMITS: dict[str, dict[str, float]] = _LIMITS["sulphur"]
_IDEAL_M3_KMOL, _SULPHUR_KG_KMOL = 22.414, 32.065

# The limits are the indices of test gases, rounded and from older component data. This keeps those gases inside.
_WOBBE_TOLERANCE = 0.003

SUPPLY_GROUPS = {
    "methane": ("methane",),
    "ethane": ("ethane",),
    "propane": ("propane",),
    "butanes": ("n-butane", "i-butane"),
    "pentanes": ("n-pentane", "i-pentane", "neopentane", "n-hexane"),
    "nitrogen": ("nitrogen",),
    "carbon-dioxide": ("carbon-dioxide",),
}


def family_wobbe_mj_m3(mixture: Mixture) -> float:
    return gas_properties(mixture, combustion_c=15, metering_c=15).wobbe_mj_m3


def family(mixture: Mixture) -> str | None:
    wobbe = family_wobbe_mj_m3(mixture)
    for name, (low, high) in WOBBE_RANGES.items():
        if low * (1 - _WOBBE_TOLERANCE) <= wobbe <= high * (1 + _WOBBE_TOLERANCE):
            return name
    return None


def resembles(mixture: Mixture, family: str) -> bool:
    """Hydrogen has the Wobbe index of group H, and biogas that of town gas. Neither burns like them."""
    if family == "town-gas":
        return mixture.share("hydrogen") >= 0.4
    if family == "lpg":
        return mixture.share("propane", *SUPPLY_GROUPS["butanes"]) >= 0.8
    return mixture.share("methane") >= 0.75


def is_natural_gas(mixture: Mixture) -> bool:
    name = family(mixture) or ""
    return name.startswith("natural-gas") and resembles(mixture, name)


def group_percent(mixture: Mixture, group: str) -> float:
    """Rounded, so that a value typed exactly at a limit stays there after scaling."""
    return round(100 * mixture.share(*SUPPLY_GROUPS[group]), 9)


def groups_outside(mixture: Mixture, supply: str) -> list[str]:
    ranges = SUPPLY_RANGES[supply].items()
    return [group for group, (low, high) in ranges if not low <= group_percent(mixture, group) <= high]


def sulphur_mg_m3(mixture: Mixture, mercaptans: float | None = None, total: float | None = None) -> dict[str, float]:
    """In a normal cubic metre. All the sulphur is at least that of the H₂S and the mercaptans."""
    per_kmol = 1e6 * mixture.share("hydrogen-sulphide") / _IDEAL_M3_KMOL
    return {
        "hydrogen-sulphide": round(per_kmol * COMPONENTS["hydrogen-sulphide"].molar_mass, 2),
        "mercaptans": mercaptans or 0.0,
        "sulphur": round(max(total or 0.0, per_kmol * _SULPHUR_KG_KMOL + (mercaptans or 0.0)), 2),
    }


def outside_every_group(mixture: Mixture) -> list[str]:
    """The components about which the supply ranges say nothing."""
    covered = {"hydrogen-sulphide"}.union(*SUPPLY_GROUPS.values())
    return [name for name in mixture.fractions if name not in covered]
