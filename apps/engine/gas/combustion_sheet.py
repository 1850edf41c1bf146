"""The gas calculator's part on burning: air, flue gas, dew point and flammability."""

from dataclasses import astuple

from apps.engine.calculators import Axis, Column, Guide, Plot, Series, Worksheet
from apps.engine.constants import ZERO_C_IN_K
from apps.engine.inputs import refusal
from apps.engine.properties import pressure_limits_pa, saturation, saturation_pressure_pa
from apps.engine.text import Text

from . import combustion
from .combustion import LEAST_DOMESTIC_AIR_RATIO, FlueGas, flue_gas
from .components import COMPONENTS, LABELS
from .inputs import AIR_RATIO, GasInput
from .iso6976 import REFERENCE_PA
from .mixture import Mixture

READINGS_AGREE_WITHIN = 0.05
MOST_INERT = 0.1

OXYGEN = Text("Oxygen needed")
LEAST_AIR = Text("Air needed at λ = 1")
AIR = Text("Combustion air, dry")
WET = Text("Flue gas, wet")
DRY = Text("Flue gas, dry")
MOST_CO2 = Text("Greatest CO₂, dry")
FROM_O2 = Text("Air ratio from O₂")
FROM_CO2 = Text("Air ratio from CO₂")
DEW_POINT = Text("Dew point of the flue gas")

GIVEN_TWICE = Text("Give the air ratio or a flue gas reading, not both.")
TOO_MUCH_CO2 = Text("This gas gives at most {most:.2f} % CO₂ in its dry flue gas.")
READINGS_DISAGREE = Text(
    "The O₂ reading gives λ = {oxygen:.2f} and the CO₂ reading {dioxide:.2f}. The first is used. Check the analyser "
    "and the composition."
)
LITTLE_AIR = Text(
    "The air ratio is {ratio:.3f}. Domestic appliances need at least {least}, or they may form carbon monoxide."
)
NEEDS_NO_AIR = Text(
    "This mixture holds fuel and all the oxygen to burn it. It can explode without air, and no combustion figures "
    "are given."
)
NO_DEW = Text("The flue gas holds too little water to form dew above 0 °C.")
HANDBOOKS = Text(
    "Greek handbook tables for group H give dew points about 2 K lower: 57.3 °C at λ = 1 and 49.6 °C at 1.5."
)
ACID_DEW = Text("The gas holds sulphur. Its acid condenses at a higher temperature than this dew point of water.")
DILUTED = Text(
    "{percent:.1f} % of this gas does not burn. Le Chatelier's rule counts that part as air, so the flammability "
    "limits are rough."
)
USUAL_LIMITS = Text(
    "For comparison, Russian gas is flammable from 5.2 to 14.3 % in air, and Algerian from 4.8 to 13.9 %."
)

_IGNITION = (("methane", 632, 0.38), ("propane", 493, 0.43), ("n-butane", 408, 0.40), ("hydrogen", 572, 2.5))


def add_combustion(sheet: Worksheet, given: GasInput, mixture: Mixture) -> None:
    oxygen = combustion.oxygen_demand(mixture)
    if oxygen <= 0:
        sheet.remark("out-of-range", "needs-no-air", NEEDS_NO_AIR)
        return
    sheet.part(Text("Combustion"))
    sheet.step(OXYGEN, "O_min", oxygen, "m³/m³")
    least_air = sheet.step(LEAST_AIR, "L_min = O_min / 0.21", combustion.air_demand(mixture), "m³/m³")
    sheet.step(Text("Dry flue gas at λ = 1"), "V_min", flue_gas(mixture, 1).dry, "m³/m³")
    most_dioxide = sheet.step(MOST_CO2, "CO₂_max", 100 * combustion.most_carbon_dioxide(mixture), "%")
    ratio = _air_ratio(sheet, given, mixture, most_dioxide)
    sheet.let({"λ": ratio})
    air = sheet.step(AIR, "L = λ · L_min", combustion.air_demand(mixture, ratio), "m³/m³")
    sheet.figure("air_ratio", AIR_RATIO, ratio)
    sheet.figure("oxygen_m3_m3", OXYGEN, oxygen, "m³/m³")
    sheet.figure("least_air_m3_m3", LEAST_AIR, least_air, "m³/m³")
    sheet.figure("air_m3_m3", AIR, air, "m³/m³")
    sheet.figure("most_co2_percent", MOST_CO2, most_dioxide, "%")
    if ratio < LEAST_DOMESTIC_AIR_RATIO:
        sheet.remark("warning", "little-air", LITTLE_AIR.format(ratio=ratio, least=LEAST_DOMESTIC_AIR_RATIO))
    vapour_pa = given.air_humidity_percent / 100 * saturation_pressure_pa("water", ZERO_C_IN_K + given.air_c, "air_c")
    moisture = vapour_pa / (REFERENCE_PA - vapour_pa)
    _add_flue_gas(sheet, flue_gas(mixture, ratio, moisture))
    _add_dew_point(sheet, mixture, ratio, moisture)
    _add_flammability(sheet, mixture)


def dew_point_c(flue: FlueGas) -> float | None:
    """Where water's saturation pressure equals its partial pressure. None below the triple point."""
    partial_pa = REFERENCE_PA * flue.water / flue.wet
    if partial_pa < pressure_limits_pa("water")[0]:
        return None
    return saturation("water", partial_pa, "composition").temperature_k - ZERO_C_IN_K


