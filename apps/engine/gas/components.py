"""The substances that a gas may hold. docs/gas.md gives the source of each column of components.csv."""

import csv
from dataclasses import dataclass
from importlib.resources import files
from typing import Literal

from apps.engine.text import Text

ComponentName = Literal[
    "methane",
    "ethane",
    "propane",
    "n-butane",
    "i-butane",
    "n-pentane",
    "i-pentane",
    "neopentane",
    "n-hexane",
    "nitrogen",
    "carbon-dioxide",
    "hydrogen",
    "carbon-monoxide",
    "hydrogen-sulphide",
    "oxygen",
    "helium",
    "water",
]

LABELS = {
    "methane": Text("Methane CH₄"),
    "ethane": Text("Ethane C₂H₆"),
    "propane": Text("Propane C₃H₈"),
    "n-butane": Text("n-Butane C₄H₁₀"),
    "i-butane": Text("Isobutane C₄H₁₀"),
    "n-pentane": Text("n-Pentane C₅H₁₂"),
    "i-pentane": Text("Isopentane C₅H₁₂"),
    "neopentane": Text("Neopentane C₅H₁₂"),
    "n-hexane": Text("n-Hexane C₆H₁₄"),
    "nitrogen": Text("Nitrogen N₂"),
    "carbon-dioxide": Text("Carbon dioxide CO₂"),
    "hydrogen": Text("Hydrogen H₂"),
    "carbon-monoxide": Text("Carbon monoxide CO"),
    "hydrogen-sulphide": Text("Hydrogen sulphide H₂S"),
    "oxygen": Text("Oxygen O₂"),
    "helium": Text("Helium He"),
    "water": Text("Water vapour H₂O"),
}


@dataclass(frozen=True, slots=True)
class Component:
    """The mappings are keyed by reference temperature in °C."""

    molar_mass: float
    carbon_atoms: int
    hydrogen_atoms: int
    oxygen_atoms: int
    sulphur_atoms: int
    gross_kj_mol: dict[int, float]
    summation: dict[int, float]
    saturation_bar: dict[int, float]
    critical_k: float
    critical_bar: float
    viscosity_0c_pa_s: float
    sutherland_k: float
    flammable_percent: tuple[float, float] | None


def _component(row: dict[str, str]) -> Component:
    lower, upper = row["lower_limit_percent"], row["upper_limit_percent"]
    return Component(
        molar_mass=float(row["molar_mass"]),
        carbon_atoms=int(row["carbon_atoms"]),
        hydrogen_atoms=int(row["hydrogen_atoms"]),
        oxygen_atoms=int(row["oxygen_atoms"]),
        sulphur_atoms=int(row["sulphur_atoms"]),
        gross_kj_mol={celsius: float(row[f"gross_{celsius}c_kj_mol"]) for celsius in (25, 15)},
        summation={celsius: float(row[f"summation_{celsius}c"]) for celsius in (0, 15, 20)},
        # Above its critical temperature a substance condenses at no pressure.
        saturation_bar={celsius: float(row[f"saturation_{celsius}c_bar"] or "inf") for celsius in (0, 15, 20)},
        critical_k=float(row["critical_k"]),
        critical_bar=float(row["critical_bar"]),
        viscosity_0c_pa_s=float(row["viscosity_0c_upa_s"]) * 1e-6,
        sutherland_k=float(row["sutherland_k"]),
        flammable_percent=(float(lower), float(upper)) if lower else None,
    )


_TABLE = files("apps.engine.gas").joinpath("components.csv").read_text(encoding="utf-8")
COMPONENTS = {row["component"]: _component(row) for row in csv.DictReader(_TABLE.splitlines())}
