"""The pressures for which an appliance is taken to be made, where the study does not say."""

from functools import partial

from apps.engine.text import Text

from .definition import Definition

_pressure = partial(
    Definition, group=Text("An appliance with no pressure range"), unit="mbar", least=1, most=1000, source="EN 437"
)

DEFINITIONS = (
    _pressure("appliance.min-pressure", label=Text("Lowest pressure"), value=17),
    _pressure("appliance.max-pressure", label=Text("Highest pressure"), value=25),
)
