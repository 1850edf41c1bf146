"""A hot-water heater and its valve, as the user describes them."""

from typing import Annotated, Any, Literal

from apps.engine.calculators import heading, only_when
from apps.engine.inputs import Record, described
from apps.engine.text import Text

from . import demands, terms
from .demands import Setting

HEATER = Text("Heater")
FITTED = Text("Bore of the valve to check")
LIQUID_COEFFICIENT = Text("Coefficient for liquid α_c")

_WITH_COIL = only_when("heating", "water", "steam", needed=True)


class Heater(Record, frozen=True, kw_only=True):
    volume_l: Annotated[terms.Volume, heading(HEATER)]
    density_kg_m3: terms.WaterDensity
    allowed_barg: terms.AllowedPressure
    power_kw: terms.Power | None = None
    heating: Annotated[
        Literal["water", "electric", "steam"],
        described(terms.HEATED_BY, choices=terms.HEATING),
        heading(Text("Heating")),
    ] = "water"
    coil_area_mm2: Annotated[terms.CoilArea, _WITH_COIL] | None = None
    heating_barg: Annotated[terms.HeatingPressure, _WITH_COIL] | None = None
    heating_density_kg_m3: Annotated[terms.HeatingDensity, only_when("heating", "water")] | None = None
    b: Annotated[terms.CoilFactor, only_when("heating", "water")] | None = None
    steam_temperature_k: (
        Annotated[
            float,
            described(
                Text("Temperature of superheated steam"), "K", help=Text("For saturated steam, leave it out."), gt=0
            ),
            only_when("heating", "steam"),
        ]
        | None
    ) = None
    psi: (
        Annotated[
            float,
            described(
                Text("Outflow factor ψ (unconfirmed)"), help=Text("0.449 saturated, 0.473 superheated."), gt=0, le=1
            ),
            only_when("heating", "steam"),
        ]
        | None
    ) = None
    circuit_set_barg: (
        Annotated[
            float,
            described(
                Text("Setting of the circuit's valve p_h, gauge"),
                "barg",
                help=Text("p₃ unless given."),
                gt=0,
                le=terms.MOST_BAR,
            ),
            only_when("heating", "water", "steam"),
        ]
        | None
    ) = None
    set_barg: (
        Annotated[
            float,
            described(terms.SET_PRESSURE, "barg", help=Text("What the vessel allows, unless given."), gt=0),
            heading(terms.VALVE),
        ]
        | None
    ) = None
    outlet_barg: Annotated[float, described(Text("Outlet pressure p₂, gauge"), "barg", ge=0)] = 0.0
    alpha: Annotated[float, described(Text("Maker's coefficient for gas α"), gt=0, le=1)]
    alpha_liquid: (
        Annotated[float, described(LIQUID_COEFFICIENT, help=Text("0.35 α unless given."), gt=0, le=1)] | None
    ) = None
    valve_bore_mm: Annotated[float, described(FITTED, "mm", gt=0)] | None = None

    @property
    def setting(self) -> Setting:
        return Setting(self.set_barg or self.allowed_barg, demands.HEATER_OVERPRESSURE, self.outlet_barg)

    @property
    def liquid_coefficient(self) -> float:
        return self.alpha_liquid or demands.LIQUID_SHARE_OF_ALPHA * self.alpha

    def for_selection(self) -> dict[str, Any]:
        """The same case, as the input of valve selection."""
        given = self.to_dict()
        scenarios = [{"kind": "expansion", "volume_l": self.volume_l, "density_kg_m3": self.density_kg_m3}]
        if self.coil_area_mm2:
            coil = ("heating", "coil_area_mm2", "heating_barg", "density_kg_m3", "heating_density_kg_m3", "b")
            scenarios.append({"kind": "burst-coil"} | {key: given[key] for key in coil if key in given})
        if self.power_kw:
            scenarios.append({"kind": "boiling", "power_kw": self.power_kw})
        pressures = {
            "allowed_barg": self.allowed_barg,
            "set_barg": self.setting.set_barg,
            "back_barg": self.outlet_barg,
        }
        return pressures | {"scenarios": scenarios}
