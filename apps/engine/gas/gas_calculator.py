import math

from apps.engine.calculators import Calculator, Example, Outcome, Worksheet
from apps.engine.constants import ATMOSPHERE_BAR, ZERO_C_IN_K
from apps.engine.text import Text

from . import iso6976
from .combustion_sheet import add_combustion
from .for_study import CONDENSES, DOES_NOT_BURN
from .inputs import GasInput
from .iso6976 import GasProperties, gas_properties
from .mixture import Mixture, mix
from .quality import is_natural_gas
from .quality_sheet import add_quality
from .viscosity import viscosity_pa_s

# K ≈ 1 − p / this, with p in bar absolute.
COMPRESSIBILITY_BAR = 450
RUSSIAN_COMPRESSIBILITY_BAR = 476
LOW_PRESSURE_MBAR = 4000

METHOD = Text("ISO 6976:2016, real gas")
REASON = Text(
    "The standard for properties from a composition. Volumes are at {metering} °C and 1.01325 bar, and combustion is "
    "at {combustion} °C. Viscosity is mixed by Wilke's rule, and flammability by Le Chatelier's."
)
FAR_FROM_IDEAL = Text("The compression factor is {z:.3f}. ISO 6976 holds only above 0.9.")
K_FOR_NATURAL_GAS = Text("The approximation for K holds for natural gas only, so none is given.")
DENSE_GAS = Text("The viscosities are those at 1.01325 bar, not at the given pressure.")
BORROWED_VISCOSITY = Text("Neopentane is given the viscosity of isopentane, for want of data.")


def solve(given: GasInput) -> Outcome:
    sheet = Worksheet()
    mixture = mix(given.composition)
    if warning := mixture.scaling_warning:
        sheet.remark("warning", "normalised", warning)
    gas = gas_properties(mixture, given.combustion_c, given.metering_c)
    sheet.part(Text("Properties", context="gas"))
    _add_density(sheet, given, mixture, gas)
    _add_energy(sheet, given, gas)
    _add_viscosity(sheet, given, mixture, gas)
    _add_compressibility(sheet, given, mixture)
    add_quality(sheet, mixture, given.mercaptans_mg_m3, given.sulphur_mg_m3)
    if mixture.burns:
        add_combustion(sheet, given, mixture)
    else:
        sheet.remark("warning", "no-fuel", DOES_NOT_BURN)
    return sheet.outcome(METHOD, REASON.format(metering=given.metering_c, combustion=given.combustion_c))


def _add_density(sheet: Worksheet, given: GasInput, mixture: Mixture, gas: GasProperties) -> None:
    sheet.let({"T": ZERO_C_IN_K + given.metering_c, "Z_air": iso6976.AIR_COMPRESSION[given.metering_c]})
    label = Text("Molar mass")
    sheet.figure("molar_mass", label, sheet.step(label, "M", gas.molar_mass, "kg/kmol"), "kg/kmol")
    label = Text("Mean summation factor")
    sheet.step(label, "s", mixture.mean(lambda part: part.summation[given.metering_c]))
    label = Text("Compression factor Z")
    sheet.figure("compression_factor", label, sheet.step(label, "Z = 1 − s²", gas.compression_factor))
    label = Text("Molar volume")
    sheet.step(label, "V_m = Z · 8.3144621 · T / 101.325", gas.molar_volume_m3_kmol, "m³/kmol")
    label = Text("Density")
    sheet.figure("density_kg_m3", label, sheet.step(label, "ρ = M / V_m", gas.density_kg_m3, "kg/m³"), "kg/m³")
    label = Text("Relative density")
    sheet.figure("relative_density", label, sheet.step(label, "d = M / 28.96546 · Z_air / Z", gas.relative_density))
    if gas.compression_factor <= iso6976.LEAST_COMPRESSION_FACTOR:
        sheet.remark("out-of-range", "far-from-ideal", FAR_FROM_IDEAL.format(z=gas.compression_factor))
    if iso6976.condenses(mixture, given.metering_c):
        sheet.remark("out-of-range", "condenses", CONDENSES.format(celsius=given.metering_c))


