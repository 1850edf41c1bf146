from typing import Annotated

from apps.engine.calculators import Calculator, Example, Outcome, Worksheet, heading
from apps.engine.constants import ATMOSPHERE_BAR
from apps.engine.inputs import described
from apps.engine.text import Text

from . import terms
from .discharge import KG_H_MM2, METHODS, describe_discharge, discharge
from .medium import BackPressure, Medium
from .nozzles import area_of
from .viscosity import correct_for_viscosity

LEAK = Text("Leak")
YEARLY_LOSS = Text("Loss in a year")
YEARLY_COST = Text("Cost in a year")
UPPER_BOUND = Text("With a coefficient of 1 this is the flow of an ideal nozzle. A sharp or ragged hole passes less.")


class Leak(Medium, frozen=True, kw_only=True):
    hole_mm: Annotated[float, described(Text("Diameter of the hole d"), "mm", gt=0, le=2000), heading(LEAK)]
    relieving_bara: Annotated[float, described(Text("Pressure inside p₁, absolute"), "bara", gt=0, le=terms.MOST_BAR)]
    back_bara: BackPressure = ATMOSPHERE_BAR
    kd: Annotated[float, described(Text("Discharge coefficient K_d"), gt=0, le=1)] = 1.0
    hours_per_year: Annotated[
        float, described(Text("Hours under pressure in a year t"), "h", ge=0, le=8784), heading(Text("Cost"))
    ] = 8760.0
    price_per_kg: Annotated[float, described(Text("Price of the fluid c"), "€/kg", ge=0)] | None = None


def rate_leak(given: Leak) -> Outcome:
    sheet = Worksheet()
    flow = discharge(sheet, given, given.relieving_bara, given.back_bara)
    sheet.let({"d": given.hole_mm, "K_d": given.kd, "t": given.hours_per_year})
    area = sheet.step(terms.AREA, "A = π · d² / 4", area_of(given.hole_mm), "mm²")
    lost = KG_H_MM2 * given.kd * area * flow.flux_kg_m2_s
    if given.viscosity_pa_s is None:
        sheet.step(LEAK, "W = 0.0036 · K_d · A · G", lost, "kg/h")
    else:
        lost *= correct_for_viscosity(sheet, lost, area, given.viscosity_pa_s)
        sheet.step(LEAK, "W = 0.0036 · K_d · K_μ · A · G", lost, "kg/h")
    yearly = sheet.step(YEARLY_LOSS, "m = W · t", lost * given.hours_per_year, "kg")
    cost = None
    if given.price_per_kg is not None:
        sheet.let({"c": given.price_per_kg})
        cost = sheet.step(YEARLY_COST, "C = m · c", yearly * given.price_per_kg, "€")
    sheet.figure("flow_kg_h", LEAK, lost, "kg/h", main=True)
    sheet.figure("cost_per_year", YEARLY_COST, cost, "€", main=cost is not None)
    sheet.figure("kg_per_year", YEARLY_LOSS, yearly, "kg")
    describe_discharge(sheet, flow)
    if given.kd == 1:
        sheet.remark("note", "upper-bound", UPPER_BOUND)
    return sheet.outcome(METHODS[given.phase], flow.reason)


CALCULATOR = Calculator(
    name="leak",
    title=Text("Leak through a hole"),
    summary=Text("What a hole loses in an hour, and what that costs in a year."),
    subject=terms.SUBJECT,
    order=14,
    inputs=Leak,
    solve=rate_leak,
    examples=(
        Example(
            Text("3 mm in a steam line, at a made-up price"),
            {"phase": "steam", "hole_mm": 3, "relieving_bara": 8, "kd": 0.7, "price_per_kg": 0.05},
        ),
        Example(
            Text("1 mm in a gas pipe at 20 mbar"),
            {"phase": "gas", "temperature_k": 288.15, "molar_mass": 17.2, "k": 1.3}
            | {"hole_mm": 1, "relieving_bara": 1.03325, "kd": 0.62},
        ),
    ),
    sources=(terms.API_520, terms.IF97),
)
