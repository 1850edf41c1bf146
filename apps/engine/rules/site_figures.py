"""The baseline's figures for pressure tests and certificates. All are our own precautions."""

from functools import partial

from apps.engine.text import Text

from .definition import Definition
from .sources import OUR_OWN

_own = partial(Definition, group=Text("Tests and certificates"), source=OUR_OWN, standing="own")

DEFINITIONS = (
    _own(
        "test.coarsest_gauge",
        label=Text("Greatest step of a gauge, as a share of the test pressure, where the procedure names none"),
        unit="%",
        value=10,
        least=0.01,
        most=50,
    ),
    _own(
        "test.highest_pressure",
        label=Text("Highest starting pressure without a reason, as a share of the procedure's"),
        unit="%",
        value=200,
        least=100,
        most=1000,
    ),
    _own(
        "test.unexplained",
        label=Text("What warming may hide, beyond the allowed drop and one step of the gauge"),
        unit="mbar",
        value=2,
        most=100,
    ),
    _own(
        "test.calibration_months",
        label=Text("A calibration that names no end holds for"),
        unit="months",
        value=12,
        least=1,
        most=120,
    ),
    # Natural gas gives about 11.5 kWh/m³ gross, so a rating plate beyond this has been misread.
    _own(
        "completion.power_per_flow",
        label=Text("Greatest power that a rating plate's flow can give"),
        unit="kWh/m³",
        value=13,
        least=5,
        most=40,
    ),
    # Air and flue go by the power, so one that is typed far too low would pass them unchecked.
    _own(
        "completion.least_power_per_flow",
        label=Text("Least power that a rating plate's flow can give"),
        unit="kWh/m³",
        value=5,
        most=12,
    ),
    _own(
        "certificate.association_box",
        label=Text("The test certificate has a box for the installers' association"),
        unit="",
        value=1,
        most=1,
        yes_no=True,
    ),
)