def _air_ratio(sheet: Worksheet, given: GasInput, mixture: Mixture, most_dioxide: float) -> float:
    measured = []
    if (oxygen := given.measured_o2_percent) is not None:
        sheet.let({"O₂": oxygen})
        ratio = combustion.air_ratio_from_oxygen(mixture, oxygen / 100)
        measured.append(sheet.step(FROM_O2, "λ = 1 + O₂ / (21 − O₂) · V_min / L_min", ratio))
        sheet.figure("air_ratio_from_o2", FROM_O2, ratio)
    if (dioxide := given.measured_co2_percent) is not None:
        if dioxide > most_dioxide:
            raise refusal("too-much-co2", TOO_MUCH_CO2.format(most=most_dioxide), "measured_co2_percent")
        sheet.let({"CO₂": dioxide})
        ratio = combustion.air_ratio_from_carbon_dioxide(mixture, dioxide / 100)
        measured.append(sheet.step(FROM_CO2, "λ = 1 + (CO₂_max / CO₂ − 1) · V_min / L_min", ratio))
        sheet.figure("air_ratio_from_co2", FROM_CO2, ratio)
    if not measured:
        return given.air_ratio or LEAST_DOMESTIC_AIR_RATIO
    if given.air_ratio is not None:
        raise refusal("given-twice", GIVEN_TWICE, "air_ratio")
    if abs(measured[-1] / measured[0] - 1) > READINGS_AGREE_WITHIN:
        sheet.remark("warning", "readings-disagree", READINGS_DISAGREE.format(oxygen=measured[0], dioxide=measured[1]))
    return measured[0]


def _add_flue_gas(sheet: Worksheet, flue: FlueGas) -> None:
    sheet.figure("flue_wet_m3_m3", WET, sheet.step(WET, "V_w", flue.wet, "m³/m³"), "m³/m³")
    sheet.figure("flue_dry_m3_m3", DRY, flue.dry, "m³/m³")
    sheet.step(Text("Water in the flue gas"), "V_H₂O", flue.water, "m³/m³")
    sheet.table(
        "flue_gas",
        Text("Flue gas"),
        (
            Column("component", Text("Component")),
            Column("m3_m3", Text("Per m³ of gas"), "m³"),
            Column("wet_percent", Text("Wet"), "%"),
            Column("dry_percent", Text("Dry"), "%"),
        ),
        (
            (name, amount, 100 * amount / flue.wet, None if name == "H₂O" else 100 * amount / flue.dry)
            for name, amount in zip(("CO₂", "H₂O", "N₂", "O₂", "SO₂"), astuple(flue), strict=True)
            if amount or name != "SO₂"
        ),
    )
    if flue.sulphur_dioxide:
        sheet.remark("warning", "acid-dew-point", ACID_DEW)


def _add_dew_point(sheet: Worksheet, mixture: Mixture, ratio: float, moisture: float) -> None:
    flue = flue_gas(mixture, ratio, moisture)
    dew_point = dew_point_c(flue)
    sheet.figure("dew_point_c", DEW_POINT, dew_point, "°C", main=True)
    if dew_point is None:
        sheet.remark("note", "no-dew-point", NO_DEW)
        return
    partial = Text("Partial pressure of the water")
    sheet.step(partial, "p_w = 101325 · V_H₂O / V_w", REFERENCE_PA * flue.water / flue.wet, "Pa")
    sheet.step(DEW_POINT, "t_d", dew_point, "°C")
    sheet.remark("note", "handbook-dew-point", HANDBOOKS)
    ratios = [1 + (max(3, ratio) - 1) * step / 40 for step in range(41)]
    curve = {each: dew for each in ratios if (dew := dew_point_c(flue_gas(mixture, each, moisture))) is not None}
    sheet.plot(
        Plot(
            Text("Dew point against the air ratio"),
            Axis(AIR_RATIO, low=1),
            Axis(Text("Dew point"), "°C"),
            (Series.of(DEW_POINT, curve, curve.values()), Series.of(Text("This case"), [ratio], [dew_point], "mark")),
            (Guide(Text("least for homes"), x=LEAST_DOMESTIC_AIR_RATIO),),
        )
    )


def _add_flammability(sheet: Worksheet, mixture: Mixture) -> None:
    lower, upper = combustion.flammability_percent(mixture) or (None, None)
    sheet.figure("flammable_from_percent", Text("Lower flammability limit"), lower, "%")
    sheet.figure("flammable_to_percent", Text("Upper flammability limit"), upper, "%")
    inert = mixture.share(*(name for name, part in COMPONENTS.items() if not part.flammable_percent))
    if inert > MOST_INERT:
        sheet.remark("out-of-range", "diluted", DILUTED.format(percent=100 * inert))
    sheet.remark("note", "usual-limits", USUAL_LIMITS)
    sheet.table(
        "ignition",
        Text("Pure gases in air, for reference only: other sources give lower ignition temperatures"),
        (
            Column("gas", Text("Gas")),
            Column("ignition_c", Text("Ignition temperature"), "°C"),
            Column("flame_speed_ms", Text("Flame speed"), "m/s"),
        ),
        ((LABELS[name], ignition, speed) for name, ignition, speed in _IGNITION),
    )
