"""The gas calculator's part on what kind of gas this is: its family, and the Greek supply ranges."""

from apps.engine.calculators import Column, Worksheet
from apps.engine.text import Text

from . import quality
from .components import LABELS
from .mixture import Mixture

FAMILIES = {
    "town-gas": Text("First family: town gas"),
    "natural-gas-l": Text("Second family: natural gas, group L"),
    "natural-gas-h": Text("Second family: natural gas, group H"),
    "natural-gas-e": Text("Second family: group E, between L and H"),
    "lpg": Text("Third family: LPG"),
    None: Text("None", context="gas"),
}
SUPPLIES = {"russian": Text("Russian gas"), "algerian": Text("Algerian LNG")}
GROUPS = LABELS | {"butanes": Text("Butanes"), "pentanes": Text("Pentanes and heavier")}
GROUPS |= {"mercaptans": Text("Mercaptan sulphur"), "sulphur": Text("Total sulphur")}

FAMILY_UNCONFIRMED = Text(
    "The Wobbe limits of the gas families are unconfirmed: they could not be checked against EN 437 itself."
)
UNLIKE_ITS_FAMILY = Text(
    "Only the Wobbe index puts this gas in that family: its composition is unlike the family's. Do not assume that "
    "the family's appliances can burn it."
)
NO_SUPPLY = Text("The composition lies in neither Greek supply range. {reasons}.")
NOT_COVERED = Text("The supply ranges say nothing about these, so they were not checked: {names}.")
RANGE = Text("{low} to {high}")
MISSED = Text("{range}: outside")


def add_quality(
    sheet: Worksheet, mixture: Mixture, mercaptans: float | None = None, sulphur: float | None = None
) -> None:
    label = Text("Upper Wobbe index at 15 °C, for the family")
    sheet.step(label, "W_15", quality.family_wobbe_mj_m3(mixture), "MJ/m³")
    family = quality.family(mixture)
    sheet.figure("family", Text("Gas family (EN 437)"), family, shown=FAMILIES[family])
    sheet.remark("unconfirmed", "family-limits", FAMILY_UNCONFIRMED)
    if family and not quality.resembles(mixture, family):
        sheet.remark("warning", "unlike-its-family", UNLIKE_ITS_FAMILY)

    outside = {supply: quality.groups_outside(mixture, supply) for supply in SUPPLIES}
    held = quality.sulphur_mg_m3(mixture, mercaptans, sulphur)
    for supply, limits in quality.SULPHUR_LIMITS.items():
        outside[supply] += [name for name, most in limits.items() if held[name] > most]
    for supply, name in SUPPLIES.items():
        label = Text("Within the range: {name}").format(name=name)
        sheet.figure(f"within_supply.{supply}", label, not outside[supply])
    if all(outside.values()):
        reasons = [
            Text.join([SUPPLIES[supply], Text.join([GROUPS[group] for group in groups])], ": ")
            for supply, groups in outside.items()
        ]
        sheet.remark("warning", "outside-supply", NO_SUPPLY.format(reasons=Text.join(reasons, ". ")))
    if others := quality.outside_every_group(mixture):
        sheet.remark("warning", "not-covered", NOT_COVERED.format(names=Text.join([LABELS[name] for name in others])))

    def cell(supply: str, group: str) -> Text:
        low, high = quality.SUPPLY_RANGES[supply][group]
        written = RANGE.format(low=low, high=high) if high else Text.same("0")
        return MISSED.format(range=written) if group in outside[supply] else written

    sheet.table(
        "supply_ranges",
        Text("Against the Greek supply ranges"),
        (
            Column("component", Text("Component")),
            Column("percent", Text("This gas"), "%"),
            *(Column(supply, name, "%") for supply, name in SUPPLIES.items()),
        ),
        (
            (GROUPS[group], quality.group_percent(mixture, group), *(cell(supply, group) for supply in SUPPLIES))
            for group in quality.SUPPLY_GROUPS
        ),
    )
    if any(held.values()):
        _add_sulphur(sheet, held, outside)


def _add_sulphur(sheet: Worksheet, held: dict[str, float], outside: dict[str, list[str]]) -> None:
    def cell(supply: str, name: str) -> Text:
        written = RANGE.format(low=0, high=quality.SULPHUR_LIMITS[supply][name])
        return MISSED.format(range=written) if name in outside[supply] else written

    columns = [Column("component", Text("Component")), Column("mg_m3", Text("This gas"), "mg/m³")]
    columns += [Column(supply, name, "mg/m³") for supply, name in SUPPLIES.items()]
    rows = ((GROUPS[name], value, *(cell(each, name) for each in SUPPLIES)) for name, value in held.items() if value)
    sheet.table("sulphur_ranges", Text("Sulphur"), columns, rows)