def _add_energy(sheet: Worksheet, given: GasInput, gas: GasProperties) -> None:
    volume = gas.molar_volume_m3_kmol
    sheet.let({"p_e": given.supply_mbar})
    gross = Text("Gross calorific value")
    net = Text("Net calorific value")
    molar = Text("{value}, molar")
    sheet.step(molar.format(value=gross), "H_sm", gas.gross_mj_m3 * volume, "MJ/kmol")
    sheet.step(molar.format(value=net), "H_im", gas.net_mj_m3 * volume, "MJ/kmol")
    upper = Text("Upper Wobbe index")
    lower = Text("Lower Wobbe index")
    for key, label, equation, value, main in (
        ("gross_mj_m3", gross, "H_s = H_sm / V_m", gas.gross_mj_m3, True),
        ("net_mj_m3", net, "H_i = H_im / V_m", gas.net_mj_m3, True),
        ("wobbe_mj_m3", upper, "W_s = H_s / √(d)", gas.wobbe_mj_m3, True),
        ("lower_wobbe_mj_m3", lower, "W_i = H_i / √(d)", gas.lower_wobbe_mj_m3, False),
    ):
        sheet.figure(key, label, sheet.step(label, equation, value, "MJ/m³"), "MJ/m³", main=main)
    sheet.figure("gross_kwh_m3", gross, gas.gross_mj_m3 / 3.6, "kWh/m³")
    sheet.figure("net_kwh_m3", net, gas.net_mj_m3 / 3.6, "kWh/m³")
    label, unit = Text("Extended Wobbe index"), "MJ/m³·√mbar"
    extended = sheet.step(label, "W_e = W_s · √(p_e)", gas.wobbe_mj_m3 * math.sqrt(given.supply_mbar), unit)
    sheet.figure("extended_wobbe", label, extended, unit)
    methane = gas_properties(Mixture({"methane": 1}), given.combustion_c, given.metering_c).wobbe_mj_m3
    sheet.let({"W_CH₄": methane})
    label = Text("Relative Wobbe index: a burner's input over that on methane")
    sheet.figure("relative_wobbe", label, sheet.step(label, "W_r = W_s / W_CH₄", gas.wobbe_mj_m3 / methane))


def _add_viscosity(sheet: Worksheet, given: GasInput, mixture: Mixture, gas: GasProperties) -> None:
    celsius = given.metering_c if given.temperature_c is None else given.temperature_c
    sheet.let({"T_g": ZERO_C_IN_K + celsius})
    label = Text("Dynamic viscosity at {t} °C").format(t=celsius)
    dynamic = sheet.step(label, "μ", viscosity_pa_s(mixture, ZERO_C_IN_K + celsius), "Pa·s")
    sheet.figure("viscosity_pa_s", label, dynamic, "Pa·s")
    label = Text("Kinematic viscosity at {t} °C").format(t=celsius)
    density = gas.density_kg_m3 * (ZERO_C_IN_K + given.metering_c) / (ZERO_C_IN_K + celsius)
    sheet.figure("viscosity_m2_s", label, sheet.step(label, "ν = μ / ρ · T_g / T", dynamic / density, "m²/s"), "m²/s")
    if given.supply_mbar > LOW_PRESSURE_MBAR:
        sheet.remark("note", "dense-gas", DENSE_GAS)
    if mixture.share("neopentane"):
        sheet.remark("note", "borrowed-viscosity", BORROWED_VISCOSITY)


def _add_compressibility(sheet: Worksheet, given: GasInput, mixture: Mixture) -> None:
    label = Text("Compressibility ratio K = Z / Zₙ")
    ratio = None
    if is_natural_gas(mixture):
        scale = RUSSIAN_COMPRESSIBILITY_BAR if given.russian else COMPRESSIBILITY_BAR
        pressure = ATMOSPHERE_BAR + given.supply_mbar / 1000
        sheet.let({"p": pressure})
        ratio = sheet.step(label, f"K = 1 − p / {scale}", 1 - pressure / scale)
    else:
        sheet.remark("note", "no-compressibility", K_FOR_NATURAL_GAS)
    sheet.figure("compressibility_ratio", label, ratio)
    label = Text("Pseudo-critical pressure")
    sheet.figure("pseudo_critical_bara", label, mixture.mean(lambda part: part.critical_bar), "bara")
    label = Text("Pseudo-critical temperature")
    sheet.figure("pseudo_critical_k", label, mixture.mean(lambda part: part.critical_k), "K")


CALCULATOR = Calculator(
    name="gas",
    title=Text("Gas and combustion"),
    summary=Text(
        "Calorific values, Wobbe index, viscosity, combustion air, flue gas and dew point, from a composition."
    ),
    subject=Text("Gas"),
    order=5,
    inputs=GasInput,
    solve=solve,
    examples=(
        Example(
            Text("A made-up pipeline gas"),
            {
                "composition": {
                    "methane": 95.2,
                    "ethane": 2.4,
                    "propane": 0.7,
                    "n-butane": 0.1,
                    "i-butane": 0.1,
                    "nitrogen": 1.2,
                    "carbon-dioxide": 0.3,
                },
                "air_ratio": 1.2,
                "air_humidity_percent": 50,
            },
        ),
        Example(
            Text("Methane, with a flue gas reading"), {"composition": {"methane": 100}, "measured_o2_percent": 4.5}
        ),
    ),
    sources=(
        Text("ISO 6976:2016, its component data at second hand"),
        Text("Flammability limits: NFPA 497 (2008), at second hand"),
        Text("Viscosities: fitted to CoolProp. Water: IAPWS-IF97"),
    ),
)
