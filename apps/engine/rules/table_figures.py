"""Limits for which the baseline has no figure of its own. They hold only where a rule set gives them."""

from functools import partial

from apps.engine.text import Text

from .conditions import OF_NETWORK, OF_PIPE, OF_PIPEWORK
from .definition import Definition

STAGE_FIELDS = {
    "pressure": "pressure_mbar",
    "settling": "settling_min",
    "duration": "duration_min",
    "drop": "allowed_drop_mbar",
    "resolution": "resolution_mbar",
}
"""The table `tightness.duration` replaces that field of the procedure's tightness test."""

_STAGES = {"strength": Text("Strength test"), "tightness": Text("Tightness test")}
_OF_STAGE = {
    "pressure": (Text("Test pressure"), "mbar", 1, 1e5),
    "settling": (Text("Settling time"), "min", 0, 1e4),
    "duration": (Text("Duration"), "min", 0.1, 1e4),
    "drop": (Text("Allowed drop"), "mbar", 0, 1e3),
    "resolution": (Text("Gauge resolution"), "mbar", 0.001, 1e3),
}

_unset = partial(Definition, value=None, source="")

DEFINITIONS = (
    _unset(
        "limit.indoor-pressure",
        Text("Limits"),
        Text("Highest pressure indoors"),
        "mbar",
        least=1,
        most=1000,
        conditions=(*OF_NETWORK, "pipe", "nominal"),
    ),
    _unset(
        "supports.spacing",
        Text("Distance between supports"),
        Text("By material and size, in place of the figures by size"),
        "m",
        least=0.1,
        most=20,
        conditions=OF_PIPE,
    ),
    *(
        _unset(f"{stage}.{name}", group, label, unit, least=least, most=most, conditions=OF_PIPEWORK)
        for stage, group in _STAGES.items()
        for name, (label, unit, least, most) in _OF_STAGE.items()
    ),
)
