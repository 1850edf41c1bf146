"""The fields, words and checks that several of the valve calculators share."""

from typing import Annotated

from apps.engine.calculators import Worksheet
from apps.engine.inputs import described, refusal
from apps.engine.text import Text

SUBJECT = Text("Safety valves")
MOST_BAR = 1000

BORE = Text("Least bore")
SCENARIO = Text("Scenario")
FLOW = Text("Flow")
NEED = Text("Flow to relieve")
CAPACITY = Text("Capacity")
VALVE = Text("Valve")
AREA = Text("Flow area")
PRESSURES = Text("Pressures")
GOVERNING = Text("Governing scenario")
RELIEVING = Text("Relieving pressure, absolute")
SET_PRESSURE = Text("Set pressure p_set, gauge")
FRACTION = Text("As a fraction: 0.1 is 10 %.")

SetPressure = Annotated[float, described(SET_PRESSURE, "barg", gt=0, le=MOST_BAR)]
AllowedPressure = Annotated[float, described(Text("Pressure that the vessel allows, gauge"), "barg", gt=0, le=MOST_BAR)]
Overpressure = Annotated[float, described(Text("Overpressure a"), help=FRACTION, ge=0, le=0.5)]
BackPressureFactor = Annotated[
    float, described(Text("Back-pressure factor K_b"), help=Text("From the maker, for a balanced valve."), gt=0, le=1)
]
Volume = Annotated[float, described(Text("Stored water V"), "l", gt=0)]
CoilArea = Annotated[float, described(Text("Inside section of the coil F"), "mm²", gt=0)]
HeatingPressure = Annotated[float, described(Text("Heating pressure p₃, gauge"), "barg", ge=0, le=MOST_BAR)]
WaterDensity = Annotated[float, described(Text("Density of the stored water γ"), "kg/m³", ge=300, le=2000)]
HeatingDensity = Annotated[
    float, described(Text("Density of the heating water γ₁"), "kg/m³", help=Text("γ unless given."), ge=300, le=2000)
]
CoilFactor = Annotated[
    float,
    described(
        Text("Factor b (unconfirmed)"),
        help=Text("For p₃ above the setting. Unless given: 1 up to a difference of 5 bar, else 2."),
        gt=0,
        le=10,
    ),
]
Power = Annotated[float, described(Text("Heating power Q"), "kW", gt=0)]
ReducerKv = Annotated[float, described(Text("K_v of the reducing valve, fully open"), "m³/h", gt=0)]
UpstreamSetting = Annotated[
    float, described(Text("Setting of the upstream safety valve p_u, gauge"), "barg", gt=0, le=MOST_BAR)
]
UpstreamOverpressure = Annotated[
    float, described(Text("Overpressure of the upstream valve a_u"), help=FRACTION, ge=0, le=0.5)
]

HEATING = {"water": Text("Hot water in a coil"), "electric": Text("Electric element"), "steam": Text("Steam in a coil")}
HEATED_BY = Text("Heated by")

API_520 = Text("API 520 Part I: nozzle equations, viscosity correction (10th edition) and the omega method of Annex C.")
IF97 = Text("Water and steam: IAPWS-IF97.")
PN_76 = Text("PN-76/B-02440: protection of hot-water heaters.")

SET_ABOVE_ALLOWED = Text("The setting, {set} barg, is above the {allowed} barg that the vessel allows.")
RELIEVES_ABOVE_ALLOWED = Text(
    "While it relieves, the pressure reaches {relieving:.4g} barg, {excess:.3g} % above the {allowed} barg that the "
    "vessel allows. Lower the setting, unless the vessel's code permits that much."
)
BACK_NOT_BELOW_SET = Text(
    "The back pressure, {back} barg, is not below the setting, {set} barg, so the valve cannot relieve."
)
HIGH_BACK_PRESSURE = Text(
    "The back pressure is over 10 % of the gauge pressure at the inlet. A conventional spring valve then loses lift: "
    "ask the maker for the back-pressure factor."
)


def check_setting(set_barg: float, allowed_barg: float) -> None:
    if set_barg > allowed_barg:
        raise refusal("set-above-allowed", SET_ABOVE_ALLOWED.format(set=set_barg, allowed=allowed_barg), "set_barg")


def check_back_pressure(back_barg: float, set_barg: float, field: str) -> None:
    if back_barg >= set_barg:
        raise refusal("back-pressure", BACK_NOT_BELOW_SET.format(back=back_barg, set=set_barg), field)


def warn_above_allowed(sheet: Worksheet, relieving_barg: float, allowed_barg: float) -> None:
    excess = 100 * (relieving_barg / allowed_barg - 1)
    if excess > 1e-9:
        message = RELIEVES_ABOVE_ALLOWED.format(relieving=relieving_barg, allowed=allowed_barg, excess=excess)
        sheet.remark("warning", "relieves-above-allowed", message)


def warn_of_back_pressure(sheet: Worksheet, back_barg: float, inlet_barg: float, kb: float) -> None:
    if kb == 1 and back_barg > 0.1 * inlet_barg > 0:
        sheet.remark("warning", "high-back-pressure", HIGH_BACK_PRESSURE)
