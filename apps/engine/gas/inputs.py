from typing import Annotated, Literal

from apps.engine.calculators import heading
from apps.engine.inputs import Record, described
from apps.engine.text import Text

from .mixture import Composition

AIR_RATIO = Text("Air ratio λ")


def _degrees(*values: int) -> dict[str, Text]:
    return {str(value): Text.same(str(value)) for value in values}


Temperature = Annotated[
    float,
    described(
        Text("Temperature for the viscosity"), "°C", help=Text("The metering reference unless given."), ge=-20, le=100
    ),
]
AirRatio = Annotated[
    float,
    heading(Text("Combustion")),
    described(AIR_RATIO, help=Text("1.15 unless given. Leave it out if you give a flue gas reading."), ge=1, le=20),
]
Oxygen = Annotated[float, described(Text("Measured O₂, dry"), "%", ge=0, le=20)]
CarbonDioxide = Annotated[float, described(Text("Measured CO₂, dry"), "%", ge=0.5, le=100)]


class GasInput(Record, frozen=True):
    composition: Composition
    combustion_c: Annotated[
        Literal[25, 15],
        heading(Text("Conditions")),
        described(Text("Combustion reference"), "°C", choices=_degrees(25, 15)),
    ] = 25
    metering_c: Annotated[
        Literal[0, 15, 20], described(Text("Metering reference"), "°C", choices=_degrees(0, 15, 20))
    ] = 0
    supply_mbar: Annotated[float, described(Text("Gauge pressure"), "mbar", ge=0, le=70_000)] = 20
    temperature_c: Temperature | None = None
    russian: Annotated[bool, described(Text("Use the compressibility of Russian gas"))] = False
    air_ratio: AirRatio | None = None
    measured_o2_percent: Oxygen | None = None
    measured_co2_percent: CarbonDioxide | None = None
    air_c: Annotated[float, described(Text("Air temperature"), "°C", ge=0, le=60)] = 20
    air_humidity_percent: Annotated[float, described(Text("Relative humidity of the air"), "%", ge=0, le=100)] = 0
    mercaptans_mg_m3: (
        Annotated[float, heading(Text("Sulphur")), described(Text("Mercaptan sulphur"), "mg/m³", ge=0, le=1e6)] | None
    ) = None
    sulphur_mg_m3: Annotated[float, described(Text("Total sulphur"), "mg/m³", ge=0, le=1e6)] | None = None
