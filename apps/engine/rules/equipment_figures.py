"""The pressures that are taken to be usual, where the study or the rule set does not say."""

from functools import partial

from apps.engine.text import Text

from .definition import Definition
from .sources import OUR_OWN

_pressure = partial(
    Definition, group=Text("An appliance with no pressure range"), unit="mbar", least=1, most=1000, source="EN 437"
)

DEFINITIONS = (
    _pressure("appliance.min-pressure", label=Text("Lowest pressure"), value=17),
    _pressure("appliance.max-pressure", label=Text("Highest pressure"), value=25),
    _pressure(
        "indoors.doubtful-pressure",
        group=Text("Limits"),
        label=Text("With no highest pressure indoors, the check is open above"),
        value=100,
        source=OUR_OWN,
        standing="own",
    ),
)
